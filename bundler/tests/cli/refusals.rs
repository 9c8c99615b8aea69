//! What cannot be bundled gets an error that names it: no panic, hang or different program.

use crate::support::{Package, assert_bundles_match_cargo};
use rstest::rstest;

#[rstest]
#[case::missing("mod gone;", &["src/lib.rs:1:5", "gone.rs or gone/mod.rs"])]
#[case::two_files("mod both;\n--- src/both.rs\n--- src/both/mod.rs", &["two files"])]
#[case::cycle("mod a;\n--- src/a.rs\n#[path = \"lib.rs\"] mod b;", &["cycle", "src/a.rs"])]
#[case::include_cycle("include!(\"lib.rs\");", &["cycle", "src/lib.rs"])]
#[case::missing_include("pub const T: &str = include_str!(\"gone.txt\");", &["gone.txt"])]
fn broken_modules(#[case] library: &str, #[case] parts: &[&str]) {
    let main = "fn main() { println!(\"{}\", app::T); }";
    let package = Package::new(&format!("--- src/main.rs\n{main}\n--- src/lib.rs\n{library}"));
    package.bundler("bundle app").failure().says(parts);
}

#[rstest]
#[case::latin_1(b"\n// caf\xe9\n".to_vec(), "src/part.rs:2: the file is not UTF-8")]
#[case::utf_16(b"\xff\xfef\0n\0".to_vec(), "not UTF-8")]
#[case::utf_16_unmarked(b"f\0n\0".to_vec(), "UTF-16")]
#[case::carriage_returns(b"// Notes.\rfn f() {}\r".to_vec(), "lines end in CR")]
#[case::huge(vec![b' '; 17 << 20], "limit of 16 MiB")]
#[case::brackets(nested("(", ")", 100_000), "limit of 256 brackets")]
#[case::operators(nested("-", "", 100_000), "20000 tokens")]
#[case::closures(nested("|a, b| ", "", 100_000), "20000 tokens")]
#[case::generics(format!("type T = {};", "P<u8, ".repeat(100_000)).into(), "20000 tokens")]
fn unreadable_files(#[case] content: Vec<u8>, #[case] message: &str) {
    let package = Package::with_main("mod part; fn main() {}");
    package.write("src/part.rs", content);
    package.bundler("bundle app").failure().says(&["src/part.rs", message]);
}

fn nested(open: &str, close: &str, depth: usize) -> Vec<u8> {
    format!("const X: i32 = {}1{};", open.repeat(depth), close.repeat(depth)).into()
}

#[rstest]
fn nesting_just_within_the_limits_is_bundled(
    #[values(nested("(", ")", 250), nested("- ", "", 19_000))] library: Vec<u8>,
) {
    let package = Package::with_main("fn main() { app::used() }");
    package.write("src/lib.rs", [&library[..], b"pub fn used() {}"].concat());
    package.bundler("bundle app --no-check").success().says(&["fn used"]);
}

#[test]
fn every_use_of_a_file_counts_towards_the_total() {
    let modules: String = (0..5).map(|i| format!("#[path = \"part.rs\"] mod m{i};")).collect();
    let package = Package::with_main(&format!("{modules} fn main() {{}}"));
    package.write("src/part.rs", format!("//{}", "x".repeat(15 << 20)));
    package.bundler("bundle app --no-check").failure().says(&["over the limit of 64 MiB"]);
}

#[test]
fn every_call_of_a_macro_that_tests_a_feature_counts_towards_the_total() {
    let definition = "macro_rules! has { ($name:literal) => { cfg!(feature = $name) } }";
    let calls = "has!(\"local\");".repeat(5100);
    let package = Package::with_main(&format!("{definition} fn main() {{ {calls} }}"));
    package.bundler("bundle app --no-check").failure().says(&["limit of 5000 calls"]);
}

#[test]
fn a_path_that_the_users_macro_makes_is_not_guessed() {
    let package = Package::with_main(
        r#"macro_rules! path_of { ($name:ident) => { "right" } }
        fn main() { print!("{}", include_str!(path_of!(wrong))) }"#,
    );
    package.write("src/right", "");
    package.write("src/wrong", "");
    package.bundler("bundle app --no-check").failure().says(&["not a constant"]);
}

#[test]
fn a_crate_that_only_an_unused_module_names_is_never_read() {
    let package = Package::new(
        "--- broken/src/lib.rs\n(\n--- src/main.rs\nfn main() { app::used() }
--- src/lib.rs\npub fn used() {} pub mod far { pub fn f() -> impl Copy { broken::g() } }",
    );
    package.bundler("bundle app --no-check").success();
}

#[rstest]
#[case::deep(1, 70, "limit of 64 files")]
#[case::doubling(2, 40, "20000 files")]
#[ignore = "slow"]
fn endless_chains_of_files(#[case] width: usize, #[case] depth: usize, #[case] message: &str) {
    let package = Package::with_main("mod f0; fn main() {}");
    for level in 0..depth {
        let child = |i| format!("#[path = \"f{}.rs\"] mod m{i};", level + 1);
        package.write(&format!("src/f{level}.rs"), (0..width).map(child).collect::<String>());
    }
    package.write(&format!("src/f{depth}.rs"), "");
    package.bundler("bundle app").failure().says(&["src/f", message]);
}

