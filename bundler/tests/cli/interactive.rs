//! Interactive problems.

use crate::support::{DO_NOTHING, Outcome, Package};
use rstest::{fixture, rstest};

/// Passes its input's first line on, and wants the double of the number there.
const INTERACTOR: &str = r#"fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let order = std::fs::read_to_string(&arguments[0]).unwrap();
    print!("{order}");
    let Some(Ok(reply)) = std::io::stdin().lines().next() else { std::process::exit(2) };
    std::fs::write(&arguments[1], format!("{reply} {}", arguments.len())).unwrap();
    if reply.parse().ok() != order.trim().parse::<u32>().ok().map(|n| 2 * n) {
        println!("-1");
        eprintln!("not the double");
        std::process::exit(1);
    }
    println!("0");
}"#;

#[fixture]
fn package() -> Package {
    let package = Package::with_main(
        r#"fn main() {
    let mut lines = std::io::stdin().lines().map(Result::unwrap);
    match lines.next().unwrap().parse::<u32>().unwrap() {
        2 => println!("wrong"),
        3 => panic!("on its own"),
        4 => print!("8"),
        5 => return,
        n => println!("{}", 2 * n),
    }
    assert_eq!(lines.next().unwrap(), "0");
}"#,
    );
    package.write("src/bin/app_interactor.rs", INTERACTOR);
    package
}

#[rstest]
#[ignore = "slow"]
fn the_side_that_fails_first_decides(package: Package) {
    for n in ["1", "2", "3", "4", "5"] {
        package.write(&format!("tests/samples/app/{n}.in"), n);
    }
    let outcome = package.bundler("test app --time-limit 3").failure();
    assert_eq!(outcome.verdicts(), ["AC 1", "WA 2", "RE 3", "TLE 4", "WA 5"]);
    outcome.says(&[
        "    < 2\n    > wrong\n    < -1\n",
        "not the double",
        "on its own",
        "flush after each query",
    ]);
}

#[rstest]
#[ignore = "slow"]
fn a_checker_gets_what_the_interactor_wrote(package: Package) {
    let checker = r#"fn main() {
        let text = |i| std::fs::read_to_string(std::env::args().nth(i).unwrap()).unwrap();
        std::process::exit((text(2) != text(3).trim()).into());
    }"#;
    package.write("check.rs", checker);
    package.write("talk.rs", INTERACTOR);
    package.add_sample("1", "1", "2 3");
    package.add_sample("6", "6", "other");
    let outcome = package.bundler("test app --interactor talk.rs --checker check.rs").failure();
    assert_eq!(outcome.verdicts(), ["AC 1", "WA 6"]);
}

#[rstest]
#[ignore = "slow"]
fn stress_needs_no_brute_force(package: Package) {
    package
        .write("numbers.rs", r#"fn main() { println!("{}", std::env::args().nth(1).unwrap()) }"#);
    package.bundler("stress app --gen numbers.rs").failure().says(&["seed 2 fails", "> wrong"]);
    assert_eq!(package.bundler("test app").failure().verdicts(), ["WA stress-2"]);
    std::fs::remove_file(package.path("src/bin/app_interactor.rs")).unwrap();
    package.bundler("stress app --gen numbers.rs").failure().says(&["--brute"]);
}

/// The crate stands in for proconio, which the bundler knows by its name.
#[rstest]
#[ignore = "slow"]
#[case("0.4.5", "in proconio 0.4.5, `input!` waits")]
#[case("0.5.0", "in proconio 0.5.0, `read_value!` waits")]
#[ignore = "slow"]
#[case("0.6.0", "`input_once!` and `read_value_once!` wait")]
fn the_hint_on_a_deadlock_fits_the_users_proconio(#[case] version: &str, #[case] hint: &str) {
    let package = Package::new(&format!(
        "--- proconio/Cargo.toml\n[package]\nname = 'proconio'\nversion = '{version}'\nedition = '2021'
--- proconio/src/lib.rs\npub fn wait() {{ loop {{ std::thread::park() }} }}
--- src/main.rs\nfn main() {{ proconio::wait() }}"
    ));
    package.add_program("talk", DO_NOTHING);
    package.add_sample("1", "", "");
    package.bundler("test app --interactor talk --time-limit 0.1").failure().says(&[hint]);
}

/// What the hint and the manual say of each macro.
#[rstest]
#[case("0.4.5", "input! { n: u32 }", "TLE 1")]
#[case("0.4.5", "input_interactive! { n: u32 }", "AC 1")]
#[case("0.5.0", "input! { n: u32 }", "AC 1")]
#[case("0.5.0", "let n = read_value!(u32);", "TLE 1")]
#[case("0.5.0", "input_interactive! { n: u32 }", "AC 1")]
#[case("0.6.0", "input! { n: u32 }", "AC 1")]
#[case("0.6.0", "let n = read_value!(u32);", "AC 1")]
#[case("0.6.0", "input_once! { n: u32 }", "TLE 1")]
#[case("0.6.0", "let n = read_value_once!(u32);", "TLE 1")]
#[ignore = "needs the network"]
fn some_of_proconios_macros_wait_for_the_end(
    package: Package,
    #[case] version: &str,
    #[case] read: &str,
    #[case] verdict: &str,
) {
    let main = format!("use proconio::*; fn main() {{ {read} println!(\"{{}}\", 2 * n) }}");
    package.write("src/main.rs", main);
    package.write("Cargo.toml", package.read("Cargo.toml") + &format!("proconio = '={version}'"));
    package.write("tests/samples/app/1.in", "21");
    assert_eq!(package.bundler("test app --time-limit 1").verdicts(), [verdict]);
}

/// The two are small programs, and the sample's answer is 7.
fn talk(solution: &str, interactor: &str, limit: &str) -> Outcome {
    let package = Package::with_program(solution);
    package.add_program("talk", interactor);
    judge_dialogue(&package, limit)
}

/// The same with shell scripts.
#[cfg(target_os = "linux")]
fn talk_in_shell(solution: &str, interactor: &str, limit: &str) -> Outcome {
    let package = Package::with_main("fn main() {}");
    package.add_script("app", solution);
    package.add_script("talk", interactor);
    judge_dialogue(&package, limit)
}

fn judge_dialogue(package: &Package, limit: &str) -> Outcome {
    package.add_sample("1", "", "7");
    package.bundler(&format!("test app --exe app --interactor talk --time-limit {limit}"))
}

#[rstest]
#[case(r#"println!("7")"#, "AC 1")]
#[case(r#"println!("8")"#, "WA 1")]
#[case(r#"println!("7"); exit(1)"#, "RE 1")]
fn the_interactor_and_the_exit_code_decide(#[case] solution: &str, #[case] verdict: &str) {
    let interactor = r#"if line() != "7" { exit(1) }"#;
    assert_eq!(talk(solution, interactor, "10").verdicts(), [verdict]);
}

/// Closes a small program's standard output.
const CLOSE: &str = r#"
    #[cfg(unix)]
    drop(unsafe { <fs::File as std::os::fd::FromRawFd>::from_raw_fd(1) });
    #[cfg(windows)]
    drop(unsafe {
        use std::os::windows::io::{AsRawHandle, FromRawHandle};
        fs::File::from_raw_handle(io::stdout().as_raw_handle())
    });"#;

#[rstest]
#[case::the_interactor_closes(
    r#"print!("{}", input())"#,
    &format!(r#"println!("7"); {CLOSE} assert_eq!(line(), "7")"#)
)]
#[case::the_solution_closes(
    &format!(r#"println!("7"); {CLOSE} line();"#),
    r#"assert_eq!(input(), "7\n"); println!("ok")"#
)]
fn the_end_of_a_stream_is_passed_on(#[case] solution: &str, #[case] interactor: &str) {
    talk(solution, interactor, "10").success();
}

