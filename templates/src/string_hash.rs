//! Substring hashes, LCP, comparison, palindromes and pattern search, modulo 2^61-1.
//!
//! ```
//! use templates::string_hash::{Hash, StringHash};
//! let text = StringHash::new("abracadabra");
//! assert_eq!(text.get(7..), Hash::of("abra"));
//! assert_eq!(text.lcp(0, &text, 7), 4);
//! ```
//!
//! The calls:
//!
//! - Build and read a [`StringHash`]: `new`, `get`, `windows`, `len`, `is_empty`, `symbol`, `as_slice`.
//! - Compare ranges of two texts: `lcp`, `common_prefix`, `common_suffix`, `compare`.
//! - Change the end of the text: `push`, `pop`, `truncate`, `extend`.
//! - A [`PalindromeHash`] has all of those, and `is_palindrome`, `reversed` and `forward`.
//! - Make a [`Hash`](struct@Hash): `EMPTY`, `of`, `single`, `concat`, `repeat`, `strip_prefix`, `strip_suffix`.
//! - Read a hash: `len`, `is_empty`, `key` (8 bytes, for storing many), `value` (a number).
//! - Scan a text with no table: [`windows`], and [`occurrences`] of a pattern.
//! - Use a long text as a map's key: [`HashedString`], with `new`, `as_slice` and `to_hash`.
//! - Replay a run: [`seed`].
//!
//! A text `s` of length n hashes to `s[0] * base^(n-1) + ... + s[n-1]` modulo the prime 2^61-1, for
//! a random base. With the hash of every prefix stored, that of `s[l..r]` is
//! `prefix[r] - prefix[l] * base^(r-l)`.
//!
//! Its hashes never compare with another snippet's. For a plain word, use this one's [`Hash::of`].
//! For whole words as symbols, and other recipes, see `docs/recipes.md`.
//!
//! - Time: O(n) to build, O(1) for a range, O(log n) for LCP and comparison.
//! - Memory: 8 bytes and a copy of each symbol.
//! - Collisions (proven): at most n/(2^61-2) for two texts of length n, since their difference is a
//!   polynomial with at most n roots; none across lengths. That says little for the huge n that
//!   `concat` and `repeat` reach: `rope_hash` is for those.
//! - Used by `z_function`, `pattern_search`, `enumerate_palindromes`, `suffix_array`,
//!   `longest_common_substring` and `run_enumerate`.
#![allow(dead_code)]

use std::fmt;
use std::ops::{Bound, RangeBounds};

/// A text with the hashes of its prefixes.
#[derive(Clone)]
pub struct StringHash<T = u8> {
    text: Vec<T>,
    /// Entry i is the hash of `text[..i]`. In plain terms, each is one step from the last:
    /// `prefix[i + 1] = prefix[i] * base + text[i]`. [`Prefix`] stores it negated and scaled, for speed.
    prefixes: Vec<Prefix>,
    secrets: &'static Secrets,
}

impl<T: Symbol> StringHash<T> {
    /// Hashes every prefix in O(n).
    pub fn new(text: impl Text<Symbol = T>) -> Self {
        let text = text.symbols();
        let secrets = secrets();
        StringHash { text: text.to_vec(), prefixes: all_prefixes(text, secrets), secrets }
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

    /// The symbols.
    pub fn as_slice(&self) -> &[T] {
        &self.text
    }

    /// The hash of a range, in O(1).
    #[inline(always)]
    #[track_caller]
    pub fn get(&self, range: impl RangeBounds<usize>) -> Hash {
        let len = text_len(&self.prefixes);
        let (start, end) = unchecked_endpoints(range, len);
        // Ahead of the check, so that a loop over one length can look its power up once.
        let power = self.secrets.powers.get(end.wrapping_sub(start));
        assert_within(start..end, len);
        let value = self.prefixes[start].hash_up_to(self.prefixes[end], power);
        Hash { value, len: end - start }
    }

    /// The hashes of all windows of length `len`, left to right: faster than `get` in a loop.
    #[inline]
    pub fn windows(
        &self,
        len: usize,
    ) -> impl DoubleEndedIterator<Item = Hash> + ExactSizeIterator + '_ {
        let ends = self.prefixes.get(len..).unwrap_or_default();
        let power = self.secrets.powers.get(len);
        let pairs = self.prefixes.iter().zip(ends);
        pairs.map(move |(start, &end)| Hash { value: start.hash_up_to(end, power), len })
    }

