//! Raw material for a hash of your own: numbers modulo 2^61-1, random keys, and a random prime.
//!
//! ```
//! use templates::field::{Element, Prime};
//! let horner = |text: &str| {
//!     text.bytes().fold(Element::ONE, |hash, byte| hash * Element::base() + byte.into())
//! };
//! assert_ne!(horner("ab"), horner("ba"));
//! assert_eq!(Element::from(-1), Element::from(Element::MODULUS - 1)); // Conversion reduces,
//! assert_ne!(Element::for_key(-1), Element::for_key(Element::MODULUS - 1)); // and this does not.
//! let (prime, ten_to) = (Prime::random(), |k| format!("1{}", "0".repeat(k)));
//! assert_eq!(prime.mul(prime.reduce(ten_to(40)), 100), prime.reduce(ten_to(42)));
//! ```
//!
//! An [`Element`] is a number modulo the prime 2^61-1, with the usual operators. Write your
//! structure as a polynomial in [`Element::base`]: two different polynomials rarely agree at a
//! random point. A [`Prime`] does the same for huge integers, which rarely agree modulo a random prime.
//!
//! **Conversion from an integer reduces it**, so `x` and `x + p` are one element under every key.
//! For values that an opponent picks, use [`Element::for_key`].
//!
//! - Time: O(1); O(log) for `pow`, `inv` and `/`; under 1 ms for the prime. Memory: 8 bytes.
//! - Collisions (proven): a non-zero polynomial of degree d vanishes at the base with probability
//!   at most d/(2^61-2); two integers below 10^d agree modulo the prime with at most d/2^58.
//!   `for_key` (if SipHash-1-3 is a PRF) takes no value with probability above 2^-60.
//! - Used by `cf_213e`, `cf_1746f` and `abc339_f`.
#![allow(dead_code)]

use std::borrow::Borrow;

/// A number modulo 2^61-1. It is ordered and printed as its [`value`](Element::value).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Element(u64);

impl Element {
    /// The prime 2^61-1.
    pub const MODULUS: u64 = P;
    /// The sum of nothing.
    pub const ZERO: Element = Element(0);
    /// The product of nothing.
    pub const ONE: Element = Element(1);

    /// A random base, never zero, and the same throughout the run. For a second one, use `for_key`.
    #[inline]
    pub fn base() -> Element {
        thread_local!(static BASE: Element = Element(secret_element("base")));
        BASE.with(|base| *base)
    }

    /// A random element for each key, the same throughout the run. Keys of different types differ,
    /// but for integers of one value, references, and the forms of a string or a slice.
    #[inline]
    pub fn for_key(key: impl std::hash::Hash) -> Element {
        Element(below_p(random_word(key) >> 3)) // The top 61 bits.
    }

    /// The number, in `0..MODULUS`.
    pub fn value(self) -> u64 {
        self.0
    }

    /// The power. Exponents that differ by `MODULUS - 1` give the same one, unless the element is
    /// zero: its power is one for the exponent 0, and otherwise zero.
    #[must_use]
    pub fn pow(self, exponent: u64) -> Element {
        Element(pow(self.0, exponent))
    }

    /// The inverse. Panics for zero.
    #[must_use]
    #[track_caller]
    pub fn inv(self) -> Element {
        assert!(self.0 != 0, "zero has no inverse");
        self.pow(P - 2) // By Fermat's little theorem.
    }
}

/// `From` for each listed type, which is first widened to the type before the colon.
macro_rules! impl_from {
    ($wide:ty: $($t:ty)*) => {$(
        /// Reduces modulo 2^61-1.
        impl From<$t> for Element {
            #[inline]
            fn from(x: $t) -> Element {
                Element((x as $wide).rem_euclid(P as $wide) as u64)
            }
        }
    )*};
}
impl_from!(u64: bool char u8 u16 u32 u64 usize);
impl_from!(i64: i8 i16 i32 i64 isize);
impl_from!(u128: u128);
impl_from!(i128: i128);

/// Each operator and its assigning form, by the free function that has the method's name.
macro_rules! impl_operators {
    ($($op:ident $method:ident $assign:ident $assign_method:ident)*) => {$(
        impl std::ops::$op for Element {
            type Output = Element;
            #[inline]
            fn $method(self, other: Element) -> Element {
                Element($method(self.0, other.0))
            }
        }
        impl std::ops::$assign for Element {
            #[inline]
            fn $assign_method(&mut self, other: Element) {
                self.0 = $method(self.0, other.0);
            }
        }
    )*};
}
impl_operators!(Add add AddAssign add_assign Sub sub SubAssign sub_assign);
impl_operators!(Mul mul MulAssign mul_assign Div div DivAssign div_assign);

impl std::ops::Neg for Element {
    type Output = Element;
    fn neg(self) -> Element {
        Element::ZERO - self
    }
}

impl<E: Borrow<Element>> std::iter::Sum<E> for Element {
    fn sum<I: Iterator<Item = E>>(terms: I) -> Element {
        terms.fold(Element::ZERO, |sum, term| sum + *term.borrow())
    }
}

impl<E: Borrow<Element>> std::iter::Product<E> for Element {
    fn product<I: Iterator<Item = E>>(factors: I) -> Element {
        factors.fold(Element::ONE, |product, factor| product * *factor.borrow())
    }
}

impl std::fmt::Display for Element {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

/// A modulus that no opponent knows, for comparing sums and products of huge integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Prime(u64);

impl Prime {
    /// A random prime between 2^61 and 2^62, the same throughout the run.
    pub fn random() -> Prime {
        Prime(secret_prime())
    }

    /// The prime.
    pub fn value(self) -> u64 {
        self.0
    }

    /// `a + b` modulo the prime.
    pub fn add(self, a: u64, b: u64) -> u64 {
        ((a as u128 + b as u128) % self.0 as u128) as u64
    }

    /// `a * b` modulo the prime.
    pub fn mul(self, a: u64, b: u64) -> u64 {
        (a as u128 * b as u128 % self.0 as u128) as u64
    }

    /// A decimal integer of any length, with or without a sign, modulo the prime. Panics if the
    /// text is anything else.
    #[track_caller]
    pub fn reduce(self, decimal: impl Text) -> u64 {
        // A residue times 10^18 fits in an `i128`, so 18 digits share one division.
        const BLOCK_LEN: usize = 18;
        let text = decimal.symbols();
        let first = text.first().map(|symbol| symbol.code());
        let is_negative = first == Some('-'.code());
        let has_sign = is_negative || first == Some('+'.code());
        let digits = if has_sign { &text[1..] } else { text };
        let are_digits = digits.iter().all(|s| ('0'.code()..='9'.code()).contains(&s.code()));
        let is_decimal = are_digits && !digits.is_empty();
        assert!(is_decimal, "not a decimal integer: expected a sign or none, then only digits");

        let prime = self.0 as i128;
        let mut value = 0;
        for block in digits.chunks(BLOCK_LEN) {
            for digit in block {
                value = value * 10 + (digit.code() - '0'.code());
            }
            value %= prime;
        }
        let signed = if is_negative { -value } else { value };
        signed.rem_euclid(prime) as u64
    }
}

// =================================================================================================
// Support code: tuned, or shared with other snippets. You need not read it to use this one.
// =================================================================================================

fn div(a: u64, b: u64) -> u64 {
    mul(a, Element(b).inv().0)
}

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
const SNIPPET: &str = "field";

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
