//! Code that stands for something no bundle can have. It is an error only if the bundle needs it:
//! pruning or the judge's `cfg` may yet remove it.

use crate::syntax::text::Text;
use crate::syntax::tokens::string_value;

const PREFIX: &str = "cannot be bundled: ";

/// Code that fails to compile, with this reason.
pub fn refusal(reason: &str) -> String {
    format!("compile_error!({:?})", format!("{PREFIX}{reason}"))
}

/// The position and message of the first refusal that starts within `start..end`.
pub fn find(text: &Text, start: usize, end: usize) -> Option<(usize, String)> {
    let mut lexemes = text.lexemes_from(start).iter().take_while(|lexeme| lexeme.start < end);
    let found = lexemes
        .find(|lexeme| lexeme.text.strip_prefix('"').is_some_and(|t| t.starts_with(PREFIX)))?;
    Some((found.start, string_value(found.text)?))
}
