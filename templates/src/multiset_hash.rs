//! Hashes of multisets, of ranges as multisets, and of integer multisets that shift as a whole.
//!
//! ```
//! use templates::multiset_hash::{Hash, MultisetHash, PowerHash};
//! let ranges = MultisetHash::new([1, 2, 2, 1, 2]);
//! assert_eq!(ranges.get(..3), ranges.get(2..));
//! assert_eq!(ranges.get(..2) + Hash::of([2]), Hash::of([2, 2, 1]));
//! assert_eq!(PowerHash::of([1, 1, 4]).shifted(10), PowerHash::of([14, 11, 11]));
//! ```
//!
//! Each element stands for a secret random word, its keyed SipHash, and a multiset hashes to the sum
//! of its elements' words modulo a secret prime. The difference of two prefixes gives the range
//! between them. [`PowerHash`] takes `Q^x` for an integer x instead, with Q random.
//!
//! An element is any `Hash` value, and values of different types are different elements. These
//! are the same: integers of one value, alone or in a tuple; a value and a reference to it; `&str`
//! and `String`; a `Vec`, a slice and an array of one type.
//!
//! - Time: O(1) for each operation; O(log n) for ranges under updates.
//! - Memory: 8 bytes an element; 16 under updates.
//! - Collisions of [`Hash`](struct@Hash) (if SipHash-1-3 is a PRF): 2^-61 for two multisets. Of
//!   [`PowerHash`] (proven): R/2^121, where R is the largest element less the smallest. The modulus
//!   is a secret prime, so no count wraps round it by design: counts of B > 60 bits add B/2^60.
//! - A size, the sum of the multiplicities, panics at 2^60 of either sign.
//! - Used by `distinct_multisets` and `range_multiset_equality`.
#![allow(dead_code)]

use std::ops::{Bound, RangeBounds};

/// The ranges of a fixed sequence, as multisets.
#[derive(Clone, Debug)]
pub struct MultisetHash {
    /// Entry i is the sum of the words of the first i elements.
    prefixes: Vec<u64>,
}

impl MultisetHash {
    /// Hashes every prefix in O(n).
    pub fn new<Via>(elements: impl Elements<Via, Item = impl std::hash::Hash>) -> MultisetHash {
        let prime = secret_prime();
        let mut prefixes = vec![0];
        let mut sum = 0;
        prefixes.extend(elements.into_elements().map(|element| {
            sum = add_modulo(sum, Hash::single(element).sum, prime);
            sum
        }));
        MultisetHash { prefixes }
    }

    /// The hash of a range, in O(1).
    #[inline]
    #[track_caller]
    pub fn get(&self, range: impl RangeBounds<usize>) -> Hash {
        let (start, end) = endpoints(range, self.prefixes.len() - 1);
        Hash { sum: sub(self.prefixes[end], self.prefixes[start]), size: (end - start) as i64 }
    }
}

/// The hash of a multiset, with its size. `a + b` adds multiplicities (the union), `a - b` subtracts
/// them, below zero if need be, and `a * k` multiplies them. A size of 2^60 panics.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hash {
    sum: u64,
    size: i64,
}

impl Hash {
    /// The hash of the empty multiset.
    pub const EMPTY: Hash = Hash { sum: 0, size: 0 };

    /// The hash of these elements, in any order. For a `String`, pass `text.bytes()`.
    pub fn of<Via>(elements: impl Elements<Via, Item = impl std::hash::Hash>) -> Hash {
        elements.into_elements().map(Hash::single).sum()
    }

    /// The hash of one copy of an element.
    #[inline]
    pub fn single(element: impl std::hash::Hash) -> Hash {
        // 61 bits, which keeps the word below the prime.
        Hash { sum: random_word(element) >> 3, size: 1 }
    }

    /// Adds one copy of an element.
    pub fn insert(&mut self, element: impl std::hash::Hash) {
        *self += Hash::single(element);
    }

    /// Removes one copy of an element. If there was none, its multiplicity turns negative.
    pub fn remove(&mut self, element: impl std::hash::Hash) {
        *self -= Hash::single(element);
    }

    /// Multiplies every multiplicity: `Hash::single(x).repeat(k)` holds `k` copies of `x`. So
    /// does `Hash::single(x) * k`, for an integer of up to 64 bits and either sign.
    #[must_use]
    pub fn repeat(self, times: u64) -> Hash {
        self * times
    }

