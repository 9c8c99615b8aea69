//! Which files a program is written in, for a command that has not chosen one to bundle yet.

use super::files::Files;
use super::walk::{self, CrateSetup};
use crate::project::Program;
use std::collections::BTreeSet;
use std::path::PathBuf;

/// The canonical paths of the files that each of these programs loads, as far as it can be read.
pub fn files_of(programs: &[Program]) -> Vec<BTreeSet<PathBuf>> {
    let mut files = Files::default();
    let mut all = Vec::new();
    for program in programs {
        let main = program.target.src_path.as_std_path();
        files = files.afresh();
        files.note_input(main);
        // A hundred solutions would take seconds to parse, and nearly all are one file.
        if std::fs::read_to_string(main).is_ok_and(|text| may_load_a_file(&text)) {
            let _ = walk::load_crate(main, &CrateSetup::default(), &mut files);
        }
        all.push(std::mem::take(&mut files.read));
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
    after("include").next().is_some() || after("mod ").any(names_a_file)
}
