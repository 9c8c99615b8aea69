//! Codeforces 580E: fill ranges of a string of digits, and test ranges for a period.
//! <https://codeforces.com/problemset/problem/580/E>
//!
//! A range has the period d when it is the same without its last d digits as without its first d.
use proconio::marker::{Bytes, Usize1};
use proconio::{fastout, input};
use templates::array_hash::ArrayHash;

#[fastout]
fn main() {
    input! { _n: usize, fills: usize, tests: usize, s: Bytes }
    let mut digits: ArrayHash = s.iter().map(|letter| letter - b'0').collect();
    for _ in 0..fills + tests {
        input! { kind: u8, start: Usize1, end: usize }
        if kind == 1 {
            input! { digit: i64 }
            digits.fill(start..end, digit);
        } else {
            input! { period: usize }
            let has_period = digits.get(start..end - period) == digits.get(start + period..end);
            println!("{}", if has_period { "YES" } else { "NO" });
        }
    }
}
