//! Which solutions there are, and what `cargo samples` says of each.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;
use test_support::paths;
use test_support::programs::succeed;

/// Tests run side by side, so a solution gets this many times its limit.
const TIME_FACTOR: f64 = 10.0;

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

/// Runs `bundler test NAME`, and after a TLE runs it again with more time. A pass gives what the
/// user should still hear of, and a failure gives the report.
pub fn judge(bundler: impl Fn() -> Command, name: &str) -> Result<String, String> {
    let first = run(bundler().args(["test", name]));
    let Some(limit) = first.as_ref().err().and_then(|report| exceeded_limit(report)) else {
        return first;
    };
    let longer = limit * TIME_FACTOR;
    let terms = format!("`cargo test` allows {TIME_FACTOR} times the limit of {limit} s");
    match run(bundler().args(["test", name, &format!("--time-limit={longer}")])) {
        Ok(warnings) => Ok(format!(
            "{warnings}\nwarning: {name} passes only because {terms}; time it with `cargo samples {name}`\n"
        )),
        Err(report) => Err(format!("{report}note: {terms}")),
    }
}

fn run(command: &mut Command) -> Result<String, String> {
    let output = command.output().unwrap();
    let verdicts = String::from_utf8_lossy(&output.stdout);
    let messages = String::from_utf8_lossy(&output.stderr);
    if !output.status.success() {
        return Err(format!("{verdicts}{messages}"));
    }
    Ok(if messages.contains("warning:") { format!("\n{messages}") } else { String::new() })
}

/// In seconds, if the report has a TLE.
fn exceeded_limit(report: &str) -> Option<f64> {
    let (_, rest) = report.split_once("\n  the solution was killed after ")?;
    rest.split(' ').next()?.parse().ok()
}
