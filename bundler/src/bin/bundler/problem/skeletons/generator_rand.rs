//! A generator for `stress`: prints the input that the seed in its argument stands for.
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

fn main() {
    let seed = std::env::args().nth(1).expect("give a seed");
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed.parse().unwrap());

    // A number in a range.
    let n: usize = random.random_range(1..=10);
    println!("{}", n);

    // A string of n letters.
    let text: String = (0..n).map(|_| random.random_range('a'..='c')).collect();
    println!("{}", text);

    // A tree on the vertices 1 to n.
    for child in 2..=n {
        let parent = random.random_range(1..child);
        println!("{} {}", parent, child);
    }

    todo!("print this problem's input, and delete this line");
}
