//! What a solution is judged by, once the flags and the settings are merged.

use super::compare::Comparison;
use crate::problem::problem_file::FileName;
use bundler::Options;
use std::path::PathBuf;
use std::time::Duration;

const LEAST_MEMORY_CEILING: u64 = 2 << 30;

pub struct Terms {
    /// With the judge.
    pub bundling: Options,
    /// Runs in place of the bundle.
    pub executable: Option<PathBuf>,
    pub checker: Option<String>,
    pub interactor: Option<String>,
    pub is_interactive: bool,
    pub time_limit: Duration,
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

    /// For a program with no memory limit of its own, lest it bring the machine down.
    pub fn memory_ceiling(&self) -> u64 {
        self.memory_limit.unwrap_or(0).max(LEAST_MEMORY_CEILING)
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