#[cfg(target_os = "linux")]
#[rstest]
#[case::between("for i in $(seq 150); do sleep 0.01; echo 1; read x; done")]
#[case::computing("timeout 1.5 sh -c 'while :; do :; done'; echo 1")]
#[ignore = "slow"]
fn the_interactors_time_is_not_the_solutions(#[case] interactor: &str) {
    talk_in_shell("cat", interactor, "1").success();
}

#[rstest]
#[ignore = "slow"]
#[case::deadlock("line();", "line();")]
#[case::sleep("hang()", r#"println!("1")"#)]
#[ignore = "slow"]
#[case::endless_loop("loop {}", "hang()")]
#[ignore = "slow"]
#[case::endless_queries(r#"loop { println!("y") }"#, "loop { line(); }")]
fn the_solutions_time_still_counts(#[case] solution: &str, #[case] interactor: &str) {
    assert_eq!(talk(solution, interactor, "0.3").verdicts(), ["TLE 1"]);
}

#[rstest]
#[case("8", "WA 1")]
#[case(" 7", "AC 1")]
#[case("", "AC 1")]
fn with_no_checker_a_tout_is_compared_as_an_output(#[case] tout: &str, #[case] verdict: &str) {
    let outcome = talk(DO_NOTHING, &format!("write(&argument(2), {tout:?})"), "10");
    assert_eq!(outcome.says(&["the interactor is talk"]).verdicts(), [verdict]);
}

#[cfg(target_os = "linux")]
#[rstest]
#[case::deadlock_in_an_event_loop("import select; select.select([0], [], [])", "TLE 1")]
#[case::deadlock_with_a_watchdog(
    "import threading, time
def watch():
    while True: time.sleep(0.01)
threading.Thread(target=watch).start(); input()",
    "TLE 1"
)]
#[ignore = "slow, and needs python3"]
fn a_deadlock_is_ended_whatever_the_interactor_waits_in(
    #[case] python: &str,
    #[case] verdict: &str,
) {
    let outcome = talk_in_shell("read x", &format!("exec python3 -c '{python}'"), "0.5");
    assert_eq!(outcome.verdicts(), [verdict], "{}", outcome.stdout);
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "slow, and needs python3"]
fn a_solutions_watchdog_does_not_hide_its_deadlock() {
    let python = "import threading; threading.Timer(60, exit).start(); input()";
    let outcome = talk_in_shell(&format!("exec python3 -c '{python}'"), "read x", "0.5");
    assert_eq!(outcome.verdicts(), ["TLE 1"]);
}

#[test]
fn with_no_interactor_the_solution_is_still_compiled() {
    let package = Package::with_main("fn main() { absent() }");
    package.write("tests/samples/app/problem.toml", "interactive = true");
    package.bundler("test app").failure().says(&["E0425"]).omits("by hand");
    package.write("src/main.rs", "fn main() {}");
    package.bundler("test app").failure().says(&["app_interactor", "`cargo run -p app --bin app`"]);
}
