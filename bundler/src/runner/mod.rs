//! Builds a solution and its checker, and gives a verdict on one input.

pub mod compare;
pub mod process;
pub mod samples;

use crate::commands::RunArgs;
use crate::pipeline::{build_lone_file, bundle, options::Verify};
use crate::project::{Program, Project};
use crate::report::coloured;
use crate::runner::compare::{difference, excerpt};
use anyhow::{Context, Result};
use clap::builder::styling::AnsiColor;
use process::Ending;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

/// Checkers, generators and brute forces may take this many times the solution's limit.
const HELPER_TIME_FACTOR: u32 = 10;

pub struct Runner<'a> {
    project: &'a Project,
    arguments: &'a RunArgs,
    scratch: tempfile::TempDir,
    solution: PathBuf,
    checker: Option<PathBuf>,
}

pub struct Verdict {
    /// AC, WA, RE or TLE; or FAIL when the checker breaks.
    code: &'static str,
    time: Duration,
    details: String,
}

impl Verdict {
    pub fn accepted(&self) -> bool {
        self.code == "AC"
    }

    pub fn report(&self, case: &str) -> String {
        let code = coloured(
            if self.accepted() { AnsiColor::Green } else { AnsiColor::Red },
            &format!("{:4}", self.code),
        );
        format!("{code} {:>5} ms  {case}\n{}", self.time.as_millis(), self.details)
    }
}

pub fn sample_folder(project: &Project, program: Program, arguments: &RunArgs) -> PathBuf {
    arguments.samples.clone().unwrap_or_else(|| project.sample_folder(&program.target.name))
}

impl<'a> Runner<'a> {
    pub fn new(
        project: &'a Project,
        program: Program,
        arguments: &'a RunArgs,
    ) -> Result<Runner<'a>> {
        let scratch = tempfile::tempdir().context("cannot make a temporary folder")?;
        let mut solution =
            scratch.path().join("solution").with_extension(std::env::consts::EXE_EXTENSION);
        match &arguments.exe {
            Some(executable) => solution = std::path::absolute(executable)?,
            None => anstream::eprintln!(
                "{}",
                bundle(
                    project,
                    program,
                    &arguments.options.resolve(project, program)?,
                    Verify::Build { executable: &solution, flags: &[] }
                )?
                .summary
            ),
        }
        let mut runner = Runner { project, arguments, scratch, solution, checker: None };
        let by_convention = format!("{}_checker", program.target.name);
        let exists = arguments.tolerance.is_none()
            && project.programs().any(|other| other.target.name == by_convention);
        if let Some(name) = arguments.checker.as_ref().or(exists.then_some(&by_convention)) {
            runner.checker = Some(runner.helper("checker", name)?);
        }
        Ok(runner)
    }

    /// The executable for a binary or example of the project, a lone `.rs` file, or any program file.
    pub fn helper(&self, role: &str, name: &str) -> Result<PathBuf> {
        let build = || match self.project.find(name) {
            Ok(program) => {
                let mut built = crate::project::cargo::artifacts_of(
                    self.project.tools.release_build().args(program.selection()),
                )?
                .into_iter();
                Ok(built
                    .find_map(|artifact| artifact.executable)
                    .context("cargo built no executable")?
                    .into())
            }
            Err(error) if !Path::new(name).is_file() => Err(error),
            Err(_) if !name.ends_with(".rs") => Ok(std::path::absolute(name)?),
            Err(_) => {
                let executable =
                    self.scratch.path().join(role).with_extension(std::env::consts::EXE_EXTENSION);
                build_lone_file(self.project, Path::new(name), &executable).map(|()| executable)
            }
        };
        build().with_context(|| format!("cannot prepare the {role}"))
    }

    pub fn run_helper(&self, command: &mut Command, input: &[u8]) -> Result<process::Run> {
        process::run(command, input, self.arguments.time_limit.saturating_mul(HELPER_TIME_FACTOR))
    }

    /// `hash_seed` fixes the snippets' keys, so that the run can be replayed.
    pub fn judge(&self, input: &[u8], answer: &[u8], hash_seed: Option<u64>) -> Result<Verdict> {
        let mut command = Command::new(&self.solution);
        command.envs(hash_seed.map(|seed| ("HASH_SEED", seed.to_string())));
        let run = process::run(&mut command, input, self.arguments.time_limit)?;
        let failure =
            match (&run.ending, run.problem().map(|problem| format!("the solution {problem}"))) {
                (Ending::TimedOut, Some(problem)) => Some(("TLE", problem)),
                (Ending::TooMuchOutput, Some(problem)) => Some(("WA", problem)),
                (_, Some(problem)) => Some(("RE", problem)),
                (_, None) => self.check(input, &run.stdout, answer)?,
            };
        let Some((code, reason)) = failure else {
            return Ok(Verdict { code: "AC", time: run.time, details: String::new() });
        };
        let stderr = if run.stderr.is_empty() {
            String::new()
        } else {
            excerpt("standard error", &run.stderr)
        };
        Ok(Verdict {
            code,
            time: run.time,
            details: format!("{}{stderr}  {}\n", excerpt("input", input), reason.trim_end()),
        })
    }

    /// The verdict and the reason if the output is not accepted.
    fn check(
        &self,
        input: &[u8],
        output: &[u8],
        answer: &[u8],
    ) -> Result<Option<(&'static str, String)>> {
        let Some(checker) = &self.checker else {
            return Ok(
                difference(output, answer, self.arguments.tolerance).map(|reason| ("WA", reason))
            );
        };
        let mut command = Command::new(checker);
        for (name, bytes) in [("input", input), ("output", output), ("answer", answer)] {
            let path = self.scratch.path().join(name);
            std::fs::write(&path, bytes)?;
            command.arg(path);
        }
        let run = self.run_helper(&mut command, b"")?;
        let Some(problem) = run.problem() else { return Ok(None) };
        // As in testlib: 1 is a wrong answer, 2 a malformed one, and the rest a fault of the checker.
        let rejects =
            matches!(run.ending, Ending::Exited(status) if matches!(status.code(), Some(1 | 2)));
        let heading =
            if rejects { "the checker says".into() } else { format!("the checker {problem}") };
        let reason =
            excerpt("output", output) + &excerpt(&heading, &[run.stderr, run.stdout].concat());
        Ok(Some((if rejects { "WA" } else { "FAIL" }, reason.trim_start().into())))
    }
}
