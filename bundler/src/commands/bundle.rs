//! `bundler bundle`: sends the bundle to a file, the clipboard or standard output.

use crate::commands::BundleArgs;
use crate::pipeline::{Bundle, bundle, options::Verify};
use crate::project::Project;
use crate::report::{print_raw, short};
use anyhow::{Context, Result, ensure};
use std::io::Write;
use std::path::Path;

pub fn run(arguments: &BundleArgs) -> Result<()> {
    let project = Project::containing(&arguments.name)?;
    let verify = if arguments.no_check { Verify::Skip } else { Verify::Check };
    let program = project.find(&arguments.name)?;
    let bundle = bundle(&project, program, &arguments.options.resolve(&project, program)?, verify)?;

    match &arguments.output {
        Some(path) => {
            write(path, &bundle).with_context(|| format!("cannot write {}", short(path)))?
        }
        None if arguments.copy => {}
        None => print_raw(bundle.text)?,
    }
    if arguments.copy {
        crate::commands::clipboard::copy(bundle.text)?;
    }
    anstream::eprintln!("{}{}", bundle.summary, if arguments.copy { "; copied" } else { "" });
    Ok(())
}

/// Replaces the file in one step, so that a failure leaves it as it was.
fn write(path: &Path, bundle: &Bundle) -> Result<()> {
    if path.exists() && !path.is_file() {
        return Ok(std::fs::write(path, bundle.text.as_bytes())?);
    }
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    ensure!(
        !bundle.inputs.contains(&path),
        "it is one of the bundle's inputs; choose another file"
    );
    let folder =
        path.parent().filter(|folder| folder.is_dir()).context("its folder does not exist")?;
    let mut file =
        tempfile::Builder::new().make_in(folder, |name| std::fs::File::create_new(name))?;
    file.write_all(bundle.text.as_bytes())?;
    file.persist(&path)?;
    Ok(())
}
