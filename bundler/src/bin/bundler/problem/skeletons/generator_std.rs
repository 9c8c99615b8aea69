//! A generator for `stress`: prints the input that the seed in its argument stands for.
use std::collections::hash_map::DefaultHasher;
use std::hash::Hasher;

/// `DefaultHasher::new` has no secret key, so a seed gives the same numbers in every run.
struct Random(DefaultHasher);

impl Random {
    fn new(seed: u64) -> Random {
        let mut hasher = DefaultHasher::new();
        hasher.write_u64(seed);
        Random(hasher)
    }

    /// Both ends are included.
    fn between(&mut self, least: u64, most: u64) -> u64 {
        self.0.write_u8(0);
        least + self.0.finish() % (most - least + 1)
    }
}

fn main() {
    let seed = std::env::args().nth(1).expect("give a seed");
    let mut random = Random::new(seed.parse().unwrap());

    // A number in a range.
    let n = random.between(1, 10);
    println!("{}", n);

    // A string of n letters.
    let text: String = (0..n).map(|_| char::from(b'a' + random.between(0, 2) as u8)).collect();
    println!("{}", text);

    // A tree on the vertices 1 to n.
    for child in 2..=n {
        let parent = random.between(1, child - 1);
        println!("{} {}", parent, child);
    }

    todo!("print this problem's input, and delete this line");
}
