//! An array of `i64` with versions, hashed under range assignment and range addition.
//!
//! ```
//! use templates::array_hash::{ArrayHash, Hash};
//! let before = ArrayHash::new([1, 2, 3, 11, 12, 13]);
//! let mut after = before.clone();
//! after.add(..3, 10);
//! after.fill(5.., -1);
//! assert_eq!(after.get(..3), Hash::of([11, 12, 13]));
//! assert_eq!((after.lcp(0, &before, 3), after.lcp(3, &before, 3)), (3, 2));
//! assert!(before < after);
//! ```
//!
//! An array `a` of length n hashes to `a[0] * base^(n-1) + ... + a[n-1]` modulo the prime 2^61-1,
//! for a random base. So adding x to a range adds x times the hash of that many ones. The array is a
//! lazy segment tree with four parts to a block, and an edit copies the blocks that a clone shares.
//!
//! Its hashes never compare with another snippet's. For a plain word, use this one's [`Hash::of`].
//!
//! - Time: O(n) to build, O(1) to clone, O(log n) for an edit or a range. LCP, common suffix and
//!   order take O(log n) from one index in both arrays, and otherwise O(log^2 n).
//! - Memory: about 54 bytes a value, and 160 for each of the O(log n) nodes of an edit to a clone.
//! - Collisions (proven): at most n/(2^61-2) for two ranges of length n; none across lengths. So that
//!   no two values differ by the modulus, **a value of magnitude 2^60 (1.15e18) or more panics**.
//! - Used by `cf_464e`, `cf_580e` and `range_add_equality`.
#![allow(dead_code)]

use std::cmp::Ordering;
use std::marker::PhantomData;
use std::ops::{Bound, Range, RangeBounds};
use std::rc::Rc;

/// An array of fixed length. An edit changes this version alone, and no clone of it. Arrays are
/// ordered as `Vec`s are.
///
/// Write the type as plain `ArrayHash`: `T` is always `i64`. It is there because `lcp` and the
/// other queries are the same code as in the text snippets, where `T` is the type of a symbol.
#[derive(Clone)]
pub struct ArrayHash<T = i64> {
    /// The values, padded with zeros to a power of `FAN_OUT`.
    root: Block,
    len: usize,
    /// The length without leading zeros, with the sign of the value after them. It orders most
    /// arrays that stand for numbers, and spares the cache misses of a descent.
    rank: isize,
    symbol: PhantomData<T>,
}

impl ArrayHash {
    /// Builds the array in O(n), from symbols of any type.
    pub fn new(text: impl Text) -> Self {
        let text = text.symbols();
        let root = Block::of(text, levels(text.len()));
        let mut array = ArrayHash { root, len: text.len(), rank: 0, symbol: PhantomData };
        array.update_rank();
        array
    }

    /// Replaces the value at `i`.
    #[track_caller]
    pub fn set(&mut self, i: usize, value: i64) {
        self.fill(i..=i, value);
    }

    /// Sets every value of a range.
    #[track_caller]
    pub fn fill(&mut self, range: impl RangeBounds<usize>, value: i64) {
        let value = checked(value.into());
        self.edit(range, |block, level| *block = Block::filled(value, level));
    }

    /// Adds `amount` to every value of a range.
    #[track_caller]
    pub fn add(&mut self, range: impl RangeBounds<usize>, amount: i64) {
        self.edit(range, |block, level| {
            checked(block.least as i128 + amount as i128);
            checked(block.most as i128 + amount as i128);
            block.add(amount, level);
        });
    }

    /// Applies `change` to the widest blocks that make up a range.
    #[track_caller]
    fn edit(&mut self, range: impl RangeBounds<usize>, change: impl Fn(&mut Block, Level)) {
        let (start, end) = endpoints(range, self.len);
        if start == end {
            return;
        }
        self.root.edit(start..end, levels(self.len), &change);
        let leading_zeros = self.len - self.rank.unsigned_abs();
        if start <= leading_zeros {
            self.update_rank();
        }
    }

    fn update_rank(&mut self) {
        let levels = levels(self.len);
        let everything = 0..levels[0].width;
        self.rank = match self.root.view().difference(ZEROS, everything, levels, Which::First) {
            Some(i) => (self.len - i) as isize * self.symbol(i).signum() as isize,
            None => 0,
        };
    }
}

