//! Seeded benchmark inputs.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{RngCore, SeedableRng};

pub fn words(count: usize) -> Vec<u64> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(count as u64);
    (0..count).map(|_| random.next_u64()).collect()
}

pub fn text(kind: &str, len: usize) -> Vec<u8> {
    match kind {
        "random" => words(len).into_iter().map(|word| b'a' + (word % 26) as u8).collect(),
        "single-letter" => vec![b'a'; len],
        "Fibonacci" => {
            let (mut text, mut previous) = (b"ab".to_vec(), 1);
            while text.len() < len {
                let current = text.len();
                text.extend_from_within(..previous);
                previous = current;
            }
            text[..len].to_vec()
        }
        _ => panic!("no text is called {kind}"),
    }
}

pub fn values(kind: &str, count: usize) -> Vec<u64> {
    let words = words(count);
    match kind {
        "distinct values" => words,
        "26 values" => words.iter().map(|word| words[(word % 26) as usize]).collect(),
        _ => panic!("no values are called {kind}"),
    }
}

pub fn grid(kind: &str, height: usize, width: usize) -> Vec<Vec<u8>> {
    text(kind, height * width).chunks(width).map(<[u8]>::to_vec).collect()
}

/// `len` random ranges within `0..len`.
pub fn ranges(len: usize) -> Vec<(usize, usize)> {
    let ends = |word: u64| (word as u32 as usize % len, (word >> 32) as usize % len);
    words(len).into_iter().map(ends).map(|(a, b)| (a.min(b), a.max(b))).collect()
}

pub fn tree(kind: &str, n: usize) -> Vec<(usize, usize)> {
    let words = words(n);
    let parent = |v: usize| match kind {
        "path" => v - 1,
        "star" => 0,
        "random" => words[v] as usize % v,
        _ => panic!("no tree is called {kind}"),
    };
    (1..n).map(|v| (parent(v), v)).collect()
}
