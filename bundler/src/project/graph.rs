//! Stage 1: the crates that a program may name, with the features that `cargo run` gives them.

use crate::judges::Judge;
use crate::project::cache::Resolution;
use crate::project::{Program, Project, crate_name, is_program};
use anyhow::{Context, Result};
use cargo_metadata::cargo_platform::{Cfg, Platform};
use cargo_metadata::semver::VersionReq;
use cargo_metadata::{DependencyKind, Metadata, Node, NodeDep, Package, PackageId, Target};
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
    metadata: &'a Metadata,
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

pub fn library(package: &Package) -> Option<&Target> {
    package.targets.iter().find(|t| t.is_lib() || t.is_rlib() || t.is_dylib() || t.is_proc_macro())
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

    /// Whether a library needs no other, and no library that the program may use needs it.
    pub fn stands_alone(&self, package: &Package) -> bool {
        let is_normal =
            |edge: &&NodeDep| edge.dep_kinds.iter().any(|info| info.kind == DependencyKind::Normal);
        let needs =
            |id: &PackageId| self.nodes[id].deps.iter().filter(is_normal).map(|edge| &edge.pkg);
        let mut libraries = self
            .metadata
            .packages
            .iter()
            .filter(|other| self.builds_here(other) && library(other).is_some());
        needs(&package.id).next().is_none()
            && !libraries.any(|other| needs(&other.id).any(|id| *id == package.id))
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

    /// Whether the judge's copy of `package` can stand in for the one that `dependant` asks for.
    pub fn judge_has(&self, judge: &Judge, dependant: &Package, package: &Package) -> bool {
        let Some((version, extras)) = judge.installed(&package.name) else { return false };
        let locked =
            VersionReq::parse(&package.version.to_string()).is_ok_and(|req| req.matches(&version));
        let declared = dependant.dependencies.iter().any(|declared| {
            declared.name == *package.name
                && [&version, &package.version].iter().all(|v| declared.req.matches(v))
        });
        let mut offered: Vec<&str> = [&["default"], extras].concat();
        let mut next = 0;
        while let Some(&feature) = offered.get(next) {
            let implied = package.features.get(feature).into_iter().flatten();
            let implied = implied.filter_map(|entry| entry.split('/').next());
            offered.extend(implied.filter(|name| !offered.contains(name)).collect::<Vec<_>>());
            next += 1;
        }
        let from_registry = package.source.as_ref().is_some_and(|source| source.is_crates_io());
        from_registry
            && (locked || declared)
            && self.features(package).iter().all(|f| offered.contains(&f.as_str()))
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
