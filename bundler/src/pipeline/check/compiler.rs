//! Runs rustc, or clippy, on one text.

use super::failure::Failure;
use super::source_map::Source;
use crate::judges::Judge;
use crate::judges::variables::Variables;
use crate::progress::during;
use crate::project::build_report::code_of;
use crate::project::cargo::Tools;
use crate::report::shown_path;
use crate::syntax::text::Text;
use anyhow::{Context, Result, bail};
use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel};
use std::path::Path;
use std::process::{Command, Output};

/// A check generates code, as some errors come only then: `1 << 40`, or a failed `const` assertion in
/// a generic function. It leaves out LLVM's passes and the linker, which take most of a build's time.
const CHECK_FLAGS: [&str; 2] = ["--emit=llvm-bc", "-Cno-prepopulate-passes"];

pub const FAILED_CONSTANT: &str = "E0080";

/// The same as `-O`, but a later flag may set another level.
const OPTIMISED: &str = "-Copt-level=3";

/// rustc clears up after a failure, so a folder that was too full for it may have this much free.
const ROOM_FOR_A_BUILD: usize = 32 << 20;

#[derive(Clone)]
pub struct Compiler<'a> {
    pub tools: &'a Tools,
    /// Its conditions and variables are those of every run.
    pub judge: &'a Judge,
    pub flags: Vec<String>,
    /// With none, the code is only checked.
    pub output: Option<&'a Path>,
}

#[derive(Default)]
pub struct Findings {
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

impl Compiler<'_> {
    /// Compiles a file of the user's as it is, and fails with its errors.
    pub fn compile_file(&self, file: &Path, text: &Text) -> Result<()> {
        // rustc cannot be given a name with `=` in it.
        let name = shown_path(file).replace('=', "_");
        let source = Source { text, name: &name };
        let errors = self.examine(source)?.errors;
        if errors.is_empty() { Ok(()) } else { Err(Failure::of(&errors, source).into_error(&name)) }
    }

    /// Compiles the code. It fails only if rustc does so with no error about the code.
    pub fn examine(&self, source: Source) -> Result<Findings> {
        let findings = self.examine_with(OPTIMISED, source)?;
        // The optimiser inlines a generic function, and so forgets which call made its constant fail.
        if findings.errors.iter().any(|error| code_of(error) == FAILED_CONSTANT) {
            let unoptimised = self.examine_with("-Cdebug-assertions=off", source)?;
            if !unoptimised.errors.is_empty() {
                return Ok(unoptimised);
            }
        }
        Ok(findings)
    }

    /// `mode` is the flag that makes it a release build.
    fn examine_with(&self, mode: &str, source: Source) -> Result<Findings> {
        let folder = crate::scratch::folder()?;
        let mut rustc = self.tools.compiler("rustc");
        if self.output.is_none() {
            rustc.args(CHECK_FLAGS);
        }
        let output = during("compiling", || self.run(rustc, mode, source, folder.path()))?;
        let findings = findings_in(&output);
        let is_about_no_code = findings.errors.iter().all(|error| error.spans.is_empty());
        if !output.status.success() && is_about_no_code {
            crate::scratch::ensure_room(folder.path(), ROOM_FOR_A_BUILD)?;
        }
        if !output.status.success() && findings.errors.is_empty() {
            bail!("rustc failed:\n{}", String::from_utf8_lossy(&output.stderr));
        }
        Ok(findings)
    }

    /// The warnings of one of clippy's lints. `settings` is the text of its `clippy.toml`.
    pub fn lint(&self, source: Source, lint: &str, settings: &str) -> Result<Vec<Diagnostic>> {
        let folder = crate::scratch::folder()?;
        std::fs::write(folder.path().join("clippy.toml"), settings)?;
        let mut clippy = self.tools.compiler("clippy-driver");
        clippy.args(["--emit=metadata", "--cap-lints=allow", "--force-warn", lint]);
        clippy.env("CLIPPY_CONF_DIR", folder.path());
        let mut warnings =
            findings_in(&self.run(clippy, OPTIMISED, source, folder.path())?).warnings;
        warnings.retain(|warning| code_of(warning) == lint);
        Ok(warnings)
    }

    /// `folder` is a new one, so that the code cannot lean on any file beside it.
    fn run(&self, mut tool: Command, mode: &str, source: Source, folder: &Path) -> Result<Output> {
        let file = folder.join("main.rs");
        crate::scratch::write(&file, source.text.as_bytes())?;
        tool.arg(&file).args([mode, "--error-format=json"]).args(&self.flags);
        tool.arg("--json=diagnostic-rendered-ansi");
        tool.args(self.judge.cfg_flags());
        tool.arg(format!("--remap-path-prefix={}={}", file.display(), source.name));
        Variables::new(&self.judge.env, Some(source.text)).apply_to(&mut tool);
        tool.envs(crate::scratch::variables(folder));
        match self.output {
            Some(output) => tool.arg("-o").arg(output),
            None => tool.arg("--out-dir").arg(folder),
        };
        tool.output().context("cannot run rustc; is Rust installed?")
    }
}

fn findings_in(output: &Output) -> Findings {
    let mut findings = Findings::default();
    for line in String::from_utf8_lossy(&output.stderr).lines() {
        let Ok(diagnostic) = serde_json::from_str::<Diagnostic>(line) else { continue };
        match diagnostic.level {
            _ if diagnostic.message.starts_with("aborting") => {}
            DiagnosticLevel::Error => findings.errors.push(diagnostic),
            DiagnosticLevel::Warning => findings.warnings.push(diagnostic),
            // "While instantiating" comes apart from its error, and has the line that led to it.
            DiagnosticLevel::Note => {
                if let Some(error) = findings.errors.last_mut() {
                    error.children.push(diagnostic);
                }
            }
            _ => {}
        }
    }
    findings
}
