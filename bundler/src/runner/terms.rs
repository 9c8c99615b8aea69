//! What a solution is judged by, once the flags and the settings are merged.

use super::compare::Comparison;
use super::watched::Report;
use crate::pipeline::options::Options;
use crate::problem::problem_file::FileName;
use crate::report::{mebibytes, warn_once};
use std::path::PathBuf;
use std::time::Duration;

pub struct Terms {
    /// With the judge.
    pub bundling: Options,
    /// Runs in place of the bundle.
    pub executable: Option<PathBuf>,
    pub checker: Option<String>,
    pub interactor: Option<String>,
    pub is_interactive: bool,
    pub time_limit: Duration,
    /// The solution is killed only at this many times its limit.
    pub time_factor: u32,
    pub memory_limit: Option<u64>,
    pub input_file: Option<FileName>,
    pub output_file: Option<FileName>,
    pub comparison: Comparison,
    /// Whether the time and the memory are the result, and so must be the plain build's.
    pub reports_usage: bool,
    pub is_verbose: bool,
}

impl Terms {
    pub fn lacks_interactor(&self) -> bool {
        self.is_interactive && self.interactor.is_none()
    }

    pub fn is_debug(&self) -> bool {
        self.bundling.has_debug_assertions
    }

    pub fn allowed_time(&self) -> Duration {
        self.time_limit.saturating_mul(self.time_factor)
    }

    /// `usage` is that of the solution `name` on one case.
    pub fn warn_of_unjudged_limits(&self, name: &str, usage: &Report) {
        if let Some(limit) = self.memory_limit
            && limit < usage.floor_bytes
        {
            let limit = mebibytes(limit);
            warn_once(format!(
                "a limit of {limit} cannot be checked: it is below what can be measured"
            ));
        }
        if self.time_factor > 1 && usage.time > self.time_limit {
            warn_once(format!(
                "{name} was too slow, but this run allows {} times the limit of {} s; time it with \
                 `cargo samples`",
                self.time_factor,
                self.time_limit.as_secs_f64()
            ));
        }
    }

    /// The value of `RUST_BACKTRACE` to show a panic with.
    pub fn backtrace_style(&self) -> Option<String> {
        match std::env::var("RUST_BACKTRACE") {
            Ok(style) if style != "0" => Some(style),
            _ if self.is_debug() => Some("1".into()),
            _ => None,
        }
    }
}
