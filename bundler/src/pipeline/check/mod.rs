//! Stage 5: compiles a bundle as the judge would.

pub mod as_written;
pub mod compiler;
mod diagnostics;
pub mod failure;
mod hints;
pub mod source_map;
mod too_new;
mod warnings;

use super::load::{Loaded, refusal};
use super::options::{Executable, OVERFLOW_CHECKS, Verify};
use crate::judges::{Judge, libraries};
use crate::project::build_report::{code_of, suggestion};
use crate::project::cargo::Tools;
use crate::project::graph::Graph;
use crate::report::warn;
use crate::syntax::edits::Code;
use crate::syntax::tokens;
use anyhow::Result;
use cargo_metadata::diagnostic::Diagnostic;
use compiler::{Compiler, FAILED_CONSTANT, Findings};
use failure::Failure;
use source_map::Source;
use std::collections::BTreeSet;
use warnings::warnings_about;

/// Code that has passed.
pub struct Checked {
    pub code: Code,
    /// Whether the executable was built without the overflow checks that were asked for.
    pub lacks_overflow_checks: bool,
    /// For rustc: the edition, and the judge's crates.
    flags: Vec<String>,
}

impl Checked {
    /// Makes one more executable of it, and says nothing: its warnings have been shown.
    pub fn build(&self, tools: &Tools, judge: &Judge, executable: &Executable) -> Result<()> {
        let compiler = Compiler { tools, judge, flags: self.flags.clone(), output: None };
        let errors = compile(&compiler, self.code, Some(executable))?.errors;
        if errors.is_empty() {
            return Ok(());
        }
        Err(Failure::of(&errors, Source::bundle(self.code.text)).into_error("the bundle"))
    }
}

/// The code as it compiled, or why it did not. The outer error is for a fault of the tools.
pub fn check(
    mut code: Code,
    loaded: &Loaded,
    graph: &Graph,
    judge: &Judge,
    verify: Verify,
) -> Result<Result<Checked, Failure>> {
    let is_named = |name: &&String| code.text.lexemes().iter().any(|l| l.text == *name);
    let missing: Vec<String> = loaded.deferred.iter().filter(is_named).cloned().collect();
    if !missing.is_empty() {
        return Ok(Err(Failure::MissingCrates(missing)));
    }

    let flags = vec![format!("--edition={}", loaded.edition)];
    let mut compiler = Compiler { tools: &graph.project.tools, judge, flags, output: None };
    let build = match verify {
        Verify::Skip => return parse(compiler, code),
        Verify::Check => None,
        Verify::Build(build) => Some(build),
    };
    compiler.flags.extend(libraries::rustc_flags(judge, graph, &loaded.provided)?);

    let examine = |code: Code| {
        std::thread::scope(|scope| {
            let too_new = scope.spawn(|| too_new::problems(code, judge, &compiler));
            let findings = compile(&compiler, code, build)?;
            anyhow::Ok((findings, too_new.join().unwrap_or_default()))
        })
    };
    let (mut findings, mut too_new) = examine(code)?;
    let has_older = loaded.edition >= 2024 && loaded.crates.iter().any(|c| c.is_older_than(2024));
    if has_older && let Some(fixed) = fix_patterns(code, &findings.errors) {
        code = fixed?;
        (findings, too_new) = examine(code)?;
    }
    let source = Source::bundle(code.text);
    let lacks_overflow_checks = match build {
        Some(build) => build_if_a_constant_wraps(&compiler, code, build, &mut findings)?,
        None => false,
    };
    if !findings.errors.is_empty() {
        return Ok(Err(Failure::of(&findings.errors, source)));
    }
    too_new::refuse(&too_new, judge)?;

    if build.is_some() {
        for warning in warnings_about(loaded.crates[0].code.text, source, &findings.warnings) {
            anstream::eprintln!("{warning}");
        }
    }
    Ok(Ok(Checked { code, lacks_overflow_checks, flags: compiler.flags }))
}

