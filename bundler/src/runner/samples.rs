//! A folder of samples: where it is, reading its cases, and adding one.

use super::pairing::{self, Half};
use super::saved_text;
use crate::project::Project;
use crate::report::{line_number, short, warn};
use anyhow::{Result, bail, ensure};
use cargo_metadata::Package;
use std::io::Write;
use std::path::{Path, PathBuf};

const RULE: &str = "a sample is an input with `in` in its path, and an answer with `out` or `ans` \
    in that place: 1.in with 1.out or 1.ans, in1.txt with out1.txt, or one name in in/ and out/";

pub struct Case {
    pub name: String,
    input: Half,
    answer: Half,
}

impl Case {
    pub fn input(&self) -> Result<Vec<u8>> {
        match &self.input {
            Ok(path) => read(path),
            Err(name) => bail!("{name} is missing"),
        }
    }

    pub fn answer(&self) -> Result<Option<Vec<u8>>> {
        self.answer.as_deref().ok().map(read).transpose()
    }

    /// The name that the answer should have, if there is none.
    pub fn missing_answer(&self) -> Option<&String> {
        self.answer.as_ref().err()
    }
}

fn read(path: &Path) -> Result<Vec<u8>> {
    let bytes = saved_text::read(path)?;
    if let Err(error) = str::from_utf8(&bytes) {
        let place = format!("{}:{}", short(path), line_number(&bytes, error.valid_up_to()));
        warn(format!("{place} is not UTF-8, and is used byte for byte; save text as UTF-8"));
    }
    Ok(bytes)
}

/// `tests/samples/NAME` under the workspace's root, and under the package's.
pub fn shared_and_own_folders(project: &Project, package: &Package, name: &str) -> [PathBuf; 2] {
    let home = package.manifest_path.parent().map_or(project.root(), |home| home.as_std_path());
    [project.root(), home].map(|root| root.join("tests").join("samples").join(name))
}

/// The shared folder, unless the package's own is the one there is, or another package has the name.
pub fn folder_of(project: &Project, package: &Package, name: &str) -> PathBuf {
    let [shared, own] = shared_and_own_folders(project, package, name);
    let has_namesake =
        project.programs().any(|p| p.target.name == name && p.package.id != package.id);
    let is_own =
        if shared.is_dir() { has_namesake && own.is_dir() } else { has_namesake || own.is_dir() };
    if is_own { own } else { shared }
}

/// What a sample folder holds.
pub struct Survey {
    /// Every case that has either of its files.
    pub cases: Vec<Case>,
    /// What to tell the user of the files that are in no case.
    pub warnings: Vec<String>,
}

pub fn survey(folder: &Path) -> Survey {
    let mut files = Vec::new();
    list_files(folder, Path::new(""), &mut files);
    files.sort();
    let pairing = pairing::pair(&files);

    let mut warnings = Vec::new();
    let text_of = |file| {
        let text = saved_text::read(&folder.join(file)).ok()?;
        Some(saved_text::tidy(&text))
    };
    for [used, other] in &pairing.ties {
        if text_of(used) != text_of(other) {
            warnings.push(format!(
                "{} and {} differ, and either could be meant; the first is used, so delete the wrong one",
                short(&folder.join(used)),
                short(&folder.join(other))
            ));
        }
    }
    if let [first, others @ ..] = &pairing.skipped[..] {
        let mut skipped = short(&folder.join(first));
        if !others.is_empty() {
            skipped += &format!(" and {} more", others.len());
        }
        warnings.push(format!("skipped {skipped}; {RULE}"));
    }
    let mut cases = Vec::new();
    for pair in pairing.pairs {
        let input = pair.input.map(|file| folder.join(file));
        let answer = pair.answer.map(|file| folder.join(file));
        cases.push(Case { name: pair.name, input, answer });
    }
    Survey { cases, warnings }
}

/// Adds the files of `root/subfolder`, as paths from `root`.
fn list_files(root: &Path, subfolder: &Path, files: &mut Vec<PathBuf>) {
    for entry in root.join(subfolder).read_dir().into_iter().flatten().flatten() {
        let path = subfolder.join(entry.file_name());
        // Hidden files are editors' and archivers' leftovers.
        let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
        if entry.path().is_dir() {
            if pairing::is_sample_subfolder(&path.to_string_lossy()) {
                list_files(root, &path, files);
            }
        } else if !is_hidden {
            files.push(path);
        }
    }
}

/// The cases to run. There must be one.
pub fn cases(folder: &Path) -> Result<Vec<Case>> {
    let Survey { cases, warnings } = survey(folder);
    for warning in warnings {
        warn(warning);
    }
    ensure!(
        !cases.is_empty(),
        "there is no sample in {}; add some, or give a folder as --samples; {RULE}",
        short(folder)
    );
    Ok(cases)
}

/// Saves a case under a name that is not taken, and returns the path of its input.
pub fn save(folder: &Path, name: &str, input: &[u8], answer: Option<&[u8]>) -> Result<PathBuf> {
    std::fs::create_dir_all(folder)?;
    let path_of = |stem: &str, extension: &str| folder.join(format!("{stem}.{extension}"));
    let is_taken = |stem: &str| {
        ["in", "out", "ans"].iter().any(|end| path_of(stem, end).symlink_metadata().is_ok())
    };
    let mut stem = name.to_string();
    let mut copy = 1;
    while is_taken(&stem) {
        copy += 1;
        stem = format!("{name}-{copy}");
    }
    let input_path = path_of(&stem, "in");
    std::fs::File::create_new(&input_path)?.write_all(input)?;
    if let Some(answer) = answer {
        std::fs::File::create_new(path_of(&stem, "out"))?.write_all(answer)?;
    }
    Ok(input_path)
}
