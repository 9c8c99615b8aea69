//! A folder of `*.in` and `*.out` files, however they were saved.

use crate::report::short;
use anyhow::{Context, Result, bail, ensure};
use std::io::Write;
use std::path::{Path, PathBuf};

pub struct Case {
    pub name: String,
    input: Option<PathBuf>,
    answer: Option<PathBuf>,
}

impl Case {
    /// The input and the answer, cleaned.
    pub fn read(&self) -> Result<(Vec<u8>, Vec<u8>)> {
        let read = |path: &Option<PathBuf>, extension: &str| {
            let path =
                path.as_ref().with_context(|| format!("{}.{extension} is missing", self.name))?;
            std::fs::read(path)
                .map_err(Into::into)
                .and_then(decode)
                .with_context(|| format!("cannot read {}", short(path)))
        };
        Ok((tidy(&read(&self.input, "in")?), tidy(&read(&self.answer, "out")?)))
    }
}

/// Every case with either of its files, `2` before `10`.
pub fn cases(folder: &Path) -> Result<Vec<Case>> {
    let mut cases = std::collections::BTreeMap::new();
    let advice = || {
        format!("there is no sample in {}; add 1.in and 1.out, or give --samples", short(folder))
    };
    for entry in folder.read_dir().with_context(advice)? {
        let path = entry?.path();
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        // Hidden files are editors' and archivers' leftovers.
        if !name.starts_with('.') && (extension == "in" || extension == "out") {
            let prefix = name.trim_end_matches(|c: char| c.is_ascii_digit()).to_string();
            let case = cases.entry((prefix, name.len(), name.clone())).or_insert(Case {
                name,
                input: None,
                answer: None,
            });
            *(if extension == "in" { &mut case.input } else { &mut case.answer }) = Some(path);
        }
    }
    ensure!(!cases.is_empty(), advice());
    Ok(cases.into_values().collect())
}

/// Saves a case under a name that is not taken, and returns the path of its input.
pub fn save(folder: &Path, name: &str, input: &[u8], answer: &[u8]) -> Result<PathBuf> {
    std::fs::create_dir_all(folder)?;
    let names = [name.to_string()].into_iter().chain((2..).map(|copy| format!("{name}-{copy}")));
    let mut pairs =
        names.map(|name| ["in", "out"].map(|extension| folder.join(format!("{name}.{extension}"))));
    let [input_path, answer_path] =
        pairs.find(|pair| !pair.iter().any(|path| path.exists())).context("no free name")?;
    std::fs::File::create_new(&input_path)?.write_all(input)?;
    std::fs::File::create_new(answer_path)?.write_all(answer)?;
    Ok(input_path)
}

/// UTF-16 becomes UTF-8. Other bytes pass through, without any byte order mark.
fn decode(bytes: Vec<u8>) -> Result<Vec<u8>> {
    let unit: fn([u8; 2]) -> u16 = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] | [_, 0, 0, 0, ..] => {
            bail!("it looks like UTF-32; save it as UTF-8")
        }
        [0xff, 0xfe, ..] | [_, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, _, ..] => u16::from_be_bytes,
        _ => return Ok(without_marks(&bytes).into()),
    };
    let (pairs, odd_byte) = bytes.as_chunks();
    let text = String::from_utf16(&pairs.iter().copied().map(unit).collect::<Vec<_>>())
        .ok()
        .filter(|_| odd_byte.is_empty());
    Ok(without_marks(text.context("it is broken UTF-16; save it as UTF-8")?.as_bytes()).into())
}

fn without_marks(mut bytes: &[u8]) -> &[u8] {
    while let Some(rest) = bytes.strip_prefix("\u{feff}".as_bytes()) {
        bytes = rest;
    }
    // DOS tools end a file with Ctrl-Z.
    bytes.strip_suffix(b"\x1a").unwrap_or(bytes)
}

/// Text as a judge has it: LF after every line, and no blanks at the end of a line or of the file.
pub fn tidy(bytes: &[u8]) -> Vec<u8> {
    let ending = if bytes.contains(&b'\n') { b'\n' } else { b'\r' };
    let lines = bytes.trim_ascii_end().split_inclusive(|&byte| byte == ending);
    lines.flat_map(|line| line.trim_ascii_end().iter().chain(b"\n")).copied().collect()
}
