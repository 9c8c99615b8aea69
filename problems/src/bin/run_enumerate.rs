//! Library Checker, runenumerate: every maximal range that repeats its least period at least twice.
use proconio::{fastout, input, marker::Bytes};
use templates::open_table::OpenSet;
use templates::string_hash::StringHash;

#[fastout]
fn main() {
    input! { s: Bytes }
    let hashes = StringHash::new(&s);
    let (mut seen, mut runs) = (OpenSet::new(), Vec::new());
    for period in 1..=s.len() / 2 {
        // Wherever a run lies, one of these positions is in it with a whole period after it.
        let mut i = 0;
        while i + period < s.len() {
            let ahead = hashes.lcp(i, &hashes, i + period);
            let start = i - hashes.common_suffix(i, &hashes, i + period);
            let end = i + period + ahead;
            // A range comes up first with its least period.
            if end - start >= 2 * period && seen.insert((start, end)) {
                runs.push((period, start, end));
            }
            i += ahead / period * period + period;
        }
    }
    println!("{}", runs.len());
    for (period, start, end) in runs {
        println!("{period} {start} {end}");
    }
}
