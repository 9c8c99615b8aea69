//! Substring hashes, palindrome tests and LCP of a text whose symbols change, modulo 2^61-1.
//!
//! ```
//! use templates::dynamic_string_hash::{DynamicStringHash, Hash};
//! let mut text = DynamicStringHash::new("abcda");
//! text.set(3, b'b');
//! assert!(text.is_palindrome(..));
//! assert_eq!(text.get(2..), Hash::of("cba"));
//! ```
//!
//! A text `s` of length n hashes to `s[0] * base^(n-1) + ... + s[n-1]` modulo the prime 2^61-1, for
//! a random base. A Fenwick tree adds up the terms `s[i] / base^i`, and the sum over `l..r`, times
//! `base^(r-1)`, is that range's hash. A second tree, of `s[i] * base^i`, reads the text backwards.
//!
//! Its hashes never compare with another snippet's. For a plain word, use this one's [`Hash::of`].
//!
//! - Time: O(n) to build; O(log n) to set, hash or test a range; O(log^2 n) for LCP and order.
//! - Memory: 16 bytes and a copy of each symbol.
//! - Collisions (proven): at most n/(2^61-2) for two texts of length n; none across lengths.
//! - Used by `abc331_f`.
#![allow(dead_code)]

use std::ops::{Bound, RangeBounds};
use std::sync::Arc;

/// A text of fixed length with point assignment.
#[derive(Clone)]
pub struct DynamicStringHash<T = u8> {
    text: Vec<T>,
    /// Sums of `text[i] * base^-i`.
    forward: Fenwick,
    /// Sums of `text[i] * base^i`.
    backward: Fenwick,
    secrets: &'static Secrets,
    /// The powers of `1 / base`.
    inverses: Arc<Powers>,
}

impl<T: Symbol> DynamicStringHash<T> {
    /// Builds the structure in O(n).
    pub fn new(text: impl Text<Symbol = T>) -> Self {
        thread_local!(static INVERSES: Arc<Powers> = Arc::new(Powers::new(secrets().inverse)));
        let inverses = INVERSES.with(Arc::clone);
        let secrets = secrets();
        let text = text.symbols().to_vec();
        let weighted_by = |powers: &Powers| {
            let symbols = text.iter().map(|symbol| embed(symbol, secrets.high_weight));
            let terms = symbols.enumerate().map(|(i, symbol)| mul(powers.get(i), symbol));
            Fenwick::new(terms.collect(), P)
        };
        let forward = weighted_by(&inverses);
        let backward = weighted_by(&secrets.powers);
        DynamicStringHash { text, forward, backward, secrets, inverses }
    }

    /// The number of symbols.
    pub fn len(&self) -> usize {
        self.text.len()
    }

    /// The symbol at `i`.
    #[track_caller]
    pub fn symbol(&self, i: usize) -> T {
        assert_within(i..=i, self.len());
        self.text[i]
    }

    /// The current symbols.
    pub fn as_slice(&self) -> &[T] {
        &self.text
    }

    /// Replaces the symbol at `i`.
    #[track_caller]
    pub fn set(&mut self, i: usize, symbol: T) {
        assert_within(i..=i, self.len());
        let old = std::mem::replace(&mut self.text[i], symbol);
        let high_weight = self.secrets.high_weight;
        let change = sub(embed(symbol, high_weight), embed(old, high_weight));
        self.forward.increase(i, mul(change, self.inverses.get(i)));
        self.backward.increase(i, mul(change, self.secrets.powers.get(i)));
    }

    /// The hash of a range.
    #[track_caller]
    pub fn get(&self, range: impl RangeBounds<usize>) -> Hash {
        let (start, end) = endpoints(range, self.len());
        let power = self.secrets.powers.get(end.saturating_sub(1));
        Hash { value: mul(self.forward.sum(start, end), power), len: end - start }
    }

    /// The hash of a range read backwards.
    #[track_caller]
    pub fn reversed(&self, range: impl RangeBounds<usize>) -> Hash {
        let (start, end) = endpoints(range, self.len());
        let value = mul(self.backward.sum(start, end), self.inverses.get(start));
        Hash { value, len: end - start }
    }

    /// Whether a range reads the same both ways.
    #[track_caller]
    pub fn is_palindrome(&self, range: impl RangeBounds<usize>) -> bool {
        let (start, end) = endpoints(range, self.len());
        self.get(start..end) == self.reversed(start..end)
    }

