//! The bundler's commands on this workspace.

use crate::programs::{bundler, succeed};
use rstest::rstest;

#[rstest]
#[case::everything_inlined(&[], 22)]
#[case::atcoder(&["--judge=atcoder"], 10)]
fn the_z_function_bundle_is_small(#[case] flags: &[&str], #[case] max_kib: usize) {
    let (source, _) = succeed(bundler().args(["bundle", "z_function", "--no-check"]).args(flags));
    assert!(source.len() <= max_kib * 1024, "{} bytes", source.len());
}

#[test]
fn the_worked_stress_test_passes() {
    let samples = tempfile::tempdir().unwrap();
    let arguments = "stress z_function --gen z_function_gen --brute z_function_brute --count 50";
    let mut command = bundler();
    command.args(arguments.split(' ')).args(["--time-limit=120", "--samples"]).arg(samples.path());
    assert!(succeed(&mut command).0.contains("50 of 50"));
}

#[rstest]
fn fits_codeforces(
    #[base_dir = "../problems/src/bin"]
    #[files("*.rs")]
    source: std::path::PathBuf,
) {
    let (bundle, _) =
        succeed(bundler().arg("bundle").arg(source).args(["--no-check", "--judge=codeforces"]));
    assert!(bundle.len() <= 64 * 1024, "{} bytes", bundle.len());
}
