//! Exercise: how many of n multisets are distinct after each insertion or removal.
//!
//! Keep each multiset as its hash, and a map from a hash to how many of them have it.
use proconio::{fastout, input, marker::Usize1};
use templates::chained_table::ChainedMap;
use templates::multiset_hash::Hash;

#[fastout]
fn main() {
    input! { n: usize, queries: [(u8, Usize1, i64)] }
    let mut multisets = vec![Hash::EMPTY; n];
    let mut counts = ChainedMap::new();
    counts.insert(Hash::EMPTY.key(), n);
    for (kind, i, x) in queries {
        let old = multisets[i].key();
        let count = counts.get_mut(&old).expect("every multiset is counted");
        *count -= 1;
        if *count == 0 {
            counts.remove(&old);
        }
        if kind == 1 {
            multisets[i].insert(x);
        } else {
            multisets[i].remove(x);
        }
        *counts.entry(multisets[i].key()).or_insert(0) += 1;
        println!("{}", counts.len());
    }
}
