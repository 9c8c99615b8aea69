//! A mistake is shown as `cargo check` shows it.

use crate::support::{Outcome, Package, run};
use rstest::rstest;

const KIT: &str = "pub struct Stack(Vec<u8>);
impl Stack {
    pub fn new() -> Stack { Stack(Vec::new()) }
    pub fn push(&mut self, x: u8) { self.0.push(x) }
    pub fn into_vec(self) -> Vec<u8> { self.0 }
}
pub fn largest<T: Ord>(a: T, b: T) -> T { a.max(b) }
#[macro_export]
macro_rules! chmax { ($a:expr, $b:expr) => { if $b > $a { $a = $b } } }";

fn package(dependency: &str, main: &str) -> Package {
    let package = Package::new(&format!(
        "--- Cargo.toml\nedition = '2024'\n[dependencies]\nkit.path = 'kit'\n{dependency}
--- kit/Cargo.toml\nedition = '2024'\n--- kit/src/lib.rs\n{KIT}
--- src/lib.rs\npub fn gcd(a: u8, b: u8) -> u8 {{ if b == 0 {{ a }} else {{ gcd(b, a % b) }} }}
--- src/main.rs\n{main}"
    ));
    package.add_sample("1", "", "");
    package
}

/// The messages of one level, each as its lines. Cargo's own are left out.
fn messages_of(level: &str, outcome: &Outcome) -> Vec<Vec<String>> {
    let lines = outcome.messages();
    let is_heading = |line: &str| {
        ["error", "warning", "For more", "Some errors", "app: "].iter().any(|s| line.starts_with(s))
    };
    let mut messages: Vec<Vec<String>> = Vec::new();
    for message in lines.chunk_by(|_, next| !is_heading(next)) {
        let has_place = message.iter().any(|line| line.contains("-->"));
        if message[0].starts_with(level) && has_place {
            messages.push(message.iter().filter(|line| !line.is_empty()).cloned().collect());
        }
    }
    messages
}

#[track_caller]
fn assert_shown_as_by_cargo(level: &str, package: &Package) {
    let expected = messages_of(level, &package.cargo("check --quiet --bin app"));
    assert!(!expected.is_empty());
    let outcome = package.bundler("test app");
    assert_eq!(outcome.code, Some(i32::from(level == "error")), "{}", outcome.stderr);
    let shown = messages_of(level, &outcome);
    assert_eq!(shown.concat().join("\n"), expected.concat().join("\n"));
}

#[rstest]
#[case::borrowed("let mut a = vec![1];\nlet first = &a[0];\na.push(3);\nprintln!(\"{first}\");")]
#[ignore = "slow"]
#[case::mistyped_variable("let total = 1;\nprintln!(\"{totl}\");")]
#[case::full_width_semicolon("kit::Stack::new()；\nlet _: u8 = \"\";")]
#[case::no_break_space("let\u{a0}_ = kit::Stack::new();")]
#[case::full_width_bracket("kit::largest（1, 2);")]
#[case::mistyped_method("kit::Stack::new().psuh(1);")]
#[case::wrong_bracket("for _ in 0..3 {\n    println!(];\n}")]
#[ignore = "slow"]
#[case::moved("let a = kit::Stack::new();\na.into_vec();\na.into_vec();")]
#[ignore = "slow"]
#[case::not_mutable("let a = kit::Stack::new();\na.push(1);")]
#[ignore = "slow"]
#[case::assigned_twice("let n = 1;\nn += 1;\nprintln!(\"{n}\");")]
#[ignore = "slow"]
#[case::two_integer_types("let n: usize = 1;\nlet _: i64 = n;")]
#[ignore = "slow"]
#[case::signed_index("let i: i32 = 0;\nlet _ = vec![1][i];")]
#[ignore = "slow"]
#[case::no_semicolon("let n = 1\nprintln!(\"{n}\");")]
#[ignore = "slow"]
#[case::not_in_std_prelude("let _ = HashMap::<u8, u8>::new();")]
#[ignore = "slow"]
#[case::unmet_bound_of_the_library("kit::largest(1.0, 2.0);")]
#[ignore = "slow"]
#[case::too_few_arguments("app::gcd(1);")]
#[ignore = "slow"]
#[case::in_the_librarys_macro("let best = 0;\nkit::chmax!(best, 1);")]
#[ignore = "slow"]
#[case::unsafe_attribute("#[no_mangle]\nfn f() {}")]
#[ignore = "slow"]
#[case::open_string("println!(\"{});")]
fn an_everyday_mistake(#[case] body: &str) {
    assert_shown_as_by_cargo("error", &package("", &format!("fn main() {{\n{body}\n}}")));
}

