//! `bundler test`: every sample of one solution.

use super::run_flags::RunFlags;
use crate::problem::samples::{self, Case};
use crate::progress::during;
use crate::project::Project;
use crate::report::short;
use crate::runner::{Runner, verdict};
use anyhow::{Result, ensure};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    run: RunFlags,
    /// Run only this sample, such as `1` for 1.in
    #[arg(long)]
    case: Option<String>,
}

pub fn run(Arguments { run, case }: &Arguments) -> Result<()> {
    let project = Project::containing(&run.name)?;
    let program = run.bundle.program(&project, &run.name)?;
    let folder = run.sample_folder(&project, program);
    let mut cases = samples::cases(&folder)?;
    if let Some(only) = case {
        cases.retain(|case| case.name == *only);
        ensure!(!cases.is_empty(), "there is no {only}.in in {}", short(&folder));
    }
    let runner = run.runner(&project, program)?;
    let mut passed = 0;
    for case in &cases {
        // A case that cannot be judged fails, and does not stop the others.
        match judge_and_report(&runner, case) {
            Ok(true) => passed += 1,
            Ok(false) => {}
            Err(error) => anstream::print!("{}", verdict::report_broken(&case.name, &error)),
        }
    }
    ensure!(passed == cases.len(), "{} of {} samples failed", cases.len() - passed, cases.len());
    anstream::println!("{passed} of {passed} samples passed");
    Ok(())
}

/// Returns whether the case passed.
fn judge_and_report(runner: &Runner, case: &Case) -> Result<bool> {
    let input = case.input()?;
    let answer = case.answer()?;
    let outcome = during("judging", || runner.judge(&input, answer.as_deref(), None))?;
    anstream::print!("{}", outcome.report(&case.name));
    if let Some(name) = case.missing_answer()
        && runner.interactor.is_none()
    {
        anstream::println!("  {name} is missing");
    }
    Ok(outcome.is_accepted())
}
