//! A brute force for `stress`: the Z-function, letter by letter.
use proconio::{input, marker::Bytes};

fn main() {
    input! { s: Bytes }
    let mut lengths = Vec::new();
    for i in 0..s.len() {
        let length = s.iter().zip(&s[i..]).take_while(|(a, b)| a == b).count();
        lengths.push(length.to_string());
    }
    println!("{}", lengths.join(" "));
}
