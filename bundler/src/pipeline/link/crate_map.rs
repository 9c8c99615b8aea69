//! Where each crate goes in the bundle, and what each can name.

use crate::pipeline::load::crates::{Crate, Extern};
use crate::syntax::edits::Edits;
use crate::syntax::index::{Externs, Index};
use crate::syntax::nodes::{Id, NodeKind, Nodes, TYPE};
use std::collections::BTreeMap;

pub struct CrateMap<'a> {
    pub crates: &'a [Crate<'a>],
    pub index: Index,
    pub edition: u16,
    /// By crate: the name of its module, and the crates it can name, aliases included.
    pub modules: Vec<String>,
    pub externs: Vec<BTreeMap<String, Extern>>,
}

impl<'a> CrateMap<'a> {
    pub fn new(crates: &'a [Crate<'a>], edition: u16) -> CrateMap<'a> {
        let mut nodes = Nodes::default();
        for member in crates {
            nodes.add_crate(member.code.tokens, member.code.text.len());
        }
        let mut externs = Vec::new();
        let mut roots = Externs::new();
        for (position, member) in crates.iter().enumerate() {
            let names = with_aliases(member.externs.clone(), &nodes, position);
            for (name, entry) in &names {
                if let Extern::Inlined(other) = *entry {
                    roots.insert((nodes.roots[position], name.clone()), nodes.roots[other]);
                }
            }
            externs.push(names);
        }
        let index = Index::new(nodes, roots);
        let mut map = CrateMap { crates, index, edition, modules: vec![String::new()], externs };
        for position in 1..crates.len() {
            map.modules.push(map.free_name(position));
        }
        map
    }

    /// The library's own name, or else that with a number.
    fn free_name(&self, position: usize) -> String {
        let wanted = &self.crates[position].name;
        let mut name = wanted.clone();
        let mut number = 1;
        while !self.is_free(&name, position) {
            number += 1;
            name = format!("{wanted}_{number}");
        }
        name
    }

    /// Whether a module of this name at the root would hide nothing.
    fn is_free(&self, name: &str, position: usize) -> bool {
        let found = self.index.lookup(self.index.roots[0], name, TYPE);
        let only_declares_it = found.targets == [Some(self.index.roots[position])]
            && found.via.iter().all(|&id| matches!(self.index[id].kind, NodeKind::ExternCrate(_)));
        let provided = Extern::Provided(name.into());
        (found.targets.is_empty() || only_declares_it)
            && !self.modules.iter().any(|taken| taken == name)
            && self.externs[0].get(name).is_none_or(|entry| *entry == Extern::Inlined(position))
            && !self.externs.iter().flat_map(BTreeMap::values).any(|entry| *entry == provided)
    }

    /// The position of the crate that a node is in.
    pub fn position_of(&self, id: Id) -> usize {
        self.index.roots.partition_point(|&root| root < self.index[id].root)
    }

    pub fn crate_of(&self, id: Id) -> &Crate<'a> {
        &self.crates[self.position_of(id)]
    }

    pub fn is_procedural(&self, id: Id) -> bool {
        self.crate_of(id).target.is_proc_macro()
    }

    /// The path of a crate in the bundle.
    pub fn path_of(&self, position: usize) -> String {
        match position {
            0 => "crate".into(),
            _ => format!("crate::{}", escaped(&self.modules[position])),
        }
    }

    /// Adds an item at the end of a module.
    pub fn append(&self, module: Id, item: &str, edits: &mut Edits) {
        let node = &self.index[module];
        let has_braces = node.parent.is_some();
        let end = if has_braces { node.range.end - 1 } else { node.range.end };
        edits.insert(end, format!("\n{item}\n"));
    }
}

/// At a crate's root, `extern crate a as b` makes `b` a crate name in all its modules.
fn with_aliases(
    mut externs: BTreeMap<String, Extern>,
    nodes: &Nodes,
    position: usize,
) -> BTreeMap<String, Extern> {
    for &id in &nodes[nodes.roots[position]].children {
        let alias = nodes[id].name;
        let original = match nodes[id].kind {
            NodeKind::ExternCrate("self") => Extern::Inlined(position),
            NodeKind::ExternCrate(name) if name != alias => {
                externs.get(name).cloned().unwrap_or(Extern::Provided(name.into()))
            }
            _ => continue,
        };
        externs.insert(alias.into(), original);
    }
    externs
}

/// A name as it must be written in any edition.
pub fn escaped(name: &str) -> String {
    let keywords = "abstract as async await become box break const continue do dyn else enum extern \
        false final fn for gen if impl in let loop macro match mod move mut override priv pub ref \
        return static struct trait true try type typeof unsafe unsized use virtual where while yield";
    let is_keyword = keywords.split(' ').any(|keyword| keyword == name);
    if is_keyword { format!("r#{name}") } else { name.into() }
}
