//! `bundler test`: verdicts and reports.

use crate::support::{Package, REPEAT_INPUT};
use rstest::{fixture, rstest};

/// Repeats its input, unless that is an order to misbehave.
#[fixture]
fn package() -> Package {
    Package::with_program(
        r#"match input().as_str() {
            "crash\n" => { eprintln!("as ordered"); exit(101) }
            "hang\n" => hang(),
            "flood\n" => loop { println!("{}", "y".repeat(1 << 16)) },
            "show é\n1  2\n" => println!("exactly"),
            other => print!("{other}"),
        }"#,
    )
}

#[rstest]
fn each_case_gets_its_verdict(package: Package) {
    package.add_sample("1", "1 2\n3", "1\n2   3\n\n");
    package.add_sample("2", "1 2\n3 4", "1 2\n3 5");
    package.add_sample("3", "crash", "");
    package.add_sample("4", "1", "1 2");
    package.add_sample("5", "1 2", "1");
    package.add_sample("10", "flood", "");
    let outcome = package.bundler("test app --exe app --time-limit 100").failure();
    assert_eq!(outcome.verdicts(), ["AC 1", "WA 2", "RE 3", "WA 4", "WA 5", "WA 10"]);
    outcome.says(&[
        "input:\n    1 2\n    3 4\n  line 2, token 2: expected `5`, got `4`",
        "as ordered",
        "expected `2`, got the end of the output",
        "expected the end of the output, got `2`",
        "over 64 MiB",
        "5 of 6 samples failed",
    ]);
    package.bundler("test app --exe app --case 1").success().says(&["1 of 1 samples passed"]);
}

#[rstest]
fn a_hang_is_killed(package: Package) {
    package.add_sample("1", "hang", "");
    assert_eq!(
        package.bundler("test app --exe app --time-limit 0.2").failure().verdicts(),
        ["TLE 1"]
    );
}

#[rstest]
fn a_large_failure_is_cut_to_a_readable_size(package: Package) {
    let text = format!("{}\n", "ab".repeat(500)).repeat(1000);
    package.add_sample("1", format!("{text}{}X", "a".repeat(9999)), text + &"a".repeat(10_000));
    let outcome = package.bundler("test app --exe app").failure().says(&["line 1001", "aaaX`"]);
    assert!(outcome.stdout.len() < 4000, "{}", outcome.stdout);
}

#[rstest]
fn the_tolerance_is_absolute_or_relative(package: Package) {
    package.add_sample("absolute", "0.0000009 x", "0 x");
    package.add_sample("exact", "1000000001", "1000000000");
    package.add_sample("far", "1.00001", "1");
    package.add_sample("nan", "NaN", "1");
    package.add_sample("relative", "1000000.9", "1e6");
    let outcome = package.bundler("test app --exe app --tolerance 1e-6").failure();
    assert_eq!(outcome.verdicts(), ["AC absolute", "WA exact", "WA far", "WA nan", "AC relative"]);
    package.bundler("test app --exe app").failure().says(&["5 of 5 samples failed"]);
}

#[rstest]
fn the_boundary_of_the_tolerance_is_inside(package: Package) {
    for (name, output, answer) in [
        ("in-1", "0.500001", "0.500000"),
        ("in-2", "0.099999 -0.000001", "0.1 0"),
        ("in-3", "-1000001.0 3.000003", "-1000000 3"),
        ("out-1", "0.50000100001", "0.500000"),
        ("out-2", "1000001.00001", "1000000"),
    ] {
        package.add_sample(name, output, answer);
    }
    let outcome = package.bundler("test app --exe app --tolerance 1e-6").failure();
    assert_eq!(outcome.verdicts(), ["AC in-1", "AC in-2", "AC in-3", "WA out-1", "WA out-2"]);
    for typo in ["1e6", "1", "NaN"] {
        package
            .bundler(&format!("test app --exe app --tolerance {typo}"))
            .failure()
            .says(&["such as 1e-6"]);
    }
}

#[rstest]
fn case_matters_unless_the_flag_says_not(package: Package) {
    package.add_sample("1", "Yes no", "YES NO");
    package.add_sample("2", "Yes", "NO");
    let outcome = package.bundler("test app --exe app").failure();
    assert_eq!(outcome.stdout.matches("--ignore-case").count(), 1, "{}", outcome.stdout);
    assert_eq!(
        package.bundler("test app --exe app --ignore-case").failure().verdicts(),
        ["AC 1", "WA 2"]
    );
}

#[rstest]
fn the_way_a_sample_was_saved_makes_no_difference(package: Package) {
    fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(unit).collect()
    }
    let forms: [fn(&str) -> Vec<u8>; 7] = [
        |text| format!("\u{feff}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| (text.replace('\n', " \t\n") + "\n\n").into(),
        |text| text.trim_end().into(),
        |text| utf16(&format!("\u{feff}{}", text.replace('\n', "\r\n")), u16::to_le_bytes),
        |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
    ];
    for (i, save) in forms.iter().enumerate() {
        package.add_sample(&format!("right{i}"), save("show é\n1  2\n"), save("exactly\n"));
        package.add_sample(&format!("wrong{i}"), save("show é\n1  2\n"), save("otherwise\n"));
    }
    let expected = ["AC right", "WA wrong"].map(|start| (0..7).map(move |i| format!("{start}{i}")));
    let expected: Vec<String> = expected.into_iter().flatten().collect();
    assert_eq!(package.bundler("test app --exe app").failure().verdicts(), expected);
}

