//! Loads the solution, then every library that loaded code names.

pub mod attributes;
pub mod builtin_macros;
pub mod files;
pub mod item_ends;
pub mod loading_macros;
pub mod macro_cfg;
pub mod module_files;
pub mod unreached_modules;
pub mod walk;

use crate::judges::Judge;
use crate::pipeline::load::builtin_macros::Environment;
use crate::pipeline::load::files::Files;
use crate::pipeline::load::walk::Loader;
use crate::pipeline::year;
use crate::project::cargo_check::Probe;
use crate::project::crate_name;
use crate::project::graph::{Dependency, Graph};
use crate::syntax::cfg::Options;
use crate::syntax::text::Text;
use crate::syntax::tokens::{self, Token, starts_with};
use anyhow::{Context, Result};
use cargo_metadata::{Package, Target};
use proc_macro2::TokenStream;
use std::collections::{BTreeMap, BTreeSet};

pub struct Crate<'a> {
    pub package: &'a Package,
    pub target: &'a Target,
    /// The name that it was first asked for by.
    pub name: String,
    pub text: Text,
    pub stream: TokenStream,
    pub tokens: Vec<Token>,
    pub options: Options,
    pub externs: BTreeMap<String, Extern>,
}

#[derive(Clone, PartialEq)]
pub enum Extern {
    /// The position among the loaded crates.
    Inlined(usize),
    /// A crate outside the bundle, by its name there: one that the judge has, or a deferred one.
    Provided(String),
}

/// How to load: for which edition, whether registry crates are migrated to it too, and whether
/// unused code may be left out.
pub struct Plan {
    pub edition: u16,
    pub migrate_all: bool,
    pub prunes: bool,
    /// The costly crates that have turned out to be needed; `None` loads them all.
    pub needed: Option<BTreeSet<String>>,
}

impl Plan {
    /// A library's dependency that has a build script, such as `libc`, takes seconds to load and is
    /// mostly pruned whole. So it is left out until pruned code is seen to name it.
    fn defers(&self, dependency: &Dependency, dependant: &Crate) -> bool {
        self.needed.as_ref().is_some_and(|needed| !needed.contains(&dependency.name))
            && !dependant.name.is_empty()
            && dependency.package.source.is_some()
            && !dependency.target.is_proc_macro()
            && has_build_script(dependency.package)
            && !tokens::contains(&dependant.tokens, &["extern", "crate", &dependency.name])
    }
}

fn has_build_script(package: &Package) -> bool {
    package.targets.iter().any(Target::is_custom_build)
}

#[derive(Default)]
pub struct Loaded<'a> {
    /// The solution comes first.
    pub crates: Vec<Crate<'a>>,
    /// The judge's crates that are used, by name.
    pub provided: BTreeMap<String, &'a Package>,
    /// The names of the crates that the plan left out.
    pub deferred: BTreeSet<String>,
    pub files: Files,
    pub probe: Option<Probe>,
}

