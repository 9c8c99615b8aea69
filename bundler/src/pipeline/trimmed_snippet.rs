//! One library file as a module with only some of its items, and what those need.

use super::prune::Pruner;
use super::{load, print};
use crate::syntax::edits::Code;
use crate::syntax::nodes::{Id, NodeKind, Nodes};
use anyhow::Result;
use std::collections::BTreeMap;
use std::path::Path;

pub struct TrimmedSnippet {
    pruner: Pruner,
    /// What can be asked for: `item`, or `Type::member`. A type brings all its public members.
    pub names: BTreeMap<String, Vec<Id>>,
}

impl TrimmedSnippet {
    pub fn of(file: &Path, module: &str) -> Result<TrimmedSnippet> {
        let head = format!("mod {module} {{\n#![allow(unused)]\n");
        let text = load::lone_library(file)?.wrapped(&head, "\n}");
        let pruner = Pruner::new(Code::new(text)?, |_| true);
        let mut names = BTreeMap::<String, Vec<Id>>::new();
        for id in pruner.index.ids() {
            for name in names_of(pruner.index, id) {
                names.entry(name).or_default().push(id);
            }
        }
        Ok(TrimmedSnippet { pruner, names })
    }

    /// Keeps what has this name, and returns whether anything has.
    pub fn keep(&mut self, name: &str) -> bool {
        let Some(ids) = self.names.get(name) else { return false };
        self.pruner.keep(ids);
        true
    }

    pub fn text(&self) -> Result<String> {
        Ok(print::print_library(self.pruner.pruned()?)?.text.to_string())
    }
}

/// The names that ask for a node. A private one has none.
fn names_of(nodes: &Nodes, id: Id) -> Vec<String> {
    let node = &nodes[id];
    let Some(parent) = node.parent.map(|parent| &nodes[parent]) else { return Vec::new() };
    let is_public_type = |name: &str| {
        nodes.all.iter().any(|n| n.name == name && n.public && matches!(n.kind, NodeKind::Type))
    };
    let as_member_of = |owner: &str| vec![format!("{owner}::{}", node.name), owner.into()];
    match &parent.kind {
        _ if node.name.is_empty() => Vec::new(),
        NodeKind::Impl(header) if node.public || header.of_trait.is_some() => {
            match header.self_type.head.last() {
                Some(owner) if is_public_type(owner) => as_member_of(owner),
                _ => Vec::new(),
            }
        }
        NodeKind::Trait if parent.public => as_member_of(parent.name),
        NodeKind::Module { .. } | NodeKind::Call { .. } if node.public => vec![node.name.into()],
        _ => Vec::new(),
    }
}
