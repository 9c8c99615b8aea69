//! A folder of samples: where it is, reading its cases, and adding one.

use super::pairing::{self, Half, Pair, SAVED_PREFIX, STRESS_PREFIX, Skip};
use super::saved_text;
use crate::project::{Program, Project};
use crate::report::{line_number, shown_path, warn, warn_once};
use crate::scratch::{create_whole, is_leftover};
use anyhow::{Result, bail, ensure};
use cargo_metadata::Package;
use std::path::{Path, PathBuf};

const RULE: &str = "a sample is an input with `in` in its path, and an answer with `out` or `ans` \
    in that place: 1.in with 1.out or 1.ans, in1.txt with out1.txt, or one name in in/ and out/";

/// Subfolders are looked into this far, as for Kattis's `data/sample/1.in`, if only to warn.
const MAX_DEPTH: usize = 2;

pub struct Case {
    pub name: String,
    input: Half,
    answer: Half,
}

impl Case {
    pub fn input(&self) -> Result<Vec<u8>> {
        match &self.input {
            Half::Present(path) => read(path),
            Half::Missing(name) => bail!("{name} is missing"),
        }
    }

    pub fn answer(&self) -> Result<Option<Vec<u8>>> {
        self.answer_file().map(read).transpose()
    }

    pub fn input_file(&self) -> Option<&Path> {
        if let Half::Present(path) = &self.input { Some(path) } else { None }
    }

    pub fn answer_file(&self) -> Option<&Path> {
        if let Half::Present(path) = &self.answer { Some(path) } else { None }
    }

    /// Whether `stress` saved it, as `stress-5.in` or `stress-5-2.in`.
    pub fn is_from_stress(&self) -> bool {
        let Some(numbers) = self.name.strip_prefix(STRESS_PREFIX) else { return false };
        let has_name = |file: &Path| file.ends_with(format!("{}.in", self.name));
        numbers.split('-').all(|n| n.parse::<u64>().is_ok())
            && self.input_file().is_some_and(has_name)
    }

    /// For a case that failed. What is copied from a web page may hold such a character.
    pub fn warn_of_invisible_characters(&self) {
        for file in [self.input_file(), self.answer_file()].into_iter().flatten() {
            let Ok(bytes) = saved_text::read(file) else { continue };
            let Some((position, character)) = saved_text::first_invisible(&bytes) else { continue };
            warn(format!(
                "{}:{} has U+{:04X}, a character such as a no-break space that looks like a blank or \
                 like nothing, and is neither; type that line again",
                shown_path(file),
                line_number(&bytes, position),
                u32::from(character)
            ));
        }
    }

    /// The name that the answer should have, if there is none.
    pub fn missing_answer(&self) -> Option<&String> {
        if let Half::Missing(name) = &self.answer { Some(name) } else { None }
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

/// `tests/samples/NAME` under the workspace's root, and under the package's.
pub fn shared_and_package_folders(
    project: &Project,
    package: &Package,
    name: &str,
) -> [PathBuf; 2] {
    let home = package.manifest_path.parent().map_or(project.root(), |home| home.as_std_path());
    [project.root(), home].map(|root| root.join("tests").join("samples").join(name))
}

/// The one of those two that there is. Where both or neither exist, it is the shared one, unless
/// another package has the name too.
pub fn folder_of(project: &Project, package: &Package, name: &str) -> PathBuf {
    let [shared, in_package] = shared_and_package_folders(project, package, name);
    match (shared.is_dir(), in_package.is_dir()) {
        (true, false) => shared,
        (false, true) => in_package,
        _ if namesakes(project, package, name).next().is_some() => in_package,
        _ => shared,
    }
}

/// The programs of this name in the other packages.
fn namesakes<'a>(
    project: &'a Project,
    package: &Package,
    name: &str,
) -> impl Iterator<Item = Program<'a>> {
    project.programs().filter(move |p| p.target.name == name && p.package.id != package.id)
}

/// The folder of a program that is about to be judged or bundled. It warns if that is another's too.
pub fn folder_in_use(project: &Project, program: Program) -> PathBuf {
    let name = &program.target.name;
    let folder = folder_of(project, program.package, name);
    let mut sharers = vec![program];
    let shares_it = |other: &Program| folder_of(project, other.package, name) == folder;
    sharers.extend(namesakes(project, program.package, name).filter(shares_it));
    if sharers.len() > 1 {
        let mut message = format!(
            "{} packages have a program `{name}`, and share the samples in {}; each can have its own:",
            sharers.len(),
            shown_path(&folder)
        );
        for sharer in sharers {
            let [_, in_package] = shared_and_package_folders(project, sharer.package, name);
            message += &format!("\n    {} for {}", shown_path(&in_package), sharer.file());
        }
        warn_once(message);
    }
    folder
}

