//! Stage 5: removes the library code that the solution cannot reach.
//!
//! Paths are resolved. Types are not inferred, so a method stays when its type is reachable and
//! its name is mentioned, and an impl stays when its trait and its type are reachable.

pub mod block_scope;
pub mod macro_rules;
pub mod mentions;

use crate::pipeline::link::Linked;
use crate::pipeline::prune::block_scope::BlockScope;
use crate::pipeline::prune::mentions::Mentions;
use crate::syntax::globs::View;
use crate::syntax::index::{Id, Index, Kind};
use crate::syntax::paths::{self, Binding, Leaf, Path};
use crate::syntax::resolve::{ANY, Found, MACRO, Site, TYPE, VALUE};
use crate::syntax::text::{Edits, Text};
use crate::syntax::tokens;
use anyhow::Result;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq)]
pub enum Pruning {
    Members,
    Items,
    Nothing,
}

/// Something that becomes true once, and that other things wait for.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Fact {
    Live(Id),
    /// Live with everything inside it.
    Whole(Id),
    /// A method or constant of this name is mentioned.
    Named(String),
    /// Some member of this trait is mentioned.
    Wanted(Id),
    /// Live code sees this module's scope, with the traits in it.
    Active(Id),
    /// The first module may use this trait or import, by a glob if it is declared elsewhere.
    InScope(Id, Id),
    /// This many of an impl's requirements hold.
    Met(Id, usize),
}

struct Pruner<'a> {
    index: &'a Index,
    pruning: Pruning,
    facts: HashSet<Fact>,
    pending: Vec<Fact>,
    waiting: HashMap<Fact, Vec<Fact>>,
    /// By module: its traits and imports of traits.
    traits: HashMap<Id, Vec<Id>>,
    traits_in_view: HashMap<*const View, Vec<Id>>,
    macro_bodies: HashMap<Id, Rc<Mentions>>,
}

pub fn prune(linked: &Linked, pruning: Pruning) -> Result<Text> {
    if pruning == Pruning::Nothing || linked.libraries.is_empty() {
        return Ok(linked.text.clone());
    }
    let (text, mut index) = (&linked.text, Index::default());
    let stream =
        text.parse().map_err(|error| anyhow::anyhow!("the linked code does not lex: {error}"))?;
    let root = index.add_crate(tokens::parse(text, stream)?, text.len());
    index.finish();
    let is_library = |id: Id| index.is_module(id) && linked.libraries.contains_key(&index[id].name);

    let mut pruner = Pruner::new(&index, pruning);
    index[root]
        .children
        .iter()
        .filter(|&&id| !is_library(id))
        .for_each(|&id| pruner.learn(Fact::Whole(id)));
    while let Some(fact) = pruner.pending.pop() {
        pruner.follow(fact);
    }
    let mut edits = Edits::new(text);
    index[root]
        .children
        .iter()
        .filter(|&&id| is_library(id))
        .for_each(|&id| pruner.cut(id, &mut edits));
    match pruning {
        Pruning::Members => crate::pipeline::prune::macro_rules::prune(&edits.apply(), |name| {
            linked.libraries.contains_key(name)
        }),
        _ => Ok(edits.apply()),
    }
}

