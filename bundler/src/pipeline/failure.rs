//! Why a bundle did not compile, in terms of the user's files.

use super::refusal;
use crate::syntax::text::Text;
use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel, DiagnosticSpan};
use std::collections::BTreeSet;
use std::path::PathBuf;

const MAX_ERRORS_SHOWN: usize = 8;

pub struct Failure {
    pub message: String,
    /// The code needs something that no bundle can have, so trying again is pointless.
    pub is_refusal: bool,
    /// The files that the errors arise in, macro definitions included.
    pub files: Vec<PathBuf>,
    /// For each error, the words that it quotes.
    pub quoted: Vec<BTreeSet<String>>,
}

impl Failure {
    /// `file_name` is what rustc calls the text. `log` is shown if there is no error to show.
    pub fn new(text: &Text, mut errors: Vec<Diagnostic>, log: String, file_name: &str) -> Failure {
        let is_ours = |span: &&DiagnosticSpan| span.file_name == file_name;
        // rustc has words of its own for a refusal in a place that takes no macro call.
        let refusal = |error: &Diagnostic| {
            let spans = error
                .spans
                .iter()
                .filter(is_ours)
                .map(|s| (s.byte_start as usize, s.byte_end as usize));
            let mut calls = spans.filter(|&(start, _)| text[start..].starts_with("compile_error!"));
            calls.find_map(|(start, end)| Some(refusal::find(text, start, end)?.1))
        };
        let is_refusal = errors.iter().any(|error| refusal(error).is_some());
        errors.retain(|error| !is_refusal || refusal(error).is_some());
        let show = |error: &Diagnostic| describe(error, refusal(error), text, is_ours);
        let mut shown: Vec<String> = errors.iter().take(MAX_ERRORS_SHOWN).map(show).collect();
        shown.dedup();
        let spans = errors.iter().flat_map(|error| &error.spans).filter(is_ours);
        Failure {
            message: if shown.is_empty() { log } else { shown.join("\n") },
            is_refusal,
            files: spans
                .filter_map(|span| Some(text.locate(span.byte_start as usize)?.path))
                .collect(),
            quoted: errors.iter().map(quoted_words).collect(),
        }
    }
}

fn quoted_words(error: &Diagnostic) -> BTreeSet<String> {
    let labels = error.spans.iter().filter(|span| span.is_primary).flat_map(|span| &span.label);
    let quotes = labels.chain([&error.message]).flat_map(|text| text.split('`').skip(1).step_by(2));
    let words = quotes.flat_map(|quote| quote.split(|c: char| !c.is_alphanumeric() && c != '_'));
    words.filter(|word| !word.is_empty()).map(String::from).collect()
}

fn describe(
    error: &Diagnostic,
    refusal: Option<String>,
    text: &Text,
    is_ours: impl Fn(&&DiagnosticSpan) -> bool,
) -> String {
    let code = error.code.as_ref().map_or(String::new(), |code| format!("[{}]", code.code));
    let mut description = format!("error{code}: {}", refusal.as_ref().unwrap_or(&error.message));
    // An error inside a macro is shown at the outermost call, which the user wrote.
    let primary = error.spans.iter().find(|span| span.is_primary);
    let calls = std::iter::successors(primary, |span| span.expansion.as_ref().map(|e| &e.span));
    if let Some(location) =
        calls.filter(is_ours).last().and_then(|s| text.locate(s.byte_start as usize))
    {
        description = format!("{location}: {description}");
        let label = primary.and_then(|span| span.label.as_deref()).unwrap_or_default();
        if location.source_line.len() <= 200 {
            let before = location.source_line.chars().take(location.column - 1);
            let indentation: String = before.map(|c| if c == '\t' { c } else { ' ' }).collect();
            description +=
                format!("\n    {}\n    {indentation}^ {label}", location.source_line).trim_end();
        }
    }
    for child in &error.children {
        let mut replacements =
            child.spans.iter().filter_map(|span| span.suggested_replacement.as_deref());
        let replacement =
            replacements.find(|r| !r.trim().is_empty()).map(|r| format!(": `{}`", r.trim()));
        let kind = if child.level == DiagnosticLevel::Help { "help" } else { "note" };
        description +=
            &format!("\n    {kind}: {}{}", child.message, replacement.unwrap_or_default());
    }
    description
}
