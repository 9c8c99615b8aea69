//! The submissions on their largest inputs, and the bundler, against their limits.
//! `cargo bench -p tests -- WORD` runs the rows with WORD in their name.

mod bundling;
mod inputs;
#[path = "../../support/programs.rs"]
mod programs;
mod query_inputs;
#[path = "../../support/random.rs"]
mod random;

use std::fs::File;
use std::io::{BufWriter, Seek};
use std::process::{Command, Stdio};
use std::time::Instant;
use wait4::Wait4;

const RUNS: usize = 5;
const MAX_MIB: u64 = 256;

/// The seconds that a command takes, and its peak memory in MiB.
fn measure(command: &mut Command) -> (f64, u64) {
    let start = Instant::now();
    let usage = command.stdout(Stdio::null()).spawn().unwrap().wait4().unwrap();
    assert!(usage.status.success(), "{command:?} failed");
    (start.elapsed().as_secs_f64(), usage.rusage.maxrss.div_ceil(1 << 20))
}

fn median(mut seconds: Vec<f64>) -> f64 {
    seconds.sort_by(f64::total_cmp);
    seconds[seconds.len() / 2]
}

fn verdict(is_met: bool) -> &'static str {
    if is_met { "met" } else { "MISSED" }
}

fn main() {
    let filter = std::env::args().skip(1).find(|word| !word.starts_with('-')).unwrap_or_default();
    println!("| Problem | Input | Seconds | Budget | MiB | Target |\n|---|---|--:|--:|--:|---|");
    for &(problem, budget, kinds, write) in inputs::PROBLEMS {
        for kind in kinds.iter().filter(|_| problem.contains(&filter)) {
            // Streamed to a file: a child's peak memory counts that of its parent.
            let mut file = BufWriter::new(tempfile::tempfile().unwrap());
            write(kind, &mut random::Random::new(1), &mut file).unwrap();
            let (mut file, executable): (File, _) =
                (file.into_inner().unwrap(), programs::submission(problem));
            let run = |_| {
                file.rewind().unwrap();
                measure(Command::new(&executable).stdin(file.try_clone().unwrap()))
            };
            let (times, peaks): (Vec<f64>, Vec<u64>) = (0..RUNS).map(run).unzip();
            let (seconds, mebibytes) = (median(times), peaks.into_iter().max().unwrap());
            let verdict = verdict(seconds <= budget && mebibytes <= MAX_MIB);
            println!("| {problem} | {kind} | {seconds:.2} | {budget} | {mebibytes} | {verdict} |");
        }
    }
    if "bundler".contains(&filter) {
        bundling::report();
    }
}
