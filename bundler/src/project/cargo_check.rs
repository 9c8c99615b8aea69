//! What only the compiler can tell: the results of build scripts, and the edits that keep code of
//! an older edition meaning the same. One cached `cargo check` answers both.

use crate::project::cargo;
use crate::project::graph::Graph;
use anyhow::{Context, Result};
use cargo_metadata::diagnostic::{Applicability, Diagnostic};
use cargo_metadata::{BuildScript, Message, PackageId};
use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;

/// The lints of `cargo fix --edition`, under the edition that makes them necessary.
const MIGRATIONS: [(u16, &str); 3] = [
    (2018, "absolute_paths_not_starting_with_crate anonymous_parameters keyword_idents_2018"),
    (
        2021,
        "array_into_iter bare_trait_objects ellipsis_inclusive_range_patterns non_fmt_panics \
         rust_2021_incompatible_closure_captures rust_2021_incompatible_or_patterns \
         rust_2021_prefixes_incompatible_syntax rust_2021_prelude_collisions",
    ),
    (
        2024,
        "boxed_slice_into_iter dependency_on_unit_never_type_fallback deprecated_safe_2024 \
         edition_2024_expr_fragment_specifier if_let_rescope impl_trait_overcaptures \
         missing_unsafe_on_extern rust_2024_guarded_string_incompatible_syntax \
         rust_2024_incompatible_pat rust_2024_prelude_collisions tail_expr_drop_order \
         unsafe_attr_outside_unsafe",
    ),
];

#[derive(Default)]
pub struct Probe {
    pub scripts: HashMap<PackageId, BuildScript>,
    /// By canonical path: the start, end and replacement of each edit.
    pub fixes: HashMap<PathBuf, BTreeSet<(usize, usize, String)>>,
    /// The lines where the newer edition drops temporaries earlier, which no edit prevents.
    pub drop_order: BTreeSet<(PathBuf, usize)>,
    /// What cargo printed, to explain a build script that gave no result.
    pub log: String,
}

impl Probe {
    pub fn run(graph: &Graph, edition: u16) -> Result<Probe> {
        let lints = MIGRATIONS.iter().flat_map(|(_, lints)| lints.split(' '));
        let flags: Vec<String> = lints.map(|lint| format!("--force-warn={lint}")).collect();
        // Only `-vv` passes on the lints of dependencies. Errors are left for the bundle's check.
        let output = cargo(graph.project.root())
            .args(["check", "-vv", "--keep-going", "--message-format=json", "--target-dir"])
            .arg(graph.project.metadata.target_directory.join("bundler"))
            .args(graph.program.selection())
            .env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f"))
            .output()
            .context("cannot run `cargo check`")?;
        let mut probe =
            Probe { log: String::from_utf8_lossy(&output.stderr).into(), ..Probe::default() };
        for message in Message::parse_stream(&output.stdout[..]).flatten() {
            match message {
                Message::BuildScriptExecuted(script) => {
                    drop(probe.scripts.insert(script.package_id.clone(), script))
                }
                Message::CompilerMessage(report) => {
                    let lint = report.message.code.as_ref().map_or("", |code| &code.code);
                    let crossed = crate::pipeline::year(report.target.edition) + 1..=edition;
                    if MIGRATIONS.iter().any(|(year, lints)| {
                        crossed.contains(year) && lints.split(' ').any(|l| l == lint)
                    }) {
                        probe.record(graph, &report.message, lint);
                    }
                }
                _ => {}
            }
        }
        Ok(probe)
    }

    fn record(&mut self, graph: &Graph, diagnostic: &Diagnostic, lint: &str) {
        let canonical =
            |name: &str| graph.project.root().join(name).canonicalize().unwrap_or_default();
        if lint == "tail_expr_drop_order" {
            let primary = diagnostic.spans.iter().filter(|span| span.is_primary);
            self.drop_order
                .extend(primary.map(|span| (canonical(&span.file_name), span.line_start)));
        }
        let certain = Some(Applicability::MachineApplicable);
        let fix = diagnostic
            .children
            .iter()
            .find(|help| help.spans.iter().any(|s| s.suggestion_applicability == certain));
        for span in fix.into_iter().flat_map(|help| &help.spans) {
            let replacement = span.suggested_replacement.clone().unwrap_or_default();
            let edit = (span.byte_start as usize, span.byte_end as usize, replacement);
            self.fixes.entry(canonical(&span.file_name)).or_default().insert(edit);
        }
    }
}
