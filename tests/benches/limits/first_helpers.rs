//! What a solution's first helpers cost, from an empty cache, beside a run that has none.

use crate::kit::Kit;
use crate::{median, verdict};
use std::time::Instant;

const CHECKER: &str = "problems/examples/accept_all.rs";
const MOST_FOR_A_CHECKER: f64 = 4.0;
const WARM_RUNS: usize = 9;

fn seconds(kit: &Kit, arguments: &str) -> f64 {
    let start = Instant::now();
    assert!(kit.cargo(arguments), "{arguments}");
    start.elapsed().as_secs_f64()
}

fn forget_helpers(kit: &Kit) {
    let entries = kit.folder.join("target/bundler").read_dir().into_iter().flatten();
    for entry in entries.map(Result::unwrap) {
        if entry.file_name().to_string_lossy().starts_with("helpers-") {
            std::fs::remove_dir_all(entry.path()).unwrap();
        }
    }
}

/// The median seconds of each kit, after a run that is not counted. They take turns.
fn warm_seconds(kits: &[Kit], arguments: &str) -> Vec<f64> {
    let mut times = vec![Vec::new(); kits.len()];
    for _ in 0..=WARM_RUNS {
        for (kit, times) in kits.iter().zip(&mut times) {
            times.push(seconds(kit, arguments));
        }
    }
    times.into_iter().map(|times| median(times[1..].to_vec())).collect()
}

/// Each kit's time is shown over its own run with no helper.
fn print_row(work: &str, times: &[f64], with_none: &[f64], most: Option<f64>) {
    let ratios: Vec<f64> = times.iter().zip(with_none).map(|(time, none)| time / none).collect();
    let target = most.map(|most| format!("{most}: {}", verdict(ratios[0] < most)));
    let baseline = times.get(1).map(|time| format!("{time:.2} s, {:.2}", ratios[1]));
    let [target, baseline] = [target, baseline].map(Option::unwrap_or_default);
    println!("| {work} | {:.2} | {:.2} | {target} | {baseline} |", times[0], ratios[0]);
}

pub fn report() {
    let kits: Vec<Kit> = [Kit::ours()].into_iter().chain(Kit::baseline()).collect();
    let once =
        |arguments: &str| -> Vec<f64> { kits.iter().map(|it| seconds(it, arguments)).collect() };
    for kit in &kits {
        std::fs::write(kit.folder.join(CHECKER), "fn main() {}").unwrap();
        seconds(kit, "samples z_function");
    }
    println!("\n| Run | Seconds | Over one with no helper | Target | The baseline kit |");
    println!("|---|--:|--:|---|--:|");
    for judge in ["none", "codeforces", "atcoder"] {
        let samples = format!("samples z_function --judge {judge}");
        let with_none = warm_seconds(&kits, &samples);
        for kit in &kits {
            forget_helpers(kit);
        }
        let first = once(&format!("{samples} --checker accept_all"));
        print_row(
            &format!("a first checker, {judge}"),
            &first,
            &with_none,
            Some(MOST_FOR_A_CHECKER),
        );
    }

    let with_none = warm_seconds(&kits, "samples z_function");
    let warm = warm_seconds(&kits, "samples z_function --checker accept_all");
    print_row("a checker again", &warm, &with_none, None);
    for kit in &kits {
        forget_helpers(kit);
    }
    let stress = "stress z_function --count 1";
    print_row("a first generator and brute force", &once(stress), &with_none, None);
    let for_another = once(&format!("{stress} --judge codeforces"));
    print_row("the same for a second judge", &for_another, &with_none, None);
    print_row("the same again", &warm_seconds(&kits, stress), &with_none, None);
}
