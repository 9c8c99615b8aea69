//! Hashes of texts up to rotation, or up to a renaming of their symbols, modulo 2^61-1.
//!
//! ```
//! use templates::shape_hash::{Hash, windows_up_to_renaming};
//! assert_eq!(Hash::up_to_rotation("abcab"), Hash::up_to_rotation("cabab"));
//! let pattern = Hash::up_to_renaming([7, 7, -1]);
//! assert_eq!(pattern, Hash::up_to_renaming("eel"));
//! assert_eq!(windows_up_to_renaming("coffee", 3).position(|hash| hash == pattern), Some(2));
//! ```
//!
//! A text is put in a form that all texts of its shape share. Up to rotation, that is its least
//! rotation. Up to renaming, it is each symbol's distance from its last copy, or 0 for a first one:
//! `eel` becomes `[0, 1, 0]`. The form `f` then hashes to `f[0] * base^(n-1) + ... + f[n-1]`
//! modulo the prime 2^61-1, for a random base.
//!
//! Its hashes never compare with another snippet's. For a plain word too, use
//! [`Hash::up_to_rotation`] or [`Hash::up_to_renaming`].
//!
//! - Time: O(n) for any alphabet, expected for renaming. Memory: O(1) for rotation, O(n) for renaming.
//! - Collisions (proven): at most n/(2^61-2) for two texts of length n that are not of one shape;
//!   none across lengths, or between a hash up to rotation and one up to renaming.
//! - Used by `parameterized_matching`.
#![allow(dead_code)]

/// The hash of a text's shape, with its length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hash {
    value: u64,
    len: usize,
    is_up_to_rotation: bool,
}

impl Hash {
    /// Equal when one text is a cyclic shift of the other.
    pub fn up_to_rotation(text: impl Text) -> Hash {
        let Secrets { base, high_weight } = secrets();
        let text = text.symbols();
        let mut value = 0;
        for symbol in least_rotation(text, |symbol| symbol.code()) {
            value = mul_add(value, base, embed(symbol, high_weight));
        }
        Hash { value, len: text.len(), is_up_to_rotation: true }
    }

    /// Equal when a bijection of symbols maps one text to the other.
    pub fn up_to_renaming(text: impl Text) -> Hash {
        let base = secrets().base;
        let text = text.symbols();
        let mut value = 0;
        for distance in distances(text) {
            value = mul_add(value, base, distance as u64);
        }
        Hash { value, len: text.len(), is_up_to_rotation: false }
    }

    /// The length of the hashed text.
    pub fn len(self) -> usize {
        self.len
    }

    /// Whether the hashed text is empty.
    pub fn is_empty(self) -> bool {
        self.len == 0
    }

    /// The hash in 8 bytes, for storing many. Two different shapes of at most n symbols share a key
    /// with probability at most (n + 1)/(2^61-2), whatever their lengths and kinds.
    #[inline]
    pub fn key(self) -> Key {
        let len_and_kind = 2 * self.len + usize::from(self.is_up_to_rotation);
        Key::new(self.value, len_and_kind)
    }

    /// The hash and the length as a number, through SipHash, which adds 2^-64 to the bound.
    pub fn value(self) -> u64 {
        secret(("value", self))
    }
}

/// [`Hash::up_to_renaming`] of each window of length `len`, left to right, in O(n) in all.
pub fn windows_up_to_renaming(
    text: impl Text,
    len: usize,
) -> impl DoubleEndedIterator<Item = Hash> + ExactSizeIterator {
    let base = secrets().base;
    let distances = distances(text.symbols());
    let mut powers = vec![1];
    for i in 0..len.min(distances.len()) {
        powers.push(mul(powers[i], base));
    }
    let mut values = Vec::new();
    if len == 0 {
        values.push(0); // The empty window before the first symbol.
    }
    // A distance counts only while both copies are in the window. So when a symbol leaves, the
    // term of its next copy, which is `to_next` further on, must go.
    let mut to_next = vec![0; distances.len()];
    let mut value = 0;
    for (i, &distance) in distances.iter().enumerate() {
        let distance = if distance < len { distance } else { 0 };
        to_next[i - distance] = distance;
        value = mul_add(value, base, distance as u64);
        if i >= len {
            let lost = to_next[i - len];
            value = sub(value, mul(lost as u64, powers[len - lost]));
        }
        if i + 1 >= len {
            values.push(value);
        }
    }
    values.into_iter().map(move |value| Hash { value, len, is_up_to_rotation: false })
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

/// How far back each symbol last occurred; zero if it did not.
fn distances(text: &[impl Symbol]) -> Vec<usize> {
    let mut last_seen = std::collections::HashMap::new();
    let mut distances = Vec::with_capacity(text.len());
    for (i, symbol) in text.iter().enumerate() {
        let previous = last_seen.insert(symbol.code(), i).unwrap_or(i);
        distances.push(i - previous);
    }
    distances
}

/// The random numbers that define the hash.
#[derive(Clone, Copy)]
struct Secrets {
    base: u64,
    /// What the bits of a symbol from the 32nd up are multiplied by.
    high_weight: u64,
}

fn secrets() -> Secrets {
    thread_local!(static SECRETS: Secrets = Secrets {
        base: secret_element("base"),
        high_weight: secret_element("high"),
    });
    SECRETS.with(|secrets| *secrets)
}

// region: shared rotation
/// The least rotation of the items, as they are ordered by `key`, in O(n) time and with no copy.
fn least_rotation<T, K: Ord>(items: &[T], key: impl Fn(&T) -> K) -> impl Iterator<Item = &T> {
    let n = items.len();
    let key_at = |i: usize| key(&items[if i < n { i } else { i - n }]);
    // Two starts compete, and have agreed for `len` items so far.
    let mut first = 0;
    let mut second = 1;
    let mut len = 0;
    while first < n && second < n && len < n {
        let order = key_at(first + len).cmp(&key_at(second + len));
        len += 1;
        // The greater start loses, and so does each start within the items just compared.
        match order {
            std::cmp::Ordering::Equal => continue,
            std::cmp::Ordering::Greater => first += len,
            std::cmp::Ordering::Less => second += len,
        }
        if first == second {
            second += 1;
        }
        len = 0;
    }
    let (front, back) = items.split_at(first.min(second));
    back.iter().chain(front)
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
const SNIPPET: &str = "shape_hash";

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
