//! Rewrites attributes as a file is loaded: `cfg` is settled, and a library sheds what only
//! matters to its own build and documentation.

use crate::syntax::cfg::{Attribute, Condition, Options};
use crate::syntax::text::Edits;
use crate::syntax::tokens::{Token, comma_separated, extent, starts_with};

const LIBRARY_ONLY: [&str; 14] = [
    "doc",
    "warn",
    "deny",
    "forbid",
    "expect",
    "must_use",
    "deprecated",
    "rustfmt",
    "clippy",
    "no_std",
    "no_builtins",
    "crate_name",
    "crate_type",
    "type_length_limit",
];

/// The attributes that can decide whether their item exists.
pub const CONDITIONAL: [&str; 4] = ["cfg", "cfg_attr", "test", "bench"];

/// The `#[...]` or `#![...]` at the start of the tokens.
pub fn leading(tokens: &[Token]) -> Option<&[Token]> {
    [&["#", "["][..], &["#", "!", "["]]
        .iter()
        .find(|shape| starts_with(tokens, shape))
        .map(|s| &tokens[..s.len()])
}

/// Each `#![...]` that opens a file or a block.
pub fn inner(tokens: &[Token]) -> impl Iterator<Item = &[Token]> {
    tokens.chunks_exact(3).take_while(|three| starts_with(three, &["#", "!", "["]))
}

/// The first attribute of this name in an item's head.
pub fn named<'a>(head: &'a [Token], name: &str) -> Option<&'a [Token]> {
    let mut all = (0..head.len()).filter_map(|i| leading(&head[i..]));
    all.find(|attribute| starts_with(content(attribute), &[name]))
}

pub fn content(attribute: &[Token]) -> &[Token] {
    attribute.last().map_or(&[], |brackets| &brackets.children)
}

/// A doc comment reads as `#[doc = "..."]`, with every token on the comment's span.
pub fn is_doc_comment(attribute: &[Token], source: &str) -> bool {
    source[extent(attribute)].starts_with('/')
}

pub fn render(attribute: &Attribute, is_inner: bool, source: &str) -> String {
    let (bang, text) = (if is_inner { "!" } else { "" }, &source[extent(attribute.tokens)]);
    match &attribute.condition {
        Some(condition) => format!("#{bang}[cfg_attr({condition}, {text})]"),
        None => format!("#{bang}[{text}]"),
    }
}

/// Rewrites an attribute outside any macro. Returns what it stands for, and whether it was left as is.
pub fn settle<'a>(
    attribute: &'a [Token],
    options: &Options,
    is_library: bool,
    edits: &mut Edits,
) -> (Vec<Attribute<'a>>, bool) {
    let (source, is_inner, tokens) = (edits.text, attribute.len() == 3, content(attribute));
    let mut unfolded = options.unfold(Attribute { tokens, condition: None }, source);
    unfolded.retain(|attribute| !(is_library && is_library_only(attribute)));
    let rewritten =
        unfolded.iter().filter(|attribute| !attribute.is("path")).filter_map(|attribute| {
            match options.permits(attribute, source) {
                Condition::Known(true) if attribute.is("cfg") => None,
                Condition::Known(true) => Some(render(attribute, is_inner, source)),
                condition => {
                    Some(format!("#{}[cfg({condition})]", if is_inner { "!" } else { "" }))
                }
            }
        });
    let rewritten = rewritten.collect::<Vec<_>>().join(" ");
    let changes = CONDITIONAL.iter().any(|name| starts_with(tokens, &[name]));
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
    let are_no_errors = |lints: &Token| comma_separated(&lints.children).all(is_no_error);
    LIBRARY_ONLY.iter().any(|name| attribute.is(name))
        || matches!(attribute.tokens, [name, lints] if name.is("allow") && are_no_errors(lints))
}
