//! Builds the bundler and the solutions on demand, so that a broken solution fails only itself.

use crate::paths;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::{Command, Output};
use std::sync::{Arc, Mutex, OnceLock};

/// The folder above the package `tests`, which is the one that runs all of this.
pub fn workspace() -> PathBuf {
    paths::package_folder().parent().unwrap().into()
}

/// Standard output and standard error of a command that must succeed.
#[track_caller]
pub fn succeed(command: &mut Command) -> (String, String) {
    let output = command.output().unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert!(output.status.success(), "{stdout}{stderr}");
    (stdout, stderr)
}

/// Results that are computed once for each key. Threads that want another key do not wait.
struct Memo<T>(Mutex<BTreeMap<String, Arc<OnceLock<T>>>>);

impl<T: Clone> Memo<T> {
    const fn new() -> Memo<T> {
        Memo(Mutex::new(BTreeMap::new()))
    }

    fn get(&self, key: &str, compute: impl FnOnce() -> T) -> T {
        let cell = self.0.lock().unwrap().entry(key.into()).or_default().clone();
        cell.get_or_init(compute).clone()
    }
}

/// The executable `name`, of all that `cargo build ARGUMENTS` makes. The others may fail to build.
pub fn built_by_cargo(arguments: &str, name: &str) -> PathBuf {
    static BUILDS: Memo<Output> = Memo::new();
    let build = BUILDS.get(arguments, || {
        let mut cargo = Command::new(paths::cargo());
        cargo.current_dir(workspace()).args(["build", "-q", "--keep-going"]);
        cargo.args(arguments.split(' ')).arg("--message-format=json-render-diagnostics");
        cargo.output().unwrap()
    });
    for line in String::from_utf8_lossy(&build.stdout).lines() {
        let message: serde_json::Value = line.parse().unwrap();
        if message["target"]["name"] == name
            && let Some(executable) = message["executable"].as_str()
        {
            return executable.into();
        }
    }
    panic!("{name} was not built:\n{}", String::from_utf8_lossy(&build.stderr));
}

/// The very program that the aliases run, so that neither undoes the other's build.
pub fn bundler() -> Command {
    let mut command = Command::new(built_by_cargo("--profile alias --package bundler", "bundler"));
    command.current_dir(workspace());
    // A test's problem is not one that the user has chosen.
    command.env("BUNDLER_KEEPS_SOLUTION_IN_HAND", "1");
    command
}

/// A problem's bundle for a judge, which nothing has compiled yet.
pub fn bundle_of(problem: &str, judge: &str) -> String {
    static BUNDLES: Memo<String> = Memo::new();
    let arguments = ["bundle", problem, "--no-check", "--judge", judge];
    BUNDLES.get(&arguments.join(" "), || succeed(bundler().args(arguments)).0)
}
