//! A contestant's own solution passes here exactly when it passes `cargo samples`, but for its time.

use crate::samples::{judge, solutions_in};
use crate::test;
use libtest_mimic::Trial;
use tempfile::TempDir;
use test_support::programs::bundler;

pub fn tests() -> Vec<Trial> {
    let all: [(&str, fn()); 5] = [
        ("the_kits_style_is_not_asked_for", the_kits_style_is_not_asked_for),
        ("a_wrong_answer_fails", a_wrong_answer_fails),
        ("over_ten_times_the_limit_fails", over_ten_times_the_limit_fails),
        ("within_ten_times_the_limit_passes", within_ten_times_the_limit_passes),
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
    let bundler_there = || {
        let mut command = bundler();
        command.current_dir(&folder);
        command
    };
    judge(bundler_there, "own")
}

/// An unused import, a let chain, the judge's own condition, and more than Codeforces takes.
fn the_kits_style_is_not_asked_for() {
    let solution = r#"use std::collections::HashMap;
        #[cfg(atcoder)]
        fn main() { if let Some(x) = Some(1) && x > 0 { println!("{x}") } } //"#;
    let padded = solution.to_string() + &"x".repeat(70_000);
    assert_eq!(verdict(&padded, "judge = 'atcoder'"), Ok(String::new()));
}

fn a_wrong_answer_fails() {
    let report = verdict("fn main() { println!(\"2\") }", "").unwrap_err();
    assert!(report.contains("expected `1`, got `2`"), "{report}");
}

fn sleeper(millis: u32) -> String {
    let sleep = format!("std::thread::sleep(std::time::Duration::from_millis({millis}))");
    format!("fn main() {{ {sleep}; println!(\"1\") }}")
}

fn over_ten_times_the_limit_fails() {
    let report = verdict(&sleeper(40_000), "time-limit = 0.025").unwrap_err();
    assert!(report.contains("killed after 0.25 s"), "{report}");
    assert!(report.contains("10 times the limit of 0.025 s"), "{report}");
}

fn within_ten_times_the_limit_passes() {
    let warnings = verdict(&sleeper(400), "time-limit = 0.3").unwrap();
    assert!(warnings.contains("10 times the limit of 0.3 s"), "{warnings}");
}

fn each_solution_is_found_and_no_helper() {
    let folder = workspace(&[
        ("problems/src/bin/cf-1a.rs", ""),
        ("problems/src/bin/cf-1a_checker.rs", ""),
        ("problems/src/bin/cf-1a_2.rs", ""),
        ("problems/src/bin/in_a_folder/main.rs", ""),
        ("problems/examples/generator.rs", ""),
        ("problems/tests/samples/cf-1a_2/1.in", ""),
        ("tests/samples/deleted/1.in", ""),
        ("tests/samples/notes.txt", ""),
    ]);
    let found: Vec<String> = solutions_in(folder.path()).into_iter().collect();
    assert_eq!(found, ["cf-1a", "cf-1a_2", "deleted", "in_a_folder"]);
}
