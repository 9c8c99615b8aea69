//! The solution that a command takes when it is given no name: one that is certain, or none.

use super::edits::{self, Edit};
use super::new;
use crate::problem::folders;
use crate::project::{Program, Project};
use crate::report::as_typed;
use anyhow::{Result, bail};
use cargo_metadata::Package;
use std::time::{Duration, SystemTime};

/// Files that change within this time were changed together, as by `git pull` or `cargo fmt`.
const MOMENT: Duration = Duration::from_secs(1);
/// Some file systems round a file's time up by this much.
const ROUNDING: Duration = Duration::from_secs(2);
const MOST_OFFERED: usize = 4;

/// What one edit says of the solution in hand.
struct Clue<'a> {
    edit: Edit<'a>,
    solutions: Vec<Program<'a>>,
    /// Whether the edited program is among them, and may be a helper all the same.
    may_be_helper: bool,
}

/// Finds it, and tells the user. `helpers` are those that the command line names.
pub fn solution<'a>(project: &'a Project, helpers: &[&String]) -> Result<Program<'a>> {
    let helpers: Vec<Program> = helpers.iter().flat_map(|name| project.all_called(name)).collect();
    // A tool, such as the bundler itself, may be large, and is not worth reading.
    let matters = |p: &Program| is_solution(project, *p) || project.kinship(p.names()).is_some();
    let programs: Vec<Program> = project.programs().filter(matters).collect();
    let edits = edits::of(&programs);
    let mut clues = edits.iter().filter_map(|edit| Clue::of(project, edit, &helpers)).peekable();
    let Some(newest) = clues.next() else {
        bail!(
            "this project has no solution yet that you have written in; name a binary or example"
        );
    };
    let mut solutions = newest.solutions.clone();
    let is_at_once = |clue: &Clue| clue.edit.time + MOMENT > newest.edit.time;
    while solutions.len() < MOST_OFFERED
        && let Some(clue) = clues.next_if(is_at_once)
    {
        add_new(&mut solutions, clue.solutions);
    }

    let first = solutions[0];
    let edited = newest.edit.program.file();
    let is_begun = || edits.iter().any(|edit| edit.program == first && edit.is_the_users(project));
    let doubt = if newest.edit.time > SystemTime::now() + ROUNDING {
        format!("a file of `{}` is dated in the future", newest.edit.program.target.name)
    } else if newest.may_be_helper {
        format!("{edited} was edited last, and may be a helper or a solution")
    } else if solutions.len() > 1 {
        "the last changes are to several solutions at once".into()
    } else if !is_begun() {
        format!("{edited} was edited last, and its solution is not begun")
    } else {
        anstream::eprintln!("{}, the solution edited last: {}", first.target.name, first.file());
        return Ok(first);
    };

    while solutions.len() < MOST_OFFERED
        && let Some(clue) = clues.next()
    {
        add_new(&mut solutions, clue.solutions);
    }
    let offered = solutions.iter().take(MOST_OFFERED);
    let commands: String = offered.map(|&solution| command_for(project, solution)).collect();
    bail!("{doubt}; name the solution that you mean:{commands}")
}

impl<'a> Clue<'a> {
    /// `None` if the edit says nothing. An edit to a helper counts for its solution.
    fn of(project: &'a Project, edit: &Edit<'a>, helpers: &[Program]) -> Option<Clue<'a>> {
        let program = edit.program;
        let is_given_as_helper = helpers.contains(&program);
        let has_samples = folders::has_samples(project, program);
        let mut kinship = project.kinship(program.names());
        // With samples of its own, `a_2` is a second problem.
        kinship.take_if(|kin| kin.role.is_none() && has_samples && !is_given_as_helper);
        let is_named_like_a_helper = kinship.is_some();
        let has_role = kinship.as_ref().is_some_and(|kin| kin.role.is_some());

        let mut solutions = kinship.map(|kin| kin.solutions).unwrap_or_default();
        if has_samples || !has_role {
            solutions.insert(0, program);
        }
        solutions.retain(|other| !helpers.contains(other) && is_solution(project, *other));
        let may_be_helper = is_named_like_a_helper && solutions.contains(&program);
        let counts = !solutions.is_empty() && edit.is_the_users(project);
        counts.then(|| Clue { edit: edit.clone(), solutions, may_be_helper })
    }
}

/// A workspace may also hold tools, such as the bundler itself.
fn is_solution(project: &Project, program: Program) -> bool {
    let is_its_package = |package: &Package| package.id == program.package.id;
    let is_where_solutions_go = match new::choose_package(project, None) {
        Ok(home) => is_its_package(home) || project.current_package().is_some_and(is_its_package),
        Err(_) => true,
    };
    let has_folder = || folders::folder_of(project, program.package, &program.target.name).is_dir();
    program.target.is_bin() && is_where_solutions_go || has_folder()
}

fn add_new<'a>(solutions: &mut Vec<Program<'a>>, more: Vec<Program<'a>>) {
    for solution in more {
        if !solutions.contains(&solution) {
            solutions.push(solution);
        }
    }
}

/// The command that the user gave, with this solution's name, on a line of its own.
fn command_for(project: &Project, solution: Program) -> String {
    let name = &solution.target.name;
    let is_unique = project.all_called(name).len() == 1;
    let given = std::env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned());
    let mut arguments: Vec<String> = given.collect();
    arguments.insert(1, if is_unique { name.clone() } else { solution.file() });
    format!("\n    {}", as_typed(&arguments))
}
