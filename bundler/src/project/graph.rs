//! The crates that a program may name, with the features that `cargo run` gives them.

use super::cache::Resolution;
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
        Ok(Graph { project, program, metadata, nodes, features })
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
