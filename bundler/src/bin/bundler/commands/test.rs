//! `bundler test`: every sample of one solution.

use super::run_flags::{Conclusion, RunFlags, no_interactor};
use super::submission::Destinations;
use crate::problem::samples::{self, Case};
use crate::runner::verdict::{self, Verdict};
use crate::runner::{Expected, Runner};
use anyhow::{Result, bail, ensure};
use bundler::report::shown_path;
use bundler::{Program, Project, during};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    run: RunFlags,
    /// Run only this sample, such as `1` for 1.in
    #[arg(long, conflicts_with = "Destinations")]
    case: Option<String>,
    #[command(flatten, next_help_heading = "If every case passes")]
    destinations: Destinations,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let judge = |project: &Project, solution: Program| judge_samples(arguments, project, solution);
    arguments.run.judge_with(&[], judge).map_err(|e| arguments.destinations.with_what_is_stale(e))
}

fn judge_samples(arguments: &Arguments, project: &Project, program: Program) -> Result<Conclusion> {
    let Arguments { run, case, destinations } = arguments;
    let terms = run.terms(project, program)?;
    ensure!(
        !destinations.are_given() || terms.executable.is_none() && !terms.is_debug(),
        "only what was tested as the judge builds it is handed over; drop --exe and --debug"
    );
    if terms.lacks_interactor() {
        // It cannot be judged, but the user may as well see its errors.
        Runner::build(project, program, terms)?;
        bail!("{}\n{}", no_interactor(program), by_hand(program));
    }
    let folder = run.sample_folder(project, program)?;
    ensure!(
        !terms.is_interactive || !samples::all_in(&folder).is_empty(),
        "there is no sample: {}",
        samples::advice_on_secret(&folder)
    );
    let mut cases = samples::to_run(&folder)?;
    if let Some(only) = case {
        cases.retain(|case| case.name() == only);
        ensure!(!cases.is_empty(), "there is no {only}.in in {}", shown_path(&folder));
    }
    let runner = Runner::build(project, program, terms)?;
    let mut passed = 0;
    let mut unchecked = 0;
    for case in &cases {
        // A case that cannot be judged fails, and does not stop the others.
        match judge_and_report(&runner, case) {
            Ok(Verdict::Accepted) => passed += 1,
            Ok(Verdict::Unchecked) => unchecked += 1,
            Ok(_) => case.warn_of_invisible_characters(),
            Err(error) => anstream::print!("{}", verdict::report_broken(case.name(), &error)),
        }
    }
    let total = cases.len();
    let failed = total - passed - unchecked;
    if failed > 0 {
        return Ok(Conclusion::Failed(format!("{failed} of {total} samples failed")));
    }
    let mut line = match passed {
        0 => "no output was checked".into(),
        _ => format!("{passed} of {passed} samples passed"),
    };
    if unchecked > 0 {
        line += &format!("; {unchecked} with no answer only kept to the limits");
    }
    if let Some(bundle) = runner.launcher.solution.bundle().filter(|_| destinations.are_given()) {
        if passed == 0 {
            return Ok(Conclusion::Failed(line));
        }
        line += &destinations.send(bundle.text())?;
    }
    Ok(Conclusion::Passed(line))
}

fn by_hand(Program { package, target, .. }: Program) -> String {
    let kind = if target.is_example() { "--example" } else { "--bin" };
    let command = format!("cargo run -p {} {kind} {}", package.name, target.name);
    format!("note: to talk to the solution by hand, run `{command}` and type the judge's lines")
}

fn judge_and_report(runner: &Runner, case: &Case) -> Result<Verdict> {
    let input = case.input()?;
    let answer = case.answer()?;
    let expected = match &answer {
        Some(answer) => Expected::Answer(answer),
        None if case.is_from_stress() => Expected::NoAnswer,
        None => Expected::MissingAnswer,
    };
    let outcome = during("judging", || runner.judge(&input, expected, None))?;
    anstream::print!("{}", outcome.report(case.name()));
    let terms = runner.terms();
    if let Some(name) = case.missing_answer()
        && !terms.is_interactive
    {
        let consequence = match expected {
            Expected::NoAnswer if terms.checker.is_some() => {
                ", so the checker and the limits decide"
            }
            Expected::NoAnswer => ", so only the limits decide",
            _ => "",
        };
        anstream::println!("  {name} is missing{consequence}");
    }
    Ok(outcome.verdict)
}
