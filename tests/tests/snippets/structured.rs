//! The inputs that an opponent picks: in every snippet, for every symbol type, at every position.

use crate::inputs::*;
use std::collections::BTreeSet;
use std::sync::LazyLock;
use templates::*;
use test_support::assertions::*;

/// Zero, the extremes, powers of two with their neighbours, sums and differences, and multiples of
/// P and P - 1, each with both signs and complemented: those that fit in `T`.
pub fn values<T: TryFrom<i128>>() -> Vec<T> {
    static ALL: LazyLock<Vec<i128>> = LazyLock::new(|| {
        let powers = || (0..=64).map(|bit| 1i128 << bit);
        let pairs = powers().flat_map(|a| powers().flat_map(move |b| [a + b, a - b]));
        let moduli = [P as i128, P as i128 - 1, (1 << 32) - 5, (1 << 32) - 17];
        let multiples = (1..=8).flat_map(|k| moduli.map(|m| [k * m - 1, k * m, k * m + 1]));
        let signed = pairs.chain(multiples.flatten()).flat_map(|x| [x, -x, !x]);
        signed.collect::<BTreeSet<i128>>().into_iter().collect()
    });
    ALL.iter().filter_map(|&x| T::try_from(x).ok()).collect()
}

fn chars() -> Vec<char> {
    values::<u32>().into_iter().filter_map(char::from_u32).collect()
}

/// Puts each value at each position of a short text, and expects as many hashes as texts.
#[track_caller]
fn assert_distinct<T, H>(values: &[T], hash: impl Fn(&[T]) -> H)
where
    T: Copy + Ord + std::fmt::Debug,
    H: Copy + Ord + std::fmt::Debug + std::hash::Hash,
{
    let texts = (0..3).flat_map(|position| {
        values.iter().map(move |&value| {
            let mut text = [values[0]; 3];
            text[position] = value;
            text
        })
    });
    assert_faithful(texts.map(|text| (text, hash(&text))));
}

/// One test for each hash of a text, over every symbol type. Closures cannot be generic.
macro_rules! for_every_symbol_type {
    ($($name:ident: |$text:ident| $hash:expr;)*) => {$(
        #[test]
        fn $name() {
            with_fixed_seed(|| {
                for_every_symbol_type!(@ $text, $hash, u8 u16 u32 u64 usize i8 i16 i32 i64 isize);
                assert_distinct(&chars(), |$text| $hash);
                assert_distinct(&[false, true], |$text| $hash);
            });
        }
    )*};
    (@ $text:ident, $hash:expr, $($t:ty)*) => {
        $(assert_distinct(&values::<$t>(), |$text| $hash);)*
    };
}

for_every_symbol_type! {
    string: |text| string_hash::Hash::of(text);
    string_prefixes: |text| string_hash::StringHash::new(text).get(..);
    string_reversed: |text| string_hash::PalindromeHash::new(text).reversed(..);
    dynamic_string: |text| dynamic_string_hash::DynamicStringHash::new(text).get(..);
    grid_row: |text| grid_hash::Hash::of(&[text]);
    grid_column: |text| grid_hash::Hash::of(&text.chunks(1).collect::<Vec<_>>());
    deque: |text| deque_hash::DequeHash::new(text).get(..);
    rope: |text| rope_hash::RopeHash::new(text).get(..);
    path: |text| path_hash::PathHash::from_parents(text, &[0, 1]).get(2, 0);
    xor: |text| xor_hash::XorHash::new(text).get(..);
    double_hash: |text| mod_hash::PackedHash::of(text);
    set: |text| set_hash::Hash::of(text.iter().enumerate());
    multiset: |text| multiset_hash::Hash::of(text.iter().enumerate());
    short_multiset: |text| {
        short::multiset_hash::MultisetHash::new(&Vec::from_iter(text.iter().enumerate())).get(0..3)
    };
    short_set: |text| {
        short::set_hash::SetHash::new(&Vec::from_iter(text.iter().enumerate())).get(..)
    };
    short_string_collected: |text| short::string_hash::StringHash::from_iter(text).get(..);
    tree_labels: |text| tree_hash::TreeHash::from_parents(&[0, 1]).with_labels(text).subtree(0);
}