/// Whether the program's sample folder has any file.
pub fn exist_for(project: &Project, program: Program) -> bool {
    !files_of(&folder_of(project, program.package, &program.target.name)).is_empty()
}

/// What a sample folder holds.
pub struct Survey {
    /// Every case that has either of its files.
    pub cases: Vec<Case>,
    /// What to tell the user of the files that are in no case.
    pub warnings: Vec<String>,
}

pub fn survey(folder: &Path) -> Survey {
    let pairing = pairing::pair(&files_of(folder));

    let mut warnings = Vec::new();
    let text_of = |file| {
        let text = saved_text::read(&folder.join(file)).ok()?;
        Some(saved_text::tidy(&text))
    };
    for [used, other] in &pairing.ties {
        if text_of(used) != text_of(other) {
            warnings.push(format!(
                "{} and {} differ, and either could be meant; the first is used, so delete the wrong one",
                shown_path(&folder.join(used)),
                shown_path(&folder.join(other))
            ));
        }
    }
    for (&reason, files) in &pairing.skipped {
        let Some(first) = files.first() else { continue };
        let mut skipped = shown_path(&folder.join(first));
        if files.len() > 1 {
            skipped += &format!(" and {} more", files.len() - 1);
        }
        warnings.push(format!("skipped {skipped}: {}", explained(reason)));
    }
    let in_folder = |half| match half {
        Half::Present(file) => Half::Present(folder.join(file)),
        missing => missing,
    };
    let mut cases = Vec::new();
    for Pair { name, input, answer } in pairing.pairs {
        cases.push(Case { name, input: in_folder(input), answer: in_folder(answer) });
    }
    Survey { cases, warnings }
}

fn explained(reason: Skip) -> &'static str {
    match reason {
        Skip::HasNoWord => "a sample has `in`, `out` or `ans` in its path, as 1.in and 1.out have",
        Skip::HasWordOutOfPlace => {
            "`in`, `out` or `ans` counts only as the extension, in the name of a .txt or .dat file or \
             of one with no extension, or as the name of the one subfolder; rename it like 1.in or 1.out"
        }
        Skip::IsAlone => "the other half of its case is missing, and no sample is named like it",
        Skip::IsScratch => {
            "beside numbered samples, input.txt and output.txt are taken for scratch files; to make \
             them a case, rename them like 9.in and 9.out"
        }
    }
}

/// As paths from the folder, in order.
fn files_of(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    let mut subfolders = vec![PathBuf::new()];
    while let Some(subfolder) = subfolders.pop() {
        let entries = folder.join(&subfolder).read_dir().into_iter().flatten().flatten();
        for entry in entries.filter(|entry| !is_leftover(&entry.file_name())) {
            let path = subfolder.join(entry.file_name());
            if !entry.path().is_dir() {
                files.push(path);
            } else if path.components().count() <= MAX_DEPTH {
                subfolders.push(path);
            }
        }
    }
    files.sort();
    files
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
        shown_path(folder)
    );
    Ok(cases)
}

/// Saves a case whole or not at all, and returns the path of its input. No other case comes, goes or changes.
pub fn save(folder: &Path, name: &str, input: &[u8], answer: Option<&[u8]>) -> Result<PathBuf> {
    std::fs::create_dir_all(folder)?;
    let files = files_of(folder);
    let mut stem = free_stem(folder, &files, name);
    if would_change_cases(&files, &stem) {
        stem = free_stem(folder, &files, &format!("{SAVED_PREFIX}{name}"));
    }
    let input_path = folder.join(format!("{stem}.in"));
    create_whole(&input_path, input)?;
    if let Some(answer) = answer
        && let Err(error) = create_whole(&input_path.with_extension("out"), answer)
    {
        std::fs::remove_file(&input_path)?;
        return Err(error);
    }
    Ok(input_path)
}

/// The first of `name`, `name-2` and so on that no file has with any extension.
fn free_stem(folder: &Path, files: &[PathBuf], name: &str) -> String {
    let is_taken = |stem: &str| {
        let has_it =
            |file: &PathBuf| file.with_extension("").as_os_str().eq_ignore_ascii_case(stem);
        let is_folder = |extension: &&str| folder.join(format!("{stem}.{extension}")).is_dir();
        files.iter().any(has_it) || ["in", "out"].iter().any(is_folder)
    };
    let mut stem = name.to_string();
    let mut copy = 1;
    while is_taken(&stem) {
        copy += 1;
        stem = format!("{name}-{copy}");
    }
    stem
}

fn would_change_cases(files: &[PathBuf], stem: &str) -> bool {
    let added = ["in", "out"].map(|extension| PathBuf::from(format!("{stem}.{extension}")));
    let mut with_added = [files, &added].concat();
    with_added.sort();
    let mut others = pairing::pair(&with_added).pairs;
    others.retain(|Pair { input, .. }| *input != Half::Present(added[0].clone()));
    others != pairing::pair(files).pairs
}
