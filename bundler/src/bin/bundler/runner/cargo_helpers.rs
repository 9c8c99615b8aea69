//! Helpers that are binaries or examples of the project, which cargo builds.

use super::builds::Build;
use super::system;
use anyhow::{Context, Result};
use bundler::{
    Judge, LonePackage, Program, Project, artifacts_of, digest, keyed_path, set_rustflags,
};
use std::collections::BTreeSet;
use std::hash::Hash;
use std::path::PathBuf;
use std::process::Command;

pub struct CargoHelper<'a> {
    pub project: &'a Project,
    pub judge: &'a Judge,
    pub program: Program<'a>,
    pub build: Build,
}

impl CargoHelper<'_> {
    /// Builds it with only the crates that it names, or where that cannot be, in its own package.
    /// Returns the executable.
    pub fn make(&self) -> Result<PathBuf> {
        let variant = (self.build, &self.judge.cfgs, self.judge.stack_mib);
        let Some(package) = LonePackage::of(self.project, self.program, variant)? else {
            return self.make_in_its_package();
        };
        match self.make_alone(&package) {
            Err(error) if may_need_its_package(&error, &package) => self.make_in_its_package(),
            made => made,
        }
    }

    fn make_alone(&self, package: &LonePackage) -> Result<PathBuf> {
        // With no flags, every judge and helper shares one build of a registry's crates.
        let flags = if package.has_users_library { self.judge.cfg_flags() } else { Vec::new() };
        let mut cargo = self.cargo(&flags, ());
        cargo.arg("--offline").arg("--manifest-path").arg(&package.manifest);
        let root = self.project.root().join("");
        self.finish(cargo, format!("--remap-path-prefix={}=", root.display()))
    }

    fn make_in_its_package(&self) -> Result<PathBuf> {
        // Cargo gives the programs of one name one file, whatever their package and build.
        let mut cargo = self.cargo(&self.judge.cfg_flags(), (&self.program.package.id, self.build));
        cargo.args(self.program.selection());
        // It knows a change only by a file's time, which `mv old.rs a_brute.rs` sets back.
        let text = std::fs::read(&self.program.target.src_path)?;
        self.finish(cargo, format!("-Cmetadata={}", digest(&text)))
    }

    /// Every crate gets `flags`. Builds with another `key` are in another target folder.
    fn cargo(&self, flags: &[String], key: impl Hash) -> Command {
        let project = self.project;
        let mut cargo = project.tools.release_build("rustc");
        // Cargo cannot tell two copies of a project apart, so they must not share a folder.
        let folder = keyed_path(&project.cache_folder(), "helpers", &(flags, project.root(), key));
        cargo.arg("--target-dir").arg(folder);
        if !flags.is_empty() {
            set_rustflags(&mut cargo, flags);
        }
        // The other crates keep one build, which all the helpers share.
        for package in users_packages(project) {
            for setting in self.build.profile_settings() {
                cargo.arg(format!("--config=profile.release.package.\"{package}\".{setting}"));
            }
        }
        cargo.envs(&self.judge.env);
        cargo
    }

    /// `flag` is one more for the program's own crate.
    fn finish(&self, mut cargo: Command, flag: String) -> Result<PathBuf> {
        cargo.arg("--").arg(flag);
        cargo.args(self.judge.cfg_flags()).args(system::stack_flags(self.judge.stack_mib));
        let built = artifacts_of(&mut cargo)?;
        let executable = built.into_iter().find_map(|artifact| artifact.executable);
        Ok(executable.context("cargo built no executable")?.into())
    }
}

/// A macro may name a crate that the code does not, and only the workspace can resolve a `[patch]`.
fn may_need_its_package(error: &anyhow::Error, package: &LonePackage) -> bool {
    let report = error.to_string();
    // Cargo's own last line says which crate failed.
    let Some((errors, crate_at_fault)) = report.rsplit_once("could not compile") else {
        return true;
    };
    let lacks = |name: &String| errors.contains(&format!("`{name}`"));
    !crate_at_fault.contains("(bin \"") || package.left_out.iter().any(lacks)
}

/// The names of the members, and of the libraries that they have by a path.
fn users_packages(project: &Project) -> BTreeSet<&str> {
    let mut names = BTreeSet::new();
    for member in project.metadata.workspace_packages() {
        names.insert(member.name.as_str());
        let by_path = member.dependencies.iter().filter(|dependency| dependency.path.is_some());
        names.extend(by_path.map(|dependency| dependency.name.as_str()));
    }
    names
}
