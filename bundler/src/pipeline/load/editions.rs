//! Migrates code to the bundle's edition, so that it keeps its meaning.

use super::crates::Crate;
use super::edition_2024;
use super::files::Files;
use crate::project::build_report::{BuildReport, EarlierDrop, Fix};
use crate::syntax::edits::Code;
use crate::syntax::origins::{address, slice_at};
use anyhow::Result;
use std::collections::{BTreeSet, HashMap};

/// What migrating could not make sure of.
pub struct Migration {
    /// The text of each [`EarlierDrop`]'s line, and whether it is known to have a destructor.
    pub earlier_drops: Vec<(&'static str, bool)>,
    /// Cargo could not compile the code, so the lints may have missed some of it.
    pub is_in_doubt: bool,
}

/// `is_linted` picks the crates that the checks were for.
pub fn migrate(
    crates: &mut [Crate],
    edition: u16,
    is_linted: impl Fn(&Crate) -> bool,
    checks: &[BuildReport],
    files: &Files,
) -> Result<Migration> {
    let fixes: BTreeSet<&Fix> = checks.iter().flat_map(|check| &check.fixes).collect();
    for member in crates {
        let crossed = member.edition() + 1..=edition;
        if is_linted(member) {
            let needed = fixes.iter().copied().filter(|fix| crossed.contains(&fix.edition));
            member.code = apply(member.code, needed, files)?;
        }
        if edition >= 2024 && member.is_older_than(2024) {
            member.code = edition_2024::migrate(member.code, member.is_library())?;
        }
    }
    let earlier_drops = if edition >= 2024 { earlier_drops(checks, files) } else { Vec::new() };
    Ok(Migration { earlier_drops, is_in_doubt: checks.iter().any(|check| !check.passed) })
}

fn earlier_drops(checks: &[BuildReport], files: &Files) -> Vec<(&'static str, bool)> {
    let all: BTreeSet<&EarlierDrop> = checks.iter().flat_map(|c| &c.earlier_drops).collect();
    let with_text = |found: &EarlierDrop| {
        let line = slice_at(files.content(&found.file)?, found.line, 1)?;
        Some((line, found.has_destructor))
    };
    all.into_iter().filter_map(with_text).collect()
}

/// Makes each fix wherever its tokens have ended up, which may be nowhere or in several places.
fn apply<'a>(code: Code, fixes: impl Iterator<Item = &'a Fix>, files: &Files) -> Result<Code> {
    // By the address where a fix starts: the one where it ends, and its new text.
    let mut by_start = HashMap::<usize, Vec<(usize, &str)>>::new();
    for fix in fixes {
        let at = |(line, column)| slice_at(files.content(&fix.file)?, line, column).map(address);
        if let Some((start, end)) = at(fix.start).zip(at(fix.end)) {
            by_start.entry(start).or_default().push((end, &fix.replacement));
        }
    }
    let edges = edges(code);
    let mut edits = code.edit();
    for (i, start) in edges.iter().enumerate() {
        for &(end_address, replacement) in by_start.get(&start.address).into_iter().flatten() {
            if let Some(end) = edges[i..].iter().find(|edge| edge.address == end_address) {
                edits.replace(start.position..end.position, replacement);
            }
        }
    }
    edits.into_code()
}

/// Where a token starts or ends: in its file's content, and in the text that it is in now.
struct Edge {
    address: usize,
    position: usize,
}

fn edges(code: Code) -> Vec<Edge> {
    let mut edges = Vec::new();
    for lexeme in code.text.lexemes() {
        for offset in [0, lexeme.text.len()] {
            let position = lexeme.start + offset;
            edges.push(Edge { address: address(lexeme.text) + offset, position });
        }
    }
    edges.dedup_by_key(|edge| edge.address);
    edges
}
