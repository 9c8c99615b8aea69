//! The submissions on their largest inputs, and the bundler, against their limits.
//! `cargo bench -p tests -- WORD` runs the rows with WORD in their name.

mod bundling;
mod edit_and_run;
mod first_helpers;
mod graph_inputs;
mod inputs;
mod kit;
mod query_inputs;
mod segment_tree;

use std::fs::File;
use std::hint::black_box;
use std::io::{BufWriter, Seek};
use std::process::{Command, Stdio};
use std::time::Instant;
use templates::rope_hash::RopeHash;
use test_support::{compiler, paths, programs, random};
use wait4::Wait4;

const ROLE: &str = "BENCH_ROLE";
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

fn input_file(problem: &str, kind: &str) -> File {
    let &(.., write) = inputs::PROBLEMS.iter().find(|row| row.0 == problem).unwrap();
    // Streamed to a file: a child's peak memory counts that of its parent.
    let mut file = BufWriter::new(tempfile::tempfile().unwrap());
    write(kind, &mut random::Random::new(1), &mut file).unwrap();
    file.into_inner().unwrap()
}

/// The median seconds and the most MiB of each program on its input. They take turns.
fn run_in_turns<const N: usize>(mut runs: [(Command, File); N]) -> [(f64, u64); N] {
    let mut figures = [(); N].map(|()| (Vec::new(), 0));
    for turn in (0..N).cycle().take(N * RUNS) {
        let (command, input) = &mut runs[turn];
        input.rewind().unwrap();
        let (seconds, mebibytes) = measure(command.stdin(input.try_clone().unwrap()));
        figures[turn].0.push(seconds);
        figures[turn].1 = figures[turn].1.max(mebibytes);
    }
    figures.map(|(times, peak)| (median(times), peak))
}

fn submitted(problem: &str, kind: &str) -> (Command, File) {
    let source = programs::bundle_of(problem, "none");
    let program = compiler::compile_cleanly(&paths::rustc(), &source, &["--edition=2024", "-O"]);
    (Command::new(program), input_file(problem, kind))
}

/// This program again, in one of its other roles.
fn itself(role: &str) -> Command {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.env(ROLE, role);
    command
}

fn report_ratios() {
    println!("\n| Work | Against | Figure | Target |\n|---|---|--:|---|");
    let row = |work: &str, against: &str, figure: f64, most: f64| {
        println!("| {work} | {against} | {figure:.2} | {most}: {} |", verdict(figure <= most));
    };
    for kind in graph_inputs::ROADS {
        let baseline = (itself("segment tree"), input_file("cf_464e", kind));
        let [ours, theirs] = run_in_turns([submitted("cf_464e", kind), baseline]);
        let against = format!("its own segment tree, {:.2} s", theirs.0);
        row(&format!("cf_464e, {kind}"), &against, ours.0 / theirs.0, 1.25);
    }
    let kinds = ["sevenths, LCPs", "doubling, LCPs"];
    let [lopsided, even] = run_in_turns(kinds.map(|kind| submitted("text_editor", kind)));
    row("text_editor, sevenths, LCPs", "doubling", lopsided.0 / even.0, 1.5);
    let bytes = (measure(&mut itself("rope")).1 << 20) as f64;
    row("RopeHash::new, 10^6 distinct u32", "peak bytes a symbol", bytes / 1e6, 64.0);
}

fn main() {
    match std::env::var(ROLE).as_deref() {
        Ok("segment tree") => return segment_tree::main(),
        Ok(_) => return drop(black_box(RopeHash::from_iter(0..1_000_000u32))),
        Err(_) => {}
    }
    let filter = std::env::args().skip(1).find(|word| !word.starts_with('-')).unwrap_or_default();
    println!("| Problem | Input | Seconds | Budget | MiB | Target |\n|---|---|--:|--:|--:|---|");
    for &(problem, budget, kinds, _) in inputs::PROBLEMS {
        for kind in kinds.iter().filter(|_| problem.contains(&filter)) {
            let [(seconds, mebibytes)] = run_in_turns([submitted(problem, kind)]);
            let verdict = verdict(seconds <= budget && mebibytes <= MAX_MIB);
            println!("| {problem} | {kind} | {seconds:.2} | {budget} | {mebibytes} | {verdict} |");
        }
    }
    if "ratios".contains(&filter) {
        report_ratios();
    }
    if "bundler".contains(&filter) {
        bundling::report();
    }
    if "bundler loop".contains(&filter) {
        edit_and_run::report();
    }
    if "bundler helpers".contains(&filter) {
        first_helpers::report();
    }
}
