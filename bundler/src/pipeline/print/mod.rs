//! Stage 4: lays out the libraries. Only the space between tokens changes, never a token.

mod notices;

use super::link::proconio::FASTOUT;
use super::load::crates::Crate;
use crate::syntax::edits::{Code, Edits};
use crate::syntax::tokens::{self, Kind, Token, ends_with_macro_name, is_operator};
use anyhow::Result;
use cargo_metadata::Package;
use std::collections::BTreeMap;
use std::ops::Range;

/// The last line of every bundle, by which it is told from a file that the user wrote.
const MARK: &str = "// This file was made by `bundler`, which may write over it.";

/// Whether a file's text ends as a bundle's does.
pub fn has_mark(text: &[u8]) -> bool {
    text.trim_ascii_end().ends_with(MARK.as_bytes())
}

pub struct Printed<'a> {
    pub code: Code,
    /// The libraries that pruning left.
    pub libraries: Vec<&'a Package>,
}

/// `modules` are the libraries by the name of their module.
pub fn print<'a>(
    code: Code,
    modules: &BTreeMap<String, &Crate<'a>>,
    solution_package: &Package,
    minify: bool,
) -> Result<Printed<'a>> {
    let mut layout = Layout::new(code, minify);
    let mut libraries = Vec::new();
    // Each library is six tokens: `#`, `[allow(..)]`, `pub`, `mod`, its name and its body.
    for (i, module) in code.tokens.windows(6).enumerate() {
        if let [attribute, _, _, keyword, name, body] = module
            && keyword.is("mod")
            && let Some(library) = name.name().and_then(|name| modules.get(name))
        {
            // Pruned libraries leave their blank lines behind.
            let start = attribute.range.start;
            let blank = code.text[..start].trim_end().len()..start;
            let gap = if i == 0 { "\n" } else { "\n\n" };
            let notice = notices::of_library(library, solution_package, code.text);
            layout.edits.replace(blank, format!("{gap}{notice}"));
            layout.group(body, false);
            libraries.push(library.package);
        }
    }
    let mut ending = String::new();
    // Added last, so that pruning reads such a function's body as the plain code that it is.
    if tokens::contains(code.tokens, &["__fastout", "!"]) {
        ending += &format!("\n{FASTOUT}\n");
    }
    ending += &format!("{MARK}\n");
    Ok(Printed { code: layout.finish(&ending)?, libraries })
}

/// Lays out code that is all a library's.
pub fn print_library(code: Code) -> Result<Code> {
    let mut layout = Layout::new(code, false);
    for body in code.tokens.iter().filter(|token| token.is("{")) {
        layout.group(body, false);
    }
    layout.finish("")
}

struct Layout {
    edits: Edits,
    minify: bool,
    spacing_matters: bool,
}

impl Layout {
    fn new(code: Code, minify: bool) -> Layout {
        // `stringify!` turns spacing into output, and any macro may pass its arguments on to it.
        let spacing_matters = tokens::contains(code.tokens, &["stringify"]);
        Layout { edits: code.edit(), minify, spacing_matters }
    }

    /// `ending` is whole lines to add.
    fn finish(mut self, ending: &str) -> Result<Code> {
        let text = self.edits.code.text;
        self.edits.replace(text.trim_end().len()..text.len(), format!("\n{ending}"));
        self.edits.into_code()
    }

    /// With `keeps_spaces`, tokens that were apart stay apart.
    fn group(&mut self, group: &Token, keeps_spaces: bool) {
        let mut end = group.range.start + 1;
        for (i, token) in group.children.iter().enumerate() {
            let before = &group.children[..i];
            let needs_space =
                || keeps_spaces || before.last().is_some_and(|l| would_fuse(l, token));
            self.gap(end..token.range.start, needs_space);
            if token.kind == Kind::Group {
                let may_be_printed = self.spacing_matters && ends_with_macro_name(before);
                self.group(token, keeps_spaces || may_be_printed);
            }
            end = token.range.end;
        }
        self.gap(end..group.range.end - 1, || keeps_spaces);
    }

    fn gap(&mut self, range: Range<usize>, needs_space: impl Fn() -> bool) {
        if range.is_empty() {
            return;
        }
        let old = &self.edits.code.text[range.clone()];
        let new = if !self.minify {
            without_comments(old)
        } else if needs_space() {
            " ".into()
        } else {
            String::new()
        };
        if new != old {
            self.edits.replace(range, new);
        }
    }
}

/// The last line break of a gap, and its indentation.
fn without_comments(gap: &str) -> String {
    let Some((_, last_line)) = gap.rsplit_once('\n') else { return " ".into() };
    let indentation = &last_line[..last_line.len() - last_line.trim_start().len()];
    // Tabs keep the shape at a quarter of the size.
    format!("\n{}", indentation.replace("    ", "\t"))
}

/// Whether two tokens would read differently with nothing between them.
fn would_fuse(left: &Token, right: &Token) -> bool {
    let is_word =
        |token: &Token| matches!(token.kind, Kind::Ident | Kind::Literal | Kind::Lifetime);
    let edge: String =
        left.text.chars().last().into_iter().chain(right.text.chars().next()).collect();
    let prefixes_a_hash =
        is_word(left) && right.is("#") || left.is("#") && (is_word(right) || right.is("#"));
    let extends_a_number = left.kind == Kind::Literal && right.text.starts_with('.')
        || left.is(".") && right.kind == Kind::Literal;
    is_word(left) && is_word(right)
        || prefixes_a_hash
        || extends_a_number
        || is_operator(&edge)
        || ["//", "/*"].contains(&edge.as_str())
}
