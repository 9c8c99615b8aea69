//! SPOJ TREEISO: whether two unrooted trees are isomorphic.
//! <https://www.spoj.com/problems/TREEISO/>
//!
//! An isomorphism maps centroids to centroids, so `unrooted` hashes each tree from there.
use proconio::{fastout, input, marker::Usize1};
use templates::tree_hash::TreeHash;

#[fastout]
fn main() {
    input! { cases: usize }
    for _ in 0..cases {
        input! { n: usize, first: [(Usize1, Usize1); n - 1], second: [(Usize1, Usize1); n - 1] }
        let first = TreeHash::from_edges(n, &first, 0).unrooted();
        let second = TreeHash::from_edges(n, &second, 0).unrooted();
        println!("{}", if first == second { "YES" } else { "NO" });
    }
}
