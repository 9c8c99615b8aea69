//! An overflow is shown at the user's own line, and the verdict is still the judge's.

use crate::support::{PRINT_SEED, Package, READ_N};
use rstest::rstest;

/// A program with the number `n` from its input, and `body` on line 3.
fn program(body: &str) -> String {
    format!("fn main() {{\n{READ_N}\n{body}\n}}")
}

const WRAPS: &str = r#"println!("{}", n as i32 * 1_000_000_000);"#;
const IS_RIGHT: &str = r#"println!("{}", n as i64 * 1_000_000_000);"#;

#[rstest]
#[case::wrong(WRAPS, "3000000000", "WA", "got `-1294967296`")]
#[case::out_of_bounds("println!(\"{}\", vec![0; n][n - 4]);", "0", "RE", "18446744073709551615")]
#[case::harmless("println!(\"{}\", n - 5 + 5);", "3", "AC", "subtract")]
#[case::in_a_thread(
    "let _ = std::thread::spawn(move || print!(\"{}\", n - 5 + 5)).join();",
    "3",
    "AC",
    "subtract"
)]
fn the_verdict_is_the_judges_and_the_line_is_named_once(
    #[case] body: &str,
    #[case] answer: &str,
    #[case] verdict: &str,
    #[case] words: &str,
) {
    let package = Package::with_main(&program(body));
    package.add_sample("1", "3", answer);
    package.add_sample("2", "3", answer);
    let outcome = package.bundler("test app").says(&[words, "warning: src/main.rs:3:"]);
    assert_eq!(outcome.verdicts(), [1, 2].map(|case| format!("{verdict} {case}")));
    assert_eq!(outcome.stderr.matches("with overflow").count(), 1, "{}", outcome.stderr);
    assert_eq!(outcome.code == Some(0), verdict == "AC");
}

#[test]
fn the_library_is_covered_and_a_meant_wrap_is_silent() {
    let library = "pub fn less(n: usize) -> usize {\n n - 1\n}";
    let body = "assert!(!cfg!(debug_assertions)); print!(\"{}\", app::less(n).wrapping_add(usize::MAX) % 2);";
    let package =
        Package::new(&format!("--- src/lib.rs\n{library}\n--- src/main.rs\n{}", program(body)));
    package.add_sample("1", "2", "0");
    package.bundler("test app").success().omits("overflow");
    package.add_sample("2", "0", "0");
    package.bundler("test app").success().says(&["warning: src/lib.rs:2:2: attempt to subtract"]);
}

/// Under Wine 8 a backtrace has no places.
#[test]
#[cfg(unix)]
fn an_overflow_inside_std_is_shown_at_the_call() {
    let sum_of = |value: &str| format!("print!(\"{{}} \", vec![{value}; n].iter().sum::<i32>());");
    let package = Package::with_main(&program(&[sum_of("1"), sum_of("1 << 30")].join("\n")));
    package.add_sample("1", "4", "4 0");
    package.bundler("test app").success().says(&["warning: src/main.rs:4:"]);
}

#[rstest]
#[case::a_silent_hook("std::panic::set_hook(Box::new(|_| ())); print!(\"{}\", n - 5 + 5);")]
#[case::slow_only_with_checks(
    "while format!(\"{:?}\", std::env::current_exe()).contains(\"Checked\") { std::thread::park() }
    print!(\"{n}\");"
)]
#[case::recursion_that_the_optimiser_removes(
    "fn depth(n: u64) -> u64 { if n == 0 { 0 } else { n % 7 + depth(n - 1) } }
    print!(\"{}\", depth(n as u64 * 100_000_000).min(3));"
)]
fn the_checks_never_fail_what_the_judge_passes(#[case] body: &str) {
    let package = Package::with_main(&program(body));
    package.add_sample("1", "3", "3");
    package.bundler("test app").success();
}

fn stress_package(solution: &str, brute_file: &str, brute: &str) -> Package {
    let package = Package::with_main(&program(solution));
    package.write(brute_file, program(brute));
    package.add_program("generate", PRINT_SEED);
    package
}

#[rstest]
fn a_brute_force_that_overflows_is_blamed(#[values("examples/brute.rs", "brute.rs")] file: &str) {
    let package = stress_package(IS_RIGHT, file, WRAPS);
    let outcome = package.bundler(&format!("stress app --gen generate --brute {file}")).failure();
    assert_eq!(outcome.verdicts(), ["FAIL seed 3"]);
    outcome.says(&[&format!("the brute force overflows at {file}:3:")]);
    assert!(!package.path("tests").exists());
}

#[test]
fn two_that_overflow_alike_are_both_told_of() {
    let package = stress_package(WRAPS, "examples/app_brute.rs", "print!(\"{}\", app::scaled(n))");
    package.write("src/lib.rs", "pub fn scaled(n: usize) -> i32 { n as i32 * 1_000_000_000 }");
    let outcome = package.bundler("stress app --gen generate --count 9").success();
    let outcome = outcome.says(&["warning: src/main.rs:3:", "warning: src/lib.rs:1:", "9 of 9"]);
    assert_eq!(outcome.stderr.matches("with overflow").count(), 2, "{}", outcome.stderr);
}

#[test]
fn a_crash_is_saved_without_an_answer_that_overflowed() {
    let package = stress_package(&format!("assert!(n < 3); {IS_RIGHT}"), "brute.rs", WRAPS);
    let outcome = package.bundler("stress app --gen generate --brute brute.rs").failure();
    assert_eq!(outcome.verdicts(), ["RE seed 3"]);
    assert_eq!(package.read("tests/samples/app/stress-3.in"), "3\n");
    assert!(!package.path("tests/samples/app/stress-3.out").exists());
}

#[test]
fn a_generator_may_wrap() {
    let generator = r#"fn main() {
        let seed: u64 = std::env::args().nth(1).unwrap().parse().unwrap();
        println!("{}", (seed + 9) * 6364136223846793005 >> 54);
    }"#;
    let package = stress_package(IS_RIGHT, "examples/app_gen.rs", "");
    package.write("examples/app_gen.rs", generator);
    package.bundler("stress app --brute none --count 3").success().omits("overflow");
}

/// Nothing overflows, so the solution cannot tell which build it is. Its file's name does.
#[test]
fn with_no_brute_force_the_figures_are_the_plain_builds() {
    let body = "assert!(n > 0); eprintln!(\"{:?}\", std::env::current_exe().unwrap().file_name());";
    let package = stress_package(body, "brute.rs", "");
    let outcome = package.bundler("stress app --gen generate --count 1 -v --brute none");
    outcome.success().says(&["solution-Plain"]);
}
