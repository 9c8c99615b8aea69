//! A package for one program and just the crates that it names, so that cargo builds no others.

use super::files::Files;
use super::used_modules::UsedModules;
use super::walk::{self, CrateSetup};
use crate::project::cargo::digest;
use crate::project::graph::{Dependency, Graph, is_from_registry};
use crate::project::side_package::{self, Requirement};
use crate::project::{Program, Project, cache};
use crate::syntax::edits::Code;
use anyhow::Result;
use std::hash::Hash;
use std::path::PathBuf;
use toml::toml;

pub struct LonePackage {
    pub manifest: PathBuf,
    /// Whether any of its crates is the user's own, and so may test the judge's conditions.
    pub has_users_library: bool,
    /// The names of the crates that the real package has besides.
    pub left_out: Vec<String>,
}

impl LonePackage {
    /// `None` for a program that needs its real package: for that one's library, its build script, or
    /// what cargo says of it in variables. Each `variant` and each text gets an executable of its own.
    pub fn of(project: &Project, program: Program, variant: impl Hash) -> Result<Option<Self>> {
        let mut files = Files::default();
        let text =
            walk::load_crate(program.target.src_path.as_ref(), &CrateSetup::default(), &mut files);
        let contents: Vec<&str> = files.opened.iter().map(|file| file.content).collect();
        let asks_cargo = contents.iter().any(|content| content.contains("\"CARGO_"));
        if asks_cargo || program.package.targets.iter().any(|target| target.is_custom_build()) {
            return Ok(None);
        }
        // What does not parse names nothing, and cargo will show the mistake.
        let mut used = UsedModules::default();
        used.add_crate(0, text.and_then(Code::new).map_or(&[], |code| code.tokens), true);

        let resolution = cache::resolve(project, program)?;
        let graph = Graph::new(project, program, &resolution)?;
        let dependencies = graph.dependencies(program.package, program.target).into_iter();
        let (named, left_out): (Vec<_>, Vec<_>) =
            dependencies.partition(|dependency| used.may_name_crate(0, &dependency.name));
        if named.iter().any(|dependency| dependency.package.id == program.package.id) {
            return Ok(None);
        }

        // Cargo knows a change only by a file's time, which `mv old.rs a_brute.rs` sets back.
        let key = digest(&(&program.target.src_path, contents, variant));
        let name = format!("{}-{key}", program.target.name);
        let path = program.target.src_path.as_str();
        let edition = program.target.edition.as_str();
        let mut tables = side_package::head_like(&graph, program.package);
        tables.extend(toml! { bin = [{ name = name, path = path, edition = edition }] });

        let has_users_library = named.iter().any(|it| !is_from_registry(it.package));
        let mut crates = Vec::new();
        for Dependency { name, package, .. } in named {
            crates.extend(Requirement::as_built(&graph, name, package));
        }
        Ok(Some(LonePackage {
            manifest: side_package::write(project, Some(tables), &crates)?,
            has_users_library,
            left_out: left_out.into_iter().map(|dependency| dependency.name).collect(),
        }))
    }
}
