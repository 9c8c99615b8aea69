//! AtCoder ABC339 F: count the products among huge integers, modulo a prime that nobody knows.
use proconio::{input, marker::Bytes};
use templates::field::Prime;
use templates::open_table::OpenMap;

fn main() {
    input! { numbers: [Bytes] }
    let prime = Prime::random();
    let residues: Vec<u64> = numbers.iter().map(|number| prime.reduce(number)).collect();
    let mut counts = OpenMap::new();
    residues.iter().for_each(|&residue| *counts.entry(residue).or_insert(0u64) += 1);
    let products = residues.iter().flat_map(|&a| residues.iter().map(move |&b| prime.mul(a, b)));
    println!("{}", products.filter_map(|product| counts.get(&product)).sum::<u64>());
}
