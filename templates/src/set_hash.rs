//! XOR (Zobrist) hashes of sets, and of the values that occur an odd number of times in a range.
//!
//! ```
//! use templates::set_hash::{Hash, SetHash};
//! let ranges = SetHash::new([7, 3, 7, 3, 9]);
//! assert!(ranges.get(..4).is_empty()); // Every value occurs an even number of times.
//! let mut set = Hash::of([3, 9]);
//! set.toggle(7);
//! assert_eq!(ranges.get(2..), set);
//! ```
//!
//! Each element stands for a secret random word, its keyed SipHash, and a set hashes to the XOR of
//! its elements' words. A second copy of an element cancels the first, so the XOR of two prefixes
//! gives the range between them.
//!
//! An element is any `Hash` value, and values of different types are different elements. These
//! are the same: integers of one value, alone or in a tuple; a value and a reference to it; `&str`
//! and `String`; a `Vec`, a slice and an array of one type.
//!
//! - Time: O(1) for each operation. Memory: 8 bytes an element, and no table over the universe.
//! - Collisions (if SipHash-1-3 is a PRF): 2^-64 for two sets.
//! - Used by `cf_869e`.
#![allow(dead_code)]

use std::ops::{Bound, RangeBounds};

/// The ranges of a fixed sequence, each as the set of the values that occur in it an odd number of times.
#[derive(Clone, Debug)]
pub struct SetHash {
    /// Entry i is the hash of the first i elements.
    prefixes: Vec<Hash>,
}

impl SetHash {
    /// Hashes every prefix in O(n). For a `String`, pass `text.bytes()`.
    pub fn new<Via>(elements: impl Elements<Via, Item = impl std::hash::Hash>) -> SetHash {
        let mut prefixes = vec![Hash::EMPTY];
        let mut set = Hash::EMPTY;
        prefixes.extend(elements.into_elements().map(|element| {
            set.toggle(element);
            set
        }));
        SetHash { prefixes }
    }

    /// The hash of the values that occur an odd number of times in a range, in O(1).
    #[track_caller]
    pub fn get(&self, range: impl RangeBounds<usize>) -> Hash {
        let (start, end) = endpoints(range, self.prefixes.len() - 1);
        self.prefixes[start] ^ self.prefixes[end]
    }
}

impl<T: std::hash::Hash> FromIterator<T> for SetHash {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> SetHash {
        SetHash::new(elements)
    }
}

/// The hash of a set. `a ^ b` is the hash of the symmetric difference.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hash(u64);

impl Hash {
    /// The hash of the empty set.
    pub const EMPTY: Hash = Hash(0);

    /// The hash of the values that occur an odd number of times: duplicates cancel in pairs.
    pub fn of<Via>(elements: impl Elements<Via, Item = impl std::hash::Hash>) -> Hash {
        let mut set = Hash::EMPTY;
        for element in elements.into_elements() {
            set.toggle(element);
        }
        set
    }

    /// The hash of the set with one element.
    #[inline]
    pub fn single(element: impl std::hash::Hash) -> Hash {
        Hash(random_word(element))
    }

    /// Adds the element if it is absent, and removes it if it is present.
    pub fn toggle(&mut self, element: impl std::hash::Hash) {
        *self ^= Hash::single(element);
    }

    /// Whether the set is empty.
    pub fn is_empty(self) -> bool {
        self == Hash::EMPTY
    }

    /// The hash as one word, with the same bound.
    pub fn value(self) -> u64 {
        self.0
    }
}

impl<T: std::hash::Hash> FromIterator<T> for Hash {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Hash {
        Hash::of(elements)
    }
}

impl std::ops::BitXor for Hash {
    type Output = Hash;
    #[inline]
    fn bitxor(self, other: Hash) -> Hash {
        Hash(self.0 ^ other.0)
    }
}

impl std::ops::BitXorAssign for Hash {
    #[inline]
    fn bitxor_assign(&mut self, other: Hash) {
        self.0 ^= other.0;
    }
}

// =================================================================================================
// Support code: tuned, or shared with other snippets. You need not read it to use this one.
// =================================================================================================

