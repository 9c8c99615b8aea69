//! Substring hashes and LCP, modulo the prime P = 2^61-1.
//!
//! ```
//! use templates::short::string_hash::{Hash, StringHash};
//! let text = StringHash::new(b"abracadabra");
//! assert_eq!(text.get(7..), Hash::of(b"abra"));
//! assert_eq!(text.lcp(0, &text, 7), 4);
//! ```
//!
//! A text `s` of length n hashes to `s[0] * base^(n-1) + ... + s[n-1]`, for a random base. With the
//! hash of every prefix stored, that of `s[l..r]` is `prefix[r] - prefix[l] * base^(r-l)`.
//!
//! Its hashes never compare with another snippet's. For a plain word, use this one's [`Hash::of`].
//!
//! - Time: O(n) to build, O(1) for a range, O(log n) for LCP. Memory: 16 bytes a symbol.
//! - Collisions (proven): at most n/(2^61-2) for two texts of at most n symbols. Their difference
//!   is a polynomial with at most n roots, and the base is drawn after the test was written.
//! - That bound fades at the lengths that `concat` can reach, and a length of 2^60 panics. Past 10^12
//!   symbols, use `rope_hash`.
//! - The full snippet adds speed, `new` for any integers, order, palindromes and search.
#![allow(dead_code)]

use std::collections::hash_map::RandomState;
use std::hash::{BuildHasher, Hasher};
use std::iter::FromIterator; // Before edition 2021 it is not in the prelude.
use std::marker::PhantomData;
use std::ops::{Bound, RangeBounds};
use std::slice::SliceIndex;
use std::sync::Mutex;

const P: u64 = (1 << 61) - 1;

thread_local! {
    static BASE: u64 = secret("string base");
    static HIGH_WEIGHT: u64 = secret("string high weight");
}

/// The hashes of the prefixes of a text of `T`s.
#[derive(Clone)]
pub struct StringHash<T = u8> {
    /// Entry i is the hash of the first i symbols.
    prefixes: Vec<u64>,
    /// Entry i is `base^i`.
    powers: Vec<u64>,
    /// Nothing is stored: `T` only makes the type read as it does in the full snippet.
    symbol: PhantomData<T>,
}

impl<T> StringHash<T> {
    /// Hashes every prefix of a text of bytes or `char`s. For other integers, use `from_iter`.
    pub fn new(text: &[T]) -> Self
    where
        T: Copy + Into<u32>,
    {
        Self::of_coefficients(text.iter().map(|&symbol| symbol.into() as u64))
    }

    fn of_coefficients(coefficients: impl ExactSizeIterator<Item = u64>) -> Self {
        let base = BASE.with(|base| *base);
        let mut prefixes = Vec::with_capacity(coefficients.len() + 1);
        let mut powers = Vec::with_capacity(coefficients.len() + 1);
        let mut hash = Hash::EMPTY;
        for coefficient in coefficients {
            prefixes.push(hash.value);
            powers.push(hash.power);
            hash = hash.concat(Hash { value: coefficient, len: 1, power: base });
        }
        prefixes.push(hash.value);
        powers.push(hash.power);
        StringHash { prefixes, powers, symbol: PhantomData }
    }

    /// The number of symbols.
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.prefixes.len() - 1
    }

    /// The hash of a range.
    #[inline]
    pub fn get(&self, range: impl RangeBounds<usize> + SliceIndex<[u64]>) -> Hash {
        let (start, end) = endpoints(range, self.len());
        self.between(start, end)
    }

    /// The header's formula. The range is known to be in order.
    #[inline]
    fn between(&self, start: usize, end: usize) -> Hash {
        let power = self.powers[end - start];
        let value = mul_add(self.prefixes[start], P - power, self.prefixes[end]);
        Hash { value, len: (end - start) as u64, power }
    }

    /// The length of the longest common prefix of `self[i..]` and `other[j..]`.
    pub fn lcp(&self, i: usize, other: &StringHash<impl Sized>, j: usize) -> usize {
        assert!(i <= self.len() && j <= other.len(), "a suffix starts past the end");
        // The first `low` symbols match. The first `high` do not, or are not all there.
        let mut low = 0;
        let mut high = (self.len() - i).min(other.len() - j) + 1;
        while high - low > 1 {
            let len = (low + high) / 2;
            if self.between(i, i + len).value == other.between(j, j + len).value {
                low = len;
            } else {
                high = len;
            }
        }
        low
    }
}

impl<T: Symbol> FromIterator<T> for StringHash<T> {
    fn from_iter<I: IntoIterator<Item = T>>(symbols: I) -> Self {
        let coefficients: Vec<u64> = symbols.into_iter().map(coefficient).collect();
        Self::of_coefficients(coefficients.into_iter())
    }
}

