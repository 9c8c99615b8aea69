//! `bundler snippet`: the files of the project's `templates` crate, listed or ready to paste.

use crate::project::{Project, cargo::parse_metadata};
use crate::report::{print_raw, suggestions};
use anyhow::{Context, Result};
use std::collections::BTreeMap;

pub fn run(names: &[String]) -> Result<()> {
    let snippets = read_all(&Project::here()?)?;
    let mut output = String::new();
    if names.is_empty() {
        let width = snippets.keys().map(String::len).max().unwrap_or(0);
        for (name, text) in &snippets {
            let summary =
                text.lines().next().and_then(|line| line.strip_prefix("//!")).unwrap_or_default();
            output += &format!("{name:width$} {summary}\n");
        }
    }
    for (i, name) in names.iter().enumerate().filter(|&(i, name)| !names[..i].contains(name)) {
        let near = || suggestions(name, snippets.keys().map(String::as_str));
        let text = snippets
            .get(name)
            .with_context(|| format!("no snippet is named `{name}`; {}", near()))?;
        output +=
            &format!("{}mod {name} {{\n{}\n}}\n", if i > 0 { "\n" } else { "" }, text.trim_end());
    }
    print_raw(&output)
}

fn read_all(project: &Project) -> Result<BTreeMap<String, String>> {
    let metadata = parse_metadata(&project.dependencies_json(&[])?)?;
    let packages = metadata.packages.iter().filter(|package| package.name == "templates");
    let root = packages.flat_map(|package| &package.targets).find(|target| target.is_lib());
    let root = &root.context("this project does not have `templates`; add it as a dependency, or run this in its checkout")?.src_path;
    let mut snippets = BTreeMap::new();
    for entry in root.with_file_name("").read_dir_utf8()? {
        let path = entry?.into_path();
        if let Some(name) =
            path.file_stem().filter(|_| path.extension() == Some("rs") && path != *root)
        {
            let text =
                std::fs::read_to_string(&path).with_context(|| format!("cannot read {path}"))?;
            snippets.insert(name.into(), text.trim_start_matches('\u{feff}').replace("\r\n", "\n"));
        }
    }
    Ok(snippets)
}
