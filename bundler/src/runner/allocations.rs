//! Sees the memory that a solution asks for and does not touch.
//!
//! The system counts only the pages that are touched, and a sample is small. So the solution is
//! linked with an allocator that counts.

use super::programs::Programs;
use crate::pipeline::build_lone_file;
use crate::report::{mebibytes, warn_once_of};
use anyhow::{Context, Result};
use std::path::PathBuf;

const ALLOCATOR: &str = include_str!("embedded/counting_allocator.rs");

pub struct AllocationWatch {
    /// To link the solution with.
    pub library: PathBuf,
    /// Where the allocator writes a total that is over the limit.
    report: PathBuf,
    limit: u64,
}

impl AllocationWatch {
    pub fn new(programs: &Programs, limit: u64) -> Result<AllocationWatch> {
        let folder = programs.folder.path();
        let report = folder.join("allocated");
        let most = usize::try_from(limit).unwrap_or(usize::MAX);
        let counting = format!("Counting::new({most}, {:?})", report.to_string_lossy());
        let text = format!("{ALLOCATOR}#[global_allocator] static IT: Counting = {counting};\n");
        let source = folder.join("allocator.rs");
        std::fs::write(&source, text)?;

        let library = folder.join("liballocator.rlib");
        let flags = vec!["--crate-type=rlib".into(), "--crate-name=__allocator".into()];
        build_lone_file(programs.project, &programs.judge, &source, flags, &library)
            .context("cannot build the allocator that watches the memory limit")?;
        Ok(AllocationWatch { library, report, limit })
    }

    /// Warns, once only, if a run since the last reset has asked for more than the limit.
    pub fn warn_if_over(&self) {
        let report = std::fs::read_to_string(&self.report).unwrap_or_default();
        if let Ok(asked) = report.parse() {
            let message = format!(
                "the solution asks for {} or more, over the limit of {}. Only the part that it \
                 touched counts here, but a larger test or a Windows judge will count it all",
                mebibytes(asked),
                mebibytes(self.limit)
            );
            warn_once_of("allocations", message);
        }
    }

    /// Forgets the runs so far.
    pub fn reset(&self) {
        let _ = std::fs::remove_file(&self.report);
    }
}
