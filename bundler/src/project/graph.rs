//! The crates that a program may name, with the features that `cargo run` gives them.

use super::cache::Resolution;
use super::features::Feature;
use super::{Program, Project, crate_name, is_program, library};
use anyhow::{Context, Result};
use cargo_metadata::cargo_platform::{Cfg, Platform};
use cargo_metadata::{DepKindInfo, DependencyKind, Metadata, Node, Package, PackageId, Target};
use std::collections::{BTreeSet, HashMap};

/// The platforms that judges run, and that people test on. Dependencies of others stay out.
const PLATFORMS: [(&str, &str); 3] = [
    ("x86_64-unknown-linux-gnu", r#"unix target_family="unix" target_os="linux" target_env="gnu""#),
    (
        "x86_64-pc-windows-gnu",
        r#"windows target_family="windows" target_os="windows" target_env="gnu""#,
    ),
    (
        "aarch64-apple-darwin",
        r#"unix target_family="unix" target_os="macos" target_vendor="apple""#,
    ),
];

#[derive(Clone)]
pub struct Graph<'a> {
    pub project: &'a Project,
    pub program: Program<'a>,
    pub metadata: &'a Metadata,
    nodes: HashMap<&'a PackageId, &'a Node>,
    /// By "name vVERSION".
    features: HashMap<String, BTreeSet<String>>,
}

/// A library under the name that its dependant uses.
pub struct Dependency<'a> {
    pub name: String,
    pub package: &'a Package,
    pub target: &'a Target,
}

impl<'a> Graph<'a> {
    pub fn new(
        project: &'a Project,
        program: Program<'a>,
        resolution: &'a Resolution,
    ) -> Result<Graph<'a>> {
        let Resolution { metadata, tree } = resolution;
        let mut features = HashMap::<String, BTreeSet<String>>::new();
        for line in tree.lines() {
            let name_and_version: Vec<&str> = line.split([' ', '|']).take(2).collect();
            let list = line.rsplit('|').nth(1).unwrap_or_default();
            let listed = list.split(',').filter(|feature| !feature.is_empty()).map(String::from);
            features.entry(name_and_version.join(" ")).or_default().extend(listed);
        }
        let resolve = metadata.resolve.as_ref().context("cargo resolved no dependencies")?;
        let nodes = resolve.nodes.iter().map(|node| (&node.id, node)).collect();
        let graph = Graph { project, program, metadata, nodes, features };
        if program.features.omits_default {
            return Ok(graph.without(&graph.only_by_default()));
        }
        Ok(graph)
    }

    pub fn without(&self, features: &[Feature]) -> Graph<'a> {
        let mut graph = self.clone();
        for Feature { package, name } in features {
            graph.features.entry(label(package)).or_default().remove(name);
        }
        graph
    }

    /// The features of packages from no registry that are on, though nothing asks for them by name.
    pub fn only_by_default(&self) -> Vec<Feature<'a>> {
        let asked_for = self.asked_for();
        let mut found = Vec::new();
        for package in self.built_packages().filter(|package| !is_from_registry(package)) {
            for name in self.features(package) {
                if !asked_for.contains(&(&package.id, name.clone())) {
                    found.push(Feature { package, name });
                }
            }
        }
        found
    }

    /// The features that the command line or a manifest names, with all that those turn on.
    fn asked_for(&self) -> BTreeSet<(&'a PackageId, String)> {
        let Program { package: home, target, features } = self.program;
        let home = &self.metadata[&home.id];
        let lists = target.required_features.iter().chain(features.named);
        let named = lists.flat_map(|list| list.split([',', ' ']));
        let mut unread: Vec<(&Package, &str)> = named.map(|entry| (home, entry)).collect();
        for package in self.built_packages() {
            for declared in &package.dependencies {
                let is_in_use = declared.kind == DependencyKind::Normal
                    || package.id == home.id && target.is_example();
                if is_in_use && let Some(dependency) = self.built_package(&declared.name) {
                    unread.extend(declared.features.iter().map(|entry| (dependency, &**entry)));
                }
            }
        }

        let mut asked_for = BTreeSet::new();
        while let Some((package, entry)) = unread.pop() {
            if let Some((dependency, feature)) = entry.split_once('/') {
                // `dependency/feature` also turns on the feature that is named for the dependency.
                unread.push((package, dependency));
                let name = package_name(package, dependency.trim_end_matches('?'));
                unread.extend(self.built_package(name).map(|other| (other, feature)));
            } else if asked_for.insert((&package.id, entry.to_string())) {
                let implied = package.features.get(entry).into_iter().flatten();
                unread.extend(implied.map(|entry| (package, &**entry)));
            }
        }
        asked_for
    }

    fn built_packages(&self) -> impl Iterator<Item = &'a Package> {
        self.metadata.packages.iter().filter(|package| self.builds_here(package))
    }

    fn built_package(&self, name: &str) -> Option<&'a Package> {
        let mut namesakes = self.metadata.packages.iter().filter(|package| package.name == name);
        namesakes.find(|package| self.builds_here(package) && !is_from_registry(package))
    }

    /// The features that are on. For another platform's package, those that any member asks for.
    pub fn features(&self, package: &Package) -> BTreeSet<String> {
        match self.features.get(&label(package)) {
            Some(exact) => exact.clone(),
            None => self.nodes[&package.id].features.iter().map(ToString::to_string).collect(),
        }
    }

    /// False for a dependency that only another platform needs.
    pub fn builds_here(&self, package: &Package) -> bool {
        self.features.contains_key(&label(package))
    }

    /// The libraries that a target's code may name. For a program, its package's own is one.
    pub fn dependencies(&self, package: &'a Package, target: &Target) -> Vec<Dependency<'a>> {
        let applies = |edge: &DepKindInfo| {
            let is_for_target = edge.kind == DependencyKind::Normal
                || edge.kind == DependencyKind::Development && target.is_example();
            is_for_target && edge.target.as_ref().is_none_or(is_contest_platform)
        };
        let mut dependencies = Vec::new();
        for edge in &self.nodes[&package.id].deps {
            let package = &self.metadata[&edge.pkg];
            if edge.dep_kinds.iter().any(applies)
                && let Some(target) = library(package)
            {
                dependencies.push(Dependency { name: edge.name.clone(), package, target });
            }
        }
        if is_program(target)
            && let Some(target) = library(package)
        {
            dependencies.push(Dependency { name: crate_name(target), package, target });
        }
        dependencies
    }
}

/// Any other package is taken for the user's own.
pub fn is_from_registry(package: &Package) -> bool {
    package.source.as_ref().is_some_and(|source| !source.repr.starts_with("git+"))
}

/// The package that the manifest of `dependant` calls `name`.
fn package_name<'a>(dependant: &'a Package, name: &'a str) -> &'a str {
    let renamed = dependant.dependencies.iter().find(|it| it.rename.as_deref() == Some(name));
    renamed.map_or(name, |declared| &declared.name)
}

fn label(package: &Package) -> String {
    format!("{} v{}", package.name, package.version)
}

fn is_contest_platform(platform: &Platform) -> bool {
    PLATFORMS.iter().any(|(triple, cfgs)| {
        let architecture =
            format!(r#"target_arch="{}""#, triple.split('-').next().unwrap_or_default());
        let cfgs = cfgs.split(' ').chain([architecture.as_str(), r#"target_pointer_width="64""#]);
        let cfgs: Vec<Cfg> = cfgs.filter_map(|cfg| cfg.parse().ok()).collect();
        platform.matches(triple, &cfgs)
    })
}
