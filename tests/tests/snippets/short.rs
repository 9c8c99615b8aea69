//! The same programs against each short form and its full snippet.

use crate::inputs::*;
use std::ops::Bound;
use test_support::assertions::*;

macro_rules! for_both_forms {
    ($($test:item)*) => {
        mod as_short {
            use {super::*, templates::short::*};
            $($test)*
        }
        mod as_full {
            use {super::*, templates::*};
            $($test)*
        }
    };
}

/// An element's hashes as a set and as a multiset. The two forms have other bounds on its type.
macro_rules! single {
    ($element:expr) => {{
        let elements = [$element];
        let set = set_hash::SetHash::new(elements.as_slice()).get(..);
        (set, multiset_hash::MultisetHash::new(elements.as_slice()).get(..))
    }};
}

#[track_caller]
fn assert_refused<T>(action: impl FnOnce() -> T) {
    assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(action)).is_err());
}

fn widened(text: Vec<u8>) -> Vec<i64> {
    text.into_iter().map(i64::from).collect()
}

const EXTREMES: [u32; 4] = [0, 1, 1 << 31, u32::MAX];

for_both_forms! {
    #[test]
    fn substrings_and_lcps_match_slices() {
        use string_hash::{Hash, StringHash};
        let (mut random, mut pairs) = (Random::new(1), Vec::new());
        for len in 0..150 {
            let texts = [len, len / 2].map(|len| random.repetitive(len, &EXTREMES));
            let [a, b] = &texts;
            let (first, second): (StringHash<u32>, _) = (StringHash::new(a), StringHash::new(b));
            for _ in 0..20 {
                let (range, j) = (random.range(len), random.below(b.len() + 1));
                let expected = common_len(&a[range.start..], &b[j..]);
                assert_eq!(first.lcp(range.start, &second, j), expected);
                let part = a[range.clone()].to_vec();
                pairs.extend([(part.clone(), Hash::of(&part)), (part, first.get(range))]);
            }
        }
        assert_faithful(pairs);
        assert_eq!(StringHash::new(b"abc").lcp(0, &StringHash::new(&['a', 'b', 'd']), 0), 2);
    }

    #[test]
    fn rectangles_match_their_cells() {
        let (mut random, mut pairs) = (Random::new(2), Vec::new());
        for (height, width) in (1..7).flat_map(|h| (0..7).map(move |w| (h, w))) {
            let symbols = &EXTREMES[..1 + random.below(4)];
            let grid = Vec::from_iter((0..height).map(|_| random.text(width, symbols)));
            let hashes = grid_hash::GridHash::new(&grid);
            for _ in 0..60 {
                let (rows, columns) = (random.range(height), random.range(width));
                let cells = grid[rows.clone()].iter().map(|row| row[columns.clone()].to_vec());
                pairs.push(((Vec::from_iter(cells), columns.len()), hashes.get(rows, columns)));
            }
        }
        assert_faithful(pairs);
        let diagonal = grid_hash::GridHash::new(&["010", "001", "000"].map(String::from));
        assert_eq!(diagonal.get(0..2, 0..2), diagonal.get(1..3, 1..3));
        let [a, b] = [["01", "00"], ["00", "10"]].map(|rows| grid_hash::GridHash::new(&rows));
        assert_ne!(a.get(0..2, 0..2), b.get(0..2, 0..2));
    }

    #[test]
    fn multisets_match_sorted_vectors() {
        use multiset_hash::{Hash, MultisetHash};
        let (mut random, mut pairs) = (Random::new(3), Vec::new());
        for len in (0..12).cycle().take(600) {
            let (values, range) = (random.text(len, &TRICKY), random.range(len));
            let mut hash = Hash::EMPTY;
            values[..range.start].iter().for_each(|value| hash.remove(value));
            values[..range.end].iter().for_each(|&value| hash.insert(value));
            let model = sorted(&values[range.clone()]);
            pairs.extend([(model.clone(), hash), (model, MultisetHash::new(&values).get(range))]);
        }
        assert_faithful(pairs);
        let equal_moments = MultisetHash::new([1, 5, 6, 2, 3, 7].as_slice());
        assert_ne!(equal_moments.get(0..3), equal_moments.get(3..6));
    }

    #[test]
    fn multisets_add_and_subtract_their_counts() {
        use multiset_hash::MultisetHash;
        let mut random = Random::new(6);
        let mut pairs = Vec::new();
        for len in (0..4).cycle().take(600) {
            let parts = [len, len / 2, len].map(|len| random.text(len, &TRICKY[..4]));
            let [a, b, c] = parts.each_ref().map(|part| MultisetHash::new(part).get(..));
            let count = |part: usize, value| parts[part].iter().filter(|&x| x == value).count() as i64;
            let counts = TRICKY.each_ref().map(|x| count(0, x) + count(1, x) - count(2, x));
            let mut in_place = a;
            in_place -= c;
            in_place += b;
            pairs.extend([(counts, a + b - c), (counts, in_place)]);
        }
        assert_faithful(pairs);
    }

    /// Modulo 2^61-1 a count would come back to 1 after 61 doublings, and modulo 2^64 to 0.
    #[test]
    fn doubled_counts_never_come_round() {
        let [x, y] = [1, 2].map(|value| multiset_hash::MultisetHash::new(&[value]).get(..));
        let mut difference = x - y;
        let mut pairs = vec![(None, multiset_hash::Hash::EMPTY)];
        for doublings in 0..200 {
            pairs.push((Some(doublings), difference));
            difference = difference + difference;
        }
        assert_faithful(pairs);
    }

    #[test]
    fn integers_of_any_width_concatenate_like_their_texts() {
        use string_hash::{Hash, StringHash};
        let mut pairs = Vec::new();
        for text in tricky_texts().into_iter().chain(thue_morse(2048).map(widened)) {
            let hashes = StringHash::from_iter(text.iter().copied());
            let (front, back) = (hashes.get(..text.len() / 2), hashes.get(text.len() / 2..));
            let by_symbols = text.iter().map(Hash::single).fold(Hash::EMPTY, Hash::concat);
            assert_eq!(hashes.len(), text.len());
            pairs.extend([hashes.get(..), front.concat(back), by_symbols].map(|h| (text.clone(), h)));
        }
        assert_faithful(pairs);
        assert_eq!(StringHash::from_iter([97usize, 98]).get(..), Hash::of(b"ab"));
    }

    #[test]
    fn every_kind_of_range_works() {
        macro_rules! assert_ranges_agree {
            ($range:ident => $hash:expr) => {
                let whole = { let $range = 0..3; $hash };
                let end = { let $range = 1..3; $hash };
                assert_ne!(whole, end);
                assert_eq!({ let $range = ..; $hash }, whole);
                assert_eq!({ let $range = ..3; $hash }, whole);
                assert_eq!({ let $range = ..=2; $hash }, whole);
                assert_eq!({ let $range = 1..; $hash }, end);
                assert_eq!({ let $range = 1..=2; $hash }, end);
                assert_eq!({ let $range = (Bound::Excluded(0), Bound::Unbounded); $hash }, end);
                assert_refused(|| { let $range = 4..; $hash });
                assert_refused(|| { let $range = ..=usize::MAX; $hash });
            };
        }
        assert_ranges_agree!(range => string_hash::StringHash::new(b"abc").get(range));
        assert_ranges_agree!(range => set_hash::SetHash::new(b"abc").get(range));
        assert_ranges_agree!(range => multiset_hash::MultisetHash::new(b"abc").get(range));
        assert_ranges_agree!(range => grid_hash::GridHash::new(&["abc"]).get(.., range));
        assert_ranges_agree!(range => grid_hash::GridHash::new(&["a", "b", "c"]).get(range, ..));
    }

    #[test]
    fn sets_match_the_values_with_odd_counts() {
        use set_hash::{Hash, SetHash};
        let (mut random, mut pairs) = (Random::new(5), Vec::new());
        for len in (0..12).cycle().take(600) {
            let (values, range) = (random.text(len, &TRICKY), random.range(len));
            let hashes = SetHash::new(&values);
            let mut toggled = Hash::EMPTY;
            for value in &values[range.clone()] {
                toggled.toggle(value);
            }
            let mut rest = hashes.get(..) ^ hashes.get(..range.start);
            rest ^= hashes.get(range.end..);
            let model = crate::set_hash::odd_values(&values[range.clone()]);
            pairs.extend([hashes.get(range), toggled, rest].map(|hash| (model.clone(), hash)));
        }
        assert_faithful(pairs);
    }

    #[test]
    fn integers_count_by_value() {
        let values: Vec<usize> = vec![3, 1, 2];
        let (mut counts, mut set) = (multiset_hash::Hash::EMPTY, set_hash::Hash::EMPTY);
        for x in 1..=3 {
            counts.insert(x);
            set.toggle(x);
        }
        assert_eq!(counts, multiset_hash::MultisetHash::new(&values).get(0..3));
        assert_eq!(set, set_hash::SetHash::new(&values).get(0..3));
        assert_eq!(single!((-1i8, 7u8, "a")), single!((-1i128, 7u128, "a")));
        let wide = crate::structured::values::<i128>().into_iter().flat_map(|x| [x, x << 62]);
        let signed = wide.clone().map(|x| ((x < 0, x as u128), single!(x)));
        assert_faithful(signed.chain(wide.map(|x| ((false, x as u128), single!(x as u128)))));
    }

    #[test]
    fn other_elements_are_told_apart() {
        let words = ["", "\0", "a", "a\0", "+", "#"];
        let pairs = words.iter().flat_map(|a| words.map(|b| (a, b)));
        assert_faithful(pairs.map(|pair| (pair, single!(pair))));
        let forms = [single!(vec![97u8]), single!(&b"a"[..]), single!("a"), single!(String::from("a"))];
        assert!(forms[0] == forms[1] && forms[2] == forms[3]);
        let others = [single!(97), single!('a'), single!(vec!['a']), forms[0], forms[2]];
        let tuples = [single!(((1, 2), 3)), single!((1, (2, 3))), single!((1, 2, 3))];
        assert_faithful(others.into_iter().chain(tuples).enumerate());
    }

    /// The powers of every base come round, so "a" doubled 61 times would have the hash of "aa".
    #[test]
    fn a_text_may_not_be_doubled_until_it_comes_round() {
        let mut text = string_hash::Hash::of(b"a");
        for _ in 0..59 {
            text = text.concat(text);
        }
        assert_panics("shorter than 2^60", || text.concat(text));
    }

    #[test]
    #[allow(clippy::needless_borrow, clippy::ptr_arg, reason = "people write these")]
    fn a_borrowed_vector_may_be_borrowed_again() {
        fn hashes(a: &Vec<u32>, b: &mut Vec<u32>, c: &[u32]) -> [multiset_hash::Hash; 3] {
            use multiset_hash::MultisetHash;
            assert_eq!(set_hash::SetHash::new(&a).get(..), set_hash::SetHash::new(&b).get(..));
            [MultisetHash::new(&a), MultisetHash::new(&b), MultisetHash::new(&c)].map(|h| h.get(..))
        }
        let [a, b, c] = hashes(&vec![1, 2], &mut vec![2, 1], &[1, 3]);
        assert!(a == b && a != c);
    }

    #[test]
    fn the_seed_can_be_printed_for_a_replay() {
        with_seeds(&[77], || {
            let seeds = [string_hash::seed, grid_hash::seed, set_hash::seed, multiset_hash::seed, tree_hash::seed];
            assert_eq!(seeds.map(|seed| seed()), [77; 5]);
        });
    }

    #[test]
    fn trees_match_canonical_forms() {
        let (mut random, mut rooted, mut unrooted) = (Random::new(4), Vec::new(), Vec::new());
        for n in (1..11).cycle().take(500) {
            let edges = crate::tree_hash::random_tree(&mut random, n);
            let form = |v, cut| crate::tree_hash::canonical(&edges, &[0; 10], v, cut);
            let root = random.below(n);
            let tree = tree_hash::TreeHash::from_edges(n, &edges, root);
            rooted.push((form(root, None), tree.subtree(root)));
            let children = edges.iter().filter(|e| e.0 == root || e.1 == root);
            let children = children.map(|e| e.0 + e.1 - root);
            rooted.extend(children.map(|v| (form(v, Some(root)), tree.subtree(v))));
            unrooted.push(((0..n).map(|v| form(v, None)).min(), tree.unrooted()));
        }
        unrooted.push((None, tree_hash::TreeHash::from_edges(0, &[], 0).unrooted()));
        assert_faithful(rooted);
        assert_faithful(unrooted);
    }

    #[test]
    fn another_thread_agrees_and_needs_little_stack() {
        let hashes = || {
            let path = Vec::from_iter((1..100_000).map(|v| (v, v - 1)));
            (
                string_hash::Hash::of(b"ab"),
                grid_hash::GridHash::new(&["ab", "cd"]).get(0..2, 0..2),
                multiset_hash::MultisetHash::new(["ab"].as_slice()).get(0..1),
                tree_hash::TreeHash::from_edges(100_000, &path, 0).unrooted(),
            )
        };
        let other = std::thread::Builder::new().stack_size(1 << 19).spawn(hashes).unwrap();
        assert_eq!(other.join().unwrap(), hashes());
    }

    #[test]
    fn misuse_panics() {
        let text = string_hash::StringHash::new(b"ab");
        let (grid, counts) = (grid_hash::GridHash::new(&["ab"]), multiset_hash::MultisetHash::new(b"ab"));
        for (start, end) in [(0, 3), (3, 3), (2, 1), (2, 0)] {
            assert_refused(|| text.get(start..end));
            assert_refused(|| counts.get(start..end));
            assert_refused(|| set_hash::SetHash::new(b"ab").get(start..end));
            assert_refused(|| grid.get(0..1, start..end));
            assert_refused(|| grid.get(start..end, 0..1));
        }
        assert_refused(|| text.lcp(3, &text, 0));
        assert_refused(|| grid_hash::GridHash::new(&["ab", "c"]));
        for edges in [&[(0, 1)][..], &[(1, 2), (2, 1)], &[(0, 1), (1, 2), (2, 0)], &[(1, 2), (2, 3)]] {
            assert_refused(|| tree_hash::TreeHash::from_edges(3, edges, 0));
        }
    }
}