    /// Appends a symbol in amortised O(1).
    #[inline]
    pub fn push(&mut self, symbol: T) {
        let whole = self.prefixes[self.len()];
        self.prefixes.push(whole.followed_by(symbol, self.secrets));
        self.text.push(symbol);
    }

    /// Removes and returns the last symbol in O(1).
    pub fn pop(&mut self) -> Option<T> {
        let symbol = self.text.pop()?;
        self.prefixes.pop();
        Some(symbol)
    }

    /// Keeps the first `len` symbols, in O(1). A shorter text is left unchanged.
    pub fn truncate(&mut self, len: usize) {
        self.text.truncate(len);
        self.prefixes.truncate(self.len() + 1);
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

    /// Whether `len` symbols match from `i` and `j`. Subtracting first saves a multiplication.
    #[inline]
    fn agrees<U>(&self, i: usize, other: &Other<U>, j: usize, len: usize) -> bool {
        let gap = |k: usize| sub(self.prefixes[i + k].negated(), other.prefixes[j + k].negated());
        mul(gap(0), self.secrets.powers.get(len)) == gap(len)
    }
}

impl<T: Symbol> Default for StringHash<T> {
    fn default() -> Self {
        Self::new([])
    }
}

impl<T: fmt::Debug> fmt::Debug for StringHash<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.text.fmt(f)
    }
}

impl<T: Symbol> FromIterator<T> for StringHash<T> {
    fn from_iter<I: IntoIterator<Item = T>>(symbols: I) -> Self {
        Self::new(Vec::from_iter(symbols))
    }
}

impl<T: Symbol> Extend<T> for StringHash<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, symbols: I) {
        for symbol in symbols {
            self.push(symbol);
        }
    }
}

