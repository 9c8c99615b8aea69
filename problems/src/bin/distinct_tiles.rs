//! Exercise: how many k x k squares of a grid are distinct, up to rotation and reflection.
//!
//! Two squares are alike exactly when the least hashes of their eight images are equal.
use proconio::{input, marker::Bytes};
use templates::grid_hash::SymmetryHash;

fn main() {
    input! { h: usize, w: usize, k: usize, rows: [Bytes; h] }
    let grid = SymmetryHash::new(&rows);
    let mut keys = Vec::new();
    for top in 0..=h - k {
        for left in 0..=w - k {
            keys.push(grid.up_to_symmetry(top..top + k, left..left + k).key());
        }
    }
    keys.sort_unstable();
    keys.dedup();
    println!("{}", keys.len());
}
