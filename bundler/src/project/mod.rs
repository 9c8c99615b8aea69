//! What cargo says of the workspace: its programs and their crates.
//!
//! In goes a folder or a source file. Out come a [`Project`], a [`Program`] in it, and the
//! [`graph::Graph`] of the crates that the program may name. For example,
//! `Project::here()?.find("z_function")` is the binary at `problems/src/bin/z_function.rs`.

pub mod build_report;
pub mod cache;
pub mod cargo;
mod config;
pub mod credit;
pub mod environment;
pub mod features;
pub mod graph;
pub mod side_package;
pub mod std_manual;

use crate::report::{shown_path, suggestions};
use anyhow::{Context, Result, bail, ensure};
use cargo::{Tools, package_spec, parse_metadata};
use cargo_metadata::{Metadata, Package, Target};
use config::Config;
use features::Features;
use std::path::{Path, PathBuf};

pub struct Project {
    /// The workspace's members, without their dependencies.
    pub metadata: Metadata,
    pub tools: Tools,
    pub config: Config,
}

/// A binary or an example.
#[derive(Clone, Copy)]
pub struct Program<'a> {
    pub package: &'a Package,
    pub target: &'a Target,
    pub features: Features<'a>,
}

/// The features make no other program of it.
impl PartialEq for Program<'_> {
    fn eq(&self, other: &Program) -> bool {
        std::ptr::eq(self.target, other.target)
    }
}

impl<'a> Program<'a> {
    /// Its main file, as the user would type it.
    pub fn file(&self) -> String {
        shown_path(self.target.src_path.as_ref())
    }

    /// The arguments that select it for cargo.
    pub fn selection(&self) -> Vec<String> {
        let kind = if self.target.is_example() { "--example" } else { "--bin" };
        let mut arguments = self.package_selection();
        arguments.extend([kind.into(), self.target.name.clone()]);
        arguments
    }

    /// The arguments that select its package and features for cargo.
    pub fn package_selection(&self) -> Vec<String> {
        let mut spec = package_spec(&self.package.id);
        // Cargo would take the path of a folder such as `[cf]` for a pattern.
        if spec.contains(['[', ']', '*', '?']) {
            spec = format!("{}@{}", self.package.name, self.package.version);
        }
        let mut arguments = vec![format!("--package={spec}")];
        arguments.extend(self.feature_flags());
        arguments
    }

    pub fn feature_flags(&self) -> Vec<String> {
        let lists = self.target.required_features.iter().chain(self.features.named);
        let mut flags: Vec<String> = lists.map(|list| format!("--features={list}")).collect();
        if self.features.omits_default {
            flags.push("--no-default-features".into());
        }
        flags
    }
}

pub fn is_program(target: &Target) -> bool {
    target.is_bin() || target.is_example()
}

/// A target's name as code spells it.
pub fn crate_name(target: &Target) -> String {
    target.name.replace('-', "_")
}

pub fn library(package: &Package) -> Option<&Target> {
    package.targets.iter().find(|t| t.is_lib() || t.is_rlib() || t.is_dylib() || t.is_proc_macro())
}

pub fn edition(target: &Target) -> u16 {
    target.edition.as_str().parse().unwrap_or(u16::MAX)
}

/// Whether the user named a program by its file, and not by its name.
pub fn is_source_path(name: &str) -> bool {
    name.ends_with(".rs") || name.contains(std::path::is_separator)
}

impl Project {
    /// The workspace that holds the source file `name`, or else the current folder.
    pub fn containing(name: Option<&str>) -> Result<Project> {
        let mut folder = std::env::current_dir().context("cannot open the current folder")?;
        if let Some(name) = name.filter(|name| is_source_path(name)) {
            folder = std::path::absolute(name)?;
            ensure!(folder.is_file(), "there is no file {name}");
            folder.pop();
        }
        ensure!(
            folder.ancestors().any(|outer| outer.join("Cargo.toml").exists()),
            "this needs a Cargo project, and there is no Cargo.toml in {} or above it",
            folder.display()
        );
        let metadata = parse_metadata(&Tools::in_folder(folder).metadata_json(&["--no-deps"])?)?;
        // From inside the workspace, the configuration is the one that `cargo run` would read.
        let here =
            std::env::current_dir().ok().filter(|here| here.starts_with(&metadata.workspace_root));
        let folder = here.unwrap_or(metadata.workspace_root.clone().into());
        let config = Config::for_folder(&folder);
        Ok(Project { metadata, config, tools: Tools::in_folder(folder) })
    }