impl<'a, T: Symbol + 'a> Extend<&'a T> for StringHash<T> {
    fn extend<I: IntoIterator<Item = &'a T>>(&mut self, symbols: I) {
        self.extend(symbols.into_iter().copied());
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
    /// Hashes a whole text in O(n), with no allocation.
    pub fn of(text: impl Text) -> Hash {
        let text = text.symbols();
        let (value, rest) = hash_byte_blocks(text);
        Hash { value: hash_symbol_blocks(value, rest), len: text.len() }
    }

    /// The hash of what follows `prefix`, which the text must start with.
    #[must_use]
    pub fn strip_prefix(self, prefix: Hash) -> Hash {
        let len = self.len.checked_sub(prefix.len).expect("the prefix is longer than the text");
        let removed = mul(prefix.value, secrets().powers.get(len));
        Hash { value: sub(self.value, removed), len }
    }

    /// The hash of what precedes `suffix`, which the text must end with.
    #[must_use]
    pub fn strip_suffix(self, suffix: Hash) -> Hash {
        let len = self.len.checked_sub(suffix.len).expect("the suffix is longer than the text");
        thread_local!(static INVERSES: Box<Powers> = Box::new(Powers::new(secrets().inverse)));
        let inverse = INVERSES.with(|inverses| inverses.get(suffix.len));
        Hash { value: mul(sub(self.value, suffix.value), inverse), len }
    }

    /// The hash of `times` copies of the text, in O(log times). **The bound n/2^61 fades** as for
    /// [`concat`](Hash::concat): near 10^18 symbols, chosen texts collide for a third of all bases.
    #[must_use]
    pub fn repeat(self, times: usize) -> Hash {
        let mut copies = Hash::EMPTY;
        for bit in (0..usize::BITS - times.leading_zeros()).rev() {
            copies = copies.concat(copies);
            if times >> bit & 1 == 1 {
                copies = copies.concat(self);
            }
        }
        copies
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

/// A text hashed in both directions, for O(1) palindrome tests. Takes 8 more bytes a symbol.
/// Whatever reads a [`StringHash`] works on it too.
#[derive(Clone)]
pub struct PalindromeHash<T = u8> {
    forward: StringHash<T>,
    /// Each prefix with its last symbol weighing `1/base`, the one before `1/base^2`, and so on.
    /// So `text[l..r]` read backwards hashes to `mirrored[r] * base^(r-l) - mirrored[l]`.
    mirrored: Vec<u64>,
}

impl<T: Symbol> PalindromeHash<T> {
    /// Hashes every prefix both ways in O(n).
    pub fn new(text: impl Text<Symbol = T>) -> Self {
        let mut mirrored = Vec::with_capacity(text.symbols().len() + 1);
        mirrored.push(0);
        let mut both = PalindromeHash { forward: StringHash::new(text), mirrored };
        for i in 0..both.len() {
            both.mirror(i);
        }
        both
    }

    /// The text as a [`StringHash`].
    pub fn forward(&self) -> &StringHash<T> {
        &self.forward
    }

    /// The hash of a range read backwards, in O(1).
    #[track_caller]
    pub fn reversed(&self, range: impl RangeBounds<usize>) -> Hash {
        let (start, end) = endpoints(range, self.forward.len());
        let shifted = mul(self.mirrored[end], self.forward.secrets.powers.get(end - start));
        Hash { value: sub(shifted, self.mirrored[start]), len: end - start }
    }

    /// Whether a range reads the same both ways, in O(1).
    #[inline(always)]
    #[track_caller]
    pub fn is_palindrome(&self, range: impl RangeBounds<usize>) -> bool {
        let prefixes = &self.forward.prefixes;
        let (start, end) = endpoints(range, text_len(prefixes));
        // This is `get == reversed`, with the two terms that share a power on one side.
        let power = self.forward.secrets.powers.get(end - start);
        let with_power = sub(self.mirrored[end], prefixes[start].negated());
        let without_power = sub(self.mirrored[start], prefixes[end].negated());
        mul(with_power, power) == without_power
    }

    /// Appends a symbol in amortised O(1).
    pub fn push(&mut self, symbol: T) {
        self.forward.push(symbol);
        self.mirror(self.forward.len() - 1);
    }

    /// Removes and returns the last symbol in O(1).
    pub fn pop(&mut self) -> Option<T> {
        let symbol = self.forward.pop()?;
        self.mirrored.pop();
        Some(symbol)
    }

    /// Keeps the first `len` symbols, in O(1). A shorter text is left unchanged.
    pub fn truncate(&mut self, len: usize) {
        self.forward.truncate(len);
        self.mirrored.truncate(self.len() + 1);
    }

    /// Adds the entry of `mirrored` for the prefix that ends with the symbol at `i`.
    fn mirror(&mut self, i: usize) {
        let secrets = self.forward.secrets;
        let sum = add(self.mirrored[i], embed(self.forward.text[i], secrets.high_weight));
        self.mirrored.push(mul(sum, secrets.inverse));
    }
}

impl<T> std::ops::Deref for PalindromeHash<T> {
    type Target = StringHash<T>;
    #[inline]
    fn deref(&self) -> &StringHash<T> {
        &self.forward
    }
}

impl<T: Symbol> Default for PalindromeHash<T> {
    fn default() -> Self {
        Self::new([])
    }
}

impl<T: fmt::Debug> fmt::Debug for PalindromeHash<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.forward.fmt(f)
    }
}

impl<T: Symbol> FromIterator<T> for PalindromeHash<T> {
    fn from_iter<I: IntoIterator<Item = T>>(symbols: I) -> Self {
        Self::new(Vec::from_iter(symbols))
    }
}

impl<T: Symbol> Extend<T> for PalindromeHash<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, symbols: I) {
        for symbol in symbols {
            self.push(symbol);
        }
    }
}

impl<'a, T: Symbol + 'a> Extend<&'a T> for PalindromeHash<T> {
    fn extend<I: IntoIterator<Item = &'a T>>(&mut self, symbols: I) {
        self.extend(symbols.into_iter().copied());
    }
}

/// The hashes of all windows of length `len`, left to right, in O(n) time and O(1) memory.
pub fn windows<S: Text + ?Sized>(text: &S, len: usize) -> impl Iterator<Item = Hash> + '_ {
    let text = text.symbols();
    let Secrets { base, high_weight, ref powers, .. } = *secrets();
    let minus_power = sub(0, powers.get(len));
    let first = text.get(..len).map(Hash::of);
    let mut value = first.map_or(0, |hash| hash.value);
    // A step multiplies by the base, takes away `old * base^len`, and adds `new`.
    let steps = text.iter().zip(text.get(len..).unwrap_or_default());
    let later = steps.map(move |(&old, &new)| {
        let change = mul(embed(old, high_weight), minus_power) + embed(new, high_weight);
        value = loose_mul_add(value, base, change);
        Hash { value: add(value, 0), len } // Adding zero finishes the reduction.
    });
    first.into_iter().chain(later)
}

