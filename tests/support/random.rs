//! Seeded pieces of input.

#[path = "../../templates/tests/snippets/random.rs"]
mod seeded;

pub use seeded::Random;
use std::ops::RangeInclusive;

impl Random {
    pub fn within(&mut self, range: RangeInclusive<usize>) -> usize {
        range.start() + self.below(range.end() - range.start() + 1)
    }

    /// Over the first `letters` of the alphabet.
    pub fn text(&mut self, len: usize, letters: usize) -> String {
        (0..len).map(|_| char::from(b'a' + self.within(0..=letters - 1) as u8)).collect()
    }

    /// The ends of a range within `0..len`, which may be empty.
    pub fn ends(&mut self, len: usize) -> (usize, usize) {
        let (a, b) = (self.within(0..=len), self.within(0..=len));
        (a.min(b), a.max(b))
    }

    /// The numbers `1..=n`.
    pub fn permutation(&mut self, n: usize) -> Vec<usize> {
        let mut numbers: Vec<usize> = (1..=n).collect();
        (0..n).for_each(|i| numbers.swap(i, self.within(0..=i)));
        numbers
    }

    /// The parents of the vertices `1..n`, each at most `reach` before its child: 1 gives a path.
    pub fn parents(&mut self, n: usize, reach: usize) -> Vec<usize> {
        (1..n).map(|v| self.within(v.saturating_sub(reach)..=v - 1)).collect()
    }

    /// The edges of that tree, with its vertices renamed at random from 1.
    pub fn edges(&mut self, parents: &[usize]) -> Vec<(usize, usize)> {
        let names = self.permutation(parents.len() + 1);
        parents.iter().zip(1..).map(|(&parent, v)| (names[parent], names[v])).collect()
    }
}
