//! Migrates code to the bundle's edition, so that it keeps its meaning.

use super::crates::Crate;
use super::edition_2024;
use super::files::Files;
use crate::judges::{self, Judge};
use crate::project::cargo_check::{CargoCheck, Fix};
use crate::project::graph::Graph;
use crate::syntax::edits::Code;
use crate::syntax::origins::{address, slice_at};
use crate::syntax::tokens;
use anyhow::Result;
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

/// Runs `cargo check` once for each set of `cfg` options.
pub struct Checks<'a> {
    pub graph: &'a Graph<'a>,
    pub judge: &'a Judge,
    pub done: HashMap<Vec<String>, Rc<CargoCheck>>,
}

#[derive(Default)]
pub struct Migration {
    /// The lines where edition 2024 drops temporaries earlier, which no edit prevents.
    pub drop_order: BTreeSet<&'static str>,
    /// Cargo could not compile the code, so the lints may have missed some of it.
    pub is_in_doubt: bool,
}

impl Checks<'_> {
    /// Under the judge's options and these.
    pub fn with(&mut self, options: &[String]) -> Result<Rc<CargoCheck>> {
        if !self.done.contains_key(options) {
            let cfgs = Vec::from_iter(self.judge.cfgs.iter().chain(options).map(String::as_str));
            let check = CargoCheck::run(self.graph.project, self.graph.program, &cfgs)?;
            self.done.insert(options.into(), Rc::new(check));
        }
        Ok(self.done[options].clone())
    }

    /// The lints see only code that is on, so each open option that the code tests is tried both ways.
    fn covering(&mut self, crates: &[&mut Crate]) -> Result<Vec<Rc<CargoCheck>>> {
        let words: BTreeSet<&str> =
            crates.iter().flat_map(|c| tokens::names(c.code.tokens)).collect();
        let any_judges = judges::built_in().into_values().flat_map(|judge| judge.cfgs);
        let open = any_judges.filter(|_| !self.judge.is_named()).chain(["debug_assertions".into()]);
        let mut sets = vec![Vec::new()];
        for option in open.filter(|option| words.contains(option.as_str())) {
            sets.extend(sets.clone().into_iter().map(|set| [set, vec![option.clone()]].concat()));
        }
        sets.iter().map(|set| self.with(set)).collect()
    }
}

/// `is_linted` picks the crates that are worth the seconds that asking the compiler takes.
pub fn migrate(
    crates: &mut [Crate],
    edition: u16,
    is_linted: impl Fn(&Crate) -> bool,
    checks: &mut Checks,
    files: &Files,
) -> Result<Migration> {
    let mut migration = Migration::default();
    let mut linted: Vec<_> =
        crates.iter_mut().filter(|c| c.is_older_than(edition) && is_linted(c)).collect();
    if !linted.is_empty() {
        let checks = checks.covering(&linted)?;
        let fixes: BTreeSet<&Fix> = checks.iter().flat_map(|check| &check.fixes).collect();
        for member in &mut linted {
            let crossed = member.edition() + 1..=edition;
            let needed = fixes.iter().copied().filter(|fix| crossed.contains(&fix.edition));
            member.code = apply(member.code, needed, files)?;
        }
        let lines = checks.iter().flat_map(|check| &check.drop_order).filter(|_| edition >= 2024);
        migration.drop_order =
            lines.filter_map(|(file, line)| slice_at(files.content(file)?, *line, 1)).collect();
        migration.is_in_doubt = checks.iter().any(|check| !check.passed);
    }
    for member in crates.iter_mut().filter(|c| edition >= 2024 && c.is_older_than(2024)) {
        member.code = edition_2024::migrate(member.code, member.is_library())?;
    }
    Ok(migration)
}

/// Makes each fix wherever its tokens have ended up, which may be nowhere or in several places.
fn apply<'a>(code: Code, fixes: impl Iterator<Item = &'a Fix>, files: &Files) -> Result<Code> {
    let mut by_start = HashMap::<usize, Vec<(usize, &str)>>::new();
    for fix in fixes {
        let at = |(line, column)| slice_at(files.content(&fix.file)?, line, column).map(address);
        if let Some((start, end)) = at(fix.start).zip(at(fix.end)) {
            by_start.entry(start).or_default().push((end, &fix.replacement));
        }
    }
    // Where each token starts and ends: in its file, and in the text.
    let mut edges: Vec<(usize, usize)> = (code.text.lexemes().iter())
        .flat_map(|l| [0, l.text.len()].map(|offset| (address(l.text) + offset, l.start + offset)))
        .collect();
    edges.dedup_by_key(|edge| edge.0);
    let mut edits = code.edit();
    for (i, (origin, start)) in edges.iter().enumerate() {
        for &(end, replacement) in by_start.get(origin).into_iter().flatten() {
            if let Some(&(_, end)) = edges[i..].iter().find(|edge| edge.0 == end) {
                edits.replace(*start..end, replacement);
            }
        }
    }
    edits.into_code()
}
