//! The classic polynomial hash with your own modulus or base, double hashing, 32-bit compression.
//!
//! ```
//! use templates::mod_hash::{DoubleHash, ModHasher, Order, PackedHash};
//! let random = ModHasher::new(1_000_000_007);
//! assert_eq!(random.substrings("banana").get(1..4), random.of("ana"));
//! let given = ModHasher::with_base(1000, 10, Order::HighFirst);
//! assert_eq!(given.of([1, 2, 3, 4]).value(), 234);
//! assert_eq!(DoubleHash::new("banana").get(3..), PackedHash::of("ana"));
//! ```
//!
//! A text `s` of length n hashes to `s[0] * base^(n-1) + ... + s[n-1]` modulo the modulus, or with
//! the powers the other way round. With the hash of every prefix stored, that of `s[l..r]` is
//! `prefix[r] - prefix[l] * base^(r-l)`.
//!
//! Its hashes never compare with another snippet's. For a plain word, use [`ModHasher::of`] on the
//! same hasher, or [`PackedHash::of`] beside a [`DoubleHash`].
//!
//! - Time: O(n) to build, O(1) for a range. Memory: 12 bytes a symbol for each modulus, or 16
//!   for one of over 32 bits.
//! - Collisions (proven) under a random base: at most (n-1)/(p-1) for two texts of length n, or
//!   n/(p-1) if a symbol is outside `0..p`; none across lengths. Double hashing: (n/(2^32-18))^2.
//!   Neither bounds anything once n nears p, and hashing p or more symbols panics. A given base has
//!   no bound: any reader can break it.
//! - Used by the checker of `hash_collision`.
#![allow(dead_code)]

use std::ops::{Bound, RangeBounds};

/// The substring hashes of one text, made by [`ModHasher::substrings`].
#[derive(Clone, Debug)]
pub struct ModHash {
    hasher: ModHasher,
    /// Entry i is for the i symbols that have the highest powers.
    table: Vec<Entry>,
    /// The top 32 bits of each entry's hash. Empty unless the modulus is wide.
    high_halves: Vec<u32>,
}

impl ModHash {
    /// The hash of a range, in O(1).
    #[inline(always)]
    #[track_caller]
    pub fn get(&self, range: impl RangeBounds<usize>) -> Hash {
        let n = self.len();
        let (start, end) = endpoints(range, n);
        self.hasher.assert_short_enough(end - start);
        let (before, through) = match self.hasher.order {
            Order::HighFirst => (start, end),
            Order::LowFirst => (n - end, n - start),
        };
        let minus_power = self.table[end - start].minus_power;
        let low_half = |i: usize| self.table[i].low_half as u64;
        let value = if self.hasher.is_wide() {
            let hash = |i: usize| low_half(i) | (self.high_halves[i] as u64) << 32;
            self.hasher.mul_add(hash(before), minus_power, hash(through))
        } else {
            self.hasher.mul_add_fraction(low_half(before), minus_power, low_half(through))
        };
        Hash { value, len: end - start }
    }

    #[inline]
    fn len(&self) -> usize {
        self.table.len().checked_sub(1).expect("the empty prefix is always there")
    }
}

/// A modulus and a base. Make it once, and hash any number of texts with it.
#[derive(Clone, Copy, Debug)]
pub struct ModHasher {
    modulus: u64,
    /// `u64::MAX / modulus`, which turns a division into a multiplication.
    reciprocal: u64,
    base: u64,
    order: Order,
    /// Secret weights for the sign and the first high digits of a symbol outside `0..modulus`.
    /// Under a given base there are none, and such a symbol is just reduced.
    digit_weights: Option<[u64; 4]>,
}

impl ModHasher {
    /// Draws a base that is the same for this prime throughout the process, so a second hash
    /// takes a second prime. Panics if `prime` is not prime.
    #[track_caller]
    pub fn new(prime: u64) -> ModHasher {
        assert!(is_prime(prime), "the modulus {prime} is not prime");
        let base = 1 + secret_below(prime - 1, (prime, "base"));
        let digit_weights = Some([0, 1, 2, 3].map(|place| digit_weight(prime, place)));
        ModHasher { digit_weights, ..ModHasher::with_base(prime, base, Order::HighFirst) }
    }

