//! Which solutions there are, and what `cargo samples` says of each.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;
use test_support::paths;
use test_support::programs::succeed;

/// Tests run side by side, so a solution gets this many times its limit.
const TIME_FACTOR: &str = "10";

/// Each name that has a sample folder, and each binary of `problems`. A binary with no folder that
/// is named after another, as `a_checker` or `a_brute` is after `a`, is that one's helper.
pub fn solutions_in(workspace: &Path) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    for root in [workspace, &workspace.join("problems")] {
        for entry in root.join("tests/samples").read_dir().into_iter().flatten() {
            let entry = entry.unwrap();
            let name = entry.file_name().to_string_lossy().into_owned();
            if entry.path().is_dir() && !name.starts_with('.') {
                names.insert(name);
            }
        }
    }
    let binaries = binaries_of_problems(workspace);
    for name in &binaries {
        let is_helper = binaries.iter().any(|other| name.starts_with(&format!("{other}_")));
        if !is_helper {
            names.insert(name.clone());
        }
    }
    names
}

fn binaries_of_problems(workspace: &Path) -> Vec<String> {
    let mut cargo = Command::new(paths::cargo());
    cargo.current_dir(workspace).args(["metadata", "--no-deps", "--format-version=1"]);
    let metadata: serde_json::Value = succeed(&mut cargo).0.parse().unwrap();
    let packages = metadata["packages"].as_array().unwrap();
    let problems = packages.iter().find(|package| package["name"] == "problems").unwrap();
    let targets = problems["targets"].as_array().unwrap();
    let binaries = targets.iter().filter(|target| target["kind"][0] == "bin");
    binaries.map(|target| target["name"].as_str().unwrap().into()).collect()
}

/// Runs `bundler test NAME`. A pass gives what the user should still hear of, and a failure gives
/// the report.
pub fn judge(mut bundler: Command, name: &str) -> Result<String, String> {
    let output = bundler.args(["test", name, "--time-factor", TIME_FACTOR]).output().unwrap();
    let verdicts = String::from_utf8_lossy(&output.stdout);
    let messages = String::from_utf8_lossy(&output.stderr);
    if !output.status.success() {
        return Err(format!("{verdicts}{messages}"));
    }
    Ok(if messages.contains("warning:") { format!("\n{messages}") } else { String::new() })
}
