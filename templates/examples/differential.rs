//! Counts collisions between x and `x ^ d` or `x + d`, over 10^9 pairs a difference and 1,000 keys.
//! `cargo run --release -p templates --example differential`. Fails if any snippet collides.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{RngCore, SeedableRng};
use std::hash::BuildHasher;
use std::process::{Command, ExitCode};
use templates::{multiset_hash, open_table, set_hash, string_hash};

const KEYS: u64 = 1000;
const PAIRS_PER_KEY: u64 = 1_000_000;
const P: i64 = (1 << 61) - 1;
const XORED: [i64; 4] = [-1, 1, 1 << 32, i64::MIN];
const ADDED: [i64; 4] = [1, 1 << 32, P - 1, P];
/// The last only picks table slots. It is here to show that this run finds a weak mixer.
const HASHES: [&str; 4] = ["string_hash", "set_hash", "multiset_hash", "(slot mixer)"];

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

fn main() -> ExitCode {
    // Keys are drawn once per process, so each key gets a child.
    if std::env::args().nth(1).as_deref() == Some("--one-key") {
        let state = open_table::KeyedState::new();
        let counts = [
            count(string_hash::Hash::single),
            count(set_hash::Hash::single),
            count(multiset_hash::Hash::single),
            #[allow(clippy::incompatible_msrv, reason = "not a snippet")]
            count(|x| state.hash_one(x)),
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
    if totals[..3] == [[0; 8]; 3] { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
