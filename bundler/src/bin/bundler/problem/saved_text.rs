//! Text files, however they were saved.
//!
//! They may be large, and the aliases run an unoptimised build, so `memchr` does the searching.

use anyhow::{Context, Result, ensure};
use bundler::report::shown_path;
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::borrow::Cow;
use std::io::Read;
use std::path::Path;

const MAX_FILE_MIB: u64 = 256;

/// The file as it is stored, but for UTF-16 and a byte order mark.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    let bytes = read_within_limit(path);
    bytes.with_context(|| format!("cannot read {}", shown_path(path)))
}

fn read_within_limit(path: &Path) -> Result<Vec<u8>> {
    let file = path.metadata()?;
    ensure!(file.is_file(), "it is not a regular file");
    ensure!(file.len() <= MAX_FILE_MIB << 20, "it is over the limit of {MAX_FILE_MIB} MiB");
    decode(std::fs::File::open(path)?)
}

/// UTF-16 with its mark becomes UTF-8. Other bytes pass through, without any byte order mark.
fn decode(stored: impl Read) -> Result<Vec<u8>> {
    let mut decoder = DecodeReaderBytesBuilder::new();
    decoder.utf8_passthru(true).strip_bom(true);
    let mut text = Vec::new();
    decoder.build(stored).read_to_end(&mut text)?;
    Ok(text)
}

/// Text as a judge has it: LF after every line, and no blanks at the end of a line or of the file.
pub fn tidy(bytes: &[u8]) -> Vec<u8> {
    // DOS tools end a file with Ctrl-Z.
    let text = bytes.strip_suffix(b"\x1a").unwrap_or(bytes).trim_ascii_end();
    if text.is_empty() {
        return Vec::new();
    }
    let text = with_line_feeds(text);
    let has = |ending: &[u8]| memchr::memmem::find(&text, ending).is_some();
    if !has(b" \n") && !has(b"\t\n") && !has(b"\r\n") && !has(b"\x0c\n") {
        return text.into_owned();
    }
    let mut tidied = Vec::new();
    let mut rest = &*text;
    while let Some(line) = take_line(&mut rest) {
        tidied.extend_from_slice(line.trim_ascii_end());
        tidied.push(b'\n');
    }
    tidied
}

/// The text with LF after every line, whichever ending they had, and whether or not the last had one.
pub fn with_line_feeds(text: &[u8]) -> Cow<'_, [u8]> {
    let has = |byte| memchr::memchr(byte, text).is_some();
    if !has(b'\r') && text.ends_with(b"\n") {
        return text.into();
    }
    let ends_lines_in_cr = !has(b'\n');
    let mut changed = Vec::with_capacity(text.len() + 1);
    let mut done = 0;
    for position in memchr::memchr_iter(b'\r', text) {
        changed.extend_from_slice(&text[done..position]);
        done = position + 1;
        match text.get(done) {
            _ if ends_lines_in_cr => changed.push(b'\n'),
            Some(b'\n') => {}
            Some(_) => changed.push(b'\r'),
            None => changed.push(b'\n'),
        }
    }
    changed.extend_from_slice(&text[done..]);
    if !changed.ends_with(b"\n") {
        changed.push(b'\n');
    }
    changed.into()
}

/// Moves `text` past its first line, and returns that without its LF.
pub fn take_line<'a>(text: &mut &'a [u8]) -> Option<&'a [u8]> {
    if text.is_empty() {
        return None;
    }
    let Some(end) = memchr::memchr(b'\n', text) else { return Some(std::mem::take(text)) };
    let line = &text[..end];
    *text = &text[end + 1..];
    Some(line)
}

/// The first unusual character that shows as a blank or as nothing, and its position.
pub fn first_invisible(text: &[u8]) -> Option<(usize, char)> {
    if text.is_ascii() && memchr::memchr(0, text).is_none() {
        return None;
    }
    let is_invisible = |c: char| match c {
        // The soft hyphen, the marks of no width, and those that turn the direction of text.
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' => true,
        '\u{2060}'..='\u{2069}' | '\u{feff}' | '\0' => true,
        _ => c.is_whitespace() && !c.is_ascii(),
    };
    str::from_utf8(text).ok()?.char_indices().find(|&(_, c)| is_invisible(c))
}

pub fn count_line_feeds(text: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', text).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str = " é  1\n\n2\n";

    fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(unit).collect()
    }

    #[test]
    fn every_way_of_saving_tidies_to_the_same_text() {
        let marked = format!("\u{feff}{CLEAN}");
        let forms: [Vec<u8>; 9] = [
            marked.clone().into(),
            CLEAN.replace('\n', "\r\n").into(),
            CLEAN.replace('\n', "\r\r\n").into(),
            CLEAN.replace('\n', "\r").into(),
            CLEAN.replace('\n', " \t\n").into(),
            CLEAN.trim_end().into(),
            format!("{CLEAN}\n\n\x1a").into(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
        ];
        for saved in forms {
            assert_eq!(tidy(&decode(&saved[..]).unwrap()), CLEAN.as_bytes(), "{saved:?}");
        }
        assert_eq!(tidy(b" \r\n"), b"");
    }

    #[test]
    fn line_feeds_replace_only_line_endings() {
        for (text, expected) in [
            ("", "\n"),
            ("a \r\n\r\nb", "a \n\nb\n"),
            ("a\r\r", "a\n\n"),
            ("a\rb\n", "a\rb\n"),
            ("a\n\r", "a\n\n"),
        ] {
            assert_eq!(with_line_feeds(text.as_bytes()), expected.as_bytes(), "{text:?}");
        }
    }

    #[test]
    fn bytes_that_are_not_unicode_pass_through() {
        assert_eq!(decode(&b"\xef\xbb\xbf\xe9\0\xff"[..]).unwrap(), b"\xe9\0\xff");
    }
}
