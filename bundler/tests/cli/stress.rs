//! `bundler stress`.

use crate::support::Package;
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
#[cfg(unix)]
fn the_first_difference_becomes_a_new_sample() {
    let package = Package::with_script("read n; echo $((n == 7 ? 0 : 2 * n))");
    package.add_script("numbers", "echo $1");
    package.add_script("slow", "read n; echo $((n + n))");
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
#[cfg(unix)]
fn each_round_runs_under_its_own_seed() {
    let package = Package::with_script("echo $HASH_SEED");
    package.add_script("numbers", "echo $1");
    package.add_script("repeat", "cat");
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

#[cfg(unix)]
#[rstest]
#[case("echo same", Some("only 1 distinct input in 20"))]
#[case("echo $(($1 % 3))", Some("only 3 distinct inputs in 20"))]
#[case("echo $(($1 % 15))", None)]
#[ignore = "slow"]
fn repeated_inputs_are_told_of(#[case] generator: &str, #[case] warning: Option<&str>) {
    let package = Package::with_script("cat");
    package.add_script("generate", generator);
    let outcome = package.bundler("stress app --exe app --gen generate --brute ./app --count 20");
    match warning {
        Some(warning) => outcome.success().says(&["warning", warning]),
        None => outcome.success().omits("warning"),
    };
}

#[cfg(unix)]
#[rstest]
fn the_input_that_breaks_a_helper_is_shown(
    #[values("--brute broken", "--brute ./app --checker broken")] flags: &str,
) {
    let package = Package::with_script("cat");
    package.add_script("generate", "echo input of $1");
    package.add_script("broken", "exit 9");
    let outcome = package.bundler(&format!("stress app --exe app --gen generate {flags}"));
    outcome.failure().says(&["input:\n    input of 1"]);
}

#[cfg(unix)]
#[rstest]
#[case::beside_a_wrong_answer("cat", Some(1))]
#[case::in_every_round("exit", Some(0))]
fn a_brute_force_that_prints_nothing_is_told_of(#[case] solution: &str, #[case] code: Option<i32>) {
    let package = Package::with_script(solution);
    package.add_script("generate", "echo $1");
    package.add_script("brute", "cat >output.txt");
    let outcome = package.bundler("stress app --exe app --gen generate --brute brute --count 2");
    assert_eq!(outcome.says(&["the brute force printed nothing"]).code, code);
}
