//! Library Checker, enumerate_palindromes: the longest palindrome at each of the 2n-1 centres.
//! <https://judge.yosupo.jp/problem/enumerate_palindromes>
//!
//! From a centre, read the text to the right and its reverse to the left. Their LCP is the radius.
use proconio::{fastout, input, marker::Bytes};
use templates::string_hash::StringHash;

#[fastout]
fn main() {
    input! { s: Bytes }
    let n = s.len();
    let forward = StringHash::new(&s);
    let backward: StringHash = s.into_iter().rev().collect();
    // Centre 2i is on letter i, and centre 2i + 1 is in the gap after it.
    let centres = 2 * n - 1;
    for centre in 0..centres {
        let left = centre / 2;
        let right = centre.div_ceil(2);
        let radius = forward.lcp(right, &backward, n - 1 - left);
        // A letter at the centre has been read from both sides.
        let len = if left == right { 2 * radius - 1 } else { 2 * radius };
        print!("{len}{}", if centre + 1 < centres { ' ' } else { '\n' });
    }
}
