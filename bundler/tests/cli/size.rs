//! Pruning, minifying, and the notices that stay.

use crate::support::{Package, output_of_source};
use rstest::rstest;

#[test]
fn unused_code_goes_unless_pruning_is_off() {
    let package = Package::new(
        "--- src/lib.rs
pub struct Used;
impl Used {
    pub fn called(&self) -> u8 {
        1
    }
    pub fn spare_method(&self) {}
}
pub struct SpareType;
impl Clone for SpareType { fn clone(&self) -> Self { SpareType } }
pub fn spare_function() {}
#[macro_export]
macro_rules! two { (spare_rule) => { 0 }; () => { 2 } }
--- src/main.rs
fn main() {
    println!(\"{}\",   app::Used.called() + app::two!());
}",
    );
    let [pruned, whole, minified] = ["", "--no-prune", "--minify"]
        .map(|flag| package.bundler(&format!("bundle app {flag}")).success().stdout);
    for spare in ["spare_method", "SpareType", "spare_function", "spare_rule"] {
        assert!(!pruned.contains(spare) && whole.contains(spare), "{spare} in {pruned}");
    }
    assert!(pruned.contains("pub fn called(&self) -> u8 {\n"), "{pruned}");
    assert!(minified.contains("fn called(&self)->u8{1}"), "{minified}");
    assert!(minified.contains("\n    println!(\"{}\",   "), "{minified}");
}

#[rstest]
fn a_files_notice_stays_with_any_of_its_code(#[values("", "--minify")] flag: &str) {
    let package = Package::new(
        "--- src/lib.rs
// Only a remark.
pub mod plain; pub mod block; pub mod documented; pub mod unused;
--- src/plain.rs
// Copyright (c) 2020 The Plain Project
//
// Its terms, at length.

//! Its documentation.
pub fn f() {} // Its licence is above.
--- src/block.rs
#![allow(unused)]
/* SPDX-License-Identifier: MIT
   The Block Project */
pub fn f() {}
--- src/documented.rs
//! © The Documented Project
pub fn f() {}
--- src/unused.rs
// Copyright (c) 2020 The Unused Project
pub fn f() {}
--- src/main.rs
fn main() { app::plain::f(); app::block::f(); app::documented::f() }",
    );
    let bundled = package.bundler(&format!("bundle app {flag}")).success().says(&[
        "// Copyright (c) 2020 The Plain Project\n//\n// Its terms, at length.\n",
        "SPDX-License-Identifier: MIT",
        "The Block Project",
        "// © The Documented Project",
    ]);
    bundled.omits("remark").omits("documentation").omits("is above").omits("Unused");
}

#[rstest]
#[case::ac_library(
    "ac-library-rs = '=0.2.0'",
    "let mut sets = ac_library::Dsu::new(4);
     sets.merge(1, 3);
     print!(\"{} {}\", sets.same(3, 1), ac_library::ModInt998244353::new(3).inv());",
    "true 332748118",
    "// ac-library-rs 0.2.0, licence: CC0-1.0\n// Copyright ",
    &["struct Segtree", "struct MfGraph", "fn suffix_array", "fn groups"]
)]
#[case::itertools(
    "itertools = '=0.14.0'",
    "use itertools::Itertools;
     print!(\"{}\", itertools::iproduct!(1..3, 2..4).map(|(a, b)| a * b).sorted().join(\",\"));",
    "2,3,4,6",
    "// itertools 0.14.0, licence: MIT OR Apache-2.0\n// Copyright ",
    &["struct Permutations", "fn kmerge", "fn tuple_windows", "macro_rules!izip"]
)]
#[ignore = "needs the network"]
fn large_crates_shrink_and_keep_their_notice(
    #[case] dependency: &str,
    #[case] body: &str,
    #[case] output: &str,
    #[case] notice: &str,
    #[case] unused: &[&str],
) {
    let package = Package::new(&format!(
        "--- Cargo.toml\n[dependencies]\n{dependency}\n--- src/main.rs\nfn main() {{ {body} }}"
    ));
    let source = package.bundler("bundle app --minify").success().says(&[notice]).stdout;
    let whole = package.bundler("bundle app --minify --no-prune --no-check").success().stdout;
    for item in unused {
        assert!(whole.contains(item) && !source.contains(item), "{item}");
    }
    assert_eq!(output_of_source(&source, "--edition=2021"), output);
}
