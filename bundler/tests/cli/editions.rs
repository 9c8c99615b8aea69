//! What the check of older code builds, and what it warns of.

use crate::support::{Package, output_of_source};
use rstest::rstest;

const SIZE: &str = "[1u8].into_iter().map(|x| std::mem::size_of_val(&x)).sum::<usize>()";

/// Edition 2018 iterates over references there, so the sizes tell whether the lints saw the code.
#[rstest]
#[ignore = "slow"]
fn only_the_crates_in_use_are_built(#[values(2018, 2021)] edition: u16) {
    let package = Package::new(&format!(
        "--- Cargo.toml\nedition = '{edition}'\n[features]\ndefault = ['on']\non = ['used/on']
[dependencies]\nused.path = 'used'\nunused.path = 'unused'\nidle.path = 'idle'
--- used/Cargo.toml\nedition = '2018'\n[features]\non = []
--- used/build.rs\nfn main() {{}}
--- used/src/lib.rs\n#[cfg(feature = \"on\")] pub fn size() -> usize {{ {SIZE} }}
--- unused/build.rs\nfn main() {{ std::fs::write(\"built\", \"\").unwrap() }}
--- unused/src/lib.rs\n--- idle/src/lib.rs\npub fn f() {{}}
--- src/lib.rs\npub mod far {{ pub use idle::f; }} #[cfg(feature = \"on\")] pub fn size() -> usize {{ {SIZE} }}
--- src/main.rs\nfn main() {{ let unused = {SIZE}; print!(\"{{}} {{}} {{}}\", used::size(), app::size(), unused) }}"
    ));
    let bundled = package.bundler("bundle app --edition 2021 -F on").success().omits("warning:");
    let expected = if edition == 2018 { "8 8 8" } else { "8 1 1" };
    assert_eq!(output_of_source(&bundled.stdout, "--edition=2021"), expected);
    assert!(!package.path("unused/built").exists());
}

#[test]
#[ignore = "slow"]
fn code_that_needs_its_own_folder_is_still_checked() {
    let package = Package::new(&format!(
        r#"--- Cargo.toml
edition = '2018'
--- size.rs
{SIZE}
--- src/main.rs
fn main() {{ print!("{{}}", include!(concat!(env!("CARGO_MANIFEST_DIR"), "/size.rs"))) }}"#
    ));
    let bundled = package.bundler("bundle app --edition 2021").success();
    assert_eq!(output_of_source(&bundled.stdout, "--edition=2021"), "8");
}

#[test]
#[ignore = "slow"]
fn a_long_wait_is_explained_in_a_pipe_too() {
    let package = Package::new(
        "--- src/main.rs\nfn main() { slow::f() }\n--- slow/src/lib.rs\npub fn f() {}
--- slow/build.rs\nfn main() { std::thread::sleep(std::time::Duration::from_millis(2500)) }",
    );
    package.bundler("bundle app").success().says(&["running the build script of slow...\n"]);
}

#[rstest]
#[case::plain_values("f(vec![(1, 2)])", "", false)]
#[case::a_destructor_of_ones_own(
    "f(vec![Loud])",
    "struct Loud; impl Drop for Loud { fn drop(&mut self) {} }",
    true
)]
#[ignore = "slow"]
fn the_order_of_drops_is_a_warning_only_where_it_could_show(
    #[case] call: &str,
    #[case] items: &str,
    #[case] warns: bool,
) {
    let package = Package::with_main(&format!("fn main() {{ app::{call} }} {items}"));
    package.write("src/lib.rs", "pub fn f<T>(mut v: Vec<T>) { while let Some(_x) = v.pop() {} }");
    let messages = package.bundler("bundle app --edition 2024").success().stderr;
    assert_eq!(messages.contains("warning"), warns, "{messages}");
    assert_eq!(messages.contains("lib.rs:1") && messages.contains("matters only if"), warns);
}

#[test]
fn an_unsafe_attribute_is_marked_inside_cfg_attr() {
    let package = Package::with_main(
        r#"#[cfg_attr(any(unix, windows), inline(never), no_mangle)]
        fn seven() -> u8 { 7 }
        macro_rules! define { () => {
            #[cfg_attr(all(), cfg_attr(any(unix, windows), export_name = "one"))]
            fn one() -> u8 { 1 }
        } }
        define!();
        fn main() { print!("{}", seven() + one()) }"#,
    );
    let bundled = package.bundler("bundle app --edition 2024 --no-check").success();
    assert_eq!(output_of_source(&bundled.stdout, "--edition=2024"), "8");
}

/// The first try takes a registry crate as it is. The registry here is a folder.
#[test]
fn a_registry_crate_is_migrated_once_it_fails_to_compile() {
    let package = Package::new(
        r#"--- Cargo.toml
[dependencies]
old = '0.1.0'
--- .cargo/config.toml
source.crates-io.replace-with = 'folder'
source.folder.directory = 'registry'
--- registry/old/.cargo-checksum.json
{"files": {}}
--- registry/old/Cargo.toml
edition = '2018'
--- registry/old/src/lib.rs
pub fn seven() -> Box<ToString> { Box::new(7) }
--- src/main.rs
fn main() { print!("{}", old::seven().to_string()) }"#,
    );
    let bundled = package.bundler("bundle app").success().omits("warning:");
    assert_eq!(output_of_source(&bundled.stdout, "--edition=2021"), "7");
}
