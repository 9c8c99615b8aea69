//! Hashes of sequences of words over GF(2^64): the hash of an element-wise XOR is the XOR of hashes.
//!
//! ```
//! use templates::xor_hash::{Hash, XorHash, first_difference};
//! let words = XorHash::new([1u64, 2, 4, 3, 6, 0]);
//! assert_eq!(words.get(0..2) ^ words.get(1..3), Hash::of([1 ^ 2, 2 ^ 4]));
//! // [1, 2, 4] ^ [2, 4, 3] is [3, 6, 7], and first differs from [3, 6, 0] at offset 2.
//! assert_eq!(first_difference(&[(&words, 0), (&words, 1), (&words, 3)], 3), Some(2));
//! ```
//!
//! A sequence `s` of length n hashes to `s[0] * base^(n-1) + ... + s[n-1]` for a random base, in the
//! field of 64-bit words where addition is XOR. The hash is linear, which gives the rule above.
//! Unlike in `set_hash`, the order of the words counts.
//!
//! Its hashes never compare with another snippet's. For a plain word, use this one's [`Hash::of`].
//!
//! - Time: O(n) to build, O(1) for a range, O(log n) for a first difference. No CPU feature needed.
//! - Memory: 16 bytes and a copy of each symbol.
//! - Collisions (proven): at most n/(2^64-1) for two sequences of length n; none across lengths.
//! - Used by `abc274_ex`.
#![allow(dead_code)]

use std::ops::{Bound, RangeBounds};

/// A sequence with the hashes of its prefixes.
#[derive(Clone, Debug)]
pub struct XorHash<T = u64> {
    text: Vec<T>,
    /// Entry i is the hash of `text[..i]`.
    prefixes: Vec<u64>,
    /// Entry i is `base^i`.
    powers: Vec<u64>,
}

impl<T: Symbol> XorHash<T> {
    /// Hashes every prefix in O(n).
    pub fn new(text: impl Text<Symbol = T>) -> Self {
        let text = text.symbols().to_vec();
        let base = secrets().base;
        let mut prefixes = vec![0; text.len() + 1];
        let mut powers = vec![1; text.len() + 1];
        for (i, &symbol) in text.iter().enumerate() {
            prefixes[i + 1] = mul(prefixes[i], base) ^ Hash::single(symbol).value;
            powers[i + 1] = mul(powers[i], base);
        }
        XorHash { text, prefixes, powers }
    }

    /// The number of symbols.
    pub fn len(&self) -> usize {
        self.text.len()
    }

    /// Whether there are no symbols.
    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// The symbols.
    pub fn as_slice(&self) -> &[T] {
        &self.text
    }

    /// The hash of a range, in O(1).
    #[track_caller]
    pub fn get(&self, range: impl RangeBounds<usize>) -> Hash {
        let (start, end) = endpoints(range, self.len());
        let before = mul(self.prefixes[start], self.powers[end - start]);
        Hash { value: self.prefixes[end] ^ before, len: end - start }
    }

    /// The length of the longest common prefix of `self[i..]` and `other[j..]`.
    #[track_caller]
    pub fn lcp(&self, i: usize, other: &XorHash<T>, j: usize) -> usize {
        let limit = self.len().saturating_sub(i).min(other.len().saturating_sub(j));
        first_difference(&[(self, i), (other, j)], limit).unwrap_or(limit)
    }
}

impl<T: Symbol> FromIterator<T> for XorHash<T> {
    fn from_iter<I: IntoIterator<Item = T>>(symbols: I) -> Self {
        Self::new(Vec::from_iter(symbols))
    }
}