/// Every start of `pattern` in `text`, overlaps included, in O(n + m) time and O(1) memory.
pub fn occurrences<S: Text + ?Sized>(
    text: &S,
    pattern: impl Text,
) -> impl Iterator<Item = usize> + '_ {
    let wanted = Hash::of(pattern);
    let numbered = windows(text, wanted.len).enumerate();
    numbered.filter(move |&(_, hash)| hash == wanted).map(|(start, _)| start)
}

/// An immutable text that carries its hash: cloning, equality and use as a map key are O(1).
#[derive(Clone, Debug)]
pub struct HashedString<T = u8> {
    text: std::sync::Arc<[T]>,
    hash: Hash,
}

impl<T: Symbol> HashedString<T> {
    /// Copies and hashes a text in O(n).
    pub fn new(text: impl Text<Symbol = T>) -> Self {
        HashedString { text: text.symbols().into(), hash: Hash::of(text) }
    }

    /// The symbols.
    pub fn as_slice(&self) -> &[T] {
        &self.text
    }

    /// The hash, equal to [`Hash::of`] the text.
    pub fn to_hash(&self) -> Hash {
        self.hash
    }
}

impl<T> PartialEq for HashedString<T> {
    fn eq(&self, other: &Self) -> bool {
        self.hash == other.hash
    }
}

impl<T> Eq for HashedString<T> {}

impl<T> std::hash::Hash for HashedString<T> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.hash.hash(state);
    }
}

impl<T: Symbol> FromIterator<T> for HashedString<T> {
    fn from_iter<I: IntoIterator<Item = T>>(symbols: I) -> Self {
        Self::new(Vec::from_iter(symbols))
    }
}

// =================================================================================================
// Support code: tuned, or shared with other snippets. You need not read it to use this one.
// =================================================================================================

/// The type's name in the shared queries, which read the same in every snippet that has them.
type Other<U> = StringHash<U>;

/// The hash of a prefix, stored as `-hash * 8`. A query would otherwise negate it, and scale it as
/// `mul_add` does.
#[derive(Clone, Copy)]
struct Prefix(u64);

impl Prefix {
    const EMPTY: Prefix = Prefix(0);

    /// `-hash`, modulo P.
    #[inline]
    fn negated(self) -> u64 {
        self.0 >> 3
    }

    /// The prefix that is one symbol longer: `-hash * base - symbol`.
    #[inline]
    fn followed_by(self, symbol: impl Symbol, secrets: &Secrets) -> Prefix {
        let symbol = embed(symbol, secrets.high_weight);
        Prefix(mul_sub(self.0, secrets.base, symbol << 3) << 3)
    }

    /// The prefix that is four symbols longer. Its four products do not wait for each other.
    #[inline]
    fn followed_by_four(self, symbols: &[impl Symbol], secrets: &Secrets) -> Prefix {
        let powers = &secrets.powers.low;
        let symbol = |i: usize| embed(symbols[i], secrets.high_weight);
        let minus_term = |i: usize| (symbol(i) << 3) as u128 * (P - powers[3 - i]) as u128;
        let own_term = self.0 as u128 * powers[4] as u128;
        let scaled = minus_term(0) + minus_term(1) + minus_term(2) + own_term;
        let sum = (scaled >> 64) as u64 + ((scaled as u64 >> 3) + (P - symbol(3)));
        Prefix(add(sum & P, sum >> 61) << 3)
    }

    /// The hash of the symbols from here to the longer prefix `end`. `power` is the base to their number.
    #[inline]
    fn hash_up_to(self, end: Prefix, power: u64) -> u64 {
        mul_sub(self.0, power, end.0)
    }
}

/// Every prefix of a text. Each fourth one comes straight from the fourth before it, so that the
/// processor can work on the three between them at the same time.
#[inline]
fn all_prefixes(text: &[impl Symbol], secrets: &Secrets) -> Vec<Prefix> {
    let mut prefixes = Vec::with_capacity(text.len() + 1);
    let mut last = Prefix::EMPTY;
    let blocks = text.chunks_exact(4);
    let rest = blocks.remainder();
    for block in blocks {
        let first = last.followed_by(block[0], secrets);
        let second = first.followed_by(block[1], secrets);
        let third = second.followed_by(block[2], secrets);
        prefixes.extend([last, first, second, third]);
        last = last.followed_by_four(block, secrets);
    }
    for &symbol in rest {
        prefixes.push(last);
        last = last.followed_by(symbol, secrets);
    }
    prefixes.push(last);
    prefixes
}

