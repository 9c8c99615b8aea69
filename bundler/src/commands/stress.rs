//! `bundler stress`: a solution against a brute force, on one generated input after another.

use super::run_flags::RunFlags;
use crate::project::Project;
use crate::report::short;
use crate::runner::samples;
use anyhow::{Context, Result, anyhow, bail, ensure};
use std::io::IsTerminal;
use std::process::Command;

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
    let Arguments { run, count, .. } = arguments;
    let project = Project::containing(&run.name)?;
    let program = run.bundle.program(&project, &run.name)?;
    let runner = run.runner(&project, program)?;
    ensure!(
        arguments.brute.is_some() || runner.interactor.is_some(),
        "give the brute force as --brute PROGRAM"
    );
    let generator = runner.programs.build("generator", &arguments.generator)?;
    let brute = arguments
        .brute
        .as_ref()
        .map(|name| runner.programs.build("brute force", name))
        .transpose()?;
    let on_terminal = std::io::stderr().is_terminal();
    for done in 0..*count {
        let seed = arguments.seed.wrapping_add(done);
        // On a terminal the next message overwrites this one.
        if on_terminal || done % count.div_ceil(10) == 0 {
            anstream::eprint!("{done}/{count}{}", if on_terminal { '\r' } else { '\n' });
        }
        let output_of = |role: &str, command: &Command, input: &[u8]| {
            runner
                .output_of(role, command, input)
                .map_err(|error| anyhow!("on seed {seed} {error:#}"))
        };
        let input = output_of("generator", Command::new(&generator).arg(seed.to_string()), b"")?;
        let answer = brute
            .as_ref()
            .map(|brute| output_of("brute force", &Command::new(brute), &input))
            .transpose()?;
        let verdict = runner.judge(&input, answer.as_deref(), Some(seed))?;
        if !verdict.is_accepted() || runner.excerpts.is_verbose {
            anstream::print!("{}", verdict.report(&format!("seed {seed}")));
        }
        if !verdict.is_accepted() {
            let folder = run.sample_folder(&project, program);
            let saved =
                samples::save(&folder, &format!("stress-{seed}"), &input, answer.as_deref())
                    .with_context(|| {
                        format!("cannot save the case of seed {seed} in {}", short(&folder))
                    })?;
            bail!("seed {seed} fails; saved as {} (run with HASH_SEED={seed})", short(&saved));
        }
    }
    anstream::println!("{count} of {count} generated cases passed");
    Ok(())
}
