//! Library Checker, zalgorithm: how far each suffix agrees with the whole string.
//! <https://judge.yosupo.jp/problem/zalgorithm>
//!
//! If two prefixes are equal then so are all shorter ones. So a binary search on their hashes finds
//! the longest. `hashes.lcp(0, &hashes, i)` does the same in one call, and faster.
use proconio::{fastout, input, marker::Bytes};
use templates::string_hash::StringHash;

#[fastout]
fn main() {
    input! { s: Bytes }
    let n = s.len();
    let hashes = StringHash::new(&s);
    for i in 0..n {
        // The first `agrees` letters are known to match, and the first `differs` are known not to.
        let mut agrees = 0;
        let mut differs = n - i + 1;
        while agrees + 1 < differs {
            let len = (agrees + differs) / 2;
            if hashes.get(..len) == hashes.get(i..i + len) {
                agrees = len;
            } else {
                differs = len;
            }
        }
        print!("{agrees}{}", if i + 1 < n { ' ' } else { '\n' });
    }
}
