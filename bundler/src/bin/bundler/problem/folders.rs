//! Where a problem's solution and its sample folder are, and which files that has.

use anyhow::{Context, Result, bail};
use bundler::report::{shown_path, suggestions};
use bundler::scratch::is_leftover;
use bundler::{Program, Project};
use cargo_metadata::Package;
use std::path::{Path, PathBuf};
use walkdir::WalkDir;

/// `tests/samples/NAME` under the workspace's root, and under the package's.
pub fn shared_and_package_folders(
    project: &Project,
    package: &Package,
    name: &str,
) -> [PathBuf; 2] {
    let home = package.manifest_path.parent().map_or(project.root(), |home| home.as_std_path());
    [project.root(), home].map(|root| root.join("tests").join("samples").join(name))
}

/// The one of those two that there is. Where both or neither exist, it is the shared one, unless
/// another package has the name too.
pub fn folder_of(project: &Project, package: &Package, name: &str) -> PathBuf {
    let [shared, in_package] = shared_and_package_folders(project, package, name);
    match (shared.is_dir(), in_package.is_dir()) {
        (true, false) => shared,
        (false, true) => in_package,
        _ if namesakes(project, package, name).next().is_some() => in_package,
        _ => shared,
    }
}

/// The programs of this name in the other packages.
fn namesakes<'a>(
    project: &'a Project,
    package: &Package,
    name: &str,
) -> impl Iterator<Item = Program<'a>> {
    project.programs().filter(move |p| p.target.name == name && p.package.id != package.id)
}

/// The folder of a program that is about to be judged. It may not be another's too.
pub fn folder_in_use(project: &Project, program: Program) -> Result<PathBuf> {
    let name = &program.target.name;
    let folder = folder_of(project, program.package, name);
    let mut sharers = vec![program];
    let shares_it = |other: &Program| folder_of(project, other.package, name) == folder;
    sharers.extend(namesakes(project, program.package, name).filter(shares_it));
    if sharers.len() == 1 {
        return Ok(folder);
    }
    let mut message = format!(
        "{} packages have a program `{name}`, and {} could be for any of them; move it to one of:",
        sharers.len(),
        shown_path(&folder)
    );
    for sharer in sharers {
        let [_, in_package] = shared_and_package_folders(project, sharer.package, name);
        message += &format!("\n    {} for {}", shown_path(&in_package), sharer.file());
    }
    bail!(message)
}

pub fn has_folder(project: &Project, program: Program) -> bool {
    folder_of(project, program.package, &program.target.name).is_dir()
}

/// Whether the program's sample folder has any file.
pub fn has_samples(project: &Project, program: Program) -> bool {
    !files_in(&folder_of(project, program.package, &program.target.name)).is_empty()
}

/// At any depth, as paths from the folder with `/`, in order.
pub fn files_in(folder: &Path) -> Vec<String> {
    let walk = WalkDir::new(folder).min_depth(1).follow_links(true).into_iter();
    let mut files = Vec::new();
    for entry in walk.filter_entry(|entry| !is_leftover(entry.file_name())) {
        // A broken link is listed, so that its case fails.
        let path = match &entry {
            Ok(entry) => Some(entry.path()).filter(|_| !entry.file_type().is_dir()),
            Err(error) => error.path().filter(|_| error.depth() > 0),
        };
        if let Some(relative) = path.and_then(|path| path.strip_prefix(folder).ok()) {
            files.push(relative.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/"));
        }
    }
    files.sort();
    files
}

/// The package that new solutions go in.
pub fn package_for_solutions<'a>(
    project: &'a Project,
    requested: Option<&str>,
) -> Result<&'a Package> {
    let members = project.metadata.workspace_packages();
    let named = |name: &str| members.iter().copied().find(|package| package.name == name);
    if let Some(name) = requested {
        let near = || suggestions(name, members.iter().map(|package| package.name.as_str()));
        return named(name).with_context(|| format!("no package is named `{name}`; {}", near()));
    }
    if let [only] = members[..] {
        return Ok(only);
    }
    named("problems")
        .or(project.current_package())
        .context("the workspace has several packages; choose one with --package")
}
