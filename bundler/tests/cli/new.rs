//! `bundler new`.

use crate::support::Package;
use rstest::rstest;

#[rstest]
#[case::with_std("")]
#[ignore = "needs the network"]
#[case::with_proconio("proconio = '=0.5.0'")]
fn the_skeleton_passes_a_sample(#[case] dependency: &str) {
    let package = Package::new(&format!(
        "--- Cargo.toml\n[dependencies]\n{dependency}\n--- src/main.rs\nfn unfinished("
    ));
    package.bundler("new cf-1a").success().says(&["src/bin/cf-1a.rs", "tests/samples/cf-1a"]);
    assert_eq!(package.read("src/bin/cf-1a.rs").contains("proconio"), !dependency.is_empty());
    assert!(package.path("tests/samples/cf-1a").is_dir());
    package.write("tests/samples/cf-1a/1.in", "5");
    package.write("tests/samples/cf-1a/1.out", "5");
    package.bundler("test cf-1a").success();
}

#[rstest]
fn nothing_is_overwritten(#[values("a_b", "A_B", "a-b")] name: &str) {
    let package = Package::new("--- src/bin/a_b.rs\n// Mine.");
    package.bundler(&format!("new {name}")).failure().says(&["already exists"]);
    assert_eq!(package.read("src/bin/a_b.rs"), "// Mine.\n");
}

#[rstest]
fn bad_names_are_refused(#[values("../up", "a.rs", "é", "deps", "NUL", "com1")] name: &str) {
    let package = Package::with_main("");
    package.bundler(&format!("new {name}")).failure().says(&["not a valid binary name"]);
    assert!(!package.path("src/bin").exists() && !package.path("tests").exists());
}

#[rstest]
fn a_helpers_name_gives_a_starter_and_no_samples(
    #[values("gen", "brute", "checker", "interactor")] role: &str,
) {
    let package = Package::with_main("fn main() {}");
    package.bundler(&format!("new app_{role}")).success().says(&["examples/app_"]);
    assert!(!package.path("tests").exists() && !package.path("src/bin").exists());
    package.cargo("check --examples").success().omits("warning");
    package.bundler(&format!("new app_{role}")).failure().says(&["already exists"]);
    package.bundler(&format!("new other_{role}")).success().says(&["tests/samples/other_"]);
}
