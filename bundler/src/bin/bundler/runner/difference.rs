//! Describes how an output differs from the answer: the first wrong token, and the first wrong lines.

use super::compare::{Comparison, Mismatch, Sides, equal_blocks};
use crate::problem::saved_text::{count_line_feeds, take_line, with_line_feeds};
use crate::terminal::clip;
use bundler::report::line_number;

const SHOWN_LINES: usize = 5;
const USUAL_TOLERANCE: f64 = 1e-6;

/// `None` if they agree.
pub fn describe(comparison: Comparison, output: &[u8], answer: &[u8]) -> Option<String> {
    let output = with_line_feeds(output);
    let answer = with_line_feeds(answer);
    let texts = Sides { got: &*output, expected: &*answer };
    let mismatch = comparison.first_mismatch(texts)?;
    let wrong = first_wrong_lines(comparison, texts, mismatch.agreed);

    let (place, first) = match wrong.first() {
        Some(row) if comparison.is_exact => (format!("line {}", row.number), row.lines),
        _ => (place_of(comparison, texts, &mismatch), mismatch.tokens),
    };
    let Sides { got, expected } = quote(first, 60, "the end of the output");
    let hint = hint(comparison, mismatch.tokens);
    // Of a single line, the table would only say the same again.
    let has_lines = |text: &[u8]| memchr::memchr(b'\n', text.trim_ascii_end()).is_some();
    let is_worth_a_table = has_lines(texts.got) || has_lines(texts.expected);
    let table = if is_worth_a_table { table_of(&wrong) } else { String::new() };
    Some(format!("{place}: expected {expected}, got {got}{hint}\n{table}"))
}

/// The wrong token's place in the answer, or if that has ended, in the output.
fn place_of(comparison: Comparison, texts: Sides<&[u8]>, mismatch: &Mismatch) -> String {
    let (text, agreed) = match mismatch.tokens.expected {
        Some(_) => (texts.expected, mismatch.agreed.expected),
        None => (texts.got, mismatch.agreed.got),
    };
    let start = text.len() - text[agreed..].trim_ascii_start().len();
    let mut before = &text[line_start(text, start)..start];
    let mut position = 1;
    while comparison.take_token(&mut before).is_some() {
        position += 1;
    }
    format!("line {}, token {position}", line_number(text, start))
}

fn hint(comparison: Comparison, tokens: Sides<Option<&[u8]>>) -> &'static str {
    let Sides { got: Some(got), expected: Some(expected) } = tokens else { return "" };
    let any_case = Comparison { ignores_case: true, ..comparison };
    let tolerance = comparison.tolerance.or(Some(USUAL_TOLERANCE));
    let tolerant = Comparison { tolerance, ..comparison };
    if any_case.agree(got, expected) {
        "; if the judge takes any case, give --ignore-case, or put `ignore-case = true` in problem.toml"
    } else if tolerant.agree(got, expected) {
        "; if the judge allows an error, give --tolerance 1e-6, or put `tolerance = 1e-6` in problem.toml"
    } else {
        ""
    }
}

struct Row<'a> {
    number: usize,
    /// `None` is past the end of the text.
    lines: Sides<Option<&'a [u8]>>,
}

/// Pairs the lines off, from those that hold the last tokens which agreed.
fn first_wrong_lines(
    comparison: Comparison,
    texts: Sides<&[u8]>,
    agreed: Sides<usize>,
) -> Vec<Row<'_>> {
    let mut got = Reader::at(texts.got, agreed.got);
    let mut expected = Reader::at(texts.expected, agreed.expected);
    let mut wrong = Vec::new();
    while wrong.len() < SHOWN_LINES {
        let equal = equal_blocks(Sides { got: got.rest, expected: expected.rest });
        let equal_lines = &equal[..line_start(equal, equal.len())];
        got.skip(equal_lines);
        expected.skip(equal_lines);

        let lines = Sides { got: got.next(comparison), expected: expected.next(comparison) };
        let is_right = match (lines.got, lines.expected) {
            (None, None) => break,
            (Some(got), Some(expected)) => {
                got == expected || comparison.first_mismatch(Sides { got, expected }).is_none()
            }
            _ => false,
        };
        if !is_right {
            let reader = if lines.expected.is_some() { &expected } else { &got };
            wrong.push(Row { number: reader.lines_read, lines });
        }
    }
    wrong
}

