//! What only the compiler can tell: the results of build scripts, the edits that keep code of an
//! older edition meaning the same, and the errors in the code as it is written. A cached
//! `cargo check` answers all three.

use super::Project;
use super::cargo::{keyed_path, output_of, set_rustflags};
use anyhow::{Context, Result};
use cargo_metadata::camino::Utf8Path;
use cargo_metadata::diagnostic::{Applicability, Diagnostic, DiagnosticLevel, DiagnosticSpan};
use cargo_metadata::{Artifact, BuildScript, Message, PackageId};
use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;

/// The lints of `cargo fix --edition`, under the edition that makes them necessary.
const MIGRATIONS: [(u16, &str); 3] = [
    (
        2018,
        "absolute_paths_not_starting_with_crate anonymous_parameters keyword_idents \
        keyword_idents_2018",
    ),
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

/// An edit that code older than `edition` needs there. Places are a line and a column.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fix {
    /// Canonical.
    pub file: PathBuf,
    pub start: (usize, usize),
    pub end: (usize, usize),
    pub replacement: String,
    pub edition: u16,
}

/// A line where edition 2024 drops temporaries earlier, which no edit prevents.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct EarlierDrop {
    /// Canonical.
    pub file: PathBuf,
    pub line: usize,
    /// Whether the temporaries are known to have a destructor. If not, their type is generic.
    pub has_destructor: bool,
}

/// What one `cargo check` found.
#[derive(Default)]
pub struct BuildReport {
    pub scripts: HashMap<PackageId, BuildScript>,
    pub fixes: BTreeSet<Fix>,
    pub earlier_drops: BTreeSet<EarlierDrop>,
    pub passed: bool,
    /// With the notes that end the compiler's report.
    pub errors: Vec<Diagnostic>,
    /// What cargo printed, to explain a build script that gave no result.
    pub log: String,
    /// Each crate that cargo checked, now or earlier.
    artifacts: Vec<Artifact>,
}

/// By a crate's main file: a digest of the text of all its files.
pub type Digests<'a> = HashMap<&'a Utf8Path, String>;

/// What a check is run with. Cargo keeps the results of each apart.
#[derive(Clone, Copy, Hash)]
pub struct Question<'a> {
    /// These may include `debug_assertions`.
    pub cfgs: &'a [String],
    /// Whether to find the edits for later editions, which doubles the time of a cached check.
    pub wants_fixes: bool,
}

impl BuildReport {
    /// Checks a release build, as a submission is.
    pub fn run(
        project: &Project,
        selection: &[String],
        question: Question,
        digests: &Digests,
    ) -> Result<BuildReport> {
        let check = BuildReport::ask_cargo(project, selection, question)?;
        if check.discard_outdated(digests)? {
            return BuildReport::ask_cargo(project, selection, question);
        }
        Ok(check)
    }

    /// Cargo knows a change by a file's time, so after `mv old.rs a.rs` it replays what it found in
    /// the text before. So each result gets a stamp of the text that it is for. One that cargo has
    /// reused for another text is deleted, which makes cargo check that crate again.
    ///
    /// Returns whether there was any.
    fn discard_outdated(&self, digests: &Digests) -> Result<bool> {
        let mut has_discarded = false;
        for artifact in &self.artifacts {
            let Some(digest) = digests.get(artifact.target.src_path.as_path()) else { continue };
            for file in &artifact.filenames {
                let stamp = file.with_extension("text");
                let is_for_this_text = std::fs::read_to_string(&stamp).is_ok_and(|s| s == *digest);
                if artifact.fresh && !is_for_this_text {
                    // Another run may have got there first.
                    let _ = std::fs::remove_file(file);
                    has_discarded = true;
                }
                std::fs::write(stamp, digest)?;
            }
        }
        Ok(has_discarded)
    }

