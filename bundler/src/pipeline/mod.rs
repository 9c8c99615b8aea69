//! Calls the stages in order: load, link, prune, print, check.

mod check;
pub mod excerpt;
mod failure;
mod link;
mod load;
pub mod options;
mod print;
mod prune;
mod refusal;
mod review;

use crate::judges::libraries;
use crate::project::graph::Graph;
use crate::project::{Program, Project, cache};
use crate::report::warn;
use crate::syntax::text::Text;
use anyhow::{Result, bail};
use check::Compiler;
pub use check::FILE_NAME;
use failure::Failure;
use load::{Loaded, Loader};
use options::{Options, Verify};
use print::Printed;
use prune::Pruner;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

const MAX_REPAIRS: usize = 4;

pub struct Bundle {
    pub text: &'static Text,
    /// The size and contents, in one line.
    pub summary: String,
    /// The canonical paths of the files that it was made from.
    pub inputs: BTreeSet<PathBuf>,
}

/// How much of the libraries a bundle has. Each is tried if the one before does not compile.
#[derive(Clone, Copy, PartialEq)]
enum Kept {
    /// What can be reached, and what this many rounds of errors have pointed to.
    Reachable(usize),
    ModulesInUse,
    Everything,
}

/// Builds a program of one file, which is in no package.
pub fn build_lone_file(project: &Project, file: &Path, executable: &Path) -> Result<()> {
    let (tools, flags) = (&project.tools, vec!["--edition=2021".into()]);
    let compiler = Compiler { tools, flags, executable: Some(executable), fixes_patterns: false };
    let compiled = compiler.compile(load::lone_program(file)?)?;
    compiled.map(drop).or_else(|failure| bail!("it does not compile:\n{}", failure.message))
}

pub fn bundle(
    project: &Project,
    program: Program,
    options: &Options,
    verify: Verify,
) -> Result<Bundle> {
    let resolution = cache::resolve(project, program)?;
    let graph = Graph::new(project, program, &resolution)?;
    let mut loader = Loader::new(&graph, options)?;
    loop {
        let loaded = loader.load()?;
        let explain = |_: &_| review::warn_of_unused_judges_crates(&loaded, &options.judge);
        let smallest = smallest_sound(&graph, &loaded, &mut loader, options, verify);
        let Some((printed, kept)) = smallest.inspect_err(explain)? else { continue };
        let mut summary = review::summary(&printed, &loaded, &options.judge);
        let last_resort =
            |what| warn(format!("the pruned bundle does not compile, so this one keeps {what}"));
        match kept {
            Kept::Reachable(1..) => summary += "; the check put back code that pruning took",
            Kept::ModulesInUse => last_resort("all of each module in use"),
            Kept::Everything if options.prunes => last_resort("every module that could matter"),
            _ => {}
        }
        review::review(&printed, &loaded, options).inspect_err(explain)?;
        let mut inputs = loaded.inputs.clone();
        inputs.extend(
            ["Cargo.toml", "Cargo.lock"].iter().flat_map(|n| project.root().join(n).canonicalize()),
        );
        return Ok(Bundle { text: printed.code.text, summary, inputs });
    }
}

/// The smallest bundle that compiles. `None` if it needs something that the loader had put off.
fn smallest_sound<'a>(
    graph: &Graph,
    loaded: &'a Loaded,
    loader: &mut Loader,
    options: &Options,
    verify: Verify,
) -> Result<Option<(Printed<'a>, Kept)>> {
    let linked = link::link(loaded)?;
    let mut pruner = Pruner::new(linked.code, |name| linked.libraries.contains_key(name));
    let compiler = compiler(graph, loaded, options, verify)?;
    let mut kept = if options.prunes { Kept::Reachable(0) } else { Kept::Everything };
    let mut first_failure: Option<Failure> = None;
    let failure = loop {
        let code = if kept == Kept::Everything { linked.code } else { pruner.pruned()? };
        if loader.learns_from_code(code.text) {
            return Ok(None);
        }
        let printed =
            print::print(code, &linked.libraries, graph.program.package, options.minifies)?;
        let Some(compiler) = &compiler else {
            return check::without_compiling(printed.code.text).map(|()| Some((printed, kept)));
        };
        let failure = match compiler.compile(printed.code)? {
            Ok(code) => return Ok(Some((Printed { code, ..printed }, kept))),
            Err(failure) => failure,
        };
        if !failure.is_refusal && loader.learns_from_errors(&failure.files, loaded.edition) {
            return Ok(None);
        }
        kept = match kept {
            _ if failure.is_refusal => break first_failure.unwrap_or(failure),
            Kept::Reachable(round) if round < MAX_REPAIRS && pruner.repair(&failure.quoted) => {
                Kept::Reachable(round + 1)
            }
            Kept::Reachable(_) if linked.libraries.is_empty() => break failure,
            // Deferred crates are not worth loading for a mistake of the user's.
            Kept::Reachable(_)
                if loader.has_deferred() && !graph.project.compiles(graph.program) =>
            {
                break failure;
            }
            Kept::Reachable(_) => {
                pruner.keep_modules_in_use();
                Kept::ModulesInUse
            }
            Kept::ModulesInUse => Kept::Everything,
            Kept::Everything => break failure,
        };
        first_failure.get_or_insert(failure);
    };
    bail!("the bundle does not compile (edition {}):\n{}", loaded.edition, failure.message)
}

fn compiler<'a>(
    graph: &Graph<'a>,
    loaded: &Loaded,
    options: &Options,
    verify: Verify<'a>,
) -> Result<Option<Compiler<'a>>> {
    let (executable, mut flags) = match verify {
        Verify::Skip => return Ok(None),
        Verify::Check => (None, Vec::new()),
        Verify::Build { executable, flags } => (Some(executable), flags.to_vec()),
    };
    flags.extend(libraries::rustc_flags(&options.judge, graph, &loaded.provided)?);
    flags.push(format!("--edition={}", loaded.edition));
    flags.extend(options.judge.cfgs.iter().map(|cfg| format!("--cfg={cfg}")));
    let fixes_patterns =
        loaded.edition >= 2024 && loaded.crates.iter().any(|c| c.is_older_than(2024));
    Ok(Some(Compiler { tools: &graph.project.tools, flags, executable, fixes_patterns }))
}
