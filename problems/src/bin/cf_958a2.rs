//! Codeforces 958A2: a square that a tall grid and a wide grid have in common.
//! <https://codeforces.com/problemset/problem/958/A2>
//!
//! Put the hash of each square of the wide grid in a map, and look up those of the tall one.
use proconio::{input, marker::Bytes};
use templates::grid_hash::GridHash;
use templates::open_table::OpenMap;

fn main() {
    input! { n: usize, m: usize, tall: [Bytes; n], wide: [Bytes; m] }
    let tall = GridHash::new(&tall);
    let wide = GridHash::new(&wide);
    // All the squares have one size, so the map needs only `key()`: 8 bytes, without the shape.
    let mut columns = OpenMap::new();
    for column in 0..=n - m {
        columns.insert(wide.get(.., column..column + m).key(), column);
    }
    for row in 0..=n - m {
        if let Some(column) = columns.get(&tall.get(row..row + m, ..).key()) {
            println!("{} {}", row + 1, column + 1);
            return;
        }
    }
    panic!("the grids must share a square");
}