/// The length of the text with these prefixes. A range checked against it is visibly within
/// `prefixes`, so the compiler drops the checks of the indices.
#[inline]
fn text_len(prefixes: &[Prefix]) -> usize {
    prefixes.len().checked_sub(1).expect("the empty prefix is always there")
}

/// The hash of a text of hash `value` followed by `text`. A block shares one reduction.
fn hash_symbol_blocks(mut value: u64, text: &[impl Symbol]) -> u64 {
    // A product is below 2^122, so 64 fit in a `u128`: a block's, and one for the hash so far.
    const BLOCK_LEN: usize = 63;
    let secrets = secrets();
    let powers = &secrets.powers.low;
    for block in text.chunks(BLOCK_LEN) {
        let mut sum = value as u128 * powers[block.len()] as u128;
        for (&symbol, &power) in block.iter().rev().zip(powers) {
            sum += embed(symbol, secrets.high_weight) as u128 * power as u128;
        }
        value = reduce(sum);
    }
    value
}

/// The hash of as many whole blocks of bytes as the text starts with, and the rest of the text.
/// A byte's term is looked up, so that a group of bytes needs one multiplication.
fn hash_byte_blocks<T: Symbol>(mut text: &[T]) -> (u64, &[T]) {
    // Eight terms below 2^61 fit in a `u64`.
    const GROUP_LEN: usize = 8;
    // A group's product is below 2^125. Seven of them, and the hash so far, fit in a `u128`.
    const GROUPS: usize = 7;
    const BLOCK_LEN: usize = GROUPS * GROUP_LEN;
    // Entry `[i][byte]` is what that byte adds at place i of a group.
    thread_local!(static TERMS: [[u64; 256]; GROUP_LEN] = std::array::from_fn(|i| {
        let power = secrets().powers.low[GROUP_LEN - 1 - i];
        std::array::from_fn(|byte| mul(byte as u64, power))
    }));

    let powers = &secrets().powers.low;
    let is_byte = |symbol: &T| std::mem::size_of::<T>() == 1 && symbol.code() >> 8 == 0;
    let mut value = 0;
    while text.len() >= BLOCK_LEN && text[..BLOCK_LEN].iter().all(is_byte) {
        let (block, rest) = text.split_at(BLOCK_LEN);
        let mut sum = value as u128 * powers[BLOCK_LEN] as u128;
        TERMS.with(|terms| {
            for (k, group) in block.chunks_exact(GROUP_LEN).enumerate() {
                let hash: u64 = (0..GROUP_LEN).map(|i| terms[i][group[i].code() as usize]).sum();
                let bytes_after = (GROUPS - 1 - k) * GROUP_LEN;
                sum += hash as u128 * powers[bytes_after] as u128;
            }
        });
        value = reduce(sum);
        text = rest;
    }
    (value, text)
}

/// Any `u128` modulo P: the sum of its three pieces of up to 61 bits.
#[inline]
fn reduce(x: u128) -> u64 {
    let sum = (x as u64 & P) + ((x >> 61) as u64 & P) + (x >> 122) as u64;
    add(sum & P, sum >> 61)
}

/// `a * b - c` modulo P, given `8 * a` and `8 * c`. Below zero, the wrap-around adds P.
#[inline]
fn mul_sub(a_times_8: u64, b: u64, c_times_8: u64) -> u64 {
    let scaled = (a_times_8 as u128 * b as u128).wrapping_sub(c_times_8 as u128);
    let high = (scaled >> 64) as u64;
    let low = scaled as u64 >> 3;
    below_p(high.wrapping_add(low))
}

/// `a * b + c` modulo P, but possibly a little over P. The next step need not wait for the rest.
#[inline]
fn loose_mul_add(a: u64, b: u64, c: u64) -> u64 {
    let scaled = a as u128 * (b << 3) as u128;
    let sum = (scaled >> 64) as u64 + ((scaled as u64 >> 3) + c);
    (sum & P) + (sum >> 61)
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
const SNIPPET: &str = "string_hash";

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
