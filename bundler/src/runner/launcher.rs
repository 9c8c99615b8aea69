//! Runs each kind of program on its terms, and gets from a checked build to the judge's result.
//!
//! A solution and a Rust brute force first run with overflow checks. Nearly always that run is also
//! what the judge would see. When it may not be, the plain build is made and has the last word.

use super::builds::Build;
use super::output_excerpts::{Excerpts, has_panic};
use super::overflow::Overflows;
use super::process::{Run, Streams, Supervisors};
use super::programs::{Built, Programs};
use super::terms::Terms;
use super::watched::{Ending, Invocation, Launch, Report};
use super::{allocations, foreign_programs};
use crate::judges::variables::Variables;
use crate::pipeline::check::source_map::Source;
use crate::progress::during;
use crate::project::helper_names::Role;
use crate::syntax::tokens;
use anyhow::{Result, bail};
use std::path::PathBuf;
use std::sync::Mutex;
use std::time::Duration;

/// The other programs may take this many times the solution's limit.
const HELPER_TIME_FACTOR: u32 = 10;

/// After one TLE, the checked build gets the limit divided by this, so that an endless loop is not
/// waited for twice on every case.
const SHORT_WAIT_DIVISOR: u32 = 10;

const EMPTY_FOLDER_HINT: &str =
    "  it ran in an empty temporary folder, as a solution does, and saw none of your files\n";

/// The error for a run that outlasted the [`Launcher::patience`].
#[derive(Debug)]
pub struct TooSlow;

impl std::fmt::Display for TooSlow {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("a program is too slow to run beside others")
    }
}

pub struct Launcher<'a> {
    pub terms: Terms,
    pub programs: Programs<'a>,
    pub excerpts: Excerpts,
    pub solution: Built<'a>,
    /// Set while runs overlap, when their times prove nothing. No program may take longer.
    pub patience: Option<Duration>,
    supervisors: Supervisors,
    /// For the solution and a brute force.
    variables: Variables,
    /// Whether the solution has a panic hook of its own, under which an overflow may not show.
    may_hide_panics: bool,
    plain_records: Mutex<Records>,
    overflows: Overflows,
}

/// The most that the solution has taken so far, in runs other than those of the checked build.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Records {
    pub time: Duration,
    pub bytes: u64,
}

impl Records {
    fn with(self, usage: &Report) -> Records {
        let bytes = usage.peak_bytes.unwrap_or(0).max(usage.floor_bytes);
        Records { time: self.time.max(usage.time), bytes: self.bytes.max(bytes) }
    }
}

/// What a solution or a brute force is run on.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub text: &'a [u8],
    /// That of a stress round. It fixes the snippets' keys, so that the run can be replayed.
    pub seed: Option<u64>,
}

/// What a brute force printed.
pub struct Answer {
    pub text: Vec<u8>,
    /// The place where it overflowed on the way, if it did.
    pub overflow: Option<String>,
}