/// The same for the short forms that take only what converts into `u32`.
macro_rules! for_every_narrow_type {
    ($($name:ident: |$text:ident| $hash:expr;)*) => {$(
        #[test]
        fn $name() {
            with_fixed_seed(|| {
                for_every_symbol_type!(@ $text, $hash, u8 u16 u32);
                assert_distinct(&chars(), |$text| $hash);
                assert_distinct(&[false, true], |$text| $hash);
            });
        }
    )*};
}

for_every_narrow_type! {
    short_string: |text| short::string_hash::Hash::of(text);
    short_string_prefixes: |text| short::string_hash::StringHash::new(text).get(0..3);
    short_grid_row: |text| short::grid_hash::GridHash::new(&[text]).get(0..1, 0..3);
    short_grid_column: |text| {
        short::grid_hash::GridHash::new(&Vec::from_iter(text.chunks(1))).get(0..3, 0..1)
    };
}

/// Signed and unsigned values side by side, since equal bits must not make equal symbols.
macro_rules! across_signedness {
    ($($name:ident: |$x:ident| $hash:expr;)*) => {$(
        #[test]
        fn $name() {
            with_fixed_seed(|| {
                let signed = values::<i64>().into_iter().map(|$x| ($x as i128, $hash));
                let narrow = values::<i16>().into_iter().map(|$x| ($x as i128, $hash));
                let unsigned = values::<u64>().into_iter().map(|$x| ($x as i128, $hash));
                assert_faithful(signed.chain(narrow).chain(unsigned));
            });
        }
    )*};
}

across_signedness! {
    string_symbols: |x| string_hash::Hash::of([x]);
    dynamic_symbols: |x| dynamic_string_hash::Hash::of([x]);
    grid_cells: |x| grid_hash::Hash::of(&[[x]]);
    deque_symbols: |x| deque_hash::Hash::single(x);
    rope_symbols: |x| rope_hash::Hash::single(x);
    rotated_symbols: |x| shape_hash::Hash::up_to_rotation([x]);
    path_symbols: |x| path_hash::Hash::single(x);
    xor_symbols: |x| xor_hash::Hash::single(x);
    field_keys: |x| field::Element::for_key(x);
    own_prime_symbols: |x| mod_hash::ModHasher::new(P).of([x]);
    set_elements: |x| set_hash::Hash::single(x);
    multiset_elements: |x| multiset_hash::Hash::single(x);
    power_elements: |x| multiset_hash::PowerHash::single(x);
    short_string_symbols: |x| short::string_hash::Hash::single(x);
    short_set_elements: |x| short::set_hash::SetHash::new(&[x]).get(..);
    short_multiset_elements: |x| short::multiset_hash::MultisetHash::new(&[x]).get(..);
    single_labels: |x| tree_hash::TreeHash::from_parents(&[]).with_labels(&[x]).subtree(0);
}

#[test]
fn array_values_differ_up_to_the_limit() {
    let values = Vec::from_iter(values::<i64>().into_iter().filter(|x| x.unsigned_abs() < 1 << 60));
    assert_distinct(&values, |text| array_hash::ArrayHash::new(text).get(..));
    assert_distinct(&values, |text| {
        let mut array = array_hash::ArrayHash::new([0; 3]);
        (0..3).for_each(|i| array.add(i.., text[i] - array.symbol(i)));
        array.get(..)
    });
}

#[test]
fn shapes_keep_all_values_apart() {
    let values = values::<i64>();
    let places = Vec::from_iter(0..values.len());
    assert_eq!(shape_hash::Hash::up_to_renaming(&values), shape_hash::Hash::up_to_renaming(places));
    let pairs = values.iter().flat_map(|&x| [[x, 0], [0, x], [x, !x]]);
    assert_faithful(pairs.map(|pair| (sorted(&pair), shape_hash::Hash::up_to_rotation(pair))));
}

