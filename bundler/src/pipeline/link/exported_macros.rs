//! Makes a library's exported macros reachable once it is a module.
//!
//! `#[macro_export]` would put them all at the bundle's root, where they clash. Instead each
//! keeps its name and place, and a tiny module beside it imports it: that yields a path to the
//! macro alone, even when a function or module shares its name.

use super::crate_map::{CrateMap, escaped};
use crate::syntax::edits::Edits;
use crate::syntax::index::Index;
use crate::syntax::nodes::{Id, MACRO, NodeKind};
use crate::syntax::tokens;
use std::collections::BTreeSet;

const BUILT_IN_ATTRIBUTES: &str = "allow cfg cold deny deprecated doc expect feature forbid ignore \
                                   inline link path repr used warn";

fn is_exported(map: &CrateMap, id: Id) -> bool {
    matches!(map.index[id].kind, NodeKind::Macro { exported: true, .. })
        && map.position_of(id) > 0
        && !map.is_procedural(id)
}

/// Numbered only when the crate has several of the name, under different conditions.
fn helper_name(index: &Index, id: Id) -> String {
    let name = index[id].name;
    let twins = index.lookup(index[id].root, name, MACRO);
    match twins.nodes().filter(|&twin| twin < id).count() {
        0 => format!("_{name}_"),
        rank => format!("_{name}_{rank}"),
    }
}

fn conditions(index: &Index, id: Id) -> String {
    index[id].conditions.iter().map(|predicate| format!("#[cfg({predicate})] ")).collect()
}

/// Gives each exported macro of a library a path at the library's root.
pub fn export(map: &CrateMap, root: Id, edits: &mut Edits) {
    let index = &map.index;
    for id in index.ids().filter(|&id| index[id].root == root && is_exported(map, id)) {
        let name = escaped(index[id].name);
        let helper = helper_name(index, id);
        let public = format!("{}pub(crate)", conditions(index, id));
        let modules: Vec<Id> = index.ancestry(id).filter(|&outer| index.is_module(outer)).collect();
        if index[id].generated {
            // The macro that makes it imports it where it is made.
            let inner = modules.iter().rev().skip(1);
            let path: String = inner.map(|&module| escaped(index[module].name) + "::").collect();
            if !path.is_empty() {
                map.append(root, &format!("{public} use self::{path}{name};"), edits);
            }
            continue;
        }
        let import = importable(map, id, edits);
        let module = format!("\n{public} mod {helper} {{ pub(crate) use {import}; }}");
        edits.insert(index[id].range.end, module);
        // Each enclosing module passes the helper on, since the one inside may be private.
        for pair in modules.windows(2) {
            let inner = escaped(index[pair[0]].name);
            map.append(pair[1], &format!("{public} use self::{inner}::{helper};"), edits);
        }
        map.append(root, &format!("{public} use self::{helper}::{name};"), edits);
    }
}

/// What to write after `use`. A built-in attribute's name would be ambiguous there, so such a
/// macro is renamed, and one of the old name forwards to it.
fn importable(map: &CrateMap, id: Id, edits: &mut Edits) -> String {
    let node = &map.index[id];
    let name = escaped(node.name);
    let Some(written) = node.tokens.iter().find(|t| t.is(&name) && t.is_any(BUILT_IN_ATTRIBUTES))
    else {
        return name;
    };
    let path = map.path_of(map.position_of(id));
    let conditions = conditions(&map.index, id);
    edits.replace(written.range.clone(), format!("__{name}"));
    let rule = format!("($($t:tt)*) => {{ ${path}::{name}! {{ $($t)* }} }}");
    edits.insert(node.range.end, format!("\n{conditions}macro_rules! {name} {{ {rule} }}"));
    format!("__{name} as {name}")
}

/// Whether some `pub use` names an exported macro, which is now only `pub(crate)`.
pub fn are_reexported(map: &CrateMap) -> bool {
    let index = &map.index;
    let mut imports =
        index.ids().filter(|&id| index[id].public && matches!(index[id].kind, NodeKind::Import(_)));
    imports.any(|id| index.import(id).nodes().any(|target| is_exported(map, target)))
}

/// A crate under `#[macro_use] extern crate`, with its list of names if it has one.
pub struct MacroSource {
    pub root: Id,
    pub only: Vec<&'static str>,
}

/// Stands in for `#[macro_use] extern crate`: every module imports the macros that may be called.
/// `hidden_modules` are the ends of the modules that the index does not know.
pub fn import(
    map: &CrateMap,
    root: Id,
    sources: &[MacroSource],
    hidden_modules: &[usize],
    edits: &mut Edits,
) {
    let index = &map.index;
    let in_crate = || index.ids().filter(|&id| index[id].root == root);
    let macros = in_crate().filter(|&id| matches!(index[id].kind, NodeKind::Macro { .. }));
    let defined: BTreeSet<&str> = macros.map(|id| index[id].name).collect();
    let modules: Vec<Id> =
        in_crate().filter(|&id| index.is_module(id) && !index[id].generated).collect();
    for (name, id) in callable(map, root, sources) {
        if defined.contains(name) {
            continue;
        }
        let import = import_of(map, id, name);
        for &module in &modules {
            if index.lookup(module, name, MACRO).nodes().next().is_none() {
                map.append(module, &import, edits);
            }
        }
        for end in hidden_modules {
            edits.insert(end - 1, format!("\n{import}\n"));
        }
    }
}

/// The macros of `sources` that a crate may call, each after the name that it calls it by.
fn callable(map: &CrateMap, root: Id, sources: &[MacroSource]) -> BTreeSet<(&'static str, Id)> {
    let mut callable = BTreeSet::new();
    let mut pending = tokens::names(map.crate_of(root).code.tokens);
    while let Some(name) = pending.pop_first() {
        for id in offered(&map.index, sources, name) {
            // A macro may call its siblings by their bare names.
            if !map.is_procedural(id) && callable.insert((name, id)) {
                pending.extend(tokens::names(map.index[id].tokens));
            }
        }
    }
    callable
}

/// The macros of this name in the last source that has any.
fn offered(index: &Index, sources: &[MacroSource], name: &str) -> Vec<Id> {
    for source in sources.iter().rev() {
        if source.only.is_empty() || source.only.contains(&name) {
            let macros: Vec<Id> = index.lookup(source.root, name, MACRO).nodes().collect();
            if !macros.is_empty() {
                return macros;
            }
        }
    }
    Vec::new()
}

fn import_of(map: &CrateMap, id: Id, alias: &str) -> String {
    let index = &map.index;
    let mut path = vec![map.path_of(map.position_of(id))];
    if !index[id].generated {
        path.push(helper_name(index, id));
    }
    path.push(escaped(index[id].name));
    let conditions = conditions(index, id);
    format!("#[allow(unused_imports)] {conditions}use {} as {};", path.join("::"), escaped(alias))
}
