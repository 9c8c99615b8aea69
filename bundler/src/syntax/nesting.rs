//! Pairs brackets to make token trees, and bounds how deep those go.

use super::lexer::{Kind, Lexeme};
use super::text::Text;
use super::tokens::{Token, Tokens, closing, ends_with, ends_with_macro_name, starts_with};
use anyhow::Result;

/// The stages and the compiler recurse, so what they are given must be bounded.
const MAX_BRACKET_DEPTH: usize = 256;
const MAX_CHAIN_TOKENS: usize = 20_000;

pub(super) fn nest(text: &Text) -> Result<Tokens> {
    let fault = |position| {
        let message = "syntax error: an unmatched bracket, an open literal or a stray character";
        Err(text.error_at(position, message))
    };
    let mut tokens: Vec<Token> = Vec::new();
    // Where in `tokens` the groups are that have not been closed.
    let mut open: Vec<usize> = Vec::new();
    for lexeme @ &Lexeme { kind, text, start } in text.lexemes() {
        let range = start..start + text.len();
        match kind {
            Kind::Anchor => {}
            Kind::Invalid => return fault(start),
            Kind::Doc => push_doc_attribute(lexeme, &mut tokens),
            Kind::Group if closing(text).is_empty() => {
                let Some(group) = open.pop().filter(|&i| closing(tokens[i].text) == text) else {
                    return fault(start);
                };
                tokens[group].children = tokens.split_off(group + 1).leak();
                tokens[group].range.end = range.end;
            }
            Kind::Group => {
                open.push(tokens.len());
                tokens.push(Token { kind, text, range, children: &[] });
            }
            _ => tokens.push(Token { kind, text, range, children: &[] }),
        }
    }
    match open.last() {
        Some(&group) => fault(tokens[group].range.start),
        None => Ok(tokens.leak()),
    }
}

/// A doc comment reads as `#[doc = "..."]`, with every token on the comment's range.
fn push_doc_attribute(comment: &Lexeme, tokens: &mut Vec<Token>) {
    let range = comment.start..comment.start + comment.text.len();
    let token = |kind, text| Token { kind, text, range: range.clone(), children: &[] };
    let (opening, mut content) = comment.text.split_at("///".len());
    if opening.starts_with("/*") {
        content = &content[..content.len() - "*/".len()];
    }
    let value = token(Kind::Literal, format!("{content:?}").leak());
    let children = vec![token(Kind::Ident, "doc"), token(Kind::Punct, "="), value].leak();
    tokens.push(token(Kind::Punct, "#"));
    if opening.ends_with('!') {
        tokens.push(token(Kind::Punct, "!"));
    }
    tokens.push(Token { children, ..token(Kind::Group, "[") });
}

/// Fails on code that is nested past the limits.
pub fn check(text: &Text, tokens: &[Token]) -> Result<()> {
    let Some(position) = too_deep_at(tokens, 0, Some(0)) else { return Ok(()) };
    let limits = format!("{MAX_BRACKET_DEPTH} brackets, or of {MAX_CHAIN_TOKENS} tokens");
    let message = format!("nested past the limit of {limits} in one expression or type");
    Err(text.error_at(position, message))
}

/// Some nesting uses no brackets, such as `- - - x` or `Vec<Vec<...>>`, so this also counts the
/// tokens of a chain: one expression or type. `outer` is the length of the chains round these
/// tokens, and `None` where chains are not counted.
fn too_deep_at(tokens: &[Token], depth: usize, outer: Option<usize>) -> Option<usize> {
    let mut chain = 0;
    // A comma ends a chain, but not these lists of generic arguments or closure parameters.
    let mut open_lists = 0usize;
    for (i, token) in tokens.iter().enumerate() {
        let (before, rest) = tokens.split_at(i);
        let follows_block = ends_with(before, &["{"]) && !token.is("else") && !token.is("as");
        if token.is(";") || token.is("#") || follows_block && token.kind == Kind::Ident {
            chain = 0;
            open_lists = 0;
        }
        let follows_name =
            before.last().is_some_and(|last| last.kind == Kind::Ident || last.is("::"));
        match token.text {
            "," => chain = 0,
            "<" if follows_name && !starts_with(rest, &["<", "<"]) => open_lists += 1,
            "|" if starts_with(rest, &["|", "|", "_", ","]) => open_lists += 1,
            ">" => open_lists = open_lists.saturating_sub(1),
            _ => {}
        }
        chain += 1;
        let length = outer.map(|outer| outer + chain + open_lists);
        if length > Some(MAX_CHAIN_TOKENS) || depth > MAX_BRACKET_DEPTH {
            return Some(token.range.start);
        }
        // A macro's arguments are not parsed, and may be one long table.
        let length = if ends_with_macro_name(before) { None } else { length };
        if let Some(position) = too_deep_at(token.children, depth + 1, length) {
            return Some(position);
        }
    }
    None
}
