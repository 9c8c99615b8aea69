//! What the problems that come with the kit must pass. A user's own solution is held to none of it.

use crate::brute_force::{Draw, PROBLEMS};
use crate::{caching_rustc, test};
use libtest_mimic::Trial;
use std::collections::BTreeSet;
use std::ops::Range;
use std::path::Path;
use std::process::Command;
use test_support::compiler::compile_cleanly;
use test_support::paths::rustc;
use test_support::programs::{built_by_cargo, bundle_of, bundler, succeed, workspace};
use test_support::random::Random;
use test_support::snippet_sources::{snippets_in, source_folder};

/// For the others, the test against Codeforces' terms is the exhaustive one.
const ALWAYS_FITTED: [&str; 2] = ["z_function", "cf_763d"];
/// The time limit only ends a hang.
const LONG_LIMIT: &str = "--time-limit=120";
const FEW_SEEDS: Range<u64> = 0..10;
const MANY_SEEDS: Range<u64> = 10..110;

pub fn tests() -> Vec<Trial> {
    let mut tests = vec![test("headers_name_their_users".into(), headers_name_their_users)];
    for &(problem, draw) in PROBLEMS {
        let name = |check: &str| format!("{check}::{problem}");
        let brute_force = |seeds| move || agrees_with_brute_force(problem, draw, seeds);
        let fits = test(name("fits_codeforces"), || fits_codeforces(problem));
        tests.push(fits.with_ignored_flag(!ALWAYS_FITTED.contains(&problem)));
        tests.push(test(name("leads_to_its_problem"), || leads_to_its_problem(problem)));
        tests.push(test(name("brute_force"), brute_force(FEW_SEEDS)));
        let ignored = [
            // These two are exhaustive.
            test(name("long_brute_force"), brute_force(MANY_SEEDS)),
            test(name("built_by_cargo"), || passes_as_cargo_builds_it(problem)),
            // This one needs clippy and rust-docs.
            test(name("fits_cses"), || fits_cses(problem)),
        ];
        tests.extend(ignored.map(|trial| trial.with_ignored_flag(true)));
    }
    tests
}

/// With no warning, in both of that judge's editions.
fn fits_codeforces(problem: &str) {
    let source = bundle_of(problem, "codeforces");
    assert!(source.len() <= 64 << 10, "{} bytes", source.len());
    for edition in ["2021", "2024"] {
        let flags = ["--cfg=ONLINE_JUDGE", "--edition", edition, "--emit=metadata"];
        compile_cleanly(&rustc(), &source, &flags);
    }
}

fn source_of(problem: &str) -> String {
    std::fs::read_to_string(workspace().join(format!("problems/src/bin/{problem}.rs"))).unwrap()
}

/// Each snippet's "Used by" line lists just the shipped problems that import it.
fn headers_name_their_users() {
    for (snippet, text) in snippets_in(&source_folder()) {
        let import = format!("templates::{snippet}");
        let problems = PROBLEMS.iter().map(|&(problem, _)| problem);
        let users: BTreeSet<&str> = problems.filter(|p| source_of(p).contains(&import)).collect();
        let line = text.split_once("- Used by ").map_or("", |(_, rest)| rest);
        let line = line.split('.').next().filter(|line| !line.starts_with("the checker"));
        let listed: BTreeSet<&str> =
            line.unwrap_or_default().split('`').skip(1).step_by(2).collect();
        assert_eq!(listed, users, "{snippet}");
    }
}

/// One that answers a judge's problem has the address on its second line, and in `problem.toml`.
fn leads_to_its_problem(problem: &str) {
    let source = source_of(problem);
    let judges = ["Codeforces", "AtCoder", "Library Checker", "SPOJ"];
    let is_a_judges = judges.iter().any(|judge| source.starts_with(&format!("//! {judge}")));
    let address =
        source.lines().nth(1).and_then(|line| line.strip_prefix("//! <")?.strip_suffix('>'));
    assert_eq!(address.is_some(), is_a_judges);
    if let Some(address) = address {
        let file = workspace().join(format!("tests/samples/{problem}/problem.toml"));
        let settings = std::fs::read_to_string(file).unwrap();
        assert!(settings.contains(&format!("url = \"{address}\"")), "{settings}");
    }
}

fn agrees_with_brute_force(problem: &str, draw: Draw, seeds: Range<u64>) {
    let folder = tempfile::tempdir().unwrap();
    let count = seeds.end - seeds.start;
    for seed in seeds {
        let (input, answer) = draw(&mut Random::new(seed));
        std::fs::write(folder.path().join(format!("seed-{seed}.in")), input).unwrap();
        std::fs::write(folder.path().join(format!("seed-{seed}.out")), answer).unwrap();
    }
    // With the same settings, the compiler's cache gives it the executable that has run the samples.
    let settings = workspace().join(format!("tests/samples/{problem}/problem.toml"));
    if settings.exists() {
        std::fs::copy(settings, folder.path().join("problem.toml")).unwrap();
    }
    let mut command = caching_rustc::bundler();
    command.args(["test", problem, LONG_LIMIT, "--samples"]).arg(folder.path());
    let (report, messages) = succeed(command.env("HASH_SEED", "1"));
    assert!(!messages.contains("attempt to"), "it overflows: {messages}");
    assert!(report.contains(&format!("{count} of {count} samples passed")), "{report}");
}

fn passes_as_cargo_builds_it(problem: &str) {
    let executable = built_by_cargo("--package problems --bins", problem);
    let (report, _) =
        succeed(bundler().args(["test", problem, LONG_LIMIT, "--exe"]).arg(executable));
    assert!(report.contains("samples passed"), "{report}");
}

/// It needs nothing that is newer than that judge's compiler.
fn fits_cses(problem: &str) {
    // Without these two the bundler finds nothing, and would let any problem pass.
    succeed(Command::new("clippy-driver").arg("-V"));
    let (sysroot, _) = succeed(Command::new(rustc()).arg("--print=sysroot"));
    let manual = Path::new(sysroot.trim()).join("share/doc/rust/html/std");
    assert!(manual.is_dir(), "this test needs rust-docs");

    let (_, messages) = succeed(bundler().args(["bundle", problem, "--judge=cses"]));
    assert!(!messages.contains("warning"), "{messages}");
}
