//! The text that a new helper starts as. Each compiles, and ends in a `todo!`.

use super::skeleton::dependency;
use crate::problem::helper_names::Role;
use anyhow::{Context, Result, ensure};
use bundler::report::shown_path;
use bundler::scratch::create_whole;
use bundler::{Program, Project};

/// The starter is written for rand 0.9. These are its names in each version 0.`minor`.
struct Rand {
    minor: u64,
    /// The version of rand_xoshiro that goes with it.
    xoshiro_minor: u64,
    range_trait: &'static str,
    range_method: &'static str,
}

const RANDS: [Rand; 3] = [
    Rand { minor: 8, xoshiro_minor: 6, range_trait: "Rng", range_method: "gen_range" },
    Rand { minor: 9, xoshiro_minor: 7, range_trait: "Rng", range_method: "random_range" },
    Rand { minor: 10, xoshiro_minor: 8, range_trait: "RngExt", range_method: "random_range" },
];

/// Writes the example `name` in the solution's package, and returns its path as the user would type it.
pub fn write(project: &Project, solution: Program, role: Role, name: &str) -> Result<String> {
    let folder = solution.package.manifest_path.with_file_name("examples").into_std_path_buf();
    let path = folder.join(format!("{name}.rs"));
    let file = shown_path(&path);
    ensure!(!path.exists(), "cargo does not know {file}; list it as the [[example]] `{name}`");
    let text = text_for(project, solution, role);
    std::fs::create_dir_all(folder).with_context(|| format!("cannot create {file}"))?;
    create_whole(&path, text.as_bytes())?;
    anstream::eprintln!("created {file}, the {role} of {}", solution.target.name);
    Ok(file)
}

fn text_for(project: &Project, solution: Program, role: Role) -> String {
    let has_proconio = dependency(solution.package, "proconio").is_some();
    match role {
        Role::Generator => generator_with_rand(project, solution)
            .unwrap_or(include_str!("skeletons/generator_std.rs").into()),
        Role::BruteForce if has_proconio => include_str!("skeletons/brute_proconio.rs").into(),
        Role::BruteForce => include_str!("skeletons/brute_std.rs").into(),
        Role::Checker => include_str!("skeletons/checker.rs").into(),
        Role::Interactor => include_str!("skeletons/interactor.rs").into(),
    }
}

/// `None` unless the package has a known version of rand, with a generator that takes a seed.
fn generator_with_rand(project: &Project, solution: Program) -> Option<String> {
    let declared = dependency(solution.package, "rand")?;
    let metadata = bundler::resolve(project, solution).ok()?.metadata;
    let node = metadata.resolve.as_ref()?.nodes.iter().find(|n| n.id == solution.package.id)?;
    let is_locked_at = |name: &str, minor: u64| {
        let edge = node.deps.iter().find(|edge| edge.name == name);
        let version = edge.map(|edge| &metadata[&edge.pkg].version);
        let is_it = version.is_some_and(|version| (version.major, version.minor) == (0, minor));
        is_it && dependency(solution.package, name).is_some()
    };
    let rand = RANDS.iter().find(|rand| is_locked_at("rand", rand.minor))?;
    let text = include_str!("skeletons/generator_rand.rs")
        .replace("{Rng,", &format!("{{{},", rand.range_trait))
        .replace("random_range", rand.range_method);
    if is_locked_at("rand_xoshiro", rand.xoshiro_minor) {
        return Some(text);
    }
    let with_std_rng =
        text.replace("rand_xoshiro", "rand::rngs").replace("Xoshiro256PlusPlus", "StdRng");
    declared.uses_default_features.then_some(with_std_rng)
}
