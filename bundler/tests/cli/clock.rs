//! One clock for every command: processor time, with an end for a run that idles or drags on.

use crate::support::{PRINT_SEED, Package, REPEAT_INPUT};

/// A program that naps this many times, for a twentieth of a second each.
#[cfg(target_os = "linux")]
fn napper(naps: u32) -> Package {
    let nap = "std::thread::sleep(std::time::Duration::from_millis(50))";
    let package = Package::with_program(&format!("for _ in 0..{naps} {{ {nap} }}"));
    package.add_sample("1", "", "");
    package
}

/// So does one that waits for a busy core.
#[test]
#[cfg(target_os = "linux")]
fn a_solution_is_not_charged_while_it_waits() {
    napper(50).bundler("test app --exe app --time-limit 2").success();
}

#[test]
#[cfg(target_os = "linux")]
fn a_run_that_drags_on_is_ended_by_the_wall_clock() {
    let outcome = napper(10_000).bundler("test app --exe app --time-limit 0.4");
    assert_eq!(outcome.says(&["the solution was killed after"]).verdicts(), ["TLE 1"]);
}

#[test]
#[cfg(target_os = "linux")]
fn the_work_of_a_scripts_child_is_charged() {
    let package = Package::with_main("fn main() {}");
    package.add_script("app", "sh -c 'while :; do :; done'; true");
    package.add_sample("1", "", "");
    let outcome = package.bundler("test app --exe app --time-limit 0.5");
    assert_eq!(outcome.says(&["took more than 0.5 s"]).verdicts(), ["TLE 1"]);
}

/// The generator ignores its seed, so a round that was played again would get another input.
#[test]
fn a_hang_beside_other_rounds_stands() {
    let package =
        Package::with_program(r#"let n = line(); if n == "7" { hang() } println!("{n}")"#);
    let generator = r#"let is_first = fs::File::create_new("has run").is_ok();
        println!("{}", if is_first { "7".into() } else { argument(1) + "0" })"#;
    package.add_program("generate", generator);
    package.add_program("brute", REPEAT_INPUT);
    let stress = "stress app --exe app --gen generate --brute brute --count 20 --time-limit 0.5";
    assert_eq!(package.bundler(stress).failure().verdicts(), ["TLE seed 1"]);
}

#[test]
fn a_program_with_no_memory_limit_has_a_ceiling() {
    let package = Package::with_program(REPEAT_INPUT);
    package.add_program("generate", PRINT_SEED);
    let greedy = "let kept: Vec<_> = (0..220).map(|_| vec![1u8; 10 << 20]).collect(); hang()";
    package.add_program("brute", greedy);
    let stress = "stress app --exe app --gen generate --brute brute --count 1 --time-limit 6";
    let outcome = package.bundler(stress).failure();
    outcome.says(&["the brute force needed 2", "--memory-limit"]);
}
