//! Which programs are a solution's helpers by their names alone.

use super::folders;
use crate::project::helper_names::{Kinship, Role};
use crate::project::{Program, Project};

/// What a program's name says of it. With samples of its own it is a problem, whatever its name.
pub fn kinship<'a>(project: &'a Project, program: Program) -> Option<Kinship<Program<'a>>> {
    project.kinship(program.names()).filter(|_| !folders::has_samples(project, program))
}

/// The name of the program that is named for this role beside the solution.
pub fn named_for(project: &Project, solution: Program, role: Role) -> Option<String> {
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
