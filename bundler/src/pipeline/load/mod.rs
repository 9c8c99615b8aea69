//! Stage 1: loads the solution, then every library that reached code names.

mod attributes;
mod builtin_macros;
pub mod crates;
mod edition_2024;
mod editions;
mod files;
mod loading_macros;
mod macro_cfg;
mod module_files;
mod place;
mod reach;
mod stand_ins;
mod walk;

use super::options::Options;
use crate::project::crate_name;
use crate::project::environment::Environment;
use crate::project::graph::{Dependency, Graph};
use crate::syntax::edits::Code;
use crate::syntax::text::Text;
use crate::syntax::{cfg, tokens};
use anyhow::{Context, Result};
use cargo_metadata::{Package, Target};
use crates::{Crate, Extern};
use editions::{Checks, Migration};
use files::Files;
use reach::Reach;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use walk::Build;

pub struct Loaded<'a> {
    /// The solution comes first.
    pub crates: Vec<Crate<'a>>,
    /// The bundle's edition, and the newest that any of the code is written for.
    pub edition: u16,
    pub newest: u16,
    /// The judge's crates that are used.
    pub provided: Vec<&'a Package>,
    pub migration: Migration,
    /// The canonical paths of the files read.
    pub inputs: BTreeSet<PathBuf>,
}

/// Two things take seconds and are seldom needed, so they wait until a bundle is seen to need them:
/// a library's dependency that has a build script, such as `libc`, which is mostly pruned whole;
/// and the lints for registry crates, which nearly always build under a newer edition as they are.
pub struct Loader<'a> {
    graph: &'a Graph<'a>,
    options: &'a Options,
    checks: Checks<'a>,
    files: Files,
    reach: Reach,
    crates: Vec<Crate<'a>>,
    provided: BTreeMap<String, &'a Package>,
    /// By name: the costly crates, and whether each has turned out to be needed.
    deferred: BTreeMap<String, bool>,
    lints_registry: bool,
}

impl<'a> Loader<'a> {
    pub fn new(graph: &'a Graph<'a>, options: &'a Options) -> Result<Loader<'a>> {
        let checks = Checks { graph, judge: &options.judge, done: Default::default() };
        let (files, reach, crates, provided, deferred, lints_registry) = Default::default();
        let mut loader = Loader {
            graph,
            options,
            checks,
            files,
            reach,
            crates,
            provided,
            deferred,
            lints_registry,
        };
        loader.add(graph.program.package, graph.program.target, String::new())?;
        Ok(loader)
    }

    /// Reads what has not been read yet, and returns all of it.
    pub fn load(&mut self) -> Result<Loaded<'a>> {
        while self.follow_names()? {}
        let mut crates = self.crates.clone();
        for (position, member) in crates.iter_mut().enumerate() {
            member.code = self.reach.without_unreached(position, member.code)?;
        }
        let inlined = crates.iter().filter(|member| !member.target.is_proc_macro());
        let newest = inlined.map(Crate::edition).max().unwrap_or_default();
        let edition = self.options.edition.unwrap_or(self.options.judge.edition_for(newest));
        let is_linted = |member: &Crate| self.lints_registry || !can_skip_lints(member);
        let migration =
            editions::migrate(&mut crates, edition, is_linted, &mut self.checks, &self.files)?;
        macro_cfg::settle(&mut crates)?;
        let (provided, inputs) =
            (self.provided.values().copied().collect(), self.files.read.clone());
        Ok(Loaded { crates, edition, newest, provided, migration, inputs })
    }

    pub fn has_deferred(&self) -> bool {
        self.deferred.values().any(|is_needed| !is_needed)
    }

    /// Whether this code names a deferred crate. The next load has it.
    pub fn learns_from_code(&mut self, code: &Text) -> bool {
        let mut is_news = false;
        for lexeme in code.lexemes() {
            let is_needed = self.deferred.get_mut(lexeme.text);
            is_news |= is_needed.is_some_and(|is_needed| !std::mem::replace(is_needed, true));
        }
        is_news
    }

