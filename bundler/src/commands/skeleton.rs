//! The text that a new solution starts as.

use crate::judges::Judge;
use crate::problem::saved_text;
use crate::project::Project;
use crate::project::settings::Settings;
use anyhow::{Context, Result};
use cargo_metadata::{DependencyKind, Package};

const WITH_PROCONIO: &str = r#"use proconio::input;
use std::io::Write;

fn main() {
    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    input! { n: usize }
    writeln!(out, "{n}").unwrap();
}
"#;

const WITH_STD: &str = r#"use std::io::{Read, Write};

fn main() {
    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    let mut input = String::new();
    std::io::stdin().read_to_string(&mut input).unwrap();
    let mut tokens = input.split_whitespace();
    let n: usize = tokens.next().unwrap().parse().unwrap();
    writeln!(out, "{n}").unwrap();
}
"#;

/// The user's own skeleton, or else one that reads input with what the package has.
pub fn read(project: &Project, package: &Package) -> Result<Vec<u8>> {
    if let Some(path) = Settings::<Judge>::read(project, package)?.skeleton {
        return saved_text::read(&path).context("the skeleton is not usable");
    }
    let has_proconio = package.dependencies.iter().any(|dependency| {
        dependency.name == "proconio"
            && dependency.kind == DependencyKind::Normal
            && dependency.rename.is_none()
            && !dependency.optional
    });
    Ok(if has_proconio { WITH_PROCONIO } else { WITH_STD }.into())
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