impl<'a> Launcher<'a> {
    /// Builds the solution.
    pub fn new(programs: Programs<'a>, terms: Terms) -> Result<Launcher<'a>> {
        let solution = programs.build_solution(&terms)?;
        let code = solution.bundle().map(|bundle| bundle.checked.code);
        let text = code.map(|code| code.text);
        Ok(Launcher {
            excerpts: Excerpts { is_verbose: terms.is_verbose, bundle: text.map(Source::bundle) },
            patience: None,
            supervisors: Supervisors::new(programs.judge.stack_mib),
            variables: Variables::new(&programs.judge.env, text),
            may_hide_panics: code.is_some_and(|code| tokens::contains(code.tokens, &["set_hook"])),
            plain_records: Mutex::default(),
            overflows: Overflows::default(),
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
    pub fn answer(&self, brute: &Built, input: Input) -> Result<Answer> {
        let role = Role::BruteForce;
        let streams = Streams { stdin: input.text, ..self.streams(input.text) };
        let run = |launch| anyhow::Ok(self.run(role, vec![launch], Some(streams))?.remove(0));
        let mut last_run = run(self.like_solution(brute.invocation.clone()))?;
        let overflow = self.report_overflow(brute, &last_run, input, run)?;
        if overflow.is_some() || brute.build == Build::Checked && has_run_out_of_stack(&last_run) {
            last_run = run(self.like_solution(self.programs.rebuilt(brute, Build::Plain)?))?;
        }
        Ok(Answer { text: self.output_of(role, last_run)?, overflow })
    }

    fn output_of(&self, role: Role, run: Run) -> Result<Vec<u8>> {
        if let Some(problem) = run.problem() {
            let messages = self.excerpts.messages("standard error", &run.stderr);
            let place = if role == Role::BruteForce { EMPTY_FOLDER_HINT } else { "" };
            bail!("the {role} {problem}\n{messages}{place}");
        }
        Ok(run.output_file.unwrap_or(run.stdout))
    }

    /// The solution's run as the judge would see it, and then that of any interactor.
    pub fn solve(
        &self,
        input: Input,
        interactor: Option<&Built>,
        answer: Option<&[u8]>,
    ) -> Result<Vec<Run>> {
        let run = |mut solution: Launch| {
            if let Some(seed) = input.seed {
                solution.variables.push(("HASH_SEED".into(), seed.to_string().into()));
            }
            let mut launches = vec![solution];
            if let Some(interactor) = interactor {
                launches.push(self.testlib(interactor, input.text, b"", answer)?);
            }
            self.run("solution", launches, Some(self.streams(input.text)))
        };
        let run_unjudged = |launch| anyhow::Ok(run(launch)?.remove(0));

        let mut invocation = self.solution.invocation.clone();
        let is_checked = self.solution.build == Build::Checked;
        let mut first = self.limited(invocation.clone());
        let has_timed_out_before = self.records().time > self.terms.allowed_time();
        if is_checked && has_timed_out_before {
            first.time_limit /= SHORT_WAIT_DIVISOR;
        }
        let mut runs = run(first)?;
        let overflow = self.report_overflow(&self.solution, &runs[0], input, run_unjudged)?;
        let is_repeated = is_checked && (overflow.is_some() || self.needs_plain_build(&runs[0]));
        if is_repeated {
            invocation = self.programs.rebuilt(&self.solution, Build::Plain)?;
            runs = run(self.limited(invocation.clone()))?;
        }
        if is_repeated || !is_checked {
            let mut records = self.plain_records.lock().unwrap();
            *records = records.with(&runs[0].report);
        }

        let judged = &mut runs[0];
        if let Some(limit) = self.terms.memory_limit
            && !matches!(judged.report.ending, Some(Ending::TooMuchMemory))
        {
            allocations::warn_if_over(judged, limit);
        }
        // A backtrace takes time and tens of MiB, so it comes from a run that is not judged.
        if let Some(style) = &self.terms.backtrace_style()
            && judged.has_crashed()
            && has_panic(&judged.stderr)
        {
            let traced = run_unjudged(with_backtrace(self.like_solution(invocation), style))?;
            if has_panic(&traced.stderr) {
                judged.stderr = traced.stderr;
            }
        }
        self.terms.warn_of_unjudged_limits(&self.programs.solution.target.name, &judged.report);
        Ok(runs)
    }

    pub fn records(&self) -> Records {
        *self.plain_records.lock().unwrap()
    }

    /// For a run of the checked build that showed no overflow. The checks cost time, and keep the
    /// optimiser from saving some stack and memory.
    fn needs_plain_build(&self, run: &Run) -> bool {
        let records = self.records();
        let may_set_a_record = records.with(&run.report) != records;
        self.terms.reports_usage && may_set_a_record
            || self.may_hide_panics
            || run.has_timed_out()
            || run.report.time > self.terms.time_limit / 2
            || matches!(run.report.ending, Some(Ending::TooMuchMemory))
            || has_run_out_of_stack(run)
    }

    /// Warns if a checked build has overflowed, and returns the user's place. `run_again` runs
    /// another build on the same input.
    fn report_overflow(
        &self,
        program: &Built,
        run: &Run,
        input: Input,
        run_again: impl Fn(Launch) -> Result<Run>,
    ) -> Result<Option<String>> {
        let backtrace = || {
            let traced = self.like_solution(self.programs.rebuilt(program, Build::Traced)?);
            Ok(run_again(with_backtrace(traced, "1"))?.stderr)
        };
        self.overflows.report(program, &run.stderr, input.seed, backtrace)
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

    /// What the last interactor wrote to its second argument.
    pub fn tout(&self) -> Result<Vec<u8>> {
        Ok(std::fs::read(self.file("output"))?)
    }

    fn run(
        &self,
        role: impl std::fmt::Display,
        mut launches: Vec<Launch>,
        case: Option<Streams>,
    ) -> Result<Vec<Run>> {
        let Some(patience) = self.patience else {
            return during(format!("running the {role}"), || self.supervisors.run(launches, case));
        };
        for launch in &mut launches {
            launch.time_limit = launch.time_limit.min(patience);
        }
        let runs = self.supervisors.run(launches, case)?;
        if runs.iter().any(|run| run.report.time > patience) {
            bail!(TooSlow);
        }
        Ok(runs)
    }

    fn streams<'b>(&'b self, input: &'b [u8]) -> Streams<'b> {
        Streams {
            stdin: if self.terms.input_file.is_some() { b"" } else { input },
            input_file: self.terms.input_file.as_ref().zip(Some(input)),
            output_file: self.terms.output_file.as_ref(),
        }
    }

    fn helper(&self, invocation: Invocation) -> Launch {
        let time_limit = self.terms.allowed_time().saturating_mul(HELPER_TIME_FACTOR);
        Launch { invocation, time_limit, ..Launch::default() }
    }

    /// With the solution's variables, and a helper's limits.
    fn like_solution(&self, invocation: Invocation) -> Launch {
        Launch { judges_variables: self.variables.clone(), ..self.helper(invocation) }
    }

    /// With the solution's variables and limits.
    fn limited(&self, invocation: Invocation) -> Launch {
        Launch {
            time_limit: self.terms.allowed_time(),
            memory_limit: self.terms.memory_limit,
            ..with_backtrace(self.like_solution(invocation), "0")
        }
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
            crate::scratch::write(&self.file(name), bytes)?;
            invocation.push(self.file(name).into());
        }
        let variables = vec![foreign_programs::python_crash_hook(self.programs.folder.path())?];
        Ok(Launch { variables, ..self.helper(invocation) })
    }

    fn file(&self, name: &str) -> PathBuf {
        self.programs.folder.path().join(name)
    }
}

fn with_backtrace(mut launch: Launch, style: &str) -> Launch {
    launch.variables.push(("RUST_BACKTRACE".into(), style.into()));
    launch
}

fn has_run_out_of_stack(run: &Run) -> bool {
    memchr::memmem::find(&run.stderr, b"has overflowed its stack").is_some()
}
