//! Finds and builds the programs round a solution: checkers, interactors, generators, brute forces.

use crate::pipeline::build_lone_file;
use crate::project::cargo::artifacts_of;
use crate::project::{Program, Project};
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};

pub struct Programs<'a> {
    pub project: &'a Project,
    pub solution: Program<'a>,
    pub folder: tempfile::TempDir,
}

impl Programs<'_> {
    pub fn path_for(&self, role: &str) -> PathBuf {
        self.folder.path().join(role).with_extension(std::env::consts::EXE_EXTENSION)
    }

    /// `NAME_role`, unless it belongs to another package's solution of the same name.
    pub fn by_convention(&self, role: &str) -> Option<String> {
        let (own, name) = (self.solution, format!("{}_{role}", self.solution.target.name));
        let is_anothers = |helper: &Program| {
            helper.package.id != own.package.id
                && helper.package.targets.iter().any(|t| t.is_bin() && t.name == own.target.name)
        };
        let exists = self
            .project
            .programs()
            .any(|helper| helper.target.name == name && !is_anothers(&helper));
        exists.then_some(name)
    }

    /// The executable for a binary or example of the project, a lone `.rs` file, or any program file.
    pub fn build(&self, role: &str, name: &str) -> Result<PathBuf> {
        let is_beside =
            |p: &Program| p.target.name == name && p.package.id == self.solution.package.id;
        let executable = self.path_for(role);
        let build = || match self
            .project
            .programs()
            .find(is_beside)
            .map_or_else(|| self.project.find(name), Ok)
        {
            Ok(program) => {
                let built =
                    artifacts_of(self.project.tools.release_build().args(program.selection()))?;
                let built = built.into_iter().find_map(|artifact| artifact.executable);
                Ok(built.context("cargo built no executable")?.into())
            }
            Err(error) if !Path::new(name).is_file() => Err(error),
            Err(_) if !name.ends_with(".rs") => Ok(std::path::absolute(name)?),
            Err(_) => {
                build_lone_file(self.project, Path::new(name), &executable).map(|()| executable)
            }
        };
        build().with_context(|| format!("cannot prepare the {role}"))
    }
}
