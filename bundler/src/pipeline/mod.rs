//! The pipeline: find the crates, load their modules, settle `cfg`, link, prune, print, check.

pub use check::Compiler;

pub mod check;
pub mod link;
pub mod load;
pub mod print;
pub mod prune;

use crate::commands::BundleOptions;
use crate::judges::{KIB, STRICTEST_LIMIT};
use crate::project::graph::Graph;
use crate::project::{Program, Project};
use crate::report::{kibibytes, short, warn};
use anyhow::{Result, bail};
use load::{Loaded, Plan};
use print::Printed;
use prune::Pruning;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// What to do with a bundle before handing it over.
#[derive(Clone, Copy)]
pub enum Verify<'a> {
    Skip,
    Check,
    Build(&'a Path),
}

pub struct Bundle {
    pub source: String,
    /// The size and contents, in one line.
    pub summary: String,
    /// The canonical paths of the files that it was made from.
    pub inputs: BTreeSet<PathBuf>,
}

/// How the message of a refusal starts.
const REFUSAL: &str = "cannot be bundled: ";

/// Code that stands for something no bundle can have. It is an error only if the bundle needs it:
/// pruning or the judge's `cfg` may yet remove it.
fn refusal(reason: &str) -> String {
    format!("compile_error!({})", proc_macro2::Literal::string(&format!("{REFUSAL}{reason}")))
}

pub fn year(edition: cargo_metadata::Edition) -> u16 {
    edition.as_str().parse().unwrap_or(u16::MAX)
}

pub fn bundle(
    project: &Project,
    program: Program,
    options: &BundleOptions,
    verify: Verify,
) -> Result<Bundle> {
    let resolution = crate::project::cache::resolve(project, program)?;
    let graph = Graph::new(project, program, &resolution)?;
    // The oldest edition on offer that none of the code is too new for.
    let offered = options.judge.map_or(&[2021, 2024][..], |judge| judge.editions);
    let edition_for = |written: u16| {
        let fitting = offered.iter().find(|&&edition| edition >= written).or(offered.last());
        options.edition.or(fitting.copied()).unwrap_or(written)
    };
    let mut plan = Plan {
        edition: edition_for(year(program.target.edition)),
        migrate_all: false,
        prunes: !options.no_prune,
        needed: (!options.no_prune).then(BTreeSet::new),
    };
    loop {
        let loaded = Loaded::new(&graph, options.judge, &plan)?;
        let inlined = || loaded.crates.iter().filter(|member| !member.target.is_proc_macro());
        let newest = inlined().map(|member| year(member.target.edition)).max().unwrap_or_default();
        if edition_for(newest) > plan.edition {
            plan.edition = edition_for(newest);
            continue;
        }
        let in_older_library = |file: &PathBuf| {
            let mut older = inlined().filter(|member| {
                member.package.source.is_some() && year(member.target.edition) < plan.edition
            });
            older.any(|member| {
                member.package.manifest_path.parent().is_some_and(|folder| file.starts_with(folder))
            })
        };
        match assemble(&graph, &loaded, options, plan.edition, verify)? {
            Attempt::Done(printed) => {
                return finish(&graph, loaded, printed, options, (plan.edition, newest));
            }
            Attempt::Needs(names) => plan.needed.get_or_insert_default().extend(names),
            Attempt::Failed(failure)
                if !plan.migrate_all
                    && !failure.refused
                    && failure.files.iter().any(in_older_library) =>
            {
                plan.migrate_all = true
            }
            Attempt::Failed(failure)
                if !failure.refused && !loaded.deferred.is_empty() && project.compiles(program) =>
            {
                plan.needed = None
            }
            Attempt::Failed(failure) => bail!(
                "the bundle does not compile (edition {}):\n{}",
                plan.edition,
                failure.message
            ),
        }
    }
}

enum Attempt {
    Done(Printed),
    /// The code names these crates, which were left out.
    Needs(BTreeSet<String>),
    Failed(check::Failure),
}

