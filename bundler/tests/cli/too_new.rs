//! Code that needs a newer Rust than the judge has.

use crate::support::Package;
use rstest::rstest;

#[test]
#[ignore = "needs clippy"]
fn what_the_judges_std_lacks_is_named_at_its_own_line() {
    let package = Package::new(
        "--- kit/src/lib.rs
pub fn used(a: &[u8]) -> bool {
    a.is_sorted()
}
pub fn unused(x: u32) -> u32 { x.isqrt() }
--- src/main.rs
#![allow(clippy::all)]
fn main() {
    let _ = (kit::used(&[]), 1u32.div_ceil(2));
    let _ = std::iter::repeat_n(0, 1);
}",
    );
    let stderr = package.bundler("bundle app --judge cses").failure().stderr.replace('\\', "/");
    let errors: Vec<&str> = stderr.lines().filter(|l| l.contains("needs Rust 1.82")).collect();
    assert_eq!(errors.len(), 2, "{stderr}");
    assert!(errors[0].contains("src/main.rs:4:") && errors[0].contains("repeat_n"), "{stderr}");
    assert!(errors[1].contains("kit/src/lib.rs:2:") && errors[1].contains("1.75"), "{stderr}");
    package.bundler("bundle app --judge codeforces").success().omits("warning:");
}

/// The version is the one that line 2 needs, if that is newer than CSES's 1.75.
#[rstest]
#[case::bare("const N: usize = size_of::<u8>();", Some("1.80"))]
#[ignore = "slow"]
#[case::imported_elsewhere(
    "mod a { use std::mem::align_of; } const N: usize = align_of::<u8>();",
    Some("1.80")
)]
#[ignore = "slow"]
#[case::provided(
    "mod a { use std::mem::*; const N: usize = size_of::<u8>(); }
    mod b { use std::mem::{size_of}; mod c { use super::*; const N: usize = size_of::<u8>(); } }
    mod d { fn size_of() { size_of() } const N: usize = std::mem::align_of::<u8>(); }
    #[cfg(not(unix))] const N: usize = size_of::<u8>();",
    None
)]
#[ignore = "needs rust-docs"]
#[case::unused_import("use std::sync::{Arc, LazyLock};", Some("1.80"))]
#[ignore = "needs rust-docs"]
#[case::new_module("use core::net::*;", Some("1.77"))]
fn names_that_clippy_passes_over(#[case] items: &str, #[case] version: Option<&str>) {
    let package = Package::with_main(&format!("fn main() {{}}\n{items}"));
    let outcome = package.bundler("bundle app --judge cses");
    match version {
        Some(version) => {
            outcome.failure().says(&["src/main.rs:2:", &format!("needs Rust {version}")])
        }
        None => outcome.success(),
    };
}

/// The one new import shows that the manual was there to be read.
#[test]
#[ignore = "needs rust-docs"]
fn old_imports_pass() {
    let package = Package::with_main(
        "use std::{cmp::*, collections::*, env, fmt::Debug, io::{self, Write}, sync::OnceLock, vec};
        #[cfg(ONLINE_JUDGE)] use std::sync::LazyLock;
        use std::cell::LazyCell;
        fn main() {}",
    );
    let outcome = package.bundler("bundle app --judge cses").failure().says(&["LazyCell"]);
    assert_eq!(outcome.stderr.matches("needs Rust").count(), 1, "{}", outcome.stderr);
}

/// The macro is in a rule that is never called, so this runs on a compiler that lacks it too.
#[rstest]
#[case("codeforces", true)]
#[case("yukicoder", false)]
#[ignore = "slow"]
fn a_new_macro_of_the_prelude(#[case] judge: &str, #[case] is_too_new: bool) {
    let package =
        Package::with_main("macro_rules! m { () => { cfg_select! { _ => {} } } }\nfn main() {}");
    let stderr = package.bundler(&format!("bundle app --judge {judge}")).stderr;
    assert_eq!(stderr.contains("needs Rust 1.95"), is_too_new, "{stderr}");
}

/// The call is on only at the judge, so this runs on a compiler that lacks the macro too.
#[test]
fn a_new_macro_may_be_the_first_word_of_the_file() {
    let (judge, system) = if cfg!(windows) { ("cses", "unix") } else { ("codeforces", "windows") };
    let package =
        Package::with_main(&format!("#[cfg({system})]\ncfg_select! {{}}\nfn main() {{}}"));
    let outcome = package.bundler(&format!("bundle app --judge {judge}")).failure();
    outcome.says(&["src/main.rs:2:1: `cfg_select`", "needs Rust 1.95"]);
}

#[test]
fn the_line_that_the_error_offers_sets_another_version() {
    let package = Package::with_main("fn main() { size_of::<u8>(); }");
    let outcome = package.bundler("bundle app --judge cses").failure();
    outcome.says(&[r#"`rust.cses = "VERSION"` under [workspace.metadata.bundler]"#]);
    let setting = "[workspace.metadata.bundler]\nrust.cses = '1.85'";
    package.write("Cargo.toml", package.read("Cargo.toml") + setting);
    package.bundler("bundle app --judge cses").success();
}
