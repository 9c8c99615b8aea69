//! Plays the rounds: side by side while that can change no result, and otherwise one at a time.

use super::tally::Tally;
use crate::runner::programs::Built;
use crate::runner::verdict::Outcome;
use crate::runner::{Expected, Runner};
use anyhow::Result;
use std::collections::BTreeMap;
use std::sync::Mutex;

/// The generator runs alone, and could not keep more busy.
const MOST_AT_ONCE: usize = 4;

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
    pub answer: Option<Vec<u8>>,
    /// The error is that of a helper, or of the machine.
    pub outcome: Result<Outcome>,
}

impl Round {
    pub fn has_empty_answer(&self) -> bool {
        self.answer.as_ref().is_some_and(|answer| answer.trim_ascii().is_empty())
    }
}

/// How far the rounds have got. They are numbered from 0.
#[derive(Default)]
struct Progress {
    begun: u64,
    failed: BTreeMap<u64, Round>,
}

impl Rounds<'_> {
    /// Returns the failure with the lowest seed.
    pub fn play_until_one_fails(&self, count: u64) -> Option<Round> {
        let progress = Mutex::default();
        std::thread::scope(|scope| {
            for _ in 1..self.lanes() {
                scope.spawn(|| self.play_one_lane(count, &progress));
            }
            self.play_one_lane(count, &progress);
        });
        progress.into_inner().unwrap().failed.into_values().next()
    }

    fn play_one_lane(&self, count: u64, progress: &Mutex<Progress>) {
        loop {
            // The generator runs in the user's folder, so under this lock: alone, and in order.
            let mut shared = progress.lock().unwrap();
            if shared.begun == count || !shared.failed.is_empty() {
                return;
            }
            let number = shared.begun;
            shared.begun += 1;
            let seed = self.first_seed.wrapping_add(number);
            let generated = self.runner.launcher.generate(&self.generator, seed);
            drop(shared);

            if let Some(round) = self.finish(seed, generated) {
                progress.lock().unwrap().failed.insert(number, round);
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

    /// Plays the rest of a round. One that passes is tallied, and any other is returned.
    fn finish(&self, seed: u64, generated: Result<Vec<u8>>) -> Option<Round> {
        let round = self.judge(seed, generated);
        let outcome = match &round.outcome {
            Ok(outcome) if !outcome.has_failed() => outcome,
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
        let given = self.runner.as_given(&input);
        let answer = self.brute.as_ref().map(|brute| self.runner.launcher.answer(brute, &given));
        let answer = match answer.transpose() {
            Ok(answer) => answer,
            Err(error) => return broken(input, error),
        };
        let expected = answer.as_deref().map_or(Expected::NoAnswer, Expected::Answer);
        let outcome = self.runner.judge(&input, expected, Some(seed));
        Round { seed, input, answer, outcome }
    }
}
