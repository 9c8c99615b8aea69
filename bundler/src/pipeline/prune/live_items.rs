//! Works out which nodes are live: needed by the solution, and so kept.
//!
//! ```text
//! mod kit { struct Dsu; impl Dsu { fn new() .. fn size() .. fn undo() .. } struct Heap; }
//! fn main() { kit::Dsu::new(); names.size(); }
//! ```
//!
//! Paths are resolved, so `Dsu` is live and `Heap` is not. Types are not inferred, so a method stays
//! when its type is live and its name is mentioned anywhere: `new` and `size` stay, and `undo` goes.
//! An impl of a trait stays when its trait and its type are live.

use super::block_scope::BlockScope;
use super::impl_needs::{self, Needs};
use super::mentions::Mentions;
use crate::syntax::globs::View;
use crate::syntax::index::{Found, Index};
use crate::syntax::nodes::{ANY, Id, MACRO, NodeKind, TYPE, VALUE};
use crate::syntax::paths::{Binding, Path};
use crate::syntax::tokens;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// Something that becomes true once, and that other things wait for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Fact {
    Live(Id),
    /// Live with everything inside it.
    Whole(Id),
    /// A method or constant of this name is mentioned.
    Named(&'static str),
    /// Some member of this trait is mentioned.
    Wanted(Id),
    /// Live code sees this module's scope, with the traits in it.
    Active(Id),
    /// The first module may use this trait or import, by a glob if it is declared elsewhere.
    InScope(Id, Id),
    /// This many of the needs of an impl, or of its member, are live.
    Met(Id, usize),
}

pub struct LiveItems {
    index: &'static Index,
    needs: HashMap<Id, Needs>,
    facts: HashSet<Fact>,
    /// The facts that are true, and whose consequences have not been drawn yet.
    pending: Vec<Fact>,
    /// By a fact that is not true yet: those that will follow from it.
    waiting: HashMap<Fact, Vec<Fact>>,
    /// By module: its traits and imports of traits.
    traits: HashMap<Id, Vec<Id>>,
    traits_in_view: HashMap<*const View, Vec<Id>>,
    macro_bodies: HashMap<Id, Rc<Mentions>>,
}

impl LiveItems {
    /// Nothing is live yet.
    pub fn new(index: &'static Index) -> LiveItems {
        let mut live = LiveItems {
            index,
            needs: impl_needs::of_all(index),
            facts: HashSet::new(),
            pending: Vec::new(),
            waiting: HashMap::new(),
            traits: HashMap::new(),
            traits_in_view: HashMap::new(),
            macro_bodies: HashMap::new(),
        };
        for id in index.ids() {
            live.prepare(id);
        }
        live
    }

    /// Notes what would make a node live though no path leads to it.
    fn prepare(&mut self, id: Id) {
        let index = self.index;
        let node = &index[id];
        let library = index.ancestry(id).take_while(|&outer| outer != node.root).last();
        let library_is_live = Fact::Live(library.unwrap_or(id));
        if node.is_pinned() {
            self.when(library_is_live, Fact::Live(id));
        } else if self.needs.contains_key(&id) {
            self.when(library_is_live, Fact::Met(id, 0));
        }
        if let Some(owner) = node.parent
            && matches!(index[owner].kind, NodeKind::Trait)
        {
            // A macro call among the members may make a method of any name.
            if node.name.is_empty() && tokens::contains(node.tokens, &["!"]) {
                self.learn(Fact::Wanted(owner));
            } else {
                self.when(Fact::Named(node.name), Fact::Wanted(owner));
            }
        }
        if self.may_bring_methods(id) {
            self.traits.entry(node.module).or_default().push(id);
        }
    }

    pub fn is_live(&self, id: Id) -> bool {
        self.facts.contains(&Fact::Live(id))
    }

    /// Makes these nodes live, and all that they need.
    pub fn add(&mut self, ids: &[Id]) {
        self.settle(ids.iter().copied().map(Fact::Live));
    }

    /// The same, with everything inside them.
    pub fn add_whole(&mut self, ids: &[Id]) {
        self.settle(ids.iter().copied().map(Fact::Whole));
    }

    fn settle(&mut self, facts: impl Iterator<Item = Fact>) {
        for fact in facts {
            self.learn(fact);
        }
        while let Some(fact) = self.pending.pop() {
            self.follow(fact);
        }
    }

    /// A trait, or an import of what is or may be one. Foreign traits are told by their capital.
    fn may_bring_methods(&self, id: Id) -> bool {
        let NodeKind::Import(leaf) = &self.index[id].kind else {
            return matches!(self.index[id].kind, NodeKind::Trait);
        };
        let may_be_trait = leaf.binding == Binding::Glob
            || leaf.path.last().is_some_and(|name| name.starts_with(char::is_uppercase));
        self.index.import(id).targets.iter().any(|target| {
            match target.map(|id| &self.index[id].kind) {
                None | Some(NodeKind::Call { .. }) => may_be_trait,
                Some(kind) => matches!(kind, NodeKind::Trait),
            }
        })
    }

