//! Small Rust programs that stand in for solutions and helpers, on every platform. Each is given as
//! the body of its `main`, and is compiled only once.

use super::compiler::compile_cleanly;
use super::paths::rustc;
use std::path::PathBuf;

pub const DO_NOTHING: &str = "";
pub const REPEAT_INPUT: &str = "io::copy(&mut io::stdin(), &mut io::stdout()).unwrap();";
pub const PRINT_SEED: &str = r#"println!("{}", argument(1));"#;

/// A statement for any program, which reads the number `n` from its first line of input.
pub const READ_N: &str =
    "let n: usize = std::io::stdin().lines().next().unwrap().unwrap().parse().unwrap();";

/// What a body may use.
const PRELUDE: &str = r#"#![allow(unused)]
use std::{env, fs, io, io::Write, process::exit};
fn input() -> String { io::read_to_string(io::stdin()).unwrap() }
fn line() -> String { io::stdin().lines().next().unwrap_or(Ok(String::new())).unwrap() }
fn argument(position: usize) -> String { env::args().nth(position).unwrap() }
fn read(path: &str) -> String { fs::read_to_string(path).unwrap() }
fn write(path: &str, text: &str) { fs::write(path, text).unwrap() }
fn number(text: &str) -> i32 { text.trim().parse().unwrap() }
fn files_here() -> usize { fs::read_dir(".").unwrap().count() }
fn hang() { loop { std::thread::park() } }
"#;

pub fn executable_of(body: &str) -> PathBuf {
    let source = format!("{PRELUDE}fn main() {{\n{body}\n}}\n");
    compile_cleanly(&rustc(), &source, &["--edition=2021", "-Cstrip=symbols"])
}
