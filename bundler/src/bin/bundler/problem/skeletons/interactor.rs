//! An interactor: the judge's side of the dialogue. Returning from `main` accepts the solution.
use std::io::Write;

fn main() {
    let path = std::env::args_os().nth(1).expect("give the sample's path");
    let sample = std::fs::read_to_string(path).unwrap();
    let mut tokens = sample.split_whitespace();
    let n: i64 = tokens.next().unwrap().parse().unwrap();
    say(&n.to_string());

    // One question, `? x`, and its answer.
    let question = hear();
    let x: i64 = match question.strip_prefix("? ").map(str::parse) {
        Some(Ok(x)) => x,
        _ => reject(&format!("`{}` is no question", question)),
    };
    say(if x < n { "yes" } else { "no" });

    todo!("answer this problem's questions, and reject a wrong final answer");
}

/// Sends the solution a line. Without the flush, both sides could wait for ever.
fn say(line: &str) {
    let mut out = std::io::stdout();
    writeln!(out, "{}", line).unwrap();
    out.flush().unwrap();
}

/// The solution's next line.
fn hear() -> String {
    match std::io::stdin().lines().next() {
        Some(Ok(line)) => line.trim().to_string(),
        _ => reject("the solution's output ends too soon, or is not text"),
    }
}

/// Gives WA. A panic gives FAIL, which blames the interactor.
fn reject(reason: &str) -> ! {
    eprintln!("{}", reason);
    std::process::exit(1)
}
