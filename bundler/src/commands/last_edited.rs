//! The solution that a command takes when it is given no name.

use super::new;
use crate::problem::samples;
use crate::project::{Program, Project};
use anyhow::{Context, Result};
use std::cmp::Reverse;
use std::time::SystemTime;

const HELPER_ENDINGS: [&str; 4] = ["_gen", "_brute", "_checker", "_interactor"];

/// Finds it, and tells the user. An edit to a helper counts for its solution.
pub fn solution(project: &Project) -> Result<Program<'_>> {
    let mut programs: Vec<Program> = project.programs().collect();
    programs.sort_by_cached_key(|program| Reverse(edited_at(*program)));
    let mut owners = programs.iter().map(|&program| owner_of(project, program));
    let solution = owners.find(|&program| is_solution(project, program));
    let solution =
        solution.context("this project has no solution yet; name a binary or example")?;
    anstream::eprintln!("{}, the solution edited last: {}", solution.target.name, solution.file());
    Ok(solution)
}

/// A program in a folder of its own, such as `src/bin/a/`, is edited when any file there is.
fn edited_at(program: Program) -> Option<SystemTime> {
    let main = program.target.src_path.as_std_path();
    let mut files = vec![main.to_path_buf()];
    if let Some(folder) = main.parent().filter(|folder| folder.ends_with(&program.target.name)) {
        files.extend(folder.read_dir().ok()?.flatten().map(|entry| entry.path()));
    }
    files.retain(|file| file.extension().is_some_and(|extension| extension == "rs"));
    files.iter().filter_map(|file| file.metadata().ok()?.modified().ok()).max()
}

/// The solution that a helper is named after, best one of its own package. Any other program is its own.
fn owner_of<'a>(project: &'a Project, program: Program<'a>) -> Program<'a> {
    let name = HELPER_ENDINGS.iter().find_map(|ending| program.target.name.strip_suffix(ending));
    let owners = project.programs().filter(|other| Some(other.target.name.as_str()) == name);
    match owners.min_by_key(|owner| owner.package.id != program.package.id) {
        Some(owner) if !has_samples(project, program) => owner,
        _ => program,
    }
}

/// A workspace may also hold tools, such as the bundler itself.
fn is_solution(project: &Project, program: Program) -> bool {
    let is_where_solutions_go = match new::choose_package(project, None) {
        Ok(home) => [Some(home), project.current_package()].contains(&Some(program.package)),
        Err(_) => true,
    };
    program.target.is_bin() && is_where_solutions_go || has_samples(project, program)
}

fn has_samples(project: &Project, program: Program) -> bool {
    samples::folder_of(project, program.package, &program.target.name).is_dir()
}
