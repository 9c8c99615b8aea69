//! Every input in `samples/<problem>/` against its answer, in each layout that the bundler reads.

use crate::judge;
use crate::programs::{built_by_cargo, submission, workspace};
use rstest::rstest;
use std::path::{Path, PathBuf};

fn stem(path: &Path) -> &str {
    path.file_stem().unwrap().to_str().unwrap()
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

/// The folder and the case of `CASE.in`, `inCASE.txt` or `in/CASE.*`.
fn case_of(input: &Path) -> Option<(&Path, &str)> {
    let (folder, name) = (input.parent()?, stem(input));
    let number = name.strip_prefix("in").filter(|rest| rest.parse::<u64>().is_ok());
    let number = number.filter(|_| has_extension(input, "txt"));
    match folder.ends_with("in") {
        _ if name.starts_with('.') => None,
        true => Some((folder.parent()?, name)),
        false => Some((folder, number.or(has_extension(input, "in").then_some(name))?)),
    }
}

#[rstest]
#[case("p/1.in", Some("1"))]
#[case("p/in3.IN", Some("in3"))]
#[case("p/in12.txt", Some("12"))]
#[case("p/in/a.txt", Some("a"))]
#[case("p/info.txt", None)]
#[case("p/1.ans", None)]
fn are_found_in_each_layout(#[case] input: &str, #[case] case: Option<&str>) {
    assert_eq!(case_of(input.as_ref()), case.map(|case| ("p".as_ref(), case)));
}

fn passes(input: &Path, build: fn(&str) -> PathBuf) {
    let Some((folder, case)) = case_of(input) else { return };
    let mut command = judge(stem(folder), &build(stem(folder)), folder);
    let output = command.arg(format!("--case={case}")).output().unwrap();
    let report = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    // Beside `.in` files, the bundler takes half a case of another layout for someone's notes.
    let is_skipped =
        report.contains("skipped") && report.contains(&format!("there is no {case}.in"));
    if is_skipped && !has_extension(input, "in") {
        return;
    }
    assert!(output.status.success() && report.contains("1 of 1 samples passed"), "{report}");
}

#[rstest]
fn built(
    #[base_dir = "samples"]
    #[files("*/*.[iI][nN]")]
    #[files("*/in[0-9]*.txt")]
    #[files("*/in/*")]
    input: PathBuf,
) {
    passes(&input, |problem| built_by_cargo(&format!("--package problems --bin {problem}")));
}

#[rstest]
fn bundled(
    #[base_dir = "samples"]
    #[files("*/*.[iI][nN]")]
    #[files("*/in[0-9]*.txt")]
    #[files("*/in/*")]
    input: PathBuf,
) {
    passes(&input, submission);
}

#[rstest]
fn exist_for(
    #[base_dir = "../problems/src/bin"]
    #[files("*")]
    #[dirs]
    source: PathBuf,
) {
    if source.extension().is_none_or(|e| e != "rs") && !source.join("main.rs").exists() {
        return; // Not a program to cargo either.
    }
    let problem = stem(&source);
    let folder = workspace().join("tests/samples").join(problem);
    let entries = [folder.join("in"), folder].into_iter().flat_map(|f| f.read_dir()).flatten();
    let files: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    let cases: Vec<&str> = files.iter().filter_map(|file| Some(case_of(file)?.1)).collect();
    assert!(!cases.is_empty(), "no sample: add tests/samples/{problem}/1.in and 1.out");
    for case in files.iter().filter(|file| has_extension(file, "out")).map(|file| stem(file)) {
        let has_input = case.starts_with('.') || cases.contains(&case);
        assert!(has_input, "tests/samples/{problem}/{case}.in is missing");
    }
}
