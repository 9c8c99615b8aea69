//! The user's variables and files, and what was bundled before, reach no submission and no verdict.

use crate::support::{PRINT_SEED, Package, output_of_source, run};
use rstest::rstest;

#[test]
fn a_variable_of_the_users_is_the_judges_to_answer() {
    let package = Package::new(
        r#"--- .cargo/config.toml
env = { LOCAL = '1', WORD = 'hi', DATA = { value = 'data', relative = true } }
--- src/main.rs
macro_rules! is_set { ($name:literal) => { option_env!($name).is_some() } }
fn main() {
    print!("{:?} {:?} {} ", option_env!("LOCAL"), option_env!("DATA"), is_set!("IN_SHELL"));
    print!("{:?} {} ", option_env!("CARGO_PKG_NAME"), env!("WORD"));
    let inherited = ["AT_RUN_TIME", "HASH_SEED"].map(|name| std::env::var(name).is_ok());
    print!("{inherited:?} {}", std::env::vars().any(|(name, _)| name.ends_with("MIN_STACK")));
}"#,
    );
    package.bundler("bundle app --no-check").success().says(&[r#"option_env!("LOCAL")"#]);
    package.add_sample("1", "", r#"None None false Some("app") hi [false, true] false"#);
    // Through an alias, the bundler itself inherits cargo's `[env]`.
    let variables = ["LOCAL", "IN_SHELL", "AT_RUN_TIME", "HASH_SEED", "RUST_MIN_STACK"];
    run(package.bundler_command("test app").envs(variables.map(|name| (name, "99999999"))))
        .success();
}

#[test]
fn a_lone_brute_force_is_compiled_as_the_solution_is() {
    let package = Package::with_program(r#"println!("None 1")"#);
    package
        .write("brute.rs", r#"fn main() { print!("{:?} {}", option_env!("LOCAL"), env!("N")) }"#);
    let mut command = package.bundler_command("stress app --exe app --gen ./app --brute brute.rs");
    run(command.arg("--count=1").env("LOCAL", "1").env("N", "1")).success();
}

#[rstest]
#[case("atcoder", "true true")]
#[case("codeforces", "false false")]
fn the_judges_own_variables_are_set(#[case] judge: &str, #[case] printed: &str) {
    let main = r#"fn main() {
        let at_run_time = std::env::var("ATCODER").is_ok_and(|value| value == "1");
        print!("{} {at_run_time}", option_env!("ATCODER") == Some("1"));
    }"#;
    let package = Package::new(&format!(
        "--- Cargo.toml\nedition = '2024'\n--- src/main.rs\n{main}\n--- examples/brute.rs\n{main} // Another."
    ));
    package.add_program("generate", PRINT_SEED);
    let stress = format!("stress app --gen generate --brute brute --count 1 -v --judge {judge}");
    package.bundler(&stress).success().says(&[&format!("output:\n    {printed}")]);
}

const PREFERS_A_FILE: &str = r#"print!("{}", fs::read_to_string("input.txt").unwrap_or(input()))"#;

#[test]
fn a_solution_and_a_brute_force_see_no_file_of_the_users() {
    let package = Package::with_program(PREFERS_A_FILE);
    package.write("input.txt", "old");
    package.add_sample("1", "new", "new");
    package.bundler("test app --exe app").success();
    package.add_program("wrong", r#"println!("old")"#);
    package.add_program("generate", PRINT_SEED);
    let stress = package.bundler("stress app --exe wrong --gen generate --brute ./app --count 1");
    stress.failure().says(&["expected `1`, got `old`"]);
}

#[test]
fn the_other_programs_keep_the_users_folder() {
    let package = Package::with_program(r#"assert_eq!(files_here(), 0); println!("{}", line())"#);
    package.write("word", "7\n");
    package.add_program("tools/generate", r#"print!("{}", read("word"))"#);
    package
        .add_program("tools/talk", r#"print!("{}", read("word")); write(&argument(2), &line())"#);
    package.add_program("tools/check", r#"assert_eq!(read("word").trim(), read(&argument(2)))"#);
    let helpers = "--gen tools/generate --interactor tools/talk --checker tools/check";
    package.bundler(&format!("stress app --exe app {helpers} --count 1")).success();
}

#[rstest]
#[case("bundle app -o submit.rs", "submit.rs still holds what it held before")]
#[case("bundle absent -o submit.rs", "submit.rs still holds what it held before")]
#[case("bundle app --copy", "the clipboard still holds what it held before")]
#[case("bundle app --copy -o submit.rs", "submit.rs and the clipboard still hold")]
#[case("bundle app --copy -o absent.rs", "note: the clipboard still holds")]
#[case("snippet absent --copy", "the clipboard still holds what it held before")]
fn a_failure_ends_by_naming_what_is_left_from_before(#[case] command: &str, #[case] line: &str) {
    let package = Package::with_main("fn main() { absent() }");
    package.write("submit.rs", "older");
    let messages = package.bundler(command).failure().stderr;
    assert!(messages.lines().last().unwrap().contains(line), "{messages}");
    assert_eq!(package.read("submit.rs"), "older");
}

/// Edition 2018 iterates over references there, so the size tells whether the text was migrated.
const SIZE: &str = "[1u8].into_iter().map(|x| std::mem::size_of_val(&x)).sum()";

#[rstest]
#[case::in_a_library("kit/src/size.rs", "kit::size::get()")]
#[case::in_the_solution("src/size.rs", "size::get()")]
fn a_file_with_an_older_time_gets_its_own_edits(#[case] file: &str, #[case] call: &str) {
    let first = format!("pub fn get() -> usize {{ {SIZE} }}");
    let package = Package::new(&format!(
        "--- Cargo.toml\nedition = '2018'\n[dependencies]\nkit.path = 'kit'
--- kit/Cargo.toml\nedition = '2018'
--- kit/src/lib.rs\npub mod size;
--- kit/src/size.rs\n{first}
--- src/size.rs\n{first}
--- src/main.rs\n#[allow(unused)] mod size; fn main() {{ print!(\"{{}}\", {call}) }}"
    ));
    let printed = || {
        let bundled = package.bundler("bundle app --no-check").success();
        output_of_source(&bundled.stdout, "--edition=2021")
    };
    assert_eq!(printed(), "8");
    // The old edit would land on `count_one`, and the new `into_iter` would get none.
    package.write(
        file,
        format!(
            "pub fn get() -> usize {{ [1u8].count_one() + {{ let n: usize =\n{SIZE}; n }} }}
        trait Count {{ fn count_one(&self) -> usize {{ 1 }} }} impl Count for [u8; 1] {{}}"
        ),
    );
    package.set_time(file, std::time::UNIX_EPOCH + std::time::Duration::from_secs(1 << 30));
    assert_eq!(printed(), "9");
}

#[rstest]
#[case::a_text(r#"#[cfg(not(ONLINE_JUDGE))] const A: &str = include_str!("home.rs");"#)]
#[case::bytes(r#"fn f() { #[cfg(debug_assertions)] { let _ = include_bytes!("home.rs"); } }"#)]
#[case::code(r#"#[cfg(local)] include!("home.rs");"#)]
#[case::a_module("#[cfg(not(ONLINE_JUDGE))] mod home;")]
#[case::in_a_whole_module(r#"mod a { #![cfg(not(ONLINE_JUDGE))] include!("home.rs"); }"#)]
fn a_file_for_home_is_not_sent_to_the_judge(#[case] item: &str) {
    let main = r#"fn main() { print!(include_str!("sent.txt")) }"#;
    let package = Package::with_main(&format!("{item}\n{main}"));
    package.write("src/home.rs", "const PRIVATE: u8 = 1;");
    package.write("src/sent.txt", "PUBLIC");
    package.bundler("bundle app --judge codeforces").success().says(&["PUBLIC"]).omits("PRIVATE");
    package.bundler("bundle app --no-check").success().says(&["PRIVATE"]);
}
