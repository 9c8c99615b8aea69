//! Rewrites `use` and `extern crate` declarations.

use super::walk::{Rewriter, Scope};
use crate::pipeline::link::exported_macros::escaped;
use crate::pipeline::load::Extern;
use crate::pipeline::load::attributes::{self, content};
use crate::syntax::paths::{self, Binding, Leaf};
use crate::syntax::resolve::Site;
use crate::syntax::tokens::{self, Token, extent};

impl Rewriter<'_> {
    pub(super) fn use_declaration(
        &mut self,
        declaration: &[Token],
        leaves: &[Leaf],
        site: Site,
        scope: &Scope,
    ) {
        let (removed, kept): (Vec<&Leaf>, Vec<&Leaf>) =
            leaves.iter().partition(|leaf| self.linker.imports_procedural(site, leaf));
        if kept.is_empty() && !removed.is_empty() {
            return self.edits.remove(extent(declaration));
        }
        paths::remove_leaves(&mut self.edits, &removed, &kept);
        // A crate that is imported whole keeps its name, whatever its module is called.
        for leaf in kept {
            if let ([name] | [_, name], Some(end)) = (&leaf.path[..], leaf.rename_at)
                && (leaf.path.len() == 1 || leaf.path[0].is_empty())
                && self.linker.externs[self.position].contains_key(name)
                && !scope.shadowed.contains(&name.as_str())
            {
                self.edits.insert(end, format!(" as {}", escaped(name)));
            }
        }
        // Paths no longer go through such an import.
        if !self.is_library()
            && !scope.in_macro
            && leaves.iter().any(|leaf| {
                leaf.path.len() == 1
                    && leaf.binding != Binding::Glob
                    && self.linker.externs[0].contains_key(&leaf.path[0])
            })
        {
            self.edits.insert(declaration[0].range.start, "#[allow(unused_imports)] ");
        }
    }

    /// Turns `extern crate` into an import, and returns how many tokens it has from `extern` on.
    pub(super) fn extern_crate(&mut self, head: &[Token], rest: &[Token], scope: &Scope) -> usize {
        let len = rest.iter().position(|token| token.is(";")).map_or(2, |end| end + 1);
        let (Some(name), Some(alias)) = (rest.get(2).and_then(Token::name), rest[len - 2].name())
        else {
            return len;
        };
        let macro_use = attributes::named(head, "macro_use");
        let (linker, statement) = (self.linker, extent(&rest[..len]));
        let entry = if name == "self" {
            Some(&Extern::Inlined(self.position))
        } else {
            linker.crates[self.position].externs.get(name)
        };
        if let Some(attribute) =
            macro_use.filter(|_| self.is_library() || matches!(entry, Some(Extern::Inlined(_))))
        {
            self.edits.remove(extent(attribute));
        }
        let Some(&Extern::Inlined(other)) = entry else {
            let real = if let Some(Extern::Provided(real)) = entry { real } else { name };
            self.edits.replace(
                statement,
                format!(
                    "extern crate {real}{};",
                    if real == alias { String::new() } else { format!(" as {alias}") }
                ),
            );
            let solution_has_it =
                || tokens::contains(&linker.crates[0].tokens, &["extern", "crate", real, ";"]);
            if self.is_library() && real == "alloc" && !solution_has_it() {
                self.needs.extern_crates.insert("extern crate alloc;".into());
            } else if self.is_library() && macro_use.is_some() && entry.is_some() {
                self.needs.extern_crates.insert(format!("#[macro_use] extern crate {real} as _;"));
            }
            return len;
        };
        if let Some(attribute) = macro_use {
            let only = content(attribute)
                .iter()
                .skip(1)
                .flat_map(|list| &list.children)
                .filter_map(Token::name);
            self.macro_sources.push((linker.index.roots[other], only.map(String::from).collect()));
        }
        let start = head.first().unwrap_or(&rest[0]).range.start;
        let is_its_module = scope.module == linker.index.roots[0] && linker.modules[other] == alias;
        if is_its_module || linker.crates[other].target.is_proc_macro() {
            self.edits.remove(start..statement.end);
        } else {
            self.edits.insert(start, "#[allow(unused_imports)] ");
            self.edits.replace(
                statement,
                format!("use {} as {};", linker.path_of(other), escaped(alias)),
            );
        }
        len
    }
}