    // region: shared queries
    /// Whether there are no symbols.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The length of the longest common prefix of `self[i..]` and `other[j..]`.
    #[inline]
    #[track_caller]
    pub fn lcp<U: Symbol>(&self, i: usize, other: &Other<U>, j: usize) -> usize {
        self.common_prefix(i.., other, j..)
    }

    /// The length of the longest common prefix of `self[range]` and `other[other_range]`.
    #[inline]
    #[track_caller]
    pub fn common_prefix<U: Symbol>(
        &self,
        range: impl RangeBounds<usize>,
        other: &Other<U>,
        other_range: impl RangeBounds<usize>,
    ) -> usize {
        let (i, end) = endpoints(range, self.len());
        let (j, other_end) = endpoints(other_range, other.len());
        self.match_from(i, other, j, (end - i).min(other_end - j))
    }

    /// The length of the longest common suffix of `self[..i]` and `other[..j]`.
    #[track_caller]
    pub fn common_suffix<U: Symbol>(&self, i: usize, other: &Other<U>, j: usize) -> usize {
        assert_within(..i, self.len());
        assert_within(..j, other.len());
        self.match_before(i, other, j)
    }

    /// Compares `self[range]` with `other[other_range]` lexicographically.
    #[track_caller]
    pub fn compare<U: Symbol>(
        &self,
        range: impl RangeBounds<usize>,
        other: &Other<U>,
        other_range: impl RangeBounds<usize>,
    ) -> std::cmp::Ordering {
        let (i, end) = endpoints(range, self.len());
        let (j, other_end) = endpoints(other_range, other.len());
        let common = self.match_from(i, other, j, (end - i).min(other_end - j));
        // A range that has ended gives `None`, which sorts before any symbol.
        let ours = (i + common < end).then(|| self.symbol(i + common).code());
        let theirs = (j + common < other_end).then(|| other.symbol(j + common).code());
        ours.cmp(&theirs)
    }
    // endregion

    // region: shared probing
    /// How many symbols match from `i` and `j` on, up to `limit`.
    #[inline]
    fn match_from<U: Symbol>(&self, i: usize, other: &Other<U>, j: usize, limit: usize) -> usize {
        let same_symbol = |k: usize| self.text[i + k].code() == other.text[j + k].code();
        longest_match(limit, same_symbol, |len| self.agrees(i, other, j, len))
    }

    /// How many symbols match just before `i` and `j`.
    fn match_before<U: Symbol>(&self, i: usize, other: &Other<U>, j: usize) -> usize {
        let same_symbol = |k: usize| self.text[i - 1 - k].code() == other.text[j - 1 - k].code();
        longest_match(i.min(j), same_symbol, |len| self.agrees(i - len, other, j - len, len))
    }
    // endregion

    /// Whether `len` symbols match from `i` and `j`.
    fn agrees<U: Symbol>(&self, i: usize, other: &Other<U>, j: usize, len: usize) -> bool {
        self.get(i..i + len) == other.get(j..j + len)
    }
}

impl<T: Symbol> Default for DynamicStringHash<T> {
    fn default() -> Self {
        Self::new([])
    }
}

impl<T: std::fmt::Debug> std::fmt::Debug for DynamicStringHash<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.text.fmt(f)
    }
}

impl<T: Symbol> FromIterator<T> for DynamicStringHash<T> {
    fn from_iter<I: IntoIterator<Item = T>>(symbols: I) -> Self {
        Self::new(Vec::from_iter(symbols))
    }
}

// region: shared hash
/// The hash of a text, with its length. The order of hashes is arbitrary, not lexicographic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hash {
    value: u64,
    len: usize,
}

impl Hash {
    /// The hash of the empty text.
    pub const EMPTY: Hash = Hash { value: 0, len: 0 };

    /// The hash of one symbol.
    pub fn single(symbol: impl Symbol) -> Hash {
        Hash { value: embed(symbol, secrets().high_weight), len: 1 }
    }

    /// The length of the hashed text.
    pub fn len(self) -> usize {
        self.len
    }

    /// Whether the hashed text is empty.
    pub fn is_empty(self) -> bool {
        self.len == 0
    }

