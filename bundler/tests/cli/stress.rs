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
#[case(1, "brute", Some(1), "the same input in all 10 rounds")]
#[case(1, "none", Some(0), "kept to the limits")]
#[case(3, "brute", Some(0), "only 3 of the generator's 10 inputs differ")]
fn rounds_on_one_input_compare_too_little(
    #[case] period: u8,
    #[case] brute: &str,
    #[case] code: Option<i32>,
    #[case] words: &str,
) {
    let package = Package::with_program(REPEAT_INPUT);
    package.add_program("brute", REPEAT_INPUT);
    let generator = format!(r#"println!("{{}}", number(&argument(1)) % {period})"#);
    package.add_program("generate", &generator);
    let stress = format!("stress app --exe app --gen generate --brute {brute} --count 10");
    assert_eq!(package.bundler(&stress).says(&[words]).code, code);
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
#[case::beside_a_wrong_answer(REPEAT_INPUT)]
#[case::in_every_round(DO_NOTHING)]
fn a_brute_force_that_prints_nothing_fails(#[case] solution: &str) {
    let package = Package::with_program(solution);
    package.add_program("generate", PRINT_SEED);
    package.add_program("brute", r#"write("output.txt", &input())"#);
    let outcome = package.bundler("stress app --exe app --gen generate --brute brute --count 2");
    outcome.failure().says(&["the brute force printed nothing"]);
}

#[test]
fn missing_helpers_are_started_and_then_found_by_their_names() {
    let package = Package::with_program("println!(\"{}\", line())");
    let stress = || package.bundler("stress app --exe app --count 3");
    stress().failure().says(&["created examples/app_gen.rs", "created examples/app_brute.rs"]);
    stress().failure().says(&["the generator ended", "not yet implemented"]).omits("created");

    let fill_in = |file: &str, start: &str, with: &str| {
        package.write(file, package.read(file).replace(start, with));
    };
    fill_in("examples/app_gen.rs", "todo!", "// ");
    let outcome = stress().failure().says(&["the brute force ended", "not yet implemented"]);
    assert!(!package.path("tests").exists());
    assert_eq!(stress().stdout, outcome.stdout, "the same seed gave another input");
    fill_in("examples/app_brute.rs", "todo!(\"print the answer for n = ", "println!(\"");
    stress().success().says(&["3 of 3"]).omits("warning");
}

#[test]
#[ignore = "needs the network"]
fn the_starters_use_the_crates_that_the_package_has() {
    let package = Package::new(
        "--- Cargo.toml\n[dependencies]\nproconio = '=0.5.0'\nrand_xoshiro = '=0.7.0'
[dev-dependencies]\nrand = { version = '=0.9.2', default-features = false }
--- src/main.rs\nfn main() {}",
    );
    package.bundler("stress app").failure();
    assert!(package.read("examples/app_gen.rs").contains("random_range"));
    assert!(package.read("examples/app_brute.rs").contains("input!"));
    package.cargo("check --examples").success().omits("warning");
}

#[test]
fn a_starter_never_takes_the_place_of_a_file() {
    let package = Package::new(
        "--- Cargo.toml\nautoexamples = false\n--- src/main.rs\n--- examples/app_gen.rs\nmine",
    );
    package.bundler("stress app").failure().says(&["examples/app_gen.rs", "[[example]]"]);
    assert_eq!(package.read("examples/app_gen.rs"), "mine\n");
}

#[test]
fn with_no_brute_force_only_the_limits_are_judged() {
    let package = Package::with_program("assert_ne!(number(&line()), 3); println!(\"anything\")");
    package.add_program("generate", PRINT_SEED);
    let stress = "stress app --exe app --gen generate --brute none";
    let outcome = package.bundler(&format!("{stress} --count 2")).success();
    outcome.says(&["2 of 2", " ms", "; no answer was checked"]).omits("passed");
    let outcome = package.bundler(stress).failure().says(&["stress-3.in", "it has no answer"]);
    assert_eq!(outcome.verdicts(), ["RE seed 3"]);
    assert_eq!(package.read("tests/samples/app/stress-3.in"), "3\n");
    assert!(!package.path("tests/samples/app/stress-3.out").exists());
}

/// On Windows a program's stack is 1 MiB, unless the linker is told otherwise.
#[rstest]
fn a_brute_force_gets_the_judges_stack(#[values("brute", "brute.rs")] brute: &str) {
    let deep = "fn dive(mib: u8) { let frame = std::hint::black_box([mib; 1 << 20]);
        if mib > 0 { dive(mib - 1) } std::hint::black_box(&frame); } fn main() { dive(20); println!(\"1\") }";
    let package = Package::with_program(r#"println!("1")"#);
    package.write("brute.rs", deep);
    package.write("examples/brute.rs", deep);
    package
        .bundler(&format!("stress app --exe app --gen ./app --brute {brute} --count 1"))
        .success();
}

#[rstest]
fn the_solution_is_not_its_own_brute_force(
    #[values("--brute app", "--brute copy.rs", "--exe generate --brute ./generate")] flags: &str,
) {
    let package = Package::with_main("fn main() { println!(\"1\") }");
    package.write("copy.rs", package.read("src/main.rs"));
    package.add_program("generate", PRINT_SEED);
    let outcome = package.bundler(&format!("stress app --gen generate --count 1 {flags}"));
    outcome.failure().says(&["is the solution"]);
}

#[test]
fn a_case_is_saved_once_and_a_wrong_saved_answer_is_named() {
    let package = Package::with_program(REPEAT_INPUT);
    package.add_program("generate", PRINT_SEED);
    package.add_program("brute", r#"print!("{}", input().replace('2', "0"))"#);
    let stress = || package.bundler("stress app --exe app --gen generate --brute brute --count 3");
    stress().failure().says(&["saved as tests/samples/app/stress-2.in"]);
    stress().failure().says(&["already saved as tests/samples/app/stress-2.in"]).omits("warning");
    assert_eq!(package.path("tests/samples/app").read_dir().unwrap().count(), 2);

    package.add_program("brute", REPEAT_INPUT);
    stress().failure().says(&["contradicts the saved answer tests/samples/app/stress-2.out"]);
    assert_eq!(package.read("tests/samples/app/stress-2.out"), "0\n");
}

#[test]
fn another_right_answer_contradicts_no_saved_one() {
    let package = Package::with_program(REPEAT_INPUT);
    package.add_program("accept", DO_NOTHING);
    package.add_program("generate", PRINT_SEED);
    package.add_sample("stress-1", "1", "one");
    let stress = "stress app --exe app --gen generate --brute ./app --checker accept --count 1";
    package.bundler(stress).success().omits("warning");
}
