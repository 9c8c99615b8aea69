//! Points the first segment of each path at its crate's new place.

use super::rewrite::{Rewrite, Scope};
use crate::pipeline::load::crates::Extern;
use crate::syntax::nodes::{ANY, Id, NodeKind, TYPE};
use crate::syntax::tokens::{self, Token, ends_with, starts_with};

/// Handles the identifier that starts `rest`.
pub fn redirect(
    rewrite: &mut Rewrite,
    before: &[Token],
    rest: &[Token],
    scope: &Scope,
    in_use: bool,
) {
    let token = &rest[0];
    let follows_colons = ends_with(before, &["::"]);
    if token.is("$crate") || token.is("crate") && !means_the_caller(rewrite, rest, scope) {
        return rewrite.edits.insert(token.range.end, rewrite.suffix());
    }
    let is_bare_call =
        scope.local_inner_macros && token.is_segment() && tokens::starts_with_arguments(&rest[1..]);
    if is_bare_call && !follows_colons && !ends_with(before, &["$", "_", ":"]) {
        rewrite.edits.insert(token.range.start, format!("$crate{}::", rewrite.suffix()));
    }
    if !in_use && !follows_colons && import_crate(rewrite, token, scope) {
        return;
    }
    let leads_on = starts_with(&rest[1..], &["::"]) && !starts_with(&rest[1..], &["::", "<"]);
    let continues_a_path =
        follows_colons && matches!(before, [.., segment, _] if segment.is_segment());
    if !scope.after_prefix
        && !continues_a_path
        && (leads_on || in_use && !ends_with(before, &["as"]))
    {
        crate_name(rewrite, before.last().filter(|_| follows_colons), token, scope);
    }
}

/// A macro may print its arguments or make a path of them, so in the solution they stay as
/// written and the module imports the crate instead. Returns whether that was done.
fn import_crate(rewrite: &mut Rewrite, token: &Token, scope: &Scope) -> bool {
    let map = rewrite.map;
    let name = token.name().unwrap_or_default();
    let is_argument =
        !rewrite.is_library() && scope.in_macro && !scope.in_rules && !scope.in_hidden_module;
    if !is_argument {
        return false;
    }
    let Some(&Extern::Inlined(other)) = rewrite.extern_named(name) else { return false };
    let is_at_hand = scope.module == rewrite.root() && map.modules[other] == name;
    if is_at_hand || !map.index.lookup(scope.module, name, TYPE).targets.is_empty() {
        return false;
    }
    let import =
        format!("#[allow(unused_imports)] use {}::{{self as {}}};", map.path_of(other), token.text);
    rewrite.crate_imports.insert((scope.module, import));
    true
}

/// In an exported macro, a plain `crate::name` is the caller's if the solution has that name.
fn means_the_caller(rewrite: &Rewrite, rest: &[Token], scope: &Scope) -> bool {
    let Some((macro_name, name)) = scope.exported.zip(rest.get(2).and_then(Token::name)) else {
        return false;
    };
    let has = |root: Id| !rewrite.map.index.lookup(root, name, ANY).targets.is_empty();
    let called = || tokens::contains(rewrite.map.crates[0].code.tokens, &[macro_name, "!"]);
    has(rewrite.map.index.roots[0]) && (!has(rewrite.root()) || called())
}

/// Replaces a crate's name, unless something nearer has that name.
fn crate_name(rewrite: &mut Rewrite, leading_colons: Option<&Token>, token: &Token, scope: &Scope) {
    let map = rewrite.map;
    let name = token.name().unwrap_or_default();
    let range = leading_colons.unwrap_or(token).range.start..token.range.end;
    // An exported macro's body is read where it is called.
    let callers = scope.exported.and_then(|_| map.externs[0].get(name));
    let Some(entry) = rewrite.extern_named(name).or(callers) else {
        // In edition 2015, `::name` starts at the crate's own root.
        let at_root = || map.index.lookup(rewrite.root(), name, ANY).nodes().next().is_some();
        if leading_colons.is_some() && map.crates[rewrite.position].edition() == 2015 && at_root() {
            rewrite.edits.insert(range.start, map.path_of(rewrite.position));
        }
        return;
    };
    if leading_colons.is_none() && is_shadowed(rewrite, token, scope) {
        return;
    }
    let at_bundle_root =
        scope.module == map.index.roots[0] && !scope.in_hidden_module && !scope.in_rules;
    let is_at_hand =
        |other: usize| at_bundle_root && leading_colons.is_none() && map.modules[other] == name;
    match entry {
        Extern::Inlined(other) if !is_at_hand(*other) => {
            rewrite.edits.replace(range, map.path_of(*other))
        }
        Extern::Provided(real) if real != name => rewrite.edits.replace(range, format!("::{real}")),
        _ => {}
    }
}

/// Whether a type or a module in scope has the name, other than by the very import that it is in.
fn is_shadowed(rewrite: &Rewrite, token: &Token, scope: &Scope) -> bool {
    let index = &rewrite.map.index;
    let name = token.name().unwrap_or_default();
    let found = index.lookup(scope.module, name, TYPE);
    let is_here =
        |&id: &Id| index[id].root == rewrite.root() && index[id].range.contains(&token.range.start);
    let is_item =
        |id: Id| index[id].parent.is_some() && !matches!(index[id].kind, NodeKind::Call { .. });
    let in_module =
        !scope.in_hidden_module && scope.exported.is_none() && !found.via.iter().any(is_here);
    scope.shadowed.contains(&name)
        || in_module && found.targets.iter().any(|target| target.is_none_or(is_item))
}
