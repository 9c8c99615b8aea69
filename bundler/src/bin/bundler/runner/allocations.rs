//! Sees the memory that a solution asks for and does not touch.
//!
//! The system counts only the pages that are touched, and a sample is small. So the solution is
//! linked with an allocator that counts.

use super::process::{ALLOCATED, Run};
use super::watched::Ending;
use crate::terminal::{mebibytes, warn_once_of};
use anyhow::{Context, Result};
use bundler::scratch::put_in_place;
use bundler::{Judge, Project, build_lone_file, keyed_path, output_of};
use std::path::PathBuf;

const ALLOCATOR: &str = include_str!("embedded/counting_allocator.rs");

/// The library to link the solution with. It is built once for each limit and compiler.
pub fn library(project: &Project, judge: &Judge, limit: u64) -> Result<PathBuf> {
    let most = usize::try_from(limit).unwrap_or(usize::MAX);
    // The solution runs in a subfolder of its run's folder.
    let counting = format!("Counting::new({most}, \"../{ALLOCATED}\")");
    let text = format!("{ALLOCATOR}#[global_allocator] static IT: Counting = {counting};\n");
    let compiler = output_of(project.tools.compiler("rustc").arg("-vV"))?;
    let library = keyed_path(&project.cache_folder(), "liballocator", &(&text, compiler));
    let library = library.with_extension("rlib");
    if !library.exists() {
        std::fs::create_dir_all(project.cache_folder())?;
        let built = put_in_place(&library, |draft| {
            let source = draft.with_file_name("allocator.rs");
            std::fs::write(&source, text)?;
            let flags = vec!["--crate-type=rlib".into(), "--crate-name=__allocator".into()];
            build_lone_file(project, judge, &source, flags, draft)
        });
        built.context("cannot build the allocator that watches the memory limit")?;
    }
    Ok(library)
}

/// Warns, once only, if the run has asked for more than the limit, and did not fail for it.
pub fn warn_if_over(run: &Run, limit: u64) {
    let Some(asked) = run.allocated else { return };
    if matches!(run.report.ending, Some(Ending::TooMuchMemory)) {
        return;
    }
    let message = format!(
        "the solution asks for {} or more, over the limit of {}. Only the part that it touched \
         counts here, but a larger test or a Windows judge would count it all",
        mebibytes(asked),
        mebibytes(limit)
    );
    warn_once_of("allocations", message);
}
