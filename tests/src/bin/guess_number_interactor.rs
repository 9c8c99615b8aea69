//! The judge's side of `guess_number`. It uses only `std`, so it can be copied for another problem.
//!
//! Its first argument is the sample's file, which holds n and the secret. What it prints is the
//! solution's input, and what the solution prints is its input.

const MAX_QUESTIONS: usize = 30;

fn main() {
    let path = std::env::args().nth(1).expect("the sample's path");
    let sample = std::fs::read_to_string(path).unwrap();
    let numbers: Vec<u32> = sample.split_whitespace().map(|word| word.parse().unwrap()).collect();
    let [n, secret] = numbers[..] else { panic!("a sample is `n secret`") };

    println!("{n}");
    for (asked, line) in std::io::stdin().lines().enumerate() {
        let line = line.unwrap();
        let words: Vec<&str> = line.split_whitespace().collect();
        let [kind, number] = words[..] else { reject(&format!("`{line}` is not two words")) };
        let Ok(x) = number.parse::<u32>() else { reject(&format!("`{number}` is no number")) };
        match kind {
            "?" if asked == MAX_QUESTIONS => reject("too many questions"),
            "?" => println!("{}", if secret <= x { "yes" } else { "no" }),
            "!" if x == secret => return,
            "!" => reject(&format!("the secret is {secret}")),
            _ => reject(&format!("`{kind}` is neither `?` nor `!`")),
        }
    }
    reject("the solution named no number");
}

/// Exit code 1 is WA. Returning from `main` is AC, and a panic blames the interactor.
fn reject(reason: &str) -> ! {
    eprintln!("{reason}");
    std::process::exit(1)
}
