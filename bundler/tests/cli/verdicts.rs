//! What a run has to go on: the stack, memory, panics, and the build that it is of.

use crate::support::{Package, READ_N, output_of_source, run};
use rstest::rstest;

const DIVE: &str = "fn dive(mib: usize) {
    let mut frame = [1u8; 1 << 20];
    if mib > 0 { dive(mib - 1) }
    std::hint::black_box(&mut frame);
}";

/// Wine knows a peak only while its process lives, so there the program waits to be killed.
const FILL: &str = "fn fill(mib: usize) {
    std::hint::black_box(vec![1u8; mib << 20]);
    while cfg!(windows) && mib > 64 { std::thread::park() }
}";

#[test]
fn the_problems_memory_limit_and_the_judges_stack_decide() {
    let package = Package::new(&format!(
        "--- Cargo.toml\n[package.metadata.bundler]\njudges.school.stack-mib = 24
--- tests/samples/app/problem.toml\njudge = 'school'\nmemory-limit = 64\ntime-limit = 60
--- src/main.rs
{DIVE}
{FILL}
fn main() {{ {READ_N} if n < 50 {{ dive(n) }} else {{ fill(n) }} }}"
    ));
    for mib in ["16", "32", "50", "80"] {
        package.add_sample(mib, mib, "");
    }
    let outcome = package.bundler("test app").failure().says(&["over the memory limit"]);
    assert_eq!(outcome.verdicts(), ["AC 16", "RE 32", "AC 50", "MLE 80"]);
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "slow"]
fn the_stack_is_the_judges_and_counts_only_where_it_is_touched() {
    let package = Package::with_main(&format!("{DIVE} fn main() {{ {READ_N} dive(n) }}"));
    for depth in ["1", "200", "300"] {
        package.add_sample(depth, depth, "");
    }
    let test = |flags: &str| package.bundler(&format!("test app --time-limit 60 {flags}"));
    assert_eq!(test("").says(&["overflowed its stack"]).verdicts(), ["AC 1", "AC 200", "RE 300"]);
    assert_eq!(test("--judge atcoder").verdicts(), ["AC 1", "AC 200", "AC 300"]);
    assert_eq!(
        test("--judge atcoder --memory-limit 64").verdicts(),
        ["AC 1", "MLE 200", "MLE 300"]
    );
}

#[test]
#[ignore = "slow"]
fn the_peak_memory_is_the_solutions_own() {
    let package = Package::with_main(&format!(
        "fn main() {{ {READ_N} std::hint::black_box(vec![1u8; n << 20]); }}"
    ));
    package.add_sample("large", "100", "");
    // The bundler holds this input in memory while the solution runs.
    package.add_sample("small", format!("0\n{}", "x".repeat(30 << 20)), "");
    let outcome = package.bundler("test app --time-limit 60").success();
    let peaks = outcome.peaks();
    assert!((100.0..110.0).contains(&peaks[0]) && peaks[1] < 16.0, "{}", outcome.stdout);
}

#[rstest]
#[case("")]
#[ignore = "slow"]
#[case("--minify")]
fn a_panic_is_shown_at_the_users_own_line(#[case] flags: &str) {
    let package = Package::new(
        r#"--- src/lib.rs
/// Dropped from the bundle, as is the next function.
pub fn unused() {}
pub fn half(x: u8) -> u8 {
    assert!(x % 2 == 0, "{x} is odd");
    x / 2
}
--- src/main.rs
fn main() {
    println!("so far so good");
    (0..500).for_each(|i| eprintln!("step {i}"));
    app::half(3);
}"#,
    );
    package.add_sample("1", "", "");
    let outcome = package.bundler(&format!("test app {flags}")).failure();
    let shown =
        outcome.says(&["panicked at src/lib.rs:4:5:", "3 is odd", "so far so good", "more lines"]);
    assert!(!shown.stdout.contains("step 250"));
    package.bundler(&format!("test app --verbose {flags}")).failure().says(&["step 250"]);
}

