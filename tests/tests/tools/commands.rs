//! The bundler's commands on this workspace.

use std::process::Command;
use test_support::compiler::compile_cleanly;
use test_support::paths::rustc;
use test_support::programs::{bundle_of, bundler, succeed, workspace};
use test_support::snippet_sources::{snippets_in, source_folder};

#[test]
fn the_z_function_bundle_has_only_what_it_uses() {
    let bundle =
        |flag: &str| succeed(bundler().args(["bundle", "z_function", "--no-check", flag])).0;
    let pruned = bundle("--judge=none");
    let whole = bundle("--no-prune");
    for unused in
        ["struct PalindromeHash", "fn strip_prefix", "fn occurrences", "struct Key", "enum Usize1"]
    {
        assert!(whole.contains(unused) && !pruned.contains(unused), "{unused}");
    }
    assert!(pruned.contains("mod proconio") && !bundle("--judge=atcoder").contains("mod proconio"));
}

#[test]
fn fastout_leaves_the_solution_as_written() {
    let source = bundle_of("z_function", "none");
    let file = workspace().join("problems/src/bin/z_function.rs");
    let written = std::fs::read_to_string(file).unwrap();
    let function = &written[written.find("fn main").unwrap()..];
    let bundled = source.lines().skip_while(|line| !line.starts_with("fn main"));
    let bundled = bundled.take(function.lines().count() + 2);
    let added: Vec<&str> =
        bundled.filter(|&line| !function.lines().any(|own| own == line)).collect();
    assert!(added.len() == 2 && added.iter().all(|line| line.len() < 40), "{added:?}");
}

#[test]
fn two_methods_of_a_snippet_work_without_the_others() {
    let only = "StringHash::new,StringHash::get";
    let (module, _) = succeed(bundler().args(["snippet", "string_hash", "--only", only]));
    for unused in ["fn lcp", "fn longest_match", "fn truncate", "PalindromeHash"] {
        assert!(!module.contains(unused), "{unused}");
    }
    let main = r#"fn main() { let h = string_hash::StringHash::new("abab"); assert!(h.get(..2) == h.get(2..)) }"#;
    succeed(&mut Command::new(compile_cleanly(&rustc(), &(module + main), &["--edition=2021"])));
}

/// Each public type and function of a snippet, cut out alone, still compiles.
#[test]
#[ignore = "slow"]
fn every_excerpt_compiles() {
    for (snippet, text) in snippets_in(&source_folder()) {
        assert_excerpts_compile(&snippet, &text);
    }
}

fn assert_excerpts_compile(snippet: &str, text: &str) {
    let declared = text
        .lines()
        .filter_map(|line| line.strip_prefix("pub struct ").or(line.strip_prefix("pub fn ")));
    let names =
        declared.map(|rest| rest.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap());
    let excerpt = |(i, name)| {
        let (module, _) = succeed(bundler().arg("snippet").arg(snippet).args(["--only", name]));
        format!("mod excerpt_{i} {{ {module} }}")
    };
    let source: String = names.enumerate().map(excerpt).collect();
    assert!(!source.is_empty());
    compile_cleanly(&rustc(), &source, &["--crate-type=lib", "--emit=metadata", "--edition=2021"]);
}

#[test]
#[ignore = "slow"]
fn the_worked_stress_test_passes() {
    let samples = tempfile::tempdir().unwrap();
    let arguments = "stress z_function --gen z_function_gen --brute z_function_brute --count 50";
    let mut command = bundler();
    command.args(arguments.split(' ')).args(["--time-limit=120", "--samples"]).arg(samples.path());
    assert!(succeed(&mut command).0.contains("50 of 50"));
}