    /// The sum of the multiplicities.
    pub fn size(self) -> i64 {
        self.size
    }

    /// Whether every multiplicity is zero.
    pub fn is_empty(self) -> bool {
        self == Hash::EMPTY
    }

    /// The hash in 8 bytes, for storing many. It has the same bound, whatever the sizes: that
    /// rests on the sum alone.
    #[inline]
    pub fn key(self) -> Key {
        Key(self.sum)
    }

    /// The hash and the size as a number, through SipHash, which adds 2^-64 to the bound.
    pub fn value(self) -> u64 {
        secret(("value", self))
    }

    #[inline]
    fn plus(self, other: Hash) -> Hash {
        Hash { sum: add(self.sum, other.sum), size: checked_size(self.size + other.size) }
    }

    #[inline]
    fn minus(self, other: Hash) -> Hash {
        Hash { sum: sub(self.sum, other.sum), size: checked_size(self.size - other.size) }
    }

    fn times(self, factor: i128) -> Hash {
        let size = checked_size(factor.saturating_mul(self.size as i128));
        Hash { sum: scale(self.sum, factor), size }
    }
}

/// A hash in 8 bytes, for sets, maps and sorting. It is opaque, so that it cannot be fed to a
/// polynomial hash as a symbol, or compared with another snippet's key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key(u64);

/// The ranges of a sequence with point assignment, as multisets.
#[derive(Clone, Debug)]
pub struct DynamicMultisetHash {
    /// The word of each element.
    words: Vec<u64>,
    sums: Fenwick,
}

impl DynamicMultisetHash {
    /// Builds the structure in O(n).
    pub fn new<Via>(elements: impl Elements<Via, Item = impl std::hash::Hash>) -> Self {
        let words: Vec<u64> = elements.into_elements().map(|x| Hash::single(x).sum).collect();
        let sums = Fenwick::new(words.clone(), secret_prime());
        DynamicMultisetHash { words, sums }
    }

    /// Replaces the element at `i`, in O(log n).
    #[track_caller]
    pub fn set(&mut self, i: usize, element: impl std::hash::Hash) {
        assert_within(i..=i, self.words.len());
        let word = Hash::single(element).sum;
        self.sums.increase(i, sub(word, self.words[i]));
        self.words[i] = word;
    }

    /// The hash of a range, in O(log n).
    #[track_caller]
    pub fn get(&self, range: impl RangeBounds<usize>) -> Hash {
        let (start, end) = endpoints(range, self.words.len());
        Hash { sum: self.sums.sum(start, end), size: (end - start) as i64 }
    }
}

/// The hash of a multiset of integers as the sum of Q^x, so that adding to every element is one
/// multiplication. `+`, `-` and `*` work as for [`Hash`](struct@Hash).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PowerHash {
    sum: Complex,
    size: i64,
}

impl PowerHash {
    /// The hash of the empty multiset.
    pub const EMPTY: PowerHash = PowerHash { sum: [0, 0], size: 0 };

    /// The hash of these integers, in any order.
    pub fn of<Via>(elements: impl Elements<Via, Item = impl Integer>) -> PowerHash {
        elements.into_elements().map(PowerHash::single).sum()
    }

    /// The hash of one copy of `x`.
    pub fn single(x: impl Integer) -> PowerHash {
        PowerHash { sum: POWERS.with(|powers| powers.get(x.value())), size: 1 }
    }

    /// Adds one copy of `x`.
    pub fn insert(&mut self, x: impl Integer) {
        *self += PowerHash::single(x);
    }

    /// Removes one copy of `x`. If there was none, its multiplicity turns negative.
    pub fn remove(&mut self, x: impl Integer) {
        *self -= PowerHash::single(x);
    }

    /// The hash after adding `amount` to every element. Elements do not wrap round.
    #[must_use]
    pub fn shifted(self, amount: impl Integer) -> PowerHash {
        let sum = POWERS.with(|powers| powers.mul(self.sum, powers.get(amount.value())));
        PowerHash { sum, size: self.size }
    }

    /// The hash and the size as a number, through SipHash, which adds 2^-64 to the bound.
    pub fn value(self) -> u64 {
        secret(("power value", self))
    }

