//! A project that is pinned to a judge's older toolchain.
//!
//! `OLD_TOOLCHAIN` is the folder that has its `cargo` and `rustc`. By default that is `/usr/bin`,
//! where Debian 12 has cargo 1.65 and rustc 1.63.
#![cfg(unix)]

use crate::support::{Outcome, Package, run};
use std::path::PathBuf;

fn with_old_toolchain(package: &Package, arguments: &str) -> Outcome {
    let folder = PathBuf::from(std::env::var_os("OLD_TOOLCHAIN").unwrap_or("/usr/bin".into()));
    let cargo = folder.join("cargo");
    let version = run(package.command(&cargo, "-V").env_remove("CARGO")).stdout;
    assert!(version.as_str() < "cargo 1.77", "{version} is not old");
    let mut command = package.bundler_command(arguments);
    command.env("CARGO", cargo).env("RUSTC", folder.join("rustc"));
    // The user's configuration may have settings that an old cargo refuses.
    run(command.env("CARGO_HOME", package.path("cargo-home")))
}

#[test]
#[ignore = "needs an old toolchain"]
fn new_bundle_and_test_work() {
    let package = Package::new("--- kit/src/lib.rs\n--- src/main.rs\nfn main() {}");
    with_old_toolchain(&package, "new echo").success();
    package.write("tests/samples/echo/1.in", "5");
    package.write("tests/samples/echo/1.out", "5");
    package.write("src/bin/echo_checker.rs", "fn main() {}");
    with_old_toolchain(&package, "bundle echo --judge cses").success().says(&["fn main"]);
    let test = "test echo --judge codeforces --memory-limit 256 --debug";
    with_old_toolchain(&package, test).success().omits("warning");
}

#[test]
#[ignore = "needs an old toolchain"]
fn older_editions_and_build_scripts_work() {
    let package = Package::new(
        r#"--- kit/Cargo.toml
edition = '2015'
--- kit/build.rs
fn main() { println!("cargo:rustc-env=WORD=built") }
--- kit/src/lib.rs
pub const WORD: &'static str = env!("WORD");
pub fn async() -> usize { [1u8].into_iter().map(|x| *x as usize + ::WORD.len()).sum() }
--- src/main.rs
fn main() { println!("{} {}", kit::WORD, kit::r#async()) }"#,
    );
    package.add_sample("1", "", "built 6");
    with_old_toolchain(&package, "test app").success().omits("warning");
}
