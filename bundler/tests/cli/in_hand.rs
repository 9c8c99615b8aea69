//! With no name, a command takes the solution in hand, or one that was edited since.

use crate::support::{DO_NOTHING, Package, run};
use rstest::rstest;
use std::time::{Duration, SystemTime};

const WORKSPACE: &str = "--- problems/Cargo.toml
--- problems/src/bin/a.rs\nfn main() {}
--- problems/src/bin/b/main.rs\nmod part; fn main() {}
--- problems/src/bin/b/part.rs
--- problems/src/bin/b/m/mod.rs
--- problems/src/bin/c.rs\nmod far; #[path = \"common/mod.rs\"] mod shared; fn main() {}
--- problems/src/bin/d.rs\nmod common; fn main() {}
--- problems/src/bin/far/mod.rs
--- problems/src/bin/common/mod.rs
--- problems/src/bin/a_brute.rs
--- problems/src/bin/a_slow.rs
--- problems/src/bin/gen.rs
--- problems/examples/a_gen.rs
--- problems/examples/b_interactor.rs
--- problems/examples/scribble.rs
--- tools/Cargo.toml
--- tools/src/main.rs
--- tools/src/bin/b_checker.rs";

const MINUTE: Duration = Duration::from_secs(60);

/// Every file has code, and is a day old.
fn workspace() -> Package {
    let package = Package::new(WORKSPACE);
    package.write("Cargo.toml", "[workspace]\nresolver = '2'\nmembers = ['problems', 'tools']");
    for file in WORKSPACE.lines().filter_map(|line| line.strip_prefix("--- ")) {
        if file.ends_with(".rs") {
            package.write(file, package.read(file) + "// Written in.");
            package.set_time(file, SystemTime::now() - MINUTE * 60 * 24);
        }
    }
    package
}

/// The files are edited in this order, in the last hour.
fn edit(package: &Package, files: &[&str]) {
    let mut time = SystemTime::now() - MINUTE * 60;
    for file in files {
        time += MINUTE;
        package.set_time(file, time);
    }
}

#[track_caller]
fn assert_takes(package: &Package, name: &str) {
    let messages = package.bundler("bundle --no-check").success().messages();
    assert!(messages[0].starts_with(&format!("{name}, the solution ")), "{messages:?}");
    assert!(messages[1].starts_with(&format!("{name}: ")), "{messages:?}");
}

/// The unknown judge ends the run before anything is built.
#[track_caller]
fn assert_judges(package: &Package, name: &str) {
    let messages = package.bundler("test --judge absent").failure().messages();
    assert!(messages[0].starts_with(&format!("{name}, the solution ")), "{messages:?}");
}

#[rstest]
#[case(&["problems/src/bin/b/main.rs", "problems/src/bin/a.rs"], "a")]
#[case(&["problems/src/bin/a.rs", "problems/src/bin/b/part.rs"], "b")]
#[case(&["problems/src/bin/b/main.rs", "problems/examples/a_gen.rs"], "a")]
#[case(&["problems/src/bin/b/main.rs", "problems/src/bin/a_brute.rs"], "a")]
#[case(&["problems/src/bin/a.rs", "problems/examples/b_interactor.rs"], "b")]
#[case(&["problems/src/bin/a.rs", "tools/src/bin/b_checker.rs"], "b")]
#[case(&["problems/src/bin/a.rs", "problems/examples/scribble.rs", "tools/src/main.rs"], "a")]
#[case(&["problems/src/bin/a.rs", "problems/src/bin/b/m/mod.rs"], "b")]
#[case(&["problems/src/bin/a.rs", "problems/src/bin/far/mod.rs"], "c")]
#[case(&["problems/src/bin/a.rs", "problems/src/bin/common/mod.rs"], "a")]
fn a_helper_counts_for_its_solution_and_a_tool_for_none(
    #[case] edited: &[&str],
    #[case] name: &str,
) {
    let package = workspace();
    edit(&package, edited);
    assert_takes(&package, name);
}

#[rstest]
fn the_other_commands_need_no_name_either(
    #[values("test", "stress --gen ./app --brute none --count 1")] command: &str,
) {
    let package = Package::with_program(DO_NOTHING);
    package.write("src/bin/other.rs", "");
    package.add_sample("1", "", "");
    edit(&package, &["src/main.rs"]);
    let outcome = package.bundler(&format!("{command} --exe app")).success();
    assert_eq!(outcome.messages()[0], "app, the solution edited last: src/main.rs");
    assert!(outcome.stdout.lines().last().unwrap().starts_with("app: 1 of 1"));
}

