//! What the problems that come with the kit must pass. A user's own solution is held to none of it.

use crate::brute_force::{Draw, PROBLEMS};
use crate::test;
use libtest_mimic::Trial;
use std::collections::BTreeSet;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Command;
use test_support::compiler::compile_cleanly;
use test_support::paths::rustc;
use test_support::programs::{built_by_cargo, bundle_of, bundler, succeed, workspace};
use test_support::random::Random;
use test_support::snippet_sources::{snippets_in, source_folder};

const FEW_SEEDS: Range<u64> = 0..10;
const MANY_SEEDS: Range<u64> = 10..110;

pub fn tests() -> Vec<Trial> {
    let mut tests = vec![test("headers_name_their_users".into(), headers_name_their_users)];
    for &(problem, draw) in PROBLEMS {
        let name = |check: &str| format!("{check}::{problem}");
        let brute_force = |seeds| move || agrees_with_brute_force(problem, draw, seeds);
        tests.push(test(name("fits_codeforces"), || fits_codeforces(problem)));
        tests.push(test(name("keeps_our_lints"), || keeps_our_lints(problem)));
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

/// The bundle for Codeforces, compiled with no warning. Unoptimised, it also checks for overflows.
fn compiled_for_codeforces(problem: &str, edition: &str, emit: &str) -> PathBuf {
    let source = bundle_of(problem, "codeforces");
    let flags = ["--cfg=ONLINE_JUDGE", "--edition", edition, "--emit", emit];
    compile_cleanly(&rustc(), &source, &flags)
}

/// That judge has two editions. This checks 2024, and `agrees_with_brute_force` builds for 2021.
fn fits_codeforces(problem: &str) {
    let size = bundle_of(problem, "codeforces").len();
    assert!(size <= 64 << 10, "{size} bytes");
    compiled_for_codeforces(problem, "2024", "metadata");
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

/// The package `problems` has no lints, as they would hold for the user's solutions too.
fn keeps_our_lints(problem: &str) {
    let source = source_of(problem);
    assert!(!source.contains("unsafe") && !source.contains("dbg!"));
}

/// `bundler test` on a ready executable. Its time limit only ends a hang.
fn judge(problem: &str, executable: &Path) -> Command {
    let mut command = bundler();
    command.args(["test", problem, "--time-limit=120", "--exe"]).arg(executable);
    command
}

fn agrees_with_brute_force(problem: &str, draw: Draw, seeds: Range<u64>) {
    let folder = tempfile::tempdir().unwrap();
    let count = seeds.end - seeds.start;
    for seed in seeds {
        let (input, answer) = draw(&mut Random::new(seed));
        std::fs::write(folder.path().join(format!("seed-{seed}.in")), input).unwrap();
        std::fs::write(folder.path().join(format!("seed-{seed}.out")), answer).unwrap();
    }
    let mut command = judge(problem, &compiled_for_codeforces(problem, "2021", "link"));
    let (report, _) = succeed(command.arg("--samples").arg(folder.path()).env("HASH_SEED", "1"));
    assert!(report.contains(&format!("{count} of {count} samples passed")), "{report}");
}

fn passes_as_cargo_builds_it(problem: &str) {
    let executable = built_by_cargo("--package problems --bins", problem);
    let (report, _) = succeed(&mut judge(problem, &executable));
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