    /// The hash that a problem defines: any positive modulus, and symbols reduced by it.
    #[track_caller]
    pub fn with_base(modulus: u64, base: u64, order: Order) -> ModHasher {
        assert!(modulus > 0, "the modulus must be positive");
        let reciprocal = u64::MAX / modulus;
        ModHasher { modulus, reciprocal, base: base % modulus, order, digit_weights: None }
    }

    /// The base in use.
    pub fn base(&self) -> u64 {
        self.base
    }

    /// Hashes a whole text in O(n).
    #[track_caller]
    pub fn of(&self, text: impl Text) -> Hash {
        let text = text.symbols();
        self.assert_short_enough(text.len());
        let step = |value: u64, &symbol: &_| self.mul_add(value, self.base, self.residue(symbol));
        let value = match self.order {
            Order::HighFirst => text.iter().fold(0, step),
            Order::LowFirst => text.iter().rev().fold(0, step),
        };
        Hash { value, len: text.len() }
    }

    /// Prepares the hashes of all substrings in O(n).
    pub fn substrings(&self, text: impl Text) -> ModHash {
        let residues = text.symbols().iter().map(|&symbol| self.residue(symbol));
        match self.order {
            Order::HighFirst => self.prefixes(residues),
            Order::LowFirst => self.prefixes(residues.rev()),
        }
    }

    /// Symbols that are p - 1 apart have one power under every base, so no drawn base could help.
    #[inline]
    #[track_caller]
    fn assert_short_enough(&self, len: usize) {
        let is_base_given = self.digit_weights.is_none();
        assert!(
            (len as u64) < self.modulus || is_base_given,
            "the text must be shorter than the prime"
        );
    }
}

/// Which end of a text gets the highest power of the base.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// `s[0] * base^(n-1) + ... + s[n-1]`, as in Horner's rule.
    HighFirst,
    /// `s[0] + ... + s[n-1] * base^(n-1)`.
    LowFirst,
}

/// The hash of a text, with its length. Compare only hashes made with the same parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hash {
    value: u64,
    len: usize,
}

impl Hash {
    /// The plain value of the polynomial, as a problem defines it. Unlike the hash, and unlike
    /// [`PackedHash::value`], it does not tell `[0]` from `[0, 0]`: keep `len` beside it.
    pub fn value(self) -> u64 {
        self.value
    }

    /// The hash in 8 bytes, for storing many. Texts of one length share a key only if they share
    /// the hash. Texts of different lengths up to n do so with probability at most n/2^64.
    #[inline]
    pub fn key(self) -> Key {
        Key::new(self.value, self.len)
    }

    /// The length of the hashed text.
    pub fn len(self) -> usize {
        self.len
    }

