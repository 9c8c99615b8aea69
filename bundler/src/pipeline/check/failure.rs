//! Why a bundle did not compile, in terms of the user's files.

use super::diagnostics::describe;
use super::source_map::Source;
use crate::pipeline::load::refusal;
use cargo_metadata::diagnostic::Diagnostic;
use std::path::PathBuf;

const MAX_ERRORS_SHOWN: usize = 8;

#[derive(Debug, Default)]
pub struct Failure {
    pub message: String,
    /// The code needs something that no bundle can have, so trying again is pointless.
    pub is_refusal: bool,
    /// The files that the errors arise in, macro definitions included.
    pub files: Vec<PathBuf>,
    /// The deferred crates that the code names.
    pub missing: Vec<String>,
}

impl std::fmt::Display for Failure {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "\n{}", self.message)
    }
}

impl Failure {
    /// If any of the errors are refusals, the others only follow from them and are left out.
    pub fn new(source: Source, mut errors: Vec<Diagnostic>) -> Failure {
        let is_refusal = errors.iter().any(|error| refusal_in(error, source).is_some());
        if is_refusal {
            errors.retain(|error| refusal_in(error, source).is_some());
        }
        let mut shown = Vec::new();
        for error in errors.iter().take(MAX_ERRORS_SHOWN) {
            let message = refusal_in(error, source).unwrap_or(error.message.clone());
            shown.push(describe(error, &message, source));
        }
        shown.dedup();
        let spans = errors.iter().flat_map(|error| &error.spans).filter(|span| source.holds(span));
        let files = spans.filter_map(|span| Some(source.locate(span)?.path)).collect();
        Failure { message: shown.join("\n"), is_refusal, files, missing: Vec::new() }
    }
}

/// The message is read from the code, since rustc has words of its own for a refusal in a place
/// that takes no macro call.
fn refusal_in(error: &Diagnostic, source: Source) -> Option<String> {
    for span in error.spans.iter().filter(|span| source.holds(span)) {
        let start = span.byte_start as usize;
        if source.text.get(start..)?.starts_with("compile_error!")
            && let Some((_, message)) = refusal::find(source.text, start, span.byte_end as usize)
        {
            return Some(message);
        }
    }
    None
}
