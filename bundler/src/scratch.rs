//! Temporary folders. All are inside one, so that an interrupted run can remove them at a stroke.

use anyhow::{Context, Result};
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};
use tempfile::TempDir;

static ROOT: Mutex<Option<TempDir>> = Mutex::new(None);

pub fn folder() -> Result<TempDir> {
    let mut root = lock();
    let made = match &*root {
        Some(root) => tempfile::tempdir_in(root),
        None => tempfile::tempdir().and_then(|new| tempfile::tempdir_in(root.insert(new))),
    };
    made.context("cannot make a temporary folder")
}

/// While this is held no folder is made, and an interrupt waits. Setting it to `None` removes all.
pub fn lock() -> MutexGuard<'static, Option<TempDir>> {
    ROOT.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The variables that send a program's own temporary files to `folder`.
pub fn variables(folder: &Path) -> [(&str, &Path); 3] {
    ["TMPDIR", "TMP", "TEMP"].map(|name| (name, folder))
}
