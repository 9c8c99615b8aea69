//! For each problem that the kit ships, seeded random input and a hash-free answer to it.

mod collections;
mod edits;
mod grids;
mod numbers;
mod strings;
mod trees;

use std::fmt::Display;
use test_support::random::Random;

/// The problems that the kit ships. Any other solution is the user's own.
pub const PROBLEMS: &[(&str, Draw)] = &[
    ("abc274_ex", numbers::abc274_ex),
    ("abc331_f", strings::abc331_f),
    ("abc339_f", numbers::abc339_f),
    ("associative_array", collections::associative_array),
    ("cf_1252f", trees::cf_1252f),
    ("cf_1746f", numbers::cf_1746f),
    ("cf_213e", numbers::cf_213e),
    ("cf_464e", numbers::cf_464e),
    ("cf_504e", trees::cf_504e),
    ("cf_580e", edits::cf_580e),
    ("cf_763d", trees::cf_763d),
    ("cf_869e", grids::cf_869e),
    ("cf_958a2", grids::cf_958a2),
    ("deque_queries", edits::deque_queries),
    ("distinct_multisets", collections::distinct_multisets),
    ("distinct_tiles", grids::distinct_tiles),
    ("enumerate_palindromes", strings::enumerate_palindromes),
    ("guess_number", numbers::guess_number),
    ("hash_collision", strings::hash_collision),
    ("longest_common_substring", strings::longest_common_substring),
    ("parameterized_matching", collections::parameterized_matching),
    ("pattern_search", strings::pattern_search),
    ("range_add_equality", edits::range_add_equality),
    ("range_multiset_equality", collections::range_multiset_equality),
    ("rooted_tree_classes", trees::rooted_tree_classes),
    ("run_enumerate", strings::run_enumerate),
    ("suffix_array", strings::suffix_array),
    ("text_editor", edits::text_editor),
    ("tree_isomorphism", trees::tree_isomorphism),
    ("unicyclic_classes", trees::unicyclic_classes),
    ("z_function", strings::z_function),
];

pub type Draw = fn(&mut Random) -> Case;

/// An input and its answer.
type Case = (String, String);

fn joined<T: Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

fn yes_or_no(condition: bool) -> &'static str {
    if condition { "Yes\n" } else { "No\n" }
}
