fn read_line() -> String {
    std::io::stdin().lines().next().unwrap().unwrap()
}

// `println!` sends each line at once. With a buffer, both sides would wait.
fn main() {
    let n: usize = read_line().trim().parse().unwrap();
    println!("{n}");
}
