//! AtCoder ABC331 F: palindrome queries on a string whose letters change.
//! <https://atcoder.jp/contests/abc331/tasks/abc331_f>
//!
//! A range is a palindrome when it has the same hash forwards and backwards. The snippet keeps both
//! under updates.
use proconio::marker::{Bytes, Usize1};
use proconio::{fastout, input};
use templates::dynamic_string_hash::DynamicStringHash;

#[fastout]
fn main() {
    input! { _n: usize, q: usize, s: Bytes }
    let mut text = DynamicStringHash::new(s);
    for _ in 0..q {
        input! { kind: u8 }
        if kind == 1 {
            input! { i: Usize1, letter: char }
            text.set(i, letter as u8);
        } else {
            input! { start: Usize1, end: usize }
            println!("{}", if text.is_palindrome(start..end) { "Yes" } else { "No" });
        }
    }
}