/// Takes ranges of length `len`, each as `(sequence, start)`, and finds the first offset at which
/// the XOR of all their words is not zero. For three, that is where `a ^ b` first differs from `c`.
#[track_caller]
pub fn first_difference<T: Symbol>(ranges: &[(&XorHash<T>, usize)], len: usize) -> Option<usize> {
    for &(words, start) in ranges {
        assert_within(start..start.saturating_add(len), words.len());
    }
    let (first, _) = ranges.first()?;
    let xor_of_words =
        |k: usize| ranges.iter().fold(0, |xor, (words, start)| xor ^ words.text[start + k].code());
    // The prefixes are XORed first, so that one multiplication serves all the ranges.
    let xor_of_prefixes =
        |k: usize| ranges.iter().fold(0, |xor, (words, start)| xor ^ words.prefixes[start + k]);
    let is_zero_up_to = |k: usize| mul(xor_of_prefixes(0), first.powers[k]) == xor_of_prefixes(k);
    let zeros = longest_match(len, |k| xor_of_words(k) == 0, is_zero_up_to);
    if zeros < len { Some(zeros) } else { None }
}

/// The hash of a sequence, with its length. `a ^ b` panics unless the lengths are equal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hash {
    value: u64,
    len: usize,
}

impl Hash {
    /// The hash of the empty sequence.
    pub const EMPTY: Hash = Hash { value: 0, len: 0 };

    /// Hashes a whole sequence in O(n).
    pub fn of(text: impl Text) -> Hash {
        text.symbols().iter().copied().collect()
    }

    /// The hash of one symbol.
    pub fn single(symbol: impl Symbol) -> Hash {
        let low = symbol.code() as u64;
        let sign = (symbol.code() >> 64) as u64;
        // A secret multiple of the sign tells -1 from `u64::MAX`, and is still linear under XOR.
        let value = if sign == 0 { low } else { low ^ mul(sign, secrets().sign_weight) };
        Hash { value, len: 1 }
    }

    /// The length of the hashed sequence.
    pub fn len(self) -> usize {
        self.len
    }

    /// Whether the hashed sequence is empty.
    pub fn is_empty(self) -> bool {
        self.len == 0
    }

    /// The hash of this sequence followed by `suffix`, in O(log n). Panics at a length of 2^60, but
    /// **the bound n/2^64 fades long before**.
    #[must_use]
    pub fn concat(self, suffix: Hash) -> Hash {
        let len = self.len.checked_add(suffix.len).filter(|&len| (len as u64) < 1 << 60);
        let len = len.expect("a hashed text must be shorter than 2^60");
        Hash { value: shifted(self.value, suffix.len) ^ suffix.value, len }
    }

    /// The hash in 8 bytes, for storing many. Two different sequences of at most n words share a
    /// key with probability at most n/(2^64-1), whether or not they have one length.
    #[inline]
    pub fn key(self) -> Key {
        Key::new(self.value, self.len)
    }

    /// The hash and the length as a number, through SipHash, which adds 2^-64 to the bound.
    pub fn value(self) -> u64 {
        secret(("value", self))
    }
}

impl std::ops::BitXor for Hash {
    type Output = Hash;
    #[track_caller]
    fn bitxor(self, other: Hash) -> Hash {
        assert!(self.len == other.len, "cannot XOR lengths {} and {}", self.len, other.len);
        Hash { value: self.value ^ other.value, ..self }
    }
}

impl std::ops::BitXorAssign for Hash {
    #[track_caller]
    fn bitxor_assign(&mut self, other: Hash) {
        *self = *self ^ other;
    }
}

impl<T: Symbol> FromIterator<T> for Hash {
    fn from_iter<I: IntoIterator<Item = T>>(symbols: I) -> Hash {
        symbols.into_iter().map(Hash::single).fold(Hash::EMPTY, Hash::concat)
    }
}

// region: shared key
/// A hash in 8 bytes, for sets, maps and sorting. It is opaque, so that it cannot be fed to a
/// polynomial hash as a symbol, or compared with another snippet's key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key(u64);

impl Key {
    /// `value + len * weight` modulo 2^64, for a secret weight. Equal lengths cancel. If two differ
    /// by d, then at most d of the 2^64 weights make up for any given difference of the values.
    #[inline]
    fn new(value: u64, len: usize) -> Key {
        thread_local!(static WEIGHT: u64 = secret("length"));
        let weight = WEIGHT.with(|weight| *weight);
        Key(value.wrapping_add(weight.wrapping_mul(len as u64)))
    }
}
// endregion

