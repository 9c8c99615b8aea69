//! The text that a new solution or helper starts as. Ours are in `skeletons/`.

use crate::judges::settings::Settings;
use crate::problem::saved_text;
use crate::project::{Program, Project};
use crate::report::shown_path;
use anyhow::{Context, Result, ensure};
use cargo_metadata::{Dependency, DependencyKind, Package, semver::Version};
use std::io::Write;

/// The user's own skeleton, or else one that reads input with what the package has.
pub fn read(project: &Project, package: &Package, is_interactive: bool) -> Result<Vec<u8>> {
    if let Some(path) = Settings::read(project, package)?.skeleton {
        return saved_text::read(&path).context("the skeleton is not usable");
    }
    let proconio = dependency(package, "proconio").filter(|d| d.kind == DependencyKind::Normal);
    // Before 0.5, `input!` waits for the end of the input.
    let reads_by_lines = |proconio: &Dependency| takes(proconio, 5, 0) || takes(proconio, 6, 0);
    let text = match (is_interactive, proconio) {
        (false, Some(_)) => include_str!("skeletons/solution_proconio.rs"),
        (false, None) => include_str!("skeletons/solution_std.rs"),
        (true, Some(it)) if reads_by_lines(it) => include_str!("skeletons/interactive_proconio.rs"),
        (true, _) => include_str!("skeletons/interactive_std.rs"),
    };
    Ok(text.into())
}

/// Writes `examples/NAME_gen.rs`, and returns its path as the user would type it.
pub fn start_generator(solution: Program) -> Result<String> {
    let has = |name, minor, patch| {
        dependency(solution.package, name).is_some_and(|found| takes(found, minor, patch))
    };
    let text = if has("rand", 9, 2) && has("rand_xoshiro", 7, 0) {
        include_str!("skeletons/generator_rand.rs")
    } else {
        include_str!("skeletons/generator_std.rs")
    };
    start_helper(solution, "gen", text)
}

/// Likewise `examples/NAME_brute.rs`.
pub fn start_brute_force(solution: Program) -> Result<String> {
    let text = match dependency(solution.package, "proconio") {
        Some(_) => include_str!("skeletons/brute_proconio.rs"),
        None => include_str!("skeletons/brute_std.rs"),
    };
    start_helper(solution, "brute", text)
}

fn start_helper(solution: Program, role: &str, text: &str) -> Result<String> {
    let name = format!("{}_{role}", solution.target.name);
    let folder = solution.package.manifest_path.with_file_name("examples").into_std_path_buf();
    let path = folder.join(format!("{name}.rs"));
    let file = shown_path(&path);
    ensure!(!path.exists(), "cargo does not know {file}; list it as the [[example]] `{name}`");
    std::fs::create_dir_all(folder)
        .and_then(|()| std::fs::File::create_new(&path)?.write_all(text.as_bytes()))
        .with_context(|| format!("cannot create {file}"))?;
    anstream::eprintln!("created {file}");
    Ok(file)
}

/// The crate, if the package's examples can always use it under this name.
fn dependency<'a>(package: &'a Package, name: &str) -> Option<&'a Dependency> {
    package.dependencies.iter().find(|dependency| {
        dependency.name == name
            && dependency.kind != DependencyKind::Build
            && dependency.rename.is_none()
            && !dependency.optional
    })
}

/// Whether version 0.`minor`.`patch` meets the requirement.
fn takes(dependency: &Dependency, minor: u64, patch: u64) -> bool {
    dependency.req.matches(&Version::new(0, minor, patch))
}

/// Fills in `{{name}}` and `{{url}}`. What is filled in is not looked at again.
pub fn fill(mut skeleton: &[u8], name: &str, url: &str) -> Vec<u8> {
    let mut filled = Vec::new();
    while let Some((&first, rest)) = skeleton.split_first() {
        let fields = [("{{name}}", name), ("{{url}}", url)];
        let found = fields.into_iter().find(|(field, _)| skeleton.starts_with(field.as_bytes()));
        if let Some((field, value)) = found {
            let line = filled.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
            let is_in_line_comment = line.trim_ascii().starts_with(b"//");
            filled.extend(harmless(value, is_in_line_comment).bytes());
            skeleton = &skeleton[field.len()..];
        } else {
            filled.push(first);
            skeleton = rest;
        }
    }
    filled
}

/// One line that cannot end the comment or the string that it is put in.
fn harmless(text: &str, is_in_line_comment: bool) -> String {
    let replaced = text.chars().map(|c| match c {
        // rustc refuses the marks that turn the direction of text.
        '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => ' ',
        _ if c.is_control() => ' ',
        _ if is_in_line_comment => c,
        '"' => '\'',
        '\\' => '|',
        '{' => '(',
        '}' => ')',
        _ => c,
    });
    replaced.collect::<String>().replace("*/", "* /").replace("/*", "/ *")
}
