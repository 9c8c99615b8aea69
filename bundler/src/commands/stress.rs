//! `bundler stress`: a solution against a brute force, on one generated input after another.

use crate::commands::StressArgs;
use crate::project::Project;
use crate::report::short;
use crate::runner::compare::excerpt;
use crate::runner::samples::{save, tidy};
use crate::runner::{Runner, sample_folder};
use anyhow::{Context, Result, bail};
use std::io::IsTerminal;
use std::process::Command;

pub fn run(arguments: &StressArgs) -> Result<()> {
    let project = Project::containing(&arguments.run.name)?;
    let program = project.find(&arguments.run.name)?;
    let runner = Runner::new(&project, program, &arguments.run)?;
    let generator = runner.helper("generator", &arguments.generator)?;
    let brute = runner.helper("brute force", &arguments.brute)?;
    let (count, on_terminal) = (arguments.count, std::io::stderr().is_terminal());
    for done in 0..count {
        let seed = arguments.seed.wrapping_add(done);
        // On a terminal the next message overwrites this one.
        if on_terminal || done % count.div_ceil(10) == 0 {
            anstream::eprint!("{done}/{count}{}", if on_terminal { '\r' } else { '\n' });
        }
        let output_of = |role: &str, command: &mut Command, input: &[u8]| {
            let run = runner.run_helper(command, input)?;
            match run.problem() {
                Some(problem) => bail!(
                    "on seed {seed} the {role} {problem}\n{}",
                    excerpt("standard error", &run.stderr)
                ),
                None => Ok(tidy(&run.stdout)),
            }
        };
        let input = output_of("generator", Command::new(&generator).arg(seed.to_string()), b"")?;
        let answer = output_of("brute force", &mut Command::new(&brute), &input)?;
        let verdict = runner.judge(&input, &answer, Some(seed))?;
        if !verdict.accepted() {
            anstream::print!("{}", verdict.report(&format!("seed {seed}")));
            let folder = sample_folder(&project, program, &arguments.run);
            let saved = save(&folder, &format!("stress-{seed}"), &input, &answer);
            let saved = saved.with_context(|| {
                format!("cannot save the case of seed {seed} in {}", short(&folder))
            })?;
            bail!("seed {seed} fails; saved as {} (run with HASH_SEED={seed})", short(&saved));
        }
    }
    anstream::println!("{count} of {count} generated cases passed");
    Ok(())
}
