//! `bundler stress`: a solution against a brute force, on one generated input after another.

mod rounds;
mod saved_cases;
mod tally;

use super::run_flags::{Conclusion, RunFlags, no_interactor};
use crate::problem::helper_names::Role;
use crate::problem::{helpers, starters};
use crate::runner::Runner;
use crate::runner::terms::Terms;
use crate::runner::verdict::Verdict;
use crate::terminal::as_typed;
use anyhow::{Result, anyhow, ensure};
use bundler::{Program, Project};
use rounds::{Round, Rounds};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use tally::{FILE_HINT, Tally};

/// As `--brute`.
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
        && terms.checker.is_none()
        && !terms.is_interactive
    {
        ensure!(
            !is_the_solution(name, project, solution, &terms),
            "the brute force `{name}` is the solution, so no round could fail; give another, or \
             `--brute none` to judge only by the limits"
        );
    }

    let runner = Runner::build(project, solution, terms)?;
    let programs = &runner.launcher.programs;
    let generator = programs.build(Role::Generator, &generator)?;
    let brute = programs.build_if_named(Role::BruteForce, brute.as_deref())?;
    let folder = arguments.run.sample_folder(project, solution)?;
    if let Some(brute) = &brute {
        saved_cases::refuse_contradictions(&runner, brute, &folder)?;
    }

    let tally = Mutex::new(Tally::new(arguments.count));
    let rounds = Rounds { runner, generator, brute, first_seed: arguments.seed, tally };
    if let Some(round) = rounds.play_until_one_fails(arguments.count) {
        return report_failure(round, &rounds.runner, &folder).map(Conclusion::Failed);
    }
    let tally = rounds.tally.into_inner().unwrap();
    if arguments.brute.as_deref() != Some(NO_BRUTE_FORCE) {
        tally.refuse_empty_comparison(rounds.runner.terms())?;
    }
    Ok(Conclusion::Passed(tally.conclude(rounds.runner.terms(), rounds.runner.records())))
}

/// Whether the brute force is the solution's file, or a copy of its source.
fn is_the_solution(brute: &str, project: &Project, solution: Program, terms: &Terms) -> bool {
    let mut files = vec![PathBuf::from(brute)];
    files.extend(project.all_called(brute).iter().map(|it| it.target.src_path.clone().into()));
    if let Some(executable) = &terms.executable {
        return files[0].canonicalize().is_ok_and(|it| executable.canonicalize().ok() == Some(it));
    }
    let source = std::fs::read(&solution.target.src_path).ok();
    files.iter().flat_map(std::fs::read).any(|text| Some(text) == source)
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
        let mut generator = self.generator.clone();
        if generator.is_none() {
            generator = helpers::named_for(project, solution, Role::Generator)?;
        }
        if generator.is_none() {
            let file = start(Role::Generator)?;
            to_do.push(format!("there is no generator: fill in {file}, or give --gen PROGRAM"));
        }
        let mut brute = self.brute.clone();
        if brute.is_none() && !terms.is_interactive {
            brute = helpers::named_for(project, solution, Role::BruteForce)?;
            if let Some(checker) = &terms.checker
                && brute.is_none()
            {
                to_do.push(format!(
                    "there is no brute force: start one with `{}`; or if `{checker}` can do without \
                     the answer, give `--brute none`",
                    as_typed(&["new", &name_for(Role::BruteForce)])
                ));
            } else if brute.is_none() {
                let file = start(Role::BruteForce)?;
                to_do.push(format!(
                    "there is no brute force: fill in {file}, or give --brute PROGRAM or --brute none"
                ));
            }
        }
        ensure!(to_do.is_empty(), to_do.join("\nand "));
        brute.take_if(|name| name == NO_BRUTE_FORCE);
        Ok((generator.unwrap_or_default(), brute))
    }
}

/// Shows the round, saves it if the solution is to blame, and returns the last line.
fn report_failure(round: Round, runner: &Runner, folder: &Path) -> Result<String> {
    let has_empty_answer = round.has_empty_answer();
    let Round { seed, input, answer, outcome } = round;
    let outcome = outcome.map_err(|error| {
        anstream::print!("{}", runner.excerpts().start("input", &runner.as_given(&input)));
        anyhow!("on seed {seed} {}", format!("{error:#}").trim())
    })?;
    anstream::print!("{}", outcome.report(&format!("seed {seed}")));
    if outcome.verdict == Verdict::JudgingFailed {
        return Ok(format!("seed {seed} could not be judged; nothing is saved"));
    }
    if has_empty_answer {
        anstream::println!("  the brute force printed nothing; {FILE_HINT}");
    }
    let mut saved = saved_cases::save(runner, folder, seed, &input, answer.as_deref())?;
    if answer.is_none() && !runner.terms().is_interactive {
        saved += ", and it has no answer";
    }
    if runner.launcher.solution.bundle().is_some_and(|it| it.text().contains("HASH_SEED")) {
        saved += &format!(" (run with HASH_SEED={seed})");
    }
    Ok(format!("seed {seed} fails; {saved}"))
}
