//! AtCoder ABC274 Ex: whether the element-wise XOR of two ranges sorts before a third range.
//! <https://atcoder.jp/contests/abc274/tasks/abc274_h>
//!
//! The hash of an element-wise XOR is the XOR of the hashes. So a binary search finds the first place
//! where the two sequences differ, and the values there decide.
use proconio::{fastout, input, marker::Usize1};
use templates::xor_hash::{XorHash, first_difference};

#[fastout]
fn main() {
    input! { n: usize, q: usize, values: [u64; n] }
    let hashes = XorHash::new(&values);
    for _ in 0..q {
        input! { a: Usize1, b: usize, c: Usize1, _d: usize, e: Usize1, f: usize }
        let xor_len = b - a;
        let third_len = f - e;
        let ranges = [(&hashes, a), (&hashes, c), (&hashes, e)];
        let is_below = match first_difference(&ranges, xor_len.min(third_len)) {
            Some(k) => (values[a + k] ^ values[c + k]) < values[e + k],
            None => xor_len < third_len,
        };
        println!("{}", if is_below { "Yes" } else { "No" });
    }
}