    /// The hash of this text followed by `suffix`. Panics at a length of 2^60, but **the bound
    /// n/2^61 fades long before**: past about 10^12 symbols, use `rope_hash`.
    #[must_use]
    pub fn concat(self, suffix: Hash) -> Hash {
        let len = self.len.checked_add(suffix.len).filter(|&len| (len as u64) < 1 << 60);
        let len = len.expect("a hashed text must be shorter than 2^60");
        let power = secrets().powers.get(suffix.len);
        Hash { value: mul_add(self.value, power, suffix.value), len }
    }

    /// The hash in 8 bytes, for storing many. Two different texts of at most n symbols share a key
    /// with probability at most n/(2^61-2), whether or not they have one length.
    #[inline]
    pub fn key(self) -> Key {
        Key::new(self.value, self.len)
    }

    /// The hash and the length as a number, through SipHash, which adds 2^-64 to the bound.
    pub fn value(self) -> u64 {
        secret(("value", self))
    }
}

impl<T: Symbol> FromIterator<T> for Hash {
    fn from_iter<I: IntoIterator<Item = T>>(symbols: I) -> Hash {
        let Secrets { base, high_weight, .. } = *secrets();
        let mut hash = Hash::EMPTY;
        for symbol in symbols {
            hash.value = mul_add(hash.value, base, embed(symbol, high_weight));
            hash.len += 1;
        }
        hash
    }
}
// endregion

impl Hash {
    /// Hashes a whole text in O(n).
    pub fn of(text: impl Text) -> Hash {
        text.symbols().iter().collect()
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

/// The type's name in the shared queries, which read the same in every snippet that has them.
type Other<U> = DynamicStringHash<U>;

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

// region: shared fenwick
/// Prefix sums under point updates, modulo a number below 2^63.
#[derive(Clone, Debug)]
struct Fenwick {
    /// Entry i covers the values from `i & (i + 1)` to i.
    sums: Vec<u64>,
    modulus: u64,
}

impl Fenwick {
    fn new(mut sums: Vec<u64>, modulus: u64) -> Fenwick {
        for i in 0..sums.len() {
            let parent = i | (i + 1);
            if parent < sums.len() {
                sums[parent] = add_modulo(sums[parent], sums[i], modulus);
            }
        }
        Fenwick { sums, modulus }
    }

    #[inline]
    fn increase(&mut self, mut i: usize, amount: u64) {
        while let Some(sum) = self.sums.get_mut(i) {
            *sum = add_modulo(*sum, amount, self.modulus);
            i |= i + 1;
        }
    }

    /// The sum of the values in `start..end`.
    #[inline]
    fn sum(&self, mut start: usize, mut end: usize) -> u64 {
        // The two prefixes share all from where their walks meet, so a short range is cheap.
        let mut through = 0;
        while end > start {
            through = add_modulo(through, self.sums[end - 1], self.modulus);
            end &= end - 1;
        }
        let mut before = 0;
        while start > end {
            before = add_modulo(before, self.sums[start - 1], self.modulus);
            start &= start - 1;
        }
        add_modulo(through, self.modulus - before, self.modulus)
    }
}

/// If the sum is below the modulus, the subtraction wraps round to a huge number and loses the `min`.
#[inline]
fn add_modulo(a: u64, b: u64, modulus: u64) -> u64 {
    let sum = a + b;
    sum.min(sum.wrapping_sub(modulus))
}
// endregion

// region: shared secrets
/// The random numbers that define the hash.
struct Secrets {
    base: u64,
    /// `1 / base`.
    inverse: u64,
    /// What the bits of a symbol from the 32nd up are multiplied by.
    high_weight: u64,
    powers: Powers,
}

impl Secrets {
    fn draw() -> Secrets {
        let base = secret_element("base");
        let inverse = pow(base, P - 2); // By Fermat's little theorem.
        Secrets { base, inverse, high_weight: secret_element("high"), powers: Powers::new(base) }
    }
}

/// Drawn once per process. Each thread keeps the reference, so that it locks only once.
#[inline]
fn secrets() -> &'static Secrets {
    static SHARED: std::sync::Mutex<Option<&Secrets>> = std::sync::Mutex::new(None);
    thread_local!(static LOCAL: &'static Secrets = {
        let mut shared = SHARED.lock().unwrap();
        *shared.get_or_insert_with(|| Box::leak(Box::new(Secrets::draw())))
    });
    LOCAL.with(|secrets| *secrets)
}

