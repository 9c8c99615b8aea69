//! Rewrites attributes as a file is loaded: `cfg` is settled, and a library sheds what only
//! matters to its own build and documentation.

use crate::syntax::attributes::{self, content};
use crate::syntax::cfg::{Attribute, CfgOptions, Condition};
use crate::syntax::edits::Edits;
use crate::syntax::tokens::{Token, comma_separated, extent};

const LIBRARY_ONLY: &str = "doc warn deny forbid expect must_use deprecated rustfmt clippy no_std \
                            no_builtins crate_name crate_type type_length_limit";

/// An attribute as source, inside a `cfg_attr` if it has an open condition.
pub fn render(attribute: &Attribute, is_inner: bool, source: &str) -> String {
    let bang = if is_inner { "!" } else { "" };
    let text = &source[extent(attribute.tokens)];
    match &attribute.condition {
        Some(condition) => format!("#{bang}[cfg_attr({condition}, {text})]"),
        None => format!("#{bang}[{text}]"),
    }
}

/// Rewrites an attribute outside any macro. Returns what it stands for, and whether it was left as is.
pub fn settle(
    attribute: &[Token],
    options: &CfgOptions,
    is_library: bool,
    edits: &mut Edits,
) -> (Vec<Attribute>, bool) {
    let tokens = content(attribute);
    let is_inner = attributes::is_inner(attribute);
    let bang = if is_inner { "!" } else { "" };
    let mut unfolded = options.unfold(Attribute { tokens, condition: None });
    if is_library {
        unfolded.retain(|attribute| !is_library_only(attribute));
    }
    let mut rewritten = Vec::new();
    for attribute in unfolded.iter().filter(|attribute| !attribute.is("path")) {
        match options.permits(attribute) {
            Condition::Known(true) if attribute.is("cfg") => {}
            Condition::Known(true) => rewritten.push(render(attribute, is_inner, edits.code.text)),
            condition => rewritten.push(format!("#{bang}[cfg({condition})]")),
        }
    }
    let rewritten = rewritten.join(" ");
    let changes = tokens.first().is_some_and(|name| name.is_any("cfg cfg_attr test bench"));
    match rewritten.as_str() {
        "" => edits.remove(extent(attribute)),
        _ if changes => edits.replace(extent(attribute), rewritten),
        _ => return (unfolded, true),
    }
    (unfolded, false)
}

fn is_library_only(attribute: &Attribute) -> bool {
    // A library is inlined with its warnings allowed, so only the lints that are errors matter.
    let is_no_error = |lint: &[Token]| {
        lint.len() > 1 || lint[0].is("dead_code") || lint[0].text.starts_with("unused")
    };
    let are_no_errors = |lints: &Token| comma_separated(lints.children).all(is_no_error);
    LIBRARY_ONLY.split(' ').any(|name| attribute.is(name))
        || matches!(attribute.tokens, [name, lints] if name.is("allow") && are_no_errors(lints))
}
