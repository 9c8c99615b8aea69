//! What users write stays text, in a command to copy and on the terminal.

use crate::support::{Package, REPEAT_INPUT, run};
use rstest::rstest;

#[test]
#[cfg(unix)]
fn a_command_that_is_offered_expands_nothing() {
    let package = Package::new("--- src/bin/a.rs\nfn main() {}\n--- src/bin/b.rs\nfn main() {}");
    let now = std::time::SystemTime::now();
    package.set_time("src/bin/a.rs", now);
    package.set_time("src/bin/b.rs", now);
    let folder = r#"it's $HOME `echo` "x" \"#;
    let outcome = run(package.bundler_command("test --samples").arg(folder)).failure();
    let offered = outcome.stderr.lines().find_map(|line| line.split_once("--samples ")).unwrap().1;
    let echoed = run(package.command("sh", "-c").arg(format!("printf %s {offered}")));
    assert_eq!(echoed.stdout, folder);
}

#[rstest]
#[case::a_judge("problem.toml", r#"judge = "\u001b[2J""#)]
#[case::a_key("problem.toml", r#""\u001b[2J" = 1"#)]
#[cfg_attr(unix, case::a_sample("\x1b[2J.in", "1"))]
#[cfg_attr(unix, case::an_answer_with_no_input("\x1b[2J.out", "1"))]
#[cfg_attr(unix, case::a_skipped_file("\x1b[2J.txt", "1"))]
fn no_escape_code_reaches_the_terminal(#[case] file: &str, #[case] text: &str) {
    let package = Package::with_program(REPEAT_INPUT);
    package.write(&format!("tests/samples/app/{file}"), text);
    let mut command = package.bundler_command("test app --exe app");
    let outcome = run(command.env_remove("NO_COLOR").env("CLICOLOR_FORCE", "1"));
    outcome.says(&[r"\u{1b}[2J"]).omits("\x1b[2J");
}
