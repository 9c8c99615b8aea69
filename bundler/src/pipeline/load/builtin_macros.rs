//! The built-in macros that read the build machine: `include!` and its kin, and `env!`.

use crate::pipeline::load::walk::{Loader, Place};
use crate::project::{crate_name, is_program};
use crate::syntax::text::{Edits, Text};
use crate::syntax::tokens::{
    Kind, Token, comma_separated, contains, ends_with, extent, starts_with, starts_with_arguments,
};
use anyhow::{Context, Result, anyhow, bail};
use cargo_metadata::{BuildScript, Package, Target};
use proc_macro2::Literal;
use std::collections::HashMap;

/// The variables that cargo sets when it compiles one crate.
pub struct Environment(HashMap<String, String>);

/// These hold paths of this machine: good for finding a file, but not to be baked in.
const LOCAL_PATHS: [&str; 3] = ["CARGO_MANIFEST_DIR", "CARGO_MANIFEST_PATH", "OUT_DIR"];

impl Environment {
    pub fn new(package: &Package, target: &Target, script: Option<&BuildScript>) -> Environment {
        let (version, manifest) = (&package.version, &package.manifest_path);
        let optional = |value: &Option<String>| value.clone().unwrap_or_default();
        let variables = [
            ("CARGO_PKG_NAME", package.name.to_string()),
            ("CARGO_PKG_VERSION", version.to_string()),
            ("CARGO_PKG_VERSION_MAJOR", version.major.to_string()),
            ("CARGO_PKG_VERSION_MINOR", version.minor.to_string()),
            ("CARGO_PKG_VERSION_PATCH", version.patch.to_string()),
            ("CARGO_PKG_VERSION_PRE", version.pre.to_string()),
            ("CARGO_PKG_AUTHORS", package.authors.join(":")),
            ("CARGO_PKG_DESCRIPTION", optional(&package.description)),
            ("CARGO_PKG_HOMEPAGE", optional(&package.homepage)),
            ("CARGO_PKG_REPOSITORY", optional(&package.repository)),
            ("CARGO_PKG_LICENSE", optional(&package.license)),
            ("CARGO_CRATE_NAME", crate_name(target)),
            ("CARGO_MANIFEST_PATH", manifest.to_string()),
            ("CARGO_MANIFEST_DIR", manifest.parent().unwrap_or(manifest).to_string()),
        ];
        let binary = is_program(target).then(|| ("CARGO_BIN_NAME", target.name.clone()));
        let output = script.map(|script| ("OUT_DIR", script.out_dir.to_string()));
        let own = variables
            .into_iter()
            .chain(binary)
            .chain(output)
            .map(|(name, value)| (name.into(), value));
        Environment(own.chain(script.into_iter().flat_map(|script| script.env.clone())).collect())
    }

    /// The value of a literal, or of `concat!`, `stringify!` and `env!` over literals.
    fn constant(&self, tokens: &[Token]) -> Option<String> {
        let mut parts = comma_separated(&tokens.last()?.children);
        match tokens {
            [only @ .., comma] if comma.is(",") => self.constant(only),
            [literal] if literal.kind == Kind::Literal => {
                Some(literal.string_value().unwrap_or(literal.text.clone()))
            }
            _ if ends_with(tokens, &["concat", "!", "_"]) => {
                parts.map(|part| self.constant(part)).collect()
            }
            _ if ends_with(tokens, &["env", "!", "_"]) => {
                self.0.get(&self.constant(parts.next()?)?).cloned()
            }
            _ if ends_with(tokens, &["stringify", "!", "_"]) => {
                parts.next().filter(|p| p.len() == 1).map(|p| p[0].text.clone())
            }
            _ => None,
        }
    }

    fn portable(&self, name: &str) -> Result<&String> {
        let is_local = |value: &String| {
            LOCAL_PATHS.iter().any(|path| self.0.get(*path).is_some_and(|p| value.contains(p)))
        };
        self.0.get(name).filter(|value| !is_local(value)).with_context(|| {
            format!("the variable {name} has its value only on this machine; write the value into the code")
        })
    }
}

