//! Describes how an output differs from the answer: the first wrong token, and a table of wrong lines.

use super::compare::{Comparison, Mismatch, Sides, equal_blocks};
use crate::problem::saved_text::{count_line_feeds, take_line, with_line_feeds};
use crate::report::{clip, line_number};

const SHOWN_LINES: usize = 5;
/// Counting the wrong lines stops after this many that are not equal byte for byte.
const MAX_EXAMINED_LINES: usize = 20_000;
const USUAL_TOLERANCE: f64 = 1e-6;

/// `None` if they agree.
pub fn describe(comparison: Comparison, output: &[u8], answer: &[u8]) -> Option<String> {
    let output = with_line_feeds(output);
    let answer = with_line_feeds(answer);
    let texts = Sides { got: &*output, expected: &*answer };
    let mismatch = comparison.first_mismatch(texts)?;
    let wrong = WrongLines::find(comparison, texts, mismatch.agreed);

    let (place, first) = match wrong.shown.first() {
        Some(row) if comparison.is_exact => (format!("line {}", row.number), row.lines),
        _ => (place_of(comparison, texts, &mismatch), mismatch.tokens),
    };
    let Sides { got, expected } = quote(first, 60, "the end of the output");
    let hint = hint(comparison, mismatch.tokens);
    let totals = texts.map(|text| count_lines(comparison, text));
    let total = totals.got.max(totals.expected);
    // Of a single line, the table would only say the same again.
    let table = if total > 1 { wrong.table(total) } else { String::new() };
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

#[derive(Default)]
struct WrongLines<'a> {
    shown: Vec<Row<'a>>,
    count: usize,
    /// Whether the count went on to the end of the texts.
    is_complete: bool,
}

impl<'a> WrongLines<'a> {
    /// Pairs the lines off, from those that hold the last tokens which agreed.
    fn find(comparison: Comparison, texts: Sides<&'a [u8]>, agreed: Sides<usize>) -> Self {
        let mut got = Reader::at(texts.got, agreed.got);
        let mut expected = Reader::at(texts.expected, agreed.expected);
        let mut wrong = WrongLines::default();
        let mut examined = 0;
        while examined < MAX_EXAMINED_LINES {
            let equal = equal_blocks(Sides { got: got.rest, expected: expected.rest });
            let equal_lines = &equal[..line_start(equal, equal.len())];
            got.skip(equal_lines);
            expected.skip(equal_lines);

            let lines = Sides { got: got.next(comparison), expected: expected.next(comparison) };
            let is_right = match (lines.got, lines.expected) {
                (None, None) => return WrongLines { is_complete: true, ..wrong },
                (Some(got), Some(expected)) if got == expected => continue,
                (Some(got), Some(expected)) => {
                    comparison.first_mismatch(Sides { got, expected }).is_none()
                }
                _ => false,
            };
            examined += 1;
            if !is_right {
                let reader = if lines.expected.is_some() { &expected } else { &got };
                wrong.add(Row { number: reader.lines_read, lines });
            }
        }
        wrong
    }

    fn add(&mut self, row: Row<'a>) {
        self.count += 1;
        if self.shown.len() < SHOWN_LINES {
            self.shown.push(row);
        }
    }

    fn table(&self, total: usize) -> String {
        let heading = Sides { got: "got", expected: "expected" }.map(String::from);
        let mut rows = vec![("line".to_string(), heading)];
        for row in &self.shown {
            rows.push((row.number.to_string(), quote(row.lines, 30, "nothing")));
        }
        let width = rows.iter().map(|(_, row)| row.expected.chars().count()).max().unwrap_or(0);
        let bound = if self.is_complete { "" } else { "at least " };
        let verb = if self.count == 1 { "differs" } else { "differ" };
        let mut table = format!("  {bound}{} of {total} lines {verb}:\n", self.count);
        for (number, Sides { got, expected }) in rows {
            table += &format!("  {number:>6}  {expected:width$}  {got}\n");
        }
        table
    }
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

fn count_lines(comparison: Comparison, text: &[u8]) -> usize {
    if comparison.is_exact {
        return count_line_feeds(text);
    }
    count_line_feeds(text.trim_ascii_end()) + 1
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
    fn wrong_lines_are_counted_up_to_a_limit() {
        let answer = "1\n".repeat(30_000);
        let every_hundredth = ("1\n".repeat(99) + "2\n").repeat(300);
        let report = report_of(Comparison::default(), &every_hundredth, &answer);
        assert!(report.contains("`2` 300 of 30000 lines") && report.ends_with("500 `1` `2`"));
        let report = report_of(Comparison::default(), &"2\n".repeat(30_000), &answer);
        assert!(report.contains("at least 20000 of 30000 lines"), "{report}");
    }
}
