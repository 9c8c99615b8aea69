//! Runs a solution on inputs and judges its answers.
//!
//! In go a solution, its [`Terms`], and an input with its answer. Out comes an [`Outcome`]. For
//! example, if the answer is `3` and the solution prints `4`, [`Runner::judge`] gives WA, with the
//! time, the memory, and "line 1, token 1: expected `3`, got `4`".

mod allocations;
pub mod compare;
mod difference;
mod lone_files;
pub mod output_excerpts;
mod process;
pub mod programs;
mod relay;
pub mod supervisor;
pub mod system;
pub mod terms;
mod turn;
pub mod verdict;
pub mod watched;

use crate::judges::variables::Variables;
use crate::pipeline::check::source_map::Source;
use crate::problem::problem_file::FileName;
use crate::problem::saved_text;
use crate::progress::during;
use crate::project::helper_names::Role;
use crate::project::{Program, Project};
use crate::report::{clip, warn_once, warn_once_of};
use anyhow::{Result, bail};
use cargo_metadata::semver::Version;
use compare::Sides;
use output_excerpts::Excerpts;
use process::{Run, Streams};
use programs::Programs;
use std::path::PathBuf;
use terms::Terms;
use verdict::{Outcome, Rejection, Verdict};
use watched::{Invocation, Launch};

/// The other programs may take this many times the solution's limit.
const HELPER_TIME_FACTOR: u32 = 10;

const TIDYING_HINT: &str = "  blanks were dropped from the input; if they are data, give --exact\n";

const EMPTY_FOLDER_HINT: &str =
    "  it ran in an empty temporary folder, as a solution does, and saw none of your files\n";

