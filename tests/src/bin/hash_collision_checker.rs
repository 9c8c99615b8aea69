//! Accepts two different strings, of one allowed length, that collide under every hash.

// With `templates` as a dependency, the first use of any checker would build all the snippets.
#[path = "../../../templates/src/mod_hash.rs"]
#[allow(clippy::manual_is_multiple_of, reason = "the snippet keeps to Rust 1.63")]
mod mod_hash;

use mod_hash::{ModHasher, Order};

fn main() {
    tests::run_checker(|input, output, _answer| {
        let (count, max_len): (usize, usize) = (input.read(), input.read());
        let (order, alphabet): (String, String) = (input.read(), input.read());
        let order = if order == "high" { Order::HighFirst } else { Order::LowFirst };
        let (a, b): (String, String) = (output.read(), output.read());
        output.require(a != b, "the strings are the same");
        output.require(a.len() == b.len(), "the lengths differ");
        output.require(a.len() <= max_len, "the strings are too long");
        let is_spelled_right = a.chars().chain(b.chars()).all(|letter| alphabet.contains(letter));
        output.require(is_spelled_right, "a letter is not in the alphabet");
        for _ in 0..count {
            let (modulus, base): (u128, u128) = (input.read(), input.read());
            let [first, second] =
                [&a, &b].map(|text| hash(text, modulus, (base % modulus) as u64, order));
            output.require(first == second, &format!("the hashes modulo {modulus} differ"));
        }
    });
}

fn hash(text: &str, modulus: u128, base: u64, order: Order) -> u64 {
    let wrapping_step = |value: u64, byte: u8| value.wrapping_mul(base).wrapping_add(byte.into());
    match (u64::try_from(modulus), order) {
        (Ok(modulus), _) => ModHasher::with_base(modulus, base, order).of(text).value(),
        (Err(_), Order::HighFirst) => text.bytes().fold(0, wrapping_step),
        (Err(_), Order::LowFirst) => text.bytes().rfold(0, wrapping_step),
    }
}
