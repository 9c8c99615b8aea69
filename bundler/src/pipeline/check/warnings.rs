//! Which of the compiler's warnings the user is shown.

use super::diagnostics::{lint_of, primary_span, text_of};
use super::source_map::Source;
use crate::syntax::text::Text;
use cargo_metadata::diagnostic::Diagnostic;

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

/// The warnings to show, each once. `solution` is the code that was written for this problem.
pub fn warnings_about(solution: &Text, source: Source, warnings: &[Diagnostic]) -> Vec<String> {
    let mut shown = Vec::new();
    for warning in warnings {
        let lint = lint_of(warning).unwrap_or_default();
        // What a library's macro writes is the library's, wherever it is called.
        let written_at = primary_span(warning).and_then(|span| source.call_chain(span).next());
        let written_at = written_at.and_then(|span| source.locate(span));
        let is_in_solution = written_at.is_some_and(|place| solution.has_any_of(place.content));
        if is_in_solution && !is_in_generated_code(warning) && !TEMPLATE_LINTS.contains(&lint) {
            let description = text_of(warning, source);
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