    fn ask_cargo(
        project: &Project,
        selection: &[String],
        question: Question,
    ) -> Result<BuildReport> {
        let mut flags = vec!["-Cdebug-assertions=off".into()];
        flags.extend(question.cfgs.iter().map(|cfg| match cfg.as_str() {
            "debug_assertions" => "-Cdebug-assertions=on".into(),
            _ => format!("--cfg={cfg}"),
        }));
        let host = project.tools.host()?;
        let mut cargo = project.tools.cargo();
        cargo.args(["check", "--release", "--target", &host]);
        if question.wants_fixes {
            flags.extend(lint_flags(project)?);
            // Only this passes on the lints of dependencies.
            cargo.arg("-vv");
        }
        cargo.arg("--message-format=json-diagnostic-rendered-ansi");
        if project.tools.has_cargo(74)? {
            cargo.arg("--keep-going");
        }
        cargo.arg("--target-dir").arg(keyed_path(&project.cache_folder(), "check", &question));
        set_rustflags(&mut cargo, &flags);
        let output = cargo.args(selection).output().context("cannot run `cargo check`")?;
        let mut check = BuildReport {
            passed: output.status.success(),
            log: String::from_utf8_lossy(&output.stderr).into(),
            ..BuildReport::default()
        };
        for message in Message::parse_stream(&output.stdout[..]).flatten() {
            match message {
                // A script runs a second time if another script or a macro uses its package.
                Message::BuildScriptExecuted(script) if script.out_dir.as_str().contains(&host) => {
                    check.scripts.insert(script.package_id.clone(), script);
                }
                Message::BuildScriptExecuted(script) => {
                    check.scripts.entry(script.package_id.clone()).or_insert(script);
                }
                Message::CompilerMessage(report) => check.record(project, &report.message),
                Message::CompilerArtifact(artifact) => check.artifacts.push(artifact),
                _ => {}
            }
        }
        Ok(check)
    }

    fn record(&mut self, project: &Project, diagnostic: &Diagnostic) {
        let file_of = |span: &DiagnosticSpan| project.root().join(&span.file_name).canonicalize();
        if matches!(diagnostic.level, DiagnosticLevel::Error | DiagnosticLevel::FailureNote) {
            self.errors.push(diagnostic.clone());
        }
        let lint = code_of(diagnostic);
        let Some(edition) = edition_needing(lint) else { return };
        if lint == "tail_expr_drop_order" {
            // A note such as "`#1` invokes this custom destructor" is about a temporary.
            let has_destructor = diagnostic.children.iter().any(|n| n.message.starts_with("`#"));
            for span in diagnostic.spans.iter().filter(|span| span.is_primary) {
                let Ok(file) = file_of(span) else { continue };
                self.earlier_drops.insert(EarlierDrop {
                    file,
                    line: span.line_start,
                    has_destructor,
                });
            }
        }
        for span in suggestion(diagnostic) {
            let Ok(file) = file_of(span) else { continue };
            let Some(replacement) = span.suggested_replacement.clone() else { continue };
            let start = (span.line_start, span.column_start);
            let end = (span.line_end, span.column_end);
            self.fixes.insert(Fix { file, start, end, replacement, edition });
        }
    }
}

/// Turns on those of the [`MIGRATIONS`] that the compiler has. An older one refuses the others.
fn lint_flags(project: &Project) -> Result<Vec<String>> {
    let listing = output_of(project.tools.compiler("rustc").arg("-Whelp"))?.replace('-', "_");
    let known: BTreeSet<&str> = listing.split_whitespace().collect();
    let lints = MIGRATIONS.iter().flat_map(|(_, lints)| lints.split(' '));
    Ok(lints.filter(|lint| known.contains(lint)).map(|l| format!("--force-warn={l}")).collect())
}

fn edition_needing(lint: &str) -> Option<u16> {
    let has_it = |lints: &str| lints.split(' ').any(|known| known == lint);
    MIGRATIONS.iter().find(|(_, lints)| has_it(lints)).map(|&(edition, _)| edition)
}

/// Such as `E0080`, or a lint's name. It is empty if there is none.
pub fn code_of(diagnostic: &Diagnostic) -> &str {
    diagnostic.code.as_ref().map_or("", |code| &code.code)
}

/// The span, and then each macro call that led there.
pub fn call_chain(span: &DiagnosticSpan) -> impl Iterator<Item = &DiagnosticSpan> {
    std::iter::successors(Some(span), |span| Some(&span.expansion.as_ref()?.span))
}

/// The parts of the edit that rustc vouches for. Inside a macro it vouches for none, as the macro
/// may have other callers; there its first guess counts, and the bundle's check has the last word.
pub fn suggestion(diagnostic: &Diagnostic) -> &[DiagnosticSpan] {
    let first = |wanted: Applicability| {
        let has = |span: &DiagnosticSpan| span.suggestion_applicability.as_ref() == Some(&wanted);
        diagnostic.children.iter().find(|help| help.spans.iter().any(has))
    };
    let is_in_macro = diagnostic.spans.iter().any(|span| span.expansion.is_some());
    let mut help = first(Applicability::MachineApplicable);
    if help.is_none() && is_in_macro {
        help = first(Applicability::MaybeIncorrect);
    }
    help.map_or(&[], |help| &help.spans)
}
