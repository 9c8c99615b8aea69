//! Stage 4: joins the crates into one, each library as a module at the solution's root.

pub mod exported_macros;
pub mod imports;
pub mod procedural_macros;
pub mod walk;

use crate::pipeline::link::exported_macros::escaped;
use crate::pipeline::link::walk::Rewriter;
use crate::pipeline::load::attributes::{self, content};
use crate::pipeline::load::{Crate, Extern};
use crate::syntax::index::{Id, Index, Kind};
use crate::syntax::resolve::TYPE;
use crate::syntax::text::{Edits, Text};
use crate::syntax::tokens::{self, comma_separated, extent, starts_with};
use anyhow::Result;
use std::collections::{BTreeMap, BTreeSet};

pub struct Linker<'a> {
    pub crates: &'a [Crate<'a>],
    pub index: Index,
    pub edition: u16,
    /// By crate: the name of its module, and the crates it can name, aliases included.
    pub modules: Vec<String>,
    pub externs: Vec<BTreeMap<String, Extern>>,
}

/// What libraries need at the root of the bundle.
#[derive(Default)]
pub struct RootNeeds {
    pub extern_crates: BTreeSet<String>,
    pub recursion_limit: Option<u64>,
}

pub struct Linked {
    pub text: Text,
    /// The libraries' positions among the crates, by the name of their module.
    pub libraries: BTreeMap<String, usize>,
}

pub fn link(crates: &[Crate], edition: u16) -> Result<Linked> {
    let linker = Linker::new(crates, edition)?;
    let (mut needs, narrow_reexports) = (RootNeeds::default(), linker.reexports_macros());
    let (mut modules, mut libraries) = (Text::default(), BTreeMap::new());
    let mut solution = Rewriter::run(&linker, 0, narrow_reexports, &mut needs);
    let strict_lints = relax_lints(&crates[0], &mut solution);
    for (position, library) in
        crates.iter().enumerate().skip(1).filter(|(_, c)| !c.target.is_proc_macro())
    {
        let text = Rewriter::run(&linker, position, narrow_reexports, &mut needs).apply();
        let lints = ["warnings"]
            .into_iter()
            .chain(linker.newly_denied(library))
            .chain(strict_lints.iter().map(String::as_str));
        let name = &linker.modules[position];
        let head = format!(
            "\n#[allow({})]\npub mod {} {{\n",
            lints.collect::<Vec<_>>().join(", "),
            escaped(name)
        );
        modules.push(&text.wrapped(&head, "\n}\n"));
        libraries.insert(name.clone(), position);
    }
    needs
        .extern_crates
        .iter()
        .for_each(|item| modules.push_str(&format!("#[allow(warnings)] {item}\n")));
    if let Some(limit) =
        needs.recursion_limit.filter(|_| !tokens::contains(&crates[0].tokens, &["recursion_limit"]))
    {
        solution.insert(0, format!("#![recursion_limit = \"{limit}\"] "));
    }
    if let Some(lint) = linker.newly_denied(&crates[0]) {
        solution.insert(0, format!("#![allow({lint})] "));
    }
    let ending = if crates[0].text.ends_with('\n') { "" } else { "\n" };
    solution.insert(linker.place_for_libraries(), modules.wrapped(ending, ""));
    Ok(Linked { text: solution.apply(), libraries })
}

/// The lints that the solution denies crate-wide. They must not reach the libraries, and
/// `forbid` could not be lifted for them, so it becomes `deny`.
fn relax_lints(solution: &Crate, edits: &mut Edits) -> Vec<String> {
    let mut lints = Vec::new();
    for attribute in attributes::inner(&solution.tokens) {
        if let [level, list] = content(attribute)
            && (level.is("deny") || level.is("forbid"))
        {
            edits.replace(level.range.clone(), "deny");
            let names = comma_separated(&list.children).filter(|lint| lint.len() == 1);
            lints.extend(names.map(|lint| solution.text[extent(lint)].to_string()));
        }
    }
    lints
}

