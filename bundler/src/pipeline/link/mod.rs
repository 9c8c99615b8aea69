//! Stage 2: joins the crates into one, each library as a module at the solution's root.
//!
//! In go the loaded crates. Out comes one text, in which every path still means what it meant. For
//! example, the library `kit` becomes `pub mod kit { .. }`, and `crate::gcd` inside it becomes
//! `crate::kit::gcd`.

mod crate_map;
mod exported_macros;
mod imports;
mod path_starts;
mod procedural_macros;
pub mod proconio;
mod rewrite;
mod walk;

use super::load::Loaded;
use super::load::crates::Crate;
use crate::syntax::attributes::{self, content};
use crate::syntax::edits::{Code, Edits};
use crate::syntax::nodes::NodeKind;
use crate::syntax::text::Text;
use crate::syntax::tokens::{self, comma_separated, starts_with};
use anyhow::Result;
use crate_map::{CrateMap, escaped};
use rewrite::RootNeeds;
use std::collections::BTreeMap;

pub struct Linked<'a> {
    pub code: Code,
    /// By the name of their module.
    pub libraries: BTreeMap<String, &'a Crate<'a>>,
}

pub fn link<'a>(loaded: &'a Loaded) -> Result<Linked<'a>> {
    let map = CrateMap::new(&loaded.crates, loaded.edition);
    let solution = &loaded.crates[0];
    let narrows_reexports = exported_macros::are_reexported(&map);
    let mut needs = RootNeeds::default();
    let mut edits = walk::rewrite_crate(&map, 0, narrows_reexports, &mut needs);
    let strict_lints = relax_lints(&mut edits);

    let mut modules = Text::default();
    let mut libraries = BTreeMap::new();
    if !solution.code.text.ends_with('\n') {
        modules.push_str("\n");
    }
    for (position, library) in loaded.crates.iter().enumerate().skip(1) {
        if library.target.is_proc_macro() {
            continue;
        }
        let name = &map.modules[position];
        let lints = [&["warnings"], newly_denied(library).as_slice(), &strict_lints].concat();
        let head = format!("\n#[allow({})]\npub mod {} {{\n", lints.join(", "), escaped(name));
        let body = walk::rewrite_crate(&map, position, narrows_reexports, &mut needs).into_text();
        modules.push(&body.wrapped(&head, "\n}\n"));
        libraries.insert(name.clone(), library);
    }
    for item in &needs.extern_crates {
        modules.push_str(&format!("#[allow(warnings)] {item}\n"));
    }

    let sets_a_limit = || tokens::contains(solution.code.tokens, &["recursion_limit"]);
    if let Some(limit) = needs.recursion_limit
        && !sets_a_limit()
    {
        edits.insert(0, format!("#![recursion_limit = \"{limit}\"] "));
    }
    if loaded.edition >= 2024
        && let Some(lint) = newly_denied(solution)
    {
        edits.insert(0, format!("#![allow({lint})] "));
    }
    edits.insert(place_for_libraries(&map), modules);
    Ok(Linked { code: edits.into_code()?, libraries })
}

/// The lints that the solution denies crate-wide. They must not reach the libraries, and
/// `forbid` could not be lifted for them, so it becomes `deny`.
fn relax_lints(solution: &mut Edits) -> Vec<&'static str> {
    let mut lints = Vec::new();
    for attribute in attributes::inner(solution.code.tokens) {
        if let [level, list] = content(attribute)
            && level.is_any("deny forbid")
        {
            solution.replace(level.range.clone(), "deny");
            for lint in comma_separated(list.children) {
                // A longer path is a tool's lint, which rustc does not run.
                if let [name] = lint {
                    lints.push(name.text);
                }
            }
        }
    }
    lints
}

/// The lint that edition 2024 turns into an error for older code, and that no edit fixes.
fn newly_denied(member: &Crate) -> Option<&'static str> {
    let applies =
        member.edition() < 2024 && tokens::contains(member.code.tokens, &["static", "mut"]);
    applies.then_some("static_mut_refs")
}

/// After the solution, unless one of its macros would then capture a call in a library.
fn place_for_libraries(map: &CrateMap) -> usize {
    let index = &map.index;
    let root = index.roots[0];
    let is_called = |name: &str| {
        let mut calls = 0;
        let mut calls_by_path = 0;
        for library in &map.crates[1..] {
            tokens::for_each_suffix(library.code.tokens, &mut |rest| {
                calls += usize::from(starts_with(rest, &[name, "!"]));
                calls_by_path += usize::from(starts_with(rest, &["::", name, "!"]));
            });
        }
        calls > calls_by_path
    };
    let capturing = index.ids().filter(|&id| {
        let reaches_the_end =
            index[id].root == root && index.macros_end(index[id].module) == usize::MAX;
        matches!(index[id].kind, NodeKind::Macro { .. })
            && reaches_the_end
            && is_called(index[id].name)
    });
    let outermost = capturing
        .filter_map(|id| index.ancestry(id).find(|&outer| index[outer].parent == Some(root)));
    outermost.map(|id| index[id].range.start).min().unwrap_or(map.crates[0].code.text.len())
}
