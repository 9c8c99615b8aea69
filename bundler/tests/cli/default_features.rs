//! A feature that is on by default at home, and would be off at the judge.

use crate::support::{PRINT_SEED, Package, output_of_source};
use rstest::rstest;

const MANIFEST: &str = "--- Cargo.toml
[dependencies]
kit.path = 'kit'
[features]
default = ['local', 'idle']
local = []
idle = []
home = ['local']";

const TWO_MAINS: &str = r#"// A solution.
#[cfg(feature = "local")]
fn main() { print!("home") }
#[cfg(not(feature = "local"))]
fn main() { print!("judge") }"#;

const KIT: &str = r#"#[macro_export]
macro_rules! is_local { () => { cfg!(feature = "local") } }
pub fn of_its_own() -> bool { cfg!(feature = "local") }"#;

const LIBRARY: &str = r#"pub fn plain() {}
#[cfg(feature = "local")]
pub fn at_home() {}
pub fn flush() {
    #[cfg(not(feature = "local"))]
    println!();
}"#;

fn package(main: &str) -> Package {
    Package::new(&format!(
        "{MANIFEST}\n--- kit/src/lib.rs\n{KIT}\n--- src/lib.rs\n{LIBRARY}\n--- src/main.rs\n{main}"
    ))
}

#[rstest]
#[case("", "home", true)]
#[case("--no-default-features", "judge", false)]
#[case("--no-default-features --features local", "home", false)]
#[case("--features idle,local", "home", false)]
#[case("--features app/home", "home", false)]
fn the_flags_are_cargos(#[case] flags: &str, #[case] printed: &str, #[case] warns: bool) {
    let bundled = package(TWO_MAINS).bundler(&format!("bundle app --no-check {flags}")).success();
    assert_eq!(output_of_source(&bundled.stdout, "--edition=2021"), printed);
    assert_eq!(bundled.stderr.matches("warning").count(), usize::from(warns), "{}", bundled.stderr);
    if warns {
        bundled.says(&["src/main.rs:2:", "`local`", "--no-default-features"]);
    }
}

#[rstest]
#[case::in_an_expression(r#"if cfg!(any(test, feature = "local")) {}"#, Some("src/main.rs:1:"))]
#[case::in_cfg_attr(r#"#[cfg_attr(feature = "local", inline)] fn f() {}"#, Some("src/main.rs:1:"))]
#[case::in_a_librarys_macro("kit::is_local!();", Some("kit/src/lib.rs:2:"))]
#[case::an_item_of_the_package("app::at_home();", Some(" src/lib.rs:2:"))]
#[case::a_statement_of_the_package("app::flush();", Some(" src/lib.rs:5:"))]
#[case::deciding_nothing(
    r#"app::plain();
    kit::of_its_own();
    let _ = (cfg!(all(test, feature = "local")), "local");
    #[cfg(test)] mod tests { #[cfg(feature = "local")] fn f() {} }"#,
    None
)]
fn the_warning_is_for_a_test_that_decides_something(
    #[case] body: &str,
    #[case] place: Option<&str>,
) {
    let bundled = package(&format!("fn main() {{ {body} }}")).bundler("bundle app --no-check");
    match place {
        Some(place) => bundled.success().says(&[place, "`local`"]).omits("idle"),
        None => bundled.success().omits("warning:"),
    };
}

#[test]
fn a_brute_force_gets_the_solutions_features() {
    let package = package(TWO_MAINS);
    package.write("examples/brute.rs", TWO_MAINS);
    package.add_program("generate", PRINT_SEED);
    let stress = "stress app --gen generate --brute brute --count 1 --no-default-features -v";
    package.bundler(stress).success().says(&["output:\n    judge"]);
}
