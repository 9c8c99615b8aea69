//! Library Checker, suffixarray: sort the suffixes, comparing them through hashes.
//! <https://judge.yosupo.jp/problem/suffixarray>
//!
//! One `sort_by` with `compare` is right too. This quicksort is faster on repetitive text, because the
//! LCP with a pivot places a suffix in one of many groups, where a comparison gives one of two.
use proconio::{fastout, input, marker::Bytes};
use std::cmp::Ordering;
use std::ops::Range;
use templates::string_hash::StringHash;

/// A group of at most this many suffixes is sorted directly.
const SMALL_GROUP: usize = 4;

#[derive(Clone, Copy)]
struct Suffix {
    start: usize,
    /// Where it goes beside the latest pivot: see `rank_beside`.
    rank: usize,
}

#[fastout]
fn main() {
    input! { s: Bytes }
    let suffixes = sorted_suffixes(&StringHash::new(&s));
    for (i, suffix) in suffixes.iter().enumerate() {
        print!("{}{}", suffix.start, if i + 1 < s.len() { ' ' } else { '\n' });
    }
}

fn sorted_suffixes(text: &StringHash) -> Vec<Suffix> {
    let n = text.len();
    let mut suffixes: Vec<Suffix> = (0..n).map(|start| Suffix { start, rank: 0 }).collect();
    // Each group is in its final place, and its suffixes are known to share `depth` letters.
    let mut unsorted: Vec<(Range<usize>, usize)> = vec![(0..n, 0)];
    while let Some((places, depth)) = unsorted.pop() {
        let group = &mut suffixes[places.clone()];
        if group.len() <= SMALL_GROUP {
            group.sort_by(|a, b| text.compare(a.start + depth.., text, b.start + depth..));
            continue;
        }
        // The order of hashes is random, so this pivot is too.
        let pivot = group.iter().map(|suffix| suffix.start).min_by_key(|&i| text.get(i..)).unwrap();
        for suffix in group.iter_mut() {
            suffix.rank = rank_beside(text, suffix.start, pivot, depth);
        }
        group.sort_unstable_by_key(|suffix| suffix.rank);
        // The suffixes of one rank form a new group.
        let mut first = 0;
        while first < group.len() {
            let rank = group[first].rank;
            let len = group[first..].iter().take_while(|suffix| suffix.rank == rank).count();
            if len > 1 {
                let common = rank.min(2 * n - rank);
                unsorted.push((places.start + first..places.start + first + len, common));
            }
            first += len;
        }
    }
    suffixes
}

/// The pivot has the rank n. The more letters a suffix shares with it, the nearer it sorts: so a
/// smaller suffix has that number as its rank, and a larger one has 2n less that number.
fn rank_beside(text: &StringHash, start: usize, pivot: usize, depth: usize) -> usize {
    let n = text.len();
    let common = depth + text.lcp(start + depth, text, pivot + depth);
    let letters = text.as_slice();
    match letters.get(start + common).cmp(&letters.get(pivot + common)) {
        Ordering::Less => common,
        Ordering::Equal => n,
        Ordering::Greater => 2 * n - common,
    }
}
