//! The source files that have been read. A token's text is a slice of one, and so tells its place.
//! The head of `mod.rs` explains the scheme.

use crate::report::{line_number, shown_path};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

/// Each file's path and content, by the address of the content.
static FILES: Mutex<BTreeMap<usize, (PathBuf, &str)>> = Mutex::new(BTreeMap::new());

/// A place in one of the user's files.
pub struct Location {
    pub path: PathBuf,
    /// All of the file, and the byte in it.
    pub content: &'static str,
    pub offset: usize,
}

impl Location {
    /// Counted from 1.
    pub fn line(&self) -> usize {
        line_number(self.content.as_bytes(), self.offset)
    }
}

impl std::fmt::Display for Location {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let before = self.content[..self.offset].chars().rev();
        let column = before.take_while(|&c| c != '\n').count() + 1;
        write!(f, "{}:{}:{column}", shown_path(&self.path), self.line())
    }
}

pub fn address(text: &str) -> usize {
    text.as_ptr().addr()
}

/// Leaks a file's content, so that any slice of it can be located from now on.
pub fn register(path: &Path, content: String) -> &'static str {
    let content = content.leak();
    FILES.lock().unwrap().insert(address(content), (path.into(), content));
    content
}

/// Where a slice starts, unless it is of no file.
pub fn locate(text: &'static str) -> Option<Location> {
    let files = FILES.lock().unwrap();
    let (start, (path, content)) = files.range(..=address(text)).next_back()?;
    let offset = address(text) - start;
    (offset < content.len()).then(|| Location { path: path.clone(), content, offset })
}

/// The rest of a line from a column on. Both count from 1.
pub fn slice_at(content: &str, line: usize, column: usize) -> Option<&str> {
    let line = content.split('\n').nth(line.checked_sub(1)?)?;
    let character = line.char_indices().nth(column.checked_sub(1)?);
    let start = character.map_or(line.len(), |(offset, _)| offset);
    Some(&line[start..])
}
