//! Where samples are, and the layouts that other tools save them in.

use crate::support::{DO_NOTHING, PRINT_SEED, Package, REPEAT_INPUT};
use rstest::rstest;

const ECHO: &str =
    r#"fn main() { print!("{}", std::io::read_to_string(std::io::stdin()).unwrap()) }"#;

#[rstest]
#[case("#.in", "#.ans")]
#[case("in#.txt", "ans#.txt")]
#[case("IN#.TXT", "out#.txt")]
#[case("in/#.txt", "out/#.txt")]
#[case("in/#.in", "out/#.out")]
#[case::atcoder_tools("in_#.txt", "out_#.txt")]
fn layouts(#[case] input: &str, #[case] answer: &str) {
    let package = Package::with_program(REPEAT_INPUT);
    let write =
        |name: &str, case, text| package.write(&format!("test/{}", name.replace('#', case)), text);
    for (case, text) in [("10", "a"), ("2", "b")] {
        write(input, case, "a");
        write(answer, case, text);
    }
    write(input, "3", "a");
    let outcome =
        package.bundler("test app --exe app --samples test").failure().says(&["is missing"]);
    assert_eq!(outcome.verdicts(), ["WA 2", "FAIL 3", "AC 10"]);
}

#[rstest]
#[case("a_input#.txt", "a_output#.txt", "a_")]
#[case::hackerrank("input/input0#.txt", "output/output0#.txt", "0")]
#[case("in/#.in.txt", "out/#.ans.txt", "")]
fn the_word_may_be_inside_a_name(#[case] input: &str, #[case] answer: &str, #[case] name: &str) {
    let package = Package::with_program(REPEAT_INPUT);
    for (file, case, text) in
        [(input, "0", "x"), (answer, "0", "x"), (input, "1", "y"), (answer, "1", "z")]
    {
        package.write(&format!("tests/samples/app/{}", file.replace('#', case)), text);
    }
    let expected = [format!("AC {name}0"), format!("WA {name}1")];
    assert_eq!(package.bundler("test app --exe app").verdicts(), expected);
}

#[rstest]
#[case("ropes_input.txt", "ropes_output.txt", "ropes")]
#[case("in.txt", "out.txt", "sample")]
#[case("data/secret/group/1.in", "data/secret/group/1.ans", "data/secret/group/1")]
#[case("task.in.2", "task.out.2", "task_2")]
#[case("input.txt", "answer.txt", "sample")]
fn a_whole_pair_is_a_case(#[case] input: &str, #[case] answer: &str, #[case] name: &str) {
    let package = Package::with_program(REPEAT_INPUT);
    package.add_sample("1", "a", "a");
    package.write(&format!("tests/samples/app/{input}"), "b");
    package.write(&format!("tests/samples/app/{answer}"), "c");
    let outcome = package.bundler("test app --exe app").failure();
    assert_eq!(outcome.verdicts(), ["AC 1".into(), format!("WA {name}")]);
}

#[rstest]
#[case("in_1.txt", "out_1.txt", "output_1.txt")]
#[case("in/1.txt", "out/1.txt", "ans/1.txt")]
#[case("in1.txt", "out1.txt", "answer1.txt")]
#[case("in_1.txt", "answer_1.txt", "out_1.txt")]
#[case("1.in", "1.out", "1.ans")]
fn two_answers_that_differ_fail(#[case] input: &str, #[case] used: &str, #[case] other: &str) {
    let package = Package::with_program(REPEAT_INPUT);
    for (name, text) in [(input, "a"), (used, "a"), (other, "b")] {
        package.write(&format!("tests/samples/app/{name}"), text);
    }
    package.bundler("test app --exe app").failure().says(&["differ", used, other]);
    package.write(&format!("tests/samples/app/{other}"), "\u{feff}a \r\n\r\n");
    package.bundler("test app --exe app").success().omits("warning");
}

#[test]
fn a_tools_copy_of_the_last_output_is_passed_over() {
    let package = Package::with_program(REPEAT_INPUT);
    for (name, text) in [("in1.txt", "c"), ("ans1.txt", "c"), ("out1.txt", "d")] {
        package.write(&format!("tests/samples/app/{name}"), text);
    }
    package.bundler("test app --exe app").success().says(&["1 of 1"]).omits("warning");
}

#[test]
fn a_folder_of_format_1_passes_whatever_lies_beside_its_samples() {
    let package = Package::with_program(REPEAT_INPUT);
    package.add_sample("1", "a", "a");
    for stray in ["in7.txt", "out/1.out", "old.ans", "notes.txt"] {
        package.write(&format!("tests/samples/app/{stray}"), "b");
    }
    package.bundler("test app --exe app").success().says(&["1 of 1", "skipped", "and 3 more"]);
}

#[rstest]
#[case(&["data/sample/2.in"], "data/sample/2.in: a case is a pair")]
#[case(&["input.txt", "output.txt"], "input.txt and 1 more: ")]
#[case(&["in7.txt"], "in7.txt: a case is a pair")]
#[case(&["tests.zip"], "tests.zip: a case is a pair")]
fn a_skipped_file_is_named_with_the_reason(#[case] files: &[&str], #[case] warning: &str) {
    let package = Package::with_program(REPEAT_INPUT);
    package.add_sample("1", "a", "a");
    for file in files {
        package.write(&format!("tests/samples/app/{file}"), "b");
    }
    package.bundler("test app --exe app").success().says(&["1 of 1", warning]);
}

