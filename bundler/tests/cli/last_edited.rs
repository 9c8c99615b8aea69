//! With no name, a command takes the solution that was edited last.

use crate::support::{DO_NOTHING, Package};
use rstest::rstest;
use std::time::{Duration, SystemTime};

const WORKSPACE: &str = "--- problems/Cargo.toml
--- problems/src/bin/a.rs\nfn main() {}
--- problems/src/bin/b/main.rs\nmod part; fn main() {}
--- problems/src/bin/b/part.rs
--- problems/src/bin/a_brute.rs
--- problems/examples/a_gen.rs
--- problems/examples/b_interactor.rs
--- problems/examples/scribble.rs
--- tools/Cargo.toml
--- tools/src/main.rs
--- tools/src/bin/b_checker.rs";

/// The files are edited in this order, after all the others.
fn edit(package: &Package, files: &[&str]) {
    let mut time = SystemTime::now();
    for file in files {
        time += Duration::from_secs(10);
        let file = std::fs::File::options().write(true).open(package.path(file)).unwrap();
        file.set_modified(time).unwrap();
    }
}

#[rstest]
#[case(&["problems/src/bin/b/main.rs", "problems/src/bin/a.rs"], "a")]
#[case(&["problems/src/bin/a.rs", "problems/src/bin/b/part.rs"], "b")]
#[case(&["problems/src/bin/b/main.rs", "problems/examples/a_gen.rs"], "a")]
#[case(&["problems/src/bin/b/main.rs", "problems/src/bin/a_brute.rs"], "a")]
#[case(&["problems/src/bin/a.rs", "problems/examples/b_interactor.rs"], "b")]
#[case(&["problems/src/bin/a.rs", "tools/src/bin/b_checker.rs"], "b")]
#[case(&["problems/src/bin/a.rs", "problems/examples/scribble.rs", "tools/src/main.rs"], "a")]
fn a_helper_counts_for_its_solution_and_a_tool_for_none(
    #[case] edited: &[&str],
    #[case] name: &str,
) {
    let package = Package::new(WORKSPACE);
    package.write("Cargo.toml", "[workspace]\nresolver = '2'\nmembers = ['problems', 'tools']");
    edit(&package, edited);
    let messages = package.bundler("bundle --no-check").success().messages();
    assert!(messages[0].starts_with(&format!("{name}, the solution edited last")), "{messages:?}");
    assert!(messages[1].starts_with(&format!("{name}: ")), "{messages:?}");
}

#[rstest]
fn the_other_commands_need_no_name_either(
    #[values("test", "stress --gen ./app --brute ./app --count 1")] command: &str,
) {
    let package = Package::with_program(DO_NOTHING);
    package.write("src/bin/other.rs", "");
    package.add_sample("1", "", "");
    edit(&package, &["src/main.rs"]);
    let outcome = package.bundler(&format!("{command} --exe app")).success();
    assert_eq!(outcome.messages()[0], "app, the solution edited last: src/main.rs");
}

#[test]
fn a_project_with_no_solution_says_so() {
    Package::new("--- src/lib.rs").bundler("test").failure().says(&["no solution yet"]);
}
