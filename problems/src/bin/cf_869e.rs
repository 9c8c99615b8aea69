//! Codeforces 869E: rectangular walls come and go; are two cells connected?
//! <https://codeforces.com/problemset/problem/869/E>
//!
//! Walls never touch, so two cells are connected when the same set of walls surrounds them. Give each
//! wall a random label, and toggle it in every cell inside with a 2D Fenwick tree.
use proconio::{fastout, input};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{RngCore, SeedableRng};
use templates::open_table::OpenMap;
use templates::set_hash::{self, Hash};

#[fastout]
fn main() {
    input! { n: usize, m: usize, queries: [(u8, usize, usize, usize, usize)] }
    // Any distinct labels would do, since `Hash::single` is keyed. These show a solution that bundles
    // a generator, and seeds it from the OS in a way that `HASH_SEED` can replay.
    let mut random = Xoshiro256PlusPlus::seed_from_u64(set_hash::seed());
    let mut labels = OpenMap::new();
    let mut walls = Fenwick { nodes: vec![vec![Hash::EMPTY; m + 1]; n + 1] };
    for (kind, r1, c1, r2, c2) in queries {
        if kind == 3 {
            let are_connected = walls.around(r1, c1) == walls.around(r2, c2);
            println!("{}", if are_connected { "Yes" } else { "No" });
        } else {
            // Building and removing are the same toggle.
            let label = labels.entry((r1, c1, r2, c2)).or_insert_with(|| random.next_u64());
            let wall = Hash::single(label);
            // Outside the rectangle, these four cancel.
            for (row, column) in [(r1, c1), (r1, c2 + 1), (r2 + 1, c1), (r2 + 1, c2 + 1)] {
                walls.toggle_from(row, column, wall);
            }
        }
    }
}

/// A set for each cell. Rows and columns count from 1.
struct Fenwick {
    nodes: Vec<Vec<Hash>>,
}

impl Fenwick {
    /// Toggles a wall in every cell from this row down and from this column right.
    fn toggle_from(&mut self, row: usize, column: usize, wall: Hash) {
        let mut r = row;
        while r < self.nodes.len() {
            let mut c = column;
            while c < self.nodes[r].len() {
                self.nodes[r][c] ^= wall;
                c += lowest_bit(c);
            }
            r += lowest_bit(r);
        }
    }

    fn around(&self, row: usize, column: usize) -> Hash {
        let mut walls = Hash::EMPTY;
        let mut r = row;
        while r > 0 {
            let mut c = column;
            while c > 0 {
                walls ^= self.nodes[r][c];
                c -= lowest_bit(c);
            }
            r -= lowest_bit(r);
        }
        walls
    }
}

fn lowest_bit(i: usize) -> usize {
    1 << i.trailing_zeros()
}
