//! Counts collisions between x and `x ^ d` or `x + d`, over 10^9 pairs a difference and 1,000 keys.
//! `cargo run --release -p templates --example differential`. Fails if any snippet collides.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{RngCore, SeedableRng};
use std::process::{Command, ExitCode};
use templates::{multiset_hash, set_hash, string_hash};

const KEYS: u64 = 1000;
const PAIRS_PER_KEY: u64 = 1_000_000;
const P: i64 = (1 << 61) - 1;
const XORED: [i64; 4] = [-1, 1, 1 << 32, i64::MIN];
const ADDED: [i64; 4] = [1, 1 << 32, P - 1, P];
/// The last is a control: a keyed mixer that looks sound and is not. The run must catch it.
const HASHES: [&str; 4] = ["string_hash", "set_hash", "multiset_hash", "(weak mixer)"];

fn count<H: Eq>(hash: impl Fn(i64) -> H) -> [u64; 8] {
    let (mut random, mut counts) = (Xoshiro256PlusPlus::seed_from_u64(set_hash::seed()), [0; 8]);
    for _ in 0..PAIRS_PER_KEY {
        // Every magnitude is as likely as any other.
        let x = random.next_u64() as i64 >> (random.next_u32() % 48);
        let others = XORED.map(|d| x ^ d).into_iter().chain(ADDED.map(|d| x.wrapping_add(d)));
        let own = hash(x);
        counts.iter_mut().zip(others).for_each(|(count, y)| *count += (hash(y) == own) as u64);
    }
    counts
}

fn fold(a: u64, b: u64) -> u64 {
    let product = a as u128 * b as u128;
    product as u64 ^ (product >> 64) as u64
}

fn main() -> ExitCode {
    // Keys are drawn once per process, so each key gets a child.
    if std::env::args().nth(1).as_deref() == Some("--one-key") {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(!set_hash::seed());
        let [a, b, c, d] = [(); 4].map(|()| random.next_u64());
        let counts = [
            count(string_hash::Hash::single),
            count(set_hash::Hash::single),
            count(multiset_hash::Hash::single),
            count(|x| fold(fold(x as u64 ^ a, b) ^ c, d)),
        ];
        counts.iter().flatten().for_each(|count| println!("{count}"));
        return ExitCode::SUCCESS;
    }
    let mut totals = [[0u64; 8]; HASHES.len()];
    for seed in 0..KEYS {
        let mut child = Command::new(std::env::current_exe().unwrap());
        let output = child.arg("--one-key").env("HASH_SEED", seed.to_string()).output().unwrap();
        assert!(output.status.success(), "HASH_SEED={seed} failed");
        let counts = String::from_utf8(output.stdout).unwrap();
        for (total, count) in totals.iter_mut().flatten().zip(counts.lines()) {
            *total += count.parse::<u64>().unwrap();
        }
    }
    println!("x ^ d for d in {XORED:?}, then x + d for d in {ADDED:?}");
    HASHES.iter().zip(totals).for_each(|(name, counts)| println!("{name:14} {counts:?}"));
    let is_as_it_should_be = totals[..3] == [[0; 8]; 3] && totals[3] != [0; 8];
    if is_as_it_should_be { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
