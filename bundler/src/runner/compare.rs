//! Compares an output with the answer, token by token, and words the first difference.

use super::excerpt::clip;

#[derive(Clone, Copy)]
pub struct Comparison {
    pub tolerance: Option<f64>,
    pub ignores_case: bool,
}

impl Comparison {
    /// The first difference, if there is one.
    pub fn difference(self, output: &[u8], answer: &[u8]) -> Option<String> {
        let (mut got, mut expected) = (tokens(output), tokens(answer));
        let ((line, position), got, expected) = loop {
            match (got.next(), expected.next()) {
                (None, None) => return None,
                (Some((_, got)), Some((_, expected))) if self.agree(got, expected) => {}
                (got, Some((place, expected))) => {
                    break (place, got.map(|token| token.1), Some(expected));
                }
                (Some((place, got)), None) => break (place, Some(got), None),
            }
        };
        let both = got.zip(expected);
        let common = both.map_or(0, |(a, b)| a.iter().zip(b).take_while(|(x, y)| x == y).count());
        let show = |token: Option<&[u8]>| match token {
            // A long token is shown from just before the place where it differs.
            Some(token) if common > 40 => format!("`...{}`", clip(&token[common - 10..], 60)),
            Some(token) => format!("`{}`", clip(token, 60)),
            None => "the end of the output".into(),
        };
        let is_case_only = both.is_some_and(|(a, b)| a.eq_ignore_ascii_case(b));
        let hint =
            if is_case_only { "; if the judge takes any case, give --ignore-case" } else { "" };
        Some(format!(
            "line {line}, token {position}: expected {}, got {}{hint}",
            show(expected),
            show(got)
        ))
    }

    fn agree(self, got: &[u8], expected: &[u8]) -> bool {
        let number = |token: &[u8]| {
            str::from_utf8(token).ok()?.parse::<f64>().ok().filter(|x| x.is_finite())
        };
        let close = |tolerance: f64| {
            let (got, expected) = (number(got)?, number(expected)?);
            let allowed = tolerance * expected.abs().max(1.0);
            // Reading the three numbers has rounded them, which must not put the boundary outside.
            let rounding = 2.0 * f64::EPSILON * (expected.abs() + allowed);
            Some((got - expected).abs() <= allowed + rounding.min(allowed))
        };
        got == expected
            || self.ignores_case && got.eq_ignore_ascii_case(expected)
            || self.tolerance.and_then(close) == Some(true)
    }
}

/// Each token with its line and its position in the line, counted from 1.
fn tokens(text: &[u8]) -> impl Iterator<Item = ((usize, usize), &[u8])> {
    text.split(|&byte| byte == b'\n').zip(1..).flat_map(|(line, number)| {
        let words = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
        words.zip(1..).map(move |(word, position)| ((number, position), word))
    })
}
