//! Codeforces 1746F: whether every value in a range occurs a multiple of k times, under updates.
//! <https://codeforces.com/problemset/problem/1746/F>
//!
//! If so, then k also divides the number of positions whose value is in any chosen set. If not, a
//! random set shows it at least half the time. So keep prefix counts for many random sets.
use proconio::{fastout, input, marker::Usize1};
use templates::field::Element;

/// A wrong YES gets past all the sets with probability at most 2^-48.
const SETS: usize = 48;

/// A count for each set.
type Counts = [i32; SETS];

#[fastout]
fn main() {
    input! { n: usize, q: usize, mut values: [u32; n] }
    let mut tree = Fenwick { nodes: vec![[0; SETS]; n] };
    for (i, &value) in values.iter().enumerate() {
        tree.add(i, &memberships(value));
    }
    for _ in 0..q {
        input! { kind: u8 }
        if kind == 1 {
            input! { i: Usize1, value: u32 }
            tree.add(i, &difference(&memberships(value), &memberships(values[i])));
            values[i] = value;
        } else {
            input! { start: Usize1, end: usize, k: i32 }
            let counts = difference(&tree.prefix(end), &tree.prefix(start));
            let are_multiples = counts.iter().all(|count| count % k == 0);
            println!("{}", if are_multiples { "YES" } else { "NO" });
        }
    }
}

/// 1 for each set that has the value, and 0 for the others: the bits of a random number.
fn memberships(value: u32) -> Counts {
    let bits = Element::for_key(value).value();
    std::array::from_fn(|set| (bits >> set & 1) as i32)
}

fn difference(a: &Counts, b: &Counts) -> Counts {
    std::array::from_fn(|set| a[set] - b[set])
}

fn add_to(total: &mut Counts, amount: &Counts) {
    for set in 0..SETS {
        total[set] += amount[set];
    }
}

struct Fenwick {
    nodes: Vec<Counts>,
}

impl Fenwick {
    fn add(&mut self, mut i: usize, amount: &Counts) {
        while i < self.nodes.len() {
            add_to(&mut self.nodes[i], amount);
            i |= i + 1;
        }
    }

    /// The total of the positions before `end`.
    fn prefix(&self, mut end: usize) -> Counts {
        let mut total = [0; SETS];
        while end > 0 {
            add_to(&mut total, &self.nodes[end - 1]);
            end &= end - 1;
        }
        total
    }
}
