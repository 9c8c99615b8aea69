//! Library Checker, longest_common_substring. The best match of a random start beats that of half
//! the others, so dropping the starts that cannot beat it leaves O(n) work in all.
use proconio::{input, marker::Bytes};
use templates::open_table::OpenSet;
use templates::string_hash::StringHash;

fn main() {
    input! { texts: [Bytes; 2] }
    let hashes = [0, 1].map(|side| StringHash::new(&texts[side]));
    let mut starts = [0, 1].map(|side| Vec::from_iter(0..texts[side].len()));
    let (mut best, mut at) = (0, [0, 0]);
    let window = |side: usize, i: usize, len: usize| {
        (i + len <= texts[side].len()).then(|| hashes[side].get(i..i + len))
    };
    for (side, other) in [(0, 1), (1, 0)].into_iter().cycle() {
        // The order of hashes is random, so this choice is too.
        let rank = |k: &usize| hashes[side].get(starts[side][*k]..);
        let Some(k) = (0..starts[side].len()).min_by_key(rank) else { break };
        let i = starts[side].swap_remove(k);
        for &j in &starts[other] {
            if window(other, j, best + 1).is_some_and(|w| Some(w) == window(side, i, best + 1)) {
                (best, at[side], at[other]) = (hashes[side].lcp(i, &hashes[other], j), i, j);
            }
        }
        let longer: OpenSet<_> =
            starts[side].iter().flat_map(|&i| window(side, i, best + 1)).collect();
        starts[other].retain(|&j| window(other, j, best + 1).is_some_and(|w| longer.contains(&w)));
    }
    println!("{} {} {} {}", at[0], at[0] + best, at[1], at[1] + best);
}
