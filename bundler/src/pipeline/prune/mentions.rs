//! What a piece of code may refer to, read from its tokens. It errs on the side of too much.

use crate::syntax::paths::{self, Leaf, Path, leading_path};
use crate::syntax::tokens::{Kind, Token, ends_with, names, starts_with, starts_with_arguments};
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Mentions {
    pub paths: BTreeSet<Path>,
    /// Paths that go on with a macro variable, and so may reach into a module.
    pub open_paths: BTreeSet<Path>,
    /// Names that may be a method or an associated constant.
    pub members: BTreeSet<&'static str>,
    /// Every identifier.
    pub identifiers: BTreeSet<&'static str>,
    /// The `use` declarations of blocks.
    pub imports: Vec<Leaf>,
    /// Each macro called, with the paths in its arguments.
    pub calls: Vec<(Path, BTreeSet<Path>)>,
    /// The code has a `macro_rules!` of its own, so a call may be to a macro that is not indexed.
    pub defines_macro: bool,
}

impl Mentions {
    pub fn of(tokens: &[Token]) -> Mentions {
        let mut mentions = Mentions { identifiers: names(tokens), ..Mentions::default() };
        mentions.scan(tokens);
        mentions
    }

    fn scan(&mut self, tokens: &[Token]) {
        let mut i = 0;
        while let Some(token) = tokens.get(i) {
            let (before, rest) = tokens.split_at(i);
            let (path, len) = leading_path(rest);
            if let Some(tree) = paths::use_tree(rest) {
                self.imports.extend(paths::leaves(tree));
                i += tree.len() + 1;
            } else if len == 0 {
                if token.kind == Kind::Literal {
                    self.format_string(token);
                }
                self.scan(token.children);
                i += 1;
            } else {
                self.path(path, before, &rest[len..]);
                i += len;
            }
        }
    }

    fn path(&mut self, path: Path, before: &[Token], after: &[Token]) {
        self.members.extend(path[1..].iter().copied());
        let is_method = ends_with(before, &["."]) && !ends_with(before, &[".", "."]);
        // Anything else after the name makes it a field.
        let is_called = is_method && after.first().is_some_and(|next| next.is_any("( :: $"));
        if is_called || ends_with(before, &["fn"]) || ends_with(before, &["const"]) {
            self.members.insert(path[0]);
        }
        self.defines_macro |= path == ["macro_rules"];
        match after {
            _ if is_method || ends_with(before, &["fn"]) => {}
            [_, arguments, ..] if starts_with_arguments(after) => {
                self.calls.push((path, outermost_paths(arguments.children)));
            }
            _ if ends_with(before, &["$"]) => {}
            _ if starts_with(after, &["::", "$"]) || starts_with(after, &["$", "("]) => {
                self.open_paths.insert(path);
            }
            _ => {
                self.paths.insert(path);
            }
        }
    }

    /// Any word between braces may be a captured name or a width: `{NAME:WIDTH$}`.
    fn format_string(&mut self, literal: &Token) {
        for placeholder in literal.text.split('{').skip(1) {
            let inside = placeholder.split('}').next().unwrap_or_default();
            let pieces = inside.split(|c: char| !c.is_alphanumeric() && c != '_');
            let names = pieces.map(|piece| piece.trim_start_matches(|c: char| c.is_ascii_digit()));
            self.paths.extend(names.filter(|name| !name.is_empty()).map(|name| vec![name]));
        }
    }
}

/// The paths at any depth, each whole: `a::b` gives no `b`.
fn outermost_paths(tokens: &[Token]) -> BTreeSet<Path> {
    let mut paths = BTreeSet::new();
    let mut i = 0;
    while let Some(token) = tokens.get(i) {
        let (path, len) = leading_path(&tokens[i..]);
        paths.extend(outermost_paths(token.children));
        if len > 0 && !ends_with(&tokens[..i], &["$"]) {
            paths.insert(path);
        }
        i += len.max(1);
    }
    paths
}