    #[inline]
    fn plus(self, other: PowerHash) -> PowerHash {
        let sum = [0, 1].map(|i| add(self.sum[i], other.sum[i]));
        PowerHash { sum, size: checked_size(self.size + other.size) }
    }

    #[inline]
    fn minus(self, other: PowerHash) -> PowerHash {
        let sum = [0, 1].map(|i| sub(self.sum[i], other.sum[i]));
        PowerHash { sum, size: checked_size(self.size - other.size) }
    }

    fn times(self, factor: i128) -> PowerHash {
        let size = checked_size(factor.saturating_mul(self.size as i128));
        PowerHash { sum: self.sum.map(|part| scale(part, factor)), size }
    }
}

// =================================================================================================
// Support code: tuned, or shared with other snippets. You need not read it to use this one.
// =================================================================================================

/// `+`, `-`, `*` and `sum` for a hash, from its `plus`, `minus` and `times`.
macro_rules! impl_operators {
    ($hash:ident) => {
        impl std::ops::Add for $hash {
            type Output = $hash;
            #[inline]
            fn add(self, other: $hash) -> $hash {
                self.plus(other)
            }
        }
        impl std::ops::AddAssign for $hash {
            #[inline]
            fn add_assign(&mut self, other: $hash) {
                *self = self.plus(other);
            }
        }
        impl std::ops::Sub for $hash {
            type Output = $hash;
            #[inline]
            fn sub(self, other: $hash) -> $hash {
                self.minus(other)
            }
        }
        impl std::ops::SubAssign for $hash {
            #[inline]
            fn sub_assign(&mut self, other: $hash) {
                *self = self.minus(other);
            }
        }
        impl<N: Integer> std::ops::Mul<N> for $hash {
            type Output = $hash;
            fn mul(self, factor: N) -> $hash {
                self.times(factor.value())
            }
        }
        impl<N: Integer> std::ops::MulAssign<N> for $hash {
            fn mul_assign(&mut self, factor: N) {
                *self = self.times(factor.value());
            }
        }
        impl std::ops::Neg for $hash {
            type Output = $hash;
            fn neg(self) -> $hash {
                $hash::EMPTY.minus(self)
            }
        }
        impl<H: std::borrow::Borrow<$hash>> std::iter::Sum<H> for $hash {
            fn sum<I: Iterator<Item = H>>(hashes: I) -> $hash {
                hashes.fold($hash::EMPTY, |all, hash| all.plus(*hash.borrow()))
            }
        }
    };
}
impl_operators!(Hash);
impl_operators!(PowerHash);

/// `collect` into a type, through its constructor, for elements that have the given trait.
macro_rules! impl_collect {
    ($t:ident::$make:ident, $element:path) => {
        impl<T: $element> FromIterator<T> for $t {
            fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> $t {
                $t::$make(elements)
            }
        }
    };
}
impl_collect!(MultisetHash::new, std::hash::Hash);
impl_collect!(DynamicMultisetHash::new, std::hash::Hash);
impl_collect!(Hash::of, std::hash::Hash);
impl_collect!(PowerHash::of, Integer);

#[inline]
fn add(a: u64, b: u64) -> u64 {
    add_modulo(a, b, secret_prime())
}

#[inline]
fn sub(a: u64, b: u64) -> u64 {
    let prime = secret_prime();
    add_modulo(a, prime - b, prime)
}

fn scale(sum: u64, factor: i128) -> u64 {
    let prime = secret_prime() as i128;
    (factor.rem_euclid(prime) * sum as i128 % prime) as u64
}

#[inline]
fn checked_size(size: impl Into<i128>) -> i64 {
    let size: i128 = size.into();
    assert!(size.unsigned_abs() < 1 << 60, "a hashed multiset must have fewer than 2^60 elements");
    size as i64
}

/// A `bool`, `char` or integer of up to 64 bits, or a reference to one.
pub trait Integer: Copy {
    /// The numeric value.
    fn value(self) -> i128;
}

macro_rules! impl_integer {
    ($($t:ty)*) => {$(
        impl Integer for $t {
            fn value(self) -> i128 {
                self as i128
            }
        }
    )*};
}
impl_integer!(bool char u8 u16 u32 u64 usize i8 i16 i32 i64 isize);

impl<T: Integer> Integer for &T {
    fn value(self) -> i128 {
        (*self).value()
    }
}

