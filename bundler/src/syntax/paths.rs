//! Paths and `use` trees, read from tokens.

use super::edits::Edits;
use super::tokens::{Token, extent, starts_with};
use std::ops::Range;

/// A path's segments. A leading `::` is an empty first segment.
pub type Path = Vec<&'static str>;

/// The path at the start of the tokens, and how many tokens it takes.
pub fn leading_path(tokens: &[Token]) -> (Path, usize) {
    let mut path = Path::new();
    let mut rest = tokens;
    if let [first, after @ ..] = rest
        && first.is_segment()
        && let Some(name) = first.name()
    {
        path.push(name);
        rest = after;
    }
    while let [colons, segment, after @ ..] = rest
        && colons.is("::")
        && segment.is_segment()
        && let Some(name) = segment.name()
    {
        if path.is_empty() {
            path.push("");
        }
        path.push(name);
        rest = after;
    }
    (path, tokens.len() - rest.len())
}

#[derive(Clone, PartialEq)]
pub enum Binding {
    Name(&'static str),
    Glob,
    /// The tree goes on with a macro variable.
    Unknown,
}

/// One name or glob that a `use` brings in.
#[derive(Clone)]
pub struct Leaf {
    pub path: Path,
    pub binding: Binding,
    /// Where `as name` could be added, if the leaf has none.
    pub rename_at: Option<usize>,
    /// The subtrees round the leaf, outermost first, each with its comma.
    subtrees: Vec<Range<usize>>,
}

/// The tokens between `use` and `;`, if the tokens start with a `use` declaration.
pub fn use_tree(tokens: &[Token]) -> Option<&[Token]> {
    if !tokens.first()?.is("use") || starts_with(tokens, &["use", "<"]) {
        return None;
    }
    let end = tokens.iter().position(|token| token.is(";"))?;
    Some(&tokens[1..end])
}

/// `a::{b, c::*}` has the leaves `a::b` and `a::c::*`.
pub fn leaves(tree: &[Token]) -> Vec<Leaf> {
    let mut leaves = Vec::new();
    collect(tree, &[], &[], &mut leaves);
    leaves
}

fn collect(
    tree: &[Token],
    prefix: &[&'static str],
    subtrees: &[Range<usize>],
    leaves: &mut Vec<Leaf>,
) {
    let (leading, len) = leading_path(tree);
    let mut path = [prefix, &leading].concat();
    if path.len() > 1 && leading == ["self"] {
        path.pop();
    }
    let rest = &tree[len..];
    if len == 0 && starts_with(rest, &["::"]) {
        path.push("");
    }
    let binding = match rest {
        [.., group] if group.is("{") && rest.len() <= 2 => {
            for part in group.children.split_inclusive(|token| token.is(",")) {
                let subtree = match part {
                    [subtree @ .., comma] if comma.is(",") => subtree,
                    last => last,
                };
                let enclosing = [subtrees, &[extent(part)]].concat();
                collect(subtree, &path, &enclosing, leaves);
            }
            return;
        }
        [] => Binding::Name(path.last().copied().unwrap_or_default()),
        [_, star] if star.is("*") => Binding::Glob,
        [star] if star.is("*") => Binding::Glob,
        [word, alias] if word.is("as") => Binding::Name(alias.name().unwrap_or("_")),
        _ => Binding::Unknown,
    };
    let rename_at = rest.is_empty().then(|| extent(tree).end);
    leaves.push(Leaf { path, binding, rename_at, subtrees: subtrees.to_vec() });
}

/// Removes some leaves of a declaration that keeps others, with the groups that they leave empty.
pub fn remove_leaves(edits: &mut Edits, removed: &[&Leaf], kept: &[&Leaf]) {
    for leaf in removed {
        let is_empty = |subtree: &&Range<usize>| !kept.iter().any(|k| k.subtrees.contains(subtree));
        if let Some(subtree) = leaf.subtrees.iter().find(is_empty) {
            edits.remove(subtree.clone());
        }
    }
}