#[test]
fn an_unclosed_brace_is_shown_where_it_opens() {
    let outcome = package("", "fn main() {\n    if true {\n}\n").bundler("test app").failure();
    outcome.says(&["--> src/main.rs:4:", "1 | fn main() {", "- unclosed delimiter"]);
}

#[test]
#[ignore = "needs the network"]
fn a_mistake_inside_proconios_macros() {
    let package = package("proconio = { version = '=0.5.0', features = ['derive'] }", "");
    for body in [
        "input! { n: usize, a: [u8; m] }",
        "input! { n: usize a: u8 }",
        "input! { a: [u8; 3] }\na.sort();",
        "println!(\"{}\", vec![1]);",
        "let f = || println!();\nstd::thread::spawn(f);",
    ] {
        let head = "use proconio::{fastout, input};\n#[fastout]\nfn main() {";
        package.write("src/main.rs", format!("{head}\n{body}\n}}\n"));
        assert_shown_as_by_cargo("error", &package);
    }
    // rustc knows only the `Chars` of `std`.
    package.write("src/main.rs", "fn main() { proconio::input! { s: Chars } }");
    package.bundler("test app").failure().says(&["main.rs:1:35", "use proconio::marker::Chars;"]);
}

#[test]
fn a_missing_import_is_advised_with_a_path_that_compiles() {
    let body = "fn main() { let _ = (Stack::new(), gcd(1, 2), Heap, Queue); }";
    let package = package("", body);
    let more = "pub mod far { pub struct Heap; } pub(crate) mod near { pub struct Heap; }
        mod hidden { pub struct Queue; } pub use hidden::Queue;";
    package.write("kit/src/lib.rs", format!("{KIT}\n{more}"));
    let errors = package.bundler("bundle app").failure().stderr;
    let advised = errors.split("use ").filter_map(|rest| rest.split_once(';'));
    let paths = advised.map(|(path, _)| path).filter(|path| !path.contains(' '));
    let imports: String = paths.map(|path| format!("use {path};\n")).collect();
    package.write("src/main.rs", imports + body);
    package.cargo("check").success();
}

#[rstest]
fn a_solution_that_is_not_begun(#[values("", "// To do.\n", "pub use kit::Stack;")] main: &str
) {
    let outcome = package("", main).bundler("test app").failure();
    assert!(!outcome.stderr.contains("bundle"), "{}", outcome.stderr);
    outcome.says(&["`main` function not found in crate `app`", "main.rs"]);
}

/// `cargo check` passes these. The judge, which generates code, does not.
#[rstest]
#[case::an_overflow("fn main() { println!(\"{}\", 1 << 40) }", "will overflow")]
#[case::an_index("fn main() { println!(\"{}\", [1, 2][5]) }", "will panic at runtime")]
#[case::a_generic_constant(
    "fn f<const P: u32>() { const { assert!(P > 1) } } fn main() { f::<1>() }",
    "E0080"
)]
fn an_error_that_takes_a_build_to_find(#[case] main: &str, #[case] error: &str) {
    package("", main).bundler("bundle app").failure().says(&[error, "src/main.rs:1:"]);
}

#[test]
fn a_mistake_inside_the_users_library() {
    let package = package("", "fn main() { kit::Stack::new().push(1) }");
    package.write("kit/src/lib.rs", KIT.replace("self.0.push(x)", "self.0.push(&x)"));
    assert_shown_as_by_cargo("error", &package);
}

#[test]
fn warnings_have_every_label_note_and_suggestion() {
    let main = "fn main() {
    let mut a = vec![app::gcd(1, 2)];
    let spare = \"é\";
    if (a.len() > 1) {
        return;
        println!();
    }
    a.iter().map(|x| x + 1);
}";
    assert_shown_as_by_cargo("warning", &package("", main));
}

/// The module's file moves what follows it to other lines of the bundle.
#[test]
fn a_warning_has_no_line_number_but_the_files() {
    let package = package("", "mod util;\nfn main() {\n    let spare = util::ONE;\n}");
    package.write("src/util.rs", "pub const ONE: u8 = 1;\npub const TWO: u8 = 2;\n");
    let outcome = package.bundler("test app").success();
    let outcome = outcome.says(&["--> src/main.rs:3:9"]);
    let messages = outcome.messages();
    let quote = messages.iter().find(|line| line.contains("let spare")).unwrap();
    assert_eq!(quote.trim_start(), "|     let spare = util::ONE;");
}

