//! A brute force for `stress`: slow, but plainly right.
use proconio::input;

fn main() {
    input! { n: usize }
    todo!("print the answer for n = {}", n);
}