fn table_of(wrong: &[Row]) -> String {
    let heading = Sides { got: "got", expected: "expected" }.map(String::from);
    let mut rows = vec![("line".to_string(), heading)];
    for row in wrong {
        rows.push((row.number.to_string(), quote(row.lines, 30, "nothing")));
    }
    let width = rows.iter().map(|(_, row)| row.expected.chars().count()).max().unwrap_or(0);
    let mut table = String::from("  the first lines that differ:\n");
    for (number, Sides { got, expected }) in rows {
        table += &format!("  {number:>6}  {expected:width$}  {got}\n");
    }
    table
}

/// A text that is read line by line.
struct Reader<'a> {
    rest: &'a [u8],
    lines_read: usize,
}

impl<'a> Reader<'a> {
    /// Starts at the line that holds `position`.
    fn at(text: &'a [u8], position: usize) -> Reader<'a> {
        let mut reader = Reader { rest: text, lines_read: 0 };
        reader.skip(&text[..line_start(text, position)]);
        reader
    }

    fn skip(&mut self, lines: &[u8]) {
        self.rest = &self.rest[lines.len()..];
        self.lines_read += count_line_feeds(lines);
    }

    /// The next line that counts.
    fn next(&mut self, comparison: Comparison) -> Option<&'a [u8]> {
        loop {
            let line = take_line(&mut self.rest)?;
            self.lines_read += 1;
            if comparison.is_exact || !line.trim_ascii_start().is_empty() {
                return Some(line);
            }
        }
    }
}

fn line_start(text: &[u8], position: usize) -> usize {
    memchr::memrchr(b'\n', &text[..position]).map_or(0, |end| end + 1)
}

/// Long texts are shown from just before the place where they differ.
fn quote(texts: Sides<Option<&[u8]>>, width: usize, if_absent: &str) -> Sides<String> {
    let bytes = texts.map(Option::unwrap_or_default);
    let mut common = equal_blocks(bytes).len();
    while common < bytes.got.len() && bytes.got.get(common) == bytes.expected.get(common) {
        common += 1;
    }
    texts.map(|text| match text {
        Some(text) if common > width * 2 / 3 => {
            format!("`...{}`", clip(&text[common - 10..], width))
        }
        Some(text) => format!("`{}`", clip(text, width)),
        None => if_absent.into(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn report_of(comparison: Comparison, output: &str, answer: &str) -> String {
        let report = describe(comparison, output.as_bytes(), answer.as_bytes()).unwrap();
        report.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn the_first_wrong_token_is_placed_and_its_line_is_shown() {
        for (output, answer, start, row) in [
            ("1 2\r\n3 4", "1 2\n3 5", "line 2, token 2: expected `5`, got `4`", "2 `3 5` `3 4`"),
            ("1\n2 3", "1 5\n2 3", "line 1, token 2: expected `5`, got `2`", "1 `1 5` `1`"),
            ("1\n7", "\n1\n\n8", "line 4, token 1: expected `8`, got `7`", "4 `8` `7`"),
            ("1", "1\n2", "line 2, token 1: expected `2`, got the end", "2 `2` nothing"),
            ("1 2", "1", "line 1, token 2: expected the end of the output", "got `2`"),
        ] {
            let report = report_of(Comparison::default(), output, answer);
            assert!(report.starts_with(start) && report.ends_with(row), "{report}");
        }
    }

    #[test]
    fn where_blanks_count_the_whole_line_is_quoted() {
        let exact = Comparison { is_exact: true, ..Comparison::default() };
        assert!(
            report_of(exact, "a\n_ b", "a\n_b").starts_with("line 2: expected `_b`, got `_ b`")
        );
        assert_eq!(describe(exact, b"a\r\n\r\nb", b"a\n\nb\n"), None);
    }

    #[test]
    fn the_first_five_wrong_lines_are_shown() {
        let every_hundredth = ("1\n".repeat(99) + "2\n").repeat(300);
        let report = report_of(Comparison::default(), &every_hundredth, &"1\n".repeat(30_000));
        let rows = "got 100 `1` `2` 200 `1` `2` 300 `1` `2` 400 `1` `2` 500 `1` `2`";
        assert!(report.ends_with(rows), "{report}");
    }
}
