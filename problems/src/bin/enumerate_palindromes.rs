//! Library Checker, enumerate_palindromes: the longest palindrome at each of the 2n-1 centres.
use proconio::{fastout, input, marker::Bytes};
use templates::string_hash::StringHash;

#[fastout]
fn main() {
    input! { s: Bytes }
    let n = s.len();
    let forward = StringHash::new(&s);
    let backward: StringHash = s.into_iter().rev().collect();
    for centre in 0..2 * n - 1 {
        // Read outwards both ways. A centre on a letter reads that letter twice.
        let radius = forward.lcp(centre.div_ceil(2), &backward, n - 1 - centre / 2);
        let len = 2 * radius - usize::from(centre % 2 == 0);
        print!("{len}{}", if centre + 2 < 2 * n { ' ' } else { '\n' });
    }
}
