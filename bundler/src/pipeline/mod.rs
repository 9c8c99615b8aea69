//! Calls the stages in order: load, link, prune, print, check, review.
//!
//! In go a program and the [`Options`]. Out comes a [`Bundle`] that is known to compile. For example,
//! `fn main() { kit::f() }` comes out as that line, followed by `pub mod kit { pub fn f() {..} }`.

pub mod check;
mod link;
pub mod load;
pub mod options;
mod print;
mod prune;
mod review;
pub mod trimmed_snippet;

use crate::judges::Judge;
use crate::progress::during;
use crate::project::features::Feature;
use crate::project::graph::Graph;
use crate::project::{Program, Project, cache};
use crate::report::warn;
use crate::syntax::text::Text;
use crate::syntax::tokens;
use anyhow::{Result, anyhow, bail};
use cargo_metadata::semver::Version;
use check::Checked;
use check::compiler::Compiler;
use check::failure::Failure;
use load::Loader;
use load::files::Malformed;
use options::{Options, Verify};
use review::default_features;
use std::path::Path;

pub use print::has_mark;

const LONE_FILE_EDITION: &str = "--edition=2021";

pub struct Bundle {
    pub checked: Checked,
    /// The size and contents, in one line.
    pub summary: String,
    /// The version that it reads its input with, if it uses that crate.
    pub proconio: Option<Version>,
    is_pruned: bool,
}

impl Bundle {
    pub fn text(&self) -> &'static Text {
        self.checked.code.text
    }

    /// Whether its code has this name, outside comments and strings.
    pub fn mentions(&self, name: &str) -> bool {
        tokens::contains(self.checked.code.tokens, &[name])
    }
}

/// A bundle, or why the compiler did not take it.
type Attempt = Result<Bundle, Failure>;

fn run_stages(loader: &mut Loader, prunes: bool, verify: Verify) -> Result<Attempt> {
    let Loader { graph, options, .. } = *loader;
    let loaded = loader.load()?;
    let linked = link::link(&loaded)?;
    let pruned = if prunes { prune::prune(&linked)? } else { linked.code };
    let printed = print::print(pruned, &linked.libraries, graph.program.package, options.minifies)?;
    let checked = match check::check(printed.code, &loaded, graph, &options.judge, verify)? {
        Ok(checked) => checked,
        Err(failure) => return Ok(Err(failure)),
    };
    let summary = review::review(checked.code, &printed.libraries, &loaded, options)?;
    let proconio = loaded.version_of("proconio", &options.judge);
    Ok(Ok(Bundle { checked, summary, proconio, is_pruned: prunes }))
}

/// What the first three stages make of the loader's program, with these features turned off.
fn code_without(features: &[Feature], loader: &Loader, prunes: bool) -> Result<&'static Text> {
    let graph = loader.graph.without(features);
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
/// 2. Pruning knows no types, and in rare cases removes an impl that is needed. So cargo is asked
///    whether the mistake is in the code as it is written. If not, the last try keeps everything,
///    and the user gets that with a warning.
pub fn bundle(
    project: &Project,
    program: Program,
    options: &Options,
    verify: Verify,
) -> Result<Bundle> {
    let bundled = during(format!("bundling {}", program.target.name), || {
        let resolution = cache::resolve(project, program)?;
        let graph = Graph::new(project, program, &resolution)?;
        let mut loader = Loader::new(&graph, options)?;
        let bundled = try_pruned_then_whole(&mut loader, verify);
        if bundled.is_err() {
            review::warn_of_unused_judges_crates(&loader.crates, &options.judge);
        }
        let prunes = bundled.as_ref().map_or(options.prunes, |bundle| bundle.is_pruned);
        if !options.keeps_default_features
            && let Some(open) =
                default_features::find(&graph, |off| code_without(off, &loader, prunes))
        {
            return Err(match bundled {
                Ok(_) => anyhow!(open),
                Err(error) => anyhow!("{error:#}\n{open}"),
            });
        }
        bundled
    });
    bundled.map_err(|error| {
        // rustc goes on past a look-alike such as `；`, and then needs the program's crates.
        if error.downcast_ref().is_some_and(|file: &Malformed| !file.content.is_ascii())
            && let Some(errors) = check::as_written::errors_of_unloaded(project, program, options)
        {
            return does_not_compile(program, &errors);
        }
        with_rustcs_message(error, project, &options.judge)
    })
}