// region: shared collections
/// Any iterator or collection, or a reference to a reference to a `Vec`, slice or array: what `&a`
/// is in a function that was passed `a` by reference. The compiler infers `Via`, which only keeps
/// these cases apart.
pub trait Elements<Via> {
    /// The type of one element.
    type Item;
    #[doc(hidden)]
    type Iter: Iterator<Item = Self::Item>;
    #[doc(hidden)]
    fn into_elements(self) -> Self::Iter;
}

impl<I: IntoIterator> Elements<()> for I {
    type Item = I::Item;
    type Iter = I::IntoIter;
    fn into_elements(self) -> Self::Iter {
        self.into_iter()
    }
}

impl<'a, T: 'a, C: AsRef<[T]> + ?Sized> Elements<&'a T> for &'a &C {
    type Item = &'a T;
    type Iter = std::slice::Iter<'a, T>;
    fn into_elements(self) -> Self::Iter {
        C::as_ref(self).iter()
    }
}

impl<'a, T: 'a, C: AsRef<[T]> + ?Sized> Elements<&'a T> for &'a &mut C {
    type Item = &'a T;
    type Iter = std::slice::Iter<'a, T>;
    fn into_elements(self) -> Self::Iter {
        C::as_ref(self).iter()
    }
}
// endregion

// region: shared element
/// The secret random word that stands for an element.
#[inline]
fn random_word<T: std::hash::Hash>(element: T) -> u64 {
    let mut sip = Sip::new(key_of_type(std::any::type_name::<T>()));
    element.hash(&mut sip);
    std::hash::Hasher::finish(&sip)
}

