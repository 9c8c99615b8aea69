//! `bundler new`: a solution from a skeleton, and its sample folder; or the starter of a helper.

use super::unnamed;
use crate::problem::helper_names::{Kinship, Names, Role};
use crate::problem::problem_file::Problem;
use crate::problem::{choice, folders, helpers, skeleton, starters};
use anyhow::{Context, Result, bail, ensure};
use bundler::report::{shown_path, warn};
use bundler::scratch::create_whole;
use bundler::{Program, Project};
use cargo_metadata::Package;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// The name of the new binary. Or gen, brute, checker or interactor, to start that helper of the solution in hand; a_gen starts that of `a`
    name: String,
    /// The package to put it in [default: `problems`, or the current one]
    #[arg(short, long)]
    package: Option<String>,
}

pub fn run(Arguments { name, package }: &Arguments) -> Result<()> {
    check_name(name)?;
    let project = Project::here()?;
    if let Some(role) = Role::with_ending(name) {
        let helper_of = |solution: Program| format!("{}_{name}", solution.target.name);
        let arguments_for = |solution: Program| vec!["new".into(), helper_of(solution)];
        let solution = unnamed::announce(choice::to_help(&project), arguments_for)?;
        return start_helper(&project, solution, role, &helper_of(solution));
    }
    let package = folders::package_for_solutions(&project, package.as_deref())?;
    let [shared, in_package] = folders::shared_and_package_folders(&project, package, name);
    // Another package may have the name too, if the two can keep their samples apart.
    let clashes = |other: &Program| {
        other.package.id == package.id || in_package == shared || other.target.name != *name
    };
    if let Some(Program { target, .. }) = namesakes(&project, name).find(clashes) {
        bail!("`{}` already exists: {}", target.name, shown_path(target.src_path.as_ref()));
    }
    let file = source_path(package, name);
    let kinship = helpers::kinship_of_names(&project, Names::new(&package.name, name, &file));
    if let Some(Kinship { role: Some(role), solutions }) = kinship {
        return start_helper(&project, solutions[0], role, name);
    }
    let has_namesake = namesakes(&project, name).next().is_some();
    let folder =
        if has_namesake { in_package } else { folders::folder_of(&project, package, name) };
    let text = skeleton::of(&project, package, &Problem::named(name))?;
    let file = create(package, name, &text, &folder)?;
    anstream::eprintln!(
        "created {}; put 1.in and 1.out in {}",
        shown_path(&file),
        shown_path(&folder)
    );
    // Cargo is asked again, so that it knows the new program.
    let project = Project::here()?;
    let is_it = |program: &Program| program.target.src_path == file;
    project.programs().find(is_it).map_or(Ok(()), |it| choice::take_in_hand(&project, it))
}

fn start_helper(project: &Project, solution: Program, role: Role, name: &str) -> Result<()> {
    if let Some(existing) = helpers::named_for(project, solution, role)? {
        bail!("the {role} of `{}` already exists: {existing}", solution.target.name);
    }
    starters::write(project, solution, role, name)?;
    choice::take_in_hand(project, solution)
}

/// The programs that this name would clash with. Case is ignored, as it is by the file systems of
/// Windows and macOS.
pub fn namesakes<'a>(
    project: &'a Project,
    name: &str,
) -> impl Iterator<Item = Program<'a>> + use<'a> {
    let name = name.replace('-', "_");
    project.programs().filter(move |p| p.target.name.replace('-', "_").eq_ignore_ascii_case(&name))
}

/// Where a new solution goes.
pub fn source_path(package: &Package, name: &str) -> PathBuf {
    package.manifest_path.with_file_name("src").join("bin").join(format!("{name}.rs")).into()
}

/// Makes the solution and its sample folder, and returns the solution's path.
pub fn create(package: &Package, name: &str, text: &[u8], samples: &Path) -> Result<PathBuf> {
    let file = source_path(package, name);
    for folder in [&file.with_file_name(""), samples] {
        std::fs::create_dir_all(folder)
            .with_context(|| format!("cannot create {}", shown_path(folder)))?;
    }
    create_whole(&file, text)?;
    if has_autobins_off(package) {
        warn(format!(
            "`autobins` is off, so cargo will see `{name}` only once it is listed as a [[bin]]"
        ));
    }
    Ok(file)
}

fn has_autobins_off(package: &Package) -> bool {
    let text = std::fs::read_to_string(&package.manifest_path).unwrap_or_default();
    let manifest: toml::Table = text.parse().unwrap_or_default();
    let setting = manifest.get("package").and_then(|table| table.get("autobins"));
    setting.and_then(toml::Value::as_bool) == Some(false)
}

/// Fails unless cargo takes the name for a binary on every platform.
pub fn check_name(name: &str) -> Result<()> {
    let is_well_formed = name.starts_with(|c: char| c != '-')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c));
    ensure!(
        is_well_formed,
        "`{name}` is not a valid binary name: use ASCII letters, digits, `_` and `-`"
    );
    const RESERVED: [&str; 8] =
        ["build", "deps", "examples", "incremental", "con", "prn", "aux", "nul"];
    let lower = name.to_lowercase();
    let is_port = matches!(lower.strip_suffix(|c: char| c.is_ascii_digit()), Some("com" | "lpt"));
    ensure!(
        !is_port && !RESERVED.contains(&lower.as_str()),
        "`{name}` is not a valid binary name: cargo or Windows reserves it"
    );
    Ok(())
}
