//! An interactive exercise: find a secret number from 1 to n, in at most 30 questions.
//!
//! The judge sends n, at most 10^9. It answers `? x` with `yes` if the secret is at most x, and
//! otherwise with `no`. `! x` names the secret. Its side is `tests/src/bin/guess_number_interactor.rs`.
use proconio::input;

// No `#[fastout]`: it would hold the questions back. `println!` sends each line at once.
fn main() {
    input! { n: u32 }
    let mut least = 1;
    let mut most = n;
    while least < most {
        let middle = least + (most - least) / 2;
        println!("? {middle}");
        input! { reply: String }
        if reply == "yes" {
            most = middle;
        } else {
            least = middle + 1;
        }
    }
    println!("! {least}");
}
