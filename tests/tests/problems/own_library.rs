//! The tests of the user's own library, `problems/src/lib.rs`.
//!
//! `problems` is no default member, lest one unfinished solution stop every test. So cargo is asked
//! here for the library's tests alone.

use crate::samples::targets_of_problems;
use libtest_mimic::{Completion, Failed};
use std::path::Path;
use std::process::Command;
use test_support::paths;

/// A failure has all that cargo printed.
pub fn run_tests(workspace: &Path) -> Result<Completion, Failed> {
    if !targets_of_problems(workspace).iter().any(|target| target.kind.ends_with("lib")) {
        return Ok(Completion::ignored_with("there is no problems/src/lib.rs"));
    }
    for kind in ["--lib", "--doc"] {
        let mut cargo = Command::new(paths::cargo());
        cargo.current_dir(workspace).args(["test", "--quiet", "--package=problems", kind]);
        let output = cargo.output()?;
        if !output.status.success() {
            return Err(String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into());
        }
    }
    Ok(Completion::Completed)
}
