//! Helpers that are binaries or examples of the project, which cargo builds.

use super::builds::Build;
use super::system;
use crate::judges::Judge;
use crate::project::cargo::{artifacts_of, digest, set_rustflags};
use crate::project::{Program, Project};
use crate::scratch;
use anyhow::{Context, Result};
use std::collections::BTreeSet;
use std::fs::File;
use std::io::Write;
use std::path::Path;

/// Builds the program, and copies it to `output`: the next build may replace cargo's own file.
pub fn build(
    project: &Project,
    judge: &Judge,
    program: Program,
    build: Build,
    output: &Path,
) -> Result<()> {
    let mut cargo = project.tools.release_build("rustc");
    let flags = judge.cfg_flags();
    let target_folder = project.target_folder_for(&flags);
    cargo.arg("--target-dir").arg(&target_folder);
    if !flags.is_empty() {
        set_rustflags(&mut cargo, &flags);
    }
    // The other crates keep one build, which all the helpers share.
    for package in users_packages(project) {
        for setting in build.profile_settings() {
            cargo.arg(format!("--config=profile.release.package.\"{package}\".{setting}"));
        }
    }
    cargo.envs(&judge.env);
    cargo.args(program.selection()).arg("--").args(system::stack_flags(judge.stack_mib));

    // Cargo knows a change only by a file's time, which `mv old.rs a_brute.rs` sets back.
    let text = std::fs::read(&program.target.src_path)?;
    let (_lock, history) = take_turn(&target_folder, program, build)?;
    cargo.arg(format!("-Cmetadata={}", digest(&(text, history))));
    let built = artifacts_of(&mut cargo)?;
    let executable = built.into_iter().find_map(|artifact| artifact.executable);
    let executable = executable.context("cargo built no executable")?;
    std::fs::copy(executable, output).with_context(scratch::no_room)?;
    Ok(())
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

/// Cargo gives the programs of one name one file, whatever their package and build, and on Windows
/// does not notice that another has written over it. So they are built in turn. This returns the
/// lock, and a text that changes whenever the turn passes to another.
fn take_turn(target_folder: &Path, program: Program, build: Build) -> Result<(File, String)> {
    std::fs::create_dir_all(target_folder)?;
    let path = target_folder.join(format!("{}.turns", program.target.name));
    let mut file = File::options().read(true).append(true).create(true).open(path)?;
    // Some file systems have no locks.
    let _ = file.lock();
    let mut history = std::io::read_to_string(&file)?;
    let turn = format!("{} {build:?}\n", program.package.id);
    if !history.ends_with(&turn) {
        file.write_all(turn.as_bytes())?;
        history += &turn;
    }
    Ok((file, history))
}
