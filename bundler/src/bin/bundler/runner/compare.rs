//! Compares an output with the answer, token by token.
//!
//! The aliases run an unoptimised build, and an output may have millions of lines. So stretches
//! that are equal byte for byte are skipped in blocks, and only the rest is read as tokens.

#[derive(Clone, Copy, Default)]
pub struct Comparison {
    pub tolerance: Option<f64>,
    pub ignores_case: bool,
    /// Blanks and line breaks count: each is a token of its own.
    pub is_exact: bool,
}

/// Something of the output's, and its counterpart of the answer's.
#[derive(Clone, Copy)]
pub struct Sides<T> {
    pub got: T,
    pub expected: T,
}

impl<T> Sides<T> {
    pub fn map<U>(self, change: impl Fn(T) -> U) -> Sides<U> {
        Sides { got: change(self.got), expected: change(self.expected) }
    }
}

/// The first two tokens that disagree.
pub struct Mismatch<'a> {
    /// `None` is the end of the text.
    pub tokens: Sides<Option<&'a [u8]>>,
    /// How many bytes of each text agreed.
    pub agreed: Sides<usize>,
}

impl Comparison {
    pub fn first_mismatch<'a>(self, texts: Sides<&'a [u8]>) -> Option<Mismatch<'a>> {
        self.first_failing(texts, |got, expected| self.agree(got, expected))
    }

    fn first_failing<'a>(
        self,
        texts: Sides<&'a [u8]>,
        test: impl Fn(&[u8], &[u8]) -> bool,
    ) -> Option<Mismatch<'a>> {
        let mut rest = texts;
        loop {
            let equal = equal_blocks(rest);
            // A block may end in the middle of a token.
            if !equal.is_empty()
                && let Some(end) = late_blank(equal)
            {
                rest = rest.map(|text| &text[end..]);
            }
            let agreed = Sides {
                got: texts.got.len() - rest.got.len(),
                expected: texts.expected.len() - rest.expected.len(),
            };
            match (self.take_token(&mut rest.got), self.take_token(&mut rest.expected)) {
                (None, None) => return None,
                (Some(got), Some(expected)) if test(got, expected) => {}
                (got, expected) => {
                    return Some(Mismatch { tokens: Sides { got, expected }, agreed });
                }
            }
        }
    }

    /// Moves `text` past its first token, and returns that.
    pub fn take_token<'a>(self, text: &mut &'a [u8]) -> Option<&'a [u8]> {
        let start = if self.is_exact { *text } else { text.trim_ascii_start() };
        let [first, rest @ ..] = start else { return None };
        let mut rest = rest;
        if !first.is_ascii_whitespace() {
            while let [byte, after @ ..] = rest
                && !byte.is_ascii_whitespace()
            {
                rest = after;
            }
        }
        *text = rest;
        Some(&start[..start.len() - rest.len()])
    }

    /// Whether one token passes for the other.
    pub fn agree(self, got: &[u8], expected: &[u8]) -> bool {
        got == expected
            || self.ignores_case && got.eq_ignore_ascii_case(expected)
            || self.tolerance.is_some_and(|tolerance| is_within(tolerance, got, expected))
    }
}

/// The start that the two texts share, in whole blocks.
pub fn equal_blocks(texts: Sides<&[u8]>) -> &[u8] {
    const BLOCK: usize = 64;
    let mut len = 0;
    while len + BLOCK <= texts.got.len()
        && len + BLOCK <= texts.expected.len()
        && texts.got[len..len + BLOCK] == texts.expected[len..len + BLOCK]
    {
        len += BLOCK;
    }
    &texts.got[..len]
}

/// The position of one of the last blanks. Were a kind of blank left out, a line of it would be
/// searched again for each token.
fn late_blank(text: &[u8]) -> Option<usize> {
    memchr::memrchr3(b' ', b'\n', b'\t', text).or_else(|| memchr::memrchr2(b'\r', b'\x0c', text))
}

/// The error may be absolute or relative. Two integers are meant to be equal, however large.
fn is_within(tolerance: f64, got: &[u8], expected: &[u8]) -> bool {
    if let (Some(got), Some(expected)) = (integer(got), integer(expected)) {
        return got == expected;
    }
    let (Some(got), Some(expected)) = (number(got), number(expected)) else { return false };
    let allowed = tolerance * expected.abs().max(1.0);
    // Reading the three numbers has rounded them, which must not put the boundary outside.
    let rounding = 2.0 * f64::EPSILON * (expected.abs() + allowed);
    (got - expected).abs() <= allowed + rounding.min(allowed)
}

