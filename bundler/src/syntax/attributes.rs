//! Attributes, read from tokens.

use super::tokens::{Token, Tokens, ends_with, extent, starts_with};

/// Attributes by which an item has an effect even if nothing names it.
pub const WITH_EFFECT: &str = "no_mangle export_name link_section used global_allocator";

/// The `#[...]` or `#![...]` at the start of the tokens.
pub fn leading(tokens: &[Token]) -> Option<&[Token]> {
    let shapes = [&["#", "["][..], &["#", "!", "["]];
    shapes.iter().find(|shape| starts_with(tokens, shape)).map(|shape| &tokens[..shape.len()])
}

/// Each `#![...]` that opens a file or a block.
pub fn inner(tokens: &[Token]) -> impl Iterator<Item = &[Token]> {
    tokens.chunks_exact(3).take_while(|three| starts_with(three, &["#", "!", "["]))
}

/// Each `#[...]` at the start of the tokens.
pub fn outer(tokens: &[Token]) -> impl Iterator<Item = &[Token]> {
    tokens.chunks_exact(2).take_while(|pair| starts_with(pair, &["#", "["]))
}

/// Each `#[...]` at the end of the tokens, the last first.
pub fn trailing(tokens: &[Token]) -> impl Iterator<Item = &[Token]> {
    tokens.rchunks_exact(2).take_while(|pair| starts_with(pair, &["#", "["]))
}

/// What follows the `#[...]` at the start.
pub fn skip(tokens: &[Token]) -> &[Token] {
    &tokens[2 * outer(tokens).count()..]
}

/// What follows the `#![...]` at the start.
pub fn skip_inner(tokens: &[Token]) -> &[Token] {
    &tokens[3 * inner(tokens).count()..]
}

/// Whether an attribute is `#![...]`.
pub fn is_inner(attribute: &[Token]) -> bool {
    attribute.len() == 3
}

/// The first attribute of this name in an item's head.
pub fn named<'a>(head: &'a [Token], name: &str) -> Option<&'a [Token]> {
    let mut all = (0..head.len()).filter_map(|i| leading(&head[i..]));
    all.find(|attribute| starts_with(content(attribute), &[name]))
}

/// The name of the exported macro whose rules follow these tokens.
pub fn exported_macro_name(before: &[Token]) -> Option<&str> {
    if !ends_with(before, &["macro_rules", "!", "_"]) {
        return None;
    }
    let [head @ .., _, _, name] = before else { return None };
    let mut attributes = trailing(head).map(content);
    let is_exported = attributes.any(|attribute| starts_with(attribute, &["macro_export"]));
    if is_exported { name.name() } else { None }
}

/// What is between an attribute's brackets.
pub fn content(attribute: &[Token]) -> Tokens {
    attribute.last().map_or(&[], |brackets| brackets.children)
}

/// Whether an attribute was written as a comment.
pub fn is_doc_comment(attribute: &[Token], source: &str) -> bool {
    source[extent(attribute)].starts_with('/')
}
