//! One library file as a module with only some of its items, and what those need.

use super::prune::Pruner;
use super::{load, print};
use crate::syntax::edits::Code;
use crate::syntax::nodes::{Id, Kind};
use anyhow::Result;
use std::collections::BTreeMap;
use std::path::Path;

pub struct Excerpt {
    pruner: Pruner,
    /// What can be asked for: `item`, or `Type::member`. A type brings all its public members.
    pub names: BTreeMap<String, Vec<Id>>,
}

impl Excerpt {
    pub fn of(file: &Path, module: &str) -> Result<Excerpt> {
        let text = load::lone_library(file)?
            .wrapped(&format!("mod {module} {{\n#![allow(unused)]\n"), "\n}");
        let (pruner, mut names) =
            (Pruner::new(Code::new(text)?, |_| true), BTreeMap::<_, Vec<Id>>::new());
        let index = pruner.index;
        let is_public_type = |name: &str| {
            index.all.iter().any(|n| n.name == name && n.public && matches!(n.kind, Kind::Type))
        };
        for (id, node) in index.all.iter().enumerate().filter(|(_, node)| !node.name.is_empty()) {
            let Some(parent) = node.parent.map(|parent| &index[parent]) else { continue };
            let owner = match &parent.kind {
                Kind::Impl(header) if node.public || header.of_trait.is_some() => {
                    header.self_type.head.last().copied().filter(|owner| is_public_type(owner))
                }
                Kind::Trait if parent.public => Some(parent.name),
                Kind::Module { .. } | Kind::Call { .. } if node.public => {
                    names.entry(node.name.into()).or_default().push(id);
                    None
                }
                _ => None,
            };
            for key in owner
                .into_iter()
                .flat_map(|owner| [format!("{owner}::{}", node.name), owner.into()])
            {
                names.entry(key).or_default().push(id);
            }
        }
        Ok(Excerpt { pruner, names })
    }

    /// Returns whether there is such a name.
    pub fn keep(&mut self, name: &str) -> bool {
        self.names.get(name).map(|ids| self.pruner.keep(ids)).is_some()
    }

    pub fn text(&self) -> Result<String> {
        Ok(print::print_library(self.pruner.pruned()?)?.text.to_string())
    }
}
