//! Tells the user which solution a command with no name has taken, or asks which they mean.

use crate::problem::choice::{Choice, Doubt};
use crate::terminal::as_typed;
use anyhow::{Result, bail};
use bundler::{Program, Project};

/// `arguments_for` gives the command that names a solution.
pub fn announce<'a>(
    chosen: Result<Choice<'a>, Doubt<'a>>,
    arguments_for: impl Fn(Program) -> Vec<String>,
) -> Result<Program<'a>> {
    match chosen {
        Ok(Choice { solution, reason }) => {
            let name = &solution.target.name;
            anstream::eprintln!("{name}, the solution {reason}: {}", solution.file());
            Ok(solution)
        }
        Err(Doubt { reason, candidates }) => {
            let line_for = |candidate| format!("\n    {}", as_typed(&arguments_for(candidate)));
            let commands: String = candidates.into_iter().map(line_for).collect();
            let colon = if commands.is_empty() { "" } else { ":" };
            bail!("{reason}; name the solution that you mean{colon}{commands}")
        }
    }
}

/// The command that the user gave, with this solution's name.
pub fn given_arguments_with(project: &Project, solution: Program) -> Vec<String> {
    let name = &solution.target.name;
    let is_unique = project.all_called(name).len() == 1;
    let given = std::env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned());
    let mut arguments: Vec<String> = given.collect();
    arguments.insert(1, if is_unique { name.clone() } else { solution.file() });
    arguments
}
