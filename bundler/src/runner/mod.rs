//! Runs a solution on inputs and judges its answers.

pub mod compare;
pub mod excerpt;
mod interaction;
pub mod problem;
mod process;
pub mod programs;
pub mod samples;
pub mod saved_text;
pub mod supervisor;
pub mod system;
pub mod verdict;

use crate::report::warn;
use anyhow::{Result, bail};
use compare::Comparison;
use excerpt::Excerpts;
use process::{Run, Running};
use programs::Programs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Once;
use supervisor::Limits;
use verdict::{Rejection, Verdict};

/// The other programs may take this many times the solution's limit.
const HELPER_TIME_FACTOR: u32 = 10;

const FLUSH_HINT: &str =
    "; if both sides were waiting, flush after each query, and read a line at a time";

pub struct Runner<'a> {
    pub programs: Programs<'a>,
    pub solution: PathBuf,
    pub checker: Option<PathBuf>,
    pub interactor: Option<PathBuf>,
    pub limits: Limits,
    pub comparison: Comparison,
    pub excerpts: Excerpts,
    pub shows_backtraces: bool,
}

impl Runner<'_> {
    /// `hash_seed` fixes the snippets' keys, so that the run can be replayed.
    pub fn judge(
        &self,
        input: &[u8],
        answer: Option<&[u8]>,
        hash_seed: Option<u64>,
    ) -> Result<Verdict> {
        let mut command = Command::new(&self.solution);
        command.envs(hash_seed.map(|seed| ("HASH_SEED", seed.to_string())));
        command.envs(self.shows_backtraces.then_some(("RUST_BACKTRACE", "1")));
        let (run, printed, rejection) = match &self.interactor {
            Some(interactor) => self.interact(&command, interactor, input, answer)?,
            None => {
                let run = process::run(&command, input, self.limits)?;
                let failure = verdict::of_solution(&run);
                // For a plain wrong answer, the first difference says more than the output does.
                let is_shown =
                    failure.is_some() || self.checker.is_some() || self.excerpts.is_verbose;
                let printed = if is_shown {
                    self.excerpts.start("output", &run.stdout)
                } else {
                    String::new()
                };
                let rejection = failure
                    .map_or_else(|| self.check(input, &run.stdout, answer), |f| Ok(Some(f)))?;
                (run, printed, rejection)
            }
        };
        self.warn_of_platform(&run);
        let mut details = String::new();
        if rejection.is_some() || self.excerpts.is_verbose {
            details = self.excerpts.start("input", input) + &printed;
        }
        details += &self.excerpts.messages("standard error", &run.stderr);
        details.extend(rejection.iter().map(|(_, reason)| format!("  {}\n", reason.trim())));
        let (time, peak_bytes) = (run.report.time, run.report.peak_bytes);
        Ok(Verdict { rejection: rejection.map(|(code, _)| code), time, peak_bytes, details })
    }

    /// What a generator or a brute force prints.
    pub fn output_of(&self, role: &str, command: &Command, input: &[u8]) -> Result<Vec<u8>> {
        let run = process::run(command, input, self.helper_limits())?;
        match run.problem() {
            Some(problem) => bail!(
                "the {role} {problem}\n{}",
                self.excerpts.messages("standard error", &run.stderr)
            ),
            None => Ok(saved_text::tidy(&run.stdout)),
        }
    }

    fn helper_limits(&self) -> Limits {
        Limits {
            time: self.limits.time.saturating_mul(HELPER_TIME_FACTOR),
            memory_bytes: None,
            ..self.limits
        }
    }

    /// The solution's run, the dialogue, and any rejection.
    fn interact(
        &self,
        solution: &Command,
        interactor: &Path,
        input: &[u8],
        answer: Option<&[u8]>,
    ) -> Result<(Run, String, Option<Rejection>)> {
        let command = self.testlib_command(interactor, input, b"", answer)?;
        let interactor = Running::start(&command, None, self.helper_limits())?;
        let talk = interaction::interact(Running::start(solution, None, self.limits)?, interactor)?;
        let failure = verdict::of_solution(&talk.solution)
            .map(|(code, reason)| (code, reason + if code == "TLE" { FLUSH_HINT } else { "" }));
        let objection = self.objection("interactor", &talk.interactor);
        let mut rejection =
            if talk.interactor_was_first { objection.or(failure) } else { failure.or(objection) };
        if rejection.is_none() && self.checker.is_some() {
            rejection = self.check(input, &std::fs::read(self.file("output"))?, answer)?;
        }
        let dialogue =
            self.excerpts.both_ends("dialogue (> solution, < interactor)", &talk.dialogue);
        Ok((talk.solution, dialogue, rejection))
    }

    fn check(
        &self,
        input: &[u8],
        output: &[u8],
        answer: Option<&[u8]>,
    ) -> Result<Option<Rejection>> {
        let answer = answer.unwrap_or_default();
        let Some(checker) = &self.checker else {
            return Ok(self.comparison.difference(output, answer).map(|reason| ("WA", reason)));
        };
        let command = self.testlib_command(checker, input, output, Some(answer))?;
        Ok(self.objection("checker", &process::run(&command, b"", self.helper_limits())?))
    }

    fn objection(&self, role: &str, run: &Run) -> Option<Rejection> {
        let (code, heading) = verdict::of_testlib(role, run)?;
        let words = self.excerpts.messages(&heading, &[&run.stderr[..], &run.stdout].concat());
        Some((code, if words.is_empty() { heading } else { words }))
    }

    /// `program input output [answer]`, with those files written.
    fn testlib_command(
        &self,
        program: &Path,
        input: &[u8],
        output: &[u8],
        answer: Option<&[u8]>,
    ) -> Result<Command> {
        let mut command = Command::new(program);
        for (name, bytes) in
            [("input", input), ("output", output)].into_iter().chain(Some("answer").zip(answer))
        {
            std::fs::write(self.file(name), bytes)?;
            command.arg(self.file(name));
        }
        Ok(command)
    }

    fn file(&self, name: &str) -> PathBuf {
        self.programs.folder.path().join(name)
    }

    fn warn_of_platform(&self, run: &Run) {
        static SAID: Once = Once::new();
        SAID.call_once(|| {
            if run.report.peak_bytes.is_none() {
                warn("memory is not measured or limited on this platform");
            }
            if !run.report.had_full_stack {
                warn(format!(
                    "the system's limit on the stack is below the {} MiB of the judge",
                    self.limits.stack_mib
                ));
            }
        });
    }
}
