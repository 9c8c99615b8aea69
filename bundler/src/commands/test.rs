//! `bundler test`: every sample of one solution.

use crate::commands::TestArgs;
use crate::project::Project;
use crate::report::{coloured, short};
use crate::runner::samples as folder;
use crate::runner::{Runner, sample_folder};
use anyhow::{Result, ensure};
use clap::builder::styling::AnsiColor;

pub fn run(arguments: &TestArgs) -> Result<()> {
    let project = Project::containing(&arguments.run.name)?;
    let program = project.find(&arguments.run.name)?;
    let samples = sample_folder(&project, program, &arguments.run);
    let mut cases = folder::cases(&samples)?;
    if let Some(only) = &arguments.case {
        cases.retain(|case| case.name == *only);
        ensure!(!cases.is_empty(), "there is no {only}.in in {}", short(&samples));
    }
    let runner = Runner::new(&project, program, &arguments.run)?;
    let mut failed = 0;
    for case in &cases {
        let (accepted, report) = match case.read() {
            Ok((input, answer)) => {
                let verdict = runner.judge(&input, &answer, None)?;
                (verdict.accepted(), verdict.report(&case.name))
            }
            Err(error) => (
                false,
                format!("{}{:11}{}: {error:#}\n", coloured(AnsiColor::Red, "FAIL"), "", case.name),
            ),
        };
        failed += usize::from(!accepted);
        anstream::print!("{report}");
    }
    ensure!(failed == 0, "{failed} of {} samples failed", cases.len());
    anstream::println!("{0} of {0} samples passed", cases.len());
    Ok(())
}
