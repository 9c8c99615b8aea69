//! The items of some crates as one tree of nodes, and the names that they declare.

use super::attributes;
use super::impls::{Header, TypeNames, item_has_effect};
use super::items::{self, CALL, Item, NO_ITEM};
use super::paths::{self, Binding, Leaf, Path, leading_path};
use super::tokens::{self, Token, Tokens, comma_separated, extent, spell};
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

/// A node's position in [`Nodes::all`].
pub type Id = usize;

/// A set of Rust's three namespaces, one bit each.
pub type Namespaces = u8;
pub const TYPE: Namespaces = 1;
pub const VALUE: Namespaces = 2;
pub const MACRO: Namespaces = 4;
pub const ANY: Namespaces = TYPE | VALUE | MACRO;

#[derive(Default)]
pub enum NodeKind {
    /// `macros_end` is where macros defined in the module go out of textual scope.
    Module {
        macros_end: usize,
    },
    Type,
    Variant,
    Alias(TypeNames),
    Trait,
    /// A function, constant or static, or a block of foreign ones.
    #[default]
    Value,
    Macro {
        rules: Tokens,
        exported: bool,
    },
    Use,
    Import(Leaf),
    ExternCrate(&'static str),
    Impl(Header),
    /// An item of an impl or trait. Only functions and constants have a name.
    Member,
    /// A macro call. If it could be expanded, its children are the items it makes.
    Call {
        path: Path,
        arguments: Tokens,
        expanded: bool,
    },
}

#[derive(Default)]
pub struct Node {
    pub kind: NodeKind,
    pub name: &'static str,
    pub namespaces: Namespaces,
    pub parent: Option<Id>,
    pub children: Vec<Id>,
    /// The module that the node is in, and the root of its crate. A root is in itself.
    pub module: Id,
    pub root: Id,
    /// For a macro-made node, the range of the call.
    pub range: Range<usize>,
    /// The node's own code, without its children's.
    pub tokens: Tokens,
    pub public: bool,
    /// Made by a macro call, so not in the text.
    pub generated: bool,
    /// The `cfg` predicates, left for the judge, on the node and on what encloses it.
    pub conditions: Vec<String>,
    /// The item, for as long as it alone decides whether the node is pinned.
    item: Option<Item>,
    pinned: bool,
}

impl Node {
    /// Whether it has an effect even if nothing names it. That takes a search of its body.
    pub fn is_pinned(&self) -> bool {
        self.pinned || self.item.as_ref().is_some_and(item_has_effect)
    }
}

#[derive(Default)]
pub struct Nodes {
    pub all: Vec<Node>,
    pub roots: Vec<Id>,
    /// For each name, the modules and enums that declare it, and how.
    pub(super) declared: HashMap<&'static str, BTreeMap<Id, Vec<Id>>>,
    /// The `macro_rules!` of each name.
    pub(super) macros: HashMap<&'static str, Vec<Id>>,
    /// The glob imports of each module.
    pub(super) globs: BTreeMap<Id, Vec<Id>>,
}

impl std::ops::Index<Id> for Nodes {
    type Output = Node;
    fn index(&self, id: Id) -> &Node {
        &self.all[id]
    }
}

impl Nodes {
    /// Adds a crate of `len` bytes.
    pub fn add_crate(&mut self, tokens: Tokens, len: usize) -> Id {
        let root = self.all.len();
        self.all.push(Node {
            kind: NodeKind::Module { macros_end: usize::MAX },
            namespaces: TYPE,
            module: root,
            root,
            range: 0..len,
            ..Node::default()
        });
        self.roots.push(root);
        self.add_items(root, tokens);
        root
    }

    pub fn ids(&self) -> Range<Id> {
        0..self.all.len()
    }

    /// The node and what encloses it, innermost first.
    pub fn ancestry(&self, id: Id) -> impl Iterator<Item = Id> {
        std::iter::successors(Some(id), |&id| self[id].parent)
    }

    pub fn is_module(&self, id: Id) -> bool {
        matches!(self[id].kind, NodeKind::Module { .. })
    }

    /// Whether privacy lets the module `from` name the node. Any `pub(..)` counts as `pub`.
    pub fn is_visible(&self, id: Id, from: Id) -> bool {
        self[id].public || self.ancestry(from).any(|outer| outer == self[id].module)
    }

    /// The byte at which the macros of a module go out of textual scope.
    pub fn macros_end(&self, module: Id) -> usize {
        if let NodeKind::Module { macros_end } = self[module].kind { macros_end } else { 0 }
    }

    pub(super) fn declare(&mut self, scope: Id, name: &'static str, id: Id) {
        let ids = self.declared.entry(name).or_default().entry(scope).or_default();
        if !ids.contains(&id) {
            ids.push(id);
        }
    }

    /// A call that was not expanded may define any name in its arguments, and anything else.
    pub(super) fn declare_unknown_items(&mut self, call: Id) {
        let NodeKind::Call { ref path, arguments, expanded: false } = self[call].kind else {
            return;
        };
        let only_statics = path.last() == Some(&"thread_local");
        let node = &mut self.all[call];
        node.pinned = !only_statics;
        node.namespaces = TYPE | VALUE;
        node.item = None;
        let module = node.module;
        tokens::for_each_suffix(arguments, &mut |rest| {
            let candidate = match rest {
                [keyword, name, ..] if only_statics && keyword.is("static") => name,
                [word, ..] if !only_statics => word,
                _ => return,
            };
            if let Some(name) = candidate.name() {
                self.declare(module, name, call);
            }
        });
    }

