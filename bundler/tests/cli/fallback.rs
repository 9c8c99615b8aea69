//! What happens when pruning takes too much. Each library here hides an impl where pruning, which
//! knows no types, does not look.

use crate::support::{Package, output_of_source};
use rstest::rstest;

#[rstest]
#[case::a_trait_of_std_for_a_type_of_std(
    "pub struct Seven; pub struct Key;
     impl Seven { fn get(&self) -> u8 { 7 } }
     impl FromIterator<Key> for Seven { fn from_iter<I>(_: I) -> Seven { Seven } }
     pub fn answer() -> u8 { Seven::from_iter([]).get() }"
)]
#[case::made_by_a_macro_in_an_unused_function(
    "pub struct A;
     macro_rules! give { () => { impl crate::A { pub fn hidden() -> u8 { 7 } } } }
     pub fn answer() -> u8 { A::hidden() }
     mod far { fn hides() { give!(); } }"
)]
fn the_last_resort_keeps_every_module_that_could_matter(#[case] library: &str) {
    let package = Package::with_main("fn main() { print!(\"{}\", app::answer()) }");
    package.write("src/lib.rs", library);
    let bundled = package.bundler("bundle app").success().says(&["warning", "every module"]);
    assert_eq!(output_of_source(&bundled.stdout, "--edition=2021"), "7");
}

#[test]
fn a_mistake_of_the_users_is_reported_as_such() {
    let package = Package::with_main("fn main() { app::A.absent(); }");
    package.write("src/lib.rs", "pub struct A; pub struct B; impl B { pub fn absent(&self) {} }");
    let outcome = package.bundler("bundle app").failure().says(&["src/main.rs:1:20", "E0599"]);
    assert!(!outcome.stderr.contains("warning"), "{}", outcome.stderr);
}

#[test]
fn a_last_resort_that_is_too_large_says_what_failed_first() {
    let library = format!(
        "pub struct A;
         macro_rules! give {{ () => {{ impl crate::A {{ pub fn hidden() {{}} }} }} }}
         mod far {{ fn hides() {{ give!(); }} }}
         pub const UNUSED: &str = {:?};",
        "x".repeat(70_000)
    );
    let package = Package::with_main("fn main() { app::A::hidden() }");
    package.write("src/lib.rs", library);
    let outcome = package.bundler("bundle app --judge codeforces").failure();
    outcome.says(&["E0599", "with nothing pruned", "over the 64 KiB"]);
}

/// More code cannot mend a lint. A try with nothing pruned would be slow, and blame unused code too.
#[test]
fn a_lint_gets_no_last_resort() {
    let package = Package::with_main("fn main() { app::f(1 << 40) }");
    package.write("src/lib.rs", "pub fn f(_: i32) {}\npub fn unused() -> u8 { 255 + 1 }");
    package.add_sample("1", "", "");
    package.bundler("test app").failure().says(&["src/main.rs:1:"]).omits("src/lib.rs");
}

#[test]
fn pruning_hides_no_code_that_is_no_item() {
    let package = Package::with_main("fn main() { app::f() }");
    package.write("src/lib.rs", "pub fn f() {}\n1 + 1;");
    package.bundler("bundle app").failure().says(&["src/lib.rs:2:1"]);
}
