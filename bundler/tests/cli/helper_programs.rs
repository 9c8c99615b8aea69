//! What a checker, a generator or a brute force may be written in, and what a checker may say.

use crate::support::{DO_NOTHING, Package, REPEAT_INPUT, paths, run};
use rstest::rstest;

#[test]
fn partial_credit_is_known_by_its_words() {
    let package = Package::with_program(REPEAT_INPUT);
    let checker = r#"eprintln!("partially correct (1) near"); exit(number(&read(&argument(1))))"#;
    package.add_program("check", checker);
    let codes = ["0", "1", "2", "3", "16", "51"];
    for code in codes {
        package.add_sample(code, code, "");
    }
    let outcome = package.bundler("test app --exe app --checker check").failure();
    assert_eq!(outcome.verdicts(), codes.map(|code| format!("PC {code}")));
    package.add_program("check", r#"eprintln!("ok not partially correct, but wholly")"#);
    package.bundler("test app --exe app --checker check").success();
}

#[test]
#[ignore = "needs python3 and a C++ compiler"]
fn python_and_cpp_need_no_preparing() {
    let package = Package::with_program(r#"print!("{}", input().replace('3', "4"))"#);
    package.write("generate.py", "import sys\nprint(sys.argv[1])");
    package.write("brute.py", "\u{feff}print(input())\r\n");
    package.write("own/verdict.h", "const int REJECTED = 1;");
    let checker = r#"#include <fstream>
        #include "verdict.h"
        int main(int, char** paths) {
            int got, wanted;
            std::ifstream(paths[2]) >> got, std::ifstream(paths[3]) >> wanted;
            return got == wanted ? 0 : REJECTED;
        }"#;
    package.write("own/check.cpp", checker);
    let stress = "stress app --exe app --gen generate.py --brute brute.py --checker own/check.cpp";
    assert_eq!(package.bundler(stress).failure().verdicts(), ["WA seed 3"]);
    package.write("own/verdict.h", "const int REJECTED = 7;");
    assert_eq!(package.bundler(stress).failure().verdicts(), ["PC seed 3"]);
    package.write("own/verdict.h", "");
    package.bundler(stress).failure().says(&["checker", "REJECTED"]);
}

#[rstest]
#[case("check.py", "python3")]
#[case("check.cpp", "g++")]
#[cfg_attr(unix, case("check.sh", "chmod +x"))]
fn what_cannot_run_says_why(#[case] file: &str, #[case] remedy: &str) {
    let package = Package::with_program(DO_NOTHING);
    package.add_sample("1", "", "");
    package.write(file, "");
    let mut command = package.bundler_command(&format!("test app --exe app --checker {file}"));
    // Its PATH has no tool at all; cargo and rustc are given by their own variables.
    command.env("CARGO", paths::cargo()).env("RUSTC", paths::rustc());
    command.env("PATH", package.path("src")).env_remove("CXX");
    run(&mut command).failure().says(&[file, remedy]);
}

#[rstest]
#[case::lone_file("brute.rs", "codeforces")]
#[case::of_the_package("brute", "codeforces")]
#[ignore = "needs a C++ compiler"]
#[case::cpp("brute.cpp", "codeforces")]
#[ignore = "needs a C++ compiler"]
#[case::cpp_for_atcoder("brute.cpp", "atcoder")]
fn helpers_get_the_judges_conditions(#[case] brute: &str, #[case] judge: &str) {
    let rust = r#"fn main() { println!("{}", cfg!(ONLINE_JUDGE)) }"#;
    let cpp = r#"#include <cstdio>
        namespace atcoder {}
        int main() {
        #if !defined(ONLINE_JUDGE) && !(defined(ATCODER) && defined(atcoder))
            std::freopen("output.txt", "w", stdout);
        #endif
            std::puts("true");
        }"#;
    let package = Package::with_program(r#"println!("true")"#);
    package.write("brute.rs", rust);
    package.write("examples/brute.rs", rust);
    package.write("brute.cpp", cpp);
    package.write("tests/samples/app/problem.toml", format!("judge = '{judge}'"));
    let stress = format!("stress app --exe app --gen ./app --brute {brute} --count 1");
    package.bundler(&stress).success();
    assert!(!package.path("output.txt").exists());
}

#[rstest]
#[case("atcoder", true)]
#[case("library-checker", true)]
#[case("none", false)]
fn cpp_is_told_that_it_is_at_a_judge(#[case] judge: &str, #[case] is_told: bool) {
    let package = Package::with_program(DO_NOTHING);
    package.add_sample("1", "", "");
    package.write("tests/samples/app/problem.toml", format!("judge = '{judge}'"));
    package.write("check.cpp", "");
    package.add_program("compiler", r#"eprint!("{:?}", env::args()); exit(1)"#);
    let mut command = package.bundler_command("test app --exe app --checker check.cpp");
    let outcome = run(command.env("CXX", "./compiler")).failure().says(&["-O2"]);
    assert_eq!(outcome.stderr.contains("-DONLINE_JUDGE"), is_told, "{}", outcome.stderr);
}

/// The first program on the path stands in for pyenv, which looks for a version in the current folder.
#[rstest]
#[case::with_no_line("")]
#[cfg_attr(unix, case::by_its_own_line("#!/usr/bin/env python3"))]
fn a_generator_and_a_brute_force_get_the_same_python(#[case] script: &str) {
    let package = Package::with_program(r#"println!("chosen")"#);
    let manager = r#"let is_chosen = fs::exists(".python-version").unwrap();
        match argument(1).as_str() {
            "-c" if is_chosen => println!("{}", read(".python-version")),
            _ => println!("{}", if is_chosen { "chosen" } else { "the system's" }),
        }"#;
    package.add_program(&format!("shims/python3{}", std::env::consts::EXE_SUFFIX), manager);
    package.write(".python-version", package.path("app").to_str().unwrap());
    // The file gets its run bit from a program, and keeps it.
    package.add_program("helper.py", DO_NOTHING);
    package.write("helper.py", script);

    let inherited = std::env::var_os("PATH").unwrap();
    let mut folders = vec![package.path("shims")];
    folders.extend(std::env::split_paths(&inherited));
    let stress = "stress app --exe app --gen helper.py --brute helper.py --count 1";
    let mut command = package.bundler_command(stress);
    run(command.env("PATH", std::env::join_paths(folders).unwrap())).success();
}

#[test]
#[cfg(unix)]
#[ignore = "needs python3"]
fn a_python_checker_that_crashes_is_at_fault() {
    let package = Package::with_program(DO_NOTHING);
    let checker = "import sys\nexec(open(sys.argv[1]).read())";
    package.write("check.py", checker);
    package.add_script("by_its_first_line", r#"exec python3 check.py "$@""#);
    // A trace that it prints on purpose cannot be told from a crash.
    let caught = "import traceback\ntry: 1 / 0\nexcept Exception: traceback.print_exc(); exit(1)";
    for (case, code) in [
        ("1", "int('x')"),
        ("2", "this is no Python"),
        ("3", "sys.exit('too small')"),
        ("4", "assert False, 'two\\nValueError: lines'"),
        ("5", caught),
        ("6", "pass"),
    ] {
        package.add_sample(case, code, "");
    }
    for checker in ["check.py", "by_its_first_line"] {
        let outcome = package.bundler(&format!("test app --exe app --checker {checker}"));
        assert_eq!(outcome.verdicts(), ["FAIL 1", "FAIL 2", "WA 3", "WA 4", "FAIL 5", "AC 6"]);
        outcome.says(&["the checker crashed", "invalid literal", "too small"]);
    }
}

#[rstest]
#[case::node("TypeError: x\n\nNode.js v22.0.0", "FAIL 1")]
#[case::node_assertion("AssertionError [ERR_ASSERTION]: x\n\nNode.js v22.0.0", "WA 1")]
#[case::java("Exception in thread \"main\" java.lang.NullPointerException", "FAIL 1")]
fn other_runtimes_crashes_are_known_by_their_words(#[case] words: &str, #[case] verdict: &str) {
    let package = Package::with_program(DO_NOTHING);
    package.add_program("check", r#"eprint!("{}", read(&argument(1))); exit(1)"#);
    package.add_sample("1", words, "");
    assert_eq!(package.bundler("test app --exe app --checker check").verdicts(), [verdict]);
}

#[rstest]
fn a_kattis_validator_is_named_as_the_cause(#[values(42, 43)] code: u8) {
    let package = Package::with_program(DO_NOTHING);
    package.add_program("check", &format!("exit({code})"));
    package.add_sample("1", "", "");
    let outcome = package.bundler("test app --exe app --checker check").says(&["Kattis validator"]);
    assert_eq!(outcome.verdicts(), ["FAIL 1"]);
}

#[test]
fn a_helpers_panic_is_shown_in_its_own_file() {
    let package = Package::with_main("fn main() {}");
    package.write("check.rs", "fn main() { panic!() }");
    package.add_sample("1", "", "");
    package.bundler("test app --checker check.rs").failure().says(&["panicked at check.rs:1:13"]);
}

#[test]
fn a_file_comes_before_a_target_that_only_has_its_stem() {
    let package = Package::with_program(DO_NOTHING);
    let target = "[[bin]]\nname = 'round-check'\npath = 'src/bin/check.rs'";
    package.write("Cargo.toml", package.read("Cargo.toml") + target);
    package.write("src/bin/check.rs", "It does not compile.");
    package.add_program("check", DO_NOTHING);
    package.add_sample("1", "", "");
    package.bundler("test app --exe app --checker check").success();
}

#[rstest]
#[case("use some_kit::f; fn main() { f() }", true)]
#[case("fn main() { absent() }", false)]
fn a_lone_file_that_needs_a_crate_is_sent_to_the_examples(
    #[case] code: &str,
    #[case] is_told: bool,
) {
    let package = Package::new("--- some-kit/src/lib.rs\npub fn f() {}\n--- src/main.rs");
    package.add_program("app", DO_NOTHING);
    package.add_sample("1", "", "");
    package.write("check.rs", code);
    let outcome = package.bundler("test app --exe app --checker check.rs").failure();
    let messages = outcome.messages().join("\n");
    assert_eq!(messages.contains("examples/check.rs"), is_told, "{messages}");
}

#[test]
fn a_helper_builds_in_a_folder_whose_name_is_like_a_pattern() {
    let package = Package::new(
        "--- [cf]/Cargo.toml\n[package]\nname = 'cf'\nedition = '2021'\n[workspace]
--- [cf]/src/main.rs\nfn main() {}\n--- [cf]/examples/cf_checker.rs\nfn main() {}
--- [cf]/tests/samples/cf/1.in\n--- [cf]/tests/samples/cf/1.out\nanything",
    );
    run(package.bundler_command("test cf").current_dir(package.path("[cf]"))).success();
}

#[test]
fn a_helper_is_built_with_only_the_crates_that_it_names() {
    let package = Package::new(
        "--- src/main.rs\n--- src/lib.rs\nIt does not compile.
--- unused/src/lib.rs\nNor does this.
--- used/src/lib.rs\npub const CODE: i32 = if cfg!(ONLINE_JUDGE) { 7 } else { 0 };
--- examples/app_checker.rs\nfn main() { std::process::exit(used::CODE) }",
    );
    package.add_program("app", DO_NOTHING);
    package.add_sample("1", "", "");
    assert_eq!(package.bundler("test app --exe app").verdicts(), ["AC 1"]);
    package.write("tests/samples/app/problem.toml", "judge = 'codeforces'");
    assert_eq!(package.bundler("test app --exe app").verdicts(), ["PC 1"]);
    package.write("examples/app_checker.rs", "fn main() { absent() }");
    let outcome = package.bundler("test app --exe app").failure();
    outcome.says(&["--> examples/app_checker.rs:1:"]).omits("lib.rs");
}

#[rstest]
#[case::its_library("app::f()")]
#[case::a_crate_that_only_a_macro_names("outer::call!()")]
#[case::its_folder(
    r#"assert!(std::fs::exists(concat!(env!("CARGO_MANIFEST_DIR"), "/src")).unwrap())"#
)]
fn a_helper_that_needs_its_package_gets_it(#[case] body: &str) {
    let package = Package::new(&format!(
        "--- src/main.rs\n--- src/lib.rs\npub fn f() {{}}\n--- inner/src/lib.rs\npub fn f() {{}}
--- outer/src/lib.rs\n#[macro_export] macro_rules! call {{ () => {{ inner::f() }} }}
--- examples/app_checker.rs\nfn main() {{ {body} }}"
    ));
    package.add_program("app", DO_NOTHING);
    package.add_sample("1", "", "");
    package.bundler("test app --exe app").success();
}

#[rstest]
fn one_that_is_not_rust_is_found_by_its_name(#[values("py", "cpp")] extension: &str) {
    let package = Package::with_program(DO_NOTHING);
    let file = format!("examples/app_checker.{extension}");
    package.write(&file, "It does not run.");
    package.add_sample("1", "", "");
    package.bundler("test app --exe app").failure().says(&[&format!("the checker is {file}")]);
    package.write("examples/app_checker.rs", "fn main() {}");
    package.bundler("test app --exe app").failure().says(&["both `app_checker`", &file]);
}
