//! What the user asks of a bundle.

use crate::judges::Judge;
use std::path::Path;

pub struct Options {
    pub judge: Judge,
    /// Overrides the judge's.
    pub edition: Option<u16>,
    pub prunes: bool,
    pub minifies: bool,
}

/// What to do with a bundle before handing it over.
#[derive(Clone, Copy)]
pub enum Verify<'a> {
    Skip,
    Check,
    /// `flags` go to rustc.
    Build {
        executable: &'a Path,
        flags: &'a [String],
    },
}
