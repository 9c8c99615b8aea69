//! Runs each kind of program on its terms.

use super::builds::Build;
use super::output_excerpts::{Excerpts, has_panic};
use super::overflow::Overflow;
use super::process::{Run, Streams, Supervisors};
use super::programs::{Built, Programs};
use super::terms::Terms;
use super::watched::{Ending, Invocation, Launch};
use crate::problem::helper_names::Role;
use crate::terminal::warn_once_of;
use anyhow::{Result, bail};
use bundler::report::shown_path;
use bundler::{Source, Variables, during};
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Mutex;

/// The other programs may take this many times the solution's limit.
const HELPER_TIME_FACTOR: u32 = 10;

/// A backtrace takes as long as many runs, so one overflow in `std` is traced only this often.
const MOST_TRACES: u32 = 10;

const EMPTY_FOLDER_HINT: &str =
    "  it ran in an empty temporary folder, as a solution does, and saw none of your files\n";

pub struct Launcher<'a> {
    pub terms: Terms,
    pub programs: Programs<'a>,
    pub excerpts: Excerpts,
    pub solution: Built<'a>,
    interactor: Option<Built<'a>>,
    supervisors: Supervisors,
    /// For the solution and a brute force.
    variables: Variables,
    times_traced: Mutex<BTreeMap<Overflow, u32>>,
}

/// What the solution is run on.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub text: &'a [u8],
    pub answer: Option<&'a [u8]>,
    /// That of a stress round. It fixes the snippets' keys, so that the run can be replayed.
    pub seed: Option<u64>,
}

/// One run of the solution, and of any interactor that it talked with.
pub struct Attempt {
    pub solution: Run,
    pub interactor: Option<Run>,
    /// What the interactor wrote to its second argument.
    pub tout: Vec<u8>,
}