// =================================================================================================
// Support code: tuned, or shared with other snippets. You need not read it to use this one.
// =================================================================================================

/// The product in the field. A word's bits are the coefficients of a polynomial, and products are
/// taken modulo x^64 + x^4 + x^3 + x + 1, which has no factor.
#[inline]
fn mul(a: u64, b: u64) -> u64 {
    // x^64 is x^4 + x^3 + x + 1. Replacing it can leave four bits too many, so it is done twice.
    let fold = |x: u128| {
        let high = x >> 64;
        let low = x as u64 as u128;
        low ^ (high << 4) ^ (high << 3) ^ (high << 1) ^ high
    };
    fold(fold(carryless_product(a, b))) as u64
}

/// Long multiplication with XOR in place of addition, made of ordinary products. Each takes every
/// fifth bit of a word. A column then adds at most 13 ones, whose carries stay in the gap above it.
#[inline]
fn carryless_product(a: u64, b: u64) -> u128 {
    const EVERY_FIFTH_BIT: u128 = 0x2108_4210_8421_0842_1084_2108_4210_8421;
    let part = |x: u64, offset: usize| (x & (EVERY_FIFTH_BIT << offset) as u64) as u128;
    let mut product = 0;
    for offset in 0..5 {
        let mut columns = 0;
        for i in 0..5 {
            columns ^= part(a, i) * part(b, (offset + 5 - i) % 5);
        }
        product |= columns & (EVERY_FIFTH_BIT << offset);
    }
    product
}

/// `value * base^exponent`.
fn shifted(mut value: u64, mut exponent: usize) -> u64 {
    let mut square = secrets().base;
    while exponent > 0 {
        if exponent & 1 == 1 {
            value = mul(value, square);
        }
        square = mul(square, square);
        exponent >>= 1;
    }
    value
}

/// The random words that define the hash.
#[derive(Clone, Copy)]
struct Secrets {
    /// Never zero.
    base: u64,
    sign_weight: u64,
}

fn secrets() -> Secrets {
    thread_local!(static SECRETS: Secrets = {
        let mut draws = (0u32..).map(|attempt| secret(("base", attempt)));
        let base = draws.find(|&draw| draw != 0).unwrap();
        Secrets { base, sign_weight: secret("high") }
    });
    SECRETS.with(|secrets| *secrets)
}

// region: shared search
/// The length of a match, up to `limit`. `same_symbol(k)` compares the symbols at offset k, and
/// `same_span(len)` compares the first `len` by their hashes.
#[inline]
fn longest_match(
    limit: usize,
    same_symbol: impl Fn(usize) -> bool,
    same_span: impl Fn(usize) -> bool,
) -> usize {
    // Reading this many symbols costs about as much as comparing a few hashes.
    const READ_FIRST: usize = 16;
    const READ_LAST: usize = 8;
    // Trying longer and longer spans makes the cost depend on the answer, not on the limit.
    const GROWTH: usize = 4;

    let mut low = limit.min(READ_FIRST);
    if let Some(len) = (0..low).find(|&k| !same_symbol(k)) {
        return len;
    }
    if same_span(limit) {
        return limit;
    }
    // From here on the first `low` symbols match, and the first `high` do not.
    while low < limit / GROWTH && same_span(low * GROWTH) {
        low *= GROWTH;
    }
    let mut high = if low < limit / GROWTH { low * GROWTH } else { limit };
    while high - low > READ_LAST {
        let middle = (low + high) / 2;
        if same_span(middle) {
            low = middle;
        } else {
            high = middle;
        }
    }
    (low..high).find(|&k| !same_symbol(k)).unwrap_or(high)
}
// endregion