/// `a + bi` modulo the prime p: a field of p^2 elements. Modulo p alone there would be fewer powers
/// of Q than there are integers. Both parts are kept times 2^64, for Montgomery's reduction.
type Complex = [u64; 2];

/// The table of powers has a row for each byte of a 64-bit exponent, and an entry for each value.
const ROWS: usize = 8;
const ROW_LEN: usize = 256;

/// The powers of Q.
struct Powers {
    prime: u64,
    /// `-1/prime` modulo 2^64.
    reducer: u64,
    /// Entry `ROW_LEN * i + byte` is Q^(byte * 256^i). So the first two are 1 and Q.
    table: Vec<Complex>,
    /// Q^(-2^64), which turns the power of a `u64` into that of the `i64` with its bits.
    negative: Complex,
}

thread_local!(static POWERS: Powers = Powers::new(secret_prime()));

impl Powers {
    fn new(prime: u64) -> Powers {
        // Each step of Newton's method doubles the bits that are right, from 1 to 64.
        let mut reducer: u64 = 1;
        for _ in 0..6 {
            reducer = reducer.wrapping_mul(reducer.wrapping_mul(prime).wrapping_add(2));
        }
        let one = [u64::MAX % prime + 1, 0]; // 2^64 modulo the prime.
        let mut powers = Powers { prime, reducer, table: Vec::new(), negative: one };

        let draws = (0u32..).map(|attempt| secret(("Q", attempt)) >> 2);
        let mut parts = draws.filter(|draw| (1..prime).contains(draw));
        let mut step = [parts.next().unwrap(), parts.next().unwrap()];
        for _ in 0..ROWS {
            let mut power = one;
            for _ in 0..ROW_LEN {
                powers.table.push(power);
                power = powers.mul(power, step);
            }
            step = power;
        }
        powers.negative = powers.by_squaring(-1 << 64);
        powers
    }

    /// Q^x, from one entry for each byte of `x`.
    fn get(&self, x: i128) -> Complex {
        let mut power = match x >> 64 {
            0 => self.table[0],
            -1 => self.negative,
            _ => return self.by_squaring(x), // Only a caller's own `Integer` is this wide.
        };
        for (row, byte) in (x as u64).to_le_bytes().into_iter().enumerate() {
            if byte != 0 {
                power = self.mul(power, self.table[ROW_LEN * row + byte as usize]);
            }
        }
        power
    }

    /// Q^x, with no use of the table beyond 1 and Q.
    fn by_squaring(&self, x: i128) -> Complex {
        // The field has p^2 - 1 non-zero elements, so the powers repeat with that period.
        let exponent = x.rem_euclid((self.prime as i128).pow(2) - 1);
        let mut power = self.table[0];
        for bit in (0..i128::BITS - exponent.leading_zeros()).rev() {
            power = self.mul(power, power);
            if exponent >> bit & 1 == 1 {
                power = self.mul(power, self.table[1]);
            }
        }
        power
    }

    #[inline]
    fn mul(&self, [a, b]: Complex, [c, d]: Complex) -> Complex {
        let wide = |x: u64, y: u64| x as u128 * y as u128;
        let real = wide(a, c) + wide(self.prime - b, d);
        let imaginary = wide(a, d) + wide(b, c);
        [self.reduce(real), self.reduce(imaginary)]
    }

    /// `x / 2^64` modulo the prime: adding the right multiple of the prime clears the low word.
    #[inline]
    fn reduce(&self, x: u128) -> u64 {
        let multiple = (x as u64).wrapping_mul(self.reducer) as u128 * self.prime as u128;
        let quotient = ((x + multiple) >> 64) as u64;
        add_modulo(quotient, 0, self.prime)
    }
}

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

// region: shared prime
/// A secret prime, uniform among the over 2^54 in `2^61..2^62` that are 3 modulo 4. Modulo such a
/// prime -1 has no square root, so the numbers `a + bi` form a field too.
#[inline]
fn secret_prime() -> u64 {
    thread_local!(static PRIME: u64 = {
        let draws = (0u32..).map(|attempt| secret(("prime", attempt)) >> 3);
        let mut candidates = draws.map(|bits| bits | 1 << 61 | 3);
        candidates.find(|&n| is_prime(n)).unwrap()
    });
    PRIME.with(|prime| *prime)
}
// endregion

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
const SNIPPET: &str = "multiset_hash";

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
