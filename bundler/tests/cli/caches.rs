//! What the bundler keeps from one run to the next never hides a change.

use crate::support::{DO_NOTHING, Package, output_of_source, paths, run};
use rstest::rstest;
use std::time::{Duration, UNIX_EPOCH};

#[test]
fn a_second_run_sees_a_changed_manifest() {
    let manifest = |features: &str| {
        let head = "[package]\nname = 'app'\nedition = '2021'\n[workspace.metadata.bundler]\ndefault-features = true\n[dependencies]";
        format!("{head}\nmaths = {{ path = 'maths', features = [{features}] }}")
    };
    let package = Package::new(&format!(
        "--- Cargo.toml
{}
--- maths/Cargo.toml
[features]
wide = []
--- maths/src/lib.rs
pub const WIDE: bool = cfg!(feature = \"wide\");
--- src/main.rs
fn main() {{ print!(\"{{}}\", maths::WIDE) }}
--- target/exists",
        manifest("")
    ));
    let output = || {
        let source = package.bundler("bundle app --no-check").success().stdout;
        output_of_source(&source, "--edition=2021")
    };
    assert_eq!([output(), output()], ["false", "false"]);
    package.write("Cargo.toml", manifest("'wide'"));
    assert_eq!(output(), "true");
    package.write("Cargo.toml", manifest(""));
    assert_eq!(output(), "false");
    package.write("maths/Cargo.toml", package.read("maths/Cargo.toml") + "default = ['wide']");
    assert_eq!(output(), "true");
}

#[test]
#[ignore = "slow"]
fn a_second_run_sees_changed_flags_and_included_configuration() {
    let package = Package::new(
        "--- Cargo.toml
[workspace]
[dependencies]
maths.path = 'maths'
[target.'cfg(wide)'.dependencies]
maths = { path = 'maths', features = ['wide'] }
--- maths/Cargo.toml
[features]
wide = []
--- maths/src/lib.rs
pub const WIDE: bool = cfg!(feature = \"wide\");
--- src/main.rs
fn main() { print!(\"{} {}\", maths::WIDE, env!(\"WORD\")) }
--- .cargo/config.toml
include = ['more.toml']
--- .cargo/more.toml
env.WORD = 'old'
--- target/exists",
    );
    let output = |variables: &[(&str, &str)]| {
        let mut command = package.bundler_command("bundle app");
        let source =
            run(command.env_remove("RUSTFLAGS").envs(variables.iter().copied())).success().stdout;
        output_of_source(&source, "--edition=2021")
    };
    assert_eq!([output(&[]), output(&[("RUSTFLAGS", "--cfg wide")])], ["false old", "true old"]);
    assert_eq!(output(&[]), "false old");
    package.write(".cargo/more.toml", "build.rustflags = ['--cfg', 'wide']\nenv.WORD = 'hi'");
    assert_eq!(output(&[]), "true hi");
}

#[test]
fn another_build_of_the_bundler_asks_cargo_again() {
    let package = Package::with_main("fn main() {}");
    let logging = r#"let mut log = fs::File::options().create(true).append(true).open("asked").unwrap();
        writeln!(log, "{}", argument(1)).unwrap();
        let mut cargo = std::process::Command::new(env::var("REAL_CARGO").unwrap());
        exit(cargo.args(env::args().skip(1)).status().unwrap().code().unwrap())"#;
    package.add_program("logging-cargo", logging);
    let install = |built_at: u64| {
        package.install(&paths::own_binary("bundler"), "own");
        // Whether a copy keeps its time depends on the system.
        package.set_time("own", UNIX_EPOCH + Duration::from_secs(built_at));
    };
    let times_asked = || {
        let mut command = package.command(package.path("own"), "bundle app --no-check");
        command.env("CARGO", package.path("logging-cargo")).env("REAL_CARGO", paths::cargo());
        run(&mut command).success();
        package.read("asked").matches("tree").count()
    };
    install(1_000_000_000);
    assert_eq!([times_asked(), times_asked()], [1, 1]);
    install(1_100_000_000);
    assert_eq!([times_asked(), times_asked()], [2, 2]);
}

#[test]
fn a_cpp_program_is_built_again_by_a_new_compiler() {
    let package = Package::with_program(DO_NOTHING);
    package.add_sample("1", "", "");
    package.write("check.cpp", "");
    // This compiler makes a checker that exits with the compiler's version.
    let compiler = r#"match env::args().last().unwrap().as_str() {
        "-E" => {}
        "--version" => print!("{}", read("version")),
        output => drop(fs::copy("checker", output).unwrap()),
    }"#;
    package.add_program("compiler", compiler);
    for (version, verdict) in [(0, "AC 1"), (1, "WA 1")] {
        package.write("version", version.to_string());
        package.add_program("checker", &format!("exit({version})"));
        let mut command = package.bundler_command("test app --exe app --checker check.cpp");
        assert_eq!(run(command.env("CXX", "./compiler")).verdicts(), [verdict]);
    }
}

#[rstest]
#[case::by_the_variable(false)]
#[cfg_attr(unix, case::by_a_link(true))]
fn two_copies_that_share_a_target_folder_each_get_their_own_checker(#[case] is_linked: bool) {
    let copy_whose_checker_exits_with = |code: u8| {
        let package = Package::with_program(DO_NOTHING);
        // The main files are alike, as a change in that one is noticed by its text.
        let checker = r#"fn main() { std::process::exit(include!("code.txt")) }"#;
        package.write("examples/app_checker.rs", checker);
        package.write("examples/code.txt", code.to_string());
        package.add_sample("1", "", "");
        package
    };
    let copies = [0, 1].map(copy_whose_checker_exits_with);
    let shared = tempfile::tempdir().unwrap();
    for (copy, verdict) in copies.iter().zip(["AC 1", "WA 1"]) {
        let mut command = copy.bundler_command("test app --exe app");
        if is_linked {
            std::fs::remove_dir(copy.path("target")).unwrap();
            run(copy.command("ln", "-s").arg(shared.path()).arg("target")).success();
        } else {
            command.env("CARGO_TARGET_DIR", shared.path());
        }
        assert_eq!(run(&mut command).verdicts(), [verdict]);
    }
}

/// A file keeps its time when it is moved, and on Windows also when it is copied.
#[test]
fn a_helper_that_is_replaced_by_an_older_file_is_built_again() {
    let package = Package::with_program(DO_NOTHING);
    package.add_sample("1", "", "");
    let checker = "examples/app_checker.rs";
    for (code, verdict) in [(0, "AC 1"), (1, "WA 1"), (0, "AC 1")] {
        package.write(checker, format!("fn main() {{ std::process::exit({code}) }}"));
        package.set_time(checker, UNIX_EPOCH + Duration::from_secs(1_000_000_000));
        assert_eq!(package.bundler("test app --exe app").verdicts(), [verdict]);
    }
}

/// The checker of `two` is built while `one` is judged: its solution does that, on the first case.
#[test]
fn namesakes_in_two_packages_each_run_their_own_helper() {
    let package = Package::new(
        "--- Cargo.toml\n[workspace]\nmembers = ['one', 'two']\n--- src/lib.rs
--- one/Cargo.toml\n--- one/src/bin/a.rs\n--- one/examples/a_checker.rs\nfn main() { std::process::exit(1) }
--- two/Cargo.toml\n--- two/src/bin/a.rs\n--- two/examples/a_checker.rs\nfn main() {}
--- one/tests/samples/a/1.in\n--- one/tests/samples/a/1.out
--- two/tests/samples/a/1.in\n--- two/tests/samples/a/1.out",
    );
    package.add_program("quiet", DO_NOTHING);
    let judge_the_other = r#"let mut other = std::process::Command::new(env::var("BUNDLER").unwrap());
        other.args(["test", "two/src/bin/a.rs", "--exe", "quiet"]);
        assert!(other.current_dir(env::var("PROJECT").unwrap()).output().unwrap().status.success());"#;
    package.add_program("meddler", judge_the_other);
    for solution in ["meddler", "quiet"] {
        let arguments = format!("test one/src/bin/a.rs --exe {solution} --time-limit 600");
        let mut command = package.bundler_command(&arguments);
        command.env("BUNDLER", paths::own_binary("bundler")).env("PROJECT", package.path(""));
        assert_eq!(run(&mut command).verdicts(), ["WA 1"]);
    }
}
