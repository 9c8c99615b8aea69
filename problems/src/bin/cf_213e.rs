//! Codeforces 213E: for how many d is `a1+d, ..., an+d` a subsequence of the permutation b.
//! <https://codeforces.com/problemset/problem/213/E>
//!
//! That subsequence must consist of the values `d+1..=d+n`. Slide this window of values, and keep the
//! hash of those in it, in the order of b. Adding d to all of a adds d times the hash of n ones.
use proconio::{input, marker::Usize1};
use templates::field::Element;

fn main() {
    input! { n: usize, m: usize, a: [Usize1; n], b: [Usize1; m] }
    let mut positions = vec![0; m];
    for (i, &value) in b.iter().enumerate() {
        positions[value] = i;
    }
    let mut pattern = Sequence::EMPTY;
    let mut ones = Sequence::EMPTY;
    for &value in &a {
        pattern = pattern.concat(Sequence::single(value));
        ones = ones.concat(Sequence::single(1));
    }

    let mut window = SegmentTree::new(m);
    let mut count = 0;
    for value in 0..m {
        window.set(positions[value], Sequence::single(value));
        if value + 1 >= n {
            let shift = value + 1 - n;
            if window.whole().hash == pattern.hash + ones.hash * Element::from(shift) {
                count += 1;
            }
            window.set(positions[shift], Sequence::EMPTY);
        }
    }
    println!("{count}");
}

/// The polynomial hash of some values, and the base to the power of their number.
#[derive(Clone, Copy)]
struct Sequence {
    hash: Element,
    power: Element,
}

impl Sequence {
    const EMPTY: Sequence = Sequence { hash: Element::ZERO, power: Element::ONE };

    fn single(value: usize) -> Sequence {
        Sequence { hash: Element::from(value), power: Element::base() }
    }

    fn concat(self, suffix: Sequence) -> Sequence {
        Sequence { hash: self.hash * suffix.power + suffix.hash, power: self.power * suffix.power }
    }
}

/// Node 1 is the root, and the second half of the nodes are the leaves.
struct SegmentTree {
    nodes: Vec<Sequence>,
}

impl SegmentTree {
    fn new(len: usize) -> SegmentTree {
        SegmentTree { nodes: vec![Sequence::EMPTY; 2 * len.next_power_of_two()] }
    }

    fn set(&mut self, position: usize, leaf: Sequence) {
        let mut i = self.nodes.len() / 2 + position;
        self.nodes[i] = leaf;
        while i > 1 {
            i /= 2;
            self.nodes[i] = self.nodes[2 * i].concat(self.nodes[2 * i + 1]);
        }
    }

    fn whole(&self) -> Sequence {
        self.nodes[1]
    }
}