impl Loader<'_> {
    /// Replaces the call at the start of `tokens` by its value, and returns how many tokens it took.
    pub fn builtin(
        &mut self,
        before: &[Token],
        tokens: &[Token],
        place: &Place,
        edits: &mut Edits,
    ) -> Result<Option<usize>> {
        if ends_with(before, &["::"]) || ends_with(before, &["$"]) {
            return Ok(None);
        }
        let mut len = usize::from(tokens[0].is("::"));
        if ["std", "core"].iter().any(|root| starts_with(&tokens[len..], &[root, "::"])) {
            len += 2;
        }
        let [name, _, arguments, after @ ..] = &tokens[len..] else { return Ok(None) };
        if !starts_with_arguments(&tokens[len + 1..]) {
            return Ok(None);
        }
        len += 3;
        let (call, arguments) = (extent(&tokens[..len]), &arguments.children);
        let first = || {
            comma_separated(arguments)
                .next()
                .and_then(|argument| self.environment.constant(argument))
        };
        let value: Result<Text> = match name.text.as_str() {
            "stringify" => return Ok(Some(len)),
            // A variable that cargo does not set is the judge's to set.
            "option_env" => match first().filter(|name| self.environment.0.contains_key(name)) {
                Some(name) => self
                    .environment
                    .portable(&name)
                    .map(|v| format!("Some({})", Literal::string(v)).into()),
                None => return Ok(None),
            },
            "env" => match first() {
                Some(name) => self
                    .environment
                    .portable(&name)
                    .map(|value| Literal::string(value).to_string().into()),
                None => Err(anyhow!(
                    "the variable of this `env!` is not known here; write its value into the code"
                )),
            },
            "include" | "include_str" | "include_bytes" => match self
                .include(&name.text, arguments, place)
            {
                Ok((items, true)) => {
                    len += usize::from(starts_with(after, &[";"]));
                    let items = keep_together(items, before, edits);
                    edits.replace(extent(&tokens[..len]), items);
                    return Ok(Some(len));
                }
                Ok((value, false)) => Ok(value),
                Err(error) if place.conditional || place.in_macro() => Err(error),
                Err(error) => return Err(edits.text.error_at(call.start, format!("{error:#}"))),
            },
            _ => return Ok(None),
        };
        edits.replace(
            call,
            value.unwrap_or_else(|error| crate::pipeline::refusal(&format!("{error:#}")).into()),
        );
        Ok(Some(len))
    }

    /// What the call stands for, and whether that is items.
    fn include(&mut self, name: &str, arguments: &[Token], place: &Place) -> Result<(Text, bool)> {
        let Some(relative) = self.environment.constant(arguments) else {
            let cause = if contains(arguments, &["$"]) {
                "a macro variable"
            } else {
                "something that is not a constant"
            };
            bail!("the path of this `{name}!` depends on {cause}; write the path as a literal");
        };
        let path = place.file.with_file_name(&relative);
        anyhow::ensure!(path.exists(), "`{name}!` finds no file {relative}");
        let literal = match name {
            "include_str" => Literal::string(
                &String::from_utf8(self.files.bytes(&path)?)
                    .with_context(|| format!("{relative} is not UTF-8"))?,
            ),
            "include_bytes" => Literal::byte_string(&self.files.bytes(&path)?),
            _ => {
                let (code, is_expression) = self.included(&path, place.conditional)?;
                // A lone macro call is as good an item as an expression, and needs no brackets.
                let (_, tokens) = crate::syntax::tokens::lex(&code)?;
                let is_call =
                    matches!(&tokens[..], [.., bang, group] if bang.is("!") && group.is("{"));
                let bracketed = is_expression && !is_call && tokens.len() > 1;
                return Ok((
                    if bracketed { code.wrapped("(", "\n)") } else { code.wrapped("", "\n") },
                    !is_expression || is_call,
                ));
            }
        };
        Ok((literal.to_string().into(), false))
    }
}

/// A `cfg` before a call covers all the items that replace it, so then a macro keeps them together.
pub fn keep_together(items: Text, before: &[Token], edits: &mut Edits) -> Text {
    let attributes = before.rchunks_exact(2).take_while(|pair| starts_with(pair, &["#", "["]));
    let Some(first) = attributes.last() else { return items };
    edits
        .insert(first[0].range.start, "macro_rules! __items { ($($item:tt)*) => { $($item)* } }\n");
    items.wrapped("__items! {\n", "}")
}
