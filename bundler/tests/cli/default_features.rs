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
#[case("--no-default-features", "", "judge")]
#[case("--no-default-features --features local", "", "home")]
#[case("--features idle,local", "", "home")]
#[case("--features app/home", "", "home")]
#[case("", "default-features = false", "judge")]
#[case("", "default-features = true", "home")]
#[case("--no-default-features", "default-features = true", "judge")]
#[case("--features local", "default-features = false", "home")]
fn the_user_must_choose(#[case] flags: &str, #[case] setting: &str, #[case] printed: &str) {
    let package = package(TWO_MAINS);
    let refused = package.bundler("bundle app --no-check").failure();
    let ways_out = ["src/main.rs:3:", "`local`", "--no-default-features", "default-features = "];
    assert_eq!(refused.says(&ways_out).stdout, "");

    let manifest = package.read("Cargo.toml") + "[package.metadata.bundler]\n" + setting;
    package.write("Cargo.toml", manifest);
    let bundled = package.bundler(&format!("bundle app --no-check {flags}")).success();
    assert_eq!(output_of_source(&bundled.omits("warning").stdout, "--edition=2021"), printed);
}

#[rstest]
#[case::in_an_expression(r#"if cfg!(any(test, feature = "local")) {}"#, Some("src/main.rs:1:"))]
#[case::in_cfg_attr(r#"#[cfg_attr(feature = "local", inline)] fn f() {}"#, Some("src/main.rs:1:"))]
#[case::in_a_librarys_macro("kit::is_local!();", Some("kit/src/lib.rs:2:"))]
#[case::an_item_of_the_package("app::at_home();", Some(" src/lib.rs:3:"))]
#[case::a_statement_of_the_package("app::flush();", Some(" src/lib.rs:6:"))]
#[case::deciding_nothing(
    r#"app::plain();
    kit::of_its_own();
    let _ = (cfg!(all(test, feature = "local")), "local");
    #[cfg(test)] mod tests { #[cfg(feature = "local")] fn f() {} }"#,
    None
)]
fn it_stops_for_a_test_that_decides_something(#[case] body: &str, #[case] place: Option<&str>) {
    let bundled = package(&format!("fn main() {{ {body} }}")).bundler("bundle app --no-check");
    match place {
        Some(place) => bundled.failure().says(&[place, "`local`"]).omits("idle"),
        None => bundled.success().omits("warning:"),
    };
}

#[rstest]
#[case::a_constant(
    "#[cfg(feature = \"local\")] const N: usize = 100;
     #[cfg(not(feature = \"local\"))] const N: usize = 200_000;
     pub fn run() -> usize { N }",
    1
)]
#[case::an_impl_that_only_the_judge_has(
    "struct Out; pub fn run() { let _out = Out; }
     #[cfg(not(feature = \"local\"))] impl Drop for Out { fn drop(&mut self) {} }",
    2
)]
#[case::a_method_that_overrides_a_default(
    "trait Limit { fn limit(&self) -> u8 { 1 } } pub fn run() -> u8 { ().limit() }
     impl Limit for () { #[cfg(not(feature = \"local\"))] fn limit(&self) -> u8 { 2 } }",
    2
)]
fn a_feature_that_is_passed_on_to_a_library_counts(#[case] library: &str, #[case] line: u8) {
    let package = Package::new(&format!(
        "--- Cargo.toml\n[dependencies]\nkit.path = 'kit'
[features]\ndefault = ['local']\nlocal = ['kit/local']
--- kit/Cargo.toml\n[features]\nlocal = []
--- kit/src/lib.rs\n{library}
--- src/main.rs\nfn main() {{ kit::run(); }}"
    ));
    let place = format!("kit/src/lib.rs:{line}:");
    package.bundler("bundle app --no-check").failure().says(&[&place, "`local`"]);
    package.bundler("bundle app --no-check --features local").success();
}

#[test]
fn a_bundle_that_does_not_compile_is_told_of_the_feature_too() {
    let main = r#"fn main() { #[cfg(feature = "local")] only_at_home(); }"#;
    package(main)
        .bundler("bundle app")
        .failure()
        .says(&["only_at_home", "`local` of `app` is on only"]);
}

#[rstest]
#[case("", "--no-default-features", "false")]
#[case("", "--features kit/local", "true")]
#[case("features = ['local']", "", "true")]
#[case("default-features = false", "", "false")]
fn so_must_they_for_a_library_of_their_own(
    #[case] declared: &str,
    #[case] flags: &str,
    #[case] printed: &str,
) {
    let package = Package::new(
        r#"--- Cargo.toml
[dependencies.kit]
path = 'kit'
--- kit/Cargo.toml
[features]
default = ['local']
local = []
--- kit/src/lib.rs
pub const IS_LOCAL: bool = cfg!(feature = "local");
--- src/main.rs
fn main() { print!("{}", kit::IS_LOCAL) }"#,
    );
    package.bundler("bundle app --no-check").failure().says(&["`local` of `kit`"]);
    package.write("Cargo.toml", package.read("Cargo.toml") + declared);
    let bundled = package.bundler(&format!("bundle app --no-check {flags}")).success();
    assert_eq!(output_of_source(&bundled.stdout, "--edition=2021"), printed);
}

#[test]
fn a_brute_force_gets_the_solutions_features() {
    let package = package(TWO_MAINS);
    package.write("examples/brute.rs", TWO_MAINS.replace("solution", "brute force"));
    package.add_program("generate", PRINT_SEED);
    let stress = "stress app --gen generate --brute brute --count 1 --no-default-features -v";
    package.bundler(stress).success().says(&["output:\n    judge"]);
}