fn with_procedural_macros(library: &str, main: &str) -> Package {
    Package::new(&format!(
        "--- magic/Cargo.toml
[lib]
proc-macro = true
--- magic/src/lib.rs
use proc_macro::TokenStream;
#[proc_macro]
pub fn seven(_: TokenStream) -> TokenStream {{ \"7\".parse().unwrap() }}
#[proc_macro]
pub fn magic(code: TokenStream) -> TokenStream {{ code }}
#[proc_macro_derive(Debug2)]
pub fn derive(_: TokenStream) -> TokenStream {{ TokenStream::new() }}
#[proc_macro_attribute]
pub fn memoise(_: TokenStream, item: TokenStream) -> TokenStream {{ item }}
macro_rules! declare {{ ($name:ident => $function:ident) => {{
    #[proc_macro_derive($name)] pub fn $function(_: TokenStream) -> TokenStream {{ TokenStream::new() }}
}} }}
declare!(Indirect => indirect);
#[cfg(panic = \"abort\")]
fn unused() {{}}
#[inline]
fn format() {{}}
--- src/lib.rs
{library}
--- src/main.rs
{main}"
    ))
}

#[rstest]
#[case("", "fn main() { println!(\"{}\", magic::seven!()); }", "seven")]
#[case("", "#[macro_use] extern crate magic; fn main() { magic!(); }", "magic")]
#[case("", "use magic::Debug2; #[derive(Clone, Debug2)] struct S; fn main() {}", "Debug2")]
#[case("", "use magic::memoise as fast; #[fast] fn main() {}", "memoise")]
#[case("", "#[derive(Debug, magic::Indirect)] struct S; fn main() {}", "Indirect")]
#[case("#[magic::memoise] pub fn f() {}", "fn main() { app::f() }", "memoise")]
fn procedural_macros(
    #[case] library: &str,
    #[case] main: &str,
    #[case] name: &str,
    #[values("", "--no-check")] flag: &str,
) {
    let outcome = with_procedural_macros(library, main).bundler(&format!("bundle app {flag}"));
    outcome.failure().says(&[&format!("`{name}` is a procedural macro of `magic`"), "write out"]);
}

#[test]
fn an_attribute_that_only_marks_code_has_a_way_out() {
    let library = |attribute: &str| format!("use magic::memoise; {attribute} pub fn f() {{}}");
    let package = with_procedural_macros(&library("#[memoise]"), "fn main() { app::f() }");
    let advice = "#[cfg_attr(test, memoise)]";
    package.bundler("bundle app").failure().says(&[advice]);
    package.write("src/lib.rs", library(advice));
    package.bundler("bundle app").success();
}

#[test]
fn a_procedural_macro_in_unused_code_does_no_harm() {
    let library = "#[magic::memoise] pub fn unused() {} #[derive(magic::Indirect)] struct S; pub const USED: u8 = 1;";
    let package = with_procedural_macros(library, "fn main() { println!(\"{}\", app::USED) }");
    assert!(!package.bundler("bundle app").success().stdout.contains("unused()"));
}

#[test]
fn the_other_words_in_a_crate_of_procedural_macros_are_no_macros() {
    let main = "use magic::*; fn main() { panic!(\"{}\", format!(\"{}\", 1)) }";
    with_procedural_macros("", main).bundler("bundle app").success();
}

#[test]
#[ignore = "slow"]
fn a_failed_build_script_is_named() {
    let listing = |script: &str| {
        format!(
            r#"--- build.rs
fn main() {{ {script} }}
--- src/main.rs
include!(concat!(env!("OUT_DIR"), "/table.rs"));
fn main() {{ println!("{{TABLE}}") }}"#
        )
    };
    let package = Package::new(&listing(r#"panic!("no table today")"#));
    package.bundler("bundle app").failure().says(&["build script of `app`", "no table today"]);
    let script = r#"let folder = std::env::var("OUT_DIR").unwrap();
        std::fs::write(folder + "/table.rs", "const TABLE: u8 = 5;").unwrap()"#;
    package.write("build.rs", format!("fn main() {{ {script} }}"));
    package.bundler("bundle app").success().says(&["TABLE: u8 = 5"]);
    assert_bundles_match_cargo(&listing(script));
}

#[test]
fn a_path_from_cargos_configuration_is_not_baked_in() {
    let package = Package::with_main("fn main() { println!(\"{}\", env!(\"DATA\")) }");
    package.write(".cargo/config.toml", "env.DATA = { value = 'data', relative = true }");
    package.bundler("bundle app").failure().says(&["DATA has its value only on this machine"]);
}

/// Only the bundle is built to unwind, so cargo has nothing to say of this code.
#[test]
fn every_place_in_a_message_is_in_the_users_files() {
    let package = Package::new(
        "--- .cargo/config.toml
profile.release.panic = 'abort'
--- kit/src/lib.rs
pub trait Text {}
pub fn hash(_: impl Text) {}
#[cfg(panic = \"unwind\")] pub fn mistyped() -> u8 {
    || 1
}
--- src/main.rs
fn main() { #[cfg(panic = \"unwind\")] {
    kit::hash([1].iter().map(|x| *x));
    let long = [1].iter().map(|x| x).map(|x| x).map(|x| x).map(|x| x).map(|x| x).map(|x| x);
    kit::hash(long.clone().chain(long.clone()).zip(long));
    kit::mistyped();
} }",
    );
    package.add_sample("1", "", "");
    let outcome = package.bundler("test app").failure();
    let outcome = outcome.says(&["{closure@src/main.rs:2:30}", "{closure@kit/src/lib.rs:4:5}"]);
    outcome.omits("/bundle/").omits("@main.rs").omits("long-type");
}
