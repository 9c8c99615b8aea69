//! `--judge` and `--edition`.

use crate::support::{Package, REPEAT_INPUT, output_of_source};
use rstest::rstest;

#[rstest]
#[case("", "edition 2021")]
#[case("--judge codeforces", "edition 2021")]
#[case("--judge atcoder", "edition 2024")]
#[case("--judge Library-Checker", "edition 2024")]
#[case("--judge NONE", "edition 2021")]
#[case("--judge atcoder --edition 2021", "edition 2021")]
fn the_edition_follows_the_judge(#[case] flags: &str, #[case] edition: &str) {
    let package = Package::with_main("fn main() {}");
    package.bundler(&format!("bundle app --no-check {flags}")).success().says(&[edition]);
}

#[test]
fn the_judges_conditions_are_left_for_it_and_checked() {
    let package = Package::with_main("fn main() { print!(\"{}\", cfg!(ONLINE_JUDGE)) }");
    let source = package.bundler("bundle app --judge codeforces").success().stdout;
    assert_eq!(output_of_source(&source, "--cfg=ONLINE_JUDGE"), "true");
    assert_eq!(output_of_source(&source, ""), "false");

    package.write("src/main.rs", "fn main() { #[cfg(ONLINE_JUDGE)] absent(); }");
    package.bundler("bundle app").success();
    package.bundler("bundle app --judge codeforces").failure().says(&["absent"]);
}

fn padded(unit: &str, count: usize) -> String {
    format!("fn main() {{}}\n//{}\n", unit.repeat(count))
}

/// That of the bundle with no padding.
fn least_size(package: &Package) -> usize {
    package.write("src/main.rs", padded("", 0));
    package.bundler("bundle app --no-check").success().stdout.len()
}

#[test]
fn size_limits() {
    let package = Package::with_main("");
    let padded = |bytes: usize| padded("x", bytes - least_size(&package));
    package.write("src/main.rs", padded(65_536));
    assert!(!package.bundler("bundle app --no-check").success().stderr.contains("warning"));
    package.bundler("bundle app --no-check --judge codeforces").success();

    package.write("src/main.rs", padded(65_537));
    package.bundler("bundle app --no-check").success().says(&["warning", "over the 64 KiB"]);
    assert!(
        !package
            .bundler("bundle app --no-check --judge atcoder")
            .success()
            .stderr
            .contains("warning")
    );
    let refused = package.bundler("bundle app --no-check --judge codeforces").failure();
    assert_eq!(refused.says(&["65537 bytes", "64 KiB", "--minify"]).stdout, "");
}

#[rstest]
#[case::same("rustc-hash = '=2.1.1'", "the judge has rustc-hash")]
#[case::renamed(
    "rustc_hash = { package = 'rustc-hash', version = '2' }",
    "the judge has rustc-hash 2.1.1"
)]
#[case::newer("rustc-hash = '2.1.1'", "the judge has rustc-hash 2.1.1")]
#[case::older("rustc-hash = '=1.1.0'", "inlines rustc-hash 1.1.0")]
#[ignore = "needs the network"]
fn crates_stay_out_only_if_the_judges_version_fits(#[case] line: &str, #[case] summary: &str) {
    let package = Package::new(&format!(
        "--- Cargo.toml
[dependencies]
{line}
--- src/main.rs
fn main() {{ println!(\"{{}}\", rustc_hash::FxHashSet::<u8>::default().len()) }}"
    ));
    let bundled = package.bundler("bundle app --judge atcoder").success().says(&[summary]);
    assert_eq!(bundled.stdout.contains("struct FxHasher"), summary.starts_with("inlines"));
    package.bundler("bundle app --judge codeforces").success().says(&["struct FxHasher"]);
}

#[rstest]
#[case::too_large(
    "rustc-hash = '=2.1.1'",
    "let _ = rustc_hash::FxHasher::default();",
    "rustc-hash"
)]
#[case::procedural(
    "memoise = '=0.3.2'",
    "#[memoise::memoise(n <= 9)] fn f(n: usize) {}",
    "memoise"
)]
#[ignore = "needs the network"]
fn a_failure_names_the_judges_crate_that_did_not_fit(
    #[case] dependency: &str,
    #[case] body: &str,
    #[case] name: &str,
) {
    let package = Package::new(&format!(
        "--- Cargo.toml\n[dependencies]\n{dependency}
[package.metadata.bundler.judges.school]
source-kib = 1
crates = {{ rustc-hash = '2.0.0', memoise = '0.3.0' }}
--- src/main.rs\nfn main() {{ {body} }}"
    ));
    let outcome = package.bundler("bundle app --judge school").failure();
    outcome.says(&[&format!("school has {name} "), &format!("`cargo add -p app {name}@=")]);
}

