//! Runs the build scripts and the edition lints of the crates that are inlined, and builds no others.

use super::crates::Crate;
use super::used_modules::UsedModules;
use crate::judges::{self, Judge};
use crate::progress::during;
use crate::project::build_report::{BuildReport, Digests, Question};
use crate::project::cargo::digest;
use crate::project::graph::{Dependency, Graph};
use crate::project::side_package::{self, Requirement};
use crate::syntax::tokens;
use anyhow::{Context, Result};
use cargo_metadata::{BuildScript, Package};
use std::collections::BTreeMap;
use toml::{Table, toml};

/// Runs a package's build script, and returns what it told cargo.
pub fn build_script(graph: &Graph, judge: &Judge, package: &Package) -> Result<BuildScript> {
    // With the lints, so that a later check for them finds the script's work done.
    let question = Question { cfgs: &judge.cfgs, wants_fixes: true };
    let check = || run(graph, &[], &[package], question);
    let mut check = during(format!("running the build script of {}", package.name), check)?;
    let reason = check.log.find("\nerror").map_or("", |start| &check.log[start..]);
    let script = check.scripts.remove(&package.id);
    script.with_context(|| format!("the build script of `{}` did not run{reason}", package.name))
}

/// The lints see only code that is on, so each open option that the code tests is tried both ways.
pub fn of_editions(
    graph: &Graph,
    judge: &Judge,
    crates: &[Crate],
    is_linted: impl Fn(&Crate) -> bool,
) -> Result<Vec<BuildReport>> {
    let linted: Vec<&Crate> = crates.iter().filter(|member| is_linted(member)).collect();
    if linted.is_empty() {
        return Ok(Vec::new());
    }
    let mut open = Vec::new();
    if !judge.is_named() {
        open.extend(judges::built_in().into_values().flat_map(|any| any.cfgs));
    }
    open.push("debug_assertions".into());
    let mut sets = vec![judge.cfgs.clone()];
    for option in open {
        if linted.iter().any(|member| tokens::contains(member.code.tokens, &[&option])) {
            for mut set in sets.clone() {
                set.push(option.clone());
                sets.push(set);
            }
        }
    }
    let packages: Vec<&Package> = linted.iter().map(|member| member.package).collect();
    let questions = sets.iter().map(|cfgs| Question { cfgs, wants_fixes: true });
    let checks = || questions.map(|question| run(graph, crates, &packages, question)).collect();
    during("checking the code of older editions", checks)
}

/// Checks `packages`. A side package spares cargo the crates that are not inlined, where it can serve.
pub fn run(
    graph: &Graph,
    crates: &[Crate],
    packages: &[&Package],
    question: Question,
) -> Result<BuildReport> {
    let Graph { program, project, .. } = *graph;
    let digests = digests_of(crates);
    let check = |selection: &[String]| BuildReport::run(project, selection, question, &digests);
    let checks_the_program = packages.iter().any(|package| package.id == program.package.id);
    let has_build_script = program.package.targets.iter().any(|target| target.is_custom_build());
    if checks_the_program && has_build_script {
        return check(&program.selection());
    }

    // The side package takes the place of the program's, with just the dependencies that are named.
    let is_replaced =
        |member: &&Crate| checks_the_program && member.package.id == program.package.id;
    let replaced: Vec<&Crate> = crates.iter().filter(is_replaced).collect();
    let (named, left_out) = named_and_other_dependencies(graph, &replaced);
    let tables = checks_the_program.then(|| program_tables(graph, &replaced));
    let manifest = side_package::write(project, tables, &requirements(graph, packages, named))?;
    let report = check(&["--offline".into(), format!("--manifest-path={}", manifest.display())])?;
    if is_the_side_packages_fault(&report, graph, &left_out) {
        return check(&program.selection());
    }
    Ok(report)
}

/// The program's dependencies that the code of these crates names, and the rest.
fn named_and_other_dependencies<'a>(
    graph: &Graph<'a>,
    crates: &[&Crate],
) -> (Vec<Dependency<'a>>, Vec<Dependency<'a>>) {
    let mut used_modules = UsedModules::default();
    for member in crates {
        used_modules.add_crate(0, member.code.tokens, true);
    }
    let dependencies = graph.dependencies(graph.program.package, graph.program.target);
    dependencies
        .into_iter()
        .partition(|dependency| used_modules.may_name_crate(0, &dependency.name))
}

/// Whether the check failed for want of something that only the real package has.
fn is_the_side_packages_fault(
    report: &BuildReport,
    graph: &Graph,
    left_out: &[Dependency],
) -> bool {
    let mentions = |text: &str| report.errors.iter().any(|error| error.message.contains(text));
    // As with a patched dependency, which cargo cannot resolve.
    let compiled_nothing = report.errors.is_empty();
    let lacks_a_file = mentions(&graph.project.cache_folder().to_string_lossy());
    // A macro may name a crate that the code does not.
    let lacks_a_crate =
        left_out.iter().any(|dependency| mentions(&format!("`{}`", dependency.name)));
    !report.passed && (compiled_nothing || lacks_a_file || lacks_a_crate)
}

/// Of the crates that the user can edit.
fn digests_of<'a>(crates: &[Crate<'a>]) -> Digests<'a> {
    let mut digests = Digests::new();
    for member in crates.iter().filter(|member| member.package.source.is_none()) {
        let contents: Vec<&str> = member.files.iter().map(|file| file.content).collect();
        digests.insert(&member.target.src_path, digest(&contents));
    }
    digests
}

/// The side package's dependencies: those that the program's code has `named`, under those names,
/// and the other `packages` under any.
fn requirements<'a>(
    graph: &Graph,
    packages: &[&'a Package],
    named: Vec<Dependency<'a>>,
) -> Vec<Requirement<'a>> {
    let mut by_package = BTreeMap::new();
    let mut require = |name: String, package: &'a Package| {
        if package.id != graph.program.package.id
            && let Some(requirement) = Requirement::as_built(graph, name, package)
        {
            by_package.insert(&package.id, requirement);
        }
    };
    for (i, package) in packages.iter().enumerate() {
        require(format!("inlined_{i}"), package);
    }
    for dependency in named {
        require(dependency.name, dependency.package);
    }
    by_package.into_values().collect()
}

/// The program, its package's library if that is loaded, and their features.
fn program_tables(graph: &Graph, crates: &[&Crate]) -> Table {
    let mut tables = side_package::head_like(graph, graph.program.package);
    for member in crates {
        let name = member.target.name.as_str();
        let path = member.target.src_path.as_str();
        let edition = member.target.edition.as_str();
        let target = toml! { name = name path = path edition = edition };
        if member.is_library() {
            tables.insert("lib".into(), target.into());
        } else {
            tables.insert("bin".into(), vec![target].into());
        }
    }
    tables
}