/// Only the short form takes a type that is known just to convert into `u32`.
#[test]
fn a_program_may_be_generic_over_its_symbols() {
    use templates::short::string_hash::{Hash, StringHash};
    fn border<T: Copy + Into<u32>>(text: &[T]) -> (usize, Hash) {
        let hashes: StringHash<T> = StringHash::new(text);
        (hashes.lcp(0, &hashes, 2), hashes.get(0..2))
    }
    assert_eq!(border(&['a', 'b', 'a', 'b']), (2, Hash::of(b"ab")));
}

/// With `RangeBounds` alone, the ends could also be references, and this would not compile.
#[test]
fn a_range_tells_the_compiler_the_type_of_its_ends() {
    use templates::short::*;
    fn read<T: std::str::FromStr>(word: &str) -> T {
        word.parse().ok().unwrap()
    }
    let text = string_hash::StringHash::new(b"abab");
    assert_eq!(text.get(read("0")..read("2")), text.get(2..));
    let grid = grid_hash::GridHash::new(&["abab"]);
    assert_eq!(grid.get(read("0")..read("1"), read("0")..read("2")), grid.get(.., 2..));
    let counts = multiset_hash::MultisetHash::new(b"abba");
    assert_eq!(counts.get(read("0")..read("2")), counts.get(2..));
}