    /// Whether the hashed text is empty.
    pub fn is_empty(self) -> bool {
        self.len == 0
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

/// The substring hashes of one text modulo both 2^32-5 and 2^32-17, under random bases.
#[derive(Clone, Debug)]
pub struct DoubleHash([ModHash; 2]);

impl DoubleHash {
    /// Prepares the hashes of all substrings in O(n).
    pub fn new(text: impl Text) -> DoubleHash {
        const LARGEST_PRIMES: [u64; 2] = [(1 << 32) - 5, (1 << 32) - 17];
        thread_local!(static HASHERS: [ModHasher; 2] = LARGEST_PRIMES.map(ModHasher::new));
        let hashers = HASHERS.with(|hashers| *hashers);
        DoubleHash(hashers.map(|hasher| hasher.substrings(&text)))
    }

    /// The hash of a range, in O(1).
    #[track_caller]
    pub fn get(&self, range: impl RangeBounds<usize>) -> PackedHash {
        let [first, second] = &self.0;
        let (start, end) = endpoints(range, first.len());
        // Taking base^len away puts a -1 before the text, which encodes its length.
        let half = |hashes: &ModHash| {
            let minus_power = hashes.table[end - start].minus_power;
            hashes.hasher.mul_add_fraction(1, minus_power, hashes.get(start..end).value)
        };
        PackedHash(half(first) << 32 | half(second))
    }
}

impl<T: Symbol> FromIterator<T> for DoubleHash {
    fn from_iter<I: IntoIterator<Item = T>>(symbols: I) -> DoubleHash {
        DoubleHash::new(Vec::from_iter(symbols))
    }
}

/// Two independent 32-bit hashes of a text and its length, packed in a `u64`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PackedHash(u64);

impl PackedHash {
    /// Hashes a whole text in O(n).
    pub fn of(text: impl Text) -> PackedHash {
        DoubleHash::new(text).get(..)
    }

    /// The hash and the length in one word, with the same bound.
    pub fn value(self) -> u64 {
        self.0
    }
}

impl<T: Symbol> FromIterator<T> for PackedHash {
    fn from_iter<I: IntoIterator<Item = T>>(symbols: I) -> PackedHash {
        PackedHash::of(Vec::from_iter(symbols))
    }
}

/// Compresses a 64-bit hash to 32 bits. Two different values collide with probability at most
/// 5/2^32 (proven), whereas XOR of the halves always confuses `(a, b)` with `(b, a)`.
pub fn compress(hash: u64) -> u32 {
    // The least prime above 2^32, so that no half is reduced by it.
    thread_local!(static HASHER: ModHasher = ModHasher::new((1 << 32) + 15));
    // The final zero makes the base multiply the low half too.
    let text = [(hash >> 32) as u32, hash as u32, 0];
    HASHER.with(|hasher| hasher.of(text).value as u32)
}

// =================================================================================================
// Support code: tuned, or shared with other snippets. You need not read it to use this one.
// =================================================================================================

/// Packed into 12 bytes, because a build spends most of its time on new pages.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed(4))]
struct Entry {
    /// The low 32 bits of the hash of i symbols.
    low_half: u32,
    /// `-base^i`. Unless the modulus is wide, it is the fraction that `mul_add_fraction` takes.
    minus_power: u64,
}

impl ModHasher {
    /// Whether the modulus has over 32 bits, so that a product needs a `u128`.
    #[inline]
    fn is_wide(&self) -> bool {
        self.modulus >> 32 != 0
    }

    fn prefixes(&self, residues: impl ExactSizeIterator<Item = u64>) -> ModHash {
        if self.is_wide() { self.wide_prefixes(residues) } else { self.narrow_prefixes(residues) }
    }

    fn wide_prefixes(&self, residues: impl ExactSizeIterator<Item = u64>) -> ModHash {
        let mut table = Vec::with_capacity(residues.len() + 1);
        let mut high_halves = vec![0];
        let mut hash = 0;
        let mut minus_power = self.modulus - 1;
        table.push(Entry { low_half: 0, minus_power });
        for residue in residues {
            hash = self.mul_add(hash, self.base, residue);
            minus_power = self.mul_add(minus_power, self.base, 0);
            table.push(Entry { low_half: hash as u32, minus_power });
            high_halves.push((hash >> 32) as u32);
        }
        ModHash { hasher: *self, table, high_halves }
    }

    fn narrow_prefixes(&self, residues: impl ExactSizeIterator<Item = u64>) -> ModHash {
        // `x / modulus` in 64-bit fixed point, rounded up.
        let scale = u128::MAX / self.modulus as u128;
        let fraction = |x: u64| ((x as u128 * scale) >> 64) as u64 + 1;
        let base = fraction(self.base);
        let mut table = Vec::with_capacity(residues.len() + 1);
        let mut hash = 0;
        let mut minus_power = self.modulus - 1;
        table.push(Entry { low_half: 0, minus_power: fraction(minus_power) });
        table.extend(residues.map(|residue| {
            hash = self.mul_add_fraction(hash, base, residue);
            minus_power = self.mul_add_fraction(minus_power, base, 0);
            Entry { low_half: hash as u32, minus_power: fraction(minus_power) }
        }));
        ModHash { hasher: *self, table, high_halves: Vec::new() }
    }

    /// `(a * b + c) % modulus` below 2^32, given `b / modulus` in 64-bit fixed point, rounded up.
    /// The whole part of the product overflows, and what is left is the remainder over the modulus.
    #[inline]
    fn mul_add_fraction(&self, a: u64, fraction: u64, c: u64) -> u64 {
        let left_over = a.wrapping_mul(fraction);
        let remainder = ((left_over as u128 * self.modulus as u128) >> 64) as u64;
        let sum = remainder + c;
        sum.min(sum.wrapping_sub(self.modulus))
    }

    /// `(a * b + c) % modulus`, for operands up to the modulus.
    #[inline]
    fn mul_add(&self, a: u64, b: u64, c: u64) -> u64 {
        if self.is_wide() {
            return ((a as u128 * b as u128 + c as u128) % self.modulus as u128) as u64;
        }
        // Barrett's reduction: the quotient is right, or one too small.
        let exact = a * b + c;
        let quotient = ((exact as u128 * self.reciprocal as u128) >> 64) as u64;
        let rest = exact - quotient * self.modulus;
        rest.min(rest.wrapping_sub(self.modulus))
    }

    /// A symbol as a coefficient.
    #[inline]
    fn residue(&self, symbol: impl Symbol) -> u64 {
        match u64::try_from(symbol.code()) {
            Ok(code) if code < self.modulus => code,
            _ => self.outlying_residue(symbol.code()),
        }
    }

    /// Writes the symbol in base `modulus`, and weighs its sign and each digit but the lowest.
    /// Reducing it instead would make `x` and `x + modulus` one symbol.
    fn outlying_residue(&self, code: i128) -> u64 {
        let weights = match self.digit_weights {
            Some(weights) => weights,
            None => return code.rem_euclid(self.modulus as i128) as u64,
        };
        let modulus = self.modulus as u128;
        let sign = u64::from(code < 0);
        let mut rest = code.unsigned_abs();
        let mut sum = self.mul_add(sign, weights[0], (rest % modulus) as u64);
        let mut place = 0;
        while rest >= modulus {
            rest /= modulus;
            place += 1;
            let stored = weights.get(place).copied();
            let weight = stored.unwrap_or_else(|| digit_weight(self.modulus, place));
            sum = self.mul_add((rest % modulus) as u64, weight, sum);
        }
        sum
    }
}

/// The weight of a symbol's digit at this place. That of place 0 serves for the sign.
fn digit_weight(prime: u64, place: usize) -> u64 {
    secret_below(prime, (prime, "digit", place))
}

/// A secret that is uniform in `0..bound`: as many bits as `bound` has are drawn until they fit.
fn secret_below(bound: u64, name: impl std::hash::Hash) -> u64 {
    let mut draws = (0u32..).map(|attempt| secret((&name, attempt)) >> bound.leading_zeros());
    draws.find(|&draw| draw < bound).unwrap()
}

// region: shared primality
/// Miller-Rabin. The first twelve primes as witnesses decide every `u64`.
fn is_prime(n: u64) -> bool {
    const WITNESSES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if n < 2 || WITNESSES.iter().any(|&witness| n % witness == 0) {
        return WITNESSES.contains(&n);
    }
    WITNESSES.iter().all(|&witness| is_probable_prime(n, witness))
}

/// With `n - 1 = odd * 2^twos`, a prime has `witness^odd` equal to 1, or reaches -1 by squaring it.
fn is_probable_prime(n: u64, witness: u64) -> bool {
    let times = |a: u64, b: u64| (a as u128 * b as u128 % n as u128) as u64;
    let twos = (n - 1).trailing_zeros();
    let odd = (n - 1) >> twos;
    let mut power = 1;
    for bit in (0..u64::BITS - odd.leading_zeros()).rev() {
        power = times(power, power);
        if odd >> bit & 1 == 1 {
            power = times(power, witness);
        }
    }
    if power == 1 {
        return true;
    }
    for _ in 0..twos {
        if power == n - 1 {
            return true;
        }
        power = times(power, power);
    }
    false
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
const SNIPPET: &str = "mod_hash";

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
