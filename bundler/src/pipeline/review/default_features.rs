//! Finds a default feature that decides what is submitted, which is for the user to choose.
//!
//! With `default = ["local"]`, the bundle gets the `main` under `#[cfg(feature = "local")]`. Pasted at
//! the judge, the same file would get the other one. Nothing here reads a `cfg`: the earlier stages
//! run with and without the features, and their results are compared.

use crate::project::features::Feature;
use crate::project::graph::Graph;
use crate::syntax::lexer::Lexeme;
use crate::syntax::origins;
use crate::syntax::text::Text;
use anyhow::Result;

/// The message for the user, if there is such a feature. `code_without` gives the code that would
/// be submitted with some features turned off.
pub fn find(
    graph: &Graph,
    code_without: impl Fn(&[Feature]) -> Result<&'static Text>,
) -> Option<String> {
    let defaults = graph.only_by_default();
    if defaults.is_empty() {
        return None;
    }
    let submitted = code_without(&[]).ok()?;
    let change_without = |off: &[Feature]| match code_without(off) {
        Ok(other) => first_difference(submitted, other),
        Err(_) => Some(Difference { text: submitted, position: 0 }),
    };
    let mut change = change_without(&defaults)?;

    // They go off one after another, and the first that changes the code is to blame.
    let mut blamed = defaults.last()?;
    for count in 1..defaults.len() {
        if let Some(sooner) = change_without(&defaults[..count]) {
            change = sooner;
            blamed = &defaults[count - 1];
            break;
        }
    }
    let Feature { package, name } = blamed;
    let problem = format!(
        "the feature `{name}` of `{}` is on only by default, and decides what is submitted",
        package.name
    );
    Some(format!(
        "{}\nchoose with --no-default-features or --features {}/{name}; or for good, with \
         `default-features = false` or `true` under [workspace.metadata.bundler] in Cargo.toml",
        change.text.error_at(change.position, problem),
        package.name
    ))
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
