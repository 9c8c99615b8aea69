//! Library Checker, longest_common_substring.
//! <https://judge.yosupo.jp/problem/longest_common_substring>
//!
//! Take a random start in one text, and find its longest match in the other. That beats the matches
//! of half the other starts, on average. So drop every start that cannot beat the best so far, and
//! repeat, with the texts taking turns: the work is O(n) in all, where a binary search takes O(n log n).
use proconio::{input, marker::Bytes};
use templates::open_table::OpenSet;
use templates::string_hash::{Key, StringHash};

fn main() {
    input! { s: Bytes, t: Bytes }
    let mut s = Side::new(&s);
    let mut t = Side::new(&t);
    let mut best = 0;
    while !s.starts.is_empty() && !t.starts.is_empty() {
        best = take_turn(&mut s, &mut t, best);
        best = take_turn(&mut t, &mut s, best);
    }
    println!("{} {} {} {}", s.best_start, s.best_start + best, t.best_start, t.best_start + best);
}

/// Tries one of our starts against all of theirs, and returns the new best length.
fn take_turn(ours: &mut Side, theirs: &mut Side, mut best: usize) -> usize {
    let Some(i) = ours.take_random_start() else { return best };
    for &j in &theirs.starts {
        let window = theirs.window(j, best + 1);
        if window.is_some() && window == ours.window(i, best + 1) {
            best = ours.hashes.lcp(i, &theirs.hashes, j);
            ours.best_start = i;
            theirs.best_start = j;
        }
    }
    let longer: OpenSet<Key> =
        ours.starts.iter().filter_map(|&start| ours.window(start, best + 1)).collect();
    theirs.keep_starts_of(&longer, best + 1);
    best
}

/// One of the two texts.
struct Side {
    hashes: StringHash,
    /// Where a match that is longer than the best could still start.
    starts: Vec<usize>,
    best_start: usize,
}

impl Side {
    fn new(text: &[u8]) -> Side {
        Side { hashes: StringHash::new(text), starts: (0..text.len()).collect(), best_start: 0 }
    }

    /// `None` if the text ends too soon.
    fn window(&self, start: usize, len: usize) -> Option<Key> {
        let fits = start + len <= self.hashes.len();
        fits.then(|| self.hashes.get(start..start + len).key())
    }

    fn take_random_start(&mut self) -> Option<usize> {
        // The order of hashes is random, so the suffix with the least one is too.
        let index = (0..self.starts.len()).min_by_key(|&k| self.hashes.get(self.starts[k]..))?;
        Some(self.starts.swap_remove(index))
    }

    fn keep_starts_of(&mut self, windows: &OpenSet<Key>, len: usize) {
        let mut starts = std::mem::take(&mut self.starts);
        starts.retain(|&start| self.window(start, len).is_some_and(|key| windows.contains(&key)));
        self.starts = starts;
    }
}
