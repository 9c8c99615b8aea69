//! This program stands in for rustc when the bundler judges a shipped problem. A second run of the
//! tests then compiles only the bundles that have changed. The bundler still makes each of them anew.

use std::path::Path;
use std::process::{Command, ExitCode};
use test_support::{compiler, paths, programs};

/// Set for this program in that role. It names the compiler that does the work.
const REAL_RUSTC: &str = "TESTS_REAL_RUSTC";

/// The bundler, with this program as its compiler.
pub fn bundler() -> Command {
    let mut command = programs::bundler();
    command.env("RUSTC", std::env::current_exe().unwrap());
    command.env(REAL_RUSTC, paths::rustc());
    command
}

/// `None` if this program was started to run the tests.
pub fn serve_if_asked() -> Option<ExitCode> {
    let rustc = std::env::var_os(REAL_RUSTC)?;
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let succeeded = match &arguments[..] {
        [source, flags @ .., dash_o, output] if dash_o == "-o" && !flags.iter().any(hides_code) => {
            compile(rustc.as_ref(), source, flags, output)
        }
        _ => Command::new(rustc).args(arguments).status().unwrap().success(),
    };
    Some(if succeeded { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Whether the flag links in a library of which it does not tell the content. The allocator's file
/// is named by a digest of its text.
fn hides_code(flag: &impl AsRef<str>) -> bool {
    flag.as_ref().starts_with("--extern") && !flag.as_ref().starts_with("--extern=__allocator=")
}

fn compile(rustc: &Path, source: &str, flags: &[String], output: &str) -> bool {
    let text = std::fs::read_to_string(source).unwrap();
    // One flag has the source's path, which is new every time.
    let flags: Vec<String> = flags.iter().map(|flag| flag.replace(source, "main.rs")).collect();
    let flags: Vec<&str> = flags.iter().map(String::as_str).collect();
    match compiler::compile(rustc, &text, &flags) {
        Ok(compiled) => {
            eprint!("{}", compiled.messages);
            std::fs::copy(compiled.program, output).unwrap();
            true
        }
        Err(messages) => {
            eprint!("{messages}");
            false
        }
    }
}