pub struct Runner<'a> {
    pub terms: Terms,
    pub programs: Programs<'a>,
    pub excerpts: Excerpts,
    solution: Invocation,
    checker: Option<Invocation>,
    interactor: Option<Invocation>,
    /// For the solution and a brute force.
    variables: Variables,
    /// The version that the solution reads its input with.
    proconio: Option<Version>,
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
        let mut bundle = None;
        if terms.executable.is_none() {
            let built = programs.build_solution(&terms)?;
            anstream::eprintln!("{}", built.summary);
            bundle = Some(built);
        }
        let text = bundle.as_ref().map(|bundle| bundle.text);
        let executable = terms.executable.clone().unwrap_or(programs.path_for("solution"));
        Ok(Runner {
            solution: lone_files::as_executable(&executable)?,
            checker: programs.build_if_named(Role::Checker, terms.checker.as_deref())?,
            interactor: programs.build_if_named(Role::Interactor, terms.interactor.as_deref())?,
            excerpts: Excerpts { is_verbose: terms.is_verbose, bundle: text.map(Source::bundle) },
            variables: Variables::new(&programs.judge.env, text),
            proconio: bundle.and_then(|bundle| bundle.proconio),
            terms,
            programs,
        })
    }

    /// `stored` is the input as it was written. `hash_seed` fixes the snippets' keys, so that the
    /// run can be replayed.
    pub fn judge(
        &self,
        stored: &[u8],
        answer: Option<&[u8]>,
        hash_seed: Option<u64>,
    ) -> Result<Outcome> {
        let input = self.as_given(stored);
        let answer = answer.map(|text| self.as_given(text));
        let answer = answer.as_deref();
        let (run, objection) = self.run_solution(&input, answer, hash_seed)?;
        let Judged { rejection, excerpt } = match self.interactor {
            Some(_) => self.judge_dialogue(&run, objection, &input, answer)?,
            None => self.judge_output(&run, &input, answer)?,
        };

        let mut details = String::new();
        if rejection.is_some() || self.excerpts.is_verbose {
            details += &self.excerpts.start("input", &input);
            details += &excerpt;
        }
        details += &self.excerpts.messages("standard error", &run.stderr);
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
        objection: Option<Rejection>,
        input: &[u8],
        answer: Option<&[u8]>,
    ) -> Result<Judged> {
        let mut rejection = objection.or(verdict::of_solution(run));
        match &mut rejection {
            Some(Rejection { verdict: Verdict::TimeLimitExceeded, reason }) => {
                *reason += &verdict::deadlock_hint(self.proconio.as_ref());
            }
            Some(_) => {}
            None => rejection = self.check_tout(input, answer)?,
        }
        let excerpt = self.excerpts.both_ends("dialogue (> solution, < interactor)", &run.stdout);
        Ok(Judged { rejection, excerpt })
    }

    fn judge_output(&self, run: &Run, input: &[u8], answer: Option<&[u8]>) -> Result<Judged> {
        let output = run.output_file.as_ref().unwrap_or(&run.stdout);
        let mut excerpt = self.excerpts.start("output", output);
        let failure = verdict::of_solution(run).or_else(|| self.unwritten_file(run));
        let rejection = match (failure, answer) {
            (Some(failure), _) => Some(failure),
            (None, None) if !self.terms.needs_answers => None,
            (None, None) => Some(Verdict::JudgingFailed.because("there is no answer to judge by")),
            (None, Some(answer)) => {
                // For a plain wrong answer, the differences say more than the output does.
                if self.checker.is_none() && !self.excerpts.is_verbose {
                    excerpt.clear();
                }
                self.check(input, output, answer)?
            }
        };
        Ok(Judged { rejection, excerpt })
    }

    fn unwritten_file(&self, run: &Run) -> Option<Rejection> {
        let FileName(name) = self.terms.output_file.as_ref()?;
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
        if self.terms.comparison.is_exact { stored.into() } else { saved_text::tidy(stored) }
    }

    /// What a generator prints or, given an input, a brute force. That may use the problem's files
    /// or the standard streams.
    pub fn output_of(
        &self,
        role: Role,
        program: Invocation,
        input: Option<&[u8]>,
    ) -> Result<Vec<u8>> {
        let case = input.map(|input| Streams { stdin: input, ..self.streams(input) });
        let launch = if case.is_some() { self.solver(program) } else { self.helper(program) };
        let run = self.run(&role.to_string(), vec![launch], case)?.remove(0);
        if let Some(problem) = run.problem() {
            let messages = self.excerpts.messages("standard error", &run.stderr);
            let place = if case.is_some() { EMPTY_FOLDER_HINT } else { "" };
            bail!("the {role} {problem}\n{messages}{place}");
        }
        Ok(run.output_file.unwrap_or(run.stdout))
    }

    /// The solution's run, and any objection by the interactor.
    fn run_solution(
        &self,
        input: &[u8],
        answer: Option<&[u8]>,
        hash_seed: Option<u64>,
    ) -> Result<(Run, Option<Rejection>)> {
        let run = |mut solution: Launch, backtrace: &str| {
            solution.variables.push(("RUST_BACKTRACE".into(), backtrace.into()));
            if let Some(seed) = hash_seed {
                solution.variables.push(("HASH_SEED".into(), seed.to_string().into()));
            }
            let mut launches = vec![solution];
            if let Some(interactor) = &self.interactor {
                launches.push(self.testlib(interactor, input, b"", answer)?);
            }
            self.run("solution", launches, Some(self.streams(input)))
        };
        let unlimited = self.solver(self.solution.clone());
        let limited = Launch {
            time_limit: self.terms.allowed_time(),
            memory_limit: self.terms.memory_limit,
            ..unlimited.clone()
        };
        let mut runs = run(limited, "0")?;
        let mut solution = runs.remove(0);
        let verdict = verdict::of_solution(&solution).map(|rejection| rejection.verdict);
        if let Some(limit) = self.terms.memory_limit
            && verdict != Some(Verdict::MemoryLimitExceeded)
        {
            allocations::warn_if_over(&solution, limit);
        }
        let objection = runs.pop().and_then(|interactor| self.objection("interactor", &interactor));

        // A backtrace takes time and tens of MiB, so it comes from a run that is not judged.
        if let Some(style) = &self.terms.backtrace_style()
            && verdict == Some(Verdict::RuntimeError)
            && output_excerpts::has_panic(&solution.stderr)
        {
            let traced = run(unlimited, style)?.remove(0);
            if output_excerpts::has_panic(&traced.stderr) {
                solution.stderr = traced.stderr;
            }
        }
        self.terms.warn_of_unjudged_limits(&self.programs.solution.target.name, &solution.report);
        Ok((solution, objection))
    }

    fn streams<'b>(&'b self, input: &'b [u8]) -> Streams<'b> {
        Streams {
            stdin: if self.terms.input_file.is_some() { b"" } else { input },
            input_file: self.terms.input_file.as_ref().zip(Some(input)),
            output_file: self.terms.output_file.as_ref(),
        }
    }

    fn run(&self, role: &str, launches: Vec<Launch>, case: Option<Streams>) -> Result<Vec<Run>> {
        during(format!("running the {role}"), || {
            process::run(launches, case, self.programs.judge.stack_mib)
        })
    }

    fn helper(&self, words: Invocation) -> Launch {
        let time_limit = self.terms.allowed_time().saturating_mul(HELPER_TIME_FACTOR);
        Launch { words, time_limit, ..Launch::default() }
    }

    /// The solution or a brute force, with a helper's limits.
    fn solver(&self, words: Invocation) -> Launch {
        Launch { judges_variables: self.variables.clone(), ..self.helper(words) }
    }

    /// Judges what an interactor that had no objection wrote down.
    fn check_tout(&self, input: &[u8], answer: Option<&[u8]>) -> Result<Option<Rejection>> {
        let tout = std::fs::read(self.file("output"))?;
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
            let difference = difference::describe(self.terms.comparison, output, answer);
            if difference.is_none() {
                self.warn_of_unequal_integers(output, answer);
            }
            return Ok(difference.map(|reason| Verdict::WrongAnswer.because(reason)));
        };
        let launch = self.testlib(checker, input, output, Some(answer))?;
        let run = self.run("checker", vec![launch], None)?.remove(0);
        Ok(self.objection("checker", &run))
    }

    /// Whether an output would pass, on an input with this answer.
    pub fn accepts(&self, input: &[u8], output: &[u8], answer: &[u8]) -> Result<bool> {
        Ok(self.check(input, output, &self.as_given(answer))?.is_none())
    }

    fn warn_of_unequal_integers(&self, got: &[u8], expected: &[u8]) {
        if let Some(words) = self.terms.comparison.first_unequal_integers(Sides { got, expected }) {
            let Sides { got, expected } = words.map(|word| clip(word, 60));
            warn_once_of(
                "integers",
                format!(
                    "the integer {got} passes for {expected} only by the tolerance; some judges \
                     compare integers exactly"
                ),
            );
        }
    }

    /// A checker's or an interactor's verdict, in its own words if it printed any.
    fn objection(&self, role: &str, run: &Run) -> Option<Rejection> {
        let mut rejection = verdict::of_testlib(role, run)?;
        let printed = [&run.stderr[..], &run.stdout].concat();
        let words = self.excerpts.messages(&rejection.reason, &printed);
        if !words.is_empty() {
            rejection.reason = words;
        }
        Some(rejection)
    }

    /// `program input output [answer]`, with those files written.
    fn testlib(
        &self,
        program: &Invocation,
        input: &[u8],
        output: &[u8],
        answer: Option<&[u8]>,
    ) -> Result<Launch> {
        let mut files = vec![("input", input), ("output", output)];
        if let Some(answer) = answer {
            files.push(("answer", answer));
        }
        let mut words = program.clone();
        for (name, bytes) in files {
            crate::scratch::write(&self.file(name), bytes)?;
            words.push(self.file(name).into());
        }
        let variables = vec![lone_files::python_crash_hook(self.programs.folder.path())?];
        Ok(Launch { variables, ..self.helper(words) })
    }

    fn file(&self, name: &str) -> PathBuf {
        self.programs.folder.path().join(name)
    }
}