#[test]
fn debug_turns_an_overflow_into_a_runtime_error() {
    let package = Package::new(&format!(
        "--- src/lib.rs\n#[inline(never)]\npub fn next(x: u8) -> u8 {{\n    x + 1\n}}
--- src/main.rs\nfn main() {{\n    {READ_N}\n    println!(\"{{}}\", app::next(n as u8));\n}}"
    ));
    package.add_sample("1", "255", "0");
    package.bundler("test app").success();
    let outcome = package.bundler("test app --debug").failure();
    assert_eq!(outcome.verdicts(), ["RE 1"]);
    let outcome = outcome.says(&["src/lib.rs:3:5", "attempt to add with overflow", "backtrace"]);
    if cfg!(windows) && !backtraces_have_places() {
        eprintln!("skipped the backtrace's frames: here even a bare program's has none");
    } else {
        outcome.says(&["at src/main.rs:3:"]);
    }
}

/// They have none under Wine 8.
fn backtraces_have_places() -> bool {
    let bare = r#"fn main() { print!("{}", std::backtrace::Backtrace::force_capture()) }"#;
    output_of_source(bare, "-Cdebuginfo=1").contains("main.rs")
}

#[test]
fn features_are_as_in_cargo() {
    let package = Package::new(
        r#"--- Cargo.toml
[features]
local = ["dep:kit"]
other = []
[dependencies]
kit = { path = "kit", optional = true }
--- kit/Cargo.toml
[features]
wide = []
--- kit/src/lib.rs
pub const WIDE: bool = cfg!(feature = "wide");
--- src/main.rs
fn main() { #[cfg(feature = "local")] println!("{} {}", kit::WIDE, cfg!(feature = "other")); }"#,
    );
    package.add_sample("1", "", "true true");
    package.bundler("test app --features local,kit/wide -F other").success();
    package.bundler("test app --features local").failure().says(&["got `false`"]);
    package.bundler("test app").failure().says(&["got the end"]);
    package.bundler("test app --features absent").failure().says(&["absent"]);
}

#[test]
fn standard_error_is_shown_on_a_pass() {
    let package = Package::with_main("fn main() { eprintln!(\"a note\") }");
    package.add_sample("1", "", "");
    package.bundler("test app").success().says(&["standard error:\n    a note"]);
}

#[test]
#[cfg(target_os = "linux")]
fn neither_the_measurement_nor_a_backtrace_is_the_solutions_memory() {
    let package =
        Package::with_main(&format!("fn main() {{ {READ_N} println!(\"{{}}\", 1 / n) }}"));
    package.add_sample("0", "0", "");
    package.add_sample("1", "1", "1");
    let outcome = package.bundler("test app --debug --memory-limit 3").omits("asks for");
    assert_eq!(outcome.verdicts(), ["RE 0", "AC 1"]);
    outcome.says(&["stack backtrace"]);
}

#[test]
fn a_flood_on_standard_error_changes_no_verdict() {
    let package = Package::with_program(
        r#"let long_line = "x".repeat(1 << 10) + "\n";
        eprint!("{}last words", long_line.repeat(70 << 10));
        print!("{}", input());"#,
    );
    package.add_sample("1", "a", "a");
    let outcome = package.bundler("test app --exe app --time-limit 60").success();
    outcome.says(&["last words"]);
}

#[rstest]
#[case::caught("exit(0)", "0\n")]
#[case::then_hung("hang()", "0\n")]
#[case::fatal("exit(101)", "0\nfull\n")]
#[ignore = "slow"]
fn only_a_fatal_panic_is_run_again(#[case] ending: &str, #[case] runs: &str) {
    let panic = r#"let runs = env::current_exe().unwrap().with_file_name("runs");
        let mut runs = fs::File::options().create(true).append(true).open(runs).unwrap();
        writeln!(runs, "{}", env::var("RUST_BACKTRACE").unwrap()).unwrap();
        eprintln!("thread 'main' panicked");"#;
    let package = Package::with_program(&format!("{panic} {ending}"));
    package.add_sample("1", "", "");
    let mut command = package.bundler_command("test app --exe app --time-limit 1");
    run(command.env("RUST_BACKTRACE", "full"));
    assert_eq!(package.read("runs"), runs);
}

#[rstest]
fn an_unfinished_last_item_is_an_error_under_a_memory_limit(
    #[values("/// A note.", "pub")] ending: &str,
) {
    let package = Package::with_main(&format!("fn main() {{}}\n{ending}"));
    package.add_sample("1", "", "");
    let outcome = package.bundler("test app --memory-limit 256").failure();
    outcome.says(&["does not compile", "src/main.rs:2:"]);
}

#[test]
#[cfg(target_os = "linux")]
fn at_kattis_only_the_memory_limit_bounds_the_stack() {
    let package = Package::with_main("fn main() {}");
    package.add_script("app", "ulimit -s");
    package.write("tests/samples/app/problem.toml", "judge = 'kattis'");
    // No program can raise the hard limit, which `ulimit -s N` in a `.bashrc` lowers.
    let hard_limit = run(package.command("sh", "-c").arg("ulimit -H -s")).success().stdout;
    let wanted_kib = 4096 << 10;
    let kib = hard_limit.trim().parse().unwrap_or(wanted_kib).min(wanted_kib);
    package.add_sample("1", "", kib.to_string());
    let outcome = package.bundler("test app --exe app").success();
    assert_eq!(outcome.stderr.contains("limit on the stack"), kib < wanted_kib);
}
