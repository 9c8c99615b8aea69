//! However a run ends, no process and no temporary folder is left.
#![cfg(target_os = "linux")]

use crate::support::{Package, paths, run};
use rstest::rstest;
use std::io::{BufRead, BufReader};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};

/// Leaves a file, a child, and a grandchild in a session of its own, and hangs unless told not to.
const MAIN: &str = r#"fn main() {
    std::fs::write(std::env::temp_dir().join("litter"), "").unwrap();
    let script = "sleep 600 & a=$!; setsid sleep 600 & echo $PPID $a $! > new; mv new pids";
    std::process::Command::new("sh").args(["-c", script]).current_dir(PACKAGE).status().unwrap();
    while std::io::read_to_string(std::io::stdin()).unwrap() != "end\n" { std::thread::park() }
}"#;

#[rstest]
#[ignore = "slow"]
#[case::a_pass("end", "600", None, 0)]
#[ignore = "slow"]
#[case::a_time_limit("hang", "3", None, 1)]
#[case::ctrl_c("hang", "600", Some(("INT", "-")), 130)]
#[ignore = "slow"]
#[case::sigterm("hang", "600", Some(("TERM", "")), 130)]
fn nothing_is_left(
    #[case] input: &str,
    #[case] limit: &str,
    #[case] signal: Option<(&str, &str)>,
    #[case] code: i32,
) {
    let package = Package::with_main("");
    package.write("src/main.rs", MAIN.replace("PACKAGE", &format!("{:?}", package.path(""))));
    package.add_sample("1", input, "");
    std::fs::create_dir(package.path("temporary")).unwrap();
    let mut command = package.bundler_command(&format!("test app --time-limit {limit}"));
    command.env("TMPDIR", package.path("temporary")).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut bundler = command.process_group(0).spawn().unwrap();
    while !package.path("pids").exists() && bundler.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    if let Some((signal, group)) = signal {
        assert!(send(signal, format!("{group}{}", bundler.id())));
    }
    assert_eq!(bundler.wait().unwrap().code(), Some(code));
    let report = std::io::read_to_string(bundler.stdout.unwrap()).unwrap();
    assert!(signal.is_none() || report.is_empty(), "{report}");
    let pids = package.read("pids");
    let are_alive = pids.split_whitespace().map(|pid| Path::new("/proc").join(pid).exists());
    assert_eq!(Vec::from_iter(are_alive), [false; 3]);
    assert_eq!(package.path("temporary").read_dir().unwrap().count(), 0);
}

/// The ready solution says nothing of the write that failed.
#[rstest]
#[case::while_compiling("test app")]
#[case::while_running("test app --exe app")]
fn a_full_temporary_folder_is_named_as_the_cause(#[case] arguments: &str) {
    let package = Package::with_program(r#"let _ = io::stdout().write_all(&[b'y'; 100_000]);"#);
    package.add_sample("1", "", "y".repeat(100_000));
    let outcome = run(&mut package.bundler_with_little_room(arguments)).failure();
    outcome.says(&["the temporary folder", "is full"]).omits("does not compile").omits("WA");
}

/// `bundler listen` in the place of a shell, which has run `before`. It is listening on return.
fn listen_after(package: &Package, before: &str) -> Child {
    let mut shell = package.command("sh", "-c");
    shell.arg(format!(r#"{before} exec "$0" listen --port 0"#)).arg(paths::own_binary("bundler"));
    let mut bundler = shell.stderr(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(bundler.stderr.as_mut().unwrap()).lines();
    lines.find(|line| line.as_ref().unwrap().contains("listening")).unwrap().unwrap();
    bundler
}

fn send(signal: &str, process: impl std::fmt::Display) -> bool {
    let kill = format!("kill -{signal} {process}");
    Command::new("sh").args(["-c", &kill]).status().unwrap().success()
}

#[test]
fn a_child_that_it_did_not_start_is_spared() {
    let package = Package::with_main("");
    let mut bundler = listen_after(&package, "sleep 60 >/dev/null 2>&1 & echo $! >pid;");
    assert!(send("TERM", bundler.id()));
    assert_eq!(bundler.wait().unwrap().code(), Some(130));
    assert!(send("KILL", package.read("pid")), "it is gone");
}

#[test]
fn under_nohup_a_hangup_is_ignored() {
    let package = Package::with_main("");
    let mut bundler = listen_after(&package, "trap '' HUP;");
    let status = std::fs::read_to_string(format!("/proc/{}/status", bundler.id())).unwrap();
    assert!(send("TERM", bundler.id()));
    bundler.wait().unwrap();
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:")).unwrap();
    const HANGUP: u64 = 1;
    assert_eq!(u64::from_str_radix(ignored.trim(), 16).unwrap() & HANGUP, HANGUP);
}
