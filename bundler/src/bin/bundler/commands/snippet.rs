//! `bundler snippet`: the files of the project's `templates` crate, listed or ready to paste.

use super::clipboard;
use crate::terminal::print_raw;
use anyhow::{Context, Result, bail, ensure};
use bundler::report::{kibibytes, suggestions, warn};
use bundler::scratch::is_leftover;
use bundler::{CODEFORCES_KIB, Project, TrimmedSnippet, parse_metadata};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// The snippets to print, each in its own `mod`
    names: Vec<String>,
    /// The plain form to read and to paste, for the snippets that have one
    #[arg(long)]
    short: bool,
    /// Keep only these items and what they need, such as `StringHash::new,StringHash::get`
    #[arg(long, value_name = "ITEMS", value_delimiter = ',', requires = "names")]
    only: Vec<String>,
    /// `vscode` is a snippets file for that editor, of all the snippets if none is named
    #[arg(long, value_enum, default_value_t = Format::Rust)]
    format: Format,
    /// Put the result on the clipboard instead of standard output
    #[arg(long)]
    copy: bool,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Rust,
    Vscode,
}

#[derive(Clone)]
struct Snippet {
    name: String,
    path: PathBuf,
    summary: String,
    module: String,
}

/// By name.
type Snippets = BTreeMap<String, Snippet>;

pub fn run(arguments: &Arguments) -> Result<()> {
    deliver(arguments)
        .map_err(|error| crate::terminal::with_what_is_stale(error, None, arguments.copy))
}

fn deliver(arguments: &Arguments) -> Result<()> {
    let mut chosen = choose(&arguments.names, arguments.short)?;
    if !arguments.only.is_empty() {
        cut_down(&mut chosen, &arguments.only)?;
    }
    let output = match arguments.format {
        Format::Vscode => for_vscode(&chosen)?,
        Format::Rust if arguments.names.is_empty() => {
            ensure!(!arguments.copy, "name the snippets to copy");
            listing(&chosen)
        }
        Format::Rust => for_pasting(&chosen),
    };
    if arguments.copy {
        clipboard::copy(&output, "print it instead")?;
        anstream::eprintln!("copied {} bytes", output.len());
        return Ok(());
    }
    print_raw(&output)
}

/// The named snippets in the order given, or with no names, all.
fn choose(names: &[String], prefers_short: bool) -> Result<Vec<Snippet>> {
    let folder = source_folder()?;
    let full = read_all(&folder)?;
    let mut short = Snippets::new();
    if prefers_short {
        ensure!(folder.join("short").is_dir(), "this version of `templates` has no short forms");
        short = read_all(&folder.join("short"))?;
    }
    if names.is_empty() {
        let all = if prefers_short { short } else { full };
        return Ok(all.into_values().collect());
    }
    let mut chosen: Vec<Snippet> = Vec::new();
    for name in names {
        if chosen.iter().any(|snippet| snippet.name == *name) {
            continue;
        }
        let Some(snippet) = short.get(name).or(full.get(name)) else {
            let near = suggestions(name, full.keys().map(String::as_str));
            bail!("no snippet is named `{name}`; {near}");
        };
        if prefers_short && !short.contains_key(name) {
            anstream::eprintln!("note: `{name}` has no short form, so this is the full snippet");
        }
        chosen.push(snippet.clone());
    }
    Ok(chosen)
}

fn listing(snippets: &[Snippet]) -> String {
    let width = snippets.iter().map(|snippet| snippet.name.len()).max().unwrap_or(0);
    let line = |snippet: &Snippet| format!("{:width$}  {}\n", snippet.name, snippet.summary);
    snippets.iter().map(line).collect()
}

fn for_pasting(snippets: &[Snippet]) -> String {
    let modules: Vec<&str> = snippets.iter().map(|snippet| snippet.module.as_str()).collect();
    let text = modules.join("\n");
    if text.len() > (CODEFORCES_KIB as usize) << 10 {
        warn(format!(
            "this is {}, over the {CODEFORCES_KIB} KiB that Codeforces accepts; paste less with --short or --only",
            kibibytes(text.len())
        ));
    }
    text
}

fn cut_down(snippets: &mut [Snippet], only: &[String]) -> Result<()> {
    let mut trimmed = Vec::new();
    for snippet in &*snippets {
        trimmed.push(TrimmedSnippet::of(&snippet.path, &snippet.name)?);
    }
    for name in only.iter().map(|name| name.trim()) {
        let mut is_known = false;
        for one in &mut trimmed {
            is_known |= one.keep(name);
        }
        if !is_known {
            let known = trimmed.iter().flat_map(|one| one.names.keys()).map(String::as_str);
            bail!("no item is named `{name}`; {}", suggestions(name, known));
        }
    }
    for (snippet, one) in snippets.iter_mut().zip(trimmed) {
        snippet.module = one.text()?;
        ensure!(!snippet.module.trim().is_empty(), "--only names nothing of `{}`", snippet.name);
    }
    Ok(())
}

fn for_vscode(snippets: &[Snippet]) -> Result<String> {
    let escaped = |line: &str| line.replace('\\', r"\\").replace('$', r"\$");
    let mut entries = BTreeMap::new();
    for Snippet { name, summary, module, .. } in snippets {
        let body: Vec<String> = module.lines().map(escaped).collect();
        let entry = serde_json::json!({ "prefix": name, "description": summary, "body": body });
        entries.insert(name, entry);
    }
    Ok(serde_json::to_string_pretty(&entries)? + "\n")
}

/// The `src` folder of the project's `templates`.
fn source_folder() -> Result<PathBuf> {
    let advice = "`snippet` reads the crate `templates`: run it in that crate's checkout, or in a project that depends on it";
    let project = Project::here().context(advice)?;
    let metadata = parse_metadata(&project.dependencies_json(&[])?)?;
    let packages = metadata.packages.iter().filter(|package| package.name == "templates");
    let root = packages.flat_map(|package| &package.targets).find(|target| target.is_lib());
    let root = root.context("this project does not have `templates`").context(advice)?;
    Ok(root.src_path.with_file_name("").into())
}

fn read_all(folder: &Path) -> Result<Snippets> {
    let mut snippets = Snippets::new();
    for entry in folder.read_dir()? {
        let path = entry?.path();
        let name = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".rs"));
        if let Some(name) = name
            && !["lib", "mod"].contains(&name)
            && !is_leftover(name.as_ref())
        {
            snippets.insert(name.into(), read(name, &path)?);
        }
    }
    Ok(snippets)
}

fn read(name: &str, path: &Path) -> Result<Snippet> {
    let text = std::fs::read_to_string(path)
        .with_context(|| format!("cannot read {}", bundler::report::shown_path(path)))?;
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
    let summary = text.lines().next().and_then(|line| line.strip_prefix("//!"));
    Ok(Snippet {
        name: name.into(),
        path: path.into(),
        summary: summary.unwrap_or_default().trim().into(),
        module: format!("mod {name} {{\n{}\n}}\n", text.trim_end()),
    })
}