impl<T> ArrayHash<T> {
    /// The number of values.
    pub fn len(&self) -> usize {
        self.len
    }

    /// The value at `i`.
    #[track_caller]
    pub fn symbol(&self, i: usize) -> i64 {
        assert_within(i..=i, self.len);
        let mut block = &self.root;
        let mut least = block.least; // With all that is pending above the block.
        for level in &levels(self.len)[1..] {
            let parts = match &block.parts {
                Some(parts) => parts,
                None => break,
            };
            block = &parts[level.index(i)];
            least += block.least - least_of(parts);
        }
        least
    }

    /// The hash of a range.
    #[track_caller]
    pub fn get(&self, range: impl RangeBounds<usize>) -> Hash {
        let (start, end) = endpoints(range, self.len);
        let before = mul(self.prefix(start), secrets().powers.get(end - start));
        Hash { value: sub(self.prefix(end), before), len: end - start }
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
}

impl Ord for ArrayHash {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.len != other.len || self == other {
            return self.compare(.., other, ..);
        }
        if self.rank != other.rank {
            return self.rank.cmp(&other.rank);
        }
        // Follows the first parts that differ, until all of one block's values are at most the other's.
        let mut ours = self.root.view();
        let mut theirs = other.root.view();
        for &level in &levels(self.len)[1..] {
            if ours.most <= theirs.least || theirs.most <= ours.least {
                break;
            }
            let our_part = ours.parts(level);
            let their_part = theirs.parts(level);
            let last = FAN_OUT - 1;
            let k = (0..last).find(|&k| our_part(k).hash != their_part(k).hash).unwrap_or(last);
            ours = our_part(k);
            theirs = their_part(k);
        }
        (ours.least, ours.most).cmp(&(theirs.least, theirs.most))
    }
}

impl PartialOrd for ArrayHash {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for ArrayHash {
    fn eq(&self, other: &Self) -> bool {
        self.len == other.len && self.root.hash == other.root.hash
    }
}

impl Eq for ArrayHash {}

impl Default for ArrayHash {
    fn default() -> Self {
        Self::new([0; 0])
    }
}

impl std::fmt::Debug for ArrayHash {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries((0..self.len).map(|i| self.symbol(i))).finish()
    }
}

impl<S: Symbol> FromIterator<S> for ArrayHash {
    fn from_iter<I: IntoIterator<Item = S>>(symbols: I) -> Self {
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
type Other<U> = ArrayHash<U>;

impl<T> ArrayHash<T> {
    /// How many values match from `i` and `j` on, up to `limit`.
    fn match_from<U>(&self, i: usize, other: &Other<U>, j: usize, limit: usize) -> usize {
        if i == j {
            return self.difference(other, i..i + limit, Which::First).map_or(limit, |at| at - i);
        }
        let same_symbol = |k: usize| self.symbol(i + k) == other.symbol(j + k);
        let gap = |k: usize| sub(self.prefix(i + k), other.prefix(j + k));
        let first_gap = gap(0);
        let same_span = |len: usize| mul(first_gap, secrets().powers.get(len)) == gap(len);
        longest_match(limit, same_symbol, same_span)
    }

    /// How many values match just before `i` and `j`.
    fn match_before<U>(&self, i: usize, other: &Other<U>, j: usize) -> usize {
        if i == j {
            return self.difference(other, 0..i, Which::Last).map_or(i, |at| i - 1 - at);
        }
        let same_symbol = |k: usize| self.symbol(i - 1 - k) == other.symbol(j - 1 - k);
        longest_match(i.min(j), same_symbol, |len| self.get(i - len..i) == other.get(j - len..j))
    }

    /// The first or the last index in a range at which the two arrays differ.
    fn difference<U>(&self, other: &Other<U>, range: Range<usize>, which: Which) -> Option<usize> {
        if range.is_empty() {
            return None;
        }
        // The trees may differ in height, but both start with a block that holds the range.
        let levels = levels(range.end);
        let width = levels[0].width;
        self.first_block(width).difference(other.first_block(width), range, levels, which)
    }

    fn first_block(&self, width: usize) -> View<'_> {
        let mut view = self.root.view();
        for &level in levels(self.len)[1..].iter().take_while(|level| level.width >= width) {
            view = view.parts(level)(0);
        }
        view
    }

    /// The hash of the first `len` values.
    fn prefix(&self, len: usize) -> u64 {
        let levels = levels(self.len);
        if len == levels[0].width {
            return self.root.hash;
        }
        let mut view = self.root.view();
        let mut value = 0;
        for &level in &levels[1..] {
            let part = view.parts(level);
            let whole_parts = level.index(len);
            for k in 0..whole_parts {
                value = mul_add(value, level.power, part(k).hash);
            }
            view = part(whole_parts);
        }
        value
    }
}

/// With four parts to a block, a path has half the allocations and cache misses of a binary tree's.
const FAN_OUT: usize = 4;

/// The blocks of one width.
#[derive(Clone, Copy)]
struct Level {
    /// A power of `FAN_OUT`.
    width: usize,
    /// `base^width`.
    power: u64,
    /// The hash of `width` ones.
    ones: u64,
}

impl Level {
    /// `i / width`, which the compiler cannot know to be a shift.
    fn blocks_before(self, i: usize) -> usize {
        i >> self.width.trailing_zeros()
    }