    pub fn here() -> Result<Project> {
        Project::containing(None)
    }

    /// The metadata of the members and of all that they depend on.
    pub fn dependencies_json(&self, arguments: &[String]) -> Result<String> {
        let ask = |flag: &str, other: &str| {
            self.tools.metadata_json(&[arguments, &[flag.into(), other.into()]].concat())
        };
        // A build fetches only its own platform's crates, so with no network those must do.
        let for_this_platform =
            || ask("--offline", &format!("--filter-platform={}", self.tools.host().ok()?)).ok();
        ask("--config", "net.retry=0")
            .or_else(|error| for_this_platform().ok_or(error))
            .context("cannot resolve the dependencies (to work offline, run `cargo fetch` first)")
    }

    pub fn root(&self) -> &Path {
        self.metadata.workspace_root.as_std_path()
    }

    /// Where the bundler keeps what it builds.
    pub fn cache_folder(&self) -> PathBuf {
        self.metadata.target_directory.join("bundler").into()
    }

    pub fn programs(&self) -> impl Iterator<Item = Program<'_>> {
        self.metadata.workspace_packages().into_iter().flat_map(|package| {
            let runnable = package.targets.iter().filter(|target| is_program(target));
            runnable.map(move |target| Program { package, target, features: Features::default() })
        })
    }

    /// The member whose folder most closely holds the current one.
    pub fn current_package(&self) -> Option<&Package> {
        let here = std::env::current_dir().ok()?;
        let holds = |package: &&Package| {
            package.manifest_path.parent().is_some_and(|f| here.starts_with(f))
        };
        self.metadata
            .workspace_packages()
            .into_iter()
            .filter(holds)
            .max_by_key(|p| p.manifest_path.as_str().len())
    }

    /// Every program that the user may mean by this name or source file.
    pub fn all_called(&self, name: &str) -> Vec<Program<'_>> {
        if is_source_path(name) {
            let Ok(file) = Path::new(name).canonicalize() else { return Vec::new() };
            let has_it = |p: &Program| p.target.src_path.canonicalize().is_ok_and(|p| p == file);
            return self.programs().filter(has_it).collect();
        }
        // cargo-compete names the binary of `src/bin/a.rs` `abc300-a`.
        let has_it =
            |p: &Program| p.target.name == name || p.target.src_path.file_stem() == Some(name);
        self.programs().filter(has_it).collect()
    }

    /// The program with this name or source file, or else the one whose file has this stem.
    pub fn find(&self, name: &str) -> Result<Program<'_>> {
        let all = self.all_called(name);
        if is_source_path(name) {
            Path::new(name).metadata().with_context(|| format!("cannot open {name}"))?;
            return all.first().copied().with_context(|| {
                format!("{name} is not the main file of a binary or example; put it in src/bin or examples")
            });
        }
        let has_name = |program: &Program| program.target.name == name;
        let mut found = all.clone();
        if found.iter().any(has_name) {
            found.retain(has_name);
        }
        if let Some(current) = self.current_package()
            && found.iter().any(|program| program.package.id == current.id)
        {
            found.retain(|program| program.package.id == current.id);
        }
        match found[..] {
            [program] => {
                if let Some(other) = all.iter().find(|other| other.target != program.target) {
                    let [taken, left] = [&program, other].map(Program::file);
                    anstream::eprintln!("note: `{name}` is taken to be {taken}, and not {left}");
                }
                Ok(program)
            }
            [] => {
                let near =
                    suggestions(name, self.programs().map(|program| program.target.name.as_str()));
                bail!("no binary or example is named `{name}`; {near}")
            }
            _ => {
                let paths: Vec<String> = found.iter().map(Program::file).collect();
                bail!("`{name}` is ambiguous; give one of these paths: {}", paths.join(", "))
            }
        }
    }
}
