//! Shows a program's input and output at a readable size.

use crate::problem::saved_text::{count_line_feeds, take_line};
use crate::terminal::clip;
use bundler::Source;
use std::ops::Range;

const LINES: usize = 12;
const PANIC_LINES: usize = 40;
const LINE_BYTES: usize = 160;

#[derive(Clone, Copy)]
pub struct Excerpts {
    /// Leave nothing out.
    pub is_verbose: bool,
    /// The code that ran, for turning its places into the user's.
    pub bundle: Option<Source<'static>>,
}

impl Excerpts {
    /// The first lines of a text, under a heading. An empty text gives nothing.
    pub fn start(self, heading: &str, text: &[u8]) -> String {
        let text = trimmed(text);
        let first = 0..LINES;
        self.show(heading, text, &[first])
    }

    pub fn both_ends(self, heading: &str, text: &[u8]) -> String {
        let text = trimmed(text);
        self.show(heading, text, &[0..LINES / 2, last_lines(text, LINES)])
    }

    /// Standard error. A panic is shown however much comes before it.
    pub fn messages(self, heading: &str, text: &[u8]) -> String {
        let text = trimmed(text);
        let panic = panic_line(text).map_or(0..0, |start| start..start + PANIC_LINES);
        self.show(heading, text, &[0..LINES / 2, panic, last_lines(text, LINES / 2)])
    }

    /// `wanted` are ranges of lines, counted from 0.
    fn show(self, heading: &str, mut text: &[u8], wanted: &[Range<usize>]) -> String {
        if text.is_empty() {
            return String::new();
        }
        let total = count_line_feeds(text) + 1;
        let mut shown = format!("  {heading}:\n");
        let mut i = 0;
        while i < total {
            let ahead = wanted.iter().filter(|range| range.end > i);
            let next = ahead.map(|range| range.start).min().unwrap_or(total);
            if next > i && !self.is_verbose {
                shown += &format!("    ... {} more lines\n", next - i);
                if next == total {
                    break;
                }
                let skipped_end = memchr::memchr_iter(b'\n', text).nth(next - i - 1);
                text = &text[skipped_end.map_or(text.len(), |end| end + 1)..];
                i = next;
            }
            shown += &format!("    {}\n", self.line(take_line(&mut text).unwrap_or_default()));
            i += 1;
        }
        shown
    }

    fn line(self, line: &[u8]) -> String {
        let line = line.trim_ascii_end();
        let limit = if self.is_verbose { usize::MAX } else { LINE_BYTES };
        // Only a place that is shown is worth looking up. The margin is for one that gets shorter.
        let line = &line[..line.len().min(limit.saturating_mul(4))];
        if let Some(bundle) = self.bundle
            && memchr::memmem::find(line, bundle.name.as_bytes()).is_some()
        {
            return clip(
                bundle.with_users_places(&String::from_utf8_lossy(line)).as_bytes(),
                limit,
            );
        }
        clip(line, limit)
    }
}

pub fn has_panic(stderr: &[u8]) -> bool {
    panic_line(stderr).is_some()
}

/// The first line of the first panic, counted from 0.
fn panic_line(text: &[u8]) -> Option<usize> {
    let starts_line = |&position: &usize| position == 0 || text[position - 1] == b'\n';
    let tells_of_panic = |&position: &usize| {
        let line = take_line(&mut &text[position..]).unwrap_or_default();
        memchr::memmem::find(line, b"panicked").is_some()
    };
    let mut candidates = memchr::memmem::find_iter(text, b"thread '").filter(starts_line);
    Some(count_line_feeds(&text[..candidates.find(tells_of_panic)?]))
}

/// Without empty lines at either end.
fn trimmed(text: &[u8]) -> &[u8] {
    let start = text.iter().take_while(|&&byte| byte == b'\n').count();
    text[start..].trim_ascii_end()
}

fn last_lines(text: &[u8], count: usize) -> Range<usize> {
    let total = count_line_feeds(text) + 1;
    total.saturating_sub(count)..total
}
