//! Turns places in the text that was compiled into places in the user's files.

use crate::project::build_report;
use crate::syntax::origins::{self, Location};
use crate::syntax::text::Text;
use cargo_metadata::diagnostic::DiagnosticSpan;

/// The name that a bundle has in errors, panics and backtraces.
const BUNDLE_NAME: &str = "/bundle/main.rs";

/// A text, and the file name that the compiler knows it by.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub text: &'a Text,
    pub name: &'a str,
}

impl<'a> Source<'a> {
    pub fn bundle(text: &'a Text) -> Source<'a> {
        Source { text, name: BUNDLE_NAME }
    }

    /// False for a span in `std`, or in one of the judge's crates.
    pub fn holds(self, span: &DiagnosticSpan) -> bool {
        span.file_name == self.name
    }

    /// Where a span is in the text, and then each macro call there that led to it.
    pub fn call_chain(self, span: &DiagnosticSpan) -> impl Iterator<Item = &DiagnosticSpan> {
        build_report::call_chain(span).filter(move |span| self.holds(span))
    }

    pub fn locate(self, span: &DiagnosticSpan) -> Option<Location> {
        self.text.locate(span.byte_start as usize)
    }

    /// Whether a line of the text has the same number in the file that it came from.
    pub fn has_users_number(self, line: usize) -> bool {
        let place = self.position_of(line, 1, 1).and_then(|position| self.text.locate(position));
        place.is_none_or(|place| place.line() == line)
    }

    /// The compiler's message, with the libraries' paths as the user's project has them.
    pub fn with_users_paths(self, message: &str) -> String {
        let mut message = message.to_string();
        if !message.contains("crate::") {
            return message;
        }
        for pair in self.text.lexemes().windows(2) {
            // A library is a module that no file declares.
            if pair[0].text == "mod" && origins::locate(pair[0].text).is_none() {
                let name = pair[1].text;
                message = message.replace(&format!("crate::{name}::"), &format!("{name}::"));
            }
        }
        message
    }

    /// The message, with each `NAME:LINE:COLUMN` replaced by the place that the code came from.
    pub fn with_users_places(self, message: &str) -> String {
        // rustc shortens `{closure@/bundle/main.rs:2:5}` to `{closure@main.rs:2:5}` in long types.
        let file = self.name.rsplit('/').next().unwrap_or_default();
        let message = message.replace(&format!("@{file}:"), &format!("@{}:", self.name));
        // A panic counts a tab as four columns, and all else counts it as one.
        let tab_width = if message.contains("panicked at ") { 4 } else { 1 };

        let mut pieces = message.split(self.name);
        let mut result = pieces.next().unwrap_or_default().to_string();
        for piece in pieces {
            match self.read_place(piece, tab_width) {
                Some((location, rest)) => result += &format!("{location}{rest}"),
                None => result += &format!("{}{piece}", self.name),
            }
        }
        result
    }

    /// Reads the `:LINE`, `:LINE:COLUMN` or `:LINE:COLUMN: LINE:COLUMN` that a text starts with.
    fn read_place(self, text: &str, tab_width: usize) -> Option<(Location, &str)> {
        let (line, rest) = number_after(":", text)?;
        let (column, rest) = number_after(":", rest).unwrap_or((1, rest));
        let end = number_after(": ", rest).and_then(|(_, after)| number_after(":", after));
        let rest = end.map_or(rest, |(_, after)| after);
        Some((self.text.locate(self.position_of(line, column, tab_width)?)?, rest))
    }

    /// The first byte at this column or after it that is not a blank. Both count from 1.
    fn position_of(self, line: usize, column: usize, tab_width: usize) -> Option<usize> {
        let earlier_lines = self.text.split_inclusive('\n').take(line.checked_sub(1)?);
        let line_start: usize = earlier_lines.map(str::len).sum();
        let mut reached = 0;
        for (offset, c) in self.text[line_start..].char_indices() {
            reached += if c == '\t' { tab_width } else { 1 };
            if c == '\n' || reached >= column && !c.is_whitespace() {
                return Some(line_start + offset);
            }
        }
        None
    }
}

/// The number that follows `prefix` at the start of a text, and the rest of the text.
fn number_after<'a>(prefix: &str, text: &'a str) -> Option<(usize, &'a str)> {
    let text = text.strip_prefix(prefix)?;
    let len = text.bytes().take_while(u8::is_ascii_digit).count();
    Some((text[..len].parse().ok()?, &text[len..]))
}
