//! `bundler new`: a solution from a skeleton, and its sample folder.

use crate::commands::NewArgs;
use crate::judges::Judge;
use crate::project::{Project, settings::Settings};
use crate::report::{short, suggestions};
use anyhow::{Context, Result, bail, ensure};
use cargo_metadata::{DependencyKind, Package};
use std::io::Write;

const WITH_PROCONIO: &str = r#"use proconio::input;
use std::io::Write;

fn main() {
    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    input! { n: usize }
    writeln!(out, "{n}").unwrap();
}
"#;

const WITH_STD: &str = r#"use std::io::Write;

fn main() {
    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    let input = std::io::read_to_string(std::io::stdin()).unwrap();
    let mut tokens = input.split_whitespace();
    let n: usize = tokens.next().unwrap().parse().unwrap();
    writeln!(out, "{n}").unwrap();
}
"#;

pub fn run(arguments: &NewArgs) -> Result<()> {
    let name = &arguments.name;
    check_name(name)?;
    let project = Project::here()?;
    // Case is ignored, as it is by the file systems of Windows and macOS.
    let same = |other: &str| other.replace('-', "_").eq_ignore_ascii_case(&name.replace('-', "_"));
    if let Some(program) = project.programs().find(|program| same(&program.target.name)) {
        bail!(
            "`{}` already exists: {}",
            program.target.name,
            short(program.target.src_path.as_ref())
        );
    }
    let package = choose_package(&project, arguments.package.as_deref())?;
    let has_proconio = package.dependencies.iter().any(|dependency| {
        dependency.name == "proconio"
            && dependency.kind == DependencyKind::Normal
            && dependency.rename.is_none()
    });
    let skeleton = match Settings::<Judge>::read(&project, package)?.skeleton {
        Some(path) => std::fs::read_to_string(&path)
            .with_context(|| format!("cannot read the skeleton {}", short(&path)))?,
        None => if has_proconio { WITH_PROCONIO } else { WITH_STD }.into(),
    };
    let (folder, samples) =
        (package.manifest_path.with_file_name("src").join("bin"), project.sample_folder(name));
    let file = folder.join(format!("{name}.rs")).into_std_path_buf();
    for folder in [folder.as_std_path(), &samples] {
        std::fs::create_dir_all(folder)
            .with_context(|| format!("cannot create {}", short(folder)))?;
    }
    let written =
        std::fs::File::create_new(&file).and_then(|mut file| file.write_all(skeleton.as_bytes()));
    written.with_context(|| format!("cannot create {}", short(&file)))?;
    anstream::eprintln!("created {}; put 1.in and 1.out in {}", short(&file), short(&samples));
    Ok(())
}

fn check_name(name: &str) -> Result<()> {
    let well_formed = name.starts_with(|c: char| c != '-')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c));
    ensure!(
        well_formed,
        "`{name}` is not a valid binary name: use ASCII letters, digits, `_` and `-`"
    );
    let lower = name.to_lowercase();
    let stem = lower
        .strip_suffix(|c: char| c.is_ascii_digit())
        .filter(|stem| ["com", "lpt"].contains(stem));
    let reserved = ["build", "deps", "examples", "incremental", "con", "prn", "aux", "nul"];
    ensure!(
        stem.is_none() && !reserved.contains(&lower.as_str()),
        "`{name}` is not a valid binary name: cargo or Windows reserves it"
    );
    Ok(())
}

fn choose_package<'a>(project: &'a Project, requested: Option<&str>) -> Result<&'a Package> {
    let members = project.metadata.workspace_packages();
    let named = |name: &str| members.iter().copied().find(|package| package.name == name);
    if let Some(name) = requested {
        let near = || suggestions(name, members.iter().map(|package| package.name.as_str()));
        return named(name).with_context(|| format!("no package is named `{name}`; {}", near()));
    }
    let only = members.first().copied().filter(|_| members.len() == 1);
    named("problems")
        .or(project.current_package())
        .or(only)
        .context("the workspace has several packages; choose one with --package")
}
