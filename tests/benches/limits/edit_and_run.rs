//! From a saved file to a verdict, beside what a contestant would do with no kit. Every run follows an
//! edit to `z_function`, in a copy of the workspace.

use crate::{median, verdict};
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;
use test_support::paths::{cargo, entries_of, profile_folder};
use test_support::programs::workspace;

const RUNS: usize = 9;
const ROUNDS: u64 = 100;
const SOLUTION: &str = "problems/src/bin/z_function.rs";
const SAMPLE: &str = "tests/samples/z_function/abracadabra.in";
const PROGRAM: &str = "-p problems --bin z_function";
const HELPERS: &str = "--example z_function_gen --example z_function_brute";

struct Kit {
    folder: PathBuf,
}

impl Kit {
    /// Its target folder stays from one run of the benchmark to the next.
    fn copy() -> Kit {
        let folder = profile_folder().with_file_name("tmp").join("edit-and-run");
        copy_sources(&workspace(), &folder);
        copy_sources(&workspace().join(".cargo"), &folder.join(".cargo"));
        Kit { folder }
    }

    /// Whether the command succeeds. It gets one sample as its input.
    fn cargo(&self, arguments: &str) -> bool {
        let mut command = Command::new(cargo());
        command.args(arguments.split(' ')).current_dir(&self.folder).env_remove("CARGO_TARGET_DIR");
        command.stdin(File::open(self.folder.join(SAMPLE)).unwrap());
        command.output().unwrap().status.success()
    }

    /// What a shell's loop would do.
    fn stress_by_hand(&self) -> bool {
        let built = self.folder.join("target/release");
        let input = self.folder.join("target/input");
        let words_of = |program: &str| {
            let mut command = Command::new(built.join(program));
            let output = command.stdin(File::open(&input).unwrap()).output().unwrap().stdout;
            String::from_utf8(output)
                .unwrap()
                .split_whitespace()
                .map(String::from)
                .collect::<Vec<_>>()
        };
        let agree_on = |seed: u64| {
            let mut generator = Command::new(built.join("examples/z_function_gen"));
            generator.arg(seed.to_string()).stdout(Stdio::from(File::create(&input).unwrap()));
            generator.status().unwrap();
            words_of("z_function") == words_of("examples/z_function_brute")
        };
        self.cargo(&format!("build --release {PROGRAM} {HELPERS}")) && (1..=ROUNDS).all(agree_on)
    }

    /// The median seconds of each way, which must do as expected. They take turns.
    fn seconds(&self, source: &str, ways: [&dyn Fn() -> bool; 2]) -> [f64; 2] {
        let mut times = [Vec::new(), Vec::new()];
        for edit in 0..=RUNS {
            for (way, times) in ways.iter().zip(&mut times) {
                std::fs::write(self.folder.join(SOLUTION), format!("{source}// {edit}\n")).unwrap();
                let start = Instant::now();
                assert!(way());
                // The first run builds the crates.
                if edit > 0 {
                    times.push(start.elapsed().as_secs_f64());
                }
            }
        }
        times.map(median)
    }
}

fn copy_sources(from: &Path, to: &Path) {
    std::fs::create_dir_all(to).unwrap();
    for path in entries_of(from) {
        let name = path.file_name().unwrap();
        if path.is_file() {
            std::fs::copy(&path, to.join(name)).unwrap();
        } else if name != "target" && !to.starts_with(&path) {
            copy_sources(&path, &to.join(name));
        }
    }
}

fn print_row(work: &str, plain: &str, [ours, theirs]: [f64; 2], most: Option<f64>) {
    let ratio = ours / theirs;
    let target = most.map(|most| format!("{most}: {}", verdict(ratio <= most))).unwrap_or_default();
    println!("| {work} | {ours:.2} | {plain} | {theirs:.2} | {ratio:.2} | {target} |");
}

pub fn report() {
    let kit = Kit::copy();
    let right = std::fs::read_to_string(kit.folder.join(SOLUTION)).unwrap();
    let mistaken = right.clone() + "fn mistake(n: usize) -> i64 { n }\n";
    println!("\n| After an edit | Seconds | With no kit | Seconds | Ratio | Target |");
    println!("|---|--:|---|--:|--:|---|");

    let samples = || kit.cargo("samples z_function");
    let run = || kit.cargo(&format!("run --release {PROGRAM}"));
    print_row("a pass", "`cargo run --release`", kit.seconds(&right, [&samples, &run]), Some(1.5));

    let check = || kit.cargo(&format!("check {PROGRAM}"));
    let times = kit.seconds(&mistaken, [&|| !samples(), &|| !check()]);
    print_row("a compile error", "`cargo check`", times, Some(3.0));

    let stress = || kit.cargo(&format!("stress z_function --count {ROUNDS}"));
    let times = kit.seconds(&right, [&stress, &|| kit.stress_by_hand()]);
    print_row("a hundred stress rounds", "a build and a loop", times, None);
}
