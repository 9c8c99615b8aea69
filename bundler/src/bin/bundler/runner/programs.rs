//! Builds a solution and the programs round it: checkers, interactors, generators, brute forces.

use super::builds::Build;
use super::cargo_helpers::CargoHelper;
use super::terms::Terms;
use super::watched::Invocation;
use super::{allocations, foreign_programs, system};
use crate::problem::helper_names::Role;
use anyhow::{Context, Result, anyhow};
use bundler::report::shown_path;
use bundler::{
    Bundle, Executable, Judge, Program, Project, Verify, build_lone_file, bundle, during,
    is_source_path,
};
use std::collections::BTreeMap;
use std::env::consts::EXE_EXTENSION;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

/// The programs of one solution, and the temporary folder that they are built in.
pub struct Programs<'a> {
    pub project: &'a Project,
    pub solution: Program<'a>,
    /// Every program is built with its conditions, as the solution is.
    pub judge: Judge,
    pub folder: tempfile::TempDir,
}

/// A program that is ready to run.
pub struct Built<'a> {
    pub invocation: Invocation,
    /// Which build that is. A program that is not Rust counts as plain.
    pub build: Build,
    source: Source<'a>,
    /// Those that have been needed since.
    other_builds: Mutex<BTreeMap<Build, Invocation>>,
}

/// What a program is built from.
enum Source<'a> {
    Bundle {
        bundle: Bundle,
        allocator: Option<PathBuf>,
    },
    Target(Role, Program<'a>),
    RustFile(Role, PathBuf),
    /// A script, a C++ file or an executable, which has only one build.
    Other(Invocation),
}

impl<'a> Built<'a> {
    fn new(invocation: Invocation, build: Build, source: Source<'a>) -> Built<'a> {
        Built { invocation, build, source, other_builds: Mutex::default() }
    }

    fn as_it_is(invocation: Invocation) -> Built<'a> {
        Built::new(invocation.clone(), Build::Plain, Source::Other(invocation))
    }

    pub fn bundle(&self) -> Option<&Bundle> {
        if let Source::Bundle { bundle, .. } = &self.source { Some(bundle) } else { None }
    }
}

impl<'a> Programs<'a> {
    /// Bundles the solution and compiles that, unless the user gave an executable.
    pub fn build_solution(&self, terms: &Terms) -> Result<Built<'a>> {
        if let Some(executable) = &terms.executable {
            return Ok(Built::as_it_is(foreign_programs::as_executable(executable)?));
        }
        let allocator = match terms.memory_limit {
            Some(limit) => Some(allocations::library(self.project, &self.judge, limit)?),
            None => None,
        };
        let mut build = if terms.is_debug() { Build::Debug } else { Build::Checked };
        let path = self.path_for("solution", build);
        let flags = self.flags_for(build);
        let executable = Executable { path: &path, flags, allocator: allocator.as_deref() };
        let verify = Verify::Build(&executable);
        let bundle = bundle(self.project, self.solution, &terms.bundling, verify)?;
        anstream::eprintln!("{}", bundle.summary);
        if bundle.checked.lacks_overflow_checks {
            build = Build::Plain;
        }
        Ok(Built::new(vec![path.into()], build, Source::Bundle { bundle, allocator }))
    }

    /// `name` is a binary or example of the project, a lone source file, or an executable.
    pub fn build(&self, role: Role, name: &str) -> Result<Built<'a>> {
        let prepare = || {
            let source = self.source_of(role, name)?;
            // Only an answer is spoilt by an overflow. Many generators wrap on purpose.
            let is_checked = role == Role::BruteForce && !matches!(source, Source::Other(_));
            let build = if is_checked { Build::Checked } else { Build::Plain };
            anyhow::Ok(Built::new(self.make(&source, build)?, build, source))
        };
        during(format!("building the {role}"), prepare)
            .with_context(|| format!("cannot prepare the {role}, {name}"))
    }

    pub fn build_if_named(&self, role: Role, name: Option<&str>) -> Result<Option<Built<'a>>> {
        let Some(name) = name else { return Ok(None) };
        anstream::eprintln!("the {role} is {}", shown_path(name.as_ref()));
        self.build(role, name).map(Some)
    }

    /// One build of a program. It is made when it is first asked for.
    pub fn invocation_of(&self, program: &Built, build: Build) -> Result<Invocation> {
        if build == program.build {
            return Ok(program.invocation.clone());
        }
        let mut made = program.other_builds.lock().unwrap();
        if let Some(invocation) = made.get(&build) {
            return Ok(invocation.clone());
        }
        let invocation = during("building again", || self.make(&program.source, build))?;
        made.insert(build, invocation.clone());
        Ok(invocation)
    }

    fn source_of(&self, role: Role, name: &str) -> Result<Source<'a>> {
        if let Some(mut program) = self.find(name)? {
            // A brute force has the switches that the solution has. The others are programs for home.
            if role == Role::BruteForce && program.package.id == self.solution.package.id {
                program.features = self.solution.features;
            }
            return Ok(Source::Target(role, program));
        }
        let file = Path::new(name);
        let path = std::path::absolute(file)?;
        let extension = file.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        Ok(Source::Other(match extension.as_str() {
            "rs" => return Ok(Source::RustFile(role, file.into())),
            "cpp" | "cc" | "cxx" => {
                vec![foreign_programs::build_cpp(self.project, &self.judge, &path)?.into()]
            }
            "py" => foreign_programs::with_python(&path)?,
            _ => foreign_programs::as_executable(file)?,
        }))
    }

    fn make(&self, source: &Source, build: Build) -> Result<Invocation> {
        let Programs { project, judge, .. } = self;
        let flags = self.flags_for(build);
        let path;
        match source {
            Source::Bundle { bundle, allocator } => {
                path = self.path_for("solution", build);
                let executable = Executable { path: &path, flags, allocator: allocator.as_deref() };
                bundle.checked.build(&project.tools, judge, &executable)?;
            }
            Source::Target(role, program) => {
                path = self.path_for(role.ending(), build);
                let built = CargoHelper { project, judge, program: *program, build }.make()?;
                // The next build may replace cargo's own file.
                std::fs::copy(built, &path).with_context(bundler::scratch::no_room)?;
            }
            Source::RustFile(role, file) => {
                path = self.path_for(role.ending(), build);
                build_lone_file(project, judge, file, flags, &path)
                    .map_err(|error| self.with_advice_on_crates(error, file))?;
            }
            Source::Other(invocation) => return Ok(invocation.clone()),
        }
        Ok(vec![path.into()])
    }

    fn path_for(&self, name: &str, build: Build) -> PathBuf {
        self.folder.path().join(format!("{name}-{build:?}")).with_extension(EXE_EXTENSION)
    }

    fn flags_for(&self, build: Build) -> Vec<String> {
        let mut flags = system::stack_flags(self.judge.stack_mib);
        flags.extend(build.rustc_flags().iter().map(ToString::to_string));
        flags
    }

    /// `None` for a file that is no program of the project.
    fn find(&self, name: &str) -> Result<Option<Program<'a>>> {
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
