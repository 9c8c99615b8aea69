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
//! Integers of equal value are one element, whatever their types. Any other `Hash` value works too,
//! but keep to one type in a collection: only the numbers and bytes inside it count.
//!
//! - Time: O(1) for each operation. Memory: 8 bytes an element.
//! - Collisions (if SipHash-2-4 is a PRF): 2^-64 for two sets. Some element is in just one of them,
//!   and only one value of its word makes the XORs agree.
//! - The full snippet adds speed, `Hash::{of, single}`, and input from an iterator.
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
    pub fn new(elements: &[impl std::hash::Hash]) -> Self {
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
    pub fn toggle(&mut self, element: impl std::hash::Hash) {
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
fn word(seed: u64, element: impl std::hash::Hash) -> u64 {
    // The second half of the key keeps the short forms apart under one `HASH_SEED`.
    let mut hasher = ByValue(SipHasher::new_with_keys(seed, u64::from_le_bytes(*b"set hash")));
    element.hash(&mut hasher);
    hasher.finish()
}

/// SipHash, given each integer as its value, so that `1u8` and `1i64` are one element. Most integers
/// go in as one `u64`. Anything else goes in after a mark that says what follows, so no two
/// sequences of writes make the same bytes.
struct ByValue(SipHasher);

impl ByValue {
    // The three marks. An integer that equals one of them goes in as `LARGE`, so it cannot pose as one.
    const LARGE: u64 = u64::MAX - 2;
    const NEGATIVE: u64 = u64::MAX - 1;
    const BYTES: u64 = u64::MAX;

    #[inline]
    fn write_integer(&mut self, is_negative: bool, bits: u128) {
        if !is_negative && bits < Self::LARGE as u128 {
            self.0.write_u64(bits as u64);
        } else {
            self.0.write_u64(if is_negative { Self::NEGATIVE } else { Self::LARGE });
            self.0.write_u128(bits);
        }
    }
}

/// `Hasher` has a method for each type of integer.
macro_rules! write_integers {
    ($($write:ident: $t:ty),*) => {$(
        #[inline]
        fn $write(&mut self, x: $t) {
            self.write_integer(x < <$t>::default(), x as u128);
        }
    )*};
}

impl Hasher for ByValue {
    write_integers!(write_u8: u8, write_u16: u16, write_u32: u32, write_u64: u64);
    write_integers!(write_i8: i8, write_i16: i16, write_i32: i32, write_i64: i64);
    write_integers!(write_u128: u128, write_i128: i128, write_usize: usize, write_isize: isize);

    fn write(&mut self, bytes: &[u8]) {
        self.0.write_u64(Self::BYTES);
        self.0.write_u64(bytes.len() as u64);
        self.0.write(bytes);
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0.finish()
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