#[test]
#[ignore = "slow"]
fn code_under_a_judges_condition_keeps_its_meaning() {
    let package = Package::new(
        "--- Cargo.toml
edition = '2018'
--- src/main.rs
#[cfg(any(atcoder, ONLINE_JUDGE))]
fn main() { [1u8].into_iter().for_each(|x| print!(\"{}\", std::mem::size_of_val(&x) > 1)) }
#[cfg(not(any(atcoder, ONLINE_JUDGE)))]
fn main() {}",
    );
    for (flags, cfg) in [("--judge atcoder", "atcoder"), ("--edition 2024", "ONLINE_JUDGE")] {
        let source = package.bundler(&format!("bundle app {flags}")).success().stdout;
        assert_eq!(output_of_source(&source, &format!("--edition=2024 --cfg={cfg}")), "true");
    }
}

#[test]
#[ignore = "needs the network"]
fn atcoders_crates_are_built_together_and_under_its_profile() {
    let package = Package::new(
        r#"--- Cargo.toml
[dependencies]
memoise = "0.3"
num-derive = "0.4"
num-integer = "0.1"
num-traits = "0.2"
rand_core = { version = "0.9", features = ["std"] }
rand_pcg = "0.9"
[profile.release]
panic = "abort"
lto = true
--- .cargo/config.toml
build.target = "wasm32-unknown-unknown"
profile.release = { panic = "abort", lto = true }
--- src/main.rs
use rand_core::{RngCore, SeedableRng};
#[memoise::memoise(n <= 50)]
fn ways(n: usize) -> u64 { if n < 2 { 1 } else { ways(n - 1) + ways(n - 2) } }
#[derive(Debug, num_derive::FromPrimitive)]
enum Side { Left }
fn zero<T: num_integer::Integer>() -> T { num_traits::Zero::zero() }
fn main() {
    rand_pcg::Pcg32::seed_from_u64(1).next_u32();
    let side: Option<Side> = num_traits::FromPrimitive::from_u8(zero());
    let unwinds = std::panic::catch_unwind(|| panic!()).is_err();
    println!("{} {side:?} {unwinds} {}", ways(50), cfg!(atcoder));
}
--- tests/samples/app/1.in
--- tests/samples/app/1.out
20365011074 Some(Left) true true"#,
    );
    let outcome = package.bundler("test app --judge atcoder").success();
    let stderr = outcome.says(&["the judge has memoise 0.3.2, num-derive 0.4.2, "]).stderr;
    assert!(!stderr.contains("warning"), "{stderr}");
}

#[rstest]
#[case::kept("pub fn f() { use std::os::unix::io::AsRawFd; std::io::stdin().as_raw_fd(); }", true)]
#[ignore = "slow"]
#[case::in_a_list(
    "use std::os::{raw, fd::RawFd}; pub fn f() { let _: (RawFd, raw::c_int); }",
    true
)]
#[ignore = "slow"]
#[case::pruned("pub fn f() {} pub fn g(_: std::os::unix::io::RawFd) {}", false)]
#[ignore = "slow"]
#[case::guarded("pub fn f() { #[cfg(unix)] let _: std::os::unix::io::RawFd; }", false)]
#[ignore = "slow"]
#[case::local("pub fn f() { #[cfg(not(ONLINE_JUDGE))] { let _: std::os::fd::RawFd; } }", false)]
fn codeforces_runs_windows(#[case] library: &str, #[case] is_refused: bool) {
    let package = Package::with_main("fn main() { app::f() }");
    package.write("src/lib.rs", library);
    let outcome = package.bundler("bundle app --judge codeforces --no-check");
    if is_refused {
        outcome.failure().says(&["Windows", "lib.rs:1:"]);
    } else {
        outcome.success();
    }
    package.bundler("bundle app --judge atcoder --no-check").success().omits("Windows");
}

#[test]
fn codeforces_forbids_obfuscation() {
    let package = Package::with_main("fn main() {}");
    let warns = |flags| {
        package
            .bundler(&format!("bundle app --no-check {flags}"))
            .success()
            .stderr
            .contains("obfuscation")
    };
    assert!(warns("--judge codeforces --minify"));
    assert!(!warns("--judge codeforces") && !warns("--minify"));
}

#[test]
fn a_library_that_needs_a_newer_compiler_draws_a_warning() {
    let package = Package::new(
        "--- Cargo.toml
rust-version = '1.89'
[package.metadata.bundler]
judges.old.rust = '1.70'
--- src/lib.rs
pub fn f() {}
--- src/main.rs
fn main() { app::f() }",
    );
    package
        .bundler("bundle app --no-check --judge old")
        .success()
        .says(&["asks for Rust 1.89", "old has 1.70"]);
    assert!(
        !package
            .bundler("bundle app --no-check --judge codeforces")
            .success()
            .stderr
            .contains("warning")
    );
}

#[rstest]
#[case("cses", "x", 128_000)]
#[case("kattis", "x", 131_072)]
#[case("yukicoder", "x", 131_072)]
#[case("codingame", "é", 100_000)]
fn each_judge_counts_size_its_own_way(
    #[case] judge: &str,
    #[case] unit: &str,
    #[case] most: usize,
) {
    let package = Package::with_main("");
    let least = least_size(&package);
    let bundle = |len: usize| {
        package.write("src/main.rs", padded(unit, len - least));
        package.bundler(&format!("bundle app --no-check --judge {judge}"))
    };
    bundle(most).success().omits("warning");
    bundle(most + 1).failure().says(&[&format!("that {judge} accepts")]);
}

#[test]
fn a_limit_that_is_not_known_refuses_nothing() {
    let package = Package::with_main(&format!("fn main() {{}}\n//{}", "x".repeat(70_000)));
    package.bundler("bundle app").success().says(&["warning", "not known"]);
}

#[test]
fn an_older_compiler_gets_an_edition_that_it_has() {
    let package = Package::new(
        "--- Cargo.toml\nedition = '2024'\n[package.metadata.bundler]\njudges.Old.rust = '1.84'
--- src/main.rs\nfn main() {}",
    );
    for judge in ["old", "cses", "kattis"] {
        package
            .bundler(&format!("bundle app --no-check --judge {judge}"))
            .success()
            .says(&["edition 2021"]);
    }
}

#[test]
fn kattis_ignores_case_unless_the_problem_says_otherwise() {
    let package = Package::with_program(REPEAT_INPUT);
    package.add_sample("1", "Yes", "YES");
    for (settings, verdict) in [
        ("judge = 'kattis'", "AC 1"),
        ("judge = 'kattis'\nignore-case = false", "WA 1"),
        ("judge = 'kattis'\nexact = true", "WA 1"),
        ("judge = 'kattis'\nexact = true\nignore-case = true", "AC 1"),
        ("judge = 'cses'", "WA 1"),
    ] {
        package.write("tests/samples/app/problem.toml", settings);
        assert_eq!(package.bundler("test app --exe app").verdicts(), [verdict], "{settings}");
    }
    package.write("tests/samples/app/problem.toml", "judge = 'kattis'");
    package.bundler("test app --exe app --exact").failure();
    package.bundler("test app --exe app --exact --ignore-case").success();
}

#[test]
#[ignore = "needs the network"]
fn codingame_has_crates() {
    let package = Package::new(
        "--- Cargo.toml\n[dependencies]\nrand = '0.9'
--- src/main.rs\nfn main() { rand::random::<u8>(); }",
    );
    package.bundler("bundle app --judge codingame").success().says(&["the judge has rand 0.9.2"]);
}
