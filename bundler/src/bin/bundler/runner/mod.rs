//! Runs a solution on inputs and judges its answers.
//!
//! In go a solution, its [`Terms`], and an input with its answer. Out comes an [`Outcome`]. For
//! example, if the answer is `3` and the solution prints `4`, [`Runner::judge`] gives WA, with the
//! time, the memory, and "line 1, token 1: expected `3`, got `4`".

mod allocations;
mod builds;
mod cargo_helpers;
mod choice_of_build;
pub mod compare;
mod difference;
mod foreign_programs;
pub mod launcher;
pub mod output_excerpts;
mod overflow;
mod process;
pub mod programs;
mod relay;
pub mod supervisor;
pub mod system;
pub mod terms;
pub mod verdict;
pub mod watched;

use crate::problem::helper_names::Role;
use crate::problem::problem_file::FileName;
use crate::problem::saved_text;
use anyhow::Result;
use builds::Build;
use bundler::{Program, Project};
use choice_of_build::ChoiceOfBuild;
use launcher::{Attempt, Input, Launcher};
use output_excerpts::Excerpts;
use process::Run;
use programs::{Built, Programs};
use std::sync::Mutex;
use std::time::Duration;
use terms::Terms;
use verdict::{Outcome, Rejection, Verdict};
use watched::Report;

const NO_ANSWER_HINT: &str = "\n  this case has no answer, so the checker got an empty file for it; \
    a checker that reads the answer needs a brute force";
const TIDYING_HINT: &str = "  blanks were dropped from the input; if they are data, give --exact\n";

pub struct Runner<'a> {
    pub launcher: Launcher<'a>,
    checker: Option<Built<'a>>,
    choice_of_build: ChoiceOfBuild,
    records: Mutex<Records>,
}

/// The most that the solution has taken, where the terms ask for that.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Records {
    pub time: Duration,
    /// `None` while no peak has been large enough to measure.
    pub bytes: Option<u64>,
}

impl Records {
    fn with(self, usage: &Report) -> Records {
        Records { time: self.time.max(usage.time), bytes: self.bytes.max(usage.measured_bytes()) }
    }
}

/// What an output is held to.
#[derive(Clone, Copy)]
pub enum Expected<'a> {
    Answer(&'a [u8]),
    /// The case should have an answer, and cannot pass without one.
    MissingAnswer,
    /// The limits decide, and any checker.
    NoAnswer,
}

/// What became of the solution's output.
struct Judged {
    rejection: Option<Rejection>,
    /// The part of it to show, with its heading.
    excerpt: String,
}

