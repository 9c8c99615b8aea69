//! The text that a new solution starts as. Ours are in `skeletons/`.

use crate::judges::settings::Settings;
use crate::problem::saved_text;
use crate::project::Project;
use anyhow::{Context, Result};
use cargo_metadata::{Dependency, DependencyKind, Package, semver::Version};

const PROCONIO: &str = include_str!("skeletons/solution_proconio.rs");
const STD: &str = include_str!("skeletons/solution_std.rs");
const INTERACTIVE_PROCONIO: &str = include_str!("skeletons/interactive_proconio.rs");
const INTERACTIVE_STD: &str = include_str!("skeletons/interactive_std.rs");
pub const BUILT_IN: [&str; 4] = [PROCONIO, STD, INTERACTIVE_PROCONIO, INTERACTIVE_STD];

/// The user's own skeleton, or else one that reads input with what the package has.
pub fn read(project: &Project, package: &Package, is_interactive: bool) -> Result<Vec<u8>> {
    if let Some(path) = Settings::read(project, package)?.skeleton {
        return saved_text::read(&path).context("the skeleton is not usable");
    }
    let proconio = dependency(package, "proconio").filter(|d| d.kind == DependencyKind::Normal);
    // Before 0.5, `input!` waits for the end of the input.
    let reads_by_lines = |proconio: &Dependency| takes(proconio, 5) || takes(proconio, 6);
    let text = match (is_interactive, proconio) {
        (false, Some(_)) => PROCONIO,
        (false, None) => STD,
        (true, Some(it)) if reads_by_lines(it) => INTERACTIVE_PROCONIO,
        (true, _) => INTERACTIVE_STD,
    };
    Ok(text.into())
}

/// The crate, if the package's examples can always use it under this name.
pub fn dependency<'a>(package: &'a Package, name: &str) -> Option<&'a Dependency> {
    package.dependencies.iter().find(|dependency| {
        dependency.name == name
            && dependency.kind != DependencyKind::Build
            && dependency.rename.is_none()
            && !dependency.optional
    })
}

/// Whether version 0.`minor`.0 meets the requirement.
fn takes(dependency: &Dependency, minor: u64) -> bool {
    dependency.req.matches(&Version::new(0, minor, 0))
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
            let value = harmless(value, is_in_line_comment);
            skeleton = &skeleton[field.len()..];
            if would_mark_comment(&filled, value.as_bytes()) {
                filled.push(b' ');
            }
            filled.extend(value.bytes());
            if !value.is_empty() && would_mark_comment(value.as_bytes(), skeleton) {
                filled.push(b' ');
            }
        } else {
            filled.push(first);
            skeleton = rest;
        }
    }
    filled
}

/// Whether the two would join to open or close a comment, or to make one documentation.
fn would_mark_comment(left: &[u8], right: &[u8]) -> bool {
    matches!(
        (left, right),
        ([.., b'/'], [b'*', ..])
            | ([.., b'*'], [b'/', ..])
            | ([.., b'/', b'/' | b'*'], [b'/' | b'*' | b'!', ..])
    )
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
