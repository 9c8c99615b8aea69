//! A verdict on one input, and what the programs that decide it mean by their endings.

use super::process::Run;
use super::supervisor::Ending;
use crate::report::{coloured, mebibytes};
use clap::builder::styling::AnsiColor;
use std::time::Duration;

pub struct Verdict {
    /// `None` is AC.
    pub rejection: Option<&'static str>,
    pub time: Duration,
    pub peak_bytes: Option<u64>,
    pub details: String,
}

/// The code of a verdict other than AC, and the reason.
pub type Rejection = (&'static str, String);

impl Verdict {
    pub fn is_accepted(&self) -> bool {
        self.rejection.is_none()
    }

    pub fn report(&self, case: &str) -> String {
        let colour = if self.is_accepted() { AnsiColor::Green } else { AnsiColor::Red };
        let code = coloured(colour, &format!("{:4}", self.rejection.unwrap_or("AC")));
        let (memory, millis) = (mebibytes(self.peak_bytes), self.time.as_millis());
        format!("{code} {memory:>10} {millis:>5} ms  {case}\n{}", self.details)
    }
}

/// For a case that could not be run.
pub fn report_broken(case: &str, error: &anyhow::Error) -> String {
    format!("{}{:22}{case}: {error:#}\n", coloured(AnsiColor::Red, "FAIL"), "")
}

pub fn of_solution(run: &Run) -> Option<Rejection> {
    let code = match run.report.ending {
        Ending::TimedOut | Ending::Stopped => "TLE",
        Ending::TooMuchMemory => "MLE",
        Ending::TooMuchOutput => "WA",
        Ending::Exited { .. } => "RE",
    };
    Some((code, format!("the solution {}", run.problem()?)))
}

/// The exit codes are testlib's. The reason is a heading for what the program printed.
pub fn of_testlib(role: &str, run: &Run) -> Option<Rejection> {
    let problem = run.problem()?;
    let (code, meaning) = match run.exit_code() {
        Some(1) => ("WA", "says wrong answer"),
        Some(2) => ("WA", "says presentation error"),
        Some(4) => ("WA", "says there is extra output"),
        Some(8) => ("WA", "says the output ends too soon"),
        Some(7) => ("PC", "gives points"),
        // `_pc(n)` exits with n, or with 50 + n, so only its words tell it from a crash.
        Some(_) if run.stderr.starts_with(b"partially correct") => ("PC", "says partially correct"),
        Some(3) => ("FAIL", "says that it or the answer is at fault"),
        _ => ("FAIL", &*problem),
    };
    Some((code, format!("the {role} {meaning}")))
}
