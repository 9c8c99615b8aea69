//! What a program prints with no bundler in the way: under cargo, and under bare rustc.

use super::compiler::{compile_cleanly, kept};
use super::outcome::run;
use super::package::Package;
use super::paths::rustc;
use std::process::Command;

/// What a source prints when bare rustc compiles it, away from any package, with no warning.
pub fn output_of_source(source: &str, flags: &str) -> String {
    let flags: Vec<&str> = flags.split_whitespace().collect();
    run(&mut Command::new(compile_cleanly(&rustc(), source, &flags))).success().stdout
}

/// Each kind of bundle of a listing prints what `cargo run` prints.
pub fn assert_bundles_match_cargo(listing: &str) {
    assert_match_cargo(listing, &["", "--minify --edition 2024", "--no-prune"]);
}

/// The same for one bundle, which the bundler neither checks nor makes again.
pub fn assert_first_bundle_matches_cargo(listing: &str) {
    assert_match_cargo(listing, &["--no-check"]);
}

/// A pruned bundle must also have nothing that is named NEVER_USED.
fn assert_match_cargo(listing: &str, kinds: &[&str]) {
    let package = Package::new(listing);
    // As in cargo.
    let setting = "[package.metadata.bundler]\ndefault-features = true";
    package.write("Cargo.toml", package.read("Cargo.toml") + setting);
    let cargo_prints = |profile: &str| {
        let arguments = format!("run --quiet --bin app {profile}");
        // `package.rs` decides what files a listing stands for, and how cargo is run on them.
        let key = (listing, &arguments, include_str!("package.rs"), std::env::var_os("RUSTFLAGS"));
        kept(&rustc(), key, |_| Ok(package.cargo(&arguments).success().stdout)).unwrap().1
    };
    let expected = cargo_prints("");
    assert!(!expected.is_empty());
    for options in kinds.iter().copied() {
        let bundled = package.bundler(&format!("bundle app {options}")).success();
        let source = &bundled.stdout;
        assert!(!bundled.stderr.contains("does not compile"), "`{options}` fell back");
        assert!(!source.contains("contest é") && !source.contains(".cargo"), "a local path leaked");
        assert!(options == "--no-prune" || !source.contains("NEVER_USED"), "{source}");

        let edition = if bundled.stderr.contains(", edition 2024") { 2024 } else { 2021 };
        let flags = format!("--edition={edition}");
        assert_eq!(output_of_source(source, &flags), expected, "with `{options}`");
        let has_registry_crates = package.read("Cargo.lock").contains("registry+");
        if source.contains("not(debug_assertions)") && !has_registry_crates {
            let optimised = output_of_source(source, &format!("{flags} -O"));
            assert_eq!(optimised, cargo_prints("--release"), "with `{options}`");
        }
    }
}
