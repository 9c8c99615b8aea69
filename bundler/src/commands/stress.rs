//! `bundler stress`: a solution against a brute force, on one generated input after another.

use super::run_flags::RunFlags;
use crate::problem::pairing::STRESS_PREFIX;
use crate::problem::samples;
use crate::project::{Project, cargo::digest};
use crate::report::{short, warn};
use crate::runner::Runner;
use crate::runner::programs::{BRUTE_FORCE, Invocation};
use crate::runner::verdict::Outcome;
use anyhow::{Context, Result, anyhow, bail, ensure};
use std::collections::HashSet;
use std::io::IsTerminal;

const FILE_HINT: &str = "does it write to a file instead?";

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    run: RunFlags,
    /// The program that prints an input, given a seed as its argument
    #[arg(long = "gen", value_name = "PROGRAM")]
    generator: String,
    /// The program whose answers are trusted. With an interactor it is optional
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
    let flags = &arguments.run;
    let project = Project::containing(&flags.name)?;
    let program = flags.bundle.program(&project, &flags.name)?;
    let runner = flags.runner(&project, program)?;
    ensure!(
        arguments.brute.is_some() || runner.interactor.is_some(),
        "give the brute force as --brute PROGRAM"
    );
    let generator = runner.programs.build("generator", &arguments.generator)?;
    let brute = match &arguments.brute {
        Some(name) => Some(runner.programs.build(BRUTE_FORCE, name)?),
        None => None,
    };
    let count = arguments.count;
    let mut distinct_inputs = HashSet::new();
    let mut empty_answers = 0;
    for done in 0..count {
        show_progress(done, count);
        let seed = arguments.seed.wrapping_add(done);
        let round = play(&runner, &generator, brute.as_ref(), seed)
            .map_err(|error| anyhow!("on seed {seed} {}", format!("{error:#}").trim()))?;
        distinct_inputs.insert(digest(&runner.as_given(&round.input)));
        if !round.outcome.is_accepted() || runner.excerpts.is_verbose {
            anstream::print!("{}", round.outcome.report(&format!("seed {seed}")));
        }
        let is_answer_empty = round.answer.as_ref().is_some_and(|a| a.trim_ascii().is_empty());
        empty_answers += u64::from(is_answer_empty);
        if !round.outcome.is_accepted() {
            if is_answer_empty {
                anstream::println!("  the brute force printed nothing; {FILE_HINT}");
            }
            let folder = flags.sample_folder(&project, program);
            let name = format!("{STRESS_PREFIX}{seed}");
            let saved = samples::save(&folder, &name, &round.input, round.answer.as_deref())
                .with_context(|| {
                    format!("cannot save the case of seed {seed} in {}", short(&folder))
                })?;
            bail!("seed {seed} fails; saved as {} (run with HASH_SEED={seed})", short(&saved));
        }
    }
    warn_of_repeats(distinct_inputs.len() as u64, count);
    if empty_answers == count && runner.interactor.is_none() {
        warn(format!("the brute force printed nothing in any round; {FILE_HINT}"));
    }
    anstream::println!("{count} of {count} generated cases passed");
    Ok(())
}

/// One generated case, and how the solution did on it.
struct Round {
    input: Vec<u8>,
    answer: Option<Vec<u8>>,
    outcome: Outcome,
}

fn play(
    runner: &Runner,
    generator: &Invocation,
    brute: Option<&Invocation>,
    seed: u64,
) -> Result<Round> {
    let mut seeded = generator.clone();
    seeded.push(seed.to_string().into());
    let input = runner.output_of("generator", seeded, None)?;
    let given = runner.as_given(&input);
    let show_input = |_: &anyhow::Error| {
        anstream::print!("{}", runner.excerpts.start("input", &given));
    };
    let mut answer = None;
    if let Some(brute) = brute {
        let printed = runner.output_of(BRUTE_FORCE, brute.clone(), Some(&given));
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

fn warn_of_repeats(distinct: u64, count: u64) {
    if distinct <= count / 2 {
        let inputs = if distinct == 1 { "input" } else { "inputs" };
        warn(format!(
            "the generator made only {distinct} distinct {inputs} in {count} rounds; does it use \
             the seed, which is its argument?"
        ));
    }
}
