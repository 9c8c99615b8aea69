//! Problems that read and write named files.

use crate::support::{PRINT_SEED, Package, REPEAT_INPUT};
use rstest::rstest;

const FILE: &str = "tests/samples/app/problem.toml";
const BOTH: &str = "input-file = 'sum.in'\noutput-file = 'sum.out'";

#[rstest]
#[case(
    BOTH,
    r#"assert!(files_here() == 1 && input().is_empty());
    write("sum.out", &read("sum.in"));
    println!("noise");"#
)]
#[case(
    "input-file = 'sum.in'",
    r#"assert_eq!(files_here(), 1); print!("{}", read("sum.in")); write("litter", "");"#
)]
#[case("output-file = 'sum.out'", r#"assert_eq!(files_here(), 0); write("sum.out", &input());"#)]
fn each_case_has_an_empty_folder(#[case] settings: &str, #[case] solution: &str) {
    let package = Package::with_program(solution);
    package.write(FILE, settings);
    package.add_sample("1", "a", "a");
    package.add_sample("2", "b", "b");
    package.add_sample("3", "c", "d");
    assert_eq!(package.bundler("test app --exe app").verdicts(), ["AC 1", "AC 2", "WA 3"]);
    assert!(!package.path("sum.out").exists());
}

#[test]
fn standard_output_is_not_the_file() {
    let package = Package::with_program(r#"print!("{}", read("sum.in"))"#);
    package.write(FILE, BOTH);
    package.add_sample("1", "a", "a");
    let outcome = package.bundler("test app --exe app").says(&["did not write sum.out"]);
    assert_eq!(outcome.verdicts(), ["WA 1"]);
    let flood = r#"io::copy(&mut io::repeat(b'y'), &mut fs::File::create("sum.out").unwrap());"#;
    package.add_program("app", flood);
    package.bundler("test app --exe app --time-limit 100").failure().says(&["over 64 MiB"]);
    package.bundler("test app --exe app --interactor ./app").failure().says(&["`input-file`"]);
}

#[rstest]
fn a_brute_force_may_use_either(
    #[values(REPEAT_INPUT, r#"write("sum.out", &read("sum.in"))"#)] brute: &str,
) {
    let package = Package::with_program(r#"write("sum.out", &read("sum.in").replace('3', "4"))"#);
    package.write(FILE, BOTH);
    package.add_program("generate", PRINT_SEED);
    package.add_program("brute", brute);
    let outcome = package.bundler("stress app --exe app --gen generate --brute brute").failure();
    outcome.says(&["seed 3 fails", "expected `3`, got `4`"]);
}

#[rstest]
fn only_a_plain_name_will_do(#[values("input-file", "output-file")] key: &str) {
    let package = Package::with_program(REPEAT_INPUT);
    package.add_sample("1", "a", "a");
    for name in ["", ".", "..", "../a", "/a", "a/b", r"a\b", "C:a"] {
        package.write(FILE, format!("{key} = '{name}'"));
        package.bundler("test app --exe app").failure().says(&["toml:1: ", "plain file name"]);
    }
}

#[rstest]
#[case::a_named_file(r#"fs::create_dir("o.txt").unwrap()"#, "output-file = 'o.txt'", "o.txt")]
#[cfg_attr(unix, case::standard_output(r#"fs::remove_file("../stdout").unwrap()"#, "", "stdout"))]
fn an_output_that_cannot_be_read_is_not_judged(
    #[case] solution: &str,
    #[case] settings: &str,
    #[case] name: &str,
) {
    let package = Package::with_program(solution);
    package.add_sample("1", "", "");
    package.write("tests/samples/app/problem.toml", settings);
    let cause = format!("cannot read the program's {name}: ");
    package.bundler("test app --exe app").failure().says(&["FAIL", &cause, "os error"]);
}
