//! Codeforces 1252F: remove a vertex so as to leave the most trees, all isomorphic.
//! <https://codeforces.com/problemset/problem/1252/F>
//!
//! Two or more parts of one size each have less than half of the vertices, so only a centroid can
//! do. Remove it, and compare the unrooted hashes of what is left.
use proconio::{input, marker::Usize1};
use templates::tree_hash::{TreeHash, components};

fn main() {
    input! { n: usize, edges: [(Usize1, Usize1); n - 1] }
    let centroid = TreeHash::from_edges(n, &edges, 0).centroids()[0];
    let trees = components(n - 1, &without_vertex(&edges, centroid));
    if trees.len() >= 2 && trees.iter().all(|&tree| tree == trees[0]) {
        println!("{}", trees.len());
    } else {
        println!("-1");
    }
}

/// The edges that are left, with the later vertices renumbered to close the gap.
fn without_vertex(edges: &[(usize, usize)], removed: usize) -> Vec<(usize, usize)> {
    let renumbered = |v: usize| if v > removed { v - 1 } else { v };
    let kept = edges.iter().filter(|&&(u, v)| u != removed && v != removed);
    kept.map(|&(u, v)| (renumbered(u), renumbered(v))).collect()
}
