//! Remembers the solution in hand: the last one that a command was given by name, or judged.

use super::saved_text;
use anyhow::Result;
use bundler::scratch::put_in_place;
use bundler::{Program, Project, digest, keyed_path};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// `cargo test` sets this. It judges every problem, and none of them is the user's choice.
const LEAVES_IT_ALONE: &str = "BUNDLER_KEEPS_SOLUTION_IN_HAND";

#[derive(Serialize, Deserialize)]
pub struct InHand {
    main_file: PathBuf,
    pub taken_at: SystemTime,
    /// The programs' files as they were then. A file's time cannot tell an edit from `cargo fmt`.
    files: BTreeMap<PathBuf, Seen>,
}

#[derive(Clone, Serialize, Deserialize)]
struct Seen {
    time: SystemTime,
    /// Of the text without its layout.
    digest: String,
}

impl InHand {
    /// `None` if there is none, or it is gone.
    pub fn read(project: &Project) -> Option<(InHand, Program<'_>)> {
        let in_hand: InHand = serde_json::from_slice(&std::fs::read(path(project)).ok()?).ok()?;
        let solution = project.programs().find(|it| it.target.src_path == in_hand.main_file)?;
        Some((in_hand, solution))
    }

    /// `files` are those of all the programs, each with its time.
    pub fn take(
        project: &Project,
        solution: Program,
        files: impl Iterator<Item = (PathBuf, SystemTime)>,
    ) -> Result<()> {
        if std::env::var_os(LEAVES_IT_ALONE).is_some() {
            return Ok(());
        }
        let earlier = InHand::read(project).map(|(in_hand, _)| in_hand.files).unwrap_or_default();
        let mut in_hand = InHand {
            main_file: solution.target.src_path.clone().into(),
            taken_at: SystemTime::now(),
            files: BTreeMap::new(),
        };
        for (file, time) in files {
            let untouched = earlier.get(&file).filter(|seen| seen.time == time).cloned();
            let seen = untouched.unwrap_or_else(|| Seen { time, digest: digest_of(&file) });
            in_hand.files.insert(file, seen);
        }
        std::fs::create_dir_all(project.cache_folder())?;
        let text = serde_json::to_vec(&in_hand)?;
        put_in_place(&path(project), |draft| Ok(std::fs::write(draft, text)?))
    }

    /// Whether a program's file, which has this time now, differs by more than its layout.
    pub fn has_changed(&self, file: &Path, time: SystemTime) -> bool {
        self.files.get(file).is_none_or(|seen| seen.time != time && seen.digest != digest_of(file))
    }
}

/// Two copies of a project may share a target folder.
fn path(project: &Project) -> PathBuf {
    keyed_path(&project.cache_folder(), "in-hand", &project.root())
}

fn digest_of(file: &Path) -> String {
    digest(&without_layout(&saved_text::read(file).unwrap_or_default()))
}

/// With none of what an editor or `cargo fmt` changes unasked: blanks, some punctuation, and the
/// order of what is imported.
pub fn without_layout(text: &[u8]) -> Vec<u8> {
    let mut imports = Vec::new();
    let mut rest = Vec::new();
    let mut is_in_import = false;
    for line in text.split(|&byte| byte == b'\n') {
        is_in_import |= line.trim_ascii_start().starts_with(b"use ");
        let kept = if is_in_import { &mut imports } else { &mut rest };
        for &byte in line {
            match byte {
                b';' => is_in_import = false,
                b' ' | b'\t' | b'\r' | b',' | b'{' | b'}' => {}
                _ => kept.push(byte),
            }
        }
    }
    imports.sort();
    [imports, rest].concat()
}