impl<'a> Pruner<'a> {
    fn new(index: &'a Index, pruning: Pruning) -> Pruner<'a> {
        let (facts, pending, waiting, traits, traits_in_view, macro_bodies) = Default::default();
        let mut pruner = Pruner {
            index,
            pruning,
            facts,
            pending,
            waiting,
            traits,
            traits_in_view,
            macro_bodies,
        };
        for (id, node) in index.nodes.iter().enumerate() {
            let top =
                index.ancestry(id).take_while(|&outer| outer != node.root).last().unwrap_or(id);
            if node.pinned || matches!(node.kind, Kind::Impl { .. }) {
                pruner.when(
                    Fact::Live(top),
                    if node.pinned { Fact::Live(id) } else { Fact::Met(id, 0) },
                );
            }
            if let Kind::Trait = node.kind {
                let names = node.children.iter().map(|&member| &index[member]);
                for member in names {
                    // A macro call among the members may make a method of any name.
                    let is_call = member.name.is_empty()
                        && tokens::contains(&tokens::from_stream(&member.tokens), &["!"]);
                    if is_call {
                        pruner.learn(Fact::Wanted(id))
                    } else {
                        pruner.when(Fact::Named(member.name.clone()), Fact::Wanted(id))
                    }
                }
            }
            if pruner.may_bring_methods(id) {
                pruner.traits.entry(node.module).or_default().push(id);
            }
        }
        pruner
    }

    /// A trait, or an import of what is or may be one. Foreign traits are told by their capital.
    fn may_bring_methods(&self, id: Id) -> bool {
        let Kind::Import(leaf) = &self.index[id].kind else {
            return matches!(self.index[id].kind, Kind::Trait);
        };
        let may_be_trait = leaf.binding == Binding::Glob
            || leaf.path.last().is_some_and(|name| name.starts_with(char::is_uppercase));
        self.index.import(id).targets.iter().any(|target| {
            match target.map(|id| &self.index[id].kind) {
                None | Some(Kind::Call { .. }) => may_be_trait,
                Some(kind) => matches!(kind, Kind::Trait),
            }
        })
    }

    fn learn(&mut self, fact: Fact) {
        if self.facts.insert(fact.clone()) {
            self.pending.push(fact);
        }
    }

    fn when(&mut self, condition: Fact, consequence: Fact) {
        if self.facts.contains(&condition) {
            self.learn(consequence);
        } else {
            self.waiting.entry(condition).or_default().push(consequence);
        }
    }

    fn keep(&mut self, found: &Found) {
        found.nodes().chain(found.via.iter().copied()).for_each(|id| self.learn(Fact::Live(id)));
    }

    fn follow(&mut self, fact: Fact) {
        let index = self.index;
        self.waiting
            .remove(&fact)
            .into_iter()
            .flatten()
            .for_each(|consequence| self.learn(consequence));
        match fact {
            Fact::Live(id) => self.follow_live(id),
            Fact::Whole(id) => {
                self.learn(Fact::Live(id));
                index[id].children.iter().for_each(|&child| self.learn(Fact::Whole(child)));
            }
            Fact::Active(module) => self.follow_active(module),
            Fact::InScope(module, id) => self.keep(&Found {
                targets: vec![Some(id)],
                via: index.globs_between(module, index[id].module),
            }),
            Fact::Met(id, count) => self.follow_impl(id, count),
            Fact::Named(_) | Fact::Wanted(_) => {}
        }
    }

    fn follow_active(&mut self, module: Id) {
        let (index, view) = (self.index, self.index.view(module));
        let traits_in = |scope: &Id| self.traits.get(scope).into_iter().flatten().copied();
        let globbed = self.traits_in_view.entry(Rc::as_ptr(&view)).or_insert_with(|| {
            let all = view.sources.keys().flat_map(traits_in);
            all.filter(|&id| index.is_visible(id, view.viewer)).collect()
        });
        for id in traits_in(&module).chain(globbed.iter().copied()).collect::<Vec<_>>() {
            let is_trait = |&id: &Id| matches!(index[id].kind, Kind::Trait);
            let targets =
                if is_trait(&id) { vec![Some(id)] } else { index.import(id).targets.clone() };
            for target in targets {
                match target.filter(is_trait) {
                    Some(local) => self.when(Fact::Wanted(local), Fact::InScope(module, id)),
                    None => self.learn(Fact::InScope(module, id)),
                }
            }
        }
    }

    fn follow_live(&mut self, id: Id) {
        let (index, node) = (self.index, &self.index[id]);
        node.parent.into_iter().for_each(|parent| self.learn(Fact::Live(parent)));
        match &node.kind {
            Kind::Import(_) => self.keep(&index.import(id)),
            // The call stays as written, so everything that it makes must compile.
            Kind::Call { path, expanded: true, .. } => {
                self.keep(&index.resolve(index.site(id), path, MACRO));
                self.learn(Fact::Whole(id));
            }
            Kind::Macro { .. } | Kind::Use | Kind::Variant | Kind::Module { .. } => {}
            kind => {
                if let Kind::Trait = kind {
                    self.await_members(id, true);
                }
                if matches!(kind, Kind::Member) && !node.name.is_empty() {
                    self.learn(Fact::Named(node.name.clone()));
                }
                self.scan(id);
            }
        }
    }

    fn await_members(&mut self, id: Id, by_name: bool) {
        for &member in &self.index[id].children {
            match &self.index[member].name {
                name if by_name && !name.is_empty() && self.pruning == Pruning::Members => {
                    self.when(Fact::Named(name.clone()), Fact::Live(member));
                }
                _ => self.learn(Fact::Live(member)),
            }
        }
    }

    fn follow_impl(&mut self, id: Id, met: usize) {
        let (index, site) = (self.index, self.index.site(id));
        let Kind::Impl { trait_path, trait_arguments, self_types } = &index[id].kind else {
            return;
        };
        let traits = trait_path.as_ref().map(|path| index.resolve(site, path, TYPE).targets);
        let is_local = traits.as_ref().is_some_and(|all| {
            !all.is_empty()
                && all
                    .iter()
                    .all(|target| target.is_some_and(|id| matches!(index[id].kind, Kind::Trait)))
        });
        // An argument of a library's own trait may be a marker that only inference ever picks.
        let arguments = trait_arguments.iter().filter(|_| !is_local);
        let mut requirements = Vec::new();
        trait_path
            .iter()
            .chain(self_types)
            .chain(arguments)
            .for_each(|path| self.require(site, path, 0, &mut requirements));
        match requirements.get(met) {
            Some(alternatives) => alternatives
                .iter()
                .for_each(|&needed| self.when(Fact::Live(needed), Fact::Met(id, met + 1))),
            None if traits.is_none() => self.await_members(id, true),
            None => {
                self.learn(Fact::Live(id));
                self.await_members(id, is_local);
            }
        }
    }

    /// Adds the definitions of which one must be live for the type at `path` to exist.
    fn require(&self, site: Site, path: &Path, depth: usize, requirements: &mut Vec<Vec<Id>>) {
        let found = self.index.resolve(site, path, TYPE);
        let kinds: Vec<Option<&Kind>> =
            found.targets.iter().map(|target| target.map(|id| &self.index[id].kind)).collect();
        match (&kinds[..], found.targets.first()) {
            ([Some(Kind::Alias(parts))], Some(&Some(alias))) if depth < 16 => {
                parts.iter().for_each(|part| {
                    self.require(self.index.site(alias), part, depth + 1, requirements)
                });
            }
            ([_, ..], _)
                if kinds.iter().all(|kind| matches!(kind, Some(Kind::Type | Kind::Trait))) =>
            {
                requirements.push(found.nodes().collect())
            }
            _ => {}
        }
    }

    /// Keeps what a node's code mentions. The macros that it calls are read as part of it,
    /// because their paths are resolved where they are called.
    fn scan(&mut self, id: Id) {
        let (index, site) = (self.index, self.index.site(id));
        let mut scope = BlockScope { index, site, imports: Vec::new() };
        let mut code = vec![Rc::new(Mentions::of(&tokens::from_stream(&index[id].tokens)))];
        let (mut macros, mut next) = (HashSet::new(), 0);
        while let Some(mentions) = code.get(next).cloned() {
            scope.imports.extend(mentions.imports.iter().cloned());
            for (path, arguments) in &mentions.calls {
                let called = scope.resolve(path, MACRO);
                let mut found = vec![called.clone()];
                // The standard macros use their arguments as plain code. Others may do anything.
                if called.nodes().next().is_some() || mentions.defines_macro {
                    for argument in arguments {
                        argument
                            .last()
                            .into_iter()
                            .for_each(|name| self.learn(Fact::Named(name.clone())));
                        found.push(scope.resolve(argument, ANY));
                        self.keep_modules_whole(argument, &found[found.len() - 1]);
                    }
                }
                found.iter().for_each(|found| self.keep(found));
                for target in found.iter().flat_map(Found::nodes) {
                    if let Kind::Macro { rules, .. } = &index[target].kind
                        && macros.insert(target)
                    {
                        let read = || Rc::new(Mentions::of(&tokens::from_stream(rules)));
                        code.push(self.macro_bodies.entry(target).or_insert_with(read).clone());
                    }
                }
            }
            next += 1;
        }
        self.learn(Fact::Active(site.module));
        for leaf in &scope.imports {
            let found = scope.resolve(&leaf.path, ANY);
            self.keep(&found);
            match leaf.binding {
                Binding::Glob => found.nodes().for_each(|module| self.learn(Fact::Active(module))),
                Binding::Unknown => {
                    found.nodes().for_each(|module| self.learn(Fact::Whole(module)))
                }
                Binding::Name(_) => {}
            }
        }
        for mentions in &code {
            mentions.members.iter().for_each(|name| self.learn(Fact::Named(name.clone())));
            mentions.paths.iter().for_each(|path| self.keep(&scope.resolve(path, TYPE | VALUE)));
            for path in &mentions.open_paths {
                let found = scope.resolve(path, TYPE | VALUE);
                self.keep(&found);
                self.keep_modules_whole(path, &found);
            }
        }
    }

    fn keep_modules_whole(&mut self, path: &Path, found: &Found) {
        // A lone `self` is a receiver, and the bundle's root holds every library.
        let index = self.index;
        let modules = found
            .nodes()
            .filter(|&id| index.is_module(id) && index[id].parent.is_some() && *path != ["self"]);
        modules.for_each(|module| self.learn(Fact::Whole(module)));
    }

    fn cut(&self, id: Id, edits: &mut Edits) {
        let (node, is_live) = (&self.index[id], |id: Id| self.facts.contains(&Fact::Live(id)));
        match node.kind {
            _ if !is_live(id) => edits.remove(node.range.clone()),
            Kind::Module { .. } | Kind::Impl { .. } | Kind::Trait => {
                node.children.iter().for_each(|&child| self.cut(child, edits))
            }
            Kind::Use => {
                let leaves = |live: bool| -> Vec<&Leaf> {
                    let children = node.children.iter().filter(|&&child| is_live(child) == live);
                    children
                        .filter_map(|&child| {
                            if let Kind::Import(leaf) = &self.index[child].kind {
                                Some(leaf)
                            } else {
                                None
                            }
                        })
                        .collect()
                };
                paths::remove_leaves(edits, &leaves(false), &leaves(true));
            }
            _ => {}
        }
    }
}
