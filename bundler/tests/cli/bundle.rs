//! `bundler bundle`: finding the solution, and where the result goes.

use crate::support::{Package, output_of_source, run};
use rstest::{fixture, rstest};
use std::process::Stdio;

const SOLUTION: &str = "\
// My   own notes.
use app::shapes::area;

fn main( ) {
    /* odd */ println!(\"{}\",   area(3, 4));
}
";

#[fixture]
fn package() -> Package {
    Package::new(&format!(
        "--- src/lib.rs
pub mod shapes;
--- src/shapes.rs
/// Library documentation.
pub fn area(w: u32, h: u32) -> u32 {{ w * h }}
#[cfg(test)]
mod tests {{ fn library_test() {{}} }}
--- examples/demo.rs
fn main() {{ print!(\"{{}}\", app::shapes::area(1, 2)) }}
--- src/bin/unfinished.rs
fn main( {{
--- src/bin/rectangle.rs
{SOLUTION}"
    ))
}

#[rstest]
fn the_solution_comes_first_and_one_line_sums_up(package: Package) {
    let bundled = package.bundler("bundle rectangle").success();
    assert!(bundled.stdout.starts_with("// My   own notes.\n"), "{}", bundled.stdout);
    assert!(bundled.stdout.contains(&SOLUTION[SOLUTION.find("fn main").unwrap()..]));
    assert!(!bundled.stdout.contains("documentation") && !bundled.stdout.contains("library_test"));
    assert_eq!(output_of_source(&bundled.stdout, "--edition=2021"), "12\n");
    assert_eq!(bundled.messages().len(), 1);
    bundled.says(&["rectangle: 0.", " KiB, edition 2021; inlines app"]);
}

#[rstest]
fn name_path_folder_and_output_file_make_no_difference(package: Package) {
    let expected = package.bundler("bundle rectangle").success().stdout;
    assert_eq!(package.bundler("bundle src/bin/rectangle.rs").success().stdout, expected);
    for arguments in ["bundle rectangle", "bundle rectangle.rs"] {
        let mut command = package.bundler_command(arguments);
        assert_eq!(run(command.current_dir(package.path("src/bin"))).success().stdout, expected);
    }
    package.write("submit.rs", "");
    assert_eq!(package.bundler("bundle rectangle -o submit.rs").success().stdout, "");
    assert_eq!(package.read("submit.rs"), expected);
}

#[test]
fn a_files_stem_serves_where_no_target_has_the_name() {
    let package = Package::new(
        "--- Cargo.toml
[[bin]]\nname = 'abc300-a'\npath = 'src/bin/a.rs'
[[bin]]\nname = 'abc300-b'\npath = 'src/bin/b.rs'
[[bin]]\nname = 'abc301-b'\npath = 'later/b.rs'
[[bin]]\nname = 'abc300-c'\npath = 'src/bin/c.rs'
[[bin]]\nname = 'c'\npath = 'later/other.rs'
--- src/bin/a.rs\n--- src/bin/b.rs\n--- later/b.rs\n--- src/bin/c.rs\n--- later/other.rs\n// Other.",
    );
    package.bundler("bundle a --no-check").success().says(&["abc300-a: "]);
    package.bundler("bundle b --no-check").failure().says(&["src/bin/b.rs", "later/b.rs"]);
    package.bundler("bundle c --no-check").success().says(&["// Other."]);
}

#[rstest]
fn examples_are_bundled_too(package: Package) {
    let source = package.bundler("bundle demo").success().stdout;
    assert_eq!(output_of_source(&source, "--edition=2021"), "2");
}

#[rstest]
fn a_byte_order_mark_and_crlf_make_no_difference(package: Package) {
    let expected = package.bundler("bundle rectangle").success().stdout;
    for file in ["src/lib.rs", "src/shapes.rs", "src/bin/rectangle.rs"] {
        package.write(file, format!("\u{feff}{}", package.read(file).replace('\n', "\r\n")));
    }
    assert_eq!(package.bundler("bundle rectangle").success().stdout, expected);
}

#[rstest]
#[case("bundle rectangel", "did you mean rectangle?")]
#[case("bundle src/bin/absent.rs", "there is no file src/bin/absent.rs")]
#[case("bundle src/shapes.rs", "not the main file")]
#[case("bundle unfinished", "src/bin/unfinished.rs:1:")]
#[case("bundle rectangle -o absent/submit.rs", "its folder does not exist")]
#[case("bundle rectangle --judge leetcode", "library-checker")]
fn mistakes_are_named(package: Package, #[case] arguments: &str, #[case] message: &str) {
    assert_eq!(package.bundler(arguments).failure().says(&[message]).stdout, "");
}

#[rstest]
#[case("src/bin/rectangle.rs", "fn main() {\n    let x = ;\n}", "src/bin/rectangle.rs:2:13")]
#[case("src/bin/rectangle.rs", "fn main() {\n\n  app::shapes::area(1); }", "rectangle.rs:3:3")]
#[case(
    "src/shapes.rs",
    "/// Docs.\npub fn area(w: u32, h: u32) -> u32 { \"é\"; q }",
    "shapes.rs:2:43"
)]
fn an_error_gives_its_place_and_spares_the_output_file(
    package: Package,
    #[case] file: &str,
    #[case] code: &str,
    #[case] place: &str,
) {
    package.write(file, code);
    package.write("submit.rs", "older");
    package.bundler("bundle rectangle -o submit.rs").failure().says(&[place]);
    assert_eq!(package.read("submit.rs"), "older");
}

#[test]
fn no_check_skips_the_compiler() {
    let package = Package::with_main("fn main() { let x: u8 = \"text\"; }");
    package.bundler("bundle app").failure().says(&["src/main.rs:1:25", "E0308"]);
    package.bundler("bundle app --no-check").success().says(&["let x: u8"]);
    package.write("src/main.rs", "fn main() {\n    let x = ;\n}");
    package
        .bundler("bundle app --no-check")
        .failure()
        .says(&["src/main.rs:2:13", "expected expression"]);
}

#[rstest]
fn a_closed_pipe_is_quiet(package: Package) {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = package.bundler_command("bundle rectangle");
    let outcome = run(command.stdout(Stdio::from(writer))).success();
    assert_eq!(outcome.messages().len(), 1, "{}", outcome.stderr);
}

#[rstest]
fn help_has_examples(
    #[values("", "bundle", "new", "listen", "test", "stress", "snippet")] command: &str,
) {
    Package::with_main("").bundler(&format!("{command} --help")).success().says(&["Example"]);
}

#[test]
fn the_version_is_shown() {
    Package::with_main("").bundler("--version").success().says(&[env!("CARGO_PKG_VERSION")]);
}

#[rstest]
fn colour_is_off_in_a_pipe_and_under_no_color(package: Package) {
    let is_coloured = |variables: &[&str]| {
        let mut command = package.bundler_command("bundle absent");
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        run(command.envs(variables.iter().map(|name| (name, "1")))).stderr.contains('\x1b')
    };
    assert!(is_coloured(&["CLICOLOR_FORCE"]));
    assert!(!is_coloured(&[]) && !is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
#[ignore = "slow"]
fn a_build_script_sees_a_release_build() {
    let package = Package::new(
        r#"--- build.rs
fn main() { println!("cargo::rustc-env=BUILT={}", std::env::var("PROFILE").unwrap()) }
--- src/main.rs
fn main() { print!(env!("BUILT")) }
--- .cargo/config.toml
build.target = 'wasm32-unknown-unknown'"#,
    );
    let source = package.bundler("bundle app").success().stdout;
    assert_eq!(output_of_source(&source, "--edition=2021"), "release");
}

#[test]
fn a_name_that_could_mean_two_files_says_which_it_took() {
    let package = Package::new(
        "--- Cargo.toml\n[workspace]\nmembers = ['other']
[[bin]]\nname = 'abc300-a'\npath = 'src/bin/a.rs'
--- src/bin/a.rs\nfn main() {}
--- other/Cargo.toml\n--- other/src/bin/a.rs\nfn main() { /* Of the other. */ }",
    );
    let bundled = package.bundler("bundle a --no-check").success();
    bundled.says(&["Of the other.", "taken to be other/src/bin/a.rs, and not src/bin/a.rs"]);
    package.bundler("bundle abc300-a --no-check").success().omits("note:");
}

#[rstest]
#[case::an_input("src/bin/../shapes.rs")]
#[case::the_manifest("Cargo.toml")]
#[case::a_library_that_is_not_used("src/unused.rs")]
#[case::a_sample("tests/samples/a/1.in")]
#[case::a_generator("generate.py")]
#[case::a_solution_with_no_samples("src/bin/unfinished.rs")]
fn a_file_that_is_no_bundle_is_never_overwritten(package: Package, #[case] file: &str) {
    if !package.path(file).exists() {
        package.write(file, "// Mine.");
    }
    let before = package.read(file);
    let outcome = package.bundler(&format!("bundle rectangle --no-check -o {file}"));
    outcome.failure().says(&["would be lost"]);
    assert_eq!(package.read(file), before);
}

#[rstest]
fn one_bundle_replaces_another_however_it_was_saved(package: Package) {
    let printed = package.bundler("bundle rectangle --no-check").success().stdout;
    let redirected = format!("\u{feff}{}\r\n", printed.replace('\n', "\r\n"));
    let utf16: Vec<u8> = redirected.encode_utf16().flat_map(u16::to_le_bytes).collect();
    package.write("submit.rs", utf16);
    for name in ["rectangle", "demo", "demo"] {
        package.bundler(&format!("bundle {name} --no-check -o submit.rs")).success();
    }
    assert!(package.read("submit.rs").contains("area(1, 2)"));
}
