//! Adds cases to a sample folder. No other case comes, goes or changes.

use super::folders::files_in;
use super::samples::pairs_among;
use super::strays::SAVED_PREFIX;
use anyhow::Result;
use bundler::scratch::create_whole;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

/// A folder that is read once, however many cases it then gets.
pub struct Saver<'a> {
    folder: &'a Path,
    /// In lower case, with no extension.
    taken: HashSet<String>,
    /// Whether a case named by a number would change the others.
    needs_prefix: bool,
}

impl Saver<'_> {
    pub fn new(folder: &Path) -> Result<Saver<'_>> {
        std::fs::create_dir_all(folder)?;
        let mut taken = HashSet::new();
        for entry in folder.read_dir()? {
            let path = entry?.path();
            taken.extend(path.file_stem().map(|stem| stem.to_string_lossy().to_lowercase()));
        }
        Ok(Saver { folder, taken, needs_prefix: would_a_number_change_cases(&files_in(folder)) })
    }

    /// Saves a case whole or not at all, and returns the path of its input.
    pub fn save(&mut self, name: &str, input: &[u8], answer: Option<&[u8]>) -> Result<PathBuf> {
        let is_number = name.parse::<u64>().is_ok();
        let prefix = if is_number && self.needs_prefix { SAVED_PREFIX } else { "" };
        let mut stem = format!("{prefix}{name}");
        let mut copy = 1;
        while !self.taken.insert(stem.clone()) {
            copy += 1;
            stem = format!("{prefix}{name}-{copy}");
        }
        let input_path = self.folder.join(format!("{stem}.in"));
        create_whole(&input_path, input)?;
        if let Some(answer) = answer
            && let Err(error) = create_whole(&input_path.with_extension("out"), answer)
        {
            std::fs::remove_file(&input_path)?;
            return Err(error);
        }
        Ok(input_path)
    }
}

fn would_a_number_change_cases(files: &[String]) -> bool {
    let trial = u64::MAX.to_string();
    let mut with_trial = [files, &[format!("{trial}.in"), format!("{trial}.out")]].concat();
    with_trial.sort();
    let mut others = pairs_among(&with_trial);
    others.retain(|pair| pair.name != trial);
    others != pairs_among(files)
}
