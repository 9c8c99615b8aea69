//! Text that carries its lexemes. Stages splice it instead of printing a syntax tree, so nothing is
//! lexed twice, layout and literals survive, and errors can point at the user's own line.

use super::lexer::{Kind, Lexeme, lex};
use super::origins::{self, Location};
use std::ops::Range;

#[derive(Clone, Default)]
pub struct Text {
    string: String,
    lexemes: Vec<Lexeme>,
}

impl Text {
    pub fn new(source: &'static str) -> Text {
        Text { string: source.into(), lexemes: lex(source) }
    }

    pub fn lexemes(&self) -> &[Lexeme] {
        &self.lexemes
    }

    pub fn push_lexeme(&mut self, kind: Kind, text: &'static str) {
        self.lexemes.push(Lexeme { kind, text, start: self.len() });
        self.string.push_str(text);
    }

    pub fn push_str(&mut self, string: &str) {
        self.push(&string.into());
    }

    pub fn push(&mut self, other: &Text) {
        self.push_slice(other, 0..other.len());
    }

    /// Appends a part of `other`, which still knows where it is from. The range must not split a lexeme.
    pub fn push_slice(&mut self, other: &Text, range: Range<usize>) {
        let base = self.len();
        let mut rest = other.lexemes_from(range.start);
        while let [lexeme, after @ ..] = rest
            && lexeme.start < range.end
        {
            self.lexemes.push(Lexeme { start: base + lexeme.start - range.start, ..*lexeme });
            rest = after;
        }
        self.string.push_str(&other[range]);
    }

    /// The lexemes that start at this byte or later.
    pub fn lexemes_from(&self, position: usize) -> &[Lexeme] {
        &self.lexemes[self.lexemes.partition_point(|lexeme| lexeme.start < position)..]
    }

    /// A copy between two pieces of new text.
    pub fn wrapped(&self, before: &str, after: &str) -> Text {
        let mut text = Text::from(before);
        text.push(self);
        text.push_str(after);
        text
    }

    /// Where a byte came from. Inserted text counts as the place where it was inserted.
    pub fn locate(&self, position: usize) -> Option<Location> {
        let started = self.lexemes.partition_point(|lexeme| lexeme.start <= position);
        let (before, after) = self.lexemes.split_at(started);
        let with_place = |lexeme: &Lexeme| Some((lexeme.start, origins::locate(lexeme.text)?));
        let (start, mut location) = before.iter().rev().chain(after).find_map(with_place)?;
        // The byte may be inside the lexeme, or in the blanks after it.
        if let Some(between) = self.get(start..position)
            && location.content[location.offset..].starts_with(between)
        {
            location.offset += between.len();
        }
        Some(location)
    }

    /// Whether any token of this slice of a file is still in the text.
    pub fn has_any_of(&self, slice: &str) -> bool {
        let addresses = slice.as_bytes().as_ptr_range();
        self.lexemes.iter().any(|lexeme| addresses.contains(&lexeme.text.as_ptr()))
    }

    /// The message, after the place in the user's files that this byte came from.
    pub fn error_at(&self, position: usize, message: impl std::fmt::Display) -> anyhow::Error {
        match self.locate(position) {
            Some(location) => anyhow::anyhow!("{location}: {message}"),
            None => anyhow::anyhow!("{message}"),
        }
    }
}

impl std::ops::Deref for Text {
    type Target = str;
    fn deref(&self) -> &str {
        &self.string
    }
}

impl From<String> for Text {
    fn from(string: String) -> Text {
        Text::new(string.leak())
    }
}

impl From<&str> for Text {
    fn from(string: &str) -> Text {
        string.to_string().into()
    }
}
