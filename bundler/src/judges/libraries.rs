//! Builds the judge's crates as the judge does: at its versions, and together, so that they share
//! their traits. A package of their own keeps the user's profiles out of it.

use super::{Judge, with_defaults};
use crate::progress::during;
use crate::project::cargo::{artifacts_of, keyed_path, package_spec, set_rustflags};
use crate::project::graph::Graph;
use crate::project::side_package::{self, Requirement};
use crate::project::{Project, crate_name, library};
use crate::report::warn;
use anyhow::{Context, Result};
use cargo_metadata::{DependencyKind, Package};
use std::collections::{BTreeMap, BTreeSet};

/// Given on the command line, these win over cargo's configuration and variables.
const PROFILE: [&str; 5] = [
    "panic='unwind'",
    "lto=false",
    "opt-level=3",
    "debug-assertions=false",
    "overflow-checks=false",
];

/// The flags with which rustc finds these crates.
pub fn rustc_flags<'a>(
    judge: &'a Judge,
    graph: &Graph<'a>,
    used: &[&'a Package],
) -> Result<Vec<String>> {
    if used.is_empty() {
        return Ok(Vec::new());
    }
    let mut packages = BTreeMap::new();
    for package in implied_by_macros(judge, graph, used).into_iter().chain(used.iter().copied()) {
        packages.insert(package.name.as_str(), package);
    }
    let local: Vec<Requirement> = packages.values().map(|p| as_in_project(graph, p)).collect();
    let at_judge: Vec<Requirement> = local.iter().map(|one| as_at_judge(judge, one)).collect();

    let project = graph.project;
    let built = build(judge, project, &at_judge, "--offline")
        .or_else(|_| build(judge, project, &at_judge, "--config=net.retry=0"));
    if built.is_err()
        && let Ok(flags) = build(judge, project, &local, "--offline")
    {
        warn("the judge's versions of its crates cannot be built here, so yours stand in");
        return Ok(flags);
    }
    built.context("cannot build the judge's crates")
}

/// What a procedural macro writes may name the crates that its own tests use.
fn implied_by_macros<'a>(judge: &Judge, graph: &Graph<'a>, used: &[&Package]) -> Vec<&'a Package> {
    let macros = used.iter().filter(|package| library(package).is_some_and(|t| t.is_proc_macro()));
    let tested_with: Vec<&str> = macros
        .flat_map(|package| &package.dependencies)
        .filter(|dependency| dependency.kind == DependencyKind::Development)
        .map(|dependency| dependency.name.as_str())
        .collect();
    let is_implied = |package: &&Package| {
        tested_with.contains(&package.name.as_str())
            && judge.has(package, &graph.features(package), package)
    };
    graph.metadata.packages.iter().filter(is_implied).collect()
}

fn as_in_project<'a>(graph: &Graph, package: &'a Package) -> Requirement<'a> {
    Requirement {
        name: package.name.to_string(),
        package,
        version: &package.version,
        features: graph.features(package),
    }
}

/// The judge's version may have other default features, so those are asked for as `default`.
fn as_at_judge<'a>(judge: &'a Judge, local: &Requirement<'a>) -> Requirement<'a> {
    let package = local.package;
    let mut features = &local.features - &with_defaults(package, &[]);
    if package.features.contains_key("default") {
        features.insert("default".into());
    }
    let version = &judge.crates[&local.name].version;
    Requirement { name: local.name.clone(), package, version, features }
}

/// `network` is the flag that tells cargo whether it may fetch.
fn build(
    judge: &Judge,
    project: &Project,
    crates: &[Requirement],
    network: &str,
) -> Result<Vec<String>> {
    let host = project.tools.host()?;
    let cfgs = judge.cfg_flags();
    let mut command = project.tools.release_build("build");
    command.args([network, "--target", &host]);
    set_rustflags(&mut command, &cfgs);
    command.args(PROFILE.map(|setting| format!("--config=profile.release.{setting}")));
    command.arg("--manifest-path").arg(side_package::write(project, None, crates)?);
    command.arg("--target-dir").arg(keyed_path(&project.cache_folder(), "judge", &cfgs));

    let mut flags = BTreeSet::new();
    for artifact in during("building the judge's crates", || artifacts_of(&mut command))? {
        let is_macro = artifact.target.is_proc_macro();
        let extension = Some(if is_macro { std::env::consts::DLL_EXTENSION } else { "rlib" });
        let Some(file) = artifact.filenames.iter().find(|file| file.extension() == extension)
        else {
            continue;
        };
        if let Some(folder) = file.parent() {
            flags.insert(format!("-Ldependency={folder}"));
        }
        let is_it = |wanted: &Requirement| {
            let ending = format!("#{}@{}", wanted.package.name, wanted.version);
            package_spec(&artifact.package_id).ends_with(&ending)
        };
        // A library outside the target's folder is a copy that a macro or a build script uses.
        if crates.iter().any(is_it) && (is_macro || file.iter().any(|part| part == host)) {
            flags.insert(format!("--extern={}={file}", crate_name(&artifact.target)));
        }
    }
    Ok(flags.into_iter().collect())
}
