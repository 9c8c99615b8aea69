//! Makes a library's exported macros reachable once it is a module.
//!
//! `#[macro_export]` would put them all at the bundle's root, where they clash. Instead each
//! keeps its name and place, and a tiny module beside it imports it: that yields a path to the
//! macro alone, even when a function or module shares its name.

use crate::pipeline::link::Linker;
use crate::syntax::index::{Id, Kind};
use crate::syntax::resolve::MACRO;
use crate::syntax::text::Edits;
use crate::syntax::tokens::{self, Token};
use std::collections::BTreeSet;

const BUILT_IN_ATTRIBUTES: &str = "allow cfg cold deny deprecated doc expect feature forbid ignore inline link path repr used warn";

impl Linker<'_> {
    fn exported_macros(&self) -> impl Iterator<Item = Id> {
        (0..self.index.nodes.len()).filter(|&id| {
            let in_library = self.position_of(id) > 0 && !self.crate_of(id).target.is_proc_macro();
            matches!(self.index[id].kind, Kind::Macro { exported: true, .. }) && in_library
        })
    }

    /// Numbered only when the crate has several of the name, under different conditions.
    fn helper_name(&self, id: Id) -> String {
        let node = &self.index[id];
        let twins = self.index.lookup(node.root, &node.name, MACRO);
        let rank = twins.nodes().filter(|&twin| twin < id).count();
        format!("_{}_{}", node.name, if rank > 0 { rank.to_string() } else { String::new() })
    }

    fn conditions(&self, id: Id) -> String {
        self.index[id].conditions.iter().map(|predicate| format!("#[cfg({predicate})] ")).collect()
    }

    pub fn append(&self, module: Id, item: String, edits: &mut Edits) {
        let node = &self.index[module];
        edits.insert(node.range.end - usize::from(node.parent.is_some()), format!("\n{item}\n"));
    }

    pub fn export_macros(&self, root: Id, edits: &mut Edits) {
        for id in self.exported_macros().filter(|&id| self.index[id].root == root) {
            let (node, conditions) = (&self.index[id], self.conditions(id));
            let (name, helper) = (escaped(&node.name), self.helper_name(id));
            let modules: Vec<Id> =
                self.index.ancestry(id).filter(|&outer| self.index.is_module(outer)).collect();
            if node.generated {
                // The macro that makes it imports it where it is made.
                let path: String = modules
                    .iter()
                    .rev()
                    .skip(1)
                    .map(|&m| format!("{}::", escaped(&self.index[m].name)))
                    .collect();
                if !path.is_empty() {
                    self.append(
                        root,
                        format!("{conditions}pub(crate) use self::{path}{name};"),
                        edits,
                    );
                }
                continue;
            }
            let import = self.importable(id, edits);
            edits.insert(
                node.range.end,
                format!("\n{conditions}pub(crate) mod {helper} {{ pub(crate) use {import}; }}"),
            );
            // Each enclosing module passes the helper on, since the one inside may be private.
            for pair in modules.windows(2) {
                let inner = escaped(&self.index[pair[0]].name);
                self.append(
                    pair[1],
                    format!("{conditions}pub(crate) use self::{inner}::{helper};"),
                    edits,
                );
            }
            self.append(root, format!("{conditions}pub(crate) use self::{helper}::{name};"), edits);
        }
    }

    /// What to write after `use`. A built-in attribute's name would be ambiguous there, so such a
    /// macro is renamed, and one of the old name forwards to it.
    fn importable(&self, id: Id, edits: &mut Edits) -> String {
        let (node, name) = (&self.index[id], escaped(&self.index[id].name));
        if !BUILT_IN_ATTRIBUTES.split(' ').any(|attribute| attribute == name) {
            return name;
        }
        let definition = tokens::from_stream(&node.tokens);
        let Some(keyword) = definition.iter().position(|token| token.is("macro_rules")) else {
            return name;
        };
        let path = self.path_of(self.position_of(id));
        edits.insert(definition[keyword + 2].range.start, "__");
        edits.insert(
            node.range.end,
            format!(
                "\n{}macro_rules! {name} {{ ($($t:tt)*) => {{ ${path}::{name}! {{ $($t)* }} }} }}",
                self.conditions(id)
            ),
        );
        format!("__{name} as {name}")
    }

    /// Whether some `pub use` names an exported macro, which is now only `pub(crate)`.
    pub fn reexports_macros(&self) -> bool {
        let exported: BTreeSet<Id> = self.exported_macros().collect();
        let imports = (0..self.index.nodes.len())
            .filter(|&id| matches!(self.index[id].kind, Kind::Import(_)));
        imports
            .filter(|&id| self.index[id].public)
            .any(|id| self.index.import(id).nodes().any(|t| exported.contains(&t)))
    }

    /// Stands in for `#[macro_use] extern crate`: every module imports the macros that may be
    /// called. `sources` are the crates' roots, each with its list of names if it has one.
    pub fn import_macros(
        &self,
        root: Id,
        sources: &[(Id, Vec<String>)],
        hidden_modules: &[usize],
        edits: &mut Edits,
    ) {
        let mut pending = names_in(&self.crate_of(root).tokens);
        let (mut seen, mut imported) = (BTreeSet::new(), BTreeSet::new());
        while let Some(name) = pending.pop_first() {
            let offering =
                sources.iter().rev().filter(|(_, only)| only.is_empty() || only.contains(&name));
            let mut found = offering.map(|(source, _)| {
                self.index.lookup(*source, &name, MACRO).nodes().collect::<Vec<_>>()
            });
            let macros = found.find(|macros| !macros.is_empty()).unwrap_or_default();
            for &id in macros
                .iter()
                .filter(|&&id| !self.crate_of(id).target.is_proc_macro() && seen.insert(id))
            {
                // A macro may call its siblings by their bare names.
                pending.extend(names_in(&tokens::from_stream(&self.index[id].tokens)));
                imported.insert((name.clone(), id));
            }
        }
        let own = |id: &Id| self.index[*id].root == root;
        let defined: BTreeSet<&String> = (0..self.index.nodes.len())
            .filter(|id| own(id) && matches!(self.index[*id].kind, Kind::Macro { .. }))
            .map(|id| &self.index[id].name)
            .collect();
        let modules = || {
            (0..self.index.nodes.len())
                .filter(|id| own(id) && self.index.is_module(*id) && !self.index[*id].generated)
        };
        for (name, id) in imported.iter().filter(|(name, _)| !defined.contains(name)) {
            let helper = if self.index[*id].generated {
                String::new()
            } else {
                self.helper_name(*id) + "::"
            };
            let path = format!(
                "{}::{helper}{}",
                self.path_of(self.position_of(*id)),
                escaped(&self.index[*id].name)
            );
            let import = format!(
                "#[allow(unused_imports)] {}use {path} as {};",
                self.conditions(*id),
                escaped(name)
            );
            for module in modules()
                .filter(|&module| self.index.lookup(module, name, MACRO).nodes().next().is_none())
            {
                self.append(module, import.clone(), edits);
            }
            hidden_modules.iter().for_each(|end| edits.insert(end - 1, format!("\n{import}\n")));
        }
    }
}

fn names_in(tokens: &[Token]) -> BTreeSet<String> {
    tokens::names(tokens).into_iter().map(String::from).collect()
}

/// A name as it must be written in any edition.
pub fn escaped(name: &str) -> String {
    let is_keyword = name == "gen" || name != "_" && syn::parse_str::<syn::Ident>(name).is_err();
    format!("{}{name}", if is_keyword { "r#" } else { "" })
}
