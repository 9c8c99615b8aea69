//! Stage 1: loads the solution, then every library that reached code names.
//!
//! In goes the graph of crates. Out comes [`Loaded`]: each crate that is needed as one text, in the
//! bundle's edition. For example, `mod a; #[cfg(test)] mod tests;` becomes `mod a { .. }` with the
//! content of `a.rs`.

mod attributes;
mod builtin_macros;
pub mod crates;
mod edition_2024;
mod editions;
pub mod files;
mod loading_macros;
pub mod lone_package;
mod macro_cfg;
mod module_files;
pub mod program_files;
pub mod refusal;
mod scripts_and_lints;
mod stand_ins;
mod used_modules;
mod walk;
mod walk_position;

use super::options::Options;
use crate::judges::Judge;
use crate::project::build_report::{BuildReport, Question};
use crate::project::environment::Environment;
use crate::project::graph::{Dependency, Graph, is_from_registry};
use crate::project::{Program, crate_name};
use crate::syntax::edits::Code;
use crate::syntax::text::Text;
use crate::syntax::{cfg, tokens};
use anyhow::Result;
use cargo_metadata::{Package, Target, semver::Version};
use crates::{Crate, Extern};
use editions::Migration;
use files::Files;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use used_modules::UsedModules;
use walk::CrateSetup;

pub struct Loaded<'a> {
    /// The solution comes first.
    pub crates: Vec<Crate<'a>>,
    /// The bundle's edition, and the newest that any of the code is written for.
    pub edition: u16,
    pub newest: u16,
    /// The judge's crates that are used.
    pub provided: Vec<&'a Package>,
    /// The names of the crates that were put off.
    pub deferred: Vec<String>,
    pub migration: Migration,
}

impl Loaded<'_> {
    /// The version of a crate that the code will run with: the judge's, or the inlined one.
    pub fn version_of(&self, name: &str, judge: &Judge) -> Option<Version> {
        if self.provided.iter().any(|package| package.name == name) {
            return Some(judge.crates[name].version.clone());
        }
        let inlined = self.crates.iter().find(|member| member.package.name == name)?;
        Some(inlined.package.version.clone())
    }
}

/// Reads a program's crates, and keeps them from one try at a bundle to the next.
///
/// It puts off two things that take seconds, until a try shows that they are needed: a library's
/// dependency that has a build script, such as `libc`, which is mostly pruned whole; and the lints for
/// registry crates, which nearly always build under a newer edition as they are.
pub struct Loader<'a> {
    pub graph: &'a Graph<'a>,
    pub options: &'a Options,
    pub crates: Vec<Crate<'a>>,
    files: Files,
    used_modules: UsedModules,
    provided: BTreeMap<String, &'a Package>,
    /// By name: the costly crates, and whether each has turned out to be needed.
    deferred: BTreeMap<String, bool>,
    /// Whether the lints for registry crates have turned out to be needed.
    lints_registry: bool,
    /// The edition that [`Loader::load`] last chose for the bundle.
    pub edition: u16,
}

