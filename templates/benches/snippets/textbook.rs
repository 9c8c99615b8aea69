//! The baselines: what a contestant writes from memory.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{RngCore, SeedableRng};
use std::hint::black_box;

const P: u64 = (1 << 61) - 1;

/// A stand-in for a random key, which the compiler cannot see through.
pub fn key(index: u64) -> u64 {
    black_box(0x1234_5678_9abc_def1u64.wrapping_mul(2 * index + 1) % P)
}

pub fn add(a: u64, b: u64) -> u64 {
    if a + b >= P { a + b - P } else { a + b }
}

pub fn sub(a: u64, b: u64) -> u64 {
    add(a, P - b)
}

pub fn mul(a: u64, b: u64) -> u64 {
    let product = a as u128 * b as u128;
    add((product >> 61) as u64, product as u64 & P)
}

pub fn horner(text: &[u8]) -> u64 {
    let base = key(0);
    text.iter().fold(0, |hash, &byte| add(mul(hash, base), byte as u64))
}

pub struct Prefixes {
    hashes: Vec<u64>,
    powers: Vec<u64>,
}

impl Prefixes {
    pub fn new(text: &[u8]) -> Prefixes {
        let (base, mut hashes, mut powers) =
            (key(0), vec![0; text.len() + 1], vec![1; text.len() + 1]);
        for (i, &byte) in text.iter().enumerate() {
            hashes[i + 1] = add(mul(hashes[i], base), byte as u64);
            powers[i + 1] = mul(powers[i], base);
        }
        Prefixes { hashes, powers }
    }

    #[inline]
    pub fn get(&self, start: usize, end: usize) -> u64 {
        sub(self.hashes[end], mul(self.hashes[start], self.powers[end - start]))
    }

    #[inline]
    pub fn lcp(&self, i: usize, j: usize) -> usize {
        let (mut low, mut high) = (0, self.hashes.len() - i.max(j));
        while high - low > 1 {
            let middle = (low + high) / 2;
            if self.get(i, i + middle) == self.get(j, j + middle) {
                low = middle
            } else {
                high = middle
            }
        }
        low
    }
}

pub fn count_occurrences(text: &[u8], pattern: &[u8]) -> usize {
    let (base, wanted) = (key(0), horner(pattern));
    let leaving = pattern.iter().fold(1, |power, _| mul(power, base));
    let mut hash = horner(&text[..pattern.len()]);
    let mut count = (hash == wanted) as usize;
    for (&old, &new) in text.iter().zip(&text[pattern.len()..]) {
        hash = sub(add(mul(hash, base), new as u64), mul(old as u64, leaving));
        count += (hash == wanted) as usize;
    }
    count
}

/// Inclusion and exclusion over a table of top-left rectangles.
pub struct Grid {
    table: Vec<Vec<u64>>,
    downs: Vec<u64>,
    acrosses: Vec<u64>,
}

impl Grid {
    pub fn new(rows: &[Vec<u8>]) -> Grid {
        let (down, across) = (key(0), key(1));
        let both = mul(down, across);
        let mut table = vec![vec![0; rows[0].len() + 1]; rows.len() + 1];
        for (r, row) in rows.iter().enumerate() {
            for (c, &cell) in row.iter().enumerate() {
                let sides = add(mul(table[r][c + 1], down), mul(table[r + 1][c], across));
                table[r + 1][c + 1] = add(sub(sides, mul(table[r][c], both)), cell as u64);
            }
        }
        let powers = |base: u64, last: usize| {
            std::iter::successors(Some(1), |&power| Some(mul(power, base))).take(last + 1).collect()
        };
        Grid { table, downs: powers(down, rows.len()), acrosses: powers(across, rows[0].len()) }
    }

    #[inline]
    pub fn get(&self, top: usize, bottom: usize, left: usize, right: usize) -> u64 {
        let across = self.acrosses[right - left];
        let strip = |r: usize| sub(self.table[r][right], mul(self.table[r][left], across));
        sub(strip(bottom), mul(strip(top), self.downs[bottom - top]))
    }
}

/// A table for each way to turn or mirror a square grid.
pub struct EightGrids {
    tables: Vec<Grid>,
    side: usize,
}

impl EightGrids {
    pub fn new(rows: &[Vec<u8>]) -> EightGrids {
        let side = rows.len();
        let mut image = rows.to_vec();
        let mut tables = Vec::new();
        for _ in 0..4 {
            image.reverse();
            tables.push(Grid::new(&image));
            image = (0..side).map(|c| image.iter().map(|row| row[c]).collect()).collect();
            tables.push(Grid::new(&image));
        }
        EightGrids { tables, side }
    }

