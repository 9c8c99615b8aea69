//! Reads source files within limits, and remembers which were read.

use crate::report::short;
use crate::syntax::text::{Edits, Text};
use anyhow::{Context, Result, bail, ensure};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

const MAX_FILE_MIB: u64 = 16;
const MAX_TOTAL_MIB: u64 = 64;
/// Counts every time a file is read, which bounds files that include each other many times over.
const MAX_READS: usize = 20_000;

#[derive(Default)]
pub struct Files {
    /// Canonical paths.
    pub read: BTreeSet<PathBuf>,
    reads: usize,
    bytes: u64,
}

impl Files {
    pub fn bytes(&mut self, path: &Path) -> Result<Vec<u8>> {
        let name = short(path);
        let metadata = path.metadata().with_context(|| format!("cannot read {name}"))?;
        ensure!(metadata.is_file(), "{name} is not a regular file");
        ensure!(
            metadata.len() <= MAX_FILE_MIB << 20,
            "{name} is over the limit of {MAX_FILE_MIB} MiB for a file"
        );
        (self.reads, self.bytes) = (self.reads + 1, self.bytes + metadata.len());
        ensure!(
            self.bytes <= MAX_TOTAL_MIB << 20 && self.reads <= MAX_READS,
            "with {name} the sources are over the limit of {MAX_TOTAL_MIB} MiB or {MAX_READS} files"
        );
        self.read.insert(path.canonicalize()?);
        std::fs::read(path).with_context(|| format!("cannot read {name}"))
    }

    pub fn string(&mut self, path: &Path) -> Result<String> {
        match String::from_utf8(self.bytes(path)?) {
            Ok(string) if !string.get(..2).is_some_and(|start| start.contains('\0')) => Ok(string),
            Ok(_) => bail!("{} looks like UTF-16; rustc needs it saved as UTF-8", short(path)),
            Err(error) => {
                let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
                let line = valid.iter().filter(|&&byte| byte == b'\n').count() + 1;
                bail!(
                    "{}:{line}: the file is not UTF-8; rustc needs it saved as UTF-8",
                    short(path)
                )
            }
        }
    }

    /// The code as rustc reads it: no byte order mark, no shebang, and LF for CRLF.
    /// `fixes` are edits to the file as saved.
    pub fn source(
        &mut self,
        path: &Path,
        fixes: Option<&BTreeSet<(usize, usize, String)>>,
    ) -> Result<Text> {
        let saved = Text::from(self.string(path)?);
        ensure!(
            saved.contains('\n')
                || !saved.split_once("//").is_some_and(|(_, rest)| rest.trim_end().contains('\r')),
            "{}: the lines end in CR, which does not end a comment; save it with LF or CRLF",
            short(path)
        );
        let mut edits = Edits::new(&saved);
        for (start, end, replacement) in
            fixes.into_iter().flatten().filter(|fix| saved.get(fix.0..fix.1).is_some())
        {
            edits.replace(*start..*end, replacement.as_str());
        }
        let code = edits.apply();
        let mut code = code.trim_start_matches('\u{feff}');
        if code.strip_prefix("#!").is_some_and(|rest| !rest.trim_start().starts_with('[')) {
            code = &code[code.find('\n').unwrap_or(code.len())..];
        }
        Ok(Text::of_file(path, code.replace("\r\n", "\n")))
    }
}
