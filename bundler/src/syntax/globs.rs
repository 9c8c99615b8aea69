//! Which declarations reach a module through glob imports.

use super::nodes::{Id, Nodes};
use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;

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

#[derive(Default)]
pub struct Globs {
    /// By glob: the scopes that it points at.
    pub(super) targets: Edges,
    views: Memo<(Id, Vec<Id>), View>,
    /// By module: its own globs, and its view.
    modules: Memo<Id, (Edges, Rc<View>)>,
}

impl Globs {
    pub(super) fn new(targets: Edges) -> Globs {
        Globs { targets, ..Globs::default() }
    }

    pub fn view(&self, nodes: &Nodes, module: Id) -> Rc<View> {
        self.own_globs_and_view(nodes, module).1.clone()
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
        let (own, view) = &*self.own_globs_and_view(nodes, module);
        let (mut seen, mut pending, mut globs) = (HashSet::from([source]), vec![source], vec![]);
        while let Some(scope) = pending.pop() {
            let edges = [own, &view.sources].into_iter().filter(|_| scope != module);
            for &glob in edges.filter_map(|edges| edges.get(&scope)).flatten() {
                globs.push(glob);
                pending.extend(Some(nodes[glob].module).filter(|&from| seen.insert(from)));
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

    fn own_globs_and_view(&self, nodes: &Nodes, module: Id) -> Rc<(Edges, Rc<View>)> {
        let search = || {
            let mut own = Edges::new();
            self.globs_in(nodes, module)
                .for_each(|(glob, to)| own.entry(to).or_default().push(glob));
            let mut views = self.views.borrow_mut();
            let view = views.entry((nodes[module].module, own.keys().copied().collect()));
            Rc::new((own, view.or_insert_with_key(|key| self.search(nodes, key.0, &key.1)).clone()))
        };
        self.modules.borrow_mut().entry(module).or_insert_with(search).clone()
    }

    fn search(&self, nodes: &Nodes, viewer: Id, starts: &[Id]) -> Rc<View> {
        let mut sources: Edges = starts.iter().map(|&start| (start, Vec::new())).collect();
        let mut pending = starts.to_vec();
        while let Some(scope) = pending.pop() {
            for (glob, to) in self.globs_in(nodes, scope).filter(|e| nodes.is_visible(e.0, viewer))
            {
                pending.extend(Some(to).filter(|to| !sources.contains_key(to)));
                sources.entry(to).or_default().push(glob);
            }
        }
        Rc::new(View { sources, viewer, by_name: RefCell::default() })
    }
}