/// Cargo finds no fault with this code in the edition that it is written in.
#[test]
fn an_error_that_only_the_bundle_has_is_shown_on_the_users_file() {
    let main = "fn main() {\n    if let Some(x) = Some(app::gcd(1, 2)) && x > 0 {}\n}";
    let outcome = package("", main).bundler("bundle app --edition 2021").failure();
    outcome.says(&[
        "in edition 2021",
        "--> src/main.rs:2:8",
        "2 |     if let Some(x) = Some(app::",
    ]);
}

/// The user's profile hides the mistake from `cargo check`, and not from the judge.
#[test]
fn a_hint_about_the_bundle_has_the_path_that_the_project_needs() {
    let main = "fn main() {
    kit::Stack::new();
    #[cfg(panic = \"unwind\")]
    let _: Option<Stack> = None;
}";
    let package = package("", main);
    package.write(".cargo/config.toml", "profile.release.panic = 'abort'");
    let outcome = package.bundler("test app").failure();
    outcome.says(&["the bundle", "+ use kit::Stack;"]).omits("crate::");
}

#[rstest]
#[case::as_a_path("", "let _ = Hash::of(1);")]
#[case::as_a_type("", "let _: Option<Hash> = None;")]
#[case::beside_the_trait("use std::hash::Hash;", "let _: Option<Hash> = None;")]
fn a_name_that_std_has_too_is_advised_from_the_library(#[case] import: &str, #[case] body: &str) {
    let package = package("", &format!("{import} fn main() {{ {body} }}"));
    package.write("kit/src/lib.rs", "pub mod text { pub struct Hash; }");
    package.bundler("bundle app").failure().says(&["use kit::text::Hash;"]);
}

#[rstest]
#[case("use ac_library::Dsu;", "atcoder", "`cargo add -p app ac-library-rs@=0.2.0`")]
#[case("use ac_library::Dsu;", "none", "`cargo add -p app ac-library-rs@=0.2.0`")]
#[case("extern crate im_rc;", "atcoder", "`cargo add -p app im-rc@=15.1.0`")]
#[case("fn f() -> u8 { rand::random() }", "cses", "`cargo add -p app rand@=0.8.4`")]
fn a_judges_crate_is_advised_with_the_command_that_adds_it(
    #[case] code: &str,
    #[case] judge: &str,
    #[case] command: &str,
) {
    let package = package("", &format!("{code} fn main() {{}}"));
    let outcome = package.bundler(&format!("bundle app --judge {judge}")).failure();
    assert_eq!(outcome.says(&[command]).stderr.matches("cargo add").count(), 1);
}

#[test]
fn a_failed_constant_names_the_line_that_needed_it() {
    let main = "fn f<const P: u32>() { const { assert!(P > 1) } }\nfn main() {\n    f::<1>()\n}";
    let outcome = package("", main).bundler("bundle app").failure();
    outcome.says(&["while instantiating", "src/main.rs:3:5"]);
}

#[test]
fn quoted_code_keeps_the_projects_path() {
    let package = package("", "");
    let line = format!("let _: u8 = r\"{}\";", package.path("data").display());
    package.write("src/main.rs", format!("fn main() {{\n{line}\n}}"));
    package.bundler("bundle app").failure().says(&[&line, "--> src/main.rs:2:"]);
}

#[rstest]
#[case("--debug", "at_home", "at_the_judge")]
#[case("", "at_the_judge", "at_home")]
fn the_error_is_that_of_the_build_that_failed(
    #[case] flag: &str,
    #[case] shown: &str,
    #[case] other: &str,
) {
    let main = "fn main() {
    #[cfg(debug_assertions)]
    at_home();
    #[cfg(not(debug_assertions))]
    at_the_judge();
}";
    package("", main).bundler(&format!("test app {flag}")).failure().says(&[shown]).omits(other);
}

#[test]
fn the_colours_are_the_compilers() {
    let package = package("", "fn main() { absent() }");
    let mut command = package.bundler_command("bundle app");
    let outcome = run(command.env_remove("NO_COLOR").env("CLICOLOR_FORCE", "1"));
    outcome.failure().says(&["merror[E0425]\x1b[0m"]);
}
