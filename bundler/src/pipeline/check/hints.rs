//! Leads from an unknown name to its fix: an import from the user's libraries, or a judge's crate.

use crate::judges::Judge;
use crate::pipeline::load::Loader;
use crate::project::build_report::code_of;
use crate::report::coloured;
use crate::syntax::edits::Code;
use crate::syntax::paths::{self, Binding};
use crate::syntax::tokens::{self, Tokens, starts_with};
use crate::syntax::{attributes, items};
use cargo_metadata::diagnostic::Diagnostic;
use clap::builder::styling::AnsiColor;
use std::collections::BTreeSet;

/// The codes of the errors for a name that is not in scope.
const UNKNOWN_NAME: [&str; 6] = ["E0405", "E0412", "E0422", "E0425", "E0433", "E0531"];
/// Those for a name that is in scope as something else, as `Hash` is as a macro or a trait.
const MISTAKEN_NAME: [&str; 5] = ["E0404", "E0423", "E0573", "E0574", "E0782"];
const UNKNOWN_CRATE: [&str; 3] = ["E0432", "E0433", "E0463"];

pub struct Hints<'a, 'b> {
    loader: &'b mut Loader<'a>,
    /// Read when they are first needed.
    libraries: Option<Vec<(String, Code)>>,
    advised_names: BTreeSet<String>,
}

impl<'a, 'b> Hints<'a, 'b> {
    pub fn new(loader: &'b mut Loader<'a>) -> Hints<'a, 'b> {
        Hints { loader, libraries: None, advised_names: BTreeSet::new() }
    }

    /// rustc's `text` for an error, with the hints that it lacks.
    pub fn add_to(&mut self, text: &str, error: &Diagnostic, is_in_main_file: bool) -> String {
        let help = coloured(AnsiColor::BrightCyan, "help");
        let mut lines: Vec<String> = text.lines().map(String::from).collect();
        if let Some(hint) = self.judges_crate(error) {
            // rustc's own advice has the wrong version, and may have the wrong name.
            lines.retain(|line| !line.contains("use `cargo add "));
            lines.push(format!("{help}: {hint}"));
        } else if is_in_main_file {
            for path in self.imports(error) {
                lines.push(format!("{help}: consider importing it: `use {path};`"));
            }
        }
        lines.join("\n")
    }

    /// With no judge named, any built-in one that has the crate will do.
    fn judges_crate(&self, error: &Diagnostic) -> Option<String> {
        if !UNKNOWN_CRATE.contains(&code_of(error)) {
            return None;
        }
        let path = error.message.split('`').nth(1)?;
        let name = path.split("::").next()?;
        let Loader { graph, options, .. } = *self.loader;
        let program = graph.program;
        if graph.dependencies(program.package, program.target).iter().any(|has| has.name == name) {
            return None;
        }
        let mut candidates = vec![options.judge.clone()];
        if !options.judge.is_named() {
            candidates = Judge::all(Default::default()).ok()?;
        }
        candidates.iter().find_map(|judge| {
            let command = judge.command_to_add(name, program.package)?;
            Some(format!("{} has this crate; add it with `{command}`", judge.name))
        })
    }

    /// The paths to import the name from, once for each name. rustc 1.95 suggests only those in `std`.
    fn imports(&mut self, error: &Diagnostic) -> Vec<String> {
        let Some(name) = name_in(error) else { return Vec::new() };
        let is_new = self.advised_names.insert(name.clone());
        if !is_new {
            return Vec::new();
        }
        let mut found = Vec::new();
        for (library, code) in self.libraries.get_or_insert_with(|| self.loader.importable()) {
            find_public(&name, library, code.tokens, &mut found);
        }
        let edits = error.children.iter().flat_map(|help| &help.spans);
        let suggested: Vec<&String> = edits.flat_map(|edit| &edit.suggested_replacement).collect();
        found.retain(|path| !suggested.iter().any(|edit| edit.contains(&format!("use {path};"))));

        // The likeliest is in a module that the solution names already.
        let solution = self.loader.crates[0].code.tokens;
        let is_in_use = |path: &str| {
            path.rsplit("::").nth(1).is_some_and(|module| tokens::contains(solution, &[module]))
        };
        found.sort_by_cached_key(|path| (!is_in_use(path), path.matches("::").count()));
        found
    }
}

/// The name that the error is about, if an import may mend it.
fn name_in(error: &Diagnostic) -> Option<String> {
    let code = code_of(error);
    if !UNKNOWN_NAME.contains(&code) && !MISTAKEN_NAME.contains(&code) {
        return None;
    }
    let line = error.spans.iter().find(|span| span.is_primary)?.text.first()?;
    Some(line.text.chars().take(line.highlight_end - 1).skip(line.highlight_start - 1).collect())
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
