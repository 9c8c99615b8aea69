//! XOR (Zobrist) hashes of sets, and of the values that occur an odd number of times in a range.
//!
//! ```
//! use templates::short::set_hash::SetHash;
//! let values = SetHash::new(&[4, 9, 9, 4, 7]);
//! assert_eq!(values.get(0..2), values.get(2..4)); // Both are {4, 9}.
//! assert_eq!(values.get(..), values.get(4..)); // Only 7 occurs an odd number of times.
//! ```
//!
//! Each element stands for a secret random word, its keyed SipHash, and a set hashes to the XOR of
//! its elements' words. A second copy cancels the first, so two prefixes give the range between them.
//!
//! Integers of equal value are one element, whatever their types. [`Element`] lists what else is one.
//!
//! - Time: O(1) for each operation. Memory: 8 bytes an element.
//! - Collisions (if SipHash-2-4 is a PRF): 2^-64 for two sets. Some element is in just one of them,
//!   and only one value of its word makes the XORs agree.
//! - The full snippet adds speed, any `Hash` element, `Hash::{of, single}`, and input from an iterator.
#![allow(dead_code)]
#![allow(deprecated)] // `SipHasher` is, but no other hasher in `std` takes a key.

use std::collections::hash_map::RandomState;
use std::hash::{BuildHasher, Hasher, SipHasher};
use std::ops::{BitXor, BitXorAssign, Bound, RangeBounds};
use std::slice::SliceIndex;
use std::sync::Mutex;

/// The ranges of a fixed sequence, as sets.
#[derive(Clone)]
pub struct SetHash {
    /// Entry i is the XOR of the words of the first i elements.
    prefixes: Vec<u64>,
}

impl SetHash {
    /// Hashes every prefix.
    pub fn new(elements: &[impl Element]) -> Self {
        let seed = seed();
        let mut prefixes = vec![0; elements.len() + 1];
        for (i, element) in elements.iter().enumerate() {
            prefixes[i + 1] = prefixes[i] ^ word(seed, element);
        }
        SetHash { prefixes }
    }

    /// The hash of the values that occur an odd number of times in a range.
    pub fn get(&self, range: impl RangeBounds<usize> + SliceIndex<[u64]>) -> Hash {
        let (start, end) = endpoints(range, self.prefixes.len() - 1);
        Hash { xor: self.prefixes[start] ^ self.prefixes[end] }
    }
}

/// The hash of a set. `a ^ b` is the hash of the elements that are in just one of two sets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hash {
    xor: u64,
}

impl Hash {
    /// The hash of the empty set.
    pub const EMPTY: Hash = Hash { xor: 0 };

    /// Adds the element if it is absent, and removes it if it is present.
    pub fn toggle(&mut self, element: impl Element) {
        self.xor ^= word(seed(), element);
    }
}

impl BitXor for Hash {
    type Output = Hash;
    fn bitxor(self, other: Hash) -> Hash {
        Hash { xor: self.xor ^ other.xor }
    }
}

impl BitXorAssign for Hash {
    fn bitxor_assign(&mut self, other: Hash) {
        self.xor ^= other.xor;
    }
}

// =================================================================================================
// Support code. You need not read it to use this snippet.
// =================================================================================================

/// The secret word of an element.
fn word(seed: u64, element: impl Element) -> u64 {
    // The second half of the key keeps the short forms apart under one `HASH_SEED`.
    let mut sip = SipHasher::new_with_keys(seed, u64::from_le_bytes(*b"set hash"));
    element.write_to(&mut sip);
    sip.finish()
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
