//! Rewrites `use` and `extern crate` declarations.

use super::crate_map::escaped;
use super::exported_macros::MacroSource;
use super::procedural_macros;
use super::rewrite::{Rewrite, Scope};
use crate::pipeline::load::crates::Extern;
use crate::syntax::attributes::{self, content};
use crate::syntax::index::Site;
use crate::syntax::paths::{self, Binding, Leaf};
use crate::syntax::tokens::{self, Token, extent};

pub fn use_declaration(
    rewrite: &mut Rewrite,
    declaration: &[Token],
    leaves: &[Leaf],
    site: Site,
    scope: &Scope,
) {
    let (removed, kept): (Vec<&Leaf>, Vec<&Leaf>) =
        leaves.iter().partition(|leaf| procedural_macros::is_all_of(rewrite.map, site, leaf));
    if kept.is_empty() && !removed.is_empty() {
        return rewrite.edits.remove(extent(declaration));
    }
    paths::remove_leaves(&mut rewrite.edits, &removed, &kept);
    for leaf in kept {
        let (["", name] | [name]) = leaf.path[..] else { continue };
        if leaf.binding == Binding::Glob || rewrite.extern_named(name).is_none() {
            continue;
        }
        // A crate that is imported whole keeps its name, whatever its module is called.
        if let Some(end) = leaf.rename_at.filter(|_| !scope.shadowed.contains(&name)) {
            rewrite.edits.insert(end, format!(" as {}", escaped(name)));
        }
        // Paths no longer go through such an import.
        if !rewrite.is_library() && !scope.in_macro {
            rewrite.edits.insert(declaration[0].range.start, "#[allow(unused_imports)] ");
        }
    }
}

/// Turns `extern crate` into an import, and returns how many tokens it has from `extern` on.
pub fn extern_crate(rewrite: &mut Rewrite, head: &[Token], rest: &[Token], scope: &Scope) -> usize {
    let len = rest.iter().position(|token| token.is(";")).map_or(2, |end| end + 1);
    let Some((name, alias)) = rest.get(2).and_then(Token::name).zip(rest[len - 2].name()) else {
        return len;
    };
    let (map, own, statement) =
        (rewrite.map, Extern::Inlined(rewrite.position), extent(&rest[..len]));
    let entry =
        if name == "self" { Some(&own) } else { map.crates[rewrite.position].externs.get(name) };
    let macro_use = attributes::named(head, "macro_use");
    let is_moved = rewrite.is_library() || matches!(entry, Some(Extern::Inlined(_)));
    if let Some(attribute) = macro_use.filter(|_| is_moved) {
        rewrite.edits.remove(extent(attribute));
    }
    let Some(&Extern::Inlined(other)) = entry else {
        let real = if let Some(Extern::Provided(real)) = entry { real } else { name };
        let rename = if real == alias { String::new() } else { format!(" as {alias}") };
        rewrite.edits.replace(statement, format!("extern crate {real}{rename};"));
        let solution_has_it =
            || tokens::contains(map.crates[0].code.tokens, &["extern", "crate", real, ";"]);
        if rewrite.is_library() && real == "alloc" && !solution_has_it() {
            rewrite.needs.extern_crates.insert("extern crate alloc;".into());
        } else if rewrite.is_library() && macro_use.is_some() && entry.is_some() {
            rewrite.needs.extern_crates.insert(format!("#[macro_use] extern crate {real} as _;"));
        }
        return len;
    };
    if let Some(attribute) = macro_use {
        let only = content(attribute).iter().flat_map(|list| list.children).filter_map(Token::name);
        rewrite
            .macro_sources
            .push(MacroSource { root: map.index.roots[other], only: only.collect() });
    }
    let start = head.first().unwrap_or(&rest[0]).range.start;
    let is_its_module = scope.module == map.index.roots[0] && map.modules[other] == alias;
    if is_its_module || map.crates[other].target.is_proc_macro() {
        rewrite.edits.remove(start..statement.end);
    } else {
        rewrite.edits.insert(start, "#[allow(unused_imports)] ");
        rewrite
            .edits
            .replace(statement, format!("use {} as {};", map.path_of(other), escaped(alias)));
    }
    len
}
