//! `bundler bundle`: sends the bundle to a file, the clipboard or standard output.

use super::bundle_flags::BundleFlags;
use super::{clipboard, edits};
use crate::pipeline::load::program_files::files_of;
use crate::pipeline::{Bundle, bundle, options::Verify};
use crate::problem::problem_file::{self, Problem};
use crate::problem::samples;
use crate::project::{Program, Project};
use crate::report::{print_raw, shown_path, with_what_is_stale};
use crate::scratch::put_in_place;
use anyhow::{Context, Result, bail, ensure};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// A binary or example, or the path of its main file [default: the solution edited last]
    name: Option<String>,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Put the bundle on the clipboard instead of standard output
    #[arg(long)]
    copy: bool,
    /// Skip compiling the bundle
    #[arg(long)]
    no_check: bool,
    #[command(flatten)]
    flags: BundleFlags,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let existing_file = arguments.output.as_deref().filter(|path| path.is_file());
    let bundle = make_and_write(arguments)
        .map_err(|error| with_what_is_stale(error, existing_file, arguments.copy))?;
    if arguments.copy {
        clipboard::copy(bundle.text(), "use -o FILE instead")
            .map_err(|error| with_what_is_stale(error, None, true))?;
    }
    anstream::eprintln!("{}{}", bundle.summary, if arguments.copy { "; copied" } else { "" });
    Ok(())
}

fn make_and_write(arguments: &Arguments) -> Result<Bundle> {
    let project = Project::containing(arguments.name.as_deref())?;
    let program = arguments.flags.program(&project, arguments.name.as_deref(), &[])?;
    let folder = samples::folder_in_use(&project, program);
    let problem = Problem::read(&folder)?;
    let options = arguments.flags.options(&project, program, &problem, &folder)?;
    let verify = if arguments.no_check { Verify::Skip } else { Verify::Check };
    let mut bundle = bundle(&project, program, &options, verify)?;
    if let Ok(file) = problem_file::path(&folder).canonicalize() {
        bundle.inputs.insert(file);
    }

    edits::note_made(&project, program, bundle.text());
    match &arguments.output {
        Some(path) => write(&project, path, &bundle)
            .with_context(|| format!("cannot write {}", shown_path(path)))?,
        None if arguments.copy => {}
        None => print_raw(bundle.text())?,
    }
    Ok(bundle)
}

/// Replaces the file in one step, so that a failure leaves it as it was.
fn write(project: &Project, path: &Path, bundle: &Bundle) -> Result<()> {
    // A device or a pipe, such as /dev/stdout, cannot be replaced.
    if path.exists() && !path.is_file() {
        return Ok(std::fs::write(path, bundle.text().as_bytes())?);
    }
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    ensure!(
        !bundle.inputs.contains(&path),
        "it is one of the bundle's inputs; choose another file"
    );
    if let Some(program) = program_to_keep(project, &path) {
        bail!(
            "it is the code of `{}`, which would be lost; choose another file",
            program.target.name
        );
    }
    ensure!(path.parent().is_some_and(Path::is_dir), "its folder does not exist");
    put_in_place(&path, |draft| Ok(std::fs::write(draft, bundle.text().as_bytes())?))
}

/// The solution or helper that this file is a part of. A program with no sample folder, such as
/// `submit`, may be the place for bundles.
fn program_to_keep<'a>(project: &'a Project, file: &Path) -> Option<Program<'a>> {
    if !file.exists() {
        return None;
    }
    let may_be_kept = |program: &Program| {
        let folder = samples::folder_of(project, program.package, &program.target.name);
        folder.is_dir() || project.kinship(program.names()).is_some_and(|kin| kin.role.is_some())
    };
    let programs: Vec<Program> = project.programs().filter(may_be_kept).collect();
    for (&program, files) in programs.iter().zip(files_of(&programs)) {
        if files.contains(file)
            && (samples::exist_for(project, program)
                || edits::is_written_in(project, program, file))
        {
            return Some(program);
        }
    }
    None
}