fn number(token: &[u8]) -> Option<f64> {
    let number: f64 = str::from_utf8(token).ok()?.parse().ok()?;
    number.is_finite().then_some(number)
}

/// Whether it is negative, and its digits with no leading zero. It may be of any length.
fn integer(token: &[u8]) -> Option<(bool, &str)> {
    let token = str::from_utf8(token).ok()?;
    let unsigned = token.strip_prefix(['-', '+']).unwrap_or(token);
    let digits = unsigned.trim_start_matches('0');
    let is_negative = token.starts_with('-') && !digits.is_empty();
    let is_integer = !unsigned.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    is_integer.then_some((is_negative, digits))
}

#[cfg(test)]
mod tests {
    use super::*;

    const NEAR: Comparison =
        Comparison { tolerance: Some(1e-6), ignores_case: false, is_exact: false };

    fn accepts(comparison: Comparison, got: &str, expected: &str) -> bool {
        comparison.first_mismatch(Sides { got, expected }.map(str::as_bytes)).is_none()
    }

    #[test]
    fn blanks_only_separate_tokens_unless_they_count() {
        let exact = Comparison { is_exact: true, ..Comparison::default() };
        for (got, expected) in [("1 2", "1\n2"), (" a", "a"), ("a\tb", "a b"), ("a\n\n", "a\n")] {
            assert!(accepts(Comparison::default(), got, expected), "{got:?}");
            assert!(!accepts(exact, got, expected), "{got:?}");
        }
        for (got, expected) in [("12", "1 2"), ("1", "1 2"), ("1 2", "1"), ("Yes", "YES")] {
            assert!(!accepts(Comparison::default(), got, expected), "{got:?}");
        }
    }

    #[test]
    fn the_boundary_of_the_tolerance_is_inside() {
        for (got, expected, is_near) in [
            ("0.500001", "0.500000", true),
            ("-0.000001", "0", true),
            ("1000000.9", "1e6", true),
            ("0.50000100001", "0.500000", false),
            ("1000001.00001", "1000000", false),
            ("NaN", "1", false),
            ("inf", "1e999", false),
        ] {
            assert_eq!(accepts(NEAR, got, expected), is_near, "{got}");
        }
    }

    #[test]
    fn integers_differ_by_value() {
        let long = "9".repeat(50);
        for (got, expected, differ) in [
            ("0.5 1000000001", "0.5000001 1000000000", true),
            ("-9007199254740993", "-9007199254740992", true),
            (&format!("{long}8"), &format!("{long}9"), true),
            ("-", "0", true),
            ("-0 +7 007", "0 7 7", false),
            ("1000000001", "1000000000.0", false),
            ("1000000001.0", "1000000000", false),
        ] {
            assert_eq!(accepts(NEAR, got, expected), !differ, "{got}");
        }
    }

    #[test]
    fn equal_tokens_are_skipped_whatever_blank_parts_them() {
        for blank in (0..128u8).filter(u8::is_ascii_whitespace) {
            let start = [b'7', blank].repeat(1000);
            let [got, expected] = [b"1", b"2"].map(|end| [&start[..], end].concat());
            let compared = std::cell::Cell::new(0);
            let count_and_compare = |got: &[u8], expected: &[u8]| {
                compared.set(compared.get() + 1);
                got == expected
            };
            let texts = Sides { got: &got[..], expected: &expected[..] };
            assert!(Comparison::default().first_failing(texts, count_and_compare).is_some());
            assert!(compared.get() < 64, "{} tokens with blank {blank}", compared.get());
        }
    }

    #[test]
    fn skipping_blocks_splits_no_token_and_hides_no_difference() {
        for padding in 0..200 {
            let start = "7 ".repeat(padding / 2) + &" ".repeat(padding % 2);
            let line = |end: &str| format!("{start}{end} {}", "8 ".repeat(50));
            assert!(accepts(NEAR, &line("1.0000001"), &line("1.0000002")), "{padding}");
            assert!(!accepts(NEAR, &line("10.0"), &line("1 0.0")), "{padding}");
            assert!(!accepts(NEAR, &line("x1.0"), &line("x1.00")), "{padding}");
        }
    }
}