#[test]
fn equal_integers_are_one_element_up_to_128_bits() {
    let wide = values::<i128>().into_iter().flat_map(|x| [x, x << 62, x << 63]);
    let element = |x: i128| ((x < 0, x as u128), set_hash::Hash::single(x));
    let narrow = values::<i64>().into_iter();
    let narrow = narrow.map(|x| ((x < 0, x as u128), set_hash::Hash::single(x)));
    let unsigned = wide.clone().map(|x| ((false, x as u128), set_hash::Hash::single(x as u128)));
    assert_faithful(wide.map(element).chain(narrow).chain(unsigned));
    let tuple = multiset_hash::Hash::single((-1i8, 7u8));
    assert_eq!(tuple, multiset_hash::Hash::single((-1i128, 7u128)));
}

/// Hashes every integer, pair and triple of `values` with one short form.
macro_rules! assert_tuples_distinct {
    ($values:expr, $prefixes:ty) => {
        let mut hashed = Vec::new();
        for a in $values {
            hashed.push((vec![a], <$prefixes>::new(&[a]).get(..)));
            for b in $values {
                hashed.push((vec![a, b], <$prefixes>::new(&[(a, b)]).get(..)));
                for c in $values {
                    hashed.push((vec![a, b, c], <$prefixes>::new(&[(a, b, c)]).get(..)));
                }
            }
        }
        assert_faithful(hashed);
    };
}

/// The short forms write a kind as one of the last words below 2^64, which no integer must imitate.
#[test]
fn no_integers_pass_for_a_short_forms_kinds() {
    let top = u64::MAX as i128;
    let mut extremes = vec![i128::MIN, -1, 0, 1, top + 1, i128::MAX];
    extremes.extend(top - 16..=top);
    assert_tuples_distinct!(extremes.iter().copied(), short::set_hash::SetHash);
    assert_tuples_distinct!(extremes.iter().copied(), short::multiset_hash::MultisetHash);
}

/// A caller's own symbol, whose code may use all 128 bits.
#[derive(Clone, Copy)]
struct Wide(i128);

macro_rules! wide_symbol {
    ($($symbol:path => $code:ident),*) => {$(
        impl $symbol for Wide {
            fn $code(self) -> i128 {
                self.0
            }
        }
    )*};
}
wide_symbol!(string_hash::Symbol => code, mod_hash::Symbol => code);
wide_symbol!(multiset_hash::Integer => value);

#[test]
fn a_callers_own_wide_symbols_differ() {
    let codes = || (0..127).flat_map(|bit| [1 << bit, -1 << bit, (1 << bit) - 1]);
    assert_faithful(codes().map(|x| (x, string_hash::Hash::of([Wide(x)]))));
    assert_faithful(codes().map(|x| (x, mod_hash::ModHasher::new(P).of([Wide(x)]))));
    assert_faithful(codes().map(|x| (x, multiset_hash::PowerHash::single(Wide(x)))));
}

#[test]
fn complements_differ_under_the_seeds_that_defeat_a_folded_multiply() {
    with_seeds(&[19, 383], || {
        let integers = || (0..1 << 16).flat_map(|x: i64| [x as i128, !x as i128]);
        let words = || (0..1 << 16).flat_map(|x: u64| [x, !x]);
        assert_faithful(words().map(|x| (x, set_hash::Hash::single(x))));
        assert_faithful(integers().map(|x| (x, multiset_hash::Hash::single(x as i64))));
    });
}

#[test]
fn counts_that_reach_the_modulus_still_differ() {
    use multiset_hash::{Hash, PowerHash};
    let difference = Hash::single(1) - Hash::single(2);
    assert_ne!(difference.repeat(1 << 31).repeat(1 << 30), difference);
    let doubled = std::iter::successors(Some(difference), |&d| Some(d + d));
    assert_faithful((0..400).zip(doubled));
    let difference = PowerHash::single(1) - PowerHash::single(2);
    let doubled = std::iter::successors(Some(difference), |&d| Some(d + d));
    assert_faithful((0..400).zip(doubled));
}
