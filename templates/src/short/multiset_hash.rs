//! Hashes of multisets, and of ranges as multisets.
//!
//! ```
//! use templates::short::multiset_hash::MultisetHash;
//! let letters = MultisetHash::new(b"aababb");
//! assert_eq!(letters.get(0..3), letters.get(1..4)); // "aab" and "aba" are anagrams.
//! assert_ne!(letters.get(0..3), letters.get(3..6)); // "aab" and "abb" are not.
//! ```
//!
//! Each element stands for a secret random word, its keyed SipHash, and a multiset hashes to the sum
//! of its elements' words, modulo a secret prime. The difference of two prefixes gives the range
//! between them.
//!
//! Integers of equal value are one element, whatever their types. [`Element`] lists what else is one.
//!
//! Beyond the textbook, it has a primality test to draw that prime, since a known one could be
//! attacked with huge counts.
//!
//! - Time: O(1) for each operation. Memory: 8 bytes an element.
//! - Collisions (if SipHash-2-4 is a PRF): 2^-61 for two multisets. Some element has different
//!   counts in them, and only one value of its word makes the sums agree. Counts of B > 60 bits, which
//!   repeated `+` can reach, add B/2^60: the chance that the prime divides their difference.
//! - The full snippet adds speed, any `Hash` element, sizes, `*`, point updates and shifts.
#![allow(dead_code)]
#![allow(deprecated)] // `SipHasher` is, but no other hasher in `std` takes a key.

use std::collections::hash_map::RandomState;
use std::hash::{BuildHasher, Hasher, SipHasher};
use std::ops::{Add, AddAssign, Bound, RangeBounds, Sub, SubAssign};
use std::slice::SliceIndex;
use std::sync::Mutex;

thread_local! {
    /// Under a known modulus, a count could be doubled until it is a multiple of that.
    static PRIME: u64 = secret_prime();
}

/// The ranges of a fixed sequence, as multisets.
#[derive(Clone)]
pub struct MultisetHash {
    /// Entry i is the sum of the words of the first i elements.
    prefixes: Vec<u64>,
    prime: u64,
}

impl MultisetHash {
    /// Hashes every prefix.
    pub fn new(elements: &[impl Element]) -> Self {
        let seed = seed();
        let prime = prime();
        let mut prefixes = Vec::with_capacity(elements.len() + 1);
        let mut sum = 0;
        for element in elements {
            prefixes.push(sum);
            sum = add(sum, word(seed, element), prime);
        }
        prefixes.push(sum);
        MultisetHash { prefixes, prime }
    }

    /// The hash of a range.
    pub fn get(&self, range: impl RangeBounds<usize> + SliceIndex<[u64]>) -> Hash {
        let (start, end) = endpoints(range, self.prefixes.len() - 1);
        Hash { sum: add(self.prefixes[end], self.prime - self.prefixes[start], self.prime) }
    }
}

/// The hash of a multiset. `a + b` adds the counts of each element, and `a - b` subtracts them, below
/// zero if need be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hash {
    sum: u64,
}

impl Hash {
    /// The hash of the empty multiset.
    pub const EMPTY: Hash = Hash { sum: 0 };

    /// Adds one copy of an element.
    pub fn insert(&mut self, element: impl Element) {
        *self += Hash { sum: word(seed(), element) };
    }

    /// Removes one copy of an element. If there was none, its count turns negative.
    pub fn remove(&mut self, element: impl Element) {
        *self -= Hash { sum: word(seed(), element) };
    }
}

impl Add for Hash {
    type Output = Hash;
    fn add(self, other: Hash) -> Hash {
        Hash { sum: add(self.sum, other.sum, prime()) }
    }
}

impl Sub for Hash {
    type Output = Hash;
    fn sub(self, other: Hash) -> Hash {
        let prime = prime();
        Hash { sum: add(self.sum, prime - other.sum, prime) }
    }
}

impl AddAssign for Hash {
    fn add_assign(&mut self, other: Hash) {
        *self = *self + other;
    }
}

impl SubAssign for Hash {
    fn sub_assign(&mut self, other: Hash) {
        *self = *self - other;
    }
}

// =================================================================================================
// Support code. You need not read it to use this snippet.
// =================================================================================================

#[inline]
fn add(a: u64, b: u64, prime: u64) -> u64 {
    if a + b < prime { a + b } else { a + b - prime }
}

