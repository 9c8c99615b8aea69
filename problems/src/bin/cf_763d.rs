//! Codeforces 763D: a root that gives the most distinct rooted subtrees.
use proconio::{input, marker::Usize1};
use templates::chained_table::ChainedMap;
use templates::tree_hash::{Hash, TreeHash};

fn main() {
    input! { n: usize, edges: [(Usize1, Usize1); n - 1] }
    let tree = TreeHash::from_edges(n, &edges, 0);
    let rerooted = tree.reroot();

    // The whole tree is always a class of its own, so only the other subtrees are counted.
    let (mut counts, mut distinct) = (ChainedMap::new(), 0);
    let mut update = |hash: Hash, change: i32| {
        let count = counts.entry(hash).or_insert(0);
        distinct += i32::from(*count == 0) - i32::from(*count + change == 0);
        *count += change;
        distinct
    };
    let mut best = ((1..n).fold(0, |_, v| update(tree.subtree(v), 1)), 0);
    // Moving the root along an edge swaps one side of that edge for the other.
    for (from, to) in tree.tour() {
        update(rerooted.side(to, from), -1);
        let distinct = update(rerooted.side(from, to), 1);
        if distinct > best.0 {
            best = (distinct, to);
        }
    }
    println!("{}", best.1 + 1);
}