    /// The least hash of a k x k square's images. Its corner moves as the grid did.
    #[inline]
    pub fn least(&self, mut top: usize, mut left: usize, k: usize) -> u64 {
        let mut least = u64::MAX;
        for pair in self.tables.chunks(2) {
            top = self.side - k - top;
            least = least.min(pair[0].get(top, top + k, left, left + k));
            std::mem::swap(&mut top, &mut left);
            least = least.min(pair[1].get(top, top + k, left, left + k));
        }
        least
    }
}

/// A text and its reverse.
pub struct Palindromes([Prefixes; 2]);

impl Palindromes {
    pub fn new(text: &[u8]) -> Palindromes {
        let reversed: Vec<u8> = text.iter().rev().copied().collect();
        Palindromes([Prefixes::new(text), Prefixes::new(&reversed)])
    }

    #[inline]
    pub fn is_palindrome(&self, start: usize, end: usize) -> bool {
        let n = self.0[0].hashes.len() - 1;
        self.0[0].get(start, end) == self.0[1].get(n - end, n - start)
    }
}

pub fn splitmix64(x: u64) -> u64 {
    let x = (x ^ x >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let x = (x ^ x >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ x >> 31
}

/// Adjacency lists and a depth-first order, with splitmix64.
pub fn subtrees(n: usize, edges: &[(usize, usize)]) -> Vec<u64> {
    let mut neighbours = vec![Vec::new(); n];
    for &(u, v) in edges {
        neighbours[u].push(v);
        neighbours[v].push(u);
    }
    let (mut order, mut stack) = (Vec::with_capacity(n), vec![(0, 0)]);
    while let Some((v, parent)) = stack.pop() {
        order.push((v, parent));
        stack.extend(neighbours[v].iter().filter(|&&next| next != parent).map(|&next| (next, v)));
    }
    let (offset, mut hashes) = (key(0), vec![0u64; n]);
    for &(v, parent) in order.iter().rev() {
        hashes[v] = splitmix64(hashes[v].wrapping_add(offset));
        if v != 0 {
            hashes[parent] = hashes[parent].wrapping_add(hashes[v]);
        }
    }
    hashes
}

/// Prefix sums of random words, kept in a map from each value to its word.
pub fn mapped_prefixes(values: &[u64], combine: impl Fn(u64, u64) -> u64) -> Vec<u64> {
    let (mut words, mut total) = (std::collections::HashMap::new(), 0);
    let mut random = Xoshiro256PlusPlus::seed_from_u64(key(0));
    let accumulate = |&value: &u64| {
        total = combine(total, *words.entry(value).or_insert_with(|| random.next_u64()));
        total
    };
    values.iter().map(accumulate).collect()
}

/// Prefix hashes and powers modulo the constant 10^9+7.
pub struct SmallPrefixes(Vec<(u64, u64)>);

impl SmallPrefixes {
    const MODULUS: u64 = 1_000_000_007;

    pub fn new(text: &[u8]) -> SmallPrefixes {
        let (base, mut last) = (key(0) % Self::MODULUS, (0, 1));
        let step = |&byte: &u8| {
            last = ((last.0 * base + byte as u64) % Self::MODULUS, last.1 * base % Self::MODULUS);
            last
        };
        SmallPrefixes([(0, 1)].into_iter().chain(text.iter().map(step)).collect())
    }

    #[inline]
    pub fn get(&self, start: usize, end: usize) -> u64 {
        let (table, modulus) = (&self.0, Self::MODULUS);
        (table[end].0 + (modulus - table[start].0) * table[end - start].1) % modulus
    }
}

/// A bottom-up segment tree of `(hash, base^length)`.
pub struct SegmentTree(Vec<(u64, u64)>);

fn join(left: (u64, u64), right: (u64, u64)) -> (u64, u64) {
    (add(mul(left.0, right.1), right.0), mul(left.1, right.1))
}

impl SegmentTree {
    pub fn new(text: &[u8]) -> SegmentTree {
        let (base, mut nodes) = (key(0), vec![(0, 1); text.len()]);
        nodes.extend(text.iter().map(|&byte| (byte as u64, base)));
        (1..text.len()).rev().for_each(|i| nodes[i] = join(nodes[2 * i], nodes[2 * i + 1]));
        SegmentTree(nodes)
    }

    pub fn set(&mut self, position: usize, byte: u8) {
        let mut i = position + self.0.len() / 2;
        self.0[i].0 = byte as u64;
        while i > 1 {
            i /= 2;
            self.0[i] = join(self.0[2 * i], self.0[2 * i + 1]);
        }
    }

    pub fn get(&self, start: usize, end: usize) -> u64 {
        let (mut l, mut r) = (start + self.0.len() / 2, end + self.0.len() / 2);
        let (mut left, mut right) = ((0, 1), (0, 1));
        while l < r {
            if l % 2 == 1 {
                left = join(left, self.0[l]);
            }
            if r % 2 == 1 {
                right = join(self.0[r - 1], right);
            }
            (l, r) = (l.div_ceil(2), r / 2);
        }
        join(left, right).0
    }
}
