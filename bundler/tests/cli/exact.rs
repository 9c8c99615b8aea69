//! Problems where blanks are data.

use crate::support::{Package, REPEAT_INPUT};
use rstest::rstest;

#[rstest]
#[case::flag("--exact", "")]
#[case::setting("", "exact = true")]
fn only_line_endings_are_forgiven(#[case] flag: &str, #[case] setting: &str) {
    let package = Package::with_program(REPEAT_INPUT);
    package.write("tests/samples/app/problem.toml", setting);
    let cases = [
        ("AC", " a \n\nb", " a \r\n\r\nb\r\n"),
        ("AC", "\u{feff}a\r\n\r\n", "a\r\r"),
        ("AC", "", "\n"),
        ("WA", " a\n", "a\n"),
        ("WA", "a \n", "a\n"),
        ("WA", "a  b\n", "a b\n"),
        ("WA", "a\tb\n", "a b\n"),
        ("WA", "a\nb\n", "a b\n"),
        ("WA", "\na\n", "a\n"),
        ("WA", "a\n", "a\n\n"),
    ];
    for (i, (_, output, answer)) in cases.iter().enumerate() {
        package.add_sample(&i.to_string(), output, answer);
    }
    let outcome = package.bundler(&format!("test app --exe app {flag}")).failure();
    let expected = cases.iter().enumerate().map(|(i, case)| format!("{} {i}", case.0));
    assert_eq!(outcome.verdicts(), Vec::from_iter(expected));
    outcome.says(&["expected `a`, got ` a`"]).omits("--exact");
}

#[test]
fn programs_get_the_files_as_stored() {
    let package = Package::with_program(REPEAT_INPUT);
    let stored = " a \r\n\r\n\x1a";
    let utf16 = format!("\u{feff}{stored}");
    let utf16 = Vec::from_iter(utf16.encode_utf16().flat_map(u16::to_le_bytes));
    package.add_sample("1", &utf16, &utf16);
    package.write("stored", stored);
    let checker = r#"if (1..=3).any(|i| read(&argument(i)) != read("stored")) { exit(1) }"#;
    package.add_program("check", checker);
    package.bundler("test app --exe app --checker check --exact").success();
    package.bundler("test app --exe app --checker check").failure();
    package.add_program("generate", r#"print!("{}", read("stored"))"#);
    let stress = "stress app --exe app --gen generate --brute ./app --checker check --count 1";
    package.bundler(&format!("{stress} --exact")).success();
    package.bundler(stress).failure().says(&["--exact"]);
}

#[test]
fn numbers_and_letters_can_still_be_near() {
    let package = Package::with_program(REPEAT_INPUT);
    package.add_sample("1", " Yes 1.0000001", " YES 1");
    package.add_sample("2", "Yes 1.0000001", " YES 1");
    let outcome = package.bundler("test app --exe app --exact --ignore-case --tolerance 1e-6");
    assert_eq!(outcome.verdicts(), ["AC 1", "WA 2"]);
}

#[rstest]
#[case("# #  \n", "other", true)]
#[case("a\n\n", "other", true)]
#[case("a\r\nb", "other", false)]
#[case("a \n", "a", false)]
fn a_failure_tells_of_tidying(#[case] input: &str, #[case] answer: &str, #[case] is_told: bool) {
    let package = Package::with_program(REPEAT_INPUT);
    package.add_sample("1", input, answer);
    let report = package.bundler("test app --exe app").says(&[" ms  1"]).stdout;
    assert_eq!(report.matches("--exact").count(), usize::from(is_told), "{report}");
}
