//! From a saved file to a verdict, beside what a contestant would do with no kit. Every run follows an
//! edit to `z_function`, in a copy of the workspace.

use crate::kit::Kit;
use crate::{median, verdict};
use std::process::Command;
use std::time::Instant;

const RUNS: usize = 9;
const SOLUTION: &str = "problems/src/bin/z_function.rs";
const PROGRAM: &str = "-p problems --bin z_function";
const HELPERS: &str = "--example z_function_gen --example z_function_brute";

const SHELL_LOOP: &str = "set -e; cd target/release; for seed in $(seq 1000); do
    examples/z_function_gen $seed >input
    ./z_function <input >got
    examples/z_function_brute <input >expected
    cmp got expected
done";

/// One way to get from an edit to a result. It says whether the result is the expected one.
type Way = fn(&Kit) -> bool;

impl Kit {
    fn stress_by_shell(&self) -> bool {
        let mut shell = Command::new("bash");
        // Cargo sets this for the benchmark, and it would slow the start of every program.
        shell.args(["-c", SHELL_LOOP]).current_dir(&self.folder).env_remove("LD_LIBRARY_PATH");
        self.cargo(&format!("build --release {PROGRAM} {HELPERS}"))
            && shell.status().unwrap().success()
    }
}

/// The median seconds of each way in its kit, after `source` is saved. They take turns.
fn seconds(source: &str, ways: &[(&Kit, Way)]) -> Vec<f64> {
    let mut times = vec![Vec::new(); ways.len()];
    for edit in 0..=RUNS {
        for ((kit, way), times) in ways.iter().zip(&mut times) {
            std::fs::write(kit.folder.join(SOLUTION), format!("{source}// {edit}\n")).unwrap();
            let start = Instant::now();
            assert!(way(kit));
            // The first run builds the crates.
            if edit > 0 {
                times.push(start.elapsed().as_secs_f64());
            }
        }
    }
    times.into_iter().map(median).collect()
}

fn print_row(work: &str, against: &str, [ours, theirs]: [f64; 2], most: Option<f64>) {
    let ratio = ours / theirs;
    let target = most.map(|most| format!("{most}: {}", verdict(ratio <= most))).unwrap_or_default();
    println!("| {work} | {ours:.2} | {against} | {theirs:.2} | {ratio:.2} | {target} |");
}

/// One piece of work. A target is the most that the kit's time may be, over the other's.
struct Row<'a> {
    work: &'a str,
    source: &'a str,
    with_kit: Way,
    with_no_kit: Way,
    no_kit_name: &'a str,
    no_kit_target: Option<f64>,
    baseline_target: Option<f64>,
}

impl Row<'_> {
    fn measure(&self, kit: &Kit, baseline: Option<&Kit>) {
        let mut ways = vec![(kit, self.with_kit), (kit, self.with_no_kit)];
        if let Some(baseline) = baseline {
            ways.push((baseline, self.with_kit));
        }
        let times = seconds(self.source, &ways);
        print_row(self.work, self.no_kit_name, [times[0], times[1]], self.no_kit_target);
        if baseline.is_some() {
            print_row(self.work, "the baseline kit", [times[0], times[2]], self.baseline_target);
        }
    }
}

pub fn report() {
    let kit = Kit::ours();
    let baseline = Kit::baseline();
    let right = std::fs::read_to_string(kit.folder.join(SOLUTION)).unwrap();
    let mistaken = right.clone() + "fn mistake(n: usize) -> i64 { n }\n";
    let rows = [
        Row {
            work: "a pass",
            source: &right,
            with_kit: |kit| kit.cargo("samples z_function"),
            with_no_kit: |kit| kit.cargo(&format!("run --release {PROGRAM}")),
            no_kit_name: "`cargo run --release`",
            no_kit_target: None,
            baseline_target: Some(1.1),
        },
        Row {
            work: "a compile error",
            source: &mistaken,
            with_kit: |kit| !kit.cargo("samples z_function"),
            with_no_kit: |kit| !kit.cargo(&format!("check {PROGRAM}")),
            no_kit_name: "`cargo check`",
            no_kit_target: None,
            baseline_target: Some(1.1),
        },
        Row {
            work: "1,000 stress rounds",
            source: &right,
            with_kit: |kit| kit.cargo("stress z_function"),
            with_no_kit: Kit::stress_by_shell,
            no_kit_name: "a build and a shell loop",
            no_kit_target: Some(1.2),
            baseline_target: None,
        },
    ];
    println!("\n| After an edit | Seconds | Against | Seconds | Ratio | Target |");
    println!("|---|--:|---|--:|--:|---|");
    for row in rows {
        row.measure(&kit, baseline.as_ref());
    }
}
