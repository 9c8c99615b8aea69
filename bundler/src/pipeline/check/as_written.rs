//! The errors of the code as it is written, in `cargo check`'s words. Unlike the bundle's, its hints
//! know the code that pruning took, and have the paths of the user's project.

use crate::pipeline::load::Loader;
use crate::progress::during;
use crate::project::build_report::call_chain;
use crate::report::{coloured, with_shown_paths};
use crate::syntax::edits::Code;
use crate::syntax::paths::{self, Binding};
use crate::syntax::tokens::{Tokens, starts_with};
use crate::syntax::{attributes, items};
use cargo_metadata::diagnostic::{Diagnostic, DiagnosticSpan};
use clap::builder::styling::AnsiColor;
use std::path::PathBuf;

/// The codes of the errors for a name that is not in scope.
const UNKNOWN_NAME: [&str; 6] = ["E0405", "E0412", "E0422", "E0425", "E0433", "E0531"];

/// `None` unless cargo finds fault with one of these files.
pub fn errors(loader: &mut Loader, files: &[PathBuf]) -> Option<String> {
    let errors = during("asking cargo for the errors", || loader.ask_cargo()).ok()?.errors;
    let root = loader.graph.project.root();
    let is_in = |error: &Diagnostic, files: &[PathBuf]| {
        let file_of = |span: &DiagnosticSpan| root.join(&span.file_name).canonicalize();
        let mut faulty = error.spans.iter().flat_map(call_chain).flat_map(file_of);
        faulty.any(|faulty| files.iter().flat_map(|file| file.canonicalize()).any(|f| f == faulty))
    };
    let main_file = [loader.graph.program.target.src_path.clone().into()];
    // A solution with no code yet has no token for an error to point at.
    let files = if files.is_empty() { &main_file } else { files };
    if !errors.iter().any(|error| is_in(error, files)) {
        return None;
    }

    let mut libraries = None;
    let mut report = String::new();
    for error in &errors {
        report += error.rendered.as_deref().unwrap_or_default().trim_end_matches('\n');
        if let Some(name) = unknown_name(error).filter(|_| is_in(error, &main_file)) {
            let libraries = libraries.get_or_insert_with(|| loader.importable());
            report += &import_hints(&name, libraries);
        }
        report += if error.spans.is_empty() { "\n" } else { "\n\n" };
    }
    Some(with_shown_paths(report.trim_end()))
}

/// The name that is not in scope, unless rustc already says where to import it from.
fn unknown_name(error: &Diagnostic) -> Option<String> {
    let has_hint = error.children.iter().any(|help| help.message.contains("importing"));
    if has_hint || !UNKNOWN_NAME.contains(&error.code.as_ref()?.code.as_str()) {
        return None;
    }
    let line = error.spans.iter().find(|span| span.is_primary)?.text.first()?;
    Some(line.text.chars().take(line.highlight_end - 1).skip(line.highlight_start - 1).collect())
}

/// rustc 1.95 suggests no import from another crate than `std`.
fn import_hints(name: &str, libraries: &[(String, Code)]) -> String {
    let mut found = Vec::new();
    for (library, code) in libraries {
        find_public(name, library, code.tokens, &mut found);
    }
    found.sort_by_key(|path| path.matches("::").count());
    let help = coloured(AnsiColor::BrightCyan, "help");
    found.iter().map(|path| format!("\n{help}: consider importing it: `use {path};`")).collect()
}

/// Adds the path of each public item of this name, in the `module` that has these tokens or below it.
fn find_public(name: &str, module: &str, tokens: Tokens, found: &mut Vec<String>) {
    for item in items::all(tokens) {
        let head = attributes::skip(item.tokens);
        if !item.public || starts_with(head, &["pub", "("]) {
            continue;
        }
        let leaves = paths::use_tree(&head[1..]).map(paths::leaves).unwrap_or_default();
        let is_reexported =
            leaves.iter().any(|leaf| matches!(leaf.binding, Binding::Name(n) if n == name));
        if is_reexported || item.keyword != "use" && item.name() == name {
            found.push(format!("{module}::{name}"));
        }
        if let Some(body) = item.body().filter(|_| item.keyword == "mod") {
            find_public(name, &format!("{module}::{}", item.name()), body, found);
        }
    }
}
