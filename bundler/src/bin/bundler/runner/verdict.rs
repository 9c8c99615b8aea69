//! A verdict on one input, and what the programs that decide it mean by their endings.

use super::process::Run;
use super::watched::{Ending, Report};
use crate::problem::helper_names::Role;
use crate::terminal::mebibytes;
use bundler::report::{coloured, visible};
use cargo_metadata::semver::Version;
use clap::builder::styling::AnsiColor;

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Accepted,
    /// It kept to the limits, and there is neither an answer nor a checker.
    Unchecked,
    WrongAnswer,
    PartiallyCorrect,
    RuntimeError,
    TimeLimitExceeded,
    MemoryLimitExceeded,
    /// The case or a program that judges it is at fault, and not the solution.
    JudgingFailed,
}

impl Verdict {
    pub fn because(self, reason: impl Into<String>) -> Rejection {
        Rejection { verdict: self, reason: reason.into() }
    }

    /// Its usual abbreviation, in colour and as wide as the widest.
    fn label(self) -> String {
        let code = match self {
            Verdict::Accepted => "AC",
            Verdict::Unchecked => "RAN",
            Verdict::WrongAnswer => "WA",
            Verdict::PartiallyCorrect => "PC",
            Verdict::RuntimeError => "RE",
            Verdict::TimeLimitExceeded => "TLE",
            Verdict::MemoryLimitExceeded => "MLE",
            Verdict::JudgingFailed => "FAIL",
        };
        let colour = match self {
            Verdict::Accepted => AnsiColor::Green,
            Verdict::Unchecked => AnsiColor::Yellow,
            _ => AnsiColor::Red,
        };
        coloured(colour, &format!("{code:4}"))
    }
}

/// Why a case did not pass.
pub struct Rejection {
    pub verdict: Verdict,
    pub reason: String,
}

/// All that is reported of one case.
pub struct Outcome {
    pub verdict: Verdict,
    pub usage: Report,
    /// Whole lines, to go under the verdict's.
    pub details: String,
}

impl Outcome {
    pub fn has_failed(&self) -> bool {
        !matches!(self.verdict, Verdict::Accepted | Verdict::Unchecked)
    }

    pub fn report(&self, case: &str) -> String {
        let memory = self.usage.measured_bytes().map(mebibytes).unwrap_or_default();
        let label = self.verdict.label();
        let case = visible(case);
        let millis = self.usage.time.as_millis();
        format!("{label} {memory:>10} {millis:>5} ms  {case}\n{}", self.details)
    }
}

/// For a case that could not be run.
pub fn report_broken(case: &str, error: &anyhow::Error) -> String {
    format!("{}{:23}{}: {error:#}\n", Verdict::JudgingFailed.label(), "", visible(case))
}

/// What the way that the solution ended says against it.
pub fn of_solution(run: &Run) -> Option<Rejection> {
    let verdict = match run.report.ending.as_ref()? {
        Ending::Stopped => return None,
        Ending::TimedOut(_) | Ending::Idle(_) | Ending::Overdue(_) => Verdict::TimeLimitExceeded,
        Ending::TooMuchMemory => Verdict::MemoryLimitExceeded,
        Ending::TooMuchOutput => Verdict::WrongAnswer,
        Ending::Exited { .. } => Verdict::RuntimeError,
    };
    Some(verdict.because(format!("the solution {}", run.problem()?)))
}

/// What to add to the reason for an interactive TLE.
pub fn deadlock_hint(proconio: Option<&Version>) -> String {
    let hint = "; if both sides were waiting, flush after each query";
    let Some(version) = proconio else { return hint.into() };
    let (waiting, safe) = match (version.major, version.minor) {
        (0, ..=4) => ("`input!` waits", "`input_interactive!`"),
        (0, 5) => ("`read_value!` waits", "`input!`"),
        _ => ("`input_once!` and `read_value_once!` wait", "`input!`"),
    };
    format!(
        "{hint}, leave out `#[fastout]`, and read with {safe}: in proconio {version}, {waiting} for \
         the end of the input"
    )
}

const KATTIS_VALIDATOR: &str = "exits as a Kattis validator does, with 42 or 43. Those take other \
    arguments (`input answer feedback_dir`, and the output on standard input), so its verdict \
    means nothing here; make it take `input output answer` and exit with 0 or 1, as in testlib";

/// The exit codes are testlib's, and 101 is a panic's. The reason is a heading for what the program printed.
pub fn of_testlib(role: Role, run: &Run) -> Option<Rejection> {
    // `_pc(n)` exits with n, or with 50 + n, so only its message tells it from any other ending.
    if run.exit_code().is_some() && run.has_line_starting("partially correct") {
        let reason = format!("the {role} says partially correct");
        return Some(Verdict::PartiallyCorrect.because(reason));
    }
    let problem = run.problem()?;
    let (verdict, meaning) = match run.exit_code() {
        Some(1) if has_uncaught_exception(run) => (Verdict::JudgingFailed, "crashed"),
        Some(101) => (Verdict::JudgingFailed, "crashed"),
        Some(42 | 43) => (Verdict::JudgingFailed, KATTIS_VALIDATOR),
        Some(1) => (Verdict::WrongAnswer, "says wrong answer"),
        Some(2) => (Verdict::WrongAnswer, "says presentation error"),
        Some(4) => (Verdict::WrongAnswer, "says there is extra output"),
        Some(8) => (Verdict::WrongAnswer, "says the output ends too soon"),
        Some(7) => (Verdict::PartiallyCorrect, "gives points"),
        Some(3) => (Verdict::JudgingFailed, "says that it or the answer is at fault"),
        _ => (Verdict::JudgingFailed, &*problem),
    };
    Some(verdict.because(format!("the {role} {meaning}")))
}

/// Python, Node and Java exit with 1 then, and are known by what they print. A failed assertion is a
/// verdict.
fn has_uncaught_exception(run: &Run) -> bool {
    const TRACE_LINES: [&str; 3] = ["  File \"", "Node.js v", "Exception in thread"];
    let has_trace = TRACE_LINES.iter().any(|start| run.has_line_starting(start));
    has_trace && memchr::memmem::find(&run.stderr, b"AssertionError").is_none()
}
