//! A generated package in the target folder, through which cargo builds some crates and no others.

use super::Project;
use super::cargo::keyed_path;
use super::graph::Graph;
use crate::scratch::put_in_place;
use anyhow::Result;
use cargo_metadata::{Package, semver::Version};
use std::collections::BTreeSet;
use std::path::PathBuf;
use toml::{Table, Value, toml};

/// A dependency of the generated package.
pub struct Requirement<'a> {
    /// What the package's code calls it.
    pub name: String,
    pub package: &'a Package,
    pub version: &'a Version,
    pub features: BTreeSet<String>,
}

impl<'a> Requirement<'a> {
    /// With the features that it has in the graph. `None` for a package of another platform's.
    pub fn as_built(graph: &Graph, name: String, package: &'a Package) -> Option<Requirement<'a>> {
        let is_macro = package.targets.iter().any(|target| target.is_proc_macro());
        let features = graph.features(package);
        let requirement = Requirement { name, package, version: &package.version, features };
        (graph.builds_here(package) || is_macro).then_some(requirement)
    }

    /// Its entry under `[dependencies]`.
    fn entry(&self) -> Table {
        let name = self.package.name.as_str();
        let features: Vec<String> = self.features.iter().cloned().collect();
        let mut entry = toml! { package = name default-features = false features = features };
        let mut set = |key: &str, value: &str| {
            entry.insert(key.into(), value.into());
        };
        match self.package.source.as_ref().map(|source| source.repr.strip_prefix("git+")) {
            None => set("path", self.package.manifest_path.with_file_name("").as_str()),
            Some(None) => set("version", &format!("={}", self.version)),
            // `URL?branch=NAME#COMMIT`; the lock file has the commit.
            Some(Some(source)) => {
                let source = source.split('#').next().unwrap_or_default();
                let (url, query) = source.split_once('?').unwrap_or((source, ""));
                set("git", url);
                if let Some((kind, name)) = query.split_once('=') {
                    set(kind, name);
                }
            }
        }
        entry
    }
}

/// The tables that give it the name, the version and the features of `package`.
pub fn head_like(graph: &Graph, package: &Package) -> Table {
    let name = package.name.as_str();
    let version = package.version.to_string();
    let mut tables = toml! { package.name = name package.version = version };

    // Each feature that is on becomes an empty one, and a default.
    let on: Vec<String> = graph.features(package).into_iter().filter(|f| f != "default").collect();
    let mut features: Table = on.iter().map(|f| (f.clone(), Value::Array(Vec::new()))).collect();
    features.insert("default".into(), on.into());
    tables.insert("features".into(), features.into());
    tables
}

/// Returns the path of its manifest. `tables` replace those of an empty library.
pub fn write(project: &Project, tables: Option<Table>, crates: &[Requirement]) -> Result<PathBuf> {
    let mut manifest = tables.unwrap_or(toml! {
        package.name = "side-package"
        package.version = "0.0.0"
        lib.path = "lib.rs"
    });
    let entries = crates.iter().map(|wanted| (wanted.name.clone(), wanted.entry().into()));
    manifest.insert("dependencies".into(), entries.collect::<Table>().into());
    // The newer resolver prefers versions that the installed compiler can build.
    let resolver = if project.tools.has_cargo(84)? { "3" } else { "2" };
    manifest.extend(toml! { workspace.resolver = resolver });
    // The project's versions of the other crates are the ones already fetched.
    let lock = std::fs::read_to_string(project.root().join("Cargo.lock")).unwrap_or_default();
    let files = [("Cargo.toml", &*manifest.to_string()), ("Cargo.lock", &lock), ("lib.rs", "")];
    let folder = keyed_path(&project.cache_folder(), "package", &files);
    if !folder.exists() {
        std::fs::create_dir_all(project.cache_folder())?;
        let written = put_in_place(&folder, |draft| {
            std::fs::create_dir(draft)?;
            for (name, text) in files {
                std::fs::write(draft.join(name), text)?;
            }
            Ok(())
        });
        // Another run may have got there first.
        if !folder.exists() {
            written?;
        }
    }
    Ok(folder.join("Cargo.toml"))
}
