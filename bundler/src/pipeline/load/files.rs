//! Reads source files within limits, each once.

use crate::report::{line_number, shown_path};
use crate::syntax::edits::Code;
use crate::syntax::text::Text;
use crate::syntax::{nesting, origins};
use anyhow::{Context, Result, bail, ensure};
use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

const MAX_FILE_MIB: u64 = 16;
const MAX_TOTAL_MIB: u64 = 64;
/// Counts every use of a file, which bounds files that include each other many times over.
const MAX_READS: usize = 20_000;

/// A source file as it is written.
#[derive(Clone, Copy)]
pub struct SourceFile {
    /// As rustc reads it. The tokens of `code` are slices of this.
    pub content: &'static str,
    pub code: Code,
}

/// The error for a file whose brackets or literals do not close. The compiler can say more of it.
#[derive(Debug)]
pub struct Malformed {
    pub path: PathBuf,
    pub content: &'static str,
}

impl std::fmt::Display for Malformed {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "cannot read {}", shown_path(&self.path))
    }
}

#[derive(Default)]
pub struct Files {
    /// The canonical paths of all the files that have been read.
    pub read: BTreeSet<PathBuf>,
    /// By canonical path.
    sources: HashMap<PathBuf, SourceFile>,
    /// The source files that have been asked for since this was last emptied.
    pub opened: Vec<SourceFile>,
    reads: usize,
    bytes: u64,
}

impl Files {
    /// With nothing counted yet. No file is parsed again, so a token keeps its address.
    pub fn afresh(&self) -> Files {
        Files { sources: self.sources.clone(), ..Files::default() }
    }

    /// Counts a use of the file against the limits, and returns its canonical path.
    fn admit(&mut self, path: &Path) -> Result<PathBuf> {
        let name = shown_path(path);
        let metadata = path.metadata().with_context(|| format!("cannot read {name}"))?;
        ensure!(metadata.is_file(), "{name} is not a regular file");
        ensure!(
            metadata.len() <= MAX_FILE_MIB << 20,
            "{name} is over the limit of {MAX_FILE_MIB} MiB for a file"
        );
        self.reads += 1;
        self.bytes += metadata.len();
        ensure!(
            self.bytes <= MAX_TOTAL_MIB << 20 && self.reads <= MAX_READS,
            "with {name} the sources are over the limit of {MAX_TOTAL_MIB} MiB or {MAX_READS} files"
        );
        let canonical = path.canonicalize()?;
        self.read.insert(canonical.clone());
        Ok(canonical)
    }

    pub fn bytes(&mut self, path: &Path) -> Result<Vec<u8>> {
        read(&self.admit(path)?)
    }

    /// The text of a source file that has been read.
    pub fn content(&self, canonical: &Path) -> Option<&'static str> {
        self.sources.get(canonical).map(|file| file.content)
    }

    pub fn code(&mut self, path: &Path) -> Result<Code> {
        let canonical = self.admit(path)?;
        let file = match self.sources.get(&canonical) {
            Some(&known) => known,
            None => parse(path)?,
        };
        self.sources.insert(canonical, file);
        self.opened.push(file);
        Ok(file.code)
    }
}

fn parse(path: &Path) -> Result<SourceFile> {
    let saved = decode(path, read(path)?)?;
    let content = origins::register(path, normalised(path, &saved)?);
    let code = Code::new(Text::new(content)).context(Malformed { path: path.into(), content })?;
    nesting::check(code.text, code.tokens)?;
    Ok(SourceFile { content, code })
}

fn read(path: &Path) -> Result<Vec<u8>> {
    std::fs::read(path).with_context(|| format!("cannot read {}", shown_path(path)))
}

fn decode(path: &Path, bytes: Vec<u8>) -> Result<String> {
    match String::from_utf8(bytes) {
        Ok(string) if !string.get(..2).is_some_and(|start| start.contains('\0')) => Ok(string),
        Ok(_) => bail!("{} looks like UTF-16; rustc needs it saved as UTF-8", shown_path(path)),
        Err(error) => {
            let line = line_number(error.as_bytes(), error.utf8_error().valid_up_to());
            bail!(
                "{}:{line}: the file is not UTF-8; rustc needs it saved as UTF-8",
                shown_path(path)
            )
        }
    }
}

/// The code as rustc reads it: no byte order mark, no shebang, and LF for CRLF.
fn normalised(path: &Path, saved: &str) -> Result<String> {
    let has_cr_after_comment =
        saved.split_once("//").is_some_and(|(_, rest)| rest.trim_end().contains('\r'));
    ensure!(
        saved.contains('\n') || !has_cr_after_comment,
        "{}: the lines end in CR, which does not end a comment; save it with LF or CRLF",
        shown_path(path)
    );
    let code = saved.trim_start_matches('\u{feff}');
    let shebang_len = ra_ap_rustc_lexer::strip_shebang(code).unwrap_or(0);
    Ok(code[shebang_len..].replace("\r\n", "\n"))
}
