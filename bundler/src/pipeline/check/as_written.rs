//! The errors of the code as it is written, in `cargo check`'s words. Unlike the bundle's, its hints
//! know the code that pruning took, and have the paths of the user's project.

use super::hints::Hints;
use crate::pipeline::load::Loader;
use crate::pipeline::options::Options;
use crate::progress::during;
use crate::project::build_report::{BuildReport, Digests, Question, call_chain};
use crate::project::{Program, Project};
use crate::report::with_shown_paths;
use cargo_metadata::diagnostic::{Diagnostic, DiagnosticSpan};
use std::path::PathBuf;

const ACTIVITY: &str = "asking cargo for the errors";

/// `None` unless cargo finds fault with one of these files, or with the main one.
pub fn errors(loader: &mut Loader, files: &[PathBuf]) -> Option<String> {
    let errors = during(ACTIVITY, || loader.ask_cargo()).ok()?.errors;
    let root = loader.graph.project.root();
    let is_in = |error: &Diagnostic, files: &[PathBuf]| {
        let file_of = |span: &DiagnosticSpan| root.join(&span.file_name).canonicalize();
        let mut faulty = error.spans.iter().flat_map(call_chain).flat_map(file_of);
        faulty.any(|faulty| files.iter().flat_map(|file| file.canonicalize()).any(|f| f == faulty))
    };
    let main_file = [loader.graph.program.target.src_path.clone().into()];
    // The bundle blames its last line for a missing `main`, whichever file that came from.
    if !errors.iter().any(|error| is_in(error, files) || is_in(error, &main_file)) {
        return None;
    }

    let mut hints = Hints::new(loader);
    Some(report_of(&errors, |error, text| hints.add_to(text, error, is_in(error, &main_file))))
}

/// For a program that cannot even be loaded. `None` if cargo finds no fault.
pub fn errors_of_unloaded(
    project: &Project,
    program: Program,
    options: &Options,
) -> Option<String> {
    let question = Question { cfgs: &options.cfgs(), wants_fixes: false };
    let check = || BuildReport::run(project, &program.selection(), question, &Digests::new());
    let errors = during(ACTIVITY, check).ok()?.errors;
    (!errors.is_empty()).then(|| report_of(&errors, |_, text| text.into()))
}

/// `amend` gives the text to show for an error, from rustc's own.
fn report_of(errors: &[Diagnostic], mut amend: impl FnMut(&Diagnostic, &str) -> String) -> String {
    let mut report = String::new();
    for error in errors {
        report +=
            &amend(error, error.rendered.as_deref().unwrap_or_default().trim_end_matches('\n'));
        report += if error.spans.is_empty() { "\n" } else { "\n\n" };
    }
    report.trim_end().split_inclusive('\n').map(with_short_paths).collect()
}

/// A line of quoted code starts with its number, and stays as the user wrote it.
fn with_short_paths(line: &str) -> String {
    let plain = anstream::adapter::strip_str(line).to_string();
    let is_code = plain.trim_start().starts_with(|c: char| c.is_ascii_digit());
    if is_code { line.into() } else { with_shown_paths(line) }
}
