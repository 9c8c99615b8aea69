//! The text that a new solution starts as. Ours are in `skeletons/`.

use super::problem_file::{FileName, Problem};
use super::saved_text;
use anyhow::{Context, Result};
use bundler::{Project, Settings};
use cargo_metadata::{Dependency, DependencyKind, Package, semver::Version};

const PROCONIO: &str = include_str!("skeletons/solution_proconio.rs");
const STD: &str = include_str!("skeletons/solution_std.rs");
const INTERACTIVE_PROCONIO: &str = include_str!("skeletons/interactive_proconio.rs");
const INTERACTIVE_STD: &str = include_str!("skeletons/interactive_std.rs");

/// What a solution of this problem starts as.
pub fn of(project: &Project, package: &Package, problem: &Problem) -> Result<Vec<u8>> {
    let Some(path) = Settings::read(project, package)?.skeleton else {
        return Ok(on_the_files(built_in(package, problem), problem).into());
    };
    let own = saved_text::read(&path).context("the skeleton is not usable")?;
    let [name, url] = [&problem.name, &problem.url].map(|it| it.as_deref().unwrap_or_default());
    Ok(fill(&own, name, url))
}

/// One that reads its input with what the package has.
fn built_in(package: &Package, problem: &Problem) -> &'static str {
    let proconio = dependency(package, "proconio").filter(|d| d.kind == DependencyKind::Normal);
    // Before 0.5, `input!` waits for the end of the input.
    let reads_by_lines = |proconio: &Dependency| takes(proconio, 5) || takes(proconio, 6);
    match (problem.interactive == Some(true), proconio) {
        (false, Some(_)) => PROCONIO,
        (false, None) => STD,
        (true, Some(it)) if reads_by_lines(it) => INTERACTIVE_PROCONIO,
        (true, _) => INTERACTIVE_STD,
    }
}

/// Puts the problem's named files in the place of the standard streams.
fn on_the_files(skeleton: &str, problem: &Problem) -> String {
    let mut text = skeleton.to_string();
    if let Some(FileName(name)) = &problem.input_file {
        let through_proconio = format!(
            "let input = std::fs::read_to_string({name:?}).unwrap();
    let mut source = proconio::source::once::OnceSource::from(input.as_str());
    input! {{ from &mut source, n: usize }}"
        );
        text = text.replace("input! { n: usize }", &through_proconio);
        let through_std = format!("std::fs::File::open({name:?}).unwrap().read_to_string");
        text = text.replace("std::io::stdin().read_to_string", &through_std);
    }
    if let Some(FileName(name)) = &problem.output_file {
        let file = format!("std::fs::File::create({name:?}).unwrap()");
        text = text.replace("std::io::stdout().lock()", &file);
    }
    text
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
fn fill(mut skeleton: &[u8], name: &str, url: &str) -> Vec<u8> {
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
