use std::io::{Read, Write};

fn main() {
    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    let mut input = String::new();
    std::io::stdin().read_to_string(&mut input).unwrap();
    let mut tokens = input.split_whitespace();
    let n: usize = tokens.next().unwrap().parse().unwrap();
    writeln!(out, "{n}").unwrap();
}
