//! Interactive problems.

use crate::package::Package;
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
fn the_side_that_fails_first_decides(package: Package) {
    for n in ["1", "2", "3", "4", "5"] {
        package.write(&format!("tests/samples/app/{n}.in"), n);
    }
    let outcome = package.bundler("test app --time-limit 3").failure();
    assert_eq!(outcome.verdicts(), ["AC 1", "WA 2", "RE 3", "TLE 4", "WA 5"]);
    outcome.says(&["    < 2\n    > wrong\n    < -1\n", "not the double", "on its own", "flush"]);
}

#[rstest]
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
fn stress_needs_no_brute_force(package: Package) {
    package
        .write("numbers.rs", r#"fn main() { println!("{}", std::env::args().nth(1).unwrap()) }"#);
    package.bundler("stress app --gen numbers.rs").failure().says(&["seed 2 fails", "> wrong"]);
    assert_eq!(package.bundler("test app").failure().verdicts(), ["WA stress-2"]);
    std::fs::remove_file(package.path("src/bin/app_interactor.rs")).unwrap();
    package.bundler("stress app --gen numbers.rs").failure().says(&["--brute"]);
}

#[rstest]
fn the_documented_way_to_read_with_proconio_works(package: Package) {
    let manual = include_str!("../../../docs/testing.md").replace("\r\n", "\n");
    let example = manual.split("```rust\n").nth(1).unwrap().split("```").next().unwrap();
    package.write("src/main.rs", example);
    package.write("Cargo.toml", package.read("Cargo.toml") + "proconio = '=0.5.0'");
    package.write("tests/samples/app/1.in", "21");
    package.bundler("test app --time-limit 20").success();
}