impl<'a> Loader<'a> {
    pub fn new(graph: &'a Graph<'a>, options: &'a Options) -> Result<Loader<'a>> {
        Loader::with_files(graph, options, Files::default())
    }

    /// A loader of the same program with other features. It starts with what this one has learnt.
    pub fn for_other<'b>(&'b self, graph: &'b Graph<'b>) -> Result<Loader<'b>> {
        let mut loader = Loader::with_files(graph, self.options, self.files.afresh())?;
        loader.deferred = self.deferred.clone();
        loader.lints_registry = self.lints_registry;
        Ok(loader)
    }

    fn with_files(graph: &'a Graph<'a>, options: &'a Options, files: Files) -> Result<Loader<'a>> {
        let mut loader = Loader {
            graph,
            options,
            crates: Vec::new(),
            files,
            used_modules: UsedModules::default(),
            provided: BTreeMap::new(),
            deferred: BTreeMap::new(),
            lints_registry: false,
            edition: 0,
        };
        loader.add(graph.program.package, graph.program.target, String::new())?;
        Ok(loader)
    }

    /// Reads what has not been read yet, and returns all of it.
    pub fn load(&mut self) -> Result<Loaded<'a>> {
        while self.follow_names()? {}
        let mut crates = self.crates.clone();
        for (position, member) in crates.iter_mut().enumerate() {
            member.code = self.used_modules.without_unreached(position, member.code)?;
        }
        let inlined = crates.iter().filter(|member| !member.target.is_proc_macro());
        let newest = inlined.map(Crate::edition).max().unwrap_or_default();
        let judge = &self.options.judge;
        let edition = self.options.edition.unwrap_or(judge.edition_for(newest));
        let is_linted =
            |c: &Crate| c.is_older_than(edition) && (self.lints_registry || !can_skip_lints(c));
        let checks = scripts_and_lints::of_editions(self.graph, judge, &self.crates, is_linted)?;
        let migration = editions::migrate(&mut crates, edition, is_linted, &checks, &self.files)?;
        macro_cfg::settle(&mut crates)?;
        self.edition = edition;
        let still_deferred = self.deferred.iter().filter(|(_, is_needed)| !**is_needed);
        Ok(Loaded {
            crates,
            edition,
            newest,
            provided: self.provided.values().copied().collect(),
            deferred: still_deferred.map(|(name, _)| name.clone()).collect(),
            migration,
        })
    }

    /// Has the next load read these crates, which were put off.
    pub fn needs_crates(&mut self, names: &[String]) {
        self.deferred.extend(names.iter().map(|name| (name.clone(), true)));
    }

    /// Whether errors in these files may come of lints that were put off. The next load runs those.
    pub fn needs_lints_for(&mut self, files: &[PathBuf]) -> bool {
        let skipped =
            self.crates.iter().filter(|c| c.is_older_than(self.edition) && can_skip_lints(c));
        let mut folders = skipped.filter_map(|member| member.package.manifest_path.parent());
        let is_news = !self.lints_registry
            && folders.any(|folder| files.iter().any(|file| file.starts_with(folder)));
        self.lints_registry |= is_news;
        is_news
    }

    /// What cargo says of the program as it is written.
    pub fn ask_cargo(&self) -> Result<BuildReport> {
        let packages = [self.graph.program.package];
        let question = Question { cfgs: &self.options.cfgs(), wants_fixes: false };
        scripts_and_lints::run(self.graph, &self.crates, &packages, question)
    }

    /// The libraries that the program may import from, by name: those in use, and the user's own.
    pub fn importable(&mut self) -> Vec<(String, Code)> {
        let Program { package, target, .. } = self.graph.program;
        let mut libraries = Vec::new();
        for Dependency { name, package, target } in self.graph.dependencies(package, target) {
            if let Some(loaded) = self.crates.iter().find(|member| member.target == target) {
                libraries.push((name, loaded.code));
            } else if package.source.is_none()
                && let Ok(unused) = self.read(package, target, name.clone())
            {
                libraries.push((name, unused.code));
            }
        }
        libraries
    }

    /// Settles what each crate's names for others stand for. Returns whether that loaded any.
    fn follow_names(&mut self) -> Result<bool> {
        let known = self.crates.len();
        for position in 0..known {
            let Crate { package, target, .. } = self.crates[position];
            for dependency in self.graph.dependencies(package, target) {
                if self.used_modules.may_name_crate(position, &dependency.name) {
                    let entry = self.resolve(position, &dependency)?;
                    self.crates[position].externs.insert(dependency.name, entry);
                }
            }
        }
        Ok(self.crates.len() > known)
    }

    fn resolve(&mut self, position: usize, dependency: &Dependency<'a>) -> Result<Extern> {
        let dependant = &self.crates[position];
        let Dependency { ref name, package, target } = *dependency;
        if self.options.judge.has(package, &self.graph.features(package), dependant.package) {
            self.provided.insert(crate_name(target), package);
            return Ok(Extern::Provided(crate_name(target)));
        }
        if let Some(known) = self.crates.iter().position(|c| std::ptr::eq(c.target, target)) {
            return Ok(Extern::Inlined(known));
        }
        let can_wait = self.options.prunes
            && dependant.is_library()
            && package.source.is_some()
            && has_build_script(package, target)
            && !tokens::contains(dependant.code.tokens, &["extern", "crate", name]);
        if can_wait && !*self.deferred.entry(name.clone()).or_default() {
            return Ok(Extern::Provided(name.clone()));
        }
        self.add(package, target, name.clone())?;
        Ok(Extern::Inlined(self.crates.len() - 1))
    }

    fn add(&mut self, package: &'a Package, target: &'a Target, name: String) -> Result<()> {
        let member = self.read(package, target, name)?;
        let is_whole = !member.is_library() || !self.options.prunes;
        self.used_modules.add_crate(self.crates.len(), member.code.tokens, is_whole);
        self.crates.push(member);
        Ok(())
    }

    fn read(
        &mut self,
        package: &'a Package,
        target: &'a Target,
        name: String,
    ) -> Result<Crate<'a>> {
        let root = target.src_path.as_ref();
        let setup = self.setup(package, target)?;
        let mut text = if target.is_proc_macro() {
            stand_ins::stand_in(self.files.code(root)?.tokens)
        } else {
            walk::load_crate(root, &setup, &mut self.files)?
        };
        // proconio gains the macro that its `#[derive_readable]` is rewritten to call.
        if package.name == "proconio" {
            text.push_str(include_str!("proconio_macros.txt"));
        }
        Ok(Crate {
            package,
            target,
            name,
            code: Code::new(text)?,
            files: std::mem::take(&mut self.files.opened),
            options: setup.options,
            externs: BTreeMap::new(),
        })
    }

    fn setup(&mut self, package: &Package, target: &Target) -> Result<CrateSetup> {
        let features = self.graph.features(package).into_iter();
        let mut on: BTreeSet<String> = features.map(|name| format!("feature=\"{name}\"")).collect();
        let mut script = None;
        if has_build_script(package, target) && self.graph.builds_here(package) {
            let result = scripts_and_lints::build_script(self.graph, &self.options.judge, package)?;
            on.extend(result.cfgs.iter().map(|cfg| cfg.replace(" = ", "=")));
            script = Some(result);
        }
        let script = script.as_ref();
        let mut at_judge = cfg::CfgOptions { on: on.clone(), unlisted: cfg::Unlisted::Open };
        if self.options.judge.is_named() {
            at_judge.on.extend(self.options.cfgs());
            // The bundle is built on this machine too, so no platform is ruled out.
            at_judge.unlisted = cfg::Unlisted::OffButForPlatforms;
        }
        Ok(CrateSetup {
            options: cfg::CfgOptions { on, unlisted: cfg::Unlisted::Open },
            at_judge,
            environment: Environment::new(&self.graph.project.config, package, target, script),
            is_library: !self.crates.is_empty(),
        })
    }
}

/// One file as a library has it, with no features and no comments for documentation.
pub fn lone_library(file: &Path) -> Result<Text> {
    walk::load_crate(
        file,
        &CrateSetup { is_library: true, ..CrateSetup::default() },
        &mut Files::default(),
    )
}

/// One file as it is written.
pub fn lone_program(file: &Path) -> Result<Code> {
    Files::default().code(file)
}

fn has_build_script(package: &Package, target: &Target) -> bool {
    !target.is_proc_macro() && package.targets.iter().any(Target::is_custom_build)
}

/// Whether it is a registry crate that will likely compile in a newer edition as it is.
fn can_skip_lints(member: &Crate) -> bool {
    member.edition() > 2015 && is_from_registry(member.package)
}
