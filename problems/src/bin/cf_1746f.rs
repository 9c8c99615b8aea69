//! Codeforces 1746F: if k divides every count, it divides the total of any random set of values.
use proconio::{fastout, input, marker::Usize1};
use templates::field::Element;

/// One set for each bit of a value's element. Each lets a wrong YES through half the time at most.
const SETS: usize = 48;

#[fastout]
fn main() {
    input! { n: usize, q: usize, values: [u32; n] }
    let mut bits: Vec<u64> = values.iter().map(|x| Element::for_key(x).value()).collect();
    // A Fenwick tree of how many values lie in each set.
    let mut tree = vec![[0i32; SETS]; n + 1];
    let replace = |tree: &mut [[i32; SETS]], mut i: usize, old: u64, new: u64| {
        let change: [i32; SETS] =
            std::array::from_fn(|s| (new >> s & 1) as i32 - (old >> s & 1) as i32);
        while i < n {
            (0..SETS).for_each(|s| tree[i + 1][s] += change[s]);
            i |= i + 1;
        }
    };
    (0..n).for_each(|i| replace(&mut tree, i, 0, bits[i]));
    for _ in 0..q {
        input! { kind: u8, i: Usize1, x: usize }
        if kind == 1 {
            let new = Element::for_key(x).value();
            replace(&mut tree, i, std::mem::replace(&mut bits[i], new), new);
        } else {
            input! { k: i32 }
            let mut counts = [0; SETS];
            for (mut end, sign) in [(x, 1), (i, -1)] {
                while end > 0 {
                    (0..SETS).for_each(|s| counts[s] += sign * tree[end][s]);
                    end &= end - 1;
                }
            }
            println!("{}", if counts.iter().all(|count| count % k == 0) { "YES" } else { "NO" });
        }
    }
}
