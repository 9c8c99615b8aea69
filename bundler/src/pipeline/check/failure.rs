//! Why a bundle did not compile, in terms of the user's files.

use super::diagnostics::{lint_of, text_of};
use super::source_map::Source;
use crate::pipeline::load::refusal;
use anyhow::anyhow;
use cargo_metadata::diagnostic::Diagnostic;
use std::path::PathBuf;

pub enum Failure {
    /// The code needs something that no bundle can have, so trying again is pointless.
    Refusal { report: String },
    /// The code names these crates, which the loader has put off.
    MissingCrates(Vec<String>),
    CompileError {
        report: String,
        /// Those that the errors arise in, macro definitions included.
        files: Vec<PathBuf>,
        /// Whether every error is a lint's, which no code that was pruned could mend.
        is_only_lints: bool,
    },
}

impl Failure {
    /// If any of the errors are refusals, the others only follow from them and are left out.
    pub fn of(errors: &[Diagnostic], source: Source) -> Failure {
        let mut refusals: Vec<String> =
            errors.iter().filter_map(|error| refusal_in(error, source)).collect();
        refusals.dedup();
        if !refusals.is_empty() {
            return Failure::Refusal { report: refusals.join("\n") };
        }
        let spans = errors.iter().flat_map(|error| &error.spans);
        let spans = spans.flat_map(|span| source.call_chain(span));
        let files = spans.filter_map(|span| Some(source.locate(span)?.path)).collect();
        let is_only_lints = errors.iter().all(|error| lint_of(error).is_some());
        Failure::CompileError { report: report_of(errors, source), files, is_only_lints }
    }

    /// `subject` is what does not compile.
    pub fn into_error(self, subject: &str) -> anyhow::Error {
        let report = match self {
            Failure::Refusal { report } | Failure::CompileError { report, .. } => report,
            Failure::MissingCrates(names) => format!("it lacks {}", names.join(", ")),
        };
        anyhow!("{subject} does not compile:\n{}", report.trim_end())
    }
}

fn report_of(errors: &[Diagnostic], source: Source) -> String {
    let mut shown: Vec<String> = errors.iter().map(|error| text_of(error, source)).collect();
    shown.dedup();
    shown.join("\n")
}

/// The message is read from the code, since rustc has words of its own for a refusal in a place
/// that takes no macro call.
fn refusal_in(error: &Diagnostic, source: Source) -> Option<String> {
    for span in error.spans.iter().filter(|span| source.holds(span)) {
        let start = span.byte_start as usize;
        if source.text.get(start..)?.starts_with("compile_error!")
            && let Some((position, message)) =
                refusal::find(source.text, start, span.byte_end as usize)
        {
            return Some(source.text.error_at(position, message).to_string());
        }
    }
    None
}
