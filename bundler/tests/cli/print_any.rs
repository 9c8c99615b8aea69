//! Problems with many right answers: a checker, and no brute force.

use crate::support::{DO_NOTHING, PRINT_SEED, Package, REPEAT_INPUT};
use rstest::rstest;

const CHECKER: &str = r#"assert_eq!(read(&argument(3)), "");
    exit(i32::from(number(&read(&argument(2))) < number(&read(&argument(1)))))"#;

#[test]
fn a_checker_judges_each_round_and_the_case_that_is_saved() {
    let package = Package::with_program(r#"println!("2")"#);
    package.add_program("generate", PRINT_SEED);
    package.add_program("check", CHECKER);
    let stress = "stress app --exe app --gen generate --brute none --checker check --count 4";
    let test = "test app --exe app --checker check";
    assert_eq!(package.bundler(stress).failure().verdicts(), ["WA seed 3"]);
    assert_eq!(package.bundler(test).failure().verdicts(), ["WA stress-3"]);

    package.add_program("app", REPEAT_INPUT);
    package.bundler(test).success().says(&["the checker and the limits decide"]);
    package.bundler(stress).success().says(&["had valid outputs", "not compared with an answer"]);
}

#[rstest]
#[case("stress-3.in", "RAN stress-3")]
#[case("stress-3-2.in", "RAN stress-3-2")]
#[case("stress-mine.in", "FAIL stress-mine")]
#[case("saved-1.in", "FAIL saved-1")]
#[case("in/stress-3.txt", "FAIL stress-3")]
fn only_a_case_that_stress_saved_may_have_no_answer(#[case] file: &str, #[case] verdict: &str) {
    let package = Package::with_program(REPEAT_INPUT);
    package.write(&format!("tests/samples/app/{file}"), "1");
    assert_eq!(package.bundler("test app --exe app").verdicts(), [verdict]);
}

#[test]
fn beside_a_checker_no_brute_force_is_started() {
    let package = Package::with_program(DO_NOTHING);
    package.bundler("new app_checker").success();
    let stress = || package.bundler("stress app --exe app --gen ./app").failure();
    stress().says(&["`--brute none`", "cargo solve app_brute"]).omits("created");
}

#[test]
fn a_tolerance_never_sets_a_checker_aside() {
    let package = Package::with_program(DO_NOTHING);
    package.add_sample("1", "", "");
    package.bundler("new app_checker").success();
    let outcome = package.bundler("test app --exe app --tolerance 1e-6").failure();
    outcome.says(&["tolerance", "`app_checker`"]);
}

#[test]
fn a_checker_that_reads_the_answer_needs_a_brute_force() {
    let package = Package::with_program(r#"println!("-1")"#);
    package.add_program("generate", PRINT_SEED);
    let checker = "exit(i32::from(number(&read(&argument(2))) != number(&read(&argument(3)))))";
    package.add_program("check", checker);
    let stress = "stress app --exe app --gen generate --brute none --checker check --count 2";
    package.bundler(stress).failure().says(&["needs a brute force", "nothing is saved"]);
}

#[test]
fn a_case_that_nothing_checks_is_counted_apart() {
    let package = Package::with_program(REPEAT_INPUT);
    package.write("tests/samples/app/stress-3.in", "1");
    package.bundler("test app --exe app").success().omits("passed");
    package.add_sample("1", "1", "1");
    let outcome = package.bundler("test app --exe app").success();
    outcome.says(&["1 of 1 samples passed; 1 with no answer"]);
}

#[test]
fn a_problem_with_samples_is_no_checker_whatever_its_name() {
    let package = Package::with_program(DO_NOTHING);
    package.add_sample("1", "", "1");
    package.write("src/bin/app_checker.rs", "fn main() {}");
    package.bundler("test app --exe app").success().says(&["the checker is app_checker"]);
    package.write("tests/samples/app_checker/1.in", "");
    assert_eq!(package.bundler("test app --exe app").verdicts(), ["WA 1"]);
}

#[test]
fn the_checkers_starter_accepts_nothing_and_blames_bad_output() {
    let package = Package::with_program(
        r#"match number(&line()) {
            1 => println!("7"),
            2 => println!("seven"),
            3 => io::stdout().write_all(b"\xff").unwrap(),
            4 => println!("7 7"),
            _ => {}
        }"#,
    );
    for case in ["1", "2", "3", "4", "5"] {
        package.add_sample(case, case, "7");
    }
    package.bundler("new app_checker").success();
    let verdicts = package.bundler("test app --exe app").verdicts();
    assert_eq!(verdicts, ["FAIL 1", "WA 2", "WA 3", "WA 4", "WA 5"]);
}

#[test]
fn the_interactors_starter_answers_one_question_and_accepts_nothing() {
    let package = Package::with_program(r#"if line() == "5" { println!("? 3"); line(); }"#);
    package.add_sample("1", "5", "");
    package.add_sample("2", "6", "");
    package.bundler("new app_interactor").success();
    let outcome = package.bundler("test app --exe app").says(&["< 5\n    > ? 3\n    < yes"]);
    assert_eq!(outcome.verdicts(), ["FAIL 1", "WA 2"]);
}

#[rstest]
#[case("Yes", "YES", "`ignore-case = true`")]
#[case("0.5000001", "0.5", "`tolerance = 1e-6`")]
fn a_hints_line_for_the_problems_file_works(
    #[case] got: &str,
    #[case] answer: &str,
    #[case] line: &str,
) {
    let package = Package::with_program(REPEAT_INPUT);
    package.add_sample("1", got, answer);
    package.bundler("test app --exe app").failure().says(&[line, "problem.toml"]);
    package.write("tests/samples/app/problem.toml", line.trim_matches('`'));
    package.bundler("test app --exe app").success();
}

/// The requirement takes any version, and only the lock file says which.
#[rstest]
#[case::locked_older("rand = '*'", "update rand --precise 0.8.5", "gen_range")]
#[case::with_its_xoshiro("rand = '0.8'\nrand_xoshiro = '0.6'", "fetch", "Xoshiro")]
#[case::with_another_xoshiro("rand = '0.9'\nrand_xoshiro = '0.6'", "fetch", "StdRng")]
#[case::newer("rand = '0.10'\nrand_xoshiro = '0.8'", "fetch", "RngExt")]
#[ignore = "needs the network"]
fn the_generators_starter_fits_the_locked_rand(
    #[case] crates: &str,
    #[case] lock: &str,
    #[case] word: &str,
) {
    let package =
        Package::new(&format!("--- Cargo.toml\n[dev-dependencies]\n{crates}\n--- src/main.rs"));
    package.cargo(lock).success();
    package.bundler("new app_gen").success();
    assert!(package.read("examples/app_gen.rs").contains(word));
    package.cargo("check --examples").success().omits("warning");
}

/// A stand-in for rand has its name and a version.
#[test]
fn the_generators_starter_takes_the_words_of_the_version_in_use() {
    let package = Package::new(
        "--- Cargo.toml\n[dev-dependencies]\nrand.path = 'rand'\n--- src/main.rs
--- rand/Cargo.toml\n[package]\nname = 'rand'\nversion = '0.8.5'\n--- rand/src/lib.rs",
    );
    package.bundler("new app_gen").success();
    assert!(package.read("examples/app_gen.rs").contains("random.gen_range("));
}
