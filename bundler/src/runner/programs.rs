//! Builds a solution and the programs round it: checkers, interactors, generators, brute forces.

use super::terms::Terms;
use super::watched::Invocation;
use super::{allocations, lone_files, system};
use crate::judges::Judge;
use crate::pipeline::options::{Executable, Verify};
use crate::pipeline::{Bundle, build_lone_file, bundle};
use crate::progress::during;
use crate::project::cargo::{artifacts_of, digest, set_rustflags};
use crate::project::helper_names::Role;
use crate::project::{Program, Project, is_source_path};
use crate::report::shown_path;
use crate::scratch;
use anyhow::{Context, Result, anyhow};
use std::env::consts::EXE_EXTENSION;
use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

const DEBUG_FLAGS: [&str; 3] = ["-Coverflow-checks=on", "-Cdebug-assertions=on", "-Cdebuginfo=1"];

/// The programs of one solution, and the temporary folder that they are built in.
pub struct Programs<'a> {
    pub project: &'a Project,
    pub solution: Program<'a>,
    /// Every program is built with its conditions, as the solution is.
    pub judge: Judge,
    pub folder: tempfile::TempDir,
}

impl Programs<'_> {
    pub fn path_for(&self, role: &str) -> PathBuf {
        self.folder.path().join(role).with_extension(EXE_EXTENSION)
    }

    /// Bundles the solution and compiles that, to [`Programs::path_for`] it.
    pub fn build_solution(&self, terms: &Terms) -> Result<Bundle> {
        let mut flags = system::stack_flags(self.judge.stack_mib);
        if terms.is_debug {
            flags.extend(DEBUG_FLAGS.map(String::from));
        }
        let allocator = match terms.memory_limit {
            Some(limit) => Some(allocations::library(self.project, &self.judge, limit)?),
            None => None,
        };
        let path = self.path_for("solution");
        let executable = Executable { path: &path, flags, allocator: allocator.as_deref() };
        bundle(self.project, self.solution, &terms.bundling, Verify::Build(&executable))
    }

    /// `name` is a binary or example of the project, a lone source file, or an executable.
    pub fn build(&self, role: Role, name: &str) -> Result<Invocation> {
        let build = || match self.find(name)? {
            Some(program) => self.build_with_cargo(role, program),
            None => self.build_file(role, Path::new(name)),
        };
        during(format!("building the {role}"), build)
            .with_context(|| format!("cannot prepare the {role}, {name}"))
    }

    pub fn build_if_named(&self, role: Role, name: Option<&str>) -> Result<Option<Invocation>> {
        name.map(|name| self.build(role, name)).transpose()
    }

    /// `None` for a file that is no program of the project.
    fn find(&self, name: &str) -> Result<Option<Program<'_>>> {
        let is_beside =
            |p: &Program| p.target.name == name && p.package.id == self.solution.package.id;
        if let Some(program) = self.project.programs().find(is_beside) {
            return Ok(Some(program));
        }
        let found = self.project.find(name);
        if !Path::new(name).is_file() {
            return found.map(Some);
        }
        // The file comes before a program that only has its name as a stem.
        Ok(found.ok().filter(|program| program.target.name == name || is_source_path(name)))
    }

    fn build_with_cargo(&self, role: Role, program: Program) -> Result<Invocation> {
        // A brute force has the switches that the solution has. The others are programs for home.
        let is_like_solution =
            role == Role::BruteForce && program.package.id == self.solution.package.id;
        let features = if is_like_solution { self.solution.features } else { program.features };
        let program = Program { features, ..program };

        let mut cargo = self.project.tools.release_build("rustc");
        let flags = self.judge.cfg_flags();
        let target_folder = self.project.target_folder_for(&flags);
        cargo.arg("--target-dir").arg(&target_folder);
        if !flags.is_empty() {
            set_rustflags(&mut cargo, &flags);
        }
        cargo.envs(&self.judge.env);
        cargo.args(program.selection()).arg("--").args(system::stack_flags(self.judge.stack_mib));
        // Cargo knows a change only by a file's time, which `mv old.rs a_brute.rs` sets back.
        let text = std::fs::read(&program.target.src_path)?;
        let (_lock, history) = take_turn(&target_folder, program)?;
        cargo.arg(format!("-Cmetadata={}", digest(&(text, history))));
        let built = artifacts_of(&mut cargo)?;
        let executable = built.into_iter().find_map(|artifact| artifact.executable);
        // The next build may replace cargo's file while this run still needs it.
        let copy = self.path_for(role.ending());
        std::fs::copy(executable.context("cargo built no executable")?, &copy)
            .with_context(scratch::no_room)?;
        Ok(vec![copy.into()])
    }

    fn build_file(&self, role: Role, file: &Path) -> Result<Invocation> {
        let path = std::path::absolute(file)?;
        let extension = file.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match extension.as_str() {
            "rs" => {
                let executable = self.path_for(role.ending());
                let flags = system::stack_flags(self.judge.stack_mib);
                build_lone_file(self.project, &self.judge, file, flags, &executable)
                    .map_err(|error| self.with_advice_on_crates(error, file))?;
                Ok(vec![executable.into()])
            }
            "cpp" | "cc" | "cxx" => {
                Ok(vec![lone_files::build_cpp(self.project, &self.judge, &path)?.into()])
            }
            "py" => lone_files::with_python(&path),
            _ => lone_files::as_executable(file),
        }
    }

    /// Adds the way out, if a lone file's errors name one of the crates that the solution has.
    fn with_advice_on_crates(&self, error: anyhow::Error, file: &Path) -> anyhow::Error {
        let package = self.solution.package;
        let errors = format!("{error:#}");
        let dependencies =
            package.dependencies.iter().map(|d| d.rename.as_ref().unwrap_or(&d.name));
        let mut crates = dependencies.chain([&*package.name]).map(|name| name.replace('-', "_"));
        let Some(name) = crates.find(|name| errors.contains(&format!("crate `{name}`"))) else {
            return error;
        };
        let examples = package.manifest_path.with_file_name("examples");
        let example =
            shown_path(&examples.as_std_path().join(file.file_name().unwrap_or_default()));
        anyhow!(
            "{errors}\nnote: a lone file has only `std`; as an example of the package it would have \
             `{name}`, so move it to {example}"
        )
    }
}

/// Cargo gives the programs of one name one file, whatever their package, and on Windows does not
/// notice that another has written over it. So they are built in turn. This returns the lock, and a
/// text that changes whenever the turn passes to another package.
fn take_turn(target_folder: &Path, program: Program) -> Result<(File, String)> {
    std::fs::create_dir_all(target_folder)?;
    let path = target_folder.join(format!("{}.turns", program.target.name));
    let mut file = File::options().read(true).append(true).create(true).open(path)?;
    // Some file systems have no locks.
    let _ = file.lock();
    let mut history = std::io::read_to_string(&file)?;
    let turn = format!("{}\n", program.package.id);
    if !history.ends_with(&turn) {
        file.write_all(turn.as_bytes())?;
        history += &turn;
    }
    Ok((file, history))
}
