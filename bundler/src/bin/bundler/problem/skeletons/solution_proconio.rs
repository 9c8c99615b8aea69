use proconio::input;
use std::io::Write;

fn main() {
    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    input! { n: usize }
    writeln!(out, "{n}").unwrap();
}