impl<'a> Linker<'a> {
    fn new(crates: &'a [Crate<'a>], edition: u16) -> Result<Linker<'a>> {
        let mut index = Index::default();
        for member in crates {
            index.add_crate(tokens::parse(&member.text, member.stream.clone())?, member.text.len());
        }
        let mut externs: Vec<_> = crates.iter().map(|member| member.externs.clone()).collect();
        for (position, (&root, externs)) in index.roots.iter().zip(&mut externs).enumerate() {
            // At a crate's root, `extern crate a as b` makes `b` a crate name in all its modules.
            for node in index[root].children.iter().map(|&id| &index[id]) {
                match &node.kind {
                    Kind::ExternCrate(name) if name == "self" => {
                        externs.insert(node.name.clone(), Extern::Inlined(position))
                    }
                    Kind::ExternCrate(name) if *name != node.name => {
                        let original =
                            externs.get(name).cloned().unwrap_or(Extern::Provided(name.clone()));
                        externs.insert(node.name.clone(), original)
                    }
                    _ => None,
                };
            }
            let root_of = |entry: &Extern| {
                if let Extern::Inlined(other) = entry { Some(index.roots[*other]) } else { None }
            };
            index.externs.insert(
                root,
                externs.iter().map(|(name, entry)| (name.clone(), root_of(entry))).collect(),
            );
        }
        index.finish();
        let mut linker = Linker { crates, index, edition, modules: vec![String::new()], externs };
        for (position, library) in crates.iter().enumerate().skip(1) {
            let numbered = (2..).map(|number| format!("{}_{number}", library.name));
            let name = [library.name.clone()]
                .into_iter()
                .chain(numbered)
                .find(|name| linker.is_free(name, position));
            linker.modules.extend(name);
        }
        Ok(linker)
    }

    /// Whether a module of this name at the root would hide nothing.
    fn is_free(&self, name: &str, position: usize) -> bool {
        let found = self.index.lookup(self.index.roots[0], name, TYPE);
        let only_declares_it = found.targets == [Some(self.index.roots[position])]
            && found.via.iter().all(|&id| matches!(self.index[id].kind, Kind::ExternCrate(_)));
        let provided = Extern::Provided(name.into());
        (found.targets.is_empty() || only_declares_it)
            && !self.modules.iter().any(|taken| taken == name)
            && self.externs[0].get(name).is_none_or(|entry| *entry == Extern::Inlined(position))
            && !self.externs.iter().flat_map(BTreeMap::values).any(|entry| *entry == provided)
    }

    pub fn position_of(&self, id: Id) -> usize {
        self.index.roots.partition_point(|&root| root < self.index[id].root)
    }

    pub fn crate_of(&self, id: Id) -> &Crate<'a> {
        &self.crates[self.position_of(id)]
    }

    pub fn path_of(&self, position: usize) -> String {
        if position == 0 {
            "crate".into()
        } else {
            format!("crate::{}", escaped(&self.modules[position]))
        }
    }

    /// The lint that edition 2024 turns into an error for older code, and that no edit fixes.
    fn newly_denied(&self, member: &Crate) -> Option<&'static str> {
        let crosses = crate::pipeline::year(member.target.edition) < 2024
            && (self.edition >= 2024 || !member.name.is_empty());
        (crosses && tokens::contains(&member.tokens, &["static", "mut"]))
            .then_some("static_mut_refs")
    }

    /// After the solution, unless one of its macros would then capture a call in a library.
    fn place_for_libraries(&self) -> usize {
        let mut called = BTreeSet::new();
        for library in &self.crates[1..] {
            let mut qualified = None;
            tokens::for_each_suffix(&library.tokens, &mut |rest| {
                if starts_with(rest, &["::", "_", "!"]) {
                    qualified = Some(rest[1].range.start);
                } else if starts_with(rest, &["_", "!"]) && qualified != Some(rest[0].range.start) {
                    called.extend(rest[0].name());
                }
            });
        }
        let (index, root) = (&self.index, self.index.roots[0]);
        let capturing = (0..index.nodes.len()).filter(|&id| {
            let node = &index[id];
            let reaches_the_end = node.root == root && index.macros_end(node.module) == usize::MAX;
            matches!(node.kind, Kind::Macro { .. })
                && reaches_the_end
                && called.contains(node.name.as_str())
        });
        let outermost = capturing
            .filter_map(|id| index.ancestry(id).find(|&outer| index[outer].parent == Some(root)));
        outermost.map(|id| index[id].range.start).min().unwrap_or(self.crates[0].text.len())
    }
}
