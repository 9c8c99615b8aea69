//! `[workspace.metadata.bundler]` and `[package.metadata.bundler]`.

use crate::support::Package;
use rstest::rstest;

fn package(settings: &str) -> Package {
    Package::new(&format!("--- Cargo.toml\n{settings}\n--- src/main.rs\nfn main() {{}}"))
}

#[test]
fn the_flag_wins_over_the_package_and_that_over_the_workspace() {
    let workspace = "[workspace.metadata.bundler]\njudge = 'atcoder'\n";
    package(workspace).bundler("bundle app --no-check").success().says(&["edition 2024"]);
    package(workspace)
        .bundler("bundle app --no-check --judge none")
        .success()
        .says(&["edition 2021"]);
    let both = package(&format!("{workspace}[package.metadata.bundler]\njudge = 'codeforces'"));
    both.bundler("bundle app --no-check").success().says(&["edition 2021"]);
    both.bundler("bundle app --no-check --judge atcoder").success().says(&["edition 2024"]);
}

#[rstest]
#[case("", "kattis")]
#[case("[workspace.metadata.bundler]\njudges.school.editions = [2021]", "school")]
fn a_judge_replaces_its_namesake_in_any_case(#[case] workspace: &str, #[case] name: &str) {
    let own =
        format!("[package.metadata.bundler]\njudges.{}.editions = [2024]", name.to_uppercase());
    let package = package(&format!("{own}\n{workspace}"));
    package.bundler(&format!("bundle app --no-check --judge {name}")).says(&["edition 2024"]);
}

#[test]
#[ignore = "needs the network"]
fn a_judge_of_ones_own() {
    let package = package(
        "[dependencies]
rustc-hash = '=2.1.1'
[workspace.metadata.bundler.judges.school]
editions = [2018]
cfgs = ['SCHOOL']
source-kib = 1
crates.rustc-hash = { version = '2.1.1', features = ['std'] }",
    );
    let main = "#[cfg(SCHOOL)] fn main() { let _ = rustc_hash::FxBuildHasher; }";
    package.write("src/main.rs", main);
    package
        .bundler("bundle app --judge school")
        .success()
        .says(&["edition 2018", "has rustc-hash"]);
    package.write("src/main.rs", format!("{main}//{}", "x".repeat(1024)));
    package.bundler("bundle app --judge school").failure().says(&["1 KiB that school accepts"]);
}

#[test]
fn the_skeleton_is_the_users() {
    let package = package("[package.metadata.bundler]\nskeleton = 'start/here.rs'");
    package.bundler("new a").failure().says(&["skeleton", "start/here.rs"]);
    assert!(!package.path("src/bin").exists());
    package.write("start/here.rs", "fn main() { /* mine */ }");
    package.bundler("new a").success();
    assert_eq!(package.read("src/bin/a.rs"), "fn main() { /* mine */ }");
}

#[rstest]
#[case("jugde = 'atcoder'", &["[workspace.metadata.bundler]", "unknown field `jugde`"])]
#[case("rust.cess = '1.80'", &["rust.cess", "cses"])]
#[case("rust.cses = 'new'", &["rust.cses", "must be like"])]
#[case("judge = 3", &["judge: invalid type"])]
#[case("judge = 'at-coder'", &["`at-coder`", "one of atcoder"])]
#[case("judges.mine.stack = 1", &["judges.mine", "unknown field `stack`"])]
#[case("judges.mine.editions = 2021", &["judges.mine.editions: invalid type"])]
#[case("judges.mine.editions = [2020]", &["judges.mine", "`editions`"])]
#[case("judges.mine.crates.rand = 'new'", &["judges.mine.crates.rand"])]
#[case("judges.mine.crates.rand = { version = '1.0.0', feature = [] }", &["`feature`"])]
fn mistakes_are_named(#[case] line: &str, #[case] parts: &[&str]) {
    let package = package(&format!("[workspace.metadata.bundler]\n{line}"));
    package.bundler("bundle app").failure().says(parts);
}
