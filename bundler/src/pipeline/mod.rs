//! Calls the stages in order: load, link, prune, print, check, review.
//!
//! In go a program and the [`Options`]. Out comes a [`Bundle`] that is known to compile. For example,
//! `fn main() { kit::f() }` comes out as that line, followed by `pub mod kit { pub fn f() {..} }`.

pub mod check;
mod link;
mod load;
pub mod options;
mod print;
mod prune;
mod review;
pub mod trimmed_snippet;

use crate::judges::Judge;
use crate::progress::during;
use crate::project::features::Features;
use crate::project::graph::Graph;
use crate::project::{Program, Project, cache};
use crate::report::{short, warn};
use crate::syntax::text::Text;
use anyhow::{Context, Result, anyhow};
use cargo_metadata::semver::Version;
use check::compiler::Compiler;
use check::failure::Failure;
use check::source_map::Source;
use load::Loader;
use options::{Options, Verify};
use review::default_features;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

pub struct Bundle {
    pub text: &'static Text,
    /// The size and contents, in one line.
    pub summary: String,
    /// The canonical paths of the files that it was made from.
    pub inputs: BTreeSet<PathBuf>,
    /// The version that it reads its input with, if it uses that crate.
    pub proconio: Option<Version>,
    is_pruned: bool,
}

fn run_stages(loader: &mut Loader, prunes: bool, verify: Verify) -> Result<Bundle> {
    let Loader { graph, options, .. } = *loader;
    let loaded = loader.load()?;
    let linked = link::link(&loaded)?;
    let pruned = if prunes { prune::prune(&linked)? } else { linked.code };
    let printed = print::print(pruned, &linked.libraries, graph.program.package, options.minifies)?;
    let checked = check::check(printed.code, &loaded, graph, &options.judge, verify)
        .with_context(|| format!("the bundle does not compile (edition {})", loaded.edition))?;

    let summary = review::review(checked, &printed.libraries, &loaded, options)?;
    let proconio = loaded.version_of("proconio", &options.judge);
    Ok(Bundle { text: checked.text, summary, inputs: loaded.inputs, proconio, is_pruned: prunes })
}

/// What the first three stages make of the loader's program, given these features.
fn code_with(features: Features, loader: &Loader, prunes: bool) -> Result<&'static Text> {
    let project = loader.graph.project;
    let program = Program { features, ..loader.graph.program };
    let resolution = cache::resolve(project, program)?;
    let graph = Graph::new(project, program, &resolution)?;
    let loaded = loader.for_other(&graph)?.load()?;
    let linked = link::link(&loaded)?;
    let pruned = if prunes { prune::prune(&linked)? } else { linked.code };
    Ok(pruned.text)
}

/// Bundles a program.
///
/// The first try takes two short cuts that are nearly always safe, and the compiler tells when one
/// was not. So after a failed check the stages may run again:
///
/// 1. The loader puts off work that takes seconds: see [`Loader`]. If the errors lie where that work
///    was skipped, it does the work. Each such retry leaves less to put off, so they come to an end.
/// 2. Pruning knows no types, and in rare cases removes an impl that is needed. The last try keeps
///    everything. If that compiles, the user gets it with a warning; if not, the mistake is in the
///    user's own code, and its errors are shown.
pub fn bundle(
    project: &Project,
    program: Program,
    options: &Options,
    verify: Verify,
) -> Result<Bundle> {
    during(format!("bundling {}", program.target.name), || {
        let resolution = cache::resolve(project, program)?;
        let graph = Graph::new(project, program, &resolution)?;
        let mut loader = Loader::new(&graph, options)?;
        let bundled = try_pruned_then_whole(&mut loader, verify);
        if bundled.is_err() {
            review::warn_of_unused_judges_crates(&loader.crates, &options.judge);
        }
        let prunes = bundled.as_ref().map_or(options.prunes, |bundle| bundle.is_pruned);
        default_features::warn_if_decisive(program, |on| code_with(on, &loader, prunes));
        bundled
    })
}

fn try_pruned_then_whole(loader: &mut Loader, verify: Verify) -> Result<Bundle> {
    let prunes = loader.options.prunes;
    let first_error = match try_while_learning(loader, prunes, verify) {
        Ok(bundle) => return Ok(bundle),
        Err(error) => error,
    };
    let is_compile_error = failure_in(&first_error).is_some_and(|failure| !failure.is_refusal);
    if !prunes || !is_compile_error || !loader.may_do_better_unpruned() {
        return Err(first_error);
    }
    match try_while_learning(loader, false, verify) {
        Ok(bundle) => {
            warn(
                "the pruned bundle does not compile, so this one keeps every module that could matter",
            );
            Ok(bundle)
        }
        // The refused code is some that the solution does not use.
        Err(error) if failure_in(&error).is_some_and(|failure| failure.is_refusal) => {
            Err(first_error)
        }
        Err(error) if failure_in(&error).is_some() => Err(error),
        Err(error) => Err(anyhow!("{first_error:#}\nnote: with nothing pruned, {error:#}")),
    }
}

/// Runs the stages until they pass, or until a failure shows the loader nothing more to do.
fn try_while_learning(loader: &mut Loader, prunes: bool, verify: Verify) -> Result<Bundle> {
    loop {
        let outcome = run_stages(loader, prunes, verify);
        match outcome.as_ref().err().and_then(failure_in) {
            Some(failure)
                if !failure.is_refusal && loader.learns_from(&failure.missing, &failure.files) => {}
            _ => return outcome,
        }
    }
}

fn failure_in(error: &anyhow::Error) -> Option<&Failure> {
    error.downcast_ref()
}

/// Builds one file that is in no package. `flags` go to rustc.
pub fn build_lone_file(
    project: &Project,
    judge: &Judge,
    file: &Path,
    mut flags: Vec<String>,
    output: &Path,
) -> Result<()> {
    flags.push("--edition=2021".into());
    let compiler = Compiler { tools: &project.tools, judge, flags, output: Some(output) };
    // rustc cannot be given a name with `=` in it.
    let name = short(file).replace('=', "_");
    let source = Source { text: load::lone_program(file)?.text, name: &name };
    compiler.compile(source).context("it does not compile")
}