    /// Whether these errors may come of not linting a registry crate. The next load lints them all.
    pub fn learns_from_errors(&mut self, files: &[PathBuf], edition: u16) -> bool {
        let holds = |member: &Crate, file: &Path| {
            member.package.manifest_path.parent().is_some_and(|f| file.starts_with(f))
        };
        let mut skipped =
            self.crates.iter().filter(|c| c.is_older_than(edition) && can_skip_lints(c));
        skipped.any(|member| files.iter().any(|file| holds(member, file)))
            && !std::mem::replace(&mut self.lints_registry, true)
    }

    /// Settles what each crate's names for others stand for. Returns whether that loaded any.
    fn follow_names(&mut self) -> Result<bool> {
        let known = self.crates.len();
        for position in 0..known {
            let Crate { package, target, .. } = self.crates[position];
            for dependency in self.graph.dependencies(package, target) {
                if self.reach.may_name_crate(position, &dependency.name) {
                    let entry = self.resolve(position, &dependency)?;
                    self.crates[position].externs.insert(dependency.name, entry);
                }
            }
        }
        Ok(self.crates.len() > known)
    }

    fn resolve(&mut self, position: usize, dependency: &Dependency<'a>) -> Result<Extern> {
        let (dependant, &Dependency { ref name, package, target }) =
            (&self.crates[position], dependency);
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
        self.files.read.extend(package.manifest_path.canonicalize());
        let (root, build) = (target.src_path.as_ref(), self.build(package, target)?);
        let mut text = match target.is_proc_macro() {
            true => stand_ins::stand_in(self.files.code(root)?.tokens),
            false => walk::load_crate(root, &build, &mut self.files)?,
        };
        // What its attributes turn into.
        if package.name == "proconio" && build.is_library {
            text.push_str(include_str!("proconio_macros.txt"));
        }
        let code = Code::new(text)?;
        let is_whole = !build.is_library || !self.options.prunes;
        self.reach.add_crate(self.crates.len(), code.tokens, is_whole);
        self.crates.push(Crate {
            package,
            target,
            name,
            code,
            options: build.options,
            externs: BTreeMap::new(),
        });
        Ok(())
    }

    fn build(&mut self, package: &Package, target: &Target) -> Result<Build> {
        let check = has_build_script(package, target).then(|| self.checks.with(&[])).transpose()?;
        let script = check.as_ref().and_then(|check| check.scripts.get(&package.id));
        if let Some(check) = check.as_ref().filter(|_| self.graph.builds_here(package)) {
            let reason = check.log.find("\nerror").map_or("", |start| &check.log[start..]);
            script.with_context(|| {
                format!("the build script of `{}` did not run{reason}", package.name)
            })?;
        }
        let features =
            self.graph.features(package).into_iter().map(|name| format!("feature=\"{name}\""));
        let scripted = script.into_iter().flat_map(|s| &s.cfgs).map(|cfg| cfg.replace(" = ", "="));
        Ok(Build {
            options: cfg::Options { on: features.chain(scripted).collect(), is_complete: false },
            environment: Environment::new(&self.graph.project.config, package, target, script),
            is_library: !self.crates.is_empty(),
        })
    }
}

/// One file as a library has it, with no features and no comments for documentation.
pub fn lone_library(file: &Path) -> Result<Text> {
    walk::load_crate(file, &Build { is_library: true, ..Build::default() }, &mut Files::default())
}

pub fn lone_program(file: &Path) -> Result<Code> {
    Files::default().code(file)
}

fn has_build_script(package: &Package, target: &Target) -> bool {
    !target.is_proc_macro() && package.targets.iter().any(Target::is_custom_build)
}

fn can_skip_lints(member: &Crate) -> bool {
    let source = member.package.source.as_ref();
    member.edition() > 2015 && source.is_some_and(|source| !source.repr.starts_with("git+"))
}
