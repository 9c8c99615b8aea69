//! The crates that a program may name, with the features that `cargo run` gives them.

use super::cache::Resolution;
use super::{Program, Project, crate_name, is_program, library};
use anyhow::{Context, Result};
use cargo_metadata::cargo_platform::{Cfg, Platform};
use cargo_metadata::{DependencyKind, Metadata, Node, Package, PackageId, Target};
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
            let (package, list) =
                (line.split([' ', '|']).take(2).collect::<Vec<_>>(), line.rsplit('|').nth(1));
            let list = list.unwrap_or_default().split(',').filter(|feature| !feature.is_empty());
            features.entry(package.join(" ")).or_default().extend(list.map(String::from));
        }
        let resolve = metadata.resolve.as_ref().context("cargo resolved no dependencies")?;
        let nodes = resolve.nodes.iter().map(|node| (&node.id, node)).collect();
        Ok(Graph { project, program, metadata, nodes, features })
    }

    pub fn features(&self, package: &Package) -> BTreeSet<String> {
        let exact = self.features.get(&label(package)).cloned();
        exact.unwrap_or_else(|| {
            self.nodes[&package.id].features.iter().map(ToString::to_string).collect()
        })
    }

    /// False for a dependency that only another platform needs.
    pub fn builds_here(&self, package: &Package) -> bool {
        self.features.contains_key(&label(package))
    }

    pub fn dependencies(&self, package: &'a Package, target: &Target) -> Vec<Dependency<'a>> {
        let applies = |kind: DependencyKind| {
            kind == DependencyKind::Normal
                || kind == DependencyKind::Development && target.is_example()
        };
        let edges = self.nodes[&package.id].deps.iter().filter(|edge| {
            edge.dep_kinds.iter().any(|info| {
                applies(info.kind) && info.target.as_ref().is_none_or(is_contest_platform)
            })
        });
        let others = edges.map(|edge| (Some(edge.name.clone()), &self.metadata[&edge.pkg]));
        let own = is_program(target).then_some((None, package));
        let named = others.chain(own).filter_map(|(name, package)| {
            let target = library(package)?;
            Some(Dependency { name: name.unwrap_or(crate_name(target)), package, target })
        });
        named.collect()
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
        platform.matches(triple, &cfgs.filter_map(|cfg| cfg.parse().ok()).collect::<Vec<Cfg>>())
    })
}