/// Links, prunes, prints and verifies, pruning less if that is what it takes to compile.
fn assemble(
    graph: &Graph,
    loaded: &Loaded,
    options: &BundleOptions,
    edition: u16,
    verify: Verify,
) -> Result<Attempt> {
    let linked = link::link(&loaded.crates, edition)?;
    let print = |pruning| {
        print::print(
            &prune::prune(&linked, pruning)?,
            &linked.libraries,
            &loaded.crates,
            options.minify,
        )
    };
    let smallest = print(if options.no_prune { Pruning::Nothing } else { Pruning::Members })?;
    let missing = loaded.missing_from(&smallest.text)?;
    if !missing.is_empty() {
        return Ok(Attempt::Needs(missing));
    }
    let executable = match verify {
        Verify::Skip => {
            return check::find_refusal(&smallest.text).map(|()| Attempt::Done(smallest));
        }
        Verify::Check => None,
        Verify::Build(executable) => Some(executable),
    };
    let compiler = Compiler::new(graph.project, options.judge, edition, &loaded.provided)?;
    let Some(failure) = compiler.compile(&smallest.text, executable)? else {
        return Ok(Attempt::Done(smallest));
    };
    if failure.refused
        || options.no_prune
        || linked.libraries.is_empty()
        || !loaded.deferred.is_empty()
    {
        return Ok(Attempt::Failed(failure));
    }
    // The whole bundle goes first: if that fails too, its errors are the true ones.
    let whole = print(Pruning::Nothing)?;
    if let Some(true_failure) = compiler.compile(&whole.text, executable)? {
        return Ok(Attempt::Failed(if true_failure.refused { failure } else { true_failure }));
    }
    let items = print(Pruning::Items)?;
    let items_compile = compiler.compile(&items.text, executable)?.is_none();
    let kept =
        if items_compile { "every method of the types in use" } else { "the whole libraries" };
    warn(format!("the pruned bundle does not compile, so this one keeps {kept}"));
    Ok(Attempt::Done(if items_compile { items } else { whole }))
}

fn finish(
    graph: &Graph,
    loaded: Loaded,
    printed: Printed,
    options: &BundleOptions,
    (edition, newest): (u16, u16),
) -> Result<Bundle> {
    let size = printed.text.len();
    let limit = options.judge.map_or(STRICTEST_LIMIT, |judge| judge.max_bytes);
    let remedy = match (options.no_prune, options.minify) {
        (true, _) => "drop --no-prune",
        (_, false) => "try --minify",
        (_, true) => "use less library code or embedded data",
    };
    let excess = |whose: &str| {
        format!(
            "the bundle is {} ({size} bytes), over the {} KiB that {whose}; {remedy}",
            kibibytes(size),
            limit / KIB
        )
    };
    match options.judge.filter(|_| size > limit) {
        Some(judge) => bail!(excess(&format!("{} accepts", judge.name))),
        None if size > limit => warn(excess("Codeforces accepts")),
        None => {}
    }
    for (file, line) in loaded.probe.iter().flat_map(|probe| &probe.drop_order) {
        if printed.text.has_line(file, *line) {
            warn(format!(
                "{}:{line}: edition {edition} drops this expression's temporaries earlier than cargo does here",
                short(file)
            ));
        }
    }
    let label = |package: &cargo_metadata::Package| match package.source {
        Some(_) => format!("{} {}", package.name, package.version),
        None => package.name.to_string(),
    };
    let inlined: Vec<String> =
        printed.libraries.iter().map(|&position| label(loaded.crates[position].package)).collect();
    let provided: Vec<String> = loaded.provided.values().map(|package| label(package)).collect();
    let mut summary =
        format!("{}: {}, edition {edition}", graph.program.target.name, kibibytes(size));
    if newest > edition {
        summary += &format!(" (written for {newest})");
    }
    for (heading, names) in [("inlines", inlined), ("the judge has", provided)] {
        if !names.is_empty() {
            summary += &format!("; {heading} {}", names.join(", "));
        }
    }
    let mut inputs = loaded.files.read;
    inputs.extend(
        ["Cargo.toml", "Cargo.lock"]
            .iter()
            .flat_map(|name| graph.project.root().join(name).canonicalize()),
    );
    Ok(Bundle { source: printed.text.to_string(), summary, inputs })
}
