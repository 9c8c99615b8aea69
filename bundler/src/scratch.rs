//! Temporary folders, drafts of what is to stay, and other programs' leftovers.

use anyhow::{Context, Result};
use std::ffi::OsStr;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};
use tempfile::TempDir;

/// It holds every [`folder`], so that an interrupted run can remove them at a stroke.
static ROOT: Mutex<Option<TempDir>> = Mutex::new(None);

/// A new, empty folder, which goes when it is dropped.
pub fn folder() -> Result<TempDir> {
    const FAILURE: &str = "cannot make a temporary folder";
    let mut guard = lock();
    let root = match guard.take() {
        Some(root) => root,
        None => tempfile::tempdir().context(FAILURE)?,
    };
    tempfile::tempdir_in(guard.insert(root)).context(FAILURE)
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
