//! A contestant's own solution passes here exactly when it passes `cargo samples`.

use crate::samples::{Kind, judge, solutions_in};
use crate::{own_library, test};
use libtest_mimic::{Completion, Trial};
use std::process::Command;
use tempfile::TempDir;
use test_support::programs::{bundler, succeed};

pub fn tests() -> Vec<Trial> {
    let all: [(&str, fn()); 9] = [
        ("the_kits_style_is_not_asked_for", the_kits_style_is_not_asked_for),
        ("a_wrong_answer_fails", a_wrong_answer_fails),
        ("the_time_limit_is_the_problems", the_time_limit_is_the_problems),
        ("a_copied_kit_tests_its_own_solutions", a_copied_kit_tests_its_own_solutions),
        ("libtests_arguments_are_taken", libtests_arguments_are_taken),
        ("the_variable_sets_the_threads", the_variable_sets_the_threads),
        ("an_overflow_is_shown_on_a_pass", an_overflow_is_shown_on_a_pass),
        ("the_librarys_tests_decide_alone", the_librarys_tests_decide_alone),
        ("each_solution_is_found_and_no_helper", each_solution_is_found_and_no_helper),
    ];
    all.map(|(name, body)| test(format!("one_verdict::{name}"), body)).into()
}

/// A workspace with the package `problems`, and these files.
fn workspace(files: &[(&str, &str)]) -> TempDir {
    let manifests = [
        ("Cargo.toml", "[workspace]\nresolver = '3'\nmembers = ['problems']"),
        ("problems/Cargo.toml", "[package]\nname = 'problems'\nedition = '2024'"),
    ];
    let folder = tempfile::tempdir().unwrap();
    for (path, text) in manifests.iter().chain(files) {
        let path = folder.path().join(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    folder
}

/// On a solution whose one sample has the answer 1.
fn verdict(solution: &str, settings: &str) -> Result<String, String> {
    let folder = workspace(&[
        ("problems/src/bin/own.rs", solution),
        ("tests/samples/own/1.in", ""),
        ("tests/samples/own/1.out", "1"),
        ("tests/samples/own/problem.toml", settings),
    ]);
    judge_in(&folder)
}

fn judge_in(folder: &TempDir) -> Result<String, String> {
    let mut bundler = bundler();
    bundler.current_dir(folder);
    judge(bundler, "own")
}

/// An unused import, a let chain, the judge's own condition, and more than Codeforces takes.
fn the_kits_style_is_not_asked_for() {
    let solution = r#"use std::collections::HashMap;
        #[cfg(atcoder)]
        fn main() { if let Some(x) = Some(1) && x > 0 { println!("{x}") } } //"#;
    let padded = solution.to_string() + &"x".repeat(70_000);
    let messages = verdict(&padded, "judge = 'atcoder'").unwrap();
    // After `ulimit -s`, the user is rightly told that the stack is smaller than the judge's.
    let is_of_style =
        |line: &str| line.contains("warning:") && !line.contains("limit on the stack");
    assert!(!messages.lines().any(is_of_style), "{messages}");
}

fn a_wrong_answer_fails() {
    let report = verdict("fn main() { println!(\"2\") }", "").unwrap_err();
    assert!(report.contains("expected `1`, got `2`"), "{report}");
}

fn the_time_limit_is_the_problems() {
    let sleep = "std::thread::sleep(std::time::Duration::from_millis(900))";
    let solution = format!("fn main() {{ {sleep}; println!(\"1\") }}");
    let report = verdict(&solution, "time-limit = 0.1").unwrap_err();
    assert!(report.contains("TLE"), "{report}");
}

fn each_solution_is_found_and_no_helper() {
    let folder = workspace(&[
        ("problems/src/bin/cf-1a.rs", ""),
        ("problems/src/bin/cf-1a_checker.rs", ""),
        ("problems/src/bin/cf-1a_2.rs", ""),
        ("tests/samples/cf-1a_checker/.DS_Store", ""),
        ("problems/src/bin/cf-1a_naive.rs", ""),
        ("problems/src/bin/in_a_folder/main.rs", ""),
        ("problems/examples/generator.rs", ""),
        ("problems/tests/samples/cf-1a_2/1.in", ""),
        ("tests/samples/deleted/1.in", ""),
        ("tests/samples/notes.txt", ""),
    ]);
    let mut found = solutions_in(folder.path());
    assert_eq!(found.remove("cf-1a_naive"), Some(Kind::MayBeHelper));
    assert!(found.values().all(|kind| *kind == Kind::Solution));
    let names: Vec<String> = found.into_keys().collect();
    assert_eq!(names, ["cf-1a", "cf-1a_2", "deleted", "in_a_folder"]);
}

/// Cargo does not compile this program again in a copy of the kit. It only names the new folder.
fn a_copied_kit_tests_its_own_solutions() {
    let copy = workspace(&[("problems/src/bin/only_in_the_copy.rs", "")]);
    let mut this = Command::new(std::env::current_exe().unwrap());
    this.env("CARGO_MANIFEST_DIR", copy.path().join("tests")).args(["--list", "samples::"]);
    assert_eq!(succeed(&mut this).0.trim(), "samples::only_in_the_copy: test");
}

fn libtests_arguments_are_taken() {
    let listed = |arguments: &str| {
        let mut this = Command::new(std::env::current_exe().unwrap());
        succeed(this.arg("--list").args(arguments.split(' '))).0.replace(": test\n", " ")
    };
    let both = "samples::cf_763d samples::z_function";
    let captures = "--no-capture --nocapture";
    for flags in [captures, "-q --format pretty", "--skip x --test-threads 1", "--"] {
        assert_eq!(listed(&format!("--exact {flags} {both}")).trim(), both, "{flags}");
    }
    assert_eq!(listed("--exact cf_763d z_function"), "");
}

/// With one thread the tests run on the main one.
fn the_variable_sets_the_threads() {
    let copy = workspace(&[("problems/src/bin/a.rs", ""), ("problems/src/bin/b.rs", "")]);
    let threads_of = |variable: &str, flags: &[&str]| {
        let mut this = Command::new(std::env::current_exe().unwrap());
        this.env("CARGO_MANIFEST_DIR", copy.path().join("tests"));
        this.env("RUST_TEST_THREADS", variable).arg("leads_to_its_problem::z_function").args(flags);
        // The copy lacks that problem, so the test panics, and names its thread.
        String::from_utf8(this.output().unwrap().stderr).unwrap()
    };
    assert!(threads_of("1", &[]).contains("thread 'main'"));
    assert!(threads_of("1", &["--test-threads=2"]).contains("thread '<unnamed>'"));
    assert!(threads_of("none", &[]).contains("RUST_TEST_THREADS"));
}

fn an_overflow_is_shown_on_a_pass() {
    let solution = "fn main() { print!(\"{}\", std::env::args().count() - 2 + 2) }";
    let warnings = verdict(solution, "").unwrap();
    assert!(warnings.contains("own.rs:1:26: attempt to subtract"), "{warnings}");
}

fn the_librarys_tests_decide_alone() {
    let result_with = |library: &str| {
        let unfinished = ("problems/src/bin/unfinished.rs", "fn main(");
        own_library::run_tests(workspace(&[unfinished, ("problems/src/lib.rs", library)]).path())
    };
    assert!(matches!(result_with("#[test] fn holds() {}"), Ok(Completion::Completed)));
    for library in [
        "#[test] fn breaks() { panic!(\"in the library\") }",
        "//! ```\n//! panic!(\"in the library\")\n//! ```",
    ] {
        let Err(failure) = result_with(library) else { panic!("{library} passed") };
        assert!(failure.message().unwrap().contains("in the library"), "{failure:?}");
    }
}