/// The two tables of powers reach the exponent 2^23, and at 48 KiB they stay in the cache.
const LOW_POWERS: usize = 4096;
const HIGH_POWERS: usize = 2048;

/// Any power of a base, as the product of an entry from each table.
struct Powers {
    /// Entry i is `base^i`.
    low: [u64; LOW_POWERS],
    /// Entry i is `base^(i * LOW_POWERS)`.
    high: [u64; HIGH_POWERS],
}

impl Powers {
    fn new(base: u64) -> Powers {
        let mut low = [1; LOW_POWERS];
        for i in 1..LOW_POWERS {
            low[i] = mul(low[i - 1], base);
        }
        let stride = pow(base, LOW_POWERS as u64);
        let mut high = [1; HIGH_POWERS];
        for i in 1..HIGH_POWERS {
            high[i] = mul(high[i - 1], stride);
        }
        Powers { low, high }
    }

    #[inline(always)]
    fn get(&self, exponent: usize) -> u64 {
        if exponent < LOW_POWERS {
            return self.low[exponent];
        }
        let index = exponent / LOW_POWERS;
        let high = if index < HIGH_POWERS { self.high[index] } else { self.beyond_table(index) };
        mul(self.low[exponent % LOW_POWERS], high)
    }

    /// What `high[index]` would be, if the table were longer.
    #[cold]
    fn beyond_table(&self, index: usize) -> u64 {
        let step = HIGH_POWERS / 2;
        mul(self.high[index % step], pow(self.high[step], (index / step) as u64))
    }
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

// region: shared embedding
/// A symbol as a coefficient: its low 32 bits, plus the rest times a secret weight. Reducing it
/// modulo P instead would make `x` and `x + P` one symbol.
#[inline]
fn embed(symbol: impl Symbol, high_weight: u64) -> u64 {
    let code = symbol.code();
    let fits_65_bits = code >> 64 == code >> 127;
    if !fits_65_bits {
        return secret_element(code); // Only a caller's own `Symbol` is this wide.
    }
    let low = code as u32 as u64;
    let high = (code >> 32) as u64 % (1 << 33); // 32 bits, and the sign.
    mul_add(high_weight, high, low)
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

// region: shared field
/// A Mersenne prime. 2^61 is 1 modulo P, so a number is reduced by adding up its 61-bit pieces.
const P: u64 = (1 << 61) - 1;

// In `add` and `sub` the wrong candidate wraps round to a huge number, so `min` picks the other.
#[inline]
fn add(a: u64, b: u64) -> u64 {
    let sum = a + b;
    sum.min(sum.wrapping_sub(P))
}

#[inline]
fn sub(a: u64, b: u64) -> u64 {
    let difference = a.wrapping_sub(b);
    difference.min(difference.wrapping_add(P))
}

#[inline]
fn mul(a: u64, b: u64) -> u64 {
    mul_add(a, b, 0)
}

/// `(a * b + c) % P`.
#[inline]
fn mul_add(a: u64, b: u64, c: u64) -> u64 {
    // Times 8, the two 61-bit pieces of the result fall into the two halves of a `u128`.
    let scaled = a as u128 * (b << 3) as u128 + (c << 3) as u128;
    let high = (scaled >> 64) as u64;
    let low = scaled as u64 >> 3;
    below_p(high + low)
}

/// Reduces a sum below 2P. Written with `min`, it would be compiled to slower vector code.
#[inline]
fn below_p(sum: u64) -> u64 {
    let (reduced, is_small) = sum.overflowing_sub(P);
    if is_small { sum } else { reduced }
}

fn pow(mut base: u64, mut exponent: u64) -> u64 {
    let mut power = 1;
    while exponent > 0 {
        if exponent & 1 == 1 {
            power = mul(power, base);
        }
        base = mul(base, base);
        exponent >>= 1;
    }
    power
}

/// A secret that is uniform in `1..P`: 61 bits are drawn until they fit. A remainder would be biased.
fn secret_element(name: impl std::hash::Hash) -> u64 {
    let mut draws = (0u32..).map(|attempt| secret((&name, attempt)) >> 3);
    draws.find(|draw| (1..P).contains(draw)).unwrap()
}
// endregion

/// Keeps this snippet's secrets apart from any other snippet's.
const SNIPPET: &str = "dynamic_string_hash";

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
