//! When the user last wrote in each program. What the kit wrote, and nobody changed, is no edit.

use super::skeleton;
use crate::judges::settings::Settings;
use crate::pipeline::load::program_files::files_of;
use crate::problem::problem_file::Problem;
use crate::problem::{folders, saved_text};
use crate::project::{Program, Project};
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// The last change to one file.
#[derive(Clone)]
pub struct Edit<'a> {
    pub program: Program<'a>,
    pub file: PathBuf,
    pub time: SystemTime,
}

impl Edit<'_> {
    pub fn is_the_users(&self, project: &Project) -> bool {
        is_written_in(project, self.program, &self.file)
    }
}

/// One for each file of each of these programs, the newest first.
pub fn of<'a>(programs: &[Program<'a>]) -> Vec<Edit<'a>> {
    let mut users = BTreeMap::<PathBuf, Vec<Program>>::new();
    for (&program, files) in programs.iter().zip(files_of(programs)) {
        for file in files {
            users.entry(file).or_default().push(program);
        }
    }
    let mut edits = Vec::new();
    for (file, mut programs) in users {
        // A file that several programs load is a library to them.
        if programs.len() > 1 {
            programs.retain(|p| p.target.src_path.canonicalize().is_ok_and(|main| main == file));
        }
        let Ok(time) = file.metadata().and_then(|file| file.modified()) else { continue };
        for program in programs {
            edits.push(Edit { program, file: file.clone(), time });
        }
    }
    edits.sort_by_key(|edit| Reverse(edit.time));
    edits
}

/// False for a file of the program that is empty, or is a skeleton or a bundle.
pub fn is_written_in(project: &Project, program: Program, file: &Path) -> bool {
    let Ok(text) = saved_text::read(file) else { return true };
    let is_bundle = crate::pipeline::has_mark(&text);
    let text = without_layout(&text);
    !is_bundle && !text.is_empty() && !is_skeleton(project, program, &text)
}

/// With no blanks or commas, which an editor or `cargo fmt` changes unasked.
fn without_layout(text: &[u8]) -> String {
    String::from_utf8_lossy(text).replace(',', "").split_ascii_whitespace().collect()
}

fn is_skeleton(project: &Project, program: Program, text: &str) -> bool {
    let name = &program.target.name;
    let problem = Problem::read(&folders::folder_of(project, program.package, name));
    let Problem { name: title, url, .. } = problem.unwrap_or_default();
    let settings = Settings::read(project, program.package).unwrap_or_default();
    let users_skeleton = settings.skeleton.and_then(|path| saved_text::read(&path).ok());
    let built_in = skeleton::BUILT_IN.map(str::as_bytes);
    built_in.into_iter().chain(users_skeleton.as_deref()).any(|skeleton| {
        let by_new = skeleton::fill(skeleton, name, "");
        let title = title.as_deref().unwrap_or_default();
        let by_listen = skeleton::fill(skeleton, title, url.as_deref().unwrap_or_default());
        [skeleton, &by_new, &by_listen].into_iter().any(|form| without_layout(form) == text)
    })
}