impl<'a> Runner<'a> {
    /// Builds the solution and the programs that judge it.
    pub fn build(project: &'a Project, solution: Program<'a>, terms: Terms) -> Result<Runner<'a>> {
        let judge = terms.bundling.judge.clone();
        let programs = Programs { project, solution, judge, folder: bundler::scratch::folder()? };
        let launcher = Launcher::new(programs, terms)?;
        let Launcher { programs, terms, .. } = &launcher;
        Ok(Runner {
            checker: programs.build_if_named(Role::Checker, terms.checker.as_deref())?,
            choice_of_build: ChoiceOfBuild::new(&launcher),
            records: Mutex::default(),
            launcher,
        })
    }

    pub fn terms(&self) -> &Terms {
        &self.launcher.terms
    }

    pub fn excerpts(&self) -> Excerpts {
        self.launcher.excerpts
    }

    pub fn records(&self) -> Records {
        *self.records.lock().unwrap()
    }

    /// `stored` is the input as it was written, and `seed` that of a stress round.
    pub fn judge(&self, stored: &[u8], expected: Expected, seed: Option<u64>) -> Result<Outcome> {
        let answer = match expected {
            Expected::Answer(text) => Some(self.as_given(text)),
            Expected::MissingAnswer | Expected::NoAnswer => None,
        };
        let input = Input { text: &self.as_given(stored), answer: answer.as_deref(), seed };
        let expected = input.answer.map_or(expected, Expected::Answer);
        let (attempt, build) = self.choice_of_build.solve(&self.launcher, input)?;
        let mut outcome = self.outcome_of(attempt, input, expected)?;

        if self.terms().reports_usage && !outcome.has_failed() {
            let records = self.records();
            // A record must be the plain build's, as the checks cost time.
            if build == Build::Checked && records.with(&outcome.usage) != records {
                let plain = self.launcher.solve(Build::Plain, input)?;
                outcome = self.outcome_of(plain, input, expected)?;
            }
            *self.records.lock().unwrap() = records.with(&outcome.usage);
        }
        if outcome.has_failed()
            && saved_text::with_line_feeds(stored) != saved_text::with_line_feeds(input.text)
        {
            outcome.details += TIDYING_HINT;
        }
        Ok(outcome)
    }

    fn outcome_of(&self, attempt: Attempt, input: Input, expected: Expected) -> Result<Outcome> {
        let Attempt { solution: run, interactor, tout } = attempt;
        let Judged { rejection, excerpt } = match &interactor {
            Some(interactor) => self.judge_dialogue(&run, interactor, input, &tout)?,
            None => self.judge_output(&run, input.text, expected)?,
        };
        if let Some(limit) = self.terms().memory_limit {
            allocations::warn_if_over(&run, limit);
        }

        let excerpts = self.excerpts();
        let mut details = String::new();
        if rejection.is_some() || excerpts.is_verbose {
            details += &excerpts.start("input", input.text);
            details += &excerpt;
        }
        details += &excerpts.messages("standard error", &run.stderr);
        if let Some(rejection) = &rejection {
            details += &format!("  {}\n", rejection.reason.trim());
            if let Some(FileName(name)) = &self.terms().input_file {
                details += &format!("  the input was in the file {name}, not on standard input\n");
            }
        }
        let is_compared = input.answer.is_some() || self.checker.is_some() || interactor.is_some();
        let verdict = match rejection {
            Some(rejection) => rejection.verdict,
            None if is_compared => Verdict::Accepted,
            None => Verdict::Unchecked,
        };
        Ok(Outcome { verdict, usage: run.report, details })
    }

    /// The interactor's objection comes before any failure of the solution, which it may cause.
    fn judge_dialogue(
        &self,
        run: &Run,
        interactor: &Run,
        input: Input,
        tout: &[u8],
    ) -> Result<Judged> {
        let objection = self.objection(Role::Interactor, interactor);
        let mut rejection = objection.or(verdict::of_solution(run));
        match &mut rejection {
            Some(Rejection { verdict: Verdict::TimeLimitExceeded, reason }) => {
                let bundle = self.launcher.solution.bundle();
                *reason += &verdict::deadlock_hint(bundle.and_then(|it| it.proconio.as_ref()));
            }
            Some(_) => {}
            None => rejection = self.check_tout(input, tout)?,
        }
        let heading = "dialogue (> solution, < interactor)";
        Ok(Judged { rejection, excerpt: self.excerpts().both_ends(heading, &run.stdout) })
    }

    fn judge_output(&self, run: &Run, input: &[u8], expected: Expected) -> Result<Judged> {
        let output = run.output();
        let mut excerpt = self.excerpts().start("output", output);
        if let Some(failure) = verdict::of_solution(run).or_else(|| self.unwritten_file(run)) {
            return Ok(Judged { rejection: Some(failure), excerpt });
        }
        let rejection = match expected {
            Expected::Answer(answer) => {
                // For a plain wrong answer, the differences say more than the output does.
                if self.checker.is_none() && !self.excerpts().is_verbose {
                    excerpt.clear();
                }
                self.check(input, output, answer)?
            }
            Expected::MissingAnswer => {
                Some(Verdict::JudgingFailed.because("there is no answer to judge by"))
            }
            Expected::NoAnswer => self.check_with_no_answer(input, output)?,
        };
        Ok(Judged { rejection, excerpt })
    }

    fn unwritten_file(&self, run: &Run) -> Option<Rejection> {
        let FileName(name) = self.terms().output_file.as_ref()?;
        if run.output_file.is_some() {
            return None;
        }
        let mut reason = format!("the solution did not write {name}");
        if !run.stdout.is_empty() {
            reason += "; if the judge takes what it prints, delete `output-file` from problem.toml";
        }
        Some(Verdict::WrongAnswer.because(reason))
    }

    /// An input or an answer as the programs get it.
    pub fn as_given(&self, stored: &[u8]) -> Vec<u8> {
        if self.terms().comparison.is_exact { stored.into() } else { saved_text::tidy(stored) }
    }

    /// Judges what an interactor that had no objection wrote down.
    fn check_tout(&self, input: Input, tout: &[u8]) -> Result<Option<Rejection>> {
        let Some(answer) = input.answer else { return self.check_with_no_answer(input.text, tout) };
        // Most interactors give the verdict themselves, and write nothing.
        let has_both = !tout.trim_ascii().is_empty() && !answer.trim_ascii().is_empty();
        if has_both || self.checker.is_some() {
            self.check(input.text, tout, answer)
        } else {
            Ok(None)
        }
    }

    fn check_with_no_answer(&self, input: &[u8], output: &[u8]) -> Result<Option<Rejection>> {
        if self.checker.is_none() {
            return Ok(None);
        }
        let mut rejection = self.check(input, output, b"")?;
        if let Some(Rejection { verdict: Verdict::JudgingFailed, reason }) = &mut rejection {
            *reason = format!("{}{NO_ANSWER_HINT}", reason.trim_end());
        }
        Ok(rejection)
    }

    fn check(&self, input: &[u8], output: &[u8], answer: &[u8]) -> Result<Option<Rejection>> {
        let Some(checker) = &self.checker else {
            let difference = difference::describe(self.terms().comparison, output, answer);
            return Ok(difference.map(|reason| Verdict::WrongAnswer.because(reason)));
        };
        let run = self.launcher.check(checker, input, output, answer)?;
        Ok(self.objection(Role::Checker, &run))
    }

    /// Whether an output would pass, on an input with this answer.
    pub fn accepts(&self, input: &[u8], output: &[u8], answer: &[u8]) -> Result<bool> {
        Ok(self.check(input, output, &self.as_given(answer))?.is_none())
    }

    /// A checker's or an interactor's verdict, with what it printed.
    fn objection(&self, role: Role, run: &Run) -> Option<Rejection> {
        let mut rejection = verdict::of_testlib(role, run)?;
        let printed = [&run.stderr[..], &run.stdout].concat();
        let message = self.excerpts().messages(&rejection.reason, &printed);
        if !message.is_empty() {
            rejection.reason = message;
        }
        Some(rejection)
    }
}
