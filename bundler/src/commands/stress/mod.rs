//! `bundler stress`: a solution against a brute force, on one generated input after another.

mod rounds;
mod saved_cases;
mod tally;

use super::run_flags::{Conclusion, RunFlags, no_interactor};
use super::{edits, starters};
use crate::project::helper_names::Role;
use crate::project::{Program, Project};
use crate::report::{as_typed, warn};
use crate::runner::Runner;
use crate::runner::terms::Terms;
use crate::runner::verdict::{Outcome, Verdict};
use anyhow::{Result, anyhow, ensure};
use rounds::{Round, Rounds};
use std::path::Path;
use std::sync::Mutex;
use tally::{FILE_HINT, Tally};

/// As `--brute`, unless a program has this name.
const NO_BRUTE_FORCE: &str = "none";

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    run: RunFlags,
    /// The program that prints an input, given a seed as its argument [default: NAME_gen]
    #[arg(long = "gen", value_name = "PROGRAM")]
    generator: Option<String>,
    /// The program whose answers are trusted, or `none` to judge only by the limits and any checker [default: NAME_brute]
    #[arg(long, value_name = "PROGRAM")]
    brute: Option<String>,
    /// How many inputs to try
    #[arg(long, default_value_t = 1000, value_parser = clap::value_parser!(u64).range(1..))]
    count: u64,
    /// The first seed
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let helpers = [&arguments.generator, &arguments.brute];
    arguments.run.judge_with(&helpers, |project, solution| stress(arguments, project, solution))
}

fn stress(arguments: &Arguments, project: &Project, solution: Program) -> Result<Conclusion> {
    let mut terms = arguments.run.terms(project, solution)?;
    ensure!(!terms.lacks_interactor(), no_interactor(solution));
    let (generator, brute) = arguments.helpers(project, solution, &terms)?;
    terms.reports_usage = brute.is_none() && !terms.is_interactive;
    if let Some(name) = &brute
        && terms.executable.is_none()
        && project.all_called(name) == [solution]
    {
        warn(format!("the brute force is the solution, so `{name}` is compared with itself"));
    }

    let runner = Runner::build(project, solution, terms)?;
    let programs = &runner.launcher.programs;
    let generator = programs.build(Role::Generator, &generator)?;
    let brute = programs.build_if_named(Role::BruteForce, brute.as_deref())?;
    let folder = arguments.run.sample_folder(project, solution);
    if let Some(brute) = &brute {
        saved_cases::warn_of_contradictions(&runner, brute, &folder);
    }

    let tally = Mutex::new(Tally::new(arguments.count));
    let mut rounds = Rounds { runner, generator, brute, first_seed: arguments.seed, tally };
    if let Some(round) = rounds.play_until_one_fails(arguments.count) {
        return report_failure(round, &rounds.runner, &folder).map(Conclusion::Failed);
    }
    let launcher = &rounds.runner.launcher;
    let tally = rounds.tally.into_inner().unwrap();
    Ok(Conclusion::Passed(tally.conclude(&launcher.terms, launcher.records())))
}

impl Arguments {
    /// The generator and any brute force. One that is needed and missing is started for the user.
    fn helpers(
        &self,
        project: &Project,
        solution: Program,
        terms: &Terms,
    ) -> Result<(String, Option<String>)> {
        let name_for = |role: Role| format!("{}_{}", solution.target.name, role.ending());
        let start = |role: Role| starters::write(project, solution, role, &name_for(role));
        let mut to_do = Vec::new();
        let generator = self.generator.clone().or(project.helper_of(solution, Role::Generator));
        if generator.is_none() {
            let file = start(Role::Generator)?;
            to_do.push(format!("there is no generator: fill in {file}, or give --gen PROGRAM"));
        }
        let mut brute = self.brute.clone();
        if brute.is_none() && !terms.is_interactive {
            brute = project.helper_of(solution, Role::BruteForce);
            let is_begun = |name: &String| is_written_in(project, name);
            if let Some(checker) = &terms.checker
                && !brute.as_ref().is_some_and(is_begun)
            {
                let starter = brute.is_none().then(|| name_for(Role::BruteForce));
                to_do.push(offer_of_no_brute_force(checker, starter));
            } else if brute.is_none() {
                let file = start(Role::BruteForce)?;
                to_do.push(format!(
                    "there is no brute force: fill in {file}, or give --brute PROGRAM or --brute none"
                ));
            }
        }
        ensure!(to_do.is_empty(), to_do.join("\nand "));
        let is_program = |name: &str| Path::new(name).is_file() || project.find(name).is_ok();
        brute.take_if(|name| name == NO_BRUTE_FORCE && !is_program(name));
        Ok((generator.unwrap_or_default(), brute))
    }
}

/// False for a helper that is still empty, or still its starter.
fn is_written_in(project: &Project, helper: &str) -> bool {
    let programs = project.all_called(helper);
    programs.into_iter().all(|p| edits::is_written_in(project, p, p.target.src_path.as_ref()))
}

/// `starter` is the name under which a brute force could be started, if there is none yet.
fn offer_of_no_brute_force(checker: &str, starter: Option<String>) -> String {
    let mut offer = format!(
        "there is no brute force: give `--brute none`, and `{checker}` will judge each output"
    );
    if let Some(name) = starter {
        offer += &format!("; or start one with `{}`", as_typed(&["new", &name]));
    }
    offer
}

/// Shows the round, saves it if the solution is to blame, and returns the last line.
fn report_failure(round: Round, runner: &Runner, folder: &Path) -> Result<String> {
    let has_empty_answer = round.has_empty_answer();
    let Round { seed, input, answer, outcome } = round;
    let outcome = outcome.map_err(|error| {
        anstream::print!("{}", runner.excerpts().start("input", &runner.as_given(&input)));
        anyhow!("on seed {seed} {}", format!("{error:#}").trim())
    })?;
    let case = format!("seed {seed}");
    if let Some(place) = answer.as_ref().and_then(|answer| answer.overflow.as_ref())
        && !outcome.verdict.is_about_the_run()
    {
        anstream::print!(
            "{}",
            Outcome { verdict: Verdict::JudgingFailed, ..outcome }.report(&case)
        );
        return Ok(format!(
            "on seed {seed} the brute force overflows at {place}, so its answer is not to be \
             trusted; nothing is saved"
        ));
    }

    anstream::print!("{}", outcome.report(&case));
    if has_empty_answer {
        anstream::println!("  the brute force printed nothing; {FILE_HINT}");
    }
    let trusted = answer.filter(|answer| answer.overflow.is_none()).map(|answer| answer.text);
    let mut saved = saved_cases::save(runner, folder, seed, &input, trusted.as_deref())?;
    if trusted.is_none() && !runner.terms().is_interactive {
        saved += ", and it has no answer";
    }
    Ok(format!("seed {seed} fails; {saved} (run with HASH_SEED={seed})"))
}
