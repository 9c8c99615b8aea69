//! Warns when `--no-default-features` would change the code that is submitted.
//!
//! With `default = ["local"]`, the bundle gets the `main` under `#[cfg(feature = "local")]`. Pasted at
//! the judge, the same file would get the other one. Nothing here reads a `cfg`: the earlier stages
//! run with and without the features, and their results are compared.

use crate::project::Program;
use crate::project::features::Features;
use crate::report::warn;
use crate::syntax::lexer::Lexeme;
use crate::syntax::origins;
use crate::syntax::text::Text;
use anyhow::Result;

/// `code_with` gives the code that would be submitted with some features.
pub fn warn_if_decisive(program: Program, code_with: impl Fn(Features) -> Result<&'static Text>) {
    let defaults = defaults_of(program);
    if defaults.is_empty() {
        return;
    }
    let Ok(submitted) = code_with(program.features) else { return };
    let change_with_only = |kept: &[String]| {
        let named = [program.features.named, kept].concat();
        match code_with(Features { named: &named, omits_default: true }) {
            Ok(other) => first_difference(submitted, other),
            Err(_) => Some(Difference { text: submitted, position: 0 }),
        }
    };
    for (name, Difference { text, position }) in decisive_among(defaults, change_with_only) {
        let problem = format!(
            "the feature `{name}` is on only by default, and decides what is submitted; \
             give --no-default-features to turn it off, or --features {name} to keep it"
        );
        warn(text.error_at(position, problem));
    }
}

/// The features that the submission needs, each with what changes without it. `change_with_only`
/// tells how the submission changes when only some of them are on.
fn decisive_among(
    defaults: Vec<String>,
    change_with_only: impl Fn(&[String]) -> Option<Difference>,
) -> Vec<(String, Difference)> {
    let Some(change_with_none) = change_with_only(&[]) else { return Vec::new() };
    let mut decisive = Vec::new();
    let mut still_on = defaults.clone();
    for name in defaults {
        let others: Vec<String> =
            still_on.iter().filter(|other| **other != name).cloned().collect();
        let change =
            if others.is_empty() { Some(change_with_none) } else { change_with_only(&others) };
        match change {
            Some(difference) => decisive.push((name, difference)),
            // It stays off from here on, so that of two that stand in for each other one is blamed.
            None => still_on = others,
        }
    }
    decisive
}

/// The features that are on by default, as `--features` takes them.
fn defaults_of(program: Program) -> Vec<String> {
    match program.package.features.get("default") {
        Some(_) if program.features.omits_default => Vec::new(),
        Some(entries) if entries.iter().any(|e| e.starts_with("dep:")) => vec!["default".into()],
        Some(entries) => entries.clone(),
        None => Vec::new(),
    }
}

/// A byte of one text, where the other has other code or none.
#[derive(Clone, Copy)]
struct Difference {
    text: &'static Text,
    position: usize,
}

fn first_difference(one: &'static Text, other: &'static Text) -> Option<Difference> {
    let mut ours = visible_lexemes(one);
    let mut theirs = visible_lexemes(other);
    let is_only_ours =
        |lexeme: &Lexeme| origins::locate(lexeme.text).is_some() && !other.has_any_of(lexeme.text);
    loop {
        let (text, lexeme) = match (ours.next(), theirs.next()) {
            (None, None) => return None,
            (Some(our), Some(their)) if our.text == their.text => continue,
            (Some(our), Some(_)) if is_only_ours(our) => (one, our),
            (Some(our), None) => (one, our),
            (_, Some(their)) => (other, their),
        };
        return Some(Difference { text, position: lexeme.start });
    }
}

fn visible_lexemes(text: &Text) -> impl Iterator<Item = &Lexeme> {
    text.lexemes().iter().filter(|lexeme| !lexeme.text.is_empty())
}