    /// Which part of its parent the block that holds `i` is.
    fn index(self, i: usize) -> usize {
        self.blocks_before(i) % FAN_OUT
    }

    /// Each block that a non-empty range meets, and the range within that block.
    fn pieces(self, range: Range<usize>) -> impl DoubleEndedIterator<Item = (usize, Range<usize>)> {
        let first = self.blocks_before(range.start);
        let last = self.blocks_before(range.end - 1);
        (first..last + 1).map(move |k| {
            let offset = k * self.width;
            (k, range.start.saturating_sub(offset)..self.width.min(range.end - offset))
        })
    }

    /// The level above, unless its width would overflow.
    fn wider(&self) -> Option<Level> {
        let width = self.width.checked_mul(FAN_OUT)?;
        let mut ones = 0;
        for _ in 0..FAN_OUT {
            ones = mul_add(ones, self.power, self.ones);
        }
        Some(Level { width, power: pow(self.power, FAN_OUT as u64), ones })
    }
}

/// The levels of an array of this length, from its root down to the single values.
#[inline]
fn levels(len: usize) -> &'static [Level] {
    thread_local!(static ALL: &'static [Level] = {
        let values = Level { width: 1, power: secrets().base, ones: 1 };
        let mut all: Vec<Level> = std::iter::successors(Some(values), Level::wider).collect();
        all.reverse();
        all.leak()
    });
    let bits = len.next_power_of_two().trailing_zeros() as usize;
    let bits_per_level = FAN_OUT.trailing_zeros() as usize;
    let height = (bits + bits_per_level - 1) / bits_per_level;
    ALL.with(|all| &all[all.len() - 1 - height..])
}

/// A node of the tree. What has been added to the whole block, and not yet to its parts, needs no
/// field: it is the gap between the block's least value and theirs.
#[derive(Clone, Default)]
struct Block {
    hash: u64,
    least: i64,
    most: i64,
    /// `None` if all the values are equal.
    parts: Option<Rc<[Block; FAN_OUT]>>,
}

impl Block {
    fn of(text: &[impl Symbol], levels: &[Level]) -> Block {
        if text.is_empty() || levels.len() == 1 {
            let value = text.first().map_or(0, |symbol| checked(symbol.code()));
            return Block::filled(value, levels[0]);
        }
        let mut chunks = text.chunks(levels[1].width);
        let parts = std::array::from_fn(|_| Block::of(chunks.next().unwrap_or(&[]), &levels[1..]));
        Block::joined(Rc::new(parts), levels[1])
    }

    fn filled(value: i64, level: Level) -> Block {
        Block { hash: shifted(0, value, level), least: value, most: value, parts: None }
    }

    /// `level` is that of the parts.
    fn joined(parts: Rc<[Block; FAN_OUT]>, level: Level) -> Block {
        let Block { mut hash, mut least, mut most, .. } = parts[0];
        for part in &parts[1..] {
            hash = mul_add(hash, level.power, part.hash);
            least = least.min(part.least);
            most = most.max(part.most);
        }
        let parts = if least < most { Some(parts) } else { None };
        Block { hash, least, most, parts }
    }

