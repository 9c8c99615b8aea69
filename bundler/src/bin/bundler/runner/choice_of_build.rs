//! Gets from a build with overflow checks to the judge's verdict.
//!
//! The solution first runs with the checks, and nearly always that is what the judge would see. Only
//! where the checks may have changed the result is the plain build made, and then that decides.

use super::builds::Build;
use super::launcher::{Attempt, Input, Launcher};
use super::overflow::Overflow;
use super::process::Run;
use super::watched::Ending;
use anyhow::Result;
use std::sync::Mutex;

pub struct ChoiceOfBuild {
    /// The build that runs first.
    first: Mutex<Build>,
}

impl ChoiceOfBuild {
    pub fn new(launcher: &Launcher) -> ChoiceOfBuild {
        let solution = &launcher.solution;
        // Under a panic hook of its own, an overflow could pass for a crash.
        let hides_panics = solution.bundle().is_some_and(|bundle| bundle.mentions("set_hook"));
        let is_checked = solution.build == Build::Checked;
        let first = if is_checked && hides_panics { Build::Plain } else { solution.build };
        ChoiceOfBuild { first: Mutex::new(first) }
    }

    /// The run to judge, and the build that it is of.
    pub fn solve(&self, launcher: &Launcher, input: Input) -> Result<(Attempt, Build)> {
        let build = *self.first.lock().unwrap();
        let first = launcher.solve(build, input)?;
        if build != Build::Checked {
            return Ok((first, build));
        }

        if let Some(overflow) = Overflow::find(&first.solution.stderr) {
            let plain = launcher.solve(Build::Plain, input)?;
            // What panics with no checks too, as `strict_add` does, has not wrapped.
            if Overflow::find(&plain.solution.stderr).is_none() {
                launcher.warn_of(overflow, input)?;
            }
            return Ok((plain, Build::Plain));
        }

        if has_run_out(&first.solution) {
            *self.first.lock().unwrap() = Build::Plain;
            let plain = launcher.solve(Build::Plain, input)?;
            if plain.solution.problem().is_some() || are_checks_to_blame(launcher, input)? {
                return Ok((plain, Build::Plain));
            }
        }
        Ok((first, build))
    }
}

/// The checks cost time, and keep the optimiser from saving some stack and memory.
fn has_run_out(run: &Run) -> bool {
    matches!(run.report.ending, Some(Ending::TimedOut(_) | Ending::TooMuchMemory))
        || memchr::memmem::find(&run.stderr, b"has overflowed its stack").is_some()
}

/// If the checked build now does with ease what it failed at, the solution fails by chance.
fn are_checks_to_blame(launcher: &Launcher, input: Input) -> Result<bool> {
    let again = launcher.solve(Build::Checked, input)?.solution;
    Ok(has_run_out(&again) || again.report.time > launcher.terms.time_limit / 2)
}
