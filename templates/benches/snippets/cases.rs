//! What is timed: for each piece of work, its input, the baseline and the snippet.

use crate::case::{Case, Label, consume};
use crate::{in_cache, inputs, short, textbook};
use std::collections::HashMap;
use std::hint::black_box;
use templates::chained_table::ChainedMap;
use templates::dynamic_string_hash::DynamicStringHash;
use templates::grid_hash::{GridHash, SymmetryHash};
use templates::mod_hash::ModHasher;
use templates::multiset_hash::MultisetHash;
use templates::open_table::OpenMap;
use templates::set_hash::SetHash;
use templates::string_hash::{Hash, StringHash, occurrences};
use templates::tree_hash::TreeHash;

/// Inserts every key into a new map, then looks each one up.
macro_rules! fill_and_search {
    ($map:expr) => {
        |(keys, queries): &(Vec<u64>, Vec<u64>)| {
            let mut map = $map;
            keys.iter().for_each(|&key| consume(map.insert(key, key).is_some()));
            queries.iter().fold(0, |all, key| all ^ map.get(key).unwrap())
        }
    };
}

pub fn all() -> Vec<Case> {
    let mut cases = in_cache::all();
    for size in [500_000, 5_000_000] {
        for kind in ["random", "single-letter", "Fibonacci"] {
            cases.extend(strings(kind, size));
        }
        for kind in ["path", "star", "random"] {
            cases.push(
                Label("subtree hashes", kind, size, Some(2.0))
                    .compare(
                        inputs::tree,
                        move |edges| textbook::subtrees(size, edges),
                        move |edges| TreeHash::from_edges(size, edges, 0).subtrees(),
                    )
                    .on_fresh_pages(),
            );
        }
        cases
            .extend(["distinct values", "26 values"].into_iter().flat_map(|kind| sets(kind, size)));
        cases.extend(other_sequences(size));
    }
    for (rows, target) in [(2000, Some(2.0)), (20_000, None)] {
        cases.push(
            Label("grid build", "random", rows * 2000, target)
                .compare(
                    |kind, size| inputs::grid(kind, size / 2000, 2000),
                    |rows| textbook::Grid::new(rows),
                    |rows| GridHash::new(rows),
                )
                .on_fresh_pages(),
        );
    }
    for size in [1_000_000, 10_000_000] {
        cases.extend(["same order", "other order"].into_iter().flat_map(|kind| tables(kind, size)));
    }
    cases.extend([300, 1000].map(symmetries));
    cases.extend(tiny_objects());
    cases.extend(short::all());
    cases
}

/// The build, and then every 5 x 5 square of a square grid.
fn symmetries(side: usize) -> Case {
    const K: usize = 5;
    let corners = move || (0..=side - K).flat_map(move |r| (0..=side - K).map(move |c| (r, c)));
    let by_hand = move |rows: &Vec<Vec<u8>>| {
        let grids = textbook::EightGrids::new(rows);
        for (r, c) in corners() {
            consume(grids.least(r, c, K));
        }
        grids
    };
    let with_kit = move |rows: &Vec<Vec<u8>>| {
        let grid = SymmetryHash::new(rows);
        for (r, c) in corners() {
            consume(grid.up_to_symmetry(r..r + K, c..c + K));
        }
        grid
    };
    Label("squares up to symmetry", "random", side * side, Some(1.0))
        .compare(move |kind, _| inputs::grid(kind, side, side), by_hand, with_kit)
        .on_fresh_pages()
}

fn strings(kind: &'static str, size: usize) -> [Case; 5] {
    let label = |work, target| Label(work, kind, size, target);
    let hashed = |kind: &str, size: usize| {
        let text = inputs::text(kind, size);
        (textbook::Prefixes::new(&text), StringHash::new(&text), inputs::ranges(size))
    };
    let lcp_target =
        [("random", 20.0), ("Fibonacci", 4.0)].iter().find(|t| t.0 == kind).map(|t| t.1);
    [
        label("Hash::of", Some(6.0)).compare(
            inputs::text,
            |text| textbook::horner(text),
            |text| Hash::of(text),
        ),
        label("StringHash::new", Some(1.8))
            .compare(
                inputs::text,
                |text| textbook::Prefixes::new(text),
                |text| StringHash::new(text),
            )
            .on_fresh_pages(),
        label("get", Some(1.0)).compare(
            hashed,
            |(text, _, ranges)| {
                ranges.iter().for_each(|&(start, end)| consume(text.get(start, end)))
            },
            |(_, text, ranges)| {
                ranges.iter().for_each(|&(start, end)| consume(text.get(start..end)))
            },
        ),
        label("lcp", lcp_target).compare(
            hashed,
            move |(text, ..)| (0..size).map(|i| text.lcp(0, i)).sum::<usize>(),
            move |(_, text, _)| (0..size).map(|i| text.lcp(0, text, i)).sum::<usize>(),
        ),
        label("Rabin-Karp", Some(1.5)).compare(
            inputs::text,
            |text| textbook::count_occurrences(text, &text[100..200]),
            |text| occurrences(text, &text[100..200]).count(),
        ),
    ]
}

