//! Words the compiler's errors and warnings in terms of the user's files.

use super::source_map::Source;
use crate::syntax::origins::Location;
use crate::syntax::text::Text;
use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel, DiagnosticSpan};

/// A longer line of code is not quoted.
const MAX_QUOTED_BYTES: usize = 200;

/// The lints about unused items and naming style, which a contest template is full of.
const TEMPLATE_LINTS: [&str; 11] = [
    "dead_code",
    "unused_imports",
    "unused_macros",
    "unused_macro_rules",
    "non_snake_case",
    "non_camel_case_types",
    "non_upper_case_globals",
    "uncommon_codepoints",
    "confusable_idents",
    "mixed_script_confusables",
    "special_module_name",
];

/// Parts of the notes that say which lint is on, or name a temporary file with a long type.
const IDLE_NOTES: [&str; 3] = [" on by default", "has been written to", "`--verbose`"];

/// The warnings to show, each once. `solution` is the code that was written for this problem.
pub fn warnings_about(solution: &Text, source: Source, warnings: &[Diagnostic]) -> Vec<String> {
    let mut shown = Vec::new();
    for warning in warnings {
        let lint = warning.code.as_ref().map_or("", |code| &code.code);
        // What a library's macro writes is the library's, wherever it is called.
        let written_at = call_chain(warning, source).next().and_then(|span| source.locate(span));
        let is_own = written_at.is_some_and(|place| solution.has_any_of(place.source_line));
        if is_own && !is_in_generated_code(warning) && !TEMPLATE_LINTS.contains(&lint) {
            let description = describe(warning, &warning.message, source);
            if !shown.contains(&description) {
                shown.push(description);
            }
        }
    }
    shown
}

/// What an attribute macro of the judge's writes has the place of the attribute, in the user's file.
fn is_in_generated_code(warning: &Diagnostic) -> bool {
    let expansion = primary_span(warning).and_then(|span| span.expansion.as_ref());
    expansion.is_some_and(|expansion| expansion.macro_decl_name.starts_with("#["))
}

/// The place, the `message`, the line of code, and the compiler's notes.
pub fn describe(diagnostic: &Diagnostic, message: &str, source: Source) -> String {
    let heading = match &diagnostic.code {
        _ if diagnostic.level == DiagnosticLevel::Warning => String::new(),
        Some(code) => format!("error[{}]: ", code.code),
        None => "error: ".into(),
    };
    let mut description = format!("{heading}{}", source.with_own_places(message));
    // Inside a macro, the place is that of the outermost call, which the user wrote.
    if let Some(location) = call_chain(diagnostic, source).last().and_then(|s| source.locate(s)) {
        let label = primary_span(diagnostic).and_then(|span| span.label.as_deref());
        let label = source.with_own_places(label.unwrap_or_default());
        description = format!("{location}: {description}{}", quote(&location, &label));
    }
    for child in &diagnostic.children {
        if !IDLE_NOTES.iter().any(|idle| child.message.contains(idle)) {
            description += &source.with_own_places(&note(child));
        }
    }
    description
}

pub fn primary_span(diagnostic: &Diagnostic) -> Option<&DiagnosticSpan> {
    diagnostic.spans.iter().find(|span| span.is_primary)
}

/// Where it is in the source, and then each macro call that led there.
fn call_chain<'a>(
    diagnostic: &'a Diagnostic,
    source: Source<'a>,
) -> impl Iterator<Item = &'a DiagnosticSpan> {
    let caller = |span: &&'a DiagnosticSpan| Some(&span.expansion.as_ref()?.span);
    std::iter::successors(primary_span(diagnostic), caller).filter(move |span| source.holds(span))
}

/// The line of code, with a mark and the label under the column.
fn quote(location: &Location, label: &str) -> String {
    let line = location.source_line;
    if line.len() > MAX_QUOTED_BYTES {
        return String::new();
    }
    let before = line.chars().take(location.column - 1);
    let indentation: String = before.map(|c| if c == '\t' { c } else { ' ' }).collect();
    format!("\n    {line}\n    {indentation}^ {label}").trim_end().into()
}

fn note(child: &Diagnostic) -> String {
    let kind = if child.level == DiagnosticLevel::Help { "help" } else { "note" };
    let mut note = format!("\n    {kind}: {}", child.message);
    let replacements = child.spans.iter().filter_map(|span| span.suggested_replacement.as_deref());
    if let Some(replacement) = replacements.map(str::trim).find(|text| !text.is_empty()) {
        note += &format!(": `{replacement}`");
    }
    note
}
