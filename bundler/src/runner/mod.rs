//! Runs a solution on inputs and judges its answers.
//!
//! In go a solution, its [`Terms`], and an input with its answer. Out comes an [`Outcome`]. For
//! example, if the answer is `3` and the solution prints `4`, [`Runner::judge`] gives WA, with the
//! time, the memory, and "line 1, token 1: expected `3`, got `4`".

mod allocations;
mod builds;
mod cargo_helpers;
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
mod turn;
pub mod verdict;
pub mod watched;

use crate::problem::problem_file::FileName;
use crate::problem::saved_text;
use crate::project::helper_names::Role;
use crate::project::{Program, Project};
use crate::report::{clip, warn_once, warn_once_of};
use anyhow::Result;
use compare::Sides;
use launcher::{Input, Launcher};
use output_excerpts::Excerpts;
use process::Run;
use programs::{Built, Programs};
use terms::Terms;
use verdict::{Outcome, Rejection, Verdict};

const TIDYING_HINT: &str = "  blanks were dropped from the input; if they are data, give --exact\n";

pub struct Runner<'a> {
    pub launcher: Launcher<'a>,
    checker: Option<Built<'a>>,
    interactor: Option<Built<'a>>,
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
        let programs = Programs { project, solution, judge, folder: crate::scratch::folder()? };
        let launcher = Launcher::new(programs, terms)?;
        let Launcher { programs, terms, .. } = &launcher;
        Ok(Runner {
            checker: programs.build_if_named(Role::Checker, terms.checker.as_deref())?,
            interactor: programs.build_if_named(Role::Interactor, terms.interactor.as_deref())?,
            launcher,
        })
    }

    pub fn terms(&self) -> &Terms {
        &self.launcher.terms
    }

    pub fn excerpts(&self) -> Excerpts {
        self.launcher.excerpts
    }

    /// `stored` is the input as it was written, and `seed` that of a stress round.
    pub fn judge(&self, stored: &[u8], expected: Expected, seed: Option<u64>) -> Result<Outcome> {
        let input = self.as_given(stored);
        let answer = match expected {
            Expected::Answer(text) => Some(self.as_given(text)),
            Expected::MissingAnswer | Expected::NoAnswer => None,
        };
        let answer = answer.as_deref();
        let given = Input { text: &input, seed };
        let mut runs = self.launcher.solve(given, self.interactor.as_ref(), answer)?;
        let run = runs.remove(0);
        let Judged { rejection, excerpt } = match runs.pop() {
            Some(interactor) => self.judge_dialogue(&run, &interactor, &input, answer)?,
            None => self.judge_output(&run, &input, answer.map_or(expected, Expected::Answer))?,
        };

        let excerpts = self.excerpts();
        let mut details = String::new();
        if rejection.is_some() || excerpts.is_verbose {
            details += &excerpts.start("input", &input);
            details += &excerpt;
        }
        details += &excerpts.messages("standard error", &run.stderr);
        if let Some(rejection) = &rejection {
            details += &format!("  {}\n", rejection.reason.trim());
            if saved_text::with_line_feeds(stored) != saved_text::with_line_feeds(&input) {
                details += TIDYING_HINT;
            }
        }
        let verdict = rejection.map_or(Verdict::Accepted, |rejection| rejection.verdict);
        Ok(Outcome { verdict, usage: run.report, details })
    }

    /// The interactor's objection comes before any failure of the solution, which it may cause.
    fn judge_dialogue(
        &self,
        run: &Run,
        interactor: &Run,
        input: &[u8],
        answer: Option<&[u8]>,
    ) -> Result<Judged> {
        let objection = self.objection(Role::Interactor, interactor);
        let mut rejection = objection.or(verdict::of_solution(run));
        match &mut rejection {
            Some(Rejection { verdict: Verdict::TimeLimitExceeded, reason }) => {
                let bundle = self.launcher.solution.bundle();
                *reason += &verdict::deadlock_hint(bundle.and_then(|it| it.proconio.as_ref()));
            }
            Some(_) => {}
            None => rejection = self.check_tout(input, answer)?,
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
            // Only a checker can find fault with an output that is its own answer.
            Expected::NoAnswer => self.check(input, output, output)?,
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
    fn check_tout(&self, input: &[u8], answer: Option<&[u8]>) -> Result<Option<Rejection>> {
        let tout = self.launcher.tout()?;
        let answer = answer.unwrap_or_default();
        let rejection = self.check(input, &tout, answer)?;
        if self.checker.is_some() {
            return Ok(rejection);
        }
        if rejection.is_some() && !tout.trim_ascii().is_empty() && !answer.trim_ascii().is_empty() {
            warn_once(
                "what the interactor wrote to `tout` differs from the answer, and nothing judges \
                 it; if the judge has a checker, give it as --checker",
            );
        }
        Ok(None)
    }

    fn check(&self, input: &[u8], output: &[u8], answer: &[u8]) -> Result<Option<Rejection>> {
        let Some(checker) = &self.checker else {
            let difference = difference::describe(self.terms().comparison, output, answer);
            if difference.is_none() {
                self.warn_of_unequal_integers(output, answer);
            }
            return Ok(difference.map(|reason| Verdict::WrongAnswer.because(reason)));
        };
        let run = self.launcher.check(checker, input, output, answer)?;
        Ok(self.objection(Role::Checker, &run))
    }

    /// Whether an output would pass, on an input with this answer.
    pub fn accepts(&self, input: &[u8], output: &[u8], answer: &[u8]) -> Result<bool> {
        Ok(self.check(input, output, &self.as_given(answer))?.is_none())
    }

    fn warn_of_unequal_integers(&self, got: &[u8], expected: &[u8]) {
        if let Some(tokens) =
            self.terms().comparison.first_unequal_integers(Sides { got, expected })
        {
            let Sides { got, expected } = tokens.map(|token| clip(token, 60));
            warn_once_of(
                "integers",
                format!(
                    "the integer {got} passes for {expected} only by the tolerance; some judges \
                     compare integers exactly"
                ),
            );
        }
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