impl<'a> Launcher<'a> {
    /// Builds the solution and any interactor.
    pub fn new(programs: Programs<'a>, terms: Terms) -> Result<Launcher<'a>> {
        let solution = programs.build_solution(&terms)?;
        let text = solution.bundle().map(|bundle| bundle.text());
        Ok(Launcher {
            excerpts: Excerpts { is_verbose: terms.is_verbose, bundle: text.map(Source::bundle) },
            interactor: programs.build_if_named(Role::Interactor, terms.interactor.as_deref())?,
            supervisors: Supervisors::new(programs.judge.stack_mib),
            variables: Variables::new(&programs.judge.env, text),
            times_traced: Mutex::default(),
            solution,
            terms,
            programs,
        })
    }

    pub fn generate(&self, generator: &Built, seed: u64) -> Result<Vec<u8>> {
        let mut invocation = generator.invocation.clone();
        invocation.push(seed.to_string().into());
        let run = self.run(Role::Generator, vec![self.helper(invocation)], None)?.remove(0);
        self.output_of(Role::Generator, run)
    }

    /// A brute force may use the problem's files or the standard streams.
    pub fn answer(&self, brute: &Built, input: &[u8]) -> Result<Vec<u8>> {
        let role = Role::BruteForce;
        let streams = Streams { stdin: input, ..self.streams(input) };
        let run = |launch| anyhow::Ok(self.run(role, vec![launch], Some(streams))?.remove(0));
        let answering = run(self.like_solution(brute.invocation.clone()))?;
        if let Some(mut overflow) = Overflow::find(&answering.stderr) {
            if overflow.is_in_std() {
                overflow.move_to_caller(&run(self.traced(brute)?)?.stderr);
            }
            bail!(
                "the brute force overflows at {}: {}; where that is meant, use `wrapping_mul` and \
                 the like",
                shown_path(overflow.place.as_ref()),
                overflow.message
            );
        }
        self.output_of(role, answering)
    }

    fn output_of(&self, role: Role, run: Run) -> Result<Vec<u8>> {
        if let Some(problem) = run.problem() {
            let messages = self.excerpts.messages("standard error", &run.stderr);
            let may_lack_a_file = role == Role::BruteForce && run.has_crashed();
            let place = if may_lack_a_file { EMPTY_FOLDER_HINT } else { "" };
            bail!("the {role} {problem}\n{messages}{place}");
        }
        Ok(run.output_file.unwrap_or(run.stdout))
    }

    /// Runs one build of the solution under its limits.
    pub fn solve(&self, build: Build, input: Input) -> Result<Attempt> {
        let invocation = self.programs.invocation_of(&self.solution, build)?;
        let mut attempt = self.attempt(self.limited(invocation.clone()), input)?;
        let run = &mut attempt.solution;
        if let Some(bytes) = run.allocated
            && self.programs.judge.windows
        {
            // Windows charges for all the memory that is asked for, touched or not.
            run.report.peak_bytes = run.report.peak_bytes.max(Some(bytes));
            run.report.ending = Some(Ending::TooMuchMemory);
        }
        // A backtrace takes time and tens of MiB, so it comes from a run that is not judged.
        if let Some(style) = &self.terms.backtrace_style()
            && run.has_crashed()
            && has_panic(&run.stderr)
            && (build != Build::Checked || Overflow::find(&run.stderr).is_none())
        {
            let traced =
                self.attempt(with_backtrace(self.like_solution(invocation), style), input)?;
            if has_panic(&traced.solution.stderr) {
                run.stderr = traced.solution.stderr;
            }
        }
        Ok(attempt)
    }

    /// Tells the user of an overflow in the solution, once for each of their places.
    pub fn warn_of(&self, mut overflow: Overflow, input: Input) -> Result<()> {
        if overflow.is_in_std() {
            let mut times_traced = self.times_traced.lock().unwrap();
            let times = times_traced.entry(overflow.clone()).or_default();
            if *times == MOST_TRACES {
                return Ok(());
            }
            *times += 1;
            let traced = self.attempt(self.traced(&self.solution)?, input)?;
            overflow.move_to_caller(&traced.solution.stderr);
        }
        let Overflow { message, mut place } = overflow;
        if let Some(bundle) = self.excerpts.bundle {
            place = bundle.with_users_places(&place);
        }
        let occasion = input.seed.map(|seed| format!(" on seed {seed}")).unwrap_or_default();
        let warning = format!(
            "{place}: {message}, in the solution{occasion}. The number wraps, as it would at the \
             judge; where that is meant, use `wrapping_mul` and the like"
        );
        warn_once_of(&place, warning);
        Ok(())
    }

    fn attempt(&self, mut solution: Launch, input: Input) -> Result<Attempt> {
        if let Some(seed) = input.seed {
            solution.variables.push(("HASH_SEED".into(), seed.to_string().into()));
        }
        let mut launches = vec![solution];
        if let Some(interactor) = &self.interactor {
            launches.push(self.testlib(interactor, input.text, b"", input.answer)?);
        }
        let mut runs = self.run("solution", launches, Some(self.streams(input.text)))?;
        let mut tout = Vec::new();
        if self.interactor.is_some() {
            tout = std::fs::read(self.file("output"))?;
        }
        Ok(Attempt { solution: runs.remove(0), interactor: runs.pop(), tout })
    }

    pub fn check(
        &self,
        checker: &Built,
        input: &[u8],
        output: &[u8],
        answer: &[u8],
    ) -> Result<Run> {
        let launch = self.testlib(checker, input, output, Some(answer))?;
        Ok(self.run(Role::Checker, vec![launch], None)?.remove(0))
    }

    fn run(
        &self,
        role: impl std::fmt::Display,
        launches: Vec<Launch>,
        case: Option<Streams>,
    ) -> Result<Vec<Run>> {
        during(format!("running the {role}"), || self.supervisors.run(launches, case))
    }

    fn streams<'b>(&'b self, input: &'b [u8]) -> Streams<'b> {
        Streams {
            stdin: if self.terms.input_file.is_some() { b"" } else { input },
            input_file: self.terms.input_file.as_ref().zip(Some(input)),
            output_file: self.terms.output_file.as_ref(),
        }
    }

    fn helper(&self, invocation: Invocation) -> Launch {
        Launch {
            invocation,
            time_limit: self.terms.time_limit.saturating_mul(HELPER_TIME_FACTOR),
            memory_limit: self.terms.memory_ceiling(),
            ..Launch::default()
        }
    }

    /// With the solution's variables, and a helper's limits.
    fn like_solution(&self, invocation: Invocation) -> Launch {
        Launch { judges_variables: self.variables.clone(), ..self.helper(invocation) }
    }

    /// With the solution's variables and limits.
    fn limited(&self, invocation: Invocation) -> Launch {
        Launch {
            time_limit: self.terms.time_limit,
            memory_limit: self.terms.memory_limit.unwrap_or(self.terms.memory_ceiling()),
            ..with_backtrace(self.like_solution(invocation), "0")
        }
    }

    fn traced(&self, program: &Built) -> Result<Launch> {
        let invocation = self.programs.invocation_of(program, Build::Traced)?;
        Ok(with_backtrace(self.like_solution(invocation), "1"))
    }

    /// `program input output [answer]`, with those files written.
    fn testlib(
        &self,
        program: &Built,
        input: &[u8],
        output: &[u8],
        answer: Option<&[u8]>,
    ) -> Result<Launch> {
        let mut files = vec![("input", input), ("output", output)];
        if let Some(answer) = answer {
            files.push(("answer", answer));
        }
        let mut invocation = program.invocation.clone();
        for (name, bytes) in files {
            // Writing over a file makes some file systems wait for the disk.
            let _ = std::fs::remove_file(self.file(name));
            bundler::scratch::write(&self.file(name), bytes)?;
            invocation.push(self.file(name).into());
        }
        Ok(self.helper(invocation))
    }

    fn file(&self, name: &str) -> PathBuf {
        self.programs.folder.path().join(name)
    }
}

fn with_backtrace(mut launch: Launch, style: &str) -> Launch {
    launch.variables.push(("RUST_BACKTRACE".into(), style.into()));
    launch
}
