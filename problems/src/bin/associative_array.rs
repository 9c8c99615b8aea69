//! Library Checker, associative_array: a map from integers to integers.
//! <https://judge.yosupo.jp/problem/associative_array>
//!
//! The tests aim at tables with a fixed hash function. `OpenMap` draws its own at run time.
use proconio::{fastout, input};
use templates::open_table::OpenMap;

#[fastout]
fn main() {
    input! { q: usize }
    let mut map = OpenMap::new();
    for _ in 0..q {
        input! { kind: u8, key: u64 }
        if kind == 0 {
            input! { value: u64 }
            map.insert(key, value);
        } else {
            println!("{}", map.get(&key).unwrap_or(&0));
        }
    }
}
