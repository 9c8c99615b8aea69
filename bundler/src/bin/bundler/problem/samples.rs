//! The cases of a sample folder, and reading them.

use super::folders::files_in;
use super::pairing::{self, Pair};
use super::saved_text;
use super::strays::{self, STRESS_PREFIX};
use anyhow::{Context, Result, ensure};
use bundler::report::{line_number, shown_path, visible, warn};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

const RULE: &str = "a sample is an input with `in` in its path, and an answer with `out` or `ans` \
    in that place: 1.in with 1.out or 1.ans, in1.txt with out1.txt, or one name in in/ and out/";

/// The extensions of files that are worth a warning even with none of the words.
const SAMPLE_LIKE: [&str; 6] = [".txt", ".yml", ".yaml", ".json", ".prob", ".zip"];

pub struct Case {
    folder: PathBuf,
    pair: Pair,
}

impl Case {
    pub fn name(&self) -> &str {
        &self.pair.name
    }

    pub fn input(&self) -> Result<Vec<u8>> {
        let missing = || format!("{} is missing", visible(&self.pair.path_with("in")));
        self.read(&self.pair.inputs)?.with_context(missing)
    }

    pub fn answer(&self) -> Result<Option<Vec<u8>>> {
        self.read(&self.pair.answers)
    }

    /// The text of one side. If several files could be meant, they must agree.
    fn read(&self, files: &[String]) -> Result<Option<Vec<u8>>> {
        let Some((first, others)) = files.split_first() else { return Ok(None) };
        let first = self.folder.join(first);
        let text = read(&first)?;
        for other in others.iter().map(|other| self.folder.join(other)) {
            ensure!(
                saved_text::tidy(&read(&other)?) == saved_text::tidy(&text),
                "{} and {} differ, and either could be meant; delete the wrong one",
                shown_path(&first),
                shown_path(&other)
            );
        }
        Ok(Some(text))
    }

    pub fn input_file(&self) -> Option<PathBuf> {
        Some(self.folder.join(self.pair.inputs.first()?))
    }

    pub fn answer_file(&self) -> Option<PathBuf> {
        Some(self.folder.join(self.pair.answers.first()?))
    }

    /// Whether `stress` saved it, as `stress-5.in` or `stress-5-2.in`.
    pub fn is_from_stress(&self) -> bool {
        let Some(numbers) = self.name().strip_prefix(STRESS_PREFIX) else { return false };
        numbers.split('-').all(|n| n.parse::<u64>().is_ok())
            && self.pair.inputs.contains(&format!("{}.in", self.name()))
    }

    /// For a case that failed. What is copied from a web page may hold such a character.
    pub fn warn_of_invisible_characters(&self) {
        for file in [self.input_file(), self.answer_file()].into_iter().flatten() {
            let Ok(bytes) = saved_text::read(&file) else { continue };
            let Some((position, character)) = saved_text::first_invisible(&bytes) else { continue };
            warn(format!(
                "{}:{} has U+{:04X}, a character such as a no-break space that looks like a blank or \
                 like nothing, and is neither; save the file as UTF-8, or type that line again",
                shown_path(&file),
                line_number(&bytes, position),
                u32::from(character)
            ));
        }
    }

    /// The name that the answer should have, if there is none.
    pub fn missing_answer(&self) -> Option<String> {
        self.pair.answers.is_empty().then(|| visible(&self.pair.path_with("out")))
    }
}

fn read(path: &Path) -> Result<Vec<u8>> {
    let bytes = saved_text::read(path)?;
    if let Err(error) = str::from_utf8(&bytes) {
        let place = format!("{}:{}", shown_path(path), line_number(&bytes, error.valid_up_to()));
        warn(format!("{place} is not UTF-8, and is used byte for byte; save text as UTF-8"));
    }
    Ok(bytes)
}

pub(super) fn pairs_among(files: &[String]) -> Vec<Pair> {
    let mut pairs = pairing::pair(files);
    strays::drop_from(&mut pairs);
    pairs
}

/// Every case that has either of its files.
pub fn all_in(folder: &Path) -> Vec<Case> {
    let pairs = pairs_among(&files_in(folder));
    pairs.into_iter().map(|pair| Case { folder: folder.into(), pair }).collect()
}

/// The cases to run. There must be one.
pub fn to_run(folder: &Path) -> Result<Vec<Case>> {
    let cases = all_in(folder);
    warn_of_skipped_files(folder, &cases);
    ensure!(
        !cases.is_empty(),
        "there is no sample in {}; add some, or give a folder as --samples; {RULE}",
        shown_path(folder)
    );
    Ok(cases)
}

fn warn_of_skipped_files(folder: &Path, cases: &[Case]) {
    let mut skipped = files_in(folder);
    let patterns: BTreeSet<String> = cases.iter().map(|case| case.pair.path_with("out")).collect();
    let used: BTreeSet<&String> = cases.iter().flat_map(|case| case.pair.files()).collect();
    // A tool's copy of the last output stands where the answer would.
    skipped.retain(|file| !used.contains(file) && !patterns.contains(file));
    skipped.retain(|file| {
        let is_like_data = SAMPLE_LIKE.iter().any(|end| file.to_lowercase().ends_with(end));
        is_like_data || pairing::round_the_word(file).is_some()
    });
    let Some(first) = skipped.first() else { return };
    let mut names = shown_path(&folder.join(first));
    if skipped.len() > 1 {
        names += &format!(" and {} more", skipped.len() - 1);
    }
    warn(format!(
        "skipped {names}: a case is a pair such as 9.in and 9.out. Beside numbered samples, \
         input.txt and output.txt are taken for scratch files"
    ));
}

/// What a sample of an interactive problem is.
pub fn advice_on_secret(folder: &Path) -> String {
    format!("put what the interactor keeps secret in {}", shown_path(&folder.join("1.in")))
}
