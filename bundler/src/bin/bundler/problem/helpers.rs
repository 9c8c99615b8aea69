//! Which programs are a solution's helpers by their names alone.

use super::folders;
use crate::problem::helper_names::{self, Kinship, Names, Role};
use anyhow::{Result, bail};
use bundler::report::shown_path;
use bundler::{Program, Project};
use std::path::PathBuf;

const FOREIGN_EXTENSIONS: [&str; 4] = ["py", "cpp", "cc", "cxx"];

/// What a program's name says of it. With samples of its own it is a problem, whatever its name.
pub fn kinship<'a>(project: &'a Project, program: Program) -> Option<Kinship<Program<'a>>> {
    kinship_of_names(project, names_of(program)).filter(|_| !folders::has_samples(project, program))
}

/// What these names say of a program, which need not exist yet.
pub fn kinship_of_names<'a>(project: &'a Project, names: Names) -> Option<Kinship<Program<'a>>> {
    let all: Vec<_> = project.programs().map(|program| (names_of(program), program)).collect();
    helper_names::kinship(names, &all)
}

pub fn names_of(program: Program<'_>) -> Names<'_> {
    Names::new(&program.package.name, &program.target.name, program.target.src_path.as_ref())
}

/// The name or the path of the program that is named for this role beside the solution.
pub fn named_for(project: &Project, solution: Program, role: Role) -> Result<Option<String>> {
    let mut found: Vec<String> = target_for(project, solution, role).into_iter().collect();
    found.extend(foreign_files_for(solution, role).map(|file| shown_path(&file)));
    if let [one, other, ..] = &found[..] {
        bail!(
            "both `{one}` and `{other}` could be the {role}; delete one, or name one by its flag"
        );
    }
    Ok(found.pop())
}

/// The solution's helpers that are not Rust, such as `examples/a_brute.py`.
pub fn foreign_files(solution: Program) -> impl Iterator<Item = PathBuf> {
    Role::ALL.into_iter().flat_map(move |role| foreign_files_for(solution, role))
}

fn foreign_files_for(solution: Program, role: Role) -> impl Iterator<Item = PathBuf> {
    let examples = solution.package.manifest_path.with_file_name("examples").into_std_path_buf();
    let mut files = Vec::new();
    for name in names_of(solution).spellings() {
        for extension in FOREIGN_EXTENSIONS {
            files.push(examples.join(format!("{name}_{}.{extension}", role.ending())));
        }
    }
    files.into_iter().filter(|file| file.is_file())
}

fn target_for(project: &Project, solution: Program, role: Role) -> Option<String> {
    let serves = |helper: &Program| {
        let kinship = kinship(project, *helper);
        kinship.is_some_and(|kin| kin.role == Some(role) && kin.solutions.contains(&solution))
    };
    // Few programs have the word at all, which is far quicker to tell.
    let has_word = |Program { target, .. }: &Program| {
        target.name.ends_with(role.ending()) || target.src_path.as_str().contains(role.ending())
    };
    let helpers = project.programs().filter(has_word).filter(serves);
    let nearest = helpers.min_by_key(|helper| helper.package.id != solution.package.id)?;
    Some(nearest.target.name.clone())
}
