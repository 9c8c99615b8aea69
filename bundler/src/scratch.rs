//! Temporary folders, drafts of what is to stay, and other programs' leftovers.

use crate::report::shown_path;
use anyhow::{Context, Result, ensure};
use std::ffi::OsStr;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};
use tempfile::TempDir;

/// It holds every [`folder`], so that an interrupted run can remove them at a stroke.
static ROOT: Mutex<Option<TempDir>> = Mutex::new(None);

/// A new, empty folder, which goes when it is dropped.
pub fn folder() -> Result<TempDir> {
    let mut guard = lock();
    let root = match guard.take() {
        Some(root) => root,
        None => tempfile::tempdir().with_context(no_room)?,
    };
    tempfile::tempdir_in(guard.insert(root)).with_context(no_room)
}

/// Has `make` write a file or a folder at the path that it is given, and then moves that to `path` in
/// one step. So no other run sees it half made, and a failure leaves `path` as it was.
pub fn put_in_place(path: &Path, make: impl FnOnce(&Path) -> Result<()>) -> Result<()> {
    // A rename cannot cross file systems, so the draft is made beside its place.
    let drafts = tempfile::tempdir_in(path.parent().unwrap_or(path))?;
    let draft = drafts.path().join(path.file_name().unwrap_or_default());
    make(&draft)?;
    Ok(std::fs::rename(draft, path)?)
}

/// Makes a file that does not exist yet. On a full disk it makes none, and never half of one.
pub fn create_whole(path: &Path, content: &[u8]) -> Result<()> {
    let created = put_in_place(path, |draft| {
        ensure!(path.symlink_metadata().is_err(), "it exists already");
        Ok(std::fs::write(draft, content)?)
    });
    created.with_context(|| format!("cannot create {}", shown_path(path)))
}

/// Writes a file in a temporary folder.
pub fn write(path: &Path, content: &[u8]) -> Result<()> {
    std::fs::write(path, content).with_context(no_room)
}

/// Fails unless a temporary folder takes this many more bytes. A program that could not write there
/// fails in words of its own, or cuts its output short in silence.
pub fn ensure_room(folder: &Path, bytes: usize) -> Result<()> {
    write(&folder.join("room"), &vec![0; bytes])
}

pub fn no_room() -> String {
    let variable = if cfg!(windows) { "TMP" } else { "TMPDIR" };
    format!(
        "the temporary folder {} is full or cannot be written; make room there, or set {variable}",
        std::env::temp_dir().display()
    )
}

/// While this is held no folder is made, and an interrupt waits. Setting it to `None` removes all.
pub fn lock() -> MutexGuard<'static, Option<TempDir>> {
    ROOT.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The variables that send a program's own temporary files to `folder`.
pub fn variables(folder: &Path) -> [(&str, &Path); 3] {
    ["TMPDIR", "TMP", "TEMP"].map(|name| (name, folder))
}

/// Whether a file of this name is hidden, or is one that an editor or a file manager leaves behind.
pub fn is_leftover(name: &OsStr) -> bool {
    let name = name.to_string_lossy().to_lowercase();
    let is_backup = name.ends_with('~') || name.starts_with('#') && name.ends_with('#');
    is_backup || name.starts_with('.') || ["desktop.ini", "thumbs.db"].contains(&name.as_str())
}