#[rstest]
fn missing_and_broken_samples_are_reported(package: Package) {
    package.bundler("test app --exe app").failure().says(&["no sample in tests/samples/app"]);
    package.write("test/sample-1.in", "1");
    package.write("test/sample-1.out", "1");
    package.bundler("test app --exe app --samples test").success();
    package.write("test/sample-2.in", "1");
    package.write("test/sample-3.out", "1");
    package.write("test/sample-4.in", b"1\0\n\0");
    package.write("test/sample-4.out", "1");
    let outcome = package.bundler("test app --exe app --samples test").failure();
    let outcome = outcome.says(&["sample-2.out is missing", "sample-3.in is missing", "3 of 4"]);
    // UTF-16 with no mark.
    outcome.says(&["sample-4.in:1 has U+0000", "save the file as UTF-8"]);
}

const CHECKER: &str = r#"fn main() {
    let files: Vec<String> =
        std::env::args().skip(1).map(|path| std::fs::read_to_string(path).unwrap()).collect();
    eprintln!("given {files:?}");
    std::process::exit(files[2].trim().parse().unwrap());
}"#;

#[rstest]
#[case::by_convention("src/bin/app_checker.rs", "")]
#[ignore = "slow"]
#[case::by_name("examples/strict.rs", "--checker strict")]
#[ignore = "slow"]
#[case::lone_file("check.rs", "--checker check.rs")]
fn a_checker_is_called_as_in_testlib(package: Package, #[case] file: &str, #[case] flag: &str) {
    package.write(file, CHECKER);
    for exit_code in ["0", "1", "2", "3", "4", "7", "8", "101"] {
        package.add_sample(exit_code, "show é\n1  2", exit_code);
    }
    let outcome = package.bundler(&format!("test app --exe app {flag}")).failure();
    assert_eq!(
        outcome.verdicts(),
        ["AC 0", "WA 1", "WA 2", "FAIL 3", "WA 4", "PC 7", "WA 8", "FAIL 101"]
    );
    outcome.says(&[
        r#"given ["show é\n1  2\n", "exactly\n", "1\n"]"#,
        "presentation error",
        "points",
    ]);
}

#[test]
fn a_wrong_answer_says_how_wrong() {
    let package = Package::with_program(REPEAT_INPUT);
    let lines = |wrong: std::ops::Range<u32>| {
        let line = |i| format!("{i} {}\n", if wrong.contains(&i) { "no" } else { "yes" });
        String::from_iter((1..=300).map(line))
    };
    package.add_sample("one", lines(200..201), lines(0..0));
    package.add_sample("many", lines(3..301), lines(0..0));
    let outcome = package.bundler("test app --exe app").failure();
    let outcome = outcome.says(&["the first lines that differ"]).omits("--tolerance");
    let rows = outcome.stdout.lines().map(|row| Vec::from_iter(row.split_whitespace()).join(" "));
    let rows = Vec::from_iter(rows.filter(|row| row.contains("yes` `")));
    assert_eq!((rows.len(), &*rows[1]), (6, "4 `4 yes` `4 no`"), "{}", outcome.stdout);
}

#[rstest]
#[case("0.3333333", "0.333333333", true)]
#[case("2.0", "2", true)]
#[case("0.334", "0.333", false)]
#[case("1000000001", "1000000000", false)]
fn near_numbers_name_the_tolerance(#[case] got: &str, #[case] answer: &str, #[case] is_near: bool) {
    let package = Package::with_program(REPEAT_INPUT);
    package.add_sample("1", got, answer);
    let report = package.bundler("test app --exe app").failure().stdout;
    assert_eq!(report.contains("--tolerance"), is_near, "{report}");
}

#[test]
fn an_input_with_no_answer_is_run_and_does_not_pass() {
    let package = Package::with_program(r#"print!("{}", input().replace('a', "b"))"#);
    package.write("tests/samples/app/1.in", "a");
    package.write("tests/samples/app/2.in", "");
    let outcome = package.bundler("test app --exe app").failure();
    assert_eq!(outcome.verdicts(), ["FAIL 1", "FAIL 2"]);
    outcome.says(&["output:\n    b", "1.out is missing", "2 of 2 samples failed"]);
}

#[test]
fn a_small_case_is_reported_in_few_words() {
    let package = Package::with_program(r#"println!("wrong")"#);
    package.add_program("generate", r#"println!("right")"#);
    let stress = "stress app --exe app --gen generate --brute generate";
    let outcome = package.bundler(stress).failure().omits("HASH_SEED").omits("or less");
    assert_eq!(outcome.stdout.matches("`wrong`").count(), 1, "{}", outcome.stdout);
}