impl<'a> Loaded<'a> {
    pub fn new(graph: &Graph<'a>, judge: Option<&Judge>, plan: &Plan) -> Result<Loaded<'a>> {
        let mut loaded = Loaded::default();
        loaded.add(graph, plan, graph.program.package, graph.program.target, String::new())?;
        let mut next = 0;
        while let Some(dependant) = loaded.crates.get(next) {
            let (package, named) = (dependant.package, possible_crate_names(&dependant.tokens));
            for dependency in graph.dependencies(package, dependant.target) {
                if !named.contains(&dependency.name) {
                    continue;
                }
                let entry = if judge
                    .is_some_and(|judge| graph.judge_has(judge, package, dependency.package))
                {
                    let name = crate_name(dependency.target);
                    loaded.provided.insert(name.clone(), dependency.package);
                    Extern::Provided(name)
                } else if let Some(known) =
                    loaded.crates.iter().position(|c| std::ptr::eq(c.target, dependency.target))
                {
                    Extern::Inlined(known)
                } else if plan.defers(&dependency, &loaded.crates[next]) {
                    loaded.deferred.insert(dependency.name.clone());
                    Extern::Provided(dependency.name.clone())
                } else {
                    loaded.add(
                        graph,
                        plan,
                        dependency.package,
                        dependency.target,
                        dependency.name.clone(),
                    )?;
                    Extern::Inlined(loaded.crates.len() - 1)
                };
                loaded.crates[next].externs.insert(dependency.name, entry);
            }
            next += 1;
        }
        crate::pipeline::load::macro_cfg::settle(&mut loaded.crates)?;
        Ok(loaded)
    }

    /// The crates that were left out, and that this code names.
    pub fn missing_from(&self, code: &Text) -> Result<BTreeSet<String>> {
        if self.deferred.is_empty() {
            return Ok(BTreeSet::new());
        }
        let tokens = tokens::lex(code)?.1;
        let named = tokens::names(&tokens);
        Ok(self.deferred.iter().filter(|name| named.contains(name.as_str())).cloned().collect())
    }

    fn add(
        &mut self,
        graph: &Graph,
        plan: &Plan,
        package: &'a Package,
        target: &'a Target,
        name: String,
    ) -> Result<()> {
        self.files.read.extend(package.manifest_path.canonicalize());
        let (text, options) = if target.is_proc_macro() {
            (
                crate::pipeline::link::procedural_macros::stand_in(
                    &self.files.source(target.src_path.as_ref(), None)?,
                )?,
                Options::default(),
            )
        } else {
            self.load(graph, plan, package, target)?
        };
        let (stream, tokens) = tokens::lex(&text)?;
        self.crates.push(Crate {
            package,
            target,
            name,
            text,
            stream,
            tokens,
            options,
            externs: BTreeMap::new(),
        });
        Ok(())
    }

    fn load(
        &mut self,
        graph: &Graph,
        plan: &Plan,
        package: &Package,
        target: &Target,
    ) -> Result<(Text, Options)> {
        // Registry crates nearly always build as they are, and asking the compiler takes seconds.
        let from_registry =
            package.source.as_ref().is_some_and(|source| !source.repr.starts_with("git+"));
        let edition = year(target.edition);
        let migrates =
            edition < plan.edition && (plan.migrate_all || !from_registry || edition == 2015);
        let has_script = has_build_script(package);
        if self.probe.is_none() && (migrates || has_script) {
            self.probe = Some(Probe::run(graph, plan.edition)?);
        }
        let script = self.probe.as_ref().and_then(|probe| probe.scripts.get(&package.id));
        if let Some(probe) =
            self.probe.as_ref().filter(|_| has_script && graph.builds_here(package))
        {
            let reason = || probe.log.find("\nerror").map_or("", |start| &probe.log[start..]);
            script.with_context(|| {
                format!("the build script of `{}` did not run{}", package.name, reason())
            })?;
        }
        let features =
            graph.features(package).into_iter().map(|feature| format!("feature=\"{feature}\""));
        let scripted =
            script.into_iter().flat_map(|script| &script.cfgs).map(|cfg| cfg.replace(" = ", "="));
        let solution = self
            .crates
            .first()
            .filter(|_| plan.prunes && edition > 2015 && graph.stands_alone(package));
        let unused = |solution: &Crate| {
            crate::pipeline::load::unreached_modules::unused_modules(
                target.src_path.as_ref(),
                &solution.tokens,
                &mut self.files,
            )
        };
        let mut loader = Loader {
            unused_modules: solution.map(unused).unwrap_or_default(),
            files: &mut self.files,
            options: Options(features.chain(scripted).collect()),
            environment: Environment::new(package, target, script),
            probe: self.probe.as_ref().filter(|_| migrates),
            is_library: !self.crates.is_empty(),
            walk: Default::default(),
        };
        Ok((loader.crate_root(target.src_path.as_ref())?, loader.options))
    }
}

/// The identifiers that stand where a crate's name can.
fn possible_crate_names(tokens: &[Token]) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    tokens::for_each_suffix(tokens, &mut |rest| {
        let candidates = match rest {
            [name, separator, ..] if separator.is("::") => std::slice::from_ref(name),
            [_, _, name, ..] if starts_with(rest, &["extern", "crate"]) => {
                std::slice::from_ref(name)
            }
            [keyword, tree @ ..] if keyword.is("use") => {
                let tree = &tree[usize::from(starts_with(tree, &["::"]))..];
                if starts_with(tree, &["{"]) {
                    &tree[0].children
                } else {
                    &tree[..tree.len().min(1)]
                }
            }
            _ => &[],
        };
        names.extend(candidates.iter().filter_map(Token::name).map(String::from));
    });
    names
}