/// A type's name, and the key that its values are hashed under.
type TypeKey = (&'static str, [u64; 2]);

/// `Hash` writes the numbers inside a value and not its type, so each type has a key of its own.
#[inline]
fn key_of_type(name: &'static str) -> [u64; 2] {
    use std::cell::Cell;
    thread_local!(static LAST: Cell<TypeKey> = const { Cell::new(("", [0, 0])) });
    LAST.with(|last| {
        if !std::ptr::eq(last.get().0, name) {
            last.set(find_type_key(name));
        }
        last.get().1
    })
}

#[cold]
fn find_type_key(name: &'static str) -> TypeKey {
    use std::cell::RefCell;
    thread_local!(static KNOWN: RefCell<Vec<TypeKey>> = const { RefCell::new(Vec::new()) });
    KNOWN.with(|known| {
        let mut known = known.borrow_mut();
        if let Some(&found) = known.iter().find(|(other, _)| std::ptr::eq(*other, name)) {
            return found;
        }
        let mut rest = name;
        let kind = read_kind(&mut rest, true);
        let drawn = (name, [0, 1].map(|half| secret(("element", &kind, half))));
        known.push(drawn);
        drawn
    })
}

/// Reads one type's name, and spells alike the types that hold the same values: `&T`, `Box<T>` and
/// `T`; `String` and `str`; `Vec<T>`, `[T; N]` and `[T]`; and all integers, if `by_value`.
fn read_kind(rest: &mut &str, by_value: bool) -> String {
    const INTEGERS: &str = "u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize";
    const POINTERS: &str = "alloc::boxed::Box alloc::rc::Rc alloc::sync::Arc alloc::borrow::Cow";
    let is_among = |names: &str, path: &str| names.split(' ').any(|name| name == path);

    let is_bracket_or_separator = |c: char| "<([>)],;".contains(c);
    let (head, tail) = rest.split_at(rest.find(is_bracket_or_separator).unwrap_or(rest.len()));
    let path = head.replace("&mut ", "").replace(['&', ' '], "");
    *rest = tail;
    let opening = match tail.chars().next() {
        Some(bracket @ ('<' | '(' | '[')) => bracket,
        _ if path == "alloc::string::String" => return "str".into(),
        _ if by_value && is_among(INTEGERS, &path) => return "integer".into(),
        _ => return path,
    };

    // A slice of integers is hashed as its bytes, and a type of the user's may hold one. There
    // the width and the sign are what tells `[-1i32]` from `[u32::MAX]`.
    let is_pointer = is_among(POINTERS, &path);
    let has_parts_by_value = opening == '(' || is_pointer || path.starts_with("core::");
    let mut parts = Vec::new();
    while rest.starts_with([opening, ',', ';']) {
        let is_length = rest.starts_with(';');
        *rest = &rest[1..];
        let part = read_kind(rest, has_parts_by_value);
        if !is_length && !part.starts_with("'_") {
            parts.push(part);
        }
    }
    *rest = rest.get(1..).unwrap_or_default();
    // What follows the brackets, as in `f<T>::Row`, is a part of the name.
    let ending = if rest.starts_with([':', ' ']) { read_kind(rest, false) } else { String::new() };
    let parts = parts.join(",");
    if is_pointer {
        parts
    } else if opening == '[' || path == "alloc::vec::Vec" {
        format!("[{parts}]")
    } else {
        format!("{path}({parts}){ending}")
    }
}

/// SipHash-1-3, the function of `std`'s maps, which `std` lets nobody key. Each word of the message
/// comes with a byte that tags its kind, so no two sequences of writes make the same message.
struct Sip {
    state: [u64; 4],
    /// How many 8-byte blocks have gone in.
    blocks: u64,
    /// Up to six tags that wait to go in. They are the message's last seven bytes.
    tags: u64,
}

impl Sip {
    /// The four words that start the state, like the rotations in `round`, are SipHash's own.
    #[inline]
    fn new([a, b]: [u64; 2]) -> Sip {
        let words = [*b"somepseu", *b"dorandom", *b"lygenera", *b"tedbytes"];
        let start = words.map(u64::from_be_bytes);
        let state = [start[0] ^ a, start[1] ^ b, start[2] ^ a, start[3] ^ b];
        Sip { state, blocks: 0, tags: 0 }
    }

    /// No tag is zero. Seven tags go in together, as one block.
    #[inline]
    fn push(&mut self, word: u64, tag: u8) {
        self.absorb(word);
        self.tags = self.tags << 8 | tag as u64;
        let has_seven_tags = self.tags >> 48 != 0;
        if has_seven_tags {
            self.absorb(self.tags);
            self.tags = 0;
        }
    }

    #[inline]
    fn absorb(&mut self, block: u64) {
        self.state[3] ^= block;
        self.round();
        self.state[0] ^= block;
        self.blocks += 1;
    }

    #[inline]
    fn round(&mut self) {
        let [mut a, mut b, mut c, mut d] = self.state;
        a = a.wrapping_add(b);
        b = b.rotate_left(13) ^ a;
        c = c.wrapping_add(d);
        d = d.rotate_left(16) ^ c;
        a = a.rotate_left(32).wrapping_add(d);
        d = d.rotate_left(21) ^ a;
        c = c.wrapping_add(b);
        b = b.rotate_left(17) ^ c;
        self.state = [a, b, c.rotate_left(32), d];
    }
}

/// An integer goes in as its value, whatever its type. Its high word goes in only if it has one.
macro_rules! write_integers {
    ($($write:ident $t:ty)*) => {$(
        #[inline]
        fn $write(&mut self, x: $t) {
            let is_negative = x < <$t>::default();
            let bits = if is_negative { !x } else { x } as u128;
            if bits >> 64 != 0 {
                self.push((bits >> 64) as u64, b'^');
            }
            self.push(bits as u64, if is_negative { b'-' } else { b'+' });
        }
    )*};
}

impl std::hash::Hasher for Sip {
    write_integers!(write_u8 u8 write_u16 u16 write_u32 u32 write_u64 u64 write_usize usize);
    write_integers!(write_i8 i8 write_i16 i16 write_i32 i32 write_i64 i64 write_isize isize);
    write_integers!(write_u128 u128 write_i128 i128);

    fn write(&mut self, bytes: &[u8]) {
        self.push(bytes.len() as u64, b'#');
        for chunk in bytes.chunks(8) {
            let word = chunk.iter().fold(0, |word, &byte| word << 8 | byte as u64);
            self.push(word, b'.');
        }
    }

    #[inline]
    fn finish(&self) -> u64 {
        let mut sip = Sip { ..*self };
        // SipHash's last block holds the bytes left over, under a byte with the message's length.
        let message_len = 8 * self.blocks + 7;
        sip.absorb(message_len << 56 | self.tags);
        sip.state[2] ^= 0xff;
        for _ in 0..3 {
            sip.round();
        }
        sip.state[0] ^ sip.state[1] ^ sip.state[2] ^ sip.state[3]
    }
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
const SNIPPET: &str = "set_hash";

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
