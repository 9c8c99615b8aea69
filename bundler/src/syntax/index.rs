//! What a path refers to. Where `cfg` or a macro leaves that open, every candidate is returned.

use super::expand::expand;
use super::globs::{Edges, Globs};
use super::items::are_items;
use super::nodes::{ANY, Id, MACRO, Namespaces, NodeKind, Nodes, TYPE};
use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// Past these, a call counts as one whose items are unknown.
const MAX_EXPANSION_DEPTH: usize = 256;
const MAX_EXPANSIONS: usize = 100_000;

/// In a macro's expansion, `$crate` is this and the id of the crate's root.
const ROOT_PREFIX: &str = "__crate_";

/// The name under which a glob of something outside the index is declared.
const ANY_NAME: &str = "*";

/// The roots of the crates in the index, by the root of a crate that can name them and that name.
pub type Externs = HashMap<(Id, String), Id>;

/// Nodes, macro-made ones included, with what it takes to resolve paths among them.
#[derive(Default)]
pub struct Index {
    nodes: Nodes,
    externs: Externs,
    pub globs: Globs,
    imports: RefCell<HashMap<Id, Rc<Found>>>,
}

impl std::ops::Deref for Index {
    type Target = Nodes;
    fn deref(&self) -> &Nodes {
        &self.nodes
    }
}

/// Where a path is written. The position decides which `macro_rules!` are in textual scope.
#[derive(Clone, Copy)]
pub struct Site {
    pub module: Id,
    pub position: usize,
}

/// What a path may refer to.
#[derive(Clone, Default)]
pub struct Found {
    /// The definitions. `None` is something outside the index.
    pub targets: Vec<Option<Id>>,
    /// The modules, types, imports and globs that the path goes through.
    pub via: Vec<Id>,
}

impl Found {
    pub fn nodes(&self) -> impl Iterator<Item = Id> {
        self.targets.iter().flatten().copied()
    }

    fn of(target: Option<Id>) -> Found {
        Found { targets: vec![target], via: Vec::new() }
    }
}

impl Index {
    /// Expands the macro calls, which may in turn declare what other calls need.
    pub fn new(nodes: Nodes, externs: Externs) -> Index {
        let mut index = Index { nodes, externs, ..Index::default() };
        let mut tried = HashSet::new();
        loop {
            index.resolve_globs();
            let known = index.all.len();
            index.expand_calls(&mut tried);
            if index.all.len() == known {
                break;
            }
        }
        for id in index.ids() {
            index.nodes.declare_unknown_items(id);
        }
        index.resolve_globs();
        index
    }

    /// Tries each call whose macro can be found by now, those that this makes included.
    fn expand_calls(&mut self, tried: &mut HashSet<Id>) {
        let mut id = 0;
        while id < self.all.len() && tried.len() < MAX_EXPANSIONS {
            if let NodeKind::Call { path, expanded: false, .. } = &self[id].kind {
                let macros: Vec<Id> = self.resolve(self.site(id), path, MACRO).nodes().collect();
                if !macros.is_empty() && tried.insert(id) {
                    self.expand_call(id, &macros);
                }
            }
            id += 1;
        }
    }

    fn expand_call(&mut self, call: Id, macros: &[Id]) {
        let NodeKind::Call { arguments, .. } = self[call].kind else { return };
        let expand = |&id: &Id| {
            let NodeKind::Macro { rules, .. } = self[id].kind else { return None };
            let crate_name = format!("{ROOT_PREFIX}{}", self[id].root).leak();
            expand(rules, arguments, crate_name).filter(|&tokens| are_items(tokens))
        };
        let expansions: Option<Vec<_>> = macros.iter().map(expand).collect();
        let Some(expansions) = expansions else { return };
        if self.ancestry(call).count() >= MAX_EXPANSION_DEPTH {
            return;
        }
        let node = &mut self.nodes.all[call];
        if let NodeKind::Call { expanded, .. } = &mut node.kind {
            *expanded = true;
        }
        if macros.len() > 1 {
            // A `cfg` chooses the macro. This condition always holds, but marks the items as unsure.
            node.conditions.push("all()".into());
        }
        for tokens in expansions {
            self.nodes.add_items(call, tokens);
        }
    }

    /// A glob's own path may go through other globs, so this repeats until nothing is added.
    fn resolve_globs(&mut self) {
        let globs: Vec<Id> = self.nodes.globs.values().flatten().copied().collect();
        let mut known = Edges::new();
        loop {
            self.set_globs(known.clone());
            for &glob in &globs {
                if known.get(&glob).is_none_or(Vec::is_empty) {
                    known.insert(glob, self.import(glob).nodes().collect());
                }
            }
            if known == self.globs.targets {
                break;
            }
        }
        self.nodes.declared.remove(ANY_NAME);
        for glob in globs {
            if self.import(glob).targets.contains(&None) {
                self.nodes.declare(self.nodes[glob].module, ANY_NAME, glob);
            }
        }
        self.set_globs(known);
    }

    /// Also forgets what imports were found to mean, since that depends on the globs.
    fn set_globs(&mut self, targets: Edges) {
        self.globs = Globs::new(targets);
        self.imports = RefCell::default();
    }

    /// Where a node is written.
    pub fn site(&self, id: Id) -> Site {
        Site { module: self[id].module, position: self[id].range.start }
    }

