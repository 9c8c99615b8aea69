//! What the rounds that passed add up to.

use crate::runner::Records;
use crate::runner::terms::Terms;
use crate::terminal::mebibytes;
use anyhow::{Result, ensure};
use bundler::digest;
use bundler::report::warn;
use std::collections::HashSet;
use std::io::IsTerminal;

pub const FILE_HINT: &str = "does it write to a file instead?";

/// Fewer rounds may all get one input by chance.
const ROUNDS_THAT_MUST_VARY: u64 = 10;
const SEED_HINT: &str = "does it use the seed, which is its argument?";

#[derive(Default)]
pub struct Tally {
    /// How many rounds there are to be.
    count: u64,
    passed: u64,
    distinct_inputs: HashSet<String>,
    empty_answers: u64,
}

impl Tally {
    pub fn new(count: u64) -> Tally {
        let tally = Tally { count, ..Tally::default() };
        tally.show_progress();
        tally
    }

    pub fn add(&mut self, input: &[u8], has_empty_answer: bool) {
        self.passed += 1;
        self.distinct_inputs.insert(digest(&input));
        self.empty_answers += u64::from(has_empty_answer);
        if self.passed < self.count {
            self.show_progress();
        }
    }

    fn show_progress(&self) {
        let Tally { passed, count, .. } = *self;
        if std::io::stderr().is_terminal() {
            // The next message overwrites this one.
            anstream::eprint!("{passed}/{count}\r");
        } else if passed.is_multiple_of(count.div_ceil(10)) {
            anstream::eprintln!("{passed}/{count}");
        }
    }

    /// Fails if the rounds agreed only because there was next to nothing to compare.
    pub fn refuse_empty_comparison(&self, terms: &Terms) -> Result<()> {
        let count = self.count;
        let distinct = self.distinct_inputs.len() as u64;
        ensure!(
            self.empty_answers < count || terms.is_interactive,
            "the brute force printed nothing in any round; {FILE_HINT}"
        );
        ensure!(
            distinct > 1 || count < ROUNDS_THAT_MUST_VARY,
            "the generator made the same input in all {count} rounds; {SEED_HINT}"
        );
        if distinct <= count / 2 {
            warn(format!("only {distinct} of the generator's {count} inputs differ; {SEED_HINT}"));
        }
        Ok(())
    }

    /// The last line.
    pub fn conclude(&self, terms: &Terms, records: Records) -> String {
        let count = self.count;
        let cases = format!("{count} of {count} generated cases");
        if !terms.reports_usage {
            return format!("{cases} passed");
        }
        let mut usage = format!("at most {} ms", records.time.as_millis());
        if let Some(bytes) = records.bytes {
            usage += &format!(" and {}", mebibytes(bytes));
        }
        match terms.checker {
            Some(_) => format!(
                "{cases} had valid outputs, in {usage}; they were not compared with an answer"
            ),
            None => format!("{cases} kept to the limits, in {usage}; no answer was checked"),
        }
    }
}
