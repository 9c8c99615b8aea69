//! Codeforces 580E: fill ranges of a string, and test ranges for a period.
use proconio::marker::{Bytes, Usize1};
use proconio::{fastout, input};
use templates::rope_hash::RopeHash;

#[fastout]
fn main() {
    input! { _n: usize, m: usize, k: usize, s: Bytes, queries: [(u8, Usize1, usize, usize); m + k] }
    let mut text = RopeHash::new(s);
    for (kind, start, end, x) in queries {
        if kind == 1 {
            text.fill(start..end, b'0' + x as u8);
        } else {
            let has_period = text.get(start..end - x) == text.get(start + x..end);
            println!("{}", if has_period { "YES" } else { "NO" });
        }
    }
}
