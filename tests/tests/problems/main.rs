//! The solutions in `problems/`. Each is judged on its samples, by the command that `cargo samples`
//! runs. Those that the kit ships have more to pass.

mod arguments;
mod brute_force;
mod caching_rustc;
#[path = "../../../bundler/src/bin/bundler/problem/helper_names.rs"]
#[allow(dead_code, reason = "the bundler uses the rest")]
mod helper_names;
mod one_verdict;
mod own_library;
mod samples;
mod shipped;

use libtest_mimic::{Completion, Trial};
use samples::Kind;
use std::process::ExitCode;
use test_support::programs::{bundler, workspace};

fn main() -> ExitCode {
    if let Some(exit_code) = caching_rustc::serve_if_asked() {
        return exit_code;
    }
    let mut tests = Vec::new();
    for (name, kind) in samples::solutions_in(&workspace()) {
        let is_shipped = brute_force::PROBLEMS.iter().any(|(shipped, _)| *shipped == name);
        let bundler = if is_shipped { caching_rustc::bundler } else { bundler };
        tests.push(Trial::ignorable_test(format!("samples::{name}"), move || {
            if kind == Kind::MayBeHelper {
                return Ok(Completion::ignored_with("it has no samples, and may be a helper"));
            }
            let warnings = samples::judge(bundler(), &name)?;
            eprint!("{warnings}");
            Ok(Completion::Completed)
        }));
    }
    tests.push(Trial::ignorable_test("own_library", || own_library::run_tests(&workspace())));
    tests.extend(shipped::tests());
    tests.extend(one_verdict::tests());
    let arguments = arguments::read(&mut tests);
    libtest_mimic::run(&arguments, tests).exit_code()
}

/// A test that fails by panicking, as a `#[test]` does.
fn test(name: String, body: impl FnOnce() + Send + 'static) -> Trial {
    Trial::test(name, || {
        body();
        Ok(())
    })
}
