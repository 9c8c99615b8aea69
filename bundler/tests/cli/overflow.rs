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
fn each_overflow_inside_std_is_shown_at_its_own_call() {
    let package = Package::with_main(&program(
        "let a = vec![if n == 1 { i32::MAX } else { 0 }; n + 1]; let x = a.iter().sum::<i32>();
        let b = vec![if n == 2 { i32::MAX } else { 0 }; n + 1]; let y = b.iter().sum::<i32>();
        let z = (n as i32 / 3 % 2 * 3).pow(n as u32 * 10 * u32::from(n == 3));
        let w = (i32::MIN + 4 - n as i32).abs();
        std::hint::black_box([x, y, z, w]);",
    ));
    for n in ["1", "2", "3", "4"] {
        package.add_sample(n, n, "");
    }
    let places = [3, 4, 5, 6].map(|line| format!("warning: src/main.rs:{line}:"));
    package.bundler("test app").success().says(&places.each_ref().map(String::as_str));
}

#[test]
fn a_constant_that_wraps_gets_the_judges_verdict() {
    let package = Package::with_main(&program(
        "const fn power(n: u32) -> u64 { if n == 0 { 1 } else { power(n - 1) * 131 } }
        const LARGE: u64 = power(20); print!(\"{}\", LARGE % 2 + n as u64);",
    ));
    package.add_sample("1", "3", "4");
    package
        .bundler("test app")
        .success()
        .says(&["warning: src/main.rs:3:", "a constant overflows"]);
}

#[test]
fn a_division_that_overflows_is_not_said_to_wrap() {
    let package = Package::with_main(&program("print!(\"{}\", i32::MIN / (n as i32 - 4));"));
    package.add_sample("1", "3", "");
    assert_eq!(package.bundler("test app").omits("wraps").verdicts(), ["RE 1"]);
}

/// Each fails only the first time that it runs, as a solution with an unlucky key may.
#[rstest]
#[case::a_crash("panic!()", "RE seed 1")]
#[case::a_hang("while std::hint::black_box(n) > 0 {}", "TLE seed 1")]
fn a_failure_stands_though_a_second_run_would_pass(#[case] failure: &str, #[case] verdict: &str) {
    let package = stress_package("", "brute.rs", "");
    let is_first = format!("std::fs::File::create_new({:?}).is_ok()", package.path("has run"));
    package.write("src/main.rs", program(&format!("if {is_first} {{ {failure} }}")));
    let outcome = package.bundler("stress app --gen generate --brute none --count 1");
    assert_eq!(outcome.failure().verdicts(), [verdict]);
}

#[rstest]
#[case::a_silent_hook("std::panic::set_hook(Box::new(|_| ())); print!(\"{}\", n - 5 + 5);", 60)]
#[case::slow_only_with_checks(
    "while format!(\"{:?}\", std::env::current_exe()).contains(\"Checked\") {}
    print!(\"{n}\");",
    1
)]
#[case::recursion_that_the_optimiser_removes(
    "fn depth(n: u64) -> u64 { if n == 0 { 0 } else { n % 7 + depth(n - 1) } }
    print!(\"{}\", depth(n as u64 * 20_000_000).min(3));",
    600
)]
fn the_checks_never_fail_what_the_judge_passes(#[case] body: &str, #[case] seconds: u32) {
    let package = Package::with_main(&program(body));
    package.add_sample("1", "3", "3");
    package.bundler(&format!("test app --time-limit {seconds}")).success();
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
    outcome.says(&[&format!("on seed 3 the brute force overflows at {file}:3:")]);
    assert!(!package.path("tests").exists());
}

#[test]
fn two_that_overflow_alike_do_not_pass() {
    let package = stress_package(WRAPS, "examples/app_brute.rs", "print!(\"{}\", app::scaled(n))");
    package.write("src/lib.rs", "pub fn scaled(n: usize) -> i32 { n as i32 * 1_000_000_000 }");
    let outcome = package.bundler("stress app --gen generate --count 9").failure();
    outcome.says(&["the brute force overflows at src/lib.rs:1:"]);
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
