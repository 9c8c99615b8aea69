//! What the checkers in `src/bin` share. A checker is run as `NAME_checker input output answer`,
//! and exits as in testlib: 0 accepts, 1 rejects the output, 3 blames the test itself.

use std::str::FromStr;

#[cfg(doctest)]
#[doc = include_str!("../../docs/choosing-a-hash.md")]
struct Guide;

#[cfg(doctest)]
#[doc = include_str!("../../docs/recipes.md")]
struct Recipes;

const WRONG_ANSWER: i32 = 1;
const BROKEN_TEST: i32 = 3;

/// One of a checker's three files, read token by token.
pub struct Tokens {
    role: &'static str,
    remaining: std::vec::IntoIter<String>,
}

/// Calls `check(input, output, answer)`, and accepts if that returns with all the output read.
pub fn run_checker(check: impl FnOnce(&mut Tokens, &mut Tokens, &mut Tokens)) {
    let mut paths = std::env::args_os().skip(1);
    let [mut input, mut output, mut answer] = ["input", "output", "answer"].map(|role| {
        let path = paths.next().unwrap_or_else(|| stop(BROKEN_TEST, "usage: INPUT OUTPUT ANSWER"));
        let bytes = std::fs::read(&path)
            .unwrap_or_else(|error| stop(BROKEN_TEST, &format!("{}: {error}", path.display())));
        Tokens::new(role, &String::from_utf8_lossy(&bytes))
    });
    check(&mut input, &mut output, &mut answer);
    output.require(output.remaining.len() == 0, "it goes on after its end");
}

impl Tokens {
    fn new(role: &'static str, text: &str) -> Tokens {
        let tokens = Vec::from_iter(text.split_ascii_whitespace().map(String::from));
        Tokens { role, remaining: tokens.into_iter() }
    }

    /// The next token. A missing or malformed one is this file's fault.
    pub fn read<T: FromStr>(&mut self) -> T {
        let token = self.remaining.next().unwrap_or_else(|| self.blame("it ends too early"));
        token.parse().unwrap_or_else(|_| self.blame(&format!("`{token}` is out of place")))
    }

    /// The next `count` tokens.
    pub fn read_many<T: FromStr>(&mut self, count: usize) -> Vec<T> {
        (0..count).map(|_| self.read()).collect()
    }

    /// The next token, which must be a number within `range`.
    pub fn read_within(&mut self, range: std::ops::RangeInclusive<usize>) -> usize {
        let number = self.read();
        self.require(range.contains(&number), &format!("{number} is not within {range:?}"));
        number
    }

    /// Unless `condition` holds, ends the check and blames this file for `fault`.
    pub fn require(&self, condition: bool, fault: &str) {
        if !condition {
            self.blame(fault);
        }
    }

    fn blame(&self, fault: &str) -> ! {
        let code = if self.role == "output" { WRONG_ANSWER } else { BROKEN_TEST };
        stop(code, &format!("wrong {}: {fault}", self.role))
    }
}

fn stop(code: i32, message: &str) -> ! {
    eprintln!("{message}");
    std::process::exit(code)
}

#[test]
fn any_blanks_separate_tokens() {
    let mut tokens = Tokens::new("output", " 1\t-2\r\n\r\n3 ");
    assert_eq!((tokens.read_many(3), tokens.remaining.len()), (vec![1, -2, 3], 0));
}
