//! Which files a program is written in, for a command that has not chosen one to bundle yet.

use super::files::Files;
use super::walk::{self, CrateSetup};
use crate::project::Program;
use crate::scratch::is_leftover;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use walkdir::WalkDir;

/// The canonical paths of the files of each of these programs.
pub fn files_of(programs: &[Program]) -> Vec<BTreeSet<PathBuf>> {
    let mut files = Files::default();
    let mut all = Vec::new();
    for program in programs {
        let main = program.target.src_path.as_std_path();
        files = files.afresh();
        // A hundred solutions would take seconds to parse, and nearly all are one file.
        if std::fs::read_to_string(main).is_ok_and(|text| may_load_a_file(&text)) {
            let _ = walk::load_crate(main, &CrateSetup::default(), &mut files);
        }
        let mut found = std::mem::take(&mut files.read);
        found.extend(main.canonicalize());
        // The walk stops at a file that does not parse, and the rest of a folder still counts.
        if let Some(folder) = folder_to_itself(*program) {
            add_sources(folder, &mut found);
        }
        all.push(found);
    }
    all
}

/// False only if the text has no `mod NAME;`, and no `include!` or the like.
fn may_load_a_file(text: &str) -> bool {
    let after = |word: &'static str| {
        memchr::memmem::find_iter(text.as_bytes(), word).map(|start| &text[start + word.len()..])
    };
    let names_a_file = |rest: &str| {
        let rest = rest
            .trim_start()
            .trim_start_matches(|c: char| c.is_alphanumeric() || "_#$".contains(c));
        rest.trim_start().starts_with(';')
    };
    let is_macro = |rest: &str| ["!", "_str!", "_bytes!"].iter().any(|end| rest.starts_with(end));
    after("include").any(is_macro) || after("mod ").any(names_a_file)
}

/// As `src/bin/a/` is to `a`.
fn folder_to_itself(Program { target, .. }: Program<'_>) -> Option<&Path> {
    let folder = target.src_path.parent()?;
    let is_named_for_it = folder.ends_with(&target.name) && target.src_path.ends_with("main.rs");
    is_named_for_it.then_some(folder.as_std_path())
}

fn add_sources(folder: &Path, files: &mut BTreeSet<PathBuf>) {
    let entries = WalkDir::new(folder).into_iter();
    for entry in entries.filter_entry(|entry| !is_leftover(entry.file_name())).flatten() {
        if entry.path().extension().is_some_and(|extension| extension == "rs") {
            files.extend(entry.path().canonicalize());
        }
    }
}
