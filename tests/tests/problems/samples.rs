//! Which solutions there are, and what `cargo samples` says of each.

use crate::helper_names::{Kinship, Names, kinship};
use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;
use test_support::paths;
use test_support::programs::succeed;

#[derive(Debug, PartialEq)]
pub enum Kind {
    Solution,
    /// It has no samples, and a name such as `a_naive`.
    MayBeHelper,
}

/// Each name that has a sample folder, and each binary of `problems`, but for the helpers.
pub fn solutions_in(workspace: &Path) -> BTreeMap<String, Kind> {
    let mut found = BTreeMap::new();
    let mut with_samples = Vec::new();
    for root in [workspace, &workspace.join("problems")] {
        for entry in root.join("tests/samples").read_dir().into_iter().flatten() {
            let entry = entry.unwrap();
            let name = entry.file_name().to_string_lossy().into_owned();
            if entry.path().is_dir() && !name.starts_with('.') {
                if !paths::entries_of(&entry.path()).is_empty() {
                    with_samples.push(name.clone());
                }
                found.insert(name, Kind::Solution);
            }
        }
    }
    let targets = targets_of_problems(workspace);
    let binaries = targets.iter().filter(|target| target.kind == "bin");
    let all: Vec<_> = binaries.map(|target| (target.names(), &target.name)).collect();
    for &(names, name) in all.iter().filter(|(_, name)| !with_samples.contains(name)) {
        match kinship(names, &all) {
            None => found.insert(name.clone(), Kind::Solution),
            Some(Kinship { role: None, .. }) => found.insert(name.clone(), Kind::MayBeHelper),
            Some(Kinship { role: Some(_), .. }) => found.remove(name),
        };
    }
    found
}

pub struct Target {
    name: String,
    file: String,
    pub kind: String,
}

impl Target {
    fn names(&self) -> Names<'_> {
        Names::new("problems", &self.name, self.file.as_ref())
    }
}

pub fn targets_of_problems(workspace: &Path) -> Vec<Target> {
    let mut cargo = Command::new(paths::cargo());
    cargo.current_dir(workspace).args(["metadata", "--no-deps", "--format-version=1"]);
    let metadata: serde_json::Value = succeed(&mut cargo).0.parse().unwrap();
    let packages = metadata["packages"].as_array().unwrap();
    let problems = packages.iter().find(|package| package["name"] == "problems").unwrap();
    let text = |value: &serde_json::Value| value.as_str().unwrap().to_string();
    let mut targets = Vec::new();
    for target in problems["targets"].as_array().unwrap() {
        targets.push(Target {
            name: text(&target["name"]),
            file: text(&target["src_path"]),
            kind: text(&target["kind"][0]),
        });
    }
    targets
}

/// Runs `bundler test NAME`. A pass gives what the user should still hear of, and a failure gives
/// the report.
pub fn judge(mut bundler: Command, name: &str) -> Result<String, String> {
    let output = bundler.args(["test", name]).output().unwrap();
    let verdicts = String::from_utf8_lossy(&output.stdout);
    let messages = String::from_utf8_lossy(&output.stderr);
    if !output.status.success() {
        return Err(format!("{verdicts}{messages}"));
    }
    Ok(if messages.contains("warning:") { format!("\n{messages}") } else { String::new() })
}