    fn add(&mut self, amount: i64, level: Level) {
        self.hash = shifted(self.hash, amount, level);
        self.least += amount;
        self.most += amount;
    }

    /// Applies `change` to the widest blocks within a range, copying those that a clone shares.
    fn edit(&mut self, range: Range<usize>, levels: &[Level], change: &impl Fn(&mut Block, Level)) {
        if range.len() == levels[0].width {
            change(self, levels[0]);
            return;
        }
        let level = levels[1];
        let mut shared_parts = match self.parts.take() {
            Some(parts) => parts,
            None => Rc::new(std::array::from_fn(|_| Block::filled(self.least, level))),
        };
        let parts = Rc::make_mut(&mut shared_parts);
        let pending = self.least - least_of(parts);
        if pending != 0 {
            for part in parts.iter_mut() {
                part.add(pending, level);
            }
        }
        for (k, piece) in level.pieces(range) {
            parts[k].edit(piece, &levels[1..], change);
        }
        *self = Block::joined(shared_parts, level);
    }

    fn view(&self) -> View<'_> {
        View { hash: self.hash, least: self.least, most: self.most, parts: self.parts.as_deref() }
    }
}

fn least_of(parts: &[Block; FAN_OUT]) -> i64 {
    parts.iter().fold(i64::MAX, |least, part| least.min(part.least))
}

/// A block as a query sees it: its hash and extremes include all that is pending above it.
#[derive(Clone, Copy)]
struct View<'a> {
    hash: u64,
    least: i64,
    most: i64,
    parts: Option<&'a [Block; FAN_OUT]>,
}

/// A block of zeros, of any width.
const ZEROS: View<'static> = View { hash: 0, least: 0, most: 0, parts: None };

#[derive(Clone, Copy)]
enum Which {
    First,
    Last,
}

impl<'a> View<'a> {
    /// A function that gives part number k. A block of equal values has parts of zeros, with the
    /// value pending.
    #[inline]
    fn parts(self, level: Level) -> impl Fn(usize) -> View<'a> {
        let pending = self.least - self.parts.map_or(0, least_of);
        move |k| {
            let stored = self.parts.map_or(ZEROS, |parts| parts[k].view());
            View {
                hash: shifted(stored.hash, pending, level),
                least: stored.least + pending,
                most: stored.most + pending,
                parts: stored.parts,
            }
        }
    }

    /// The first or the last offset in a range at which two blocks differ.
    fn difference(
        self,
        other: View<'_>,
        range: Range<usize>,
        levels: &[Level],
        which: Which,
    ) -> Option<usize> {
        if self.hash == other.hash {
            return None;
        }
        if levels.len() == 1 {
            return Some(0);
        }
        let level = levels[1];
        let our_part = self.parts(level);
        let their_part = other.parts(level);
        let search = |(k, piece)| {
            let offset = our_part(k).difference(their_part(k), piece, &levels[1..], which)?;
            Some(k * level.width + offset)
        };
        match which {
            Which::First => level.pieces(range).find_map(search),
            Which::Last => level.pieces(range).rev().find_map(search),
        }
    }
}

/// The hash of a block once `amount`, a difference of two values, is added to each value.
#[inline]
fn shifted(hash: u64, amount: i64, level: Level) -> u64 {
    if amount == 0 {
        return hash;
    }
    let residue = if amount < 0 { amount + P as i64 } else { amount };
    mul_add(residue as u64, level.ones, hash)
}

/// A value as a coefficient. Addition must commute with the hash, so unlike in the text snippets,
/// its high bits get no weight of their own.
fn embed(symbol: impl Symbol, _high_weight: u64) -> u64 {
    checked(symbol.code()).rem_euclid(P as i64) as u64
}

/// Within these limits no two values differ by P.
#[track_caller]
fn checked(value: i128) -> i64 {
    assert!(value.unsigned_abs() < 1 << 60, "the value {value} is not between -2^60 and 2^60");
    value as i64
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
const SNIPPET: &str = "array_hash";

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