    fn learn(&mut self, fact: Fact) {
        if self.facts.insert(fact) {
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
        for id in found.nodes().chain(found.via.iter().copied()) {
            self.learn(Fact::Live(id));
        }
    }

    fn follow(&mut self, fact: Fact) {
        let index = self.index;
        for consequence in self.waiting.remove(&fact).unwrap_or_default() {
            self.learn(consequence);
        }
        match fact {
            Fact::Live(id) => self.follow_live(id),
            Fact::Whole(id) => {
                self.learn(Fact::Live(id));
                for &child in &index[id].children {
                    self.learn(Fact::Whole(child));
                }
            }
            Fact::Active(module) => self.follow_active(module),
            Fact::InScope(module, id) => self.keep(&Found {
                targets: vec![Some(id)],
                via: index.globs.between(index, module, index[id].module),
            }),
            Fact::Met(id, count) => self.follow_met(id, count),
            Fact::Named(_) | Fact::Wanted(_) => {}
        }
    }

    fn follow_met(&mut self, id: Id, count: usize) {
        if let Some(next_need) = self.needs[&id].get(count).cloned() {
            for definition in next_need {
                self.when(Fact::Live(definition), Fact::Met(id, count + 1));
            }
        } else if let Some(callers) = impl_needs::callers(self.index, id) {
            for name in callers.split(' ') {
                self.when(Fact::Named(name), Fact::Live(id));
            }
        } else {
            self.keep_once_named(id);
        }
    }

    fn follow_active(&mut self, module: Id) {
        let index = self.index;
        let view = index.globs.view(index, module);
        let traits_in = |scope: &Id| self.traits.get(scope).into_iter().flatten().copied();
        let globbed = self.traits_in_view.entry(Rc::as_ptr(&view)).or_insert_with(|| {
            let all = view.sources.keys().flat_map(traits_in);
            all.filter(|&id| index.is_visible(id, view.viewer)).collect()
        });
        let in_scope: Vec<Id> = traits_in(&module).chain(globbed.iter().copied()).collect();
        for id in in_scope {
            let is_trait = |&id: &Id| matches!(index[id].kind, NodeKind::Trait);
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
        let index = self.index;
        let node = &index[id];
        if let Some(parent) = node.parent {
            self.learn(Fact::Live(parent));
        }
        match &node.kind {
            NodeKind::Import(_) => self.keep(&index.import(id)),
            // The call stays as written, so everything that it makes must compile.
            NodeKind::Call { path, expanded: true, .. } => {
                self.keep(&index.resolve(index.site(id), path, MACRO));
                self.learn(Fact::Whole(id));
            }
            NodeKind::Macro { .. }
            | NodeKind::Use
            | NodeKind::Variant
            | NodeKind::Module { .. } => {}
            _ => {
                self.follow_members(id);
                self.scan(id);
            }
        }
    }

    /// What a live impl, trait or member means for members.
    fn follow_members(&mut self, id: Id) {
        let index = self.index;
        let node = &index[id];
        match &node.kind {
            NodeKind::Member if !node.name.is_empty() => self.learn(Fact::Named(node.name)),
            // Each member of an inherent impl has needs of its own.
            NodeKind::Impl(header) if header.of_trait.is_none() => {}
            // `std` calls the methods of its traits with no mention of them here.
            NodeKind::Impl(_) if !impl_needs::has_own_trait(index, id) => {
                self.learn(Fact::Whole(id))
            }
            NodeKind::Impl(_) | NodeKind::Trait => {
                for &member in &node.children {
                    self.keep_once_named(member);
                }
            }
            _ => {}
        }
    }

    fn keep_once_named(&mut self, id: Id) {
        match self.index[id].name {
            "" => self.learn(Fact::Live(id)),
            name => self.when(Fact::Named(name), Fact::Live(id)),
        }
    }

    /// Keeps what a node's code mentions. The macros that it calls are read as part of it,
    /// because their paths are resolved where they are called.
    fn scan(&mut self, id: Id) {
        let index = self.index;
        let mut scope = BlockScope { index, site: index.site(id), imports: Vec::new() };
        let code = self.with_called_macros(id, &mut scope);
        self.learn(Fact::Active(scope.site.module));
        for leaf in &scope.imports {
            let found = scope.resolve(&leaf.path, ANY);
            self.keep(&found);
            if leaf.binding == Binding::Glob {
                for module in found.nodes() {
                    self.learn(Fact::Active(module));
                }
            }
        }
        for mentions in &code {
            for name in &mentions.members {
                self.learn(Fact::Named(name));
            }
            for path in mentions.paths.iter().chain(&mentions.open_paths) {
                self.keep(&scope.resolve(path, TYPE | VALUE));
            }
        }
    }

    /// The mentions of a node and of every macro that it comes to call. Their imports join `scope`.
    ///
    /// ```text
    /// macro_rules! outer { () => { inner!() } }
    /// macro_rules! inner { () => { gcd(4, 6) } }
    /// fn main() { outer!() }
    /// ```
    ///
    /// For `main` this keeps both macros, and gives the mentions of all three. So `gcd` is then looked
    /// up where `main` is, as the compiler will look it up.
    fn with_called_macros(&mut self, id: Id, scope: &mut BlockScope) -> Vec<Rc<Mentions>> {
        let index = self.index;
        let mut code = vec![Rc::new(Mentions::of(index[id].tokens))];
        let mut macros = HashSet::new();
        let mut handed_over = Vec::new();
        let mut next = 0;
        while let Some(mentions) = code.get(next).cloned() {
            next += 1;
            scope.imports.extend(mentions.imports.iter().cloned());
            let mut used = self.macros_and_their_arguments(&mentions, scope, &mut handed_over);
            used.extend(self.items_within_reach(&handed_over, &code, id));
            for found in &used {
                self.keep(found);
            }
            for target in used.iter().flat_map(Found::nodes) {
                if let NodeKind::Macro { rules, .. } = &index[target].kind
                    && macros.insert(target)
                {
                    let read = || Rc::new(Mentions::of(rules));
                    code.push(self.macro_bodies.entry(target).or_insert_with(read).clone());
                }
            }
        }
        code
    }

    /// The macros that the code calls, and the paths that it hands to them.
    ///
    /// ```text
    /// macro_rules! run { ($module:ident) => { $module::solve() } }
    /// fn main() { run!(flow) }
    /// ```
    ///
    /// For `main` these are `run` and `flow`. A macro may go on from such a path, as this one does, so
    /// what it leads to is added to `handed_over`.
    fn macros_and_their_arguments(
        &mut self,
        mentions: &Mentions,
        scope: &BlockScope,
        handed_over: &mut Vec<Id>,
    ) -> Vec<Found> {
        let mut used = Vec::new();
        let mut open_paths: Vec<&Path> = mentions.open_paths.iter().collect();
        let unfinished = mentions.imports.iter().filter(|leaf| leaf.binding == Binding::Unknown);
        open_paths.extend(unfinished.map(|leaf| &leaf.path));
        for (path, arguments) in &mentions.calls {
            let called = scope.resolve(path, MACRO);
            // The standard macros use their arguments as plain code. Others may do anything.
            if called.nodes().next().is_some() || mentions.defines_macro {
                for argument in arguments {
                    self.learn(Fact::Named(argument[argument.len() - 1]));
                    open_paths.push(argument);
                }
            }
            used.push(called);
        }
        // A bare `self` is a receiver.
        for path in open_paths.into_iter().filter(|path| **path != ["self"]) {
            let found = scope.resolve(path, ANY);
            handed_over.extend(found.nodes());
            used.push(found);
        }
        used
    }

    /// The items of the modules in `handed_over` that a macro could make a path to. It can do that only
    /// from the identifiers in `code`.
    ///
    /// ```text
    /// mod flow { fn solve() .. fn min_cut() .. }
    /// macro_rules! run { ($module:ident) => { $module::solve() } }
    /// fn main() { run!(flow) }
    /// ```
    ///
    /// `solve` is one of the identifiers, so it stays, and `min_cut` goes. So a variable that is merely named
    /// like a module keeps next to nothing of it.
    fn items_within_reach(
        &mut self,
        handed_over: &[Id],
        code: &[Rc<Mentions>],
        user: Id,
    ) -> Vec<Found> {
        let index = self.index;
        let mut items = Vec::new();
        let mut pending = handed_over.to_vec();
        let mut seen = HashSet::new();
        while let Some(module) = pending.pop() {
            // The bundle's root holds every library.
            if !index.is_module(module) || index[module].parent.is_none() || !seen.insert(module) {
                continue;
            }
            // A call among items may import the module for code elsewhere.
            let is_item = matches!(index[user].kind, NodeKind::Call { .. });
            self.learn(if is_item { Fact::Whole(module) } else { Fact::Active(module) });
            for identifier in code.iter().flat_map(|mentions| &mentions.identifiers) {
                let found = index.lookup(module, identifier, ANY);
                pending.extend(found.nodes());
                items.push(found);
            }
        }
        items
    }
}
