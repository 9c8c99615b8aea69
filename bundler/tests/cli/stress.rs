//! `bundler stress`.

use crate::support::{DO_NOTHING, PRINT_SEED, Package, REPEAT_INPUT};
use rstest::{fixture, rstest};

/// The solution doubles a number, and is wrong on 7. The brute force gives up on 20.
#[fixture]
fn package() -> Package {
    let read = "let n: u64 = std::io::stdin().lines().next().unwrap().unwrap().parse().unwrap();";
    Package::new(&format!(
        r#"--- src/main.rs
fn main() {{ {read} println!("{{}}", if n == 7 {{ 0 }} else {{ 2 * n }}) }}
--- examples/slow.rs
fn main() {{ {read} assert!(n != 20, "too large"); println!("{{}}", n + n) }}
--- examples/numbers.rs
fn main() {{ println!("{{}}", std::env::args().nth(1).unwrap()) }}"#
    ))
}

const STRESS: &str = "stress app --gen numbers --brute slow";

#[rstest]
#[ignore = "slow"]
fn stops_after_the_count(package: Package) {
    package.bundler(&format!("{STRESS} --count 6")).success().says(&["3/6", "6 of 6"]);
    assert!(!package.path("tests").exists());
}

#[test]
fn the_first_difference_becomes_a_new_sample() {
    let solution = r#"let n = number(&line()); println!("{}", if n == 7 { 0 } else { 2 * n })"#;
    let package = Package::with_program(solution);
    package.add_program("numbers", PRINT_SEED);
    package.add_program("slow", r#"println!("{}", 2 * number(&line()))"#);
    package.write("tests/samples/app/stress-7.in", "1");
    package.write("tests/samples/app/stress-7.out", "2");
    let outcome = package.bundler("stress app --exe app --gen ./numbers --brute ./slow").failure();
    outcome.says(&["expected `14`, got `0`", "stress-7-2.in"]);
    let saved = ["7.in", "7-2.in", "7-2.out"]
        .map(|end| package.read(&format!("tests/samples/app/stress-{end}")));
    assert_eq!(saved, ["1", "7\n", "14\n"]);
    package.bundler("test app --exe app").failure().says(&["1 of 2 samples failed"]);
}

#[test]
fn each_round_runs_under_its_own_seed() {
    let package = Package::with_program(r#"println!("{}", env::var("HASH_SEED").unwrap())"#);
    package.add_program("numbers", PRINT_SEED);
    package.add_program("repeat", REPEAT_INPUT);
    package.bundler("stress app --exe app --gen ./numbers --brute ./repeat --count 2").success();
}

#[rstest]
#[ignore = "slow"]
fn a_broken_helper_is_blamed_and_saves_nothing(package: Package) {
    let outcome = package.bundler(&format!("{STRESS} --seed 18")).failure();
    outcome.says(&["on seed 20 the brute force", "too large"]);
    let outcome = package.bundler("stress app --gen number --brute slow").failure();
    outcome.says(&["generator", "did you mean numbers?"]);
    assert!(!package.path("tests").exists());
}

#[rstest]
#[case(1, Some("only 1 distinct input in 20"))]
#[case(3, Some("only 3 distinct inputs in 20"))]
#[case(15, None)]
#[ignore = "slow"]
fn repeated_inputs_are_told_of(#[case] period: u8, #[case] warning: Option<&str>) {
    let package = Package::with_program(REPEAT_INPUT);
    let generator = format!(r#"println!("{{}}", number(&argument(1)) % {period})"#);
    package.add_program("generate", &generator);
    let outcome = package.bundler("stress app --exe app --gen generate --brute ./app --count 20");
    match warning {
        Some(warning) => outcome.success().says(&["warning", warning]),
        None => outcome.success().omits("warning"),
    };
}

#[rstest]
fn the_input_that_breaks_a_helper_is_shown(
    #[values("--brute broken", "--brute ./app --checker broken")] flags: &str,
) {
    let package = Package::with_program(REPEAT_INPUT);
    package.add_program("generate", r#"println!("input of {}", argument(1))"#);
    package.add_program("broken", "exit(9)");
    let outcome = package.bundler(&format!("stress app --exe app --gen generate {flags}"));
    outcome.failure().says(&["input:\n    input of 1"]);
}

#[test]
fn a_brute_force_that_fails_says_where_it_ran() {
    let package = Package::with_program(DO_NOTHING);
    package.write("table.txt", "");
    package.add_program("brute", r#"read("table.txt");"#);
    let outcome = package.bundler("stress app --exe app --gen ./app --brute brute");
    outcome.failure().says(&["the brute force ended", "an empty temporary folder"]);
}

#[rstest]
#[case::beside_a_wrong_answer(REPEAT_INPUT, Some(1))]
#[case::in_every_round(DO_NOTHING, Some(0))]
fn a_brute_force_that_prints_nothing_is_told_of(#[case] solution: &str, #[case] code: Option<i32>) {
    let package = Package::with_program(solution);
    package.add_program("generate", PRINT_SEED);
    package.add_program("brute", r#"write("output.txt", &input())"#);
    let outcome = package.bundler("stress app --exe app --gen generate --brute brute --count 2");
    assert_eq!(outcome.says(&["the brute force printed nothing"]).code, code);
}
