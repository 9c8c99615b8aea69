//! Finds what a bundle takes from `std` that the judge's older Rust lacks.
//!
//! Clippy knows the items that code uses. It passes over imports and macros, which are looked up in
//! the toolchain's manual, and over old items that are new to the prelude, which are listed here.

use super::compiler::Compiler;
use super::diagnostics::primary_span;
use super::source_map::Source;
use crate::judges::Judge;
use crate::project::std_manual::StdManual;
use crate::syntax::edits::Code;
use crate::syntax::paths::{self, Binding};
use crate::syntax::tokens::{Tokens, starts_with, starts_with_arguments};
use anyhow::{Result, ensure};
use cargo_metadata::semver::Version;
use std::ops::Range;

/// The names that have joined the prelude since Rust 1.63, each with the minor version that added it.
const PRELUDE_ADDITIONS: [(&str, u64); 8] = [
    ("size_of", 80),
    ("size_of_val", 80),
    ("align_of", 80),
    ("align_of_val", 80),
    ("AsyncFn", 85),
    ("AsyncFnMut", 85),
    ("AsyncFnOnce", 85),
    ("cfg_select", 95),
];

/// An item of `std` that the bundle names at this byte.
struct Need {
    position: usize,
    what: String,
    since: Version,
}

/// Fails if there are any [`problems`].
pub fn refuse(problems: &[String], judge: &Judge) -> Result<()> {
    ensure!(
        problems.is_empty(),
        "{}\nthe judge would not compile this; if its Rust is newer, put `rust.{} = \"VERSION\"` \
         under [workspace.metadata.bundler] in Cargo.toml",
        problems.join("\n"),
        judge.name
    );
    Ok(())
}

/// Each thing that the judge lacks, with its place.
pub fn problems(code: Code, judge: &Judge, compiler: &Compiler) -> Vec<String> {
    let Some(there) = judge.compiler() else { return Vec::new() };
    let mut live = Vec::new();
    judge.conditions().for_each_live_suffix(code.tokens, &mut |rest| live.push(rest));

    let mut needs = used_items(code, &there, compiler);
    // Clippy sees the code for this platform, which may not be the judge's.
    needs.retain(|need| live.iter().any(|rest| rest[0].range.start == need.position));
    needs.extend(prelude_names(&live));
    if let Some(manual) = StdManual::find(compiler.tools) {
        needs.extend(imports_and_macros(&live, &manual));
    }
    needs.retain(|need| need.since > there);
    needs.sort_by_key(|need| need.position);
    let word = |Need { position, what, since }| {
        let problem = format!("{what} needs Rust {since}, and {} has {there}", judge.name);
        code.text.error_at(position, problem).to_string()
    };
    needs.into_iter().map(word).collect()
}

/// With no clippy there are none.
fn used_items(code: Code, there: &Version, compiler: &Compiler) -> Vec<Need> {
    let source = Source::bundle(code.text);
    let found = compiler.lint(source, "clippy::incompatible_msrv", &format!("msrv = '{there}'"));
    let need = |warning| {
        let span = primary_span(warning).filter(|span| source.holds(span))?;
        let position = span.byte_start as usize;
        let item = code.text[position..span.byte_end as usize].lines().next()?;
        // The message ends with "stable since `1.80.0`".
        let since = warning.message.rsplit('`').nth(1)?.parse().ok()?;
        Some(Need { position, what: format!("`{item}`"), since })
    };
    found.iter().flatten().filter_map(need).collect()
}

fn imports_and_macros(live: &[Tokens], manual: &StdManual) -> Vec<Need> {
    let mut needs = Vec::new();
    for rest in live {
        let mut named = Vec::new();
        if let Some(tree) = paths::use_tree(rest) {
            named.extend(paths::leaves(tree).into_iter().map(|leaf| leaf.path));
        } else if rest[0].is_any("std core") {
            let (path, len) = paths::leading_path(rest);
            if starts_with_arguments(&rest[len..]) {
                named.push(path);
            }
        }
        for path in named {
            if let Some(since) = manual.stable_since(&path) {
                let what = format!("`{}`", path.join("::"));
                needs.push(Need { position: rest[0].range.start, what, since });
            }
        }
    }
    needs
}

/// The [`PRELUDE_ADDITIONS`] that are used with no path, where nothing else provides the name.
fn prelude_names(live: &[Tokens]) -> Vec<Need> {
    let mut needs = Vec::new();
    for (i, rest) in live.iter().enumerate() {
        let Some(&(name, minor)) = PRELUDE_ADDITIONS.iter().find(|(name, _)| rest[0].is(name))
        else {
            continue;
        };
        let position = rest[0].range.start;
        let is_called = rest.get(1).is_some_and(|next| next.is_any("( :: !"));
        let is_bare = i == 0 || !live[i - 1][0].is_any(":: . fn $");
        if is_called && is_bare && !is_provided(name, position, live) {
            let what = format!("`{name}` with no path or import");
            needs.push(Need { position, what, since: Version::new(1, minor, 0) });
        }
    }
    needs
}

/// Whether the module that holds this byte may have the name from elsewhere than the prelude.
fn is_provided(name: &str, position: usize, live: &[Tokens]) -> bool {
    let module = module_at(position, live);
    let is_here = |rest: &Tokens| module_at(rest[0].range.start, live) == module;
    let has_local_glob = live.iter().any(|rest| has_glob_of_this_crate(rest) && is_here(rest));
    let mut providers = live.iter().filter(|rest| provides(rest, name));
    providers.any(|rest| has_local_glob || rest[0].is("macro_rules") || is_here(rest))
}

/// Whether the tokens start with an item or a variable of this name, or an import of one.
fn provides(tokens: Tokens, name: &str) -> bool {
    let Some(tree) = paths::use_tree(tokens) else {
        return tokens[0].is_any("fn trait let") && starts_with(&tokens[1..], &[name])
            || starts_with(tokens, &["macro_rules", "!", name]);
    };
    paths::leaves(tree).iter().any(|leaf| match leaf.binding {
        Binding::Name(bound) => bound == name,
        Binding::Glob => leaf.path.last() == Some(&"mem"),
        Binding::Unknown => true,
    })
}

/// Whether the tokens start with an import such as `use super::*`, and not one from `std`.
fn has_glob_of_this_crate(tokens: Tokens) -> bool {
    let leaves = paths::use_tree(tokens).map(paths::leaves).unwrap_or_default();
    leaves.iter().any(|leaf| leaf.binding == Binding::Glob && !leaf.path.contains(&"std"))
}

/// The body of the innermost module round a byte. The root has none.
fn module_at(position: usize, live: &[Tokens]) -> Option<Range<usize>> {
    let modules = live.iter().filter(|rest| starts_with(rest, &["mod", "_", "{"]));
    modules.map(|module| module[2].range.clone()).rfind(|body| body.contains(&position))
}