#[test]
fn what_editors_and_file_managers_leave_is_passed_over() {
    let package = Package::with_program(REPEAT_INPUT);
    let leftovers = ["in/1.txt~", "in/#1.txt#", "in/.1.txt.swp", "in/desktop.ini", ".DS_Store"];
    for file in ["in/1.txt", "out/1.txt"].iter().chain(&leftovers) {
        package.write(&format!("tests/samples/app/{file}"), "a");
    }
    package.bundler("test app --exe app").success().says(&["1 of 1"]).omits("warning");
}

#[rstest]
#[case::the_scratch_pair(&["input.txt", "output.txt"])]
#[case::half_a_case(&["in1.txt", "out1.txt", "in2.txt"])]
fn a_saved_case_changes_no_other(#[case] files: &[&str]) {
    let package = Package::with_program(DO_NOTHING);
    package.add_program("seed", PRINT_SEED);
    package.add_program("repeat", REPEAT_INPUT);
    for file in files {
        package.write(&format!("tests/samples/app/{file}"), "a");
    }
    let before = package.bundler("test app --exe app").verdicts();
    package.bundler("stress app --exe app --gen seed --brute repeat").failure().says(&["saved as"]);
    let mut after = package.bundler("test app --exe app").verdicts();
    assert!(after.pop().unwrap().starts_with("WA stress-1"));
    assert_eq!(after, before);
}

#[rstest]
fn a_sample_in_a_code_page_is_named_as_the_cause(#[values("1.in", "1.out")] file: &str) {
    let package = Package::with_program(REPEAT_INPUT);
    package.add_sample("1", "a\ncafé", "a\ncafé");
    package.write(&format!("tests/samples/app/{file}"), b"a\ncaf\xe9");
    package.bundler("test app --exe app").failure().says(&[&format!("{file}:2 is not UTF-8")]);
}

#[test]
fn any_other_layout_gets_the_list_of_those_that_are_read() {
    let package = Package::with_program(REPEAT_INPUT);
    package.write("testcases/a.yml", "type: Batch");
    for place in ["testcases", "testcases/a.yml"] {
        let outcome = package.bundler(&format!("test app --exe app --samples {place}")).failure();
        outcome.says(&["a.yml", "1.ans", "in1.txt", "in/ and out/"]);
    }
}

#[test]
#[ignore = "slow"]
fn namesakes_in_two_packages_can_each_have_their_own() {
    let package = Package::new(&format!(
        "--- Cargo.toml\n[workspace]\nmembers = ['one', 'two']\n--- src/lib.rs
--- one/Cargo.toml\n--- one/src/bin/a.rs\n{ECHO}\n--- two/Cargo.toml\n--- two/src/main.rs
--- tests/samples/a/shared.in\n--- tests/samples/a/shared.out"
    ));
    package.bundler("new a -p two").success().says(&["two/tests/samples/a"]);
    package.write("two/tests/samples/a/own.in", "5");
    package.write("two/tests/samples/a/own.out", "5");
    package.write("two/src/bin/a_checker.rs", "fn main() { std::process::exit(1) }");
    assert_eq!(package.bundler("test one/src/bin/a.rs").verdicts(), ["AC shared"]);
    assert_eq!(package.bundler("test two/src/bin/a.rs").verdicts(), ["WA own"]);
}

#[test]
fn namesakes_that_share_a_folder_are_told_where_theirs_can_go() {
    let package = Package::new(
        "--- Cargo.toml\n[workspace]\nmembers = ['one', 'two']\n--- src/lib.rs
--- one/Cargo.toml\n--- one/src/bin/a.rs\n--- two/Cargo.toml\n--- two/src/bin/a.rs
--- tests/samples/a/1.in\n--- tests/samples/a/1.out",
    );
    package.add_program("quiet", DO_NOTHING);
    let test = || package.bundler("test one/src/bin/a.rs --exe quiet");
    test().failure().says(&["one/tests/samples/a for", "two/tests/samples/a for"]);
    package.write("two/tests/samples/a/1.in", "");
    test().success().omits("warning");
}

#[rstest]
#[case("1.in", '\u{a0}', "1.in:2 has U+00A0")]
#[case("1.out", '\u{a0}', "1.out:2 has U+00A0")]
#[case("1.out", '\u{200b}', "1.out:2 has U+200B")]
fn an_invisible_character_in_a_failing_case_is_named(
    #[case] file: &str,
    #[case] character: char,
    #[case] warning: &str,
) {
    let package = Package::with_program(REPEAT_INPUT);
    let copied = format!("é\n1{character}2");
    package.add_sample("1", "é\n1 2", "é\n1 2");
    package.add_sample("2", &copied, &copied);
    package.write(&format!("tests/samples/app/{file}"), copied);
    package.bundler("test app --exe app").failure().says(&[warning]).omits("2.in");
}

#[test]
fn a_sample_past_the_limit_is_refused() {
    let package = Package::with_program(DO_NOTHING);
    package.add_sample("1", "", "");
    let input = std::fs::File::create(package.path("tests/samples/app/1.in")).unwrap();
    input.set_len((256 << 20) + 1).unwrap();
    package.bundler("test app --exe app").failure().says(&["1.in", "over the limit of 256 MiB"]);
}
