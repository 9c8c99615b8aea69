//! Library Checker, runenumerate: every maximal range that repeats its least period at least twice.
//! <https://judge.yosupo.jp/problem/runenumerate>
//!
//! A run of period p holds two consecutive multiples of p. From each such pair, extend the match to
//! the left and to the right. Over all periods that is O(n log n) pairs.
use proconio::{fastout, input, marker::Bytes};
use templates::open_table::OpenSet;
use templates::string_hash::StringHash;

#[fastout]
fn main() {
    input! { s: Bytes }
    let hashes = StringHash::new(&s);
    let mut seen = OpenSet::new();
    let mut runs = Vec::new();
    for period in 1..=s.len() / 2 {
        let mut i = 0;
        while i + period < s.len() {
            let ahead = hashes.lcp(i, &hashes, i + period);
            let start = i - hashes.common_suffix(i, &hashes, i + period);
            let end = i + period + ahead;
            // A range comes up first with its least period.
            if end - start >= 2 * period && seen.insert((start, end)) {
                runs.push((period, start, end));
            }
            // The multiples up to `i + ahead` would find the same range again.
            i += (ahead / period + 1) * period;
        }
    }
    println!("{}", runs.len());
    for (period, start, end) in runs {
        println!("{period} {start} {end}");
    }
}
