//! `bundler stress`: a solution against a brute force, on one generated input after another.

mod saved_cases;

use super::run_flags::{Conclusion, RunFlags, no_interactor};
use super::starters;
use crate::project::helper_names::Role;
use crate::project::{Program, Project, cargo::digest};
use crate::report::{mebibytes, warn};
use crate::runner::Runner;
use crate::runner::terms::Terms;
use crate::runner::verdict::Outcome;
use crate::runner::watched::Invocation;
use anyhow::{Result, anyhow, ensure};
use std::collections::HashSet;
use std::io::IsTerminal;
use std::path::Path;
use std::time::Duration;

const FILE_HINT: &str = "does it write to a file instead?";

/// As `--brute`, unless a program has this name.
const NO_BRUTE_FORCE: &str = "none";

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    run: RunFlags,
    /// The program that prints an input, given a seed as its argument [default: NAME_gen]
    #[arg(long = "gen", value_name = "PROGRAM")]
    generator: Option<String>,
    /// The program whose answers are trusted, or `none` to judge only the limits [default: NAME_brute]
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

fn stress(arguments: &Arguments, project: &Project, program: Program) -> Result<Conclusion> {
    let flags = &arguments.run;
    let mut terms = flags.terms(project, program)?;
    ensure!(!terms.lacks_interactor(), no_interactor(program));
    let (generator, brute) = arguments.helpers(project, program, &terms)?;
    terms.needs_answers = brute.is_some() || terms.is_interactive;

    let runner = Runner::build(project, program, terms)?;
    let generator = runner.programs.build(Role::Generator, &generator)?;
    if let Some(name) = &brute
        && runner.terms.executable.is_none()
        && project.all_called(name) == [program]
    {
        warn(format!("the brute force is the solution, so `{name}` is compared with itself"));
    }
    let brute = runner.programs.build_if_named(Role::BruteForce, brute.as_deref())?;
    let folder = flags.sample_folder(project, program);
    if let Some(brute) = &brute {
        saved_cases::warn_of_contradictions(&runner, brute, &folder);
    }
    let mut tally = Tally::default();
    for done in 0..arguments.count {
        show_progress(done, arguments.count);
        let seed = arguments.seed.wrapping_add(done);
        let round = play(&runner, &generator, brute.as_ref(), seed)
            .map_err(|error| anyhow!("on seed {seed} {}", format!("{error:#}").trim()))?;
        if !round.outcome.is_accepted() || runner.terms.is_verbose {
            anstream::print!("{}", round.outcome.report(&format!("seed {seed}")));
        }
        if !round.outcome.is_accepted() {
            if round.has_empty_answer() {
                anstream::println!("  the brute force printed nothing; {FILE_HINT}");
            }
            let saved =
                saved_cases::save(&runner, &folder, seed, &round.input, round.answer.as_deref())?;
            if round.answer.is_none() {
                anstream::println!("  it has no answer");
            }
            return Ok(Conclusion::Failed(format!(
                "seed {seed} fails; {saved} (run with HASH_SEED={seed})"
            )));
        }
        tally.add(&round, &runner);
    }
    Ok(Conclusion::Passed(tally.report(arguments.count, &runner.terms)))
}

impl Arguments {
    /// The generator and any brute force. One that is needed and missing is started for the user.
    fn helpers(
        &self,
        project: &Project,
        solution: Program,
        terms: &Terms,
    ) -> Result<(String, Option<String>)> {
        let start = |role: Role| {
            let name = format!("{}_{}", solution.target.name, role.ending());
            starters::write(project, solution, role, &name)
        };
        let mut to_do = Vec::new();
        let generator = self.generator.clone().or(project.helper_of(solution, Role::Generator));
        if generator.is_none() {
            let file = start(Role::Generator)?;
            to_do.push(format!("there is no generator: fill in {file}, or give --gen PROGRAM"));
        }
        let mut brute = self.brute.clone();
        if brute.is_none() && !terms.is_interactive {
            brute = project.helper_of(solution, Role::BruteForce);
            if brute.is_none() {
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

/// One generated case, and how the solution did on it.
struct Round {
    input: Vec<u8>,
    answer: Option<Vec<u8>>,
    outcome: Outcome,
}

impl Round {
    fn has_empty_answer(&self) -> bool {
        self.answer.as_ref().is_some_and(|answer| answer.trim_ascii().is_empty())
    }
}

fn play(
    runner: &Runner,
    generator: &Invocation,
    brute: Option<&Invocation>,
    seed: u64,
) -> Result<Round> {
    let mut seeded = generator.clone();
    seeded.push(seed.to_string().into());
    let input = runner.output_of(Role::Generator, seeded, None)?;
    let given = runner.as_given(&input);
    let show_input = |_: &anyhow::Error| {
        anstream::print!("{}", runner.excerpts.start("input", &given));
    };
    let mut answer = None;
    if let Some(brute) = brute {
        let printed = runner.output_of(Role::BruteForce, brute.clone(), Some(&given));
        answer = Some(printed.inspect_err(show_input)?);
    }
    let outcome = runner.judge(&input, answer.as_deref(), Some(seed)).inspect_err(show_input)?;
    Ok(Round { input, answer, outcome })
}

fn show_progress(done: u64, count: u64) {
    if std::io::stderr().is_terminal() {
        // The next message overwrites this one.
        anstream::eprint!("{done}/{count}\r");
    } else if done.is_multiple_of(count.div_ceil(10)) {
        anstream::eprintln!("{done}/{count}");
    }
}

/// What the rounds that passed add up to.
#[derive(Default)]
struct Tally {
    distinct_inputs: HashSet<String>,
    empty_answers: u64,
    slowest: Duration,
    most_bytes: u64,
}

impl Tally {
    fn add(&mut self, round: &Round, runner: &Runner) {
        let usage = &round.outcome.usage;
        self.distinct_inputs.insert(digest(&runner.as_given(&round.input)));
        self.empty_answers += u64::from(round.has_empty_answer());
        self.slowest = self.slowest.max(usage.time);
        self.most_bytes = self.most_bytes.max(usage.peak_bytes.unwrap_or(0)).max(usage.floor_bytes);
    }

    fn report(&self, count: u64, terms: &Terms) -> String {
        let distinct = self.distinct_inputs.len() as u64;
        if distinct <= count / 2 {
            let inputs = if distinct == 1 { "input" } else { "inputs" };
            warn(format!(
                "the generator made only {distinct} distinct {inputs} in {count} rounds; does it use \
                 the seed, which is its argument?"
            ));
        }
        if self.empty_answers == count && !terms.is_interactive {
            warn(format!("the brute force printed nothing in any round; {FILE_HINT}"));
        }
        if terms.needs_answers {
            format!("{count} of {count} generated cases passed")
        } else {
            format!(
                "{count} of {count} generated cases kept to the limits, in at most {} ms and {}; \
                 no answer was checked",
                self.slowest.as_millis(),
                mebibytes(self.most_bytes)
            )
        }
    }
}
