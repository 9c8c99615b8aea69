//! The built-in macros that read the build machine: `include!` and its kin, and `env!`.

use super::files::Files;
use super::refusal::refusal;
use crate::project::environment::Environment;
use crate::syntax::tokens::{
    Kind, Token, comma_separated, contains, ends_with, starts_with, starts_with_arguments,
};
use anyhow::{Result, anyhow, bail, ensure};
use std::path::{Path, PathBuf};

pub enum Replacement {
    /// The call stays, and nothing in it is touched.
    Verbatim,
    Value(String),
    /// The code of this file takes the call's place.
    Include(PathBuf),
}

/// How many tokens the call at the start of `tokens` takes, and what it stands for.
pub fn evaluate(
    tokens: &[Token],
    file: &Path,
    environment: &Environment,
    files: &mut Files,
) -> Option<(usize, Replacement)> {
    // The macro's name may come after `std::` or `::core::`.
    let mut start = usize::from(tokens[0].is("::"));
    if ["std", "core"].iter().any(|root| starts_with(&tokens[start..], &[root, "::"])) {
        start += 2;
    }
    let (name, rest) = tokens[start..].split_first()?;
    if !starts_with_arguments(rest) {
        return None;
    }
    let arguments = rest[1].children;
    let first_argument = || constant(comma_separated(arguments).next()?, environment);
    let replacement = match name.text {
        "stringify" => Ok(Replacement::Verbatim),
        "option_env" => {
            // Any other variable is the judge's to set.
            let name =
                first_argument().filter(|name| environment.set_for_package.contains(name))?;
            literal_of(&name, environment).map(|value| Replacement::Value(format!("Some({value})")))
        }
        "env" => match first_argument() {
            Some(name) => literal_of(&name, environment).map(Replacement::Value),
            None => Err(anyhow!(
                "the variable of this `env!` is not known here; write its value into the code"
            )),
        },
        "include" | "include_str" | "include_bytes" => match first_argument() {
            Some(relative) => include(name.text, &relative, file, files),
            None => Err(unknown_path(name.text, arguments)),
        },
        _ => return None,
    };
    let replacement =
        replacement.unwrap_or_else(|error| Replacement::Value(refusal(&format!("{error:#}"))));
    Some((start + 3, replacement))
}

/// A variable's value as a string literal.
fn literal_of(name: &str, environment: &Environment) -> Result<String> {
    let Some(value) = environment.portable(name) else {
        bail!(
            "the variable {name} has its value only on this machine; write the value into the code"
        );
    };
    Ok(format!("{value:?}"))
}

fn unknown_path(name: &str, arguments: &[Token]) -> anyhow::Error {
    let cause = if contains(arguments, &["$"]) {
        "a macro variable"
    } else {
        "something that is not a constant"
    };
    anyhow!("the path of this `{name}!` depends on {cause}; write the path as a literal")
}

fn include(name: &str, relative: &str, from: &Path, files: &mut Files) -> Result<Replacement> {
    let path = from.with_file_name(relative);
    ensure!(path.exists(), "`{name}!` finds no file {relative}");
    Ok(match name {
        "include" => Replacement::Include(path),
        "include_bytes" => {
            Replacement::Value(format!("b\"{}\"", files.bytes(&path)?.escape_ascii()))
        }
        _ => match String::from_utf8(files.bytes(&path)?) {
            Ok(text) => Replacement::Value(format!("{text:?}")),
            Err(_) => bail!("{relative} is not UTF-8"),
        },
    })
}

/// The value of a literal, or of `concat!`, `stringify!` and `env!` over literals.
fn constant(tokens: &[Token], environment: &Environment) -> Option<String> {
    let mut parts = comma_separated(tokens.last()?.children);
    let calls = |name| ends_with(tokens, &[name, "!", "_"]);
    match tokens {
        [literal] if literal.kind == Kind::Literal => {
            Some(literal.string_value().unwrap_or(literal.text.into()))
        }
        _ if calls("concat") => parts.map(|part| constant(part, environment)).collect(),
        _ if calls("env") => {
            environment.values.get(&constant(parts.next()?, environment)?).cloned()
        }
        _ if calls("stringify") => parts.next().filter(|p| p.len() == 1).map(|p| p[0].text.into()),
        _ => None,
    }
}
