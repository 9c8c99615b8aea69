//! Stage 6: tells the user where a finished bundle breaks the judge's terms, and what it has.

pub mod default_features;

use super::load::Loaded;
use super::load::crates::{Crate, Extern};
use super::options::Options;
use crate::judges::{CODEFORCES_KIB, Installed, Judge};
use crate::report::{kibibytes, shown_path, warn};
use crate::syntax::edits::Code;
use crate::syntax::origins;
use crate::syntax::tokens::{self, starts_with};
use anyhow::{Result, bail};
use cargo_metadata::Package;
use std::cell::LazyCell;
use std::collections::BTreeSet;

/// Warns of what may go wrong at the judge, and fails on what will. Returns the summary.
pub fn review(
    code: Code,
    libraries: &[&Package],
    loaded: &Loaded,
    options: &Options,
) -> Result<String> {
    let judge = &options.judge;
    check_size(code.text, options)?;
    if options.minifies && judge.forbids_obfuscation {
        warn(format!(
            "the rules of {} forbid obfuscation, and --minify may count as that",
            judge.name
        ));
    }
    // A path such as `os::unix` may also lead into a module of the user's.
    if judge.windows && !tokens::contains(code.tokens, &["mod", "os"]) {
        refuse_unix_modules(code, judge)?;
    }
    warn_of_newer_libraries(libraries, judge);
    warn_of_changed_meaning(code, loaded);
    Ok(summary(code.text.len(), libraries, loaded, judge))
}

/// Fails at the first mention of a module of `std::os` that Windows lacks, in code that is on there.
fn refuse_unix_modules(code: Code, judge: &Judge) -> Result<()> {
    let mut modules = Vec::new();
    judge.conditions().for_each_live_suffix(code.tokens, &mut |rest| {
        if starts_with(rest, &["os", "::", "_"]) {
            modules.push(&rest[2]);
            // It may be a list, as in `os::{raw, unix}`.
            modules.extend(tokens::comma_separated(rest[2].children).map(|part| &part[0]));
        }
    });
    if let Some(module) = modules.iter().find(|module| module.is_any("unix linux fd")) {
        let problem = format!(
            "{} runs Windows, which has no `std::os::{}`; do without it, or put it under `#[cfg(unix)]`",
            judge.name, module.text
        );
        return Err(code.text.error_at(module.range.start, problem));
    }
    Ok(())
}

fn warn_of_newer_libraries(libraries: &[&Package], judge: &Judge) {
    let Some(there) = judge.compiler() else { return };
    for Package { name, rust_version, .. } in libraries {
        if let Some(needed) = rust_version
            && *needed > there
        {
            warn(format!("{name} asks for Rust {needed}, and {} has {there}", judge.name));
        }
    }
}

/// Where code of an older edition may do something else in the bundle's.
fn warn_of_changed_meaning(code: Code, loaded: &Loaded) {
    let edition = loaded.edition;
    // A generic value has a destructor that shows only if the user's own code defines one.
    let defines_drop = LazyCell::new(|| {
        let mut users_crates =
            loaded.crates.iter().filter(|member| member.package.source.is_none());
        users_crates.any(|member| tokens::contains(member.code.tokens, &["Drop", "for"]))
    });
    for &(line, has_destructor) in &loaded.migration.earlier_drops {
        if (has_destructor || *defines_drop)
            && code.text.has_any_of(line)
            && let Some(place) = origins::locate(line)
        {
            warn(format!(
                "{}:{}: edition {edition} drops this line's temporaries earlier than cargo does \
                 here, ahead of the block's variables. That matters only if they have a destructor whose \
                 effect shows, such as one that prints or unlocks; numbers and collections of them have none",
                shown_path(&place.path),
                place.line()
            ));
        }
    }
    if loaded.migration.is_in_doubt {
        warn(format!(
            "the debug or the release build fails, so older code may mean something else in edition {edition}"
        ));
    }
}

/// Only a limit that is known to be the judge's is an error.
fn check_size(text: &str, Options { judge, prunes, minifies, .. }: &Options) -> Result<()> {
    let remedy = match (prunes, minifies) {
        (false, _) => "drop --no-prune",
        (_, false) if !judge.forbids_obfuscation => "try --minify",
        (_, false) => "use less library code or embedded data, or risk --minify",
        (_, true) => "use less library code or embedded data",
    };
    let name = &judge.name;
    let size = format!("{} ({} bytes)", kibibytes(text.len()), text.len());
    let is_over = |kib: &u32| text.len() as u64 > u64::from(*kib) << 10;
    if let Some(kib) = judge.source_kib.filter(is_over) {
        bail!("the bundle is {size}, over the {kib} KiB that {name} accepts; {remedy}");
    }
    if let Some(most) = judge.source_chars.filter(|&most| text.chars().count() > most as usize) {
        bail!("the bundle is {size}, over the {most} characters that {name} accepts; {remedy}");
    }
    if judge.source_kib.or(judge.source_chars).is_none() && is_over(&CODEFORCES_KIB) {
        warn(format!(
            "the bundle is {size}, over the {CODEFORCES_KIB} KiB that Codeforces accepts, and the \
             limit of your judge is not known; {remedy}"
        ));
    }
    Ok(())
}

/// A likely cause of a failure: `cargo add` asks for the newest version, and the judge's is older.
pub fn warn_of_unused_judges_crates(crates: &[Crate], judge: &Judge) {
    let users_crates = crates.iter().filter(|member| member.package.source.is_none());
    let inlined =
        users_crates.flat_map(|member| member.externs.values()).filter_map(|entry| match entry {
            Extern::Inlined(position) => Some(crates[*position].package),
            Extern::Provided(_) => None,
        });
    let from_elsewhere = inlined.filter(|package| package.source.is_some());
    let names: BTreeSet<&str> = from_elsewhere.map(|package| package.name.as_str()).collect();
    for name in names {
        let Some(Installed { version, .. }) = judge.crates.get(name) else { continue };
        let command = judge.command_to_add(name, crates[0].package).unwrap_or_default();
        let judge = &judge.name;
        warn(format!(
            "{judge} has {name} {version}, but yours is inlined, as it needs another version or \
             more features; `{command}` asks for the judge's version"
        ));
    }
}

/// The size and contents, in one line.
fn summary(bytes: usize, libraries: &[&Package], loaded: &Loaded, judge: &Judge) -> String {
    let name = &loaded.crates[0].target.name;
    let mut summary = format!("{name}: {}, edition {}", kibibytes(bytes), loaded.edition);
    if loaded.newest > loaded.edition {
        summary += &format!(" (written for {})", loaded.newest);
    }
    let inlined = libraries.iter().map(|package| match package.source {
        Some(_) => format!("{} {}", package.name, package.version),
        None => package.name.to_string(),
    });
    let provided =
        |package: &&Package| format!("{} {}", package.name, judge.crates[&*package.name].version);
    let provided: Vec<String> = loaded.provided.iter().map(provided).collect();
    for (heading, names) in [("inlines", inlined.collect()), ("the judge has", provided)] {
        if !names.is_empty() {
            summary += &format!("; {heading} {}", names.join(", "));
        }
    }
    summary
}
