//! The names that the snippets share mean the same in each.

use crate::inputs::*;
use templates::*;
use test_support::assertions::*;

#[test]
fn values_fold_in_length_shape_and_size() {
    let texts = || tricky_texts().into_iter();
    assert_faithful(texts().map(|t| (t.clone(), string_hash::Hash::of(t).value())));
    assert_faithful(texts().map(|t| (t.clone(), dynamic_string_hash::Hash::of(t).value())));
    assert_faithful(texts().map(|t| (t.clone(), deque_hash::Hash::of(t).value())));
    assert_faithful(texts().map(|t| (t.clone(), path_hash::Hash::of(t).value())));
    assert_faithful(texts().map(|t| (t.clone(), rope_hash::Hash::of(t).value())));
    assert_faithful(texts().map(|t| (t.clone(), mod_hash::PackedHash::of(t).value())));
    assert_faithful(texts().map(|t| (sorted(&t), multiset_hash::Hash::of(t).value())));
    assert_faithful(texts().map(|t| (sorted(&t), multiset_hash::PowerHash::of(t).value())));
    assert_faithful(TRICKY.map(|x| (x, set_hash::Hash::single(x).value())));
    let zeros = |(h, w)| grid_hash::Hash::of(&vec![vec![false; w]; h]).value();
    assert_faithful((1..7).flat_map(|h| (0..7).map(move |w| ((h, w), zeros((h, w))))));
    let star = |leaves| tree_hash::TreeHash::from_parents(&vec![0; leaves]).subtree(0).value();
    assert_faithful((0..9).map(|leaves| (leaves, star(leaves))));
}

#[test]
fn a_value_can_be_fed_into_another_hash() {
    let of_rows = |rows: [&str; 2]| rows.map(|row| string_hash::Hash::of(row).value());
    let grids = [["ab", "cd"], ["ac", "bd"], ["a", "bcd"], ["cd", "ab"], ["", "abcd"]];
    assert_faithful(grids.map(|rows| (rows, string_hash::Hash::of(of_rows(rows)))));
}

#[test]
fn collecting_is_building() {
    use string_hash::{Hash, HashedString, PalindromeHash, StringHash};
    let (back, expected) = (|| "stressed".bytes().rev(), Hash::of("desserts"));
    assert_eq!(back().collect::<Hash>(), expected);
    assert_eq!(back().collect::<StringHash>().get(..), expected);
    assert_eq!(back().collect::<PalindromeHash>().forward().get(..), expected);
    assert_eq!(back().collect::<HashedString>().to_hash(), expected);
    let dynamic: dynamic_string_hash::DynamicStringHash = back().collect();
    assert_eq!(dynamic.get(..), back().collect());
    assert_eq!(mod_hash::DoubleHash::from_iter(back()).get(..), back().collect());
    assert_eq!(set_hash::SetHash::from_iter(back()).get(..), "sdrt".bytes().collect());
    assert_eq!(multiset_hash::MultisetHash::from_iter(back()).get(..), back().rev().collect());
    assert_eq!(multiset_hash::DynamicMultisetHash::from_iter(back()).get(..), back().collect());
    assert_eq!(multiset_hash::PowerHash::of("stressed".chars()), back().collect());
    let grid: grid_hash::GridHash = ["ab", "cd"].into_iter().rev().collect();
    assert_eq!(grid.get(.., ..), ["cd", "ab"].into_iter().collect());
}

#[test]
fn booleans_are_zero_and_one() {
    assert_eq!(string_hash::Hash::of([true, false]), string_hash::Hash::of([1, 0]));
    assert_eq!(grid_hash::Hash::of(&[[true], [false]]), grid_hash::Hash::of(&[[1], [0]]));
}

#[test]
fn dynamic_hashes_combine_like_their_texts() {
    use dynamic_string_hash::{DynamicStringHash, Hash};
    let text = Random::new(1).text(9000, &TRICKY);
    let hashes = DynamicStringHash::new(&text);
    for i in [0, 1, 4095, 4096, 8999] {
        let whole = hashes.get(..i).concat(Hash::single(text[i])).concat(hashes.get(i + 1..));
        assert_eq!((whole.concat(Hash::EMPTY), whole.len()), (Hash::of(&text), text.len()));
    }
}

#[test]
fn multisets_sum_and_negate() {
    use multiset_hash::{Hash, PowerHash};
    let singles = TRICKY.map(Hash::single);
    assert_eq!(singles.iter().sum::<Hash>(), Hash::of(TRICKY));
    assert_eq!(Hash::of(TRICKY) + -singles[0], Hash::of(&TRICKY[1..]));
    let all: PowerHash = TRICKY.into_iter().map(PowerHash::single).sum();
    assert_eq!(all + -PowerHash::single(TRICKY[0]), PowerHash::of(&TRICKY[1..]));
}

#[test]
fn terms_that_cancel_are_not_mistaken_for_large_counts() {
    use multiset_hash::Hash;
    // Inclusion and exclusion: each corner has exponentially many terms, and a small count.
    let mut corners = vec![[Hash::EMPTY; 101]; 101];
    for (r, c) in (0..100).flat_map(|r| (0..100).map(move |c| (r, c))) {
        let sides = corners[r][c + 1] + corners[r + 1][c] - corners[r][c];
        corners[r + 1][c + 1] = sides + Hash::single(c % 2);
    }
    assert_eq!(corners[100][100], Hash::of([0, 1]).repeat(5000));
}

#[test]
fn a_rerooted_tree_outlives_its_tree() {
    use tree_hash::TreeHash;
    let rerooted = TreeHash::from_parents(&[0, 1]).reroot();
    assert_eq!(rerooted.rooted_at(1), TreeHash::from_parents(&[0, 0]).subtree(0));
    assert_eq!(rerooted.rooted_at(2), rerooted.tree().subtree(0));
}