// region: shared symbols
/// A `bool`, `char` or integer of up to 64 bits, or a reference to one. Equal values are equal
/// symbols, whatever the type.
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

/// A slice, array or `Vec` of symbols, or a string, which counts as its UTF-8 bytes.
pub trait Text {
    /// The type of one symbol.
    type Symbol: Symbol;
    /// The symbols, in order.
    fn symbols(&self) -> &[Self::Symbol];
}

/// Each row is `[generic parameters] the text => its symbol, the function that gives the slice`.
macro_rules! impl_text {
    ($([$($generics:tt)*] $text:ty => $symbol:ty, $view:path;)*) => {$(
        impl<$($generics)*> Text for $text {
            type Symbol = $symbol;
            fn symbols(&self) -> &[$symbol] {
                $view(self)
            }
        }
    )*};
}
impl_text! {
    [] str => u8, str::as_bytes;
    [] String => u8, String::as_bytes;
    [T: Symbol] [T] => T, AsRef::as_ref;
    [T: Symbol] Vec<T> => T, AsRef::as_ref;
    [T: Symbol, const N: usize] [T; N] => T, AsRef::as_ref;
    [S: Text + ?Sized] &S => S::Symbol, S::symbols;
    [] &mut str => u8, str::as_bytes;
    [] &mut String => u8, String::as_bytes;
    [T: Symbol] &mut [T] => T, AsRef::as_ref;
    [T: Symbol] &mut Vec<T> => T, AsRef::as_ref;
    [T: Symbol, const N: usize] &mut [T; N] => T, AsRef::as_ref;
}
// endregion

// region: shared ranges
/// A range as `start..end`. Panics unless it lies within `0..len`.
#[inline]
#[track_caller]
fn endpoints(range: impl RangeBounds<usize>, len: usize) -> (usize, usize) {
    let (start, end) = unchecked_endpoints(range, len);
    if start > end || end > len {
        // The braces make copies. A reference would move the three from registers to memory.
        panic!("range {}..{} is not within 0..{}", { start }, { end }, { len });
    }
    (start, end)
}

/// Panics unless the range lies within `0..len`.
#[inline]
#[track_caller]
fn assert_within(range: impl RangeBounds<usize>, len: usize) {
    endpoints(range, len);
}

#[inline]
fn unchecked_endpoints(range: impl RangeBounds<usize>, len: usize) -> (usize, usize) {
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
    (start, end)
}
// endregion

/// Keeps this snippet's secrets apart from any other snippet's.
const SNIPPET: &str = "xor_hash";

// region: shared seeding
/// The seed behind this snippet's keys: drawn from the OS once per process, unless the
/// environment variable `HASH_SEED` fixes it. Print it to replay a run.
pub fn seed() -> u64 {
    use std::{collections::hash_map::RandomState, hash::*, sync::Mutex};
    static SEED: Mutex<Option<u64>> = Mutex::new(None);
    let mut seed = SEED.lock().unwrap();
    *seed.get_or_insert_with(|| match std::env::var("HASH_SEED") {
        Ok(text) => text.trim().parse().expect("HASH_SEED must be a u64"),
        _ => RandomState::new().build_hasher().finish(),
    })
}

/// A secret word for each name, the same in every thread.
fn secret(name: impl std::hash::Hash) -> u64 {
    // Under one seed, each snippet and each pasted copy still has keys of its own. Only the last
    // part of the path counts, since bundling changes the rest.
    thread_local!(static KEY: u64 = {
        let module = module_path!().rsplit_once("::").map(|(_, last)| last);
        sip_2_4(seed(), (SNIPPET, module))
    });
    KEY.with(|&key| sip_2_4(key, name))
}

#[allow(deprecated)] // No other hasher in `std` takes a key.
fn sip_2_4(key: u64, message: impl std::hash::Hash) -> u64 {
    let mut sip = std::hash::SipHasher::new_with_keys(key, 0);
    message.hash(&mut sip);
    std::hash::Hasher::finish(&sip)
}
// endregion
