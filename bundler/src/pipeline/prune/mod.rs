//! Stage 3: removes the library code that the solution cannot reach.
//!
//! In goes the linked code. Out comes the same code with fewer library items; the solution's own all
//! stay. For example, if `main` calls only `kit::gcd`, then `pub mod kit { pub fn gcd.. pub fn lcm.. }`
//! loses `lcm`.

mod block_scope;
mod impl_needs;
mod live_items;
mod macro_rules;
mod mentions;

use super::link::Linked;
use crate::syntax::edits::{Code, Edits};
use crate::syntax::index::Index;
use crate::syntax::nodes::{Id, NodeKind, Nodes};
use crate::syntax::paths;
use anyhow::Result;
use live_items::LiveItems;

pub fn prune(linked: &Linked) -> Result<Code> {
    Pruner::new(linked.code, |name| linked.libraries.contains_key(name)).pruned()
}

/// What is kept of some code. It only ever grows.
pub struct Pruner {
    code: Code,
    pub index: &'static Index,
    /// The modules at the root that may lose items.
    libraries: Vec<Id>,
    live: LiveItems,
}

impl Pruner {
    /// Keeps all that is outside the modules of these names, and what that needs.
    pub fn new(code: Code, is_library: impl Fn(&str) -> bool) -> Pruner {
        let mut nodes = Nodes::default();
        let root = nodes.add_crate(code.tokens, code.text.len());
        let index: &Index = Box::leak(Box::new(Index::new(nodes, Default::default())));
        let is_library = |&id: &Id| index.is_module(id) && is_library(index[id].name);
        let (libraries, of_solution): (Vec<Id>, Vec<Id>) =
            index[root].children.iter().copied().partition(is_library);
        let mut live = LiveItems::new(index);
        live.add_whole(&of_solution);
        Pruner { code, index, libraries, live }
    }

    /// Keeps these nodes too, and what they need.
    pub fn keep(&mut self, ids: &[Id]) {
        self.live.add(ids);
    }

    pub fn pruned(&self) -> Result<Code> {
        let mut edits = self.code.edit();
        for &library in &self.libraries {
            self.cut(library, &mut edits);
        }
        let is_library = |name: &str| self.libraries.iter().any(|&id| self.index[id].name == name);
        macro_rules::prune(edits.into_code()?, is_library)
    }

    fn cut(&self, id: Id, edits: &mut Edits) {
        let node = &self.index[id];
        match node.kind {
            _ if !self.live.is_live(id) => edits.remove(node.range.clone()),
            NodeKind::Module { .. } | NodeKind::Impl(_) | NodeKind::Trait => {
                for &child in &node.children {
                    self.cut(child, edits);
                }
            }
            NodeKind::Use => self.cut_imports(&node.children, edits),
            _ => {}
        }
    }

    fn cut_imports(&self, imports: &[Id], edits: &mut Edits) {
        let mut kept = Vec::new();
        let mut removed = Vec::new();
        for &id in imports {
            let NodeKind::Import(leaf) = &self.index[id].kind else { continue };
            if self.live.is_live(id) {
                kept.push(leaf);
            } else {
                removed.push(leaf);
            }
        }
        paths::remove_leaves(edits, &removed, &kept);
    }
}