/// A `const fn` that overflows wraps at the judge, and fails to compile with overflow checks. If
/// that is what the `findings` are, this builds it with none and gives that build's.
fn build_if_a_constant_wraps(
    compiler: &Compiler,
    code: Code,
    build: &Executable,
    findings: &mut Findings,
) -> Result<bool> {
    let is_checked = build.flags.iter().any(|flag| flag == OVERFLOW_CHECKS);
    let failed = findings.errors.iter().find(|error| code_of(error) == FAILED_CONSTANT);
    let Some(failed) = failed.filter(|_| is_checked).cloned() else { return Ok(false) };
    let mut flags = build.flags.clone();
    flags.retain(|flag| flag != OVERFLOW_CHECKS);
    *findings = compile(compiler, code, Some(&Executable { flags, ..*build }))?;
    if findings.errors.is_empty() {
        // Each call that led there has a note, and the innermost comes last.
        let calls = failed.children.iter().filter(|note| note.message.starts_with("inside"));
        let mut spans = failed.spans.iter().chain(calls.flat_map(|note| &note.spans));
        let span = spans.rfind(|span| Source::bundle(code.text).holds(span));
        let problem = "a constant overflows. It wraps, as it would at the judge, but no other \
                       overflow can be shown until it uses `wrapping_mul` or the like";
        warn(code.text.error_at(span.map_or(0, |span| span.byte_start as usize), problem));
    }
    Ok(true)
}

/// With no `build`, the code is only checked.
fn compile(compiler: &Compiler, code: Code, build: Option<&Executable>) -> Result<Findings> {
    let Some(build) = build else { return compiler.examine(Source::bundle(code.text)) };
    let mut builder = Compiler { output: Some(build.path), ..compiler.clone() };
    builder.flags.extend_from_slice(&build.flags);
    let mut last_line = "";
    // After anything else, such as a stray `///`, the line would mend a bundle that does not compile.
    let ends_an_item = code.tokens.last().is_some_and(|last| last.is_any("; {"));
    if let Some(library) = build.allocator
        && ends_an_item
        && !tokens::contains(code.tokens, &["global_allocator"])
    {
        builder.flags.push(format!("--extern=__allocator={}", library.display()));
        last_line = "\nextern crate __allocator as _;\n";
    }
    builder.examine(Source::bundle(&code.text.wrapped("", last_line)))
}

/// Fails on a syntax error, and on any refusal that pruning left.
fn parse(compiler: Compiler, code: Code) -> Result<Result<Checked, Failure>> {
    if let Some((position, message)) = refusal::find(code.text, 0, code.text.len()) {
        let report = code.text.error_at(position, message).to_string();
        return Ok(Err(Failure::Refusal { report }));
    }
    // rustc parses all of a crate that is switched off, and goes no further.
    let text = code.text.wrapped("#![no_main] #![cfg(any())] ", "");
    let source = Source::bundle(&text);
    let errors = compiler.examine(source)?.errors;
    if !errors.is_empty() {
        return Ok(Err(Failure::of(&errors, source)));
    }
    Ok(Ok(Checked { code, lacks_overflow_checks: false, flags: compiler.flags }))
}

/// The lints never see inside a macro that only other crates call, so there the errors' own advice
/// migrates the patterns. It is known by saying nothing but `&`, `mut` and `ref`.
fn fix_patterns(code: Code, errors: &[Diagnostic]) -> Option<Result<Code>> {
    let is_in_macro = |error: &&Diagnostic| {
        error.code.is_none() && error.spans.iter().any(|span| span.expansion.is_some())
    };
    let mut fixes = BTreeSet::new();
    for span in errors.iter().filter(is_in_macro).flat_map(suggestion) {
        let replacement = span.suggested_replacement.as_deref()?;
        if !replacement.split(['&', ' ']).all(|word| ["", "mut", "ref"].contains(&word)) {
            return None;
        }
        fixes.insert((span.byte_start as usize, span.byte_end as usize, replacement));
    }
    if fixes.is_empty() {
        return None;
    }
    let mut edits = code.edit();
    for (start, end, replacement) in fixes {
        edits.replace(start..end, replacement);
    }
    Some(edits.into_code())
}
