//! A checker: is the solution's output one of the right answers? Returning from `main` accepts it.
use std::str::FromStr;

fn main() {
    let mut input = Tokens::open(1);
    let mut output = Tokens::open(2);

    let n: usize = input.read();
    let got: i64 = output.read();
    // Where the output must be the best one, or may say that there is none, read the answer too.
    // `stress` then needs a brute force.
    // let mut answer = Tokens::open(3);
    // let expected: i64 = answer.read();
    if output.rest.next().is_some() {
        reject("the output goes on after its end");
    }
    todo!("for n = {}, reject {} unless it is a right answer", n, got);
}

/// Gives WA. A panic gives FAIL, which blames the checker.
fn reject(reason: &str) -> ! {
    eprintln!("{}", reason);
    std::process::exit(1)
}

/// One of the three files.
struct Tokens {
    rest: std::vec::IntoIter<String>,
    is_output: bool,
}

impl Tokens {
    fn open(argument: usize) -> Tokens {
        let path = std::env::args_os().nth(argument).expect("give INPUT OUTPUT ANSWER");
        let bytes = std::fs::read(path).unwrap();
        let text = String::from_utf8_lossy(&bytes);
        let tokens: Vec<String> = text.split_ascii_whitespace().map(String::from).collect();
        Tokens { rest: tokens.into_iter(), is_output: argument == 2 }
    }

    /// Read the output before the answer, so that a fault in both is the solution's.
    fn read<T: FromStr>(&mut self) -> T {
        let token = self.rest.next().unwrap_or_else(|| self.blame("the file ends too soon"));
        token.parse().unwrap_or_else(|_| self.blame(&format!("`{}` does not parse", token)))
    }

    fn blame(&self, fault: &str) -> ! {
        if self.is_output {
            reject(&format!("in the output, {}", fault));
        }
        panic!("in the input or the answer, {}", fault)
    }
}