fn does_not_compile(program: Program, errors: &str) -> anyhow::Error {
    anyhow!("{} does not compile:\n{errors}", program.target.name)
}

fn try_pruned_then_whole(loader: &mut Loader, verify: Verify) -> Result<Bundle> {
    let prunes = loader.options.prunes;
    let failure = match try_while_learning(loader, prunes, verify)? {
        Ok(bundle) => return Ok(bundle),
        Err(failure) => failure,
    };
    let subject = format!("the bundle, in edition {},", loader.edition);
    let Failure::CompileError { ref files, is_only_lints, .. } = failure else {
        return Err(failure.into_error(&subject));
    };
    if let Some(errors) = check::as_written::errors(loader, files) {
        return Err(does_not_compile(loader.graph.program, &errors));
    }
    let error = failure.into_error(&subject);
    let has_libraries = loader.crates.len() > 1;
    let pruning_may_be_to_blame = prunes && has_libraries && !is_only_lints;
    if pruning_may_be_to_blame { try_whole(loader, verify, error, &subject) } else { Err(error) }
}

/// The last try, with nothing pruned. If it fails too, the more telling of the two errors is given.
fn try_whole(
    loader: &mut Loader,
    verify: Verify,
    pruned_error: anyhow::Error,
    subject: &str,
) -> Result<Bundle> {
    match try_while_learning(loader, false, verify) {
        Ok(Ok(bundle)) => {
            warn(
                "the pruned bundle does not compile, so this one keeps every module that could matter",
            );
            Ok(bundle)
        }
        // The refused code is some that the solution does not use.
        Ok(Err(Failure::Refusal { .. })) => Err(pruned_error),
        Ok(Err(failure)) => Err(failure.into_error(subject)),
        Err(error) => bail!("{pruned_error:#}\nnote: with nothing pruned, {error:#}"),
    }
}

/// Runs the stages until they pass, or until a failure shows the loader nothing more to do.
fn try_while_learning(loader: &mut Loader, prunes: bool, verify: Verify) -> Result<Attempt> {
    loop {
        match run_stages(loader, prunes, verify)? {
            Err(Failure::MissingCrates(names)) => loader.needs_crates(&names),
            Err(Failure::CompileError { files, .. }) if loader.needs_lints_for(&files) => {}
            attempt => return Ok(attempt),
        }
    }
}

/// The compiler knows which bracket is likely to lack its partner.
fn with_rustcs_message(error: anyhow::Error, project: &Project, judge: &Judge) -> anyhow::Error {
    let Some(Malformed { path, content }) = error.downcast_ref() else { return error };
    let flags = vec![LONE_FILE_EDITION.into()];
    let compiler = Compiler { tools: &project.tools, judge, flags, output: None };
    compiler.compile_file(path, &Text::new(content)).err().unwrap_or(error)
}

/// Builds one file that is in no package. `flags` go to rustc.
pub fn build_lone_file(
    project: &Project,
    judge: &Judge,
    file: &Path,
    mut flags: Vec<String>,
    output: &Path,
) -> Result<()> {
    let code = load::lone_program(file).map_err(|e| with_rustcs_message(e, project, judge))?;
    flags.push(LONE_FILE_EDITION.into());
    let compiler = Compiler { tools: &project.tools, judge, flags, output: Some(output) };
    compiler.compile_file(file, code.text)
}
