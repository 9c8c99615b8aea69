//! Codeforces 763D: a root that gives the most distinct rooted subtrees.
//! <https://codeforces.com/problemset/problem/763/D>
//!
//! Count the subtrees' hashes under one root, and then walk the root round the tree. A step along an
//! edge changes one subtree: the side that is ahead goes, and the side that is behind comes.
use proconio::{input, marker::Usize1};
use std::collections::HashMap;
use templates::tree_hash::{Hash, TreeHash};

fn main() {
    input! { n: usize, edges: [(Usize1, Usize1); n - 1] }
    let tree = TreeHash::from_edges(n, &edges, 0);
    let rerooted = tree.reroot();

    // The whole tree is unlike any smaller one under every root, so it is left out.
    let mut subtrees = Multiset::default();
    for v in 1..n {
        subtrees.insert(tree.subtree(v));
    }
    let mut best_root = 0;
    let mut most_distinct = subtrees.distinct();
    for (from, to) in tree.tour() {
        // `side(a, b)` is the part that holds `a`, once the edge between the two is cut.
        subtrees.remove(rerooted.side(to, from));
        subtrees.insert(rerooted.side(from, to));
        if subtrees.distinct() > most_distinct {
            most_distinct = subtrees.distinct();
            best_root = to;
        }
    }
    println!("{}", best_root + 1);
}

#[derive(Default)]
struct Multiset {
    /// No count is zero.
    counts: HashMap<Hash, usize>,
}

impl Multiset {
    fn insert(&mut self, hash: Hash) {
        *self.counts.entry(hash).or_insert(0) += 1;
    }

    fn remove(&mut self, hash: Hash) {
        let count = self.counts.get_mut(&hash).expect("only what was inserted is removed");
        *count -= 1;
        if *count == 0 {
            self.counts.remove(&hash);
        }
    }

    fn distinct(&self) -> usize {
        self.counts.len()
    }
}
