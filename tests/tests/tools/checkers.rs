//! Each checker accepts another right answer, and rejects each kind of wrong one.

use rstest::rstest;
use std::fs::File;
use std::process::Command;
use test_support::paths::own_binary;

/// The exit code and the message.
fn check(checker: &str, files: [&str; 3]) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(own_binary(checker));
    for (name, text) in ["input", "output", "answer"].into_iter().zip(files) {
        std::fs::write(folder.path().join(name), text).unwrap();
        command.arg(folder.path().join(name));
    }
    // An interactor reads the solution's output here.
    command.stdin(File::open(folder.path().join("output")).unwrap());
    let result = command.output().unwrap();
    (result.status.code().unwrap(), String::from_utf8(result.stderr).unwrap())
}

/// An empty `fault` stands for acceptance.
#[track_caller]
fn assert_verdict(checker: &str, files: [&str; 3], fault: &str) {
    let (code, message) = check(checker, files);
    assert_eq!(code, i32::from(!fault.is_empty()), "{message}");
    assert!(message.contains(fault), "{message}");
}

#[rstest]
#[case("3", "")]
#[case("2", "gives 2 subtrees, not 3")]
#[case("0", "not within")]
#[case("4", "not within")]
#[case("", "ends too early")]
#[case("one", "out of place")]
#[case("1 3", "goes on")]
fn cf_763d(#[case] output: &str, #[case] fault: &str) {
    assert_verdict("cf_763d_checker", ["3 1 2 2 3", output, "1"], fault);
}

#[test]
fn an_answer_that_the_output_beats_is_the_fault_of_the_test() {
    let (code, message) = check("cf_763d_checker", ["3 1 2 2 3", "1", "2"]);
    assert_eq!((code, message.trim()), (3, "wrong answer: the output's root is better"));
}

#[rstest]
#[case("abxcd cdab", "3 5 0 2", "0 2 2 4", "")]
#[case("abxcd cdab", "0 1 2 3", "0 2 2 4", "length is 1, not 2")]
#[case("abxcd cdab", "0 2 0 2", "0 2 2 4", "differ")]
#[case("abxcd cdab", "3 6 0 3", "0 2 2 4", "not within")]
#[case("ab cd", "0 0 0 0", "0 0 0 0", "")]
#[case("ab cd", "1 1 1 1", "0 0 0 0", "empty match")]
fn longest_common_substring(
    #[case] input: &str,
    #[case] output: &str,
    #[case] answer: &str,
    #[case] fault: &str,
) {
    let checker = "longest_common_substring_checker";
    assert_verdict(checker, [input, output, answer], fault);
}

#[rstest]
#[case("2 2", "")]
#[case("1 2", "differ")]
#[case("3 1", "not within")]
fn cf_958a2(#[case] output: &str, #[case] fault: &str) {
    let files = ["3 2 ab ba ab aba bab", output, "1 1"];
    assert_verdict("cf_958a2_checker", files, fault);
}

#[rstest]
#[case("3 2 0 1 1", "")]
#[case("4 0 1 2 3", "there are 3 classes")]
#[case("3 0 1 2 1", "different labels")]
#[case("3 0 0 2 2", "share a label")]
#[case("3 0 1 3 3", "not within")]
fn rooted_tree_classes(#[case] output: &str, #[case] fault: &str) {
    let files = ["4 0 0 1", output, "3 0 1 2 2"];
    assert_verdict("rooted_tree_classes_checker", files, fault);
}

#[rstest]
#[case("1 2 high abc 101 2", "ac ba", "")]
#[case("1 2 low abc 101 2", "ac ba", "modulo 101 differ")]
#[case("2 2 high abc 101 2 103 3", "ac ba", "modulo 103 differ")]
#[case("1 2 low abc 18446744073709551616 2", "ca ab", "")]
#[case("1 2 high abc 18446744073709551616 2", "ca ab", "differ")]
#[case("1 2 high abc 101 2", "ac ac", "the same")]
#[case("1 2 high abc 97 2", "ab b", "lengths differ")]
#[case("1 2 high abc 101 2", "aac aba", "too long")]
#[case("1 2 high ab 101 2", "ac ba", "alphabet")]
fn hash_collision(#[case] input: &str, #[case] output: &str, #[case] fault: &str) {
    assert_verdict("hash_collision_checker", [input, output, ""], fault);
}

#[rstest]
#[case("4 3 1 3 4", "")]
#[case("4 3 1 2 4", "")]
#[case("8 2 1 4", "a shorter path")]
#[case("-1", "a shorter path")]
#[case("5 3 1 2 4", "length is 4")]
#[case("4 4 1 2 3 4", "no edge")]
#[case("2 2 1 2", "other ends")]
fn cf_464e(#[case] output: &str, #[case] fault: &str) {
    let files = ["4 5 1 2 1 2 4 1 1 3 1 3 4 1 1 4 3 1 4", output, "4 3 1 2 4"];
    assert_verdict("cf_464e_checker", files, fault);
}

#[rstest]
#[case("? 5\n".repeat(30) + "! 7", "")]
#[case("? 5\n".repeat(31) + "! 7", "too many")]
#[case("! 6", "the secret is 7")]
#[case("? 5", "no number")]
#[case("? five", "no number")]
#[case("7", "two words")]
#[case("= 7", "neither")]
fn guess_number(#[case] said: String, #[case] fault: &str) {
    assert_verdict("guess_number_interactor", ["9 7", &said, ""], fault);
}