/// The hash of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hash {
    value: u64,
    /// It tells `[0]` from `[0, 0]`, whose values are both zero.
    len: u64,
    /// `base^len`.
    power: u64,
}

impl Hash {
    /// The hash of the empty text.
    pub const EMPTY: Hash = Hash { value: 0, len: 0, power: 1 };

    /// The hash of a whole text of bytes or `char`s.
    pub fn of(text: &[impl Copy + Into<u32>]) -> Hash {
        let base = BASE.with(|base| *base);
        let mut hash = Hash::EMPTY;
        for &symbol in text {
            hash = hash.concat(Hash { value: symbol.into() as u64, len: 1, power: base });
        }
        hash
    }

    /// The hash of one symbol.
    pub fn single(symbol: impl Symbol) -> Hash {
        Hash { value: coefficient(symbol), len: 1, power: BASE.with(|base| *base) }
    }

    /// The hash of this text followed by `suffix`.
    #[inline]
    #[must_use]
    pub fn concat(self, suffix: Hash) -> Hash {
        let len = self.len + suffix.len;
        // The powers of every base come round after P - 1 steps.
        assert!(len < 1 << 60, "a hashed text must be shorter than 2^60");
        let value = mul_add(self.value, suffix.power, suffix.value);
        Hash { value, len, power: mul_add(self.power, suffix.power, 0) }
    }
}

// =================================================================================================
// Support code. You need not read it to use this snippet.
// =================================================================================================

/// A `bool`, `char` or integer of up to 64 bits, or a reference to one.
pub trait Symbol: Copy {
    /// The symbol's numeric value.
    fn code(self) -> i128;
}

macro_rules! impl_symbol {
    ($($t:ty)*) => {$(
        impl Symbol for $t {
            fn code(self) -> i128 {
                self as i128
            }
        }
    )*};
}
impl_symbol!(bool char u8 u16 u32 u64 usize i8 i16 i32 i64 isize);

impl<T: Symbol> Symbol for &T {
    fn code(self) -> i128 {
        T::code(*self)
    }
}

/// A symbol's low 32 bits, plus the rest times a second secret. Reducing it modulo P instead would
/// make `x` and `x + P` one symbol under every base.
fn coefficient(symbol: impl Symbol) -> u64 {
    let code = symbol.code();
    assert!(code.unsigned_abs() <= u64::MAX.into(), "a symbol must fit in 64 bits");
    let low = code as u32 as u64;
    let high = ((code >> 32) as i64).rem_euclid(P as i64) as u64;
    mul_add(high, HIGH_WEIGHT.with(|weight| *weight), low)
}

/// `(a * b + c) % P`. Since 2^61 is 1 modulo P, the bits from the 61st up are added to the rest.
#[inline]
fn mul_add(a: u64, b: u64, c: u64) -> u64 {
    let exact = a as u128 * b as u128 + c as u128;
    let sum = (exact >> 61) as u64 + (exact as u64 & P);
    if sum < P { sum } else { sum - P }
}

/// A range as `start..end`. Callers also ask for `SliceIndex`, which lets the compiler infer that
/// the ends of `l..r` are `usize`.
#[inline]
fn endpoints(range: impl RangeBounds<usize>, len: usize) -> (usize, usize) {
    let start = match range.start_bound() {
        Bound::Included(&i) => i,
        Bound::Excluded(&i) => i.saturating_add(1),
        Bound::Unbounded => 0,
    };
    let end = match range.end_bound() {
        Bound::Included(&i) => i.saturating_add(1),
        Bound::Excluded(&i) => i,
        Bound::Unbounded => len,
    };
    assert!(start <= end, "the range ends before it starts");
    (start, end)
}

/// A secret number for each name, uniform in `1..P`: 61 bits are drawn until they fit.
#[allow(deprecated)] // No other hasher in `std` takes a key.
fn secret(name: &str) -> u64 {
    let mut sip = std::hash::SipHasher::new_with_keys(seed(), 0);
    loop {
        sip.write(name.as_bytes());
        let draw = sip.finish() >> 3;
        if (1..P).contains(&draw) {
            return draw;
        }
    }
}

/// The seed behind the secrets: drawn from the OS once per process, unless the environment
/// variable `HASH_SEED` fixes it. Print it to replay a run.
pub fn seed() -> u64 {
    static SEED: Mutex<Option<u64>> = Mutex::new(None);
    let mut seed = SEED.lock().unwrap();
    *seed.get_or_insert_with(|| match std::env::var("HASH_SEED") {
        Ok(text) => text.trim().parse().expect("HASH_SEED must be a u64"),
        Err(_) => RandomState::new().build_hasher().finish(),
    })
}
