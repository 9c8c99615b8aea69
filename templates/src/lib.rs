//! Randomly keyed hashes for competitive programming.
//!
//! Each module is one file that depends only on `std`: import it, or paste it. Keys are drawn
//! from the OS once per process; set the environment variable `HASH_SEED` to fix them.
//!
//! | Snippet | What it gives |
//! |---|---|
//! | [`short`] | the plain forms for strings, grids, sets, multisets and trees, to paste or learn from |
//! | [`string_hash`] | substring hashes, LCP, comparison, palindromes, Rabin-Karp |
//! | [`dynamic_string_hash`] | substring hashes, LCP, comparison and palindromes under point updates |
//! | [`deque_hash`] | the same under pushes and pops at both ends |
//! | [`rope_hash`] | the same under range edits, with versions, for fewer than 2^63 symbols |
//! | [`array_hash`] | range hashes, LCP and comparison for `i64`s under range fill and range add, with versions |
//! | [`shape_hash`] | texts up to rotation, or up to a renaming of symbols |
//! | [`path_hash`] | the words along a tree's paths |
//! | [`xor_hash`] | sequences under element-wise XOR |
//! | [`grid_hash`] | sub-rectangles, also turned, mirrored or under updates; 2D pattern search |
//! | [`set_hash`] | XOR hashes of sets and of ranges |
//! | [`multiset_hash`] | multisets, ranges as multisets, shifting every element |
//! | [`tree_hash`] | rooted and unrooted isomorphism, rerooting, class ids, changing trees, forests and unicyclic graphs |
//! | [`field`] | numbers modulo 2^61-1, random keys and a random prime, for a hash of your own |
//! | [`mod_hash`] | your own modulus or base, double hashing |
//! | [`open_table`] | a fast keyed map and set, and a keyed hasher for `std`'s maps |
//! | [`chained_table`] | a map with a proven time bound |
//! | [`collision`] | collision bounds and birthday arithmetic |
//! | [`anti_hash`] | tests that break hashes with a fixed base |
#![warn(missing_docs)]

pub mod anti_hash;
pub mod array_hash;
pub mod chained_table;
pub mod collision;
pub mod deque_hash;
pub mod dynamic_string_hash;
pub mod field;
pub mod grid_hash;
pub mod mod_hash;
pub mod multiset_hash;
pub mod open_table;
pub mod path_hash;
pub mod rope_hash;
pub mod set_hash;
pub mod shape_hash;
pub mod string_hash;
pub mod tree_hash;
pub mod xor_hash;

/// The plain forms of five snippets. Each has a subset of the full one's calls.
pub mod short {
    pub mod grid_hash;
    pub mod multiset_hash;
    pub mod set_hash;
    pub mod string_hash;
    pub mod tree_hash;
}

#[test]
fn the_front_page_lists_every_snippet() {
    let page = include_str!("lib.rs");
    let names = page.lines().filter_map(|line| line.strip_prefix("pub mod ")?.strip_suffix(';'));
    for name in names {
        assert!(page.contains(&format!("//! | [`{name}`] |")), "{name}");
    }
}
