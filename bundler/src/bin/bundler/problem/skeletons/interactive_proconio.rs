use proconio::input;

// `println!` sends each line at once. With a buffer or `#[fastout]`, both sides would wait.
fn main() {
    input! { n: usize }
    println!("{n}");
}
