//! A brute force for `stress`: the Z-function, letter by letter.
use proconio::{input, marker::Bytes};

fn main() {
    input! { s: Bytes }
    for i in 0..s.len() {
        println!("{}", s.iter().zip(&s[i..]).take_while(|(a, b)| a == b).count());
    }
}
