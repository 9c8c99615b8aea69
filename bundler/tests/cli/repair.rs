//! What happens when pruning takes too much. Each library here hides an impl where pruning, which
//! knows no types, does not look.

use crate::package::{Package, output_of_source};
use rstest::rstest;

const MAIN: &str = "fn main() { print!(\"{}\", app::answer()) }";

/// The bundle and the messages. Two hundred unused functions make a fallback plain to see.
fn bundle(library: &str) -> (String, String) {
    let package = Package::with_main(MAIN);
    let spare = |i| format!("pub fn spare_{i}() -> String {{ format!(\"{{}}\", {i}) }}\n");
    package.write("src/lib.rs", format!("{library}\npub use rest::*; mod rest;"));
    package.write("src/rest.rs", (0..200).map(spare).collect::<String>());
    let unchecked = package.bundler("bundle app --no-check").success().stdout;
    let checked = package.bundler("bundle app").success();
    assert_ne!(checked.stdout, unchecked);
    assert_eq!(output_of_source(&checked.stdout, "--edition=2021"), "7");
    (checked.stdout, checked.stderr)
}

#[rstest]
#[case::a_trait_of_std_for_a_type_of_std(
    "pub struct Seven; pub struct Key;
     impl Seven { fn get(&self) -> u8 { 7 } }
     impl FromIterator<Key> for Seven { fn from_iter<I>(_: I) -> Seven { Seven } }
     pub fn answer() -> u8 { Seven::from_iter([]).get() }"
)]
#[case::twice_over(
    "pub struct A; pub struct B;
     macro_rules! give { ($t:ty, $f:ident, $v:expr) => { impl $t { fn $f() -> u8 { $v } } } }
     fn hides_one() { give!(A, outer, B::inner() + 1); }
     fn hides_another() { give!(B, inner, 6); }
     pub fn answer() -> u8 { A::outer() }"
)]
fn the_errors_say_what_to_put_back(#[case] library: &str) {
    let (source, messages) = bundle(library);
    assert!(messages.contains("put back") && !messages.contains("warning"), "{messages}");
    // All of `library` is needed, so with the solution it is the least that a bundle can be.
    assert!(source.len() <= 2 * (library.len() + MAIN.len()), "{source}");
}

const NAMELESS: &str = "
    pub struct A;
    macro_rules! give { () => { impl crate::A { pub fn hidden() -> u8 { 7 } } } }
    pub fn answer() -> u8 { A::hidden() }";

#[test]
fn if_they_point_to_nothing_the_modules_in_use_stay() {
    let (source, messages) = bundle(&format!("{NAMELESS} fn hides() {{ give!(); }}"));
    assert!(messages.contains("warning") && messages.contains("each module in use"), "{messages}");
    assert!(source.contains("fn hides"));
}

#[test]
fn the_last_resort_keeps_every_module_that_could_matter() {
    let (source, messages) = bundle(&format!("{NAMELESS} mod far {{ fn hides() {{ give!(); }} }}"));
    assert!(messages.contains("warning") && messages.contains("every module"), "{messages}");
    assert!(source.contains("spare_199"));
}

#[test]
fn a_mistake_of_the_users_is_reported_as_such() {
    let package = Package::with_main("fn main() { app::A.absent(); }");
    package.write("src/lib.rs", "pub struct A; pub struct B; impl B { pub fn absent(&self) {} }");
    let outcome = package.bundler("bundle app").failure().says(&["src/main.rs:1:20", "E0599"]);
    assert!(!outcome.stderr.contains("warning"), "{}", outcome.stderr);
}
