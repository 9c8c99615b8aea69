//! Plays the rounds: side by side while that can change no result, and otherwise one at a time.

use super::tally::Tally;
use crate::runner::launcher::{Answer, Input, TooSlow};
use crate::runner::programs::Built;
use crate::runner::verdict::Outcome;
use crate::runner::{Expected, Runner};
use anyhow::Result;
use std::collections::BTreeMap;
use std::sync::Mutex;
use std::time::Duration;

/// The generator runs alone, and could not keep more busy.
const MOST_AT_ONCE: usize = 4;
/// A round that has failed waits for those beside it, so they may not take long.
const MOST_PATIENCE: Duration = Duration::from_secs(1);

pub struct Rounds<'a> {
    pub runner: Runner<'a>,
    pub generator: Built<'a>,
    pub brute: Option<Built<'a>>,
    pub first_seed: u64,
    pub tally: Mutex<Tally>,
}

/// One generated case, and how the solution did on it.
pub struct Round {
    pub seed: u64,
    pub input: Vec<u8>,
    pub answer: Option<Answer>,
    /// The error is that of a helper, or of the machine.
    pub outcome: Result<Outcome>,
}

impl Round {
    pub fn has_empty_answer(&self) -> bool {
        self.answer.as_ref().is_some_and(|answer| answer.text.trim_ascii().is_empty())
    }

    fn was_too_slow(&self) -> bool {
        self.outcome.as_ref().is_err_and(|error| error.is::<TooSlow>())
    }
}

/// How far the rounds got side by side. Rounds are numbered from 0.
#[derive(Default)]
struct HeadStart {
    begun: u64,
    /// The others that were begun have passed.
    not_passed: BTreeMap<u64, Round>,
}

impl Rounds<'_> {
    /// Returns the failure with the lowest seed.
    pub fn play_until_one_fails(&mut self, count: u64) -> Option<Round> {
        let HeadStart { begun, not_passed } = self.play_side_by_side(count);
        // The load was the kit's own, so a slow round gets another try with none.
        for (number, round) in not_passed {
            let failure = if round.was_too_slow() { self.play_alone(number) } else { Some(round) };
            if failure.is_some() {
                return failure;
            }
        }
        (begun..count).find_map(|number| self.play_alone(number))
    }

    fn play_alone(&self, number: u64) -> Option<Round> {
        self.finish(number, self.generate(number))
    }

    /// Stops once any round does not pass.
    fn play_side_by_side(&mut self, count: u64) -> HeadStart {
        let lanes = self.lanes();
        if lanes == 1 {
            return HeadStart::default();
        }
        let patience = MOST_PATIENCE.min(self.runner.terms().time_limit / 2);
        self.runner.launcher.patience = Some(patience);
        let head_start = Mutex::default();
        std::thread::scope(|scope| {
            for _ in 0..lanes {
                scope.spawn(|| self.play_one_lane(count, &head_start));
            }
        });
        self.runner.launcher.patience = None;
        head_start.into_inner().unwrap()
    }

    fn play_one_lane(&self, count: u64, head_start: &Mutex<HeadStart>) {
        loop {
            // The generator runs in the user's folder, so under this lock: alone, and in order.
            let mut shared = head_start.lock().unwrap();
            if shared.begun == count || !shared.not_passed.is_empty() {
                return;
            }
            let number = shared.begun;
            shared.begun += 1;
            let generated = self.generate(number);
            drop(shared);

            if let Some(round) = self.finish(number, generated) {
                head_start.lock().unwrap().not_passed.insert(number, round);
            }
        }
    }

    /// How many rounds may run at once.
    fn lanes(&self) -> usize {
        let terms = self.runner.terms();
        // These run in the user's folder too, and may read what this round's generator left there.
        let has_judging_program = terms.checker.is_some() || terms.interactor.is_some();
        if has_judging_program || terms.reports_usage || terms.is_verbose {
            return 1;
        }
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        // One is nearly always waiting for the generator.
        (cores + 1).min(MOST_AT_ONCE)
    }

    fn seed_of(&self, number: u64) -> u64 {
        self.first_seed.wrapping_add(number)
    }

    fn generate(&self, number: u64) -> Result<Vec<u8>> {
        self.runner.launcher.generate(&self.generator, self.seed_of(number))
    }

    /// Plays the rest of a round. One that passes is tallied, and any other is returned.
    fn finish(&self, number: u64, generated: Result<Vec<u8>>) -> Option<Round> {
        let round = self.judge(self.seed_of(number), generated);
        let outcome = match &round.outcome {
            Ok(outcome) if outcome.is_accepted() => outcome,
            _ => return Some(round),
        };
        if self.runner.terms().is_verbose {
            anstream::print!("{}", outcome.report(&format!("seed {}", round.seed)));
        }
        let input = self.runner.as_given(&round.input);
        self.tally.lock().unwrap().add(&input, round.has_empty_answer());
        None
    }

    fn judge(&self, seed: u64, generated: Result<Vec<u8>>) -> Round {
        let broken = |input, error| Round { seed, input, answer: None, outcome: Err(error) };
        let input = match generated {
            Ok(input) => input,
            Err(error) => return broken(Vec::new(), error),
        };
        let given = Input { text: &self.runner.as_given(&input), seed: Some(seed) };
        let answer = self.brute.as_ref().map(|brute| self.runner.launcher.answer(brute, given));
        let answer = match answer.transpose() {
            Ok(answer) => answer,
            Err(error) => return broken(input, error),
        };
        let expected = answer.as_ref().map_or(Expected::NoAnswer, |it| Expected::Answer(&it.text));
        let outcome = self.runner.judge(&input, expected, Some(seed));
        Round { seed, input, answer, outcome }
    }
}
