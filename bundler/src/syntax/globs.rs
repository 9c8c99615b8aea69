//! Which declarations reach a module through glob imports.

use super::nodes::{Id, Nodes};
use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;

/// For each node, the nodes that it is joined to.
pub type Edges = BTreeMap<Id, Vec<Id>>;

type Memo<K, V> = RefCell<HashMap<K, Rc<V>>>;

/// What a module sees through its globs. Sibling modules with the same globs share one, which
/// keeps a library linear when all its modules say `use crate::*`.
pub struct View {
    /// Modules and enums, each with the globs that point at it.
    pub sources: Edges,
    /// The siblings' parent, which decides what is visible.
    pub viewer: Id,
    by_name: Memo<&'static str, [(Id, Id)]>,
}

/// The globs of one module.
struct ModuleGlobs {
    /// The scopes that its own globs point at, each with those globs.
    direct: Edges,
    view: Rc<View>,
}

#[derive(Default)]
pub struct Globs {
    /// By glob: the scopes that it points at.
    pub(super) targets: Edges,
    /// By the viewer, and the scopes that the view starts from.
    views: Memo<(Id, Vec<Id>), View>,
    modules: Memo<Id, ModuleGlobs>,
}

impl Globs {
    pub(super) fn new(targets: Edges) -> Globs {
        Globs { targets, ..Globs::default() }
    }

    pub fn view(&self, nodes: &Nodes, module: Id) -> Rc<View> {
        self.of_module(nodes, module).view.clone()
    }

    /// The visible declarations of a name in a module's view, each after its scope.
    pub(super) fn declarations(&self, nodes: &Nodes, module: Id, name: &str) -> Rc<[(Id, Id)]> {
        let Some((&name, declarers)) = nodes.declared.get_key_value(name) else {
            return Rc::default();
        };
        let view = self.view(nodes, module);
        let search = || {
            let fewer = std::cmp::min_by_key(declarers, &view.sources, |scopes| scopes.len());
            let scopes = fewer.keys().filter(|scope| view.sources.contains_key(scope));
            let declared = scopes.flat_map(|&scope| {
                declarers.get(&scope).into_iter().flatten().map(move |&id| (scope, id))
            });
            declared.filter(|&(_, id)| nodes.is_visible(id, view.viewer)).collect()
        };
        view.by_name.borrow_mut().entry(name).or_insert_with(search).clone()
    }

    /// Every glob on the way from `module` to `source`.
    pub fn between(&self, nodes: &Nodes, module: Id, source: Id) -> Vec<Id> {
        let ModuleGlobs { direct, view } = &*self.of_module(nodes, module);
        let mut globs = Vec::new();
        let mut seen = HashSet::from([source]);
        let mut pending = vec![source];
        while let Some(scope) = pending.pop() {
            if scope == module {
                continue;
            }
            let pointing_here = [direct.get(&scope), view.sources.get(&scope)];
            for &glob in pointing_here.into_iter().flatten().flatten() {
                globs.push(glob);
                if seen.insert(nodes[glob].module) {
                    pending.push(nodes[glob].module);
                }
            }
        }
        globs
    }

    /// The globs in a scope, each with a scope that it points at.
    fn globs_in(&self, nodes: &Nodes, scope: Id) -> impl Iterator<Item = (Id, Id)> {
        let targets =
            |&glob: &Id| self.targets.get(&glob).into_iter().flatten().map(move |&to| (glob, to));
        nodes.globs.get(&scope).into_iter().flatten().flat_map(targets)
    }

    fn of_module(&self, nodes: &Nodes, module: Id) -> Rc<ModuleGlobs> {
        let search = || {
            let mut direct = Edges::new();
            for (glob, to) in self.globs_in(nodes, module) {
                direct.entry(to).or_default().push(glob);
            }
            let viewer = nodes[module].module;
            let starts: Vec<Id> = direct.keys().copied().collect();
            let mut views = self.views.borrow_mut();
            let entry = views.entry((viewer, starts.clone()));
            let view = entry.or_insert_with(|| self.search(nodes, viewer, &starts)).clone();
            Rc::new(ModuleGlobs { direct, view })
        };
        self.modules.borrow_mut().entry(module).or_insert_with(search).clone()
    }

    fn search(&self, nodes: &Nodes, viewer: Id, starts: &[Id]) -> Rc<View> {
        let mut sources: Edges = starts.iter().map(|&start| (start, Vec::new())).collect();
        let mut pending = starts.to_vec();
        while let Some(scope) = pending.pop() {
            for (glob, to) in self.globs_in(nodes, scope) {
                if !nodes.is_visible(glob, viewer) {
                    continue;
                }
                if !sources.contains_key(&to) {
                    pending.push(to);
                }
                sources.entry(to).or_default().push(glob);
            }
        }
        Rc::new(View { sources, viewer, by_name: RefCell::default() })
    }
}
