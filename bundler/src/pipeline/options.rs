//! What the user asks of a bundle.

use crate::judges::Judge;
use std::path::Path;

pub struct Options {
    pub judge: Judge,
    /// Overrides the judge's.
    pub edition: Option<u16>,
    pub prunes: bool,
    pub minifies: bool,
    pub has_debug_assertions: bool,
    /// Whether the user has chosen to submit what default features turn on.
    pub keeps_default_features: bool,
}

impl Options {
    /// A pruned release bundle, in the judge's edition.
    pub fn for_judge(judge: Judge) -> Options {
        Options {
            judge,
            edition: None,
            prunes: true,
            minifies: false,
            has_debug_assertions: false,
            keeps_default_features: false,
        }
    }

    /// The conditions that are on in the build.
    pub fn cfgs(&self) -> Vec<String> {
        let mut cfgs = self.judge.cfgs.clone();
        if self.has_debug_assertions {
            cfgs.push("debug_assertions".into());
        }
        cfgs
    }
}

/// What to do with a bundle before handing it over.
#[derive(Clone, Copy)]
pub enum Verify<'a> {
    Skip,
    Check,
    Build(&'a Executable<'a>),
}

/// The flag for rustc that an [`Executable`] does without, if its code compiles only so.
pub const OVERFLOW_CHECKS: &str = "-Coverflow-checks=on";

/// An executable to make of a bundle.
pub struct Executable<'a> {
    pub path: &'a Path,
    /// For rustc.
    pub flags: Vec<String>,
    /// A library with a global allocator. It is linked in unless the code has its own.
    pub allocator: Option<&'a Path>,
}
