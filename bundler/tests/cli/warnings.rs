//! Samples that pass, and the warnings that say why the judge's tests may not.

use crate::support::{Outcome, Package};
use rstest::rstest;
use std::collections::BTreeSet;

const IDLE_MAP: &str = "a.iter_mut().map(|x| *x += 1);";

/// Each `FILE:LINE` that has a warning, in order.
fn lines_warned_of(outcome: &Outcome) -> Vec<String> {
    let mut lines = BTreeSet::new();
    for warning in outcome.stderr.split("warning: ").skip(1) {
        let Some((_, place)) = warning.split_once("--> ") else { continue };
        let place: Vec<&str> = place.split(':').take(2).collect();
        lines.insert(place.join(":").replace('\\', "/"));
    }
    lines.into_iter().collect()
}

#[test]
fn the_compilers_warnings_about_the_solution_are_shown_once() {
    let package = Package::new(&format!(
        "--- src/lib.rs
pub fn sloppy(a: &mut [u8]) {{ {IDLE_MAP} }}
#[macro_export] macro_rules! sloppy {{ ($a:ident) => {{ let mut idle = 0; $a[idle] = 1; }} }}
--- src/part.rs
pub fn bump(a: &mut [u8]) {{
    {IDLE_MAP}
}}
--- src/main.rs
use std::collections::HashMap;
mod part;
macro_rules! spare {{ () => {{}} }}
const modulus: u8 = 7;
fn Spare() {{}}
fn main() {{
    let a = &mut [modulus];
    app::sloppy(a);
    app::sloppy!(a);
    part::bump(a);
    {IDLE_MAP}
}}"
    ));
    package.add_sample("1", "", "");
    package.add_sample("2", "", "");
    let outcome = package.bundler("test app").success();
    assert_eq!(lines_warned_of(&outcome), ["src/main.rs:11", "src/part.rs:2"]);
    assert_eq!(outcome.messages().concat().matches("src/part.rs:2:5").count(), 1);
    package.bundler("bundle app").success().omits("warning:");
}

/// At AtCoder the real macro runs.
#[rstest]
#[ignore = "needs the network"]
fn fastout_hides_no_warning_and_adds_none(#[values("none", "atcoder")] judge: &str) {
    let package = Package::new(&format!(
        "--- Cargo.toml\n[dependencies]\nproconio = {{ version = '=0.5.0', features = ['derive'] }}
--- src/main.rs
#[proconio::fastout]
fn quit() {{ std::process::exit(0) }}
#[proconio::fastout]
fn main() {{
    proconio::input! {{ mut a: [u8] }}
    {IDLE_MAP}
    quit();
    return;
}}"
    ));
    package.add_sample("1", "0", "");
    let outcome = package.bundler(&format!("test app --judge {judge}"));
    let outcome = outcome.success().says(&["unused `", "src/main.rs:6:5"]);
    assert_eq!(lines_warned_of(&outcome), ["src/main.rs:6"]);
}

/// The crate stands in for proconio's, which the bundler knows by its name.
#[test]
fn a_fastout_function_may_end_in_any_way() {
    let package = Package::new(
        r#"--- Cargo.toml
[dependencies]
proconio-derive.path = "proconio-derive"
--- proconio-derive/Cargo.toml
[lib]
proc-macro = true
--- proconio-derive/src/lib.rs
#[proc_macro_attribute]
pub fn fastout() {}
--- src/main.rs
use proconio_derive::fastout;
#[fastout]
fn first() -> u8 { println!("1"); return 2; }
#[fastout]
fn main() {
    let second = first();
    loop { println!("{second}"); return }
}"#,
    );
    package.add_sample("1", "", "1 2");
    package.bundler("test app").success().omits("warning");
}

#[rstest]
#[case::zeroed("keep(vec![0u64; 100_000_000]);", true)]
#[ignore = "slow"]
#[case::in_parts("keep((0..300).map(|_| vec![0u8; 1 << 20]).collect::<Vec<_>>());", true)]
#[ignore = "slow"]
#[case::reserved("let mut a = vec![1u8]; a.reserve(300 << 20); keep(a);", true)]
#[ignore = "slow"]
#[case::within("keep(vec![0u8; 150 << 20]);", false)]
#[ignore = "slow"]
#[case::in_turn("for _ in 0..9 { keep(vec![0u8; 150 << 20]); }", false)]
#[ignore = "slow"]
#[case::stack(
    "std::thread::Builder::new().stack_size(256 << 20).spawn(|| ()).unwrap().join().unwrap();",
    false
)]
#[ignore = "slow"]
#[case::own_allocator(
    "#[global_allocator] static OWN: std::alloc::System = std::alloc::System; keep(());",
    false
)]
fn memory_that_is_asked_for_and_not_touched(#[case] body: &str, #[case] is_over: bool) {
    assert_memory_warning(body, is_over);
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "slow"]
fn a_static_array_counts_with_the_heap() {
    let array = "static mut A: [u8; 150 << 20] = [0; 150 << 20]; keep(&raw const A);";
    assert_memory_warning(array, false);
    assert_memory_warning(&format!("{array} keep(vec![0u8; 150 << 20]);"), true);
}

fn assert_memory_warning(body: &str, is_over: bool) {
    let package = Package::with_main(&format!(
        "#![forbid(unsafe_code)] use std::hint::black_box as keep; fn main() {{ {body} }} // end"
    ));
    package.add_sample("1", "", "");
    package.add_sample("2", "", "");
    let stderr = package.bundler("test app --memory-limit 256 --time-limit 60").success().stderr;
    assert_eq!(
        stderr.matches("over the limit of 256.0 MiB").count(),
        usize::from(is_over),
        "{stderr}"
    );
}

#[test]
fn a_windows_judge_charges_for_all_that_is_asked_for() {
    let package =
        Package::with_main("fn main() { std::hint::black_box(vec![0u64; 100_000_000]); }");
    package.add_sample("1", "", "");
    let outcome = package.bundler("test app --memory-limit 256 --judge codeforces").failure();
    assert_eq!(outcome.says(&["needed 76"]).verdicts(), ["MLE 1"]);
}
