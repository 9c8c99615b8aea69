//! Codeforces 504E: the LCP of the words along two paths of a tree.
//! <https://codeforces.com/problemset/problem/504/E>
//!
//! With heavy chains laid end to end, a path is O(log n) substrings. `PathHash` compares them piece
//! by piece, and searches only the one pair that differs.
use proconio::marker::{Bytes, Usize1};
use proconio::{fastout, input};
use templates::path_hash::PathHash;

#[fastout]
fn main() {
    input! { n: usize, letters: Bytes, edges: [(Usize1, Usize1); n - 1] }
    input! { queries: [((Usize1, Usize1), (Usize1, Usize1))] }
    let tree = PathHash::new(letters, &edges, 0);
    for (first, second) in queries {
        println!("{}", tree.lcp(first, &tree, second));
    }
}
