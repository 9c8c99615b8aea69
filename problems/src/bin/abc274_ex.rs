//! AtCoder ABC274 Ex: whether the element-wise XOR of two ranges sorts before a third range.
use proconio::{fastout, input, marker::Usize1};
use templates::xor_hash::{XorHash, first_difference};

#[fastout]
fn main() {
    input! { n: usize, q: usize, values: [u64; n] }
    let hashes = XorHash::new(&values);
    for _ in 0..q {
        input! { a: Usize1, b: usize, c: Usize1, _d: usize, e: Usize1, f: usize }
        let ranges = [a, c, e].map(|start| (&hashes, start));
        let is_below = match first_difference(&ranges, (b - a).min(f - e)) {
            Some(k) => values[a + k] ^ values[c + k] < values[e + k],
            None => b - a < f - e,
        };
        println!("{}", if is_below { "Yes" } else { "No" });
    }
}