fn sets(kind: &'static str, size: usize) -> [Case; 2] {
    let label = |work| Label(work, kind, size, Some(if kind == "26 values" { 1.0 } else { 2.0 }));
    [
        label("SetHash::new").compare(
            inputs::values,
            |values| textbook::mapped_prefixes(values, |a, b| a ^ b),
            |values| SetHash::new(values),
        ),
        label("MultisetHash::new").compare(
            inputs::values,
            |values| textbook::mapped_prefixes(values, u64::wrapping_add),
            |values| MultisetHash::new(values),
        ),
    ]
    .map(Case::on_fresh_pages)
}

fn other_sequences(size: usize) -> [Case; 3] {
    let label = |work| Label(work, "random", size, Some(1.0));
    let hasher = || ModHasher::new(black_box(1_000_000_007));
    [
        label("ModHasher::substrings")
            .compare(
                inputs::text,
                |text| textbook::SmallPrefixes::new(text),
                move |text| hasher().substrings(text),
            )
            .on_fresh_pages(),
        label("ModHash::get").compare(
            move |kind, size| {
                let text = inputs::text(kind, size);
                (
                    textbook::SmallPrefixes::new(&text),
                    hasher().substrings(text),
                    inputs::ranges(size),
                )
            },
            |(text, _, ranges)| ranges.iter().for_each(|&(l, r)| consume(text.get(l, r))),
            |(_, text, ranges)| ranges.iter().for_each(|&(l, r)| consume(text.get(l..r))),
        ),
        label("dynamic build, set and get").compare(
            |kind, size| (inputs::text(kind, size), inputs::ranges(size)),
            |(text, ranges)| {
                let mut tree = textbook::SegmentTree::new(text);
                for &(start, end) in ranges {
                    tree.set(start, end as u8);
                    consume(tree.get(start, end));
                }
            },
            |(text, ranges)| {
                let mut hashes = DynamicStringHash::new(text);
                for &(start, end) in ranges {
                    hashes.set(start, end as u8);
                    consume(hashes.get(start..end));
                }
            },
        ),
    ]
}

/// `kind` is the order of the look-ups, relative to that of the inserts.
fn tables(kind: &'static str, size: usize) -> [Case; 3] {
    let label =
        |work, target: Option<f64>| Label(work, kind, size, target.filter(|_| size == 1_000_000));
    let keys = |kind: &str, size: usize| {
        let (keys, mut queries) = (inputs::words(size), inputs::words(size));
        if kind == "other order" {
            queries.sort_unstable();
        }
        (keys, queries)
    };
    let (std, open) = (fill_and_search!(HashMap::new()), fill_and_search!(OpenMap::new()));
    let fx = fill_and_search!(rustc_hash::FxHashMap::default());
    [
        label("OpenMap against HashMap", Some(2.0)).compare(keys, std, open),
        label("OpenMap against FxHashMap", Some(1.0)).compare(keys, fx, open),
        label("ChainedMap against HashMap", None).compare(
            keys,
            std,
            fill_and_search!(ChainedMap::new()),
        ),
    ]
}

fn tiny_objects() -> [Case; 2] {
    [
        Label("tiny strings", "length 5", 100_000, Some(1.0)).compare(
            |_, count| inputs::text("random", 5 * count),
            |text| text.chunks(5).for_each(|word| consume(textbook::Prefixes::new(word))),
            |text| text.chunks(5).for_each(|word| consume(StringHash::new(word))),
        ),
        Label("tiny trees", "5 vertices", 100_000, None).compare(
            |_, count| vec![inputs::tree("random", 5); count],
            |trees| trees.iter().for_each(|edges| consume(textbook::subtrees(5, edges))),
            |trees| {
                trees.iter().for_each(|edges| consume(TreeHash::from_edges(5, edges, 0).subtrees()))
            },
        ),
    ]
}
