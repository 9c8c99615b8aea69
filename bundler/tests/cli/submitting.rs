//! `bundler test -o FILE`: the bundle that was tested is handed over, and only if it passed.

use crate::support::Package;
use rstest::rstest;

#[test]
fn only_a_bundle_that_passes_is_written() {
    let package = Package::with_main(r#"fn main() { println!("1") }"#);
    package.add_sample("1", "", "1");
    let passed = package.bundler("test app -o submit.rs").success();
    assert!(passed.stdout.ends_with("1 of 1 samples passed; written to submit.rs\n"));
    let tested = package.bundler("bundle app --no-check").success().stdout;
    assert_eq!(package.read("submit.rs"), tested);

    package.write("src/main.rs", r#"fn main() { println!("2") }"#);
    let last = package.bundler("test app -o submit.rs --copy").failure().messages().pop().unwrap();
    assert!(last.contains("submit.rs and the clipboard still hold"), "{last}");
    assert_eq!(package.read("submit.rs"), tested);
}

#[rstest]
#[case("1.out", "--case 1", "--case")]
#[case("1.out", "--exe app", "--exe")]
#[case("1.out", "--debug", "--debug")]
#[case("stress-1.in", "", "no output was checked")]
fn less_than_a_full_test_hands_nothing_over(
    #[case] file: &str,
    #[case] flag: &str,
    #[case] cause: &str,
) {
    let package = Package::with_main("fn main() {}");
    package.write(&format!("tests/samples/app/{file}"), "");
    package.bundler(&format!("test app -o submit.rs {flag}")).failure().says(&[cause]);
    assert!(!package.path("submit.rs").exists());
}
