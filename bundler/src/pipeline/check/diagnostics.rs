//! What the compiler said of a bundle: its own text, with the places of the user's files.

use super::source_map::Source;
use cargo_metadata::diagnostic::{Diagnostic, DiagnosticSpan};

/// Parts of the notes about what the user cannot look at: a temporary file with a long type, and
/// the macro that stands in for `#[fastout]`.
const USELESS_NOTES: [&str; 3] = ["has been written to", "`--verbose`", "macro `__fastout"];

/// In colour, and with a line break at the end.
pub fn text_of(diagnostic: &Diagnostic, source: Source) -> String {
    let parts = [diagnostic].into_iter().chain(&diagnostic.children);
    let rendered: String = parts.filter_map(|part| part.rendered.as_deref()).collect();
    let mut text = String::new();
    for line in source.with_users_places(rendered.trim_end()).lines() {
        let plain = anstream::adapter::strip_str(line).to_string();
        let mut line = line.to_string();
        let words: Vec<&str> = plain.split_whitespace().collect();
        match words[..] {
            ["=", ..] if USELESS_NOTES.iter().any(|note| plain.contains(note)) => continue,
            // Quoted code stays as it is, over its marks.
            [_, "|", ..] => {}
            _ => line = source.with_users_paths(&line),
        }
        // A line's number in the bundle must not pass for its number in a file.
        if let [number, ..] = words[..]
            && number.parse().is_ok_and(|number| !source.has_users_number(number))
        {
            let blanks = " ".repeat(number.len());
            line = line.replacen(&format!("{number}\x1b"), &format!("{blanks}\x1b"), 1);
        }
        text += &line;
        text.push('\n');
    }
    text
}

/// A lint has its name where an error has a code such as `E0599`.
pub fn lint_of(diagnostic: &Diagnostic) -> Option<&str> {
    let code = &diagnostic.code.as_ref()?.code;
    if code.starts_with('E') { None } else { Some(code) }
}

pub fn primary_span(diagnostic: &Diagnostic) -> Option<&DiagnosticSpan> {
    diagnostic.spans.iter().find(|span| span.is_primary)
}