#[test]
fn a_project_with_no_solution_says_so() {
    Package::new("--- src/lib.rs").bundler("test").failure().says(&["no solution yet"]);
}

#[rstest]
#[case("test app --exe app")]
#[case("test app")]
#[case("stress app --exe app --gen ./app --brute ./app")]
fn the_last_line_of_a_failure_names_the_solution(#[case] command: &str) {
    let package = Package::with_program(r#"println!("{}", env::var("HASH_SEED").is_ok())"#);
    package.write("src/main.rs", "fn main() { absent() }");
    package.add_sample("1", "", "other");
    let outcome = run(package.bundler_command(command).env_remove("HASH_SEED")).failure();
    let last = outcome.messages().pop().unwrap();
    assert!(last.trim_start_matches("error: ").starts_with("app: "), "{last}");
}

#[rstest]
#[case("stress --gen gen --brute a_slow")]
#[case("stress --gen problems/src/bin/gen.rs --brute problems/src/bin/a_slow.rs")]
#[case("test --checker a_slow --interactor gen")]
fn what_the_command_line_names_as_a_helper_is_no_solution(#[case] command: &str) {
    let package = workspace();
    let files = ["a", "a_slow", "gen"].map(|name| format!("problems/src/bin/{name}.rs"));
    edit(&package, &files.each_ref().map(String::as_str));
    // The unknown judge ends the run before anything is built.
    let outcome = package.bundler(&format!("{command} --judge absent"));
    outcome.says(&["a, the solution edited last"]);
}

#[test]
fn what_the_kit_wrote_is_no_edit() {
    let package = workspace();
    let redirected = package.bundler("bundle c --no-check").success().stdout;
    package.bundler("new e").success();
    package.bundler("bundle b --no-check -o problems/src/bin/submit.rs").success();
    package.write("problems/src/bin/f.rs", package.read("problems/src/bin/e.rs"));
    package.write("problems/src/bin/redirected.rs", redirected.replace('\n', "\r\n"));
    package.write("problems/src/bin/empty.rs", "");
    assert_takes(&package, "b");
    package.write("problems/src/bin/e.rs", "fn main() {}");
    assert_judges(&package, "e");
}

#[test]
fn the_users_skeleton_is_no_edit() {
    let package = workspace();
    let settings = "\nmetadata.bundler.skeleton = 'problems/src/bin/start.rs'";
    package.write("Cargo.toml", package.read("Cargo.toml") + settings);
    package.write("problems/src/bin/start.rs", "// {{name}} {{url}}\nfn main( ){}");
    edit(&package, &["problems/src/bin/a.rs"]);
    package.write("problems/src/bin/e.rs", "// e\nfn main() {}");
    // As `listen` makes it, and `cargo fmt` leaves it.
    package.write("problems/src/bin/f.rs", "// F. Title page\nfn main() {}\n");
    package.write("tests/samples/f/problem.toml", "name = 'F. Title'\nurl = 'page'");
    assert_takes(&package, "a");
}

#[rstest]
#[case::at_once(&[("a", -60_000), ("c", -60_300)], "several", ["a", "c"])]
#[case::in_the_future(&[("a", 3_600_000), ("c", -60_000)], "future", ["a", "c"])]
#[case::a_second_try(&[("a_slow", -60_000), ("a", -120_000)], "may be a helper", ["a_slow", "a"])]
#[case::a_bare_role(&[("gen", -60_000), ("c", -120_000)], "may be a helper", ["gen", "c"])]
fn a_doubt_stops_with_commands_to_copy(
    #[case] millis_from_now: &[(&str, i64)],
    #[case] reason: &str,
    #[case] likeliest: [&str; 2],
) {
    let package = workspace();
    let now = SystemTime::now();
    for &(name, millis) in millis_from_now {
        let distance = Duration::from_millis(millis.unsigned_abs());
        let time = if millis < 0 { now - distance } else { now + distance };
        package.set_time(&format!("problems/src/bin/{name}.rs"), time);
    }
    let outcome = package.bundler("test --time-limit 3").failure().says(&[reason]);
    let commands = likeliest.map(|name| format!("    cargo samples {name} --time-limit 3"));
    assert_eq!(outcome.messages()[1..3], commands);
}

#[test]
fn a_second_try_with_samples_is_a_solution() {
    let package = workspace();
    edit(&package, &["problems/src/bin/a_slow.rs"]);
    package.write("tests/samples/a_slow/1.in", "");
    assert_takes(&package, "a_slow");
}

#[test]
fn a_helper_does_not_bring_up_a_solution_that_is_not_begun() {
    let package = workspace();
    package.bundler("new e").success();
    package.write("problems/examples/e_brute.rs", "fn main() {}");
    package.bundler("bundle").failure().says(&["not begun"]);
}

#[test]
fn helpers_are_found_by_the_solutions_file() {
    let package = Package::new(
        "--- Cargo.toml\n[[bin]]\nname = 'abc300-a'\npath = 'src/bin/a.rs'
--- src/bin/a.rs\nfn main() {}
--- src/bin/a_gen.rs\nfn main() {}
--- src/bin/a_brute.rs\nfn main() { println!(\"7\") }",
    );
    edit(&package, &["src/bin/a.rs", "src/bin/a_gen.rs", "src/bin/a_brute.rs"]);
    package.bundler("stress").failure().says(&["abc300-a: seed 1 fails", "expected `7`"]);
}

const A: &str = "problems/src/bin/a.rs";
const C: &str = "problems/src/bin/c.rs";

/// `a` and `c` have samples, `c` was edited last, and then `a` was given by name.
fn with_a_in_hand() -> Package {
    let package = workspace();
    package.write(C, "use b::{Y, X};\nuse a::Z;\nfn main() { match 1 { _ => { f(1,) } } }");
    for sample in ["tests/samples/a/1.in", "tests/samples/c/1.in"] {
        package.write(sample, "");
        edit(&package, &[sample]);
    }
    package.bundler("test a --judge absent").failure();
    package
}

fn change(package: &Package, file: &str) {
    package.write(file, package.read(file) + "\n// Changed.");
}

#[test]
fn bundle_takes_the_one_in_hand_whatever_cargo_fmt_touches() {
    let package = with_a_in_hand();
    assert_takes(&package, "a");
    package.write(C, "use a::Z;\nuse b::{X, Y};\nfn main() {\n    match 1 { _ => f(1), }\n}\n");
    assert_takes(&package, "a");
    assert_judges(&package, "a");
}

#[test]
fn a_plain_round_never_asks() {
    let package = with_a_in_hand();
    package.write(C, "fn main() {}");
    assert_judges(&package, "c");
    change(&package, C);
    assert_takes(&package, "c");
    // Two edits within a second would be in doubt.
    edit(&package, &[C]);
    change(&package, A);
    assert_judges(&package, "a");
    assert_takes(&package, "a");
}

#[rstest]
#[case::a_solution(C, "c")]
#[case::a_brute_force_by_another_name("problems/src/bin/brute_b.rs", "brute_b")]
#[case::a_helper_in_python("problems/examples/c_brute.py", "c")]
fn after_an_edit_to_another_bundle_asks_once(#[case] file: &str, #[case] other: &str) {
    let package = with_a_in_hand();
    package.write(file, "fn main() {}");
    let offered = package.bundler("bundle").failure().messages();
    assert_eq!(offered[1..], ["a", other].map(|name| format!("    cargo bundle {name}")));
    package.bundler("bundle a --no-check").success();
    assert_takes(&package, "a");
}

#[test]
fn a_program_with_no_samples_does_not_get_in_hand_unasked() {
    let package = with_a_in_hand();
    package.write("problems/src/bin/brute_b.rs", "fn main() {}");
    package.bundler("test").failure().says(&["may be a helper", "cargo samples a"]);
}

#[test]
fn an_edit_to_a_sample_counts_for_its_solution() {
    let package = with_a_in_hand();
    package.set_time("tests/samples/c/1.in", SystemTime::now());
    assert_judges(&package, "c");
}

#[test]
fn the_tests_of_the_workspace_leave_it_in_hand() {
    let package = with_a_in_hand();
    let mut command = package.bundler_command("test c --judge absent");
    run(command.env("BUNDLER_KEEPS_SOLUTION_IN_HAND", "1")).failure();
    assert_takes(&package, "a");
}

#[test]
fn a_bare_role_starts_the_helper_of_the_one_in_hand() {
    let package = with_a_in_hand();
    package.bundler("new checker").success().says(&["examples/a_checker.rs"]);
    package.bundler("new checker").failure().says(&["already exists"]);
    package.bundler("new e").success();
    package.bundler("new brute").success().says(&["examples/e_brute.rs"]);
    package.bundler("bundle").failure().says(&["not begun"]);
}
