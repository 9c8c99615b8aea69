//! `--copy` under X11, where the clipboard can be absent or a private one.
#![cfg(target_os = "linux")]

use crate::support::{Package, run};
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

const MAIN: &str = "fn main() { /* é */ }";

#[test]
fn with_no_clipboard_it_names_the_other_way() {
    let package = Package::with_main(MAIN);
    let mut command = package.bundler_command("bundle app --copy");
    run(command.env_remove("DISPLAY")).failure().says(&["no clipboard", "-o FILE"]);
    let package =
        Package::new("--- src/main.rs\n--- templates/src/lib.rs\n--- templates/src/one.rs");
    let mut command = package.bundler_command("snippet one --copy");
    run(command.env_remove("DISPLAY")).failure().says(&["no clipboard", "print it"]);
}

#[test]
#[ignore = "needs Xvfb and xclip"]
fn the_bundle_outlives_the_command() {
    let mut server = Command::new("Xvfb");
    server.args(["-displayfd", "1", "-nolisten", "tcp"]).stdout(Stdio::piped());
    let mut server = server.stderr(Stdio::null()).spawn().unwrap();
    let mut number = String::new();
    BufReader::new(server.stdout.take().unwrap()).read_line(&mut number).unwrap();
    let display = format!(":{}", number.trim());

    let package = Package::with_main(MAIN);
    let copied = run(package.bundler_command("bundle app --copy").env("DISPLAY", &display));
    let pasted = run(package.command("xclip", "-o -selection clipboard").env("DISPLAY", &display));
    server.kill().and_then(|()| server.wait()).unwrap();
    assert_eq!(copied.success().says(&["copied"]).stdout, "");
    assert_eq!(pasted.success().stdout, package.bundler("bundle app").success().stdout);
}
