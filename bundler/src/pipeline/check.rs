//! Stage 5: compiles a bundle as the judge would.

use super::failure::Failure;
use super::refusal;
use crate::project::cargo::Tools;
use crate::project::cargo_check::suggestion;
use crate::syntax::edits::Code;
use crate::syntax::text::Text;
use anyhow::{Context, Result};
use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel};
use std::collections::BTreeSet;
use std::path::Path;

/// The name that a bundle has in panics and backtraces.
pub const FILE_NAME: &str = "/bundle/main.rs";

pub struct Compiler<'a> {
    pub tools: &'a Tools,
    pub flags: Vec<String>,
    /// With none, the code is only checked.
    pub executable: Option<&'a Path>,
    /// Whether older code is compiled as edition 2024.
    pub fixes_patterns: bool,
}

impl Compiler<'_> {
    /// The code as it compiled, or why it did not.
    pub fn compile(&self, code: Code) -> Result<Result<Code, Failure>> {
        let Some((errors, log)) = self.errors(code.text)? else { return Ok(Ok(code)) };
        let fixed = fix_patterns(code, &errors).filter(|_| self.fixes_patterns).transpose()?;
        let Some(code) = fixed else {
            return Ok(Err(Failure::new(code.text, errors, log, FILE_NAME)));
        };
        Ok(self
            .errors(code.text)?
            .map_or(Ok(code), |(errors, log)| Err(Failure::new(code.text, errors, log, FILE_NAME))))
    }

    /// The errors and all that rustc printed, unless it succeeds.
    fn errors(&self, text: &str) -> Result<Option<(Vec<Diagnostic>, String)>> {
        // An empty folder, so that the bundle cannot lean on any file beside it.
        let folder = crate::scratch::folder()?;
        let (source, mut rustc) = (folder.path().join("main.rs"), self.tools.rustc());
        std::fs::write(&source, text)?;
        rustc.arg(&source).args(["-O", "--error-format=json"]).args(&self.flags);
        rustc.arg(format!("--remap-path-prefix={}={FILE_NAME}", source.display()));
        rustc.envs(crate::scratch::variables(folder.path()));
        match self.executable {
            Some(executable) => rustc.arg("-o").arg(executable),
            None => rustc.args(["--emit=metadata", "--out-dir"]).arg(folder.path()),
        };
        let output = rustc.output().context("cannot run rustc; is Rust installed?")?;
        let log = String::from_utf8_lossy(&output.stderr);
        let diagnostics =
            log.lines().filter_map(|line| serde_json::from_str::<Diagnostic>(line).ok());
        let errors = diagnostics
            .filter(|d| d.level == DiagnosticLevel::Error && !d.message.starts_with("aborting"));
        Ok((!output.status.success()).then(|| (errors.collect(), log.to_string())))
    }
}

/// The lints never see inside a macro that only other crates call, so there the errors' own advice
/// migrates the patterns. It is known by saying nothing but `&`, `mut` and `ref`.
fn fix_patterns(code: Code, errors: &[Diagnostic]) -> Option<Result<Code>> {
    let in_macros =
        errors.iter().filter(|e| e.code.is_none() && e.spans.iter().any(|s| s.expansion.is_some()));
    let is_binding_mode =
        |text: &&str| text.split(['&', ' ']).all(|word| ["", "mut", "ref"].contains(&word));
    let spans = in_macros.flat_map(suggestion);
    let fixes: Option<BTreeSet<_>> = spans
        .map(|span| {
            Some((
                span.byte_start,
                span.byte_end,
                span.suggested_replacement.as_deref().filter(is_binding_mode)?,
            ))
        })
        .collect();
    let mut edits = code.edit();
    for (start, end, replacement) in fixes.filter(|fixes| !fixes.is_empty())? {
        edits.replace(start as usize..end as usize, replacement);
    }
    Some(edits.into_code())
}

/// Stands in for the compiler: fails on a syntax error, and on any refusal that pruning left.
pub fn without_compiling(text: &Text) -> Result<()> {
    if let Some((position, message)) = refusal::find(text, 0, text.len()) {
        return Err(text.error_at(position, message));
    }
    syn::parse_file(text).map(drop).map_err(|error| {
        // An unexpected end of the file has no span.
        let range = error.span().byte_range();
        text.error_at(
            if range.is_empty() { text.len() } else { range.start },
            format!("syntax error: {error}"),
        )
    })
}
