//! Hands a bundle over: to a file, to the clipboard, or to both.

use super::clipboard;
use crate::problem::saved_text;
use anyhow::{Context, Result, ensure};
use bundler::has_mark;
use bundler::report::shown_path;
use bundler::scratch::put_in_place;
use std::cell::Cell;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Destinations {
    /// Write the bundle to this file, which must be new, empty or an earlier bundle
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Put the bundle on the clipboard
    #[arg(long)]
    copy: bool,
    #[arg(skip)]
    has_written: Cell<bool>,
}

impl Destinations {
    pub fn are_given(&self) -> bool {
        self.output.is_some() || self.copy
    }

    /// Returns the words that say where it went, to end a line with.
    pub fn send(&self, bundle: &str) -> Result<String> {
        let mut done = String::new();
        if let Some(path) = &self.output {
            write(path, bundle).with_context(|| format!("cannot write {}", shown_path(path)))?;
            self.has_written.set(true);
            done += &format!("; written to {}", shown_path(path));
        }
        if self.copy {
            clipboard::copy(bundle, "use -o FILE instead")?;
            done += "; copied";
        }
        Ok(done)
    }

    /// Ends an error with the destinations that the bundle did not reach.
    pub fn with_what_is_stale(&self, error: anyhow::Error) -> anyhow::Error {
        let file = self.output.as_deref().filter(|path| path.is_file() && !self.has_written.get());
        crate::terminal::with_what_is_stale(error, file, self.copy)
    }
}

/// Replaces the file in one step, so that a failure leaves it as it was.
fn write(path: &Path, bundle: &str) -> Result<()> {
    // A device or a pipe, such as /dev/stdout, cannot be replaced.
    if path.exists() && !path.is_file() {
        return Ok(std::fs::write(path, bundle)?);
    }
    if path.exists() {
        let old = saved_text::read(path)?;
        ensure!(
            old.trim_ascii().is_empty() || has_mark(&old),
            "it does not end as a bundle does, and would be lost; choose another file, or delete it"
        );
    }
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    ensure!(path.parent().is_some_and(Path::is_dir), "its folder does not exist");
    put_in_place(&path, |draft| Ok(std::fs::write(draft, bundle)?))
}