    /// What a path means when it is written at `site`. `namespaces` are those of its last segment.
    pub fn resolve(&self, site: Site, path: &[&str], namespaces: Namespaces) -> Found {
        let wanted = |rest: &[&str]| if rest.is_empty() { namespaces } else { TYPE };
        let (mut found, mut rest) = match path {
            [] => return Found::default(),
            ["", name, rest @ ..] => (self.extern_crate(site.module, name), rest),
            [name, rest @ ..] => (self.first_segment(site, name, wanted(rest)), rest),
        };
        while let [name, after @ ..] = rest {
            for scope in std::mem::take(&mut found.targets) {
                let next = match scope {
                    None => Found::of(None),
                    Some(scope) if *name == "super" => Found::of(Some(self[scope].module)),
                    Some(scope) => self.lookup(scope, name, wanted(after)),
                };
                found.via.extend(scope.into_iter().chain(next.via));
                found.targets.extend(next.targets);
            }
            rest = after;
        }
        found.targets.sort_unstable();
        found.targets.dedup();
        found
    }

    fn first_segment(&self, site: Site, name: &str, namespaces: Namespaces) -> Found {
        let module = &self[site.module];
        let special = match name {
            "crate" | "$crate" => Some(module.root),
            "self" => Some(site.module),
            "super" => Some(module.module),
            _ => name.strip_prefix(ROOT_PREFIX).and_then(|root| root.parse().ok()),
        };
        if special.is_some() {
            return Found::of(special);
        }
        let mut textual = Vec::new();
        if namespaces & MACRO != 0 {
            textual = self.textual_macros(site, name);
        }
        let is_settled = textual.iter().any(|&id| self.is_certain(id));
        let unsettled = if is_settled { namespaces & !MACRO } else { namespaces };
        let mut found = self.lookup(site.module, name, unsettled);
        found.targets.extend(textual.into_iter().map(Some));
        // A crate's name counts only if no type or module here has it.
        if namespaces & TYPE != 0 && found.nodes().all(|id| self[id].namespaces & TYPE == 0) {
            let outer = self.extern_crate(site.module, name);
            if found.targets.is_empty() || outer.targets != [None] {
                found.targets.extend(outer.targets);
            }
        }
        found
    }

    fn extern_crate(&self, module: Id, name: &str) -> Found {
        Found::of(self.externs.get(&(self[module].root, name.into())).copied())
    }

    /// The latest definition in scope, and earlier ones that a `cfg` may uncover.
    fn textual_macros(&self, site: Site, name: &str) -> Vec<Id> {
        let in_scope = |&id: &Id| {
            let scope = self[id].range.start..self.macros_end(self[id].module);
            self[id].root == self[site.module].root && scope.contains(&site.position)
        };
        let mut visible: Vec<Id> =
            self.macros.get(name).into_iter().flatten().copied().filter(in_scope).collect();
        visible.sort_by_key(|&id| self[id].range.start);
        let last_certain = visible.iter().rposition(|&id| self.is_certain(id));
        visible.split_off(last_certain.unwrap_or(0))
    }

    /// Whether the node exists whatever the judge's `cfg`, and so hides others of its name.
    fn is_certain(&self, id: Id) -> bool {
        self[id].conditions.is_empty() && !matches!(self[id].kind, NodeKind::Call { .. })
    }

    /// A name in a module or enum: declared there, or else brought in by a glob.
    pub fn lookup(&self, scope: Id, name: &str, mut namespaces: Namespaces) -> Found {
        let mut found = Found::default();
        for &id in self.declared.get(name).and_then(|all| all.get(&scope)).into_iter().flatten() {
            let covered = self.add_declaration(id, namespaces, &mut found);
            if self.is_certain(id) {
                namespaces &= !covered;
            }
        }
        let mut globbed = Rc::default();
        if namespaces != 0 {
            globbed = self.globs.declarations(self, scope, name);
        }
        for &(source, id) in globbed.iter().filter(|&&(source, _)| source != scope) {
            let before = found.targets.len();
            self.add_declaration(id, namespaces, &mut found);
            if found.targets.len() > before {
                found.via.extend(self.globs.between(self, scope, source));
            }
        }
        if found.targets.is_empty() && name != ANY_NAME {
            found.via = self.lookup(scope, ANY_NAME, ANY).via;
        }
        found
    }

    /// Adds what a declaration stands for, and returns the namespaces that it is known to fill.
    fn add_declaration(&self, id: Id, namespaces: Namespaces, found: &mut Found) -> Namespaces {
        let before = found.targets.len();
        let mut covered = 0;
        let is_import = matches!(self[id].kind, NodeKind::Import(_) | NodeKind::ExternCrate(_));
        let targets = if is_import { self.import(id).targets.clone() } else { vec![Some(id)] };
        for target in targets {
            let filled = self[target.unwrap_or(id)].namespaces;
            if filled & namespaces == 0 {
                continue;
            }
            if target.is_some_and(|target| self.is_certain(target)) {
                covered |= filled;
            }
            found.targets.push(target);
        }
        if is_import && found.targets.len() > before {
            found.via.push(id);
        }
        covered
    }

    /// What an import or `extern crate` refers to.
    pub fn import(&self, id: Id) -> Rc<Found> {
        if let Some(found) = self.imports.borrow().get(&id) {
            return found.clone();
        }
        // An import does not see itself, as in `use dsu::dsu`.
        self.imports.borrow_mut().insert(id, Rc::default());
        let mut found = match &self[id].kind {
            NodeKind::Import(leaf) => {
                let is_glob = self[id].name.is_empty();
                self.resolve(self.site(id), &leaf.path, if is_glob { TYPE } else { ANY })
            }
            NodeKind::ExternCrate("self") => Found::of(Some(self[id].root)),
            NodeKind::ExternCrate(name) => self.extern_crate(self[id].module, name),
            _ => Found::default(),
        };
        if found.targets.is_empty() {
            found.targets.push(None);
        }
        let found = Rc::new(found);
        self.imports.borrow_mut().insert(id, found.clone());
        found
    }
}
