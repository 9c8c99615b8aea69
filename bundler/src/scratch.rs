//! Temporary folders.

use anyhow::{Context, Result};

pub fn folder() -> Result<tempfile::TempDir> {
    tempfile::tempdir().context("cannot make a temporary folder")
}