/// The secret word of an element. It has 61 bits, so it is below the prime.
fn word(seed: u64, element: impl Element) -> u64 {
    // The second half of the key keeps the short forms apart under one `HASH_SEED`.
    let mut sip = SipHasher::new_with_keys(seed, u64::from_le_bytes(*b"multiset"));
    element.write_to(&mut sip);
    sip.finish() >> 3
}

#[inline]
fn prime() -> u64 {
    PRIME.with(|prime| *prime)
}

/// A random prime between 2^61 and 2^62, of the form 4k + 3.
fn secret_prime() -> u64 {
    let mut sip = SipHasher::new_with_keys(seed(), u64::from_le_bytes(*b"ms prime"));
    loop {
        sip.write_u8(0);
        let candidate = (sip.finish() >> 3) | (1 << 61) | 3;
        if is_prime(candidate) {
            return candidate;
        }
    }
}

/// Miller-Rabin, which for n = 4k + 3 only asks that `witness^((n-1)/2)` is 1 or -1. These witnesses
/// decide every such `u64` above them.
fn is_prime(n: u64) -> bool {
    const WITNESSES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    WITNESSES.iter().all(|&witness| [1, n - 1].contains(&power(witness, (n - 1) / 2, n)))
}

fn power(base: u64, exponent: u64, modulus: u64) -> u64 {
    let times = |a: u64, b: u64| (a as u128 * b as u128 % modulus as u128) as u64;
    let mut result = 1;
    for bit in (0..64).rev() {
        result = times(result, result);
        if (exponent >> bit) & 1 == 1 {
            result = times(result, base);
        }
    }
    result
}

/// An integer, a `bool`, a `char`, a string, a word as proconio's `Bytes` or `Chars`, or a pair or a
/// triple of elements. For any other type, use the full snippet.
pub trait Element {
    /// Writes the element's kind and then its value, so that no two elements write the same.
    fn write_to(&self, sip: &mut SipHasher);
}

/// Any element but an integer in `0..FIRST_KIND` starts with one of these.
enum Kind {
    LargeInteger,
    Bool,
    Char,
    Str,
    Bytes,
    Chars,
    Pair,
    Triple,
}

/// A word below this is the integer that it stands for. The kinds count up from here.
const FIRST_KIND: u64 = u64::MAX - 15;

fn write_with_kind(sip: &mut SipHasher, kind: Kind, value: impl std::hash::Hash) {
    sip.write_u64(FIRST_KIND + kind as u64);
    value.hash(sip);
}

/// Integers of one value are one element, whatever their types.
macro_rules! impl_for_integers {
    ($($t:ty)*) => {$(
        impl Element for $t {
            #[inline]
            fn write_to(&self, sip: &mut SipHasher) {
                let bits = *self as u128;
                if bits < FIRST_KIND as u128 {
                    sip.write_u64(bits as u64);
                } else {
                    write_with_kind(sip, Kind::LargeInteger, (*self < <$t>::default(), bits));
                }
            }
        }
    )*};
}
impl_for_integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

macro_rules! impl_for_kinds {
    ($($t:ty: $kind:ident),*) => {$(
        impl Element for $t {
            fn write_to(&self, sip: &mut SipHasher) {
                write_with_kind(sip, Kind::$kind, self);
            }
        }
    )*};
}
impl_for_kinds!(bool: Bool, char: Char, str: Str, String: Str);
impl_for_kinds!([u8]: Bytes, Vec<u8>: Bytes, [char]: Chars, Vec<char>: Chars);

impl<A: Element, B: Element> Element for (A, B) {
    fn write_to(&self, sip: &mut SipHasher) {
        write_with_kind(sip, Kind::Pair, ());
        self.0.write_to(sip);
        self.1.write_to(sip);
    }
}

impl<A: Element, B: Element, C: Element> Element for (A, B, C) {
    fn write_to(&self, sip: &mut SipHasher) {
        write_with_kind(sip, Kind::Triple, ());
        self.0.write_to(sip);
        self.1.write_to(sip);
        self.2.write_to(sip);
    }
}

impl<T: Element + ?Sized> Element for &T {
    fn write_to(&self, sip: &mut SipHasher) {
        T::write_to(self, sip);
    }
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
