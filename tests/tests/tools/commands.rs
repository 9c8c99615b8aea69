//! The bundler's commands on this workspace.

use std::path::Path;
use std::process::Command;
use test_support::compiler::compile_cleanly;
use test_support::paths::{cargo, rustc};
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
    let arguments = "stress z_function --count 50";
    let mut command = bundler();
    command.args(arguments.split(' ')).args(["--time-limit=120", "--samples"]).arg(samples.path());
    assert!(succeed(&mut command).0.contains("50 of 50"));
}

/// A package of `std` alone, with the workspace's manifest and the lints of `problems`.
#[test]
fn a_users_solution_is_held_to_none_of_our_lints() {
    let read = |path: &str| std::fs::read_to_string(workspace().join(path)).unwrap();
    let [root, problems] = ["Cargo.toml", "problems/Cargo.toml"].map(read);
    let shared = &root[root.find("[workspace.lints").unwrap()..root.find("[profile").unwrap()];
    let own = &problems[problems.find("[lints").unwrap()..];
    let head = "[package]\nname = 'own'\nedition = '2024'\n[[bin]]\nname = 'a'\npath = 'a.rs'\n";
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("Cargo.toml"), [head, shared, own].concat()).unwrap();
    let main = "fn main() { dbg!(cfg!(ONLINE_JUDGE), unsafe { [1].get_unchecked(0) }); }";
    std::fs::write(folder.path().join("a.rs"), main).unwrap();
    let mut check = Command::new(cargo());
    check.current_dir(&folder).args(["check", "--quiet", "--target-dir=target"]);
    assert_eq!(succeed(&mut check).1, "");
}

/// An editor's `cargo check` holds the lock of the profile `dev`, whose folder is `debug`.
#[test]
fn the_aliases_run_a_build_of_their_own() {
    let built = bundler().get_program().to_owned();
    let mut alias = Command::new(cargo());
    alias.current_dir(workspace().join("problems")).args(["bundler", "--version"]);
    let (_, messages) = succeed(alias.env("CARGO_TERM_COLOR", "never"));
    let ending = Path::new("alias").join(Path::new(&built).file_name().unwrap());
    assert!(Path::new(&built).ends_with(&ending));
    assert!(messages.contains(ending.to_str().unwrap()), "{messages}");
    assert!(!messages.contains("Compiling"), "{messages}");
}
