//! AtCoder ABC339 F: count the triples with `a * b = c` among integers of up to 1000 digits.
//! <https://atcoder.jp/contests/abc339/tasks/abc339_f>
//!
//! Compare them modulo a random prime. A false equation has few large primes that divide its error,
//! and no test can know which prime will be drawn.
use proconio::{input, marker::Bytes};
use templates::field::Prime;
use templates::open_table::OpenMap;

fn main() {
    input! { numbers: [Bytes] }
    let prime = Prime::random();
    let residues: Vec<u64> = numbers.iter().map(|number| prime.reduce(number)).collect();
    let mut counts = OpenMap::new();
    for &residue in &residues {
        *counts.entry(residue).or_insert(0) += 1;
    }
    let mut triples: u64 = 0;
    for &a in &residues {
        for &b in &residues {
            triples += counts.get(&prime.mul(a, b)).unwrap_or(&0);
        }
    }
    println!("{triples}");
}
