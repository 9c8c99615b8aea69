//! `problem.toml`.

use crate::support::Package;
use rstest::{fixture, rstest};

const FILE: &str = "tests/samples/app/problem.toml";

#[fixture]
fn package() -> Package {
    let package = Package::with_main(
        r#"fn main() {
    std::hint::black_box(vec![1u8; 40 << 20]);
    let start = std::time::Instant::now();
    while start.elapsed().as_millis() < 300 {}
    println!("yes 1.05");
}"#,
    );
    package.add_sample("1", "", "YES 1");
    package
}

/// Every key of format 2.
const FULL: &str = "# A comment.
name = 'A. Théâtre'
group = 'Round 1'
url = 'https://example.com/a'
judge = 'atcoder'
time-limit = 30
memory-limit = 256
tolerance = 0.1
ignore-case = true
interactive = false
";

#[rstest]
#[ignore = "slow"]
fn it_stands_in_for_flags_however_it_was_saved(package: Package) {
    let windows = format!("\u{feff}{}", FULL.replace('\n', " \r\n"));
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for saved in [FULL.into(), windows.into(), utf16] {
        package.write(FILE, saved);
        package.bundler("test app").success().says(&["edition 2024"]);
    }
    package.bundler("bundle app").success().says(&["edition 2024"]);
    package.bundler(&format!("bundle app -o {FILE}")).failure().says(&["would be lost"]);
}

#[rstest]
#[case("time-limit = 0.01", "--time-limit 30", "TLE 1")]
#[case("memory-limit = 20", "--memory-limit 256", "MLE 1")]
#[case("tolerance = 0.01", "--tolerance 0.1", "WA 1")]
#[ignore = "slow"]
fn flags_win(package: Package, #[case] line: &str, #[case] flag: &str, #[case] verdict: &str) {
    let others = FULL.lines().filter(|other| !other.starts_with(&line[..4]));
    package.write(FILE, others.chain([line]).collect::<Vec<_>>().join("\n"));
    assert_eq!(package.bundler("test app").verdicts(), [verdict]);
    package
        .bundler(&format!("test app {flag} --judge codeforces"))
        .success()
        .says(&["edition 2021"]);
}

#[rstest]
#[case("time-limit = 0.05", "hang()", "TLE 1")]
#[case("tolerance = 0.1", r#"println!("YES 1.05")"#, "AC 1")]
#[case("ignore-case = true", r#"println!("yes 1")"#, "AC 1")]
fn each_setting_reaches_the_verdict(#[case] line: &str, #[case] run: &str, #[case] verdict: &str) {
    let package = Package::with_program(run);
    package.add_sample("1", "", "YES 1");
    package.write(FILE, line);
    let outcome = package.bundler("test app --exe app").omits(" 2 s");
    assert_eq!(outcome.verdicts(), [verdict]);
}

#[rstest]
#[case("timelimit = 2", "time-limit")]
#[case("time-limit = '2s'", "invalid type")]
#[case("memory-limit = -1", "at least 1")]
#[case("tolerance = 1e6", "1e-6")]
#[case("judge = 'acoder'", "atcoder")]
#[case("interactive = yes", "must be quoted")]
#[case("url = 'again'", "duplicate")]
fn a_mistake_is_given_with_its_key_and_line(
    package: Package,
    #[case] line: &str,
    #[case] message: &str,
) {
    package.write(FILE, format!("\u{feff}url = ''\r\n\r\n{line}\r\n"));
    for command in ["test app", "bundle app"] {
        package.bundler(command).failure().says(&["problem.toml:3: ", line, message]);
    }
}

#[rstest]
fn an_interactive_problem_asks_for_its_interactor(package: Package) {
    package.write(FILE, "interactive = true");
    package.bundler("test app").failure().says(&["app_interactor`", "--interactor"]);
}
