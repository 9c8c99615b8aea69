//! The edits for edition 2024 that are right wherever they apply. rustc's lints do not offer them
//! inside macros, and do not see code for another platform.

use crate::syntax::attributes::{self, content};
use crate::syntax::edits::{Code, Edits};
use crate::syntax::text::Text;
use crate::syntax::tokens::{
    Kind, Token, comma_separated, ends_with, ends_with_macro_name, extent, starts_with,
};
use anyhow::Result;

/// A solution's plain code is left to the lints, and so stays as written where it can.
pub fn migrate(code: Code, is_library: bool) -> Result<Code> {
    let mut edits = code.edit();
    walk(code.tokens, is_library, &mut edits);
    edits.into_code()
}

/// `applies` says whether an `if let` here is one that the lints may not have seen.
fn walk(tokens: &[Token], applies: bool, edits: &mut Edits) {
    let applies = applies || attributes::inner(tokens).any(|a| starts_with(content(a), &["cfg"]));
    let mut is_conditional = false;
    for (i, token) in tokens.iter().enumerate() {
        let (before, rest) = tokens.split_at(i);
        is_conditional |= token.is("[") && starts_with(token.children, &["cfg", "("]);
        match token.text {
            "[" if ends_with(before, &["#"]) => mark_attribute(token.children, edits),
            "extern" if !ends_with(before, &["unsafe"]) && !ends_with(before, &["$"]) => {
                let has_abi = rest.get(1).is_some_and(|abi| abi.kind == Kind::Literal);
                let after = if has_abi { &rest[2..] } else { &rest[1..] };
                if starts_with(after, &["{"]) {
                    edits.insert(token.range.start, "unsafe ");
                }
            }
            "if" if applies || is_conditional => {
                keep_scrutinee(before, rest, edits);
            }
            _ if ends_with(before, &["macro_rules", "!", "_"]) => {
                for pair in token.children.windows(2).filter(|pair| pair[0].is("=>")) {
                    walk(pair[1].children, true, edits);
                }
            }
            // A macro's arguments may be a language of its own.
            _ if ends_with_macro_name(before) => {}
            _ => walk(token.children, applies || is_conditional, edits),
        }
        if token.is_any("; {") && !starts_with(&rest[1..], &["else"]) {
            is_conditional = false;
        }
    }
}

fn mark_attribute(content: &[Token], edits: &mut Edits) {
    if starts_with(content, &["cfg_attr", "("]) {
        for attribute in comma_separated(content[1].children).skip(1) {
            mark_attribute(attribute, edits);
        }
    } else if content.first().is_some_and(|name| name.is_any("no_mangle export_name link_section"))
    {
        edits.insert(extent(content).start, "unsafe(");
        edits.insert(extent(content).end, ")");
    }
}

/// Makes `if let ... else` a `match`, whose scrutinee's temporaries outlive the `else` as before.
fn keep_scrutinee(before: &[Token], tokens: &[Token], edits: &mut Edits) -> Option<()> {
    let (scrutinee, block) = condition(tokens).filter(|_| tokens[1].is("let"))?;
    let otherwise = tokens.get(block.end).filter(|token| token.is("else"))?;
    let end = tokens[chain_len(tokens)? - 1].range.end;
    let pattern = &tokens[2..scrutinee - 1];
    let mut arm = Text::from("{ ");
    arm.push_slice(edits.code.text, extent(pattern));
    arm.push_str(" => ");
    let is_chained = ends_with(before, &["else"]);
    edits.replace(extent(&tokens[..scrutinee]), if is_chained { "{ match" } else { "match" });
    edits.insert(tokens[block.start].range.start, arm);
    edits.replace(otherwise.range.clone(), ", _ =>");
    edits.insert(end, if is_chained { " } }" } else { " }" });
    Some(())
}

/// Where the expression of the `if` at the start begins, and where its block is.
fn condition(tokens: &[Token]) -> Option<(usize, std::ops::Range<usize>)> {
    let is_binder = |i: &usize| tokens[*i].is("=") && !tokens[i - 1].is(".");
    let start = if tokens.get(1)?.is("let") { (2..tokens.len()).find(is_binder)? + 1 } else { 1 };
    // Blocks of the expression's own put the `if`'s in doubt.
    let mut candidates =
        (start..tokens.len()).take_while(|&i| !tokens[i].is_any("; if match unsafe loop async"));
    let block = candidates.find(|&i| {
        let is_variable = starts_with(&tokens[i..], &["$", "_", "else"]);
        is_variable || tokens[i].is("{") && !ends_with_macro_name(&tokens[..i])
    })?;
    let block_len = if tokens[block].is("$") { 2 } else { 1 };
    Some((start, block..block + block_len))
}

/// How many tokens the `if` at the start takes, with all its `else` branches.
fn chain_len(tokens: &[Token]) -> Option<usize> {
    let (_, block) = condition(tokens)?;
    let end = block.end;
    match &tokens[end..] {
        rest if starts_with(rest, &["else", "if"]) => Some(end + 1 + chain_len(&rest[1..])?),
        rest if starts_with(rest, &["else", "{"]) => Some(end + 2),
        [_, _, name, ..] if starts_with(&tokens[end..], &["else", "$"]) => {
            name.name().and(Some(end + 3))
        }
        rest => (!starts_with(rest, &["else"]) && !starts_with(rest, &["$", "("])).then_some(end),
    }
}
