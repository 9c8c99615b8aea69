//! A generator for `stress`: prints the input that the seed in its argument stands for.
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

fn main() {
    let seed = std::env::args().nth(1).expect("give a seed");
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed.parse().unwrap());
    let len = random.random_range(1..=100);
    // The rarer the `b`, the longer the matches.
    let rarity = random.random_range(2..=40);
    let letter = |_| if random.random_range(0..rarity) == 0 { 'b' } else { 'a' };
    let text: String = (0..len).map(letter).collect();
    println!("{text}");
}
