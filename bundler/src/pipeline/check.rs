//! Stage 7: compiles a bundle as the judge would, and words errors in terms of the user's files.

use crate::judges::Judge;
use crate::pipeline::REFUSAL;
use crate::project::Project;
use crate::syntax::text::Text;
use anyhow::{Context, Result};
use cargo_metadata::Package;
use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel, DiagnosticSpan};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

const MAX_ERRORS_SHOWN: usize = 8;

pub struct Compiler {
    /// Where rustc runs, so that the project's `rust-toolchain.toml` applies.
    folder: PathBuf,
    flags: Vec<String>,
}

pub struct Failure {
    pub message: String,
    /// The code needs something that no bundle can have, so trying again is pointless.
    pub refused: bool,
    /// The files that the errors arise in, macro definitions included.
    pub files: Vec<PathBuf>,
}

impl Compiler {
    pub fn new(
        project: &Project,
        judge: Option<&Judge>,
        edition: u16,
        provided: &BTreeMap<String, &Package>,
    ) -> Result<Compiler> {
        let mut flags = vec![format!("--edition={edition}"), "-O".into()];
        flags.extend(
            judge.into_iter().flat_map(|judge| judge.cfgs).map(|cfg| format!("--cfg={cfg}")),
        );
        if !provided.is_empty() {
            let selection: Vec<String> =
                provided.values().map(|package| format!("--package={}", package.id)).collect();
            let artifacts = project.build(&selection).context("cannot build the judge's crates")?;
            for (name, package) in provided {
                let built = artifacts.iter().filter(|artifact| artifact.package_id == package.id);
                let library =
                    built.flat_map(|a| &a.filenames).rfind(|file| file.extension() == Some("rlib"));
                let library =
                    library.with_context(|| format!("cargo built no library for `{name}`"))?;
                flags.extend([
                    format!("--extern={name}={library}"),
                    format!("-Ldependency={}", library.with_file_name("deps")),
                ]);
            }
        }
        Ok(Compiler { folder: project.root().into(), flags })
    }

    /// Builds `executable`, or only checks if there is none.
    pub fn compile(&self, text: &Text, executable: Option<&Path>) -> Result<Option<Failure>> {
        // An empty folder, so that the bundle cannot lean on any file beside it.
        let folder = tempfile::tempdir().context("cannot make a temporary folder")?;
        let source = folder.path().join("main.rs");
        std::fs::write(&source, &**text)?;
        let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
        rustc.current_dir(&self.folder).arg(&source).arg("--error-format=json").args(&self.flags);
        match executable {
            Some(executable) => rustc.arg("-o").arg(executable),
            None => rustc.args(["--emit=metadata", "--out-dir"]).arg(folder.path()),
        };
        let output = rustc.output().context("cannot run rustc; is Rust installed?")?;
        if output.status.success() {
            return Ok(None);
        }
        let log = String::from_utf8_lossy(&output.stderr);
        let diagnostics =
            log.lines().filter_map(|line| serde_json::from_str::<Diagnostic>(line).ok());
        let mut errors: Vec<Diagnostic> = diagnostics
            .filter(|d| d.level == DiagnosticLevel::Error && !d.message.starts_with("aborting"))
            .collect();
        let refusals: Vec<Diagnostic> =
            errors.iter().filter(|e| refusal_behind(e, text).is_some()).cloned().collect();
        let refused = !refusals.is_empty();
        if refused {
            errors = refusals;
        }
        let mut shown: Vec<String> = errors
            .iter()
            .take(MAX_ERRORS_SHOWN)
            .map(|error| describe(error, text, &source))
            .collect();
        shown.dedup();
        let message = if shown.is_empty() { log.into() } else { shown.join("\n") };
        let spans = errors
            .iter()
            .flat_map(|error| &error.spans)
            .filter(|span| Path::new(&span.file_name) == source);
        let files = spans
            .filter_map(|span| text.locate(span.byte_start as usize))
            .map(|location| location.path)
            .collect();
        Ok(Some(Failure { message, refused, files }))
    }
}

fn describe(error: &Diagnostic, text: &Text, source: &Path) -> String {
    let code = error.code.as_ref().map_or(String::new(), |code| format!("[{}]", code.code));
    let mut description =
        format!("error{code}: {}", refusal_behind(error, text).unwrap_or(error.message.clone()));
    // An error inside a macro is shown at the outermost call, which the user wrote.
    let primary = error.spans.iter().find(|span| span.is_primary);
    let calls = std::iter::successors(primary, |span: &&DiagnosticSpan| {
        span.expansion.as_ref().map(|e| &e.span)
    });
    let spans: Vec<&DiagnosticSpan> =
        calls.filter(|span| Path::new(&span.file_name) == source).collect();
    if let Some(location) = spans.last().and_then(|span| text.locate(span.byte_start as usize)) {
        description = format!("{location}: {description}");
        let label = primary.and_then(|span| span.label.as_deref()).unwrap_or_default();
        if location.source_line.len() <= 200 {
            let before = location.source_line.chars().take(location.column - 1);
            let indentation: String = before.map(|c| if c == '\t' { c } else { ' ' }).collect();
            description +=
                format!("\n    {}\n    {indentation}^ {label}", location.source_line).trim_end();
        }
    }
    for child in &error.children {
        let replacement = child
            .spans
            .iter()
            .filter_map(|span| span.suggested_replacement.as_deref())
            .find(|r| !r.trim().is_empty());
        let kind = if child.level == DiagnosticLevel::Help { "help" } else { "note" };
        description += &format!(
            "\n    {kind}: {}{}",
            child.message,
            replacement.map_or(String::new(), |r| format!(": `{}`", r.trim()))
        );
    }
    description
}

/// rustc has words of its own for a refusal in a place that takes no macro call.
fn refusal_behind(error: &Diagnostic, text: &Text) -> Option<String> {
    let code = |span: &DiagnosticSpan| text.get(span.byte_start as usize..span.byte_end as usize);
    error
        .spans
        .iter()
        .filter_map(code)
        .filter(|code| code.starts_with("compile_error!"))
        .find_map(first_refusal)
        .map(|found| found.1)
}

/// Its position and message.
fn first_refusal(code: &str) -> Option<(usize, String)> {
    let start = code.find(&format!("(\"{REFUSAL}"))?;
    let message =
        serde_json::Deserializer::from_str(&code[start + 1..]).into_iter::<String>().next();
    Some((start, message.and_then(Result::ok).unwrap_or(REFUSAL.into())))
}

/// Stands in for the compile check: fails on any refusal that pruning left.
pub fn find_refusal(text: &Text) -> Result<()> {
    first_refusal(text).map_or(Ok(()), |(start, message)| Err(text.error_at(start, message)))
}