    pub(super) fn add_items(&mut self, parent: Id, tokens: Tokens) {
        for item in items::all(tokens) {
            self.add_item(parent, &item);
        }
    }

    /// Completes a node from its parent.
    fn add(&mut self, parent: Id, mut node: Node) -> Id {
        let id = self.all.len();
        let outer = &self[parent];
        node.generated = outer.generated || matches!(outer.kind, NodeKind::Call { .. });
        if node.generated || node.range.is_empty() {
            node.range = outer.range.clone();
        }
        node.conditions.splice(..0, outer.conditions.iter().cloned());
        node.module = if self.is_module(parent) { parent } else { outer.module };
        node.parent = Some(parent);
        node.root = outer.root;
        if node.namespaces & !MACRO != 0 && !node.name.is_empty() {
            let scope = if matches!(node.kind, NodeKind::Variant) { parent } else { node.module };
            self.declare(scope, node.name, id);
        }
        self.all.push(node);
        self.all[parent].children.push(id);
        id
    }

    fn add_item(&mut self, parent: Id, item: &Item) {
        let is_member = matches!(self[parent].kind, NodeKind::Impl(_) | NodeKind::Trait);
        let id = self.add(parent, node_of(item, is_member));
        let module = self[id].module;
        let body = item.body().unwrap_or_default();
        match self[id].kind {
            NodeKind::Module { .. } => {
                let leaks = item.has_attribute("macro_use");
                let macros_end = if leaks { self.macros_end(module) } else { self[id].range.end };
                self.all[id].kind = NodeKind::Module { macros_end };
                self.add_items(id, body);
            }
            NodeKind::Impl(_) | NodeKind::Trait => self.add_items(id, body),
            NodeKind::Type if item.keyword == "enum" => self.add_variants(id, body),
            NodeKind::Use => self.add_imports(id, item),
            NodeKind::Value if item.keyword == "extern" => {
                for name in tokens::names(body) {
                    self.declare(module, name, id);
                }
            }
            NodeKind::Macro { exported, .. } => {
                if exported {
                    self.declare(self[id].root, item.name(), id);
                }
                self.macros.entry(item.name()).or_default().push(id);
            }
            _ => {}
        }
    }

    fn add_variants(&mut self, of_enum: Id, body: Tokens) {
        for variant in comma_separated(body) {
            let Some(name) = attributes::skip(variant).first().and_then(Token::name) else {
                continue;
            };
            let node = Node {
                kind: NodeKind::Variant,
                name,
                namespaces: TYPE | VALUE,
                public: true,
                ..Node::default()
            };
            self.add(of_enum, node);
        }
    }

    fn add_imports(&mut self, declaration: Id, item: &Item) {
        let tree = &item.rest[..item.rest.len() - 1];
        for leaf in paths::leaves(tree) {
            let name = if let Binding::Name(name) = leaf.binding { name } else { "" };
            let node = Node {
                kind: NodeKind::Import(leaf),
                name,
                namespaces: ANY,
                public: item.public,
                ..Node::default()
            };
            let import = self.add(declaration, node);
            if name.is_empty() {
                self.globs.entry(self[declaration].module).or_default().push(import);
            }
        }
    }
}

fn node_of(item: &Item, is_member: bool) -> Node {
    let name = item.name();
    let exported = item.has_attribute("macro_export");
    let (kind, name, namespaces) = match item.keyword {
        "fn" | "const" if is_member => (NodeKind::Member, name, 0),
        _ if is_member => (NodeKind::Member, "", 0),
        "mod" => (NodeKind::Module { macros_end: 0 }, name, TYPE),
        "struct" if item.body().is_none() => (NodeKind::Type, name, TYPE | VALUE),
        "struct" | "enum" | "union" => (NodeKind::Type, name, TYPE),
        "trait" => (NodeKind::Trait, name, TYPE),
        "type" => (NodeKind::Alias(TypeNames::of_alias(item)), name, TYPE),
        "use" => (NodeKind::Use, "", 0),
        "crate" => {
            let alias = item.rest[item.rest.len() - 2].name().unwrap_or(name);
            (NodeKind::ExternCrate(name), alias, TYPE)
        }
        "macro_rules" => (NodeKind::Macro { rules: item.first_group(), exported }, name, MACRO),
        "impl" => (NodeKind::Impl(Header::of(item)), "", 0),
        CALL => {
            let (path, _) = leading_path(item.rest);
            (NodeKind::Call { path, arguments: item.first_group(), expanded: false }, "", 0)
        }
        _ => (NodeKind::Value, name, VALUE),
    };
    let has_children =
        matches!(kind, NodeKind::Module { .. } | NodeKind::Impl(_) | NodeKind::Trait);
    let head_len = if has_children { item.tokens.len() - 1 } else { item.tokens.len() };
    let predicate = |attribute: Tokens| match attribute {
        [name, predicate] if name.is("cfg") => Some(spell(predicate.children).to_string()),
        _ => None,
    };
    Node {
        // A call or a foreign block may make anything public.
        public: item.public || exported || [CALL, "extern"].contains(&item.keyword),
        range: extent(item.tokens),
        tokens: &item.tokens[..head_len],
        conditions: item.attributes().filter_map(predicate).collect(),
        item: Some(*item),
        pinned: item.keyword == NO_ITEM,
        kind,
        name,
        namespaces,
        ..Node::default()
    }
}
