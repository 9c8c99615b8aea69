//! A persistent string of up to 2^63 symbols, hashed under every edit, modulo 2^127-1.
//!
//! ```
//! use templates::rope_hash::{Hash, RopeHash};
//! let mut text = RopeHash::new("ab").repeat(500_000_000_000_000_000);
//! let before = text.clone();
//! text.reverse(2..6);
//! text.fill(6..8, b'c');
//! assert_eq!(text.get(..9), Hash::of("abbabacca"));
//! assert_eq!(text.lcp(0, &before, 0), 2);
//! ```
//!
//! - Time: O(1) to clone; O(log n) at worst for an edit or a range; O(log^2 n) for LCP and order.
//! - Memory: about 130 bytes a symbol given, and as much for each of the O(log n) nodes of an edit.
//!   Versions share nodes, and a node is freed with the last version that uses it.
//! - Collisions (proven): at most n/(2^127-2) for two texts of length n, which is below 2^-67 at
//!   10^18; none across lengths. A length of 2^63 panics.
//! - Verified by `cf_580e` and `text_editor`.
#![allow(dead_code)]

use std::ops::{Bound, RangeBounds};
use std::rc::Rc;

/// The hash of a text, with its length. The order of hashes is arbitrary, not lexicographic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hash {
    value: u128,
    len: usize,
}

impl Hash {
    /// The hash of the empty text.
    pub const EMPTY: Hash = Hash { value: 0, len: 0 };

    /// Hashes a whole text in O(n).
    pub fn of(text: impl Text) -> Hash {
        text.symbols().iter().copied().collect()
    }

    /// The hash of one symbol.
    pub fn single(symbol: impl Symbol) -> Hash {
        assert!(symbol.code().unsigned_abs() < 1 << 126, "a symbol must fit in 126 bits");
        Hash { value: symbol.code().rem_euclid(P as i128) as u128, len: 1 }
    }

    /// The length of the hashed text.
    pub fn len(self) -> usize {
        self.len
    }

    /// Whether the hashed text is empty.
    pub fn is_empty(self) -> bool {
        self.len == 0
    }

    /// The hash of this text followed by `suffix`, in O(log n).
    #[must_use]
    pub fn concat(self, suffix: Hash) -> Hash {
        let value = mul_add(self.value, power(suffix.len), suffix.value);
        Hash { value, len: total_len(self.len, suffix.len) }
    }

    /// The hash and the length in one word, through SipHash, which adds 2^-64 to the bound.
    pub fn value(self) -> u64 {
        secret(("value", self))
    }
}

impl<T: Symbol> FromIterator<T> for Hash {
    fn from_iter<I: IntoIterator<Item = T>>(symbols: I) -> Hash {
        symbols.into_iter().map(Hash::single).fold(Hash::EMPTY, Hash::concat)
    }
}

/// A text as an AVL tree. An edit changes this version alone, and no clone of it.
#[derive(Clone)]
pub struct RopeHash<T = u8> {
    root: Option<Rc<Node<T>>>,
    is_flipped: bool,
}

struct Node<T> {
    /// The hash forwards and backwards.
    values: [u128; 2],
    /// `base^len`.
    power: u128,
    len: usize,
    /// Below 92, which bounds every recursion here, that of `Drop` too.
    height: u8,
    /// Meaningful in a leaf, whose children are empty.
    symbol: T,
    children: [RopeHash<T>; 2],
}

/// A node, and whether it is read backwards.
type View<'a, T> = (&'a Node<T>, bool);

#[inline]
fn halves<T>((node, is_flipped): View<'_, T>) -> Option<[View<'_, T>; 2]> {
    let half = |side: bool| {
        let child = &node.children[(side ^ is_flipped) as usize];
        Some((child.root.as_deref()?, child.is_flipped ^ is_flipped))
    };
    Some([half(false)?, half(true)?])
}

impl<T: Symbol> RopeHash<T> {
    /// Builds the rope of a text in O(n).
    pub fn new(text: impl Text<Symbol = T>) -> Self {
        Self::build(text.symbols(), &mut Default::default())
    }

    /// The number of symbols.
    pub fn len(&self) -> usize {
        self.root.as_ref().map_or(0, |node| node.len)
    }

    /// Whether there are no symbols.
    pub fn is_empty(&self) -> bool {
        self.root.is_none()
    }

    /// The symbol at `i`.
    #[track_caller]
    pub fn symbol(&self, i: usize) -> T {
        self.descend(endpoints(i..=i, self.len()).0, |_| ()).unwrap().symbol
    }

    /// This text followed by `suffix`.
    #[must_use]
    pub fn concat(&self, suffix: &Self) -> Self {
        Self::join(self.clone(), suffix.clone())
    }

    /// The text of a range.
    #[must_use]
    #[track_caller]
    pub fn slice(&self, range: impl RangeBounds<usize>) -> Self {
        let (start, end) = endpoints(range, self.len());
        self.clone().cut(start, end)
    }

    /// `times` copies of the text.
    #[must_use]
    pub fn repeat(&self, times: usize) -> Self {
        let (mut all, mut copies) = (Self::default(), self.clone());
        for bit in 0..usize::BITS - times.leading_zeros() {
            copies = if bit == 0 { copies } else { copies.concat(&copies) };
            all = if times >> bit & 1 == 1 { all.concat(&copies) } else { all };
        }
        all
    }

    /// Puts `text` in the place of a range.
    #[track_caller]
    pub fn replace(&mut self, range: impl RangeBounds<usize>, text: &Self) {
        let (start, end) = endpoints(range, self.len());
        *self = self.slice(..start).concat(text).concat(&self.slice(end..));
    }

    /// Inserts `text` before index `at`.
    #[track_caller]
    pub fn insert(&mut self, at: usize, text: &Self) {
        self.replace(at..at, text);
    }

    /// Inserts a copy of a range before index `at`, which may lie within it.
    #[track_caller]
    pub fn insert_copy(&mut self, at: usize, range: impl RangeBounds<usize>) {
        self.insert(at, &self.slice(range));
    }

    /// Removes a range.
    #[track_caller]
    pub fn remove(&mut self, range: impl RangeBounds<usize>) {
        self.replace(range, &Self::default());
    }

    /// Reverses a range.
    #[track_caller]
    pub fn reverse(&mut self, range: impl RangeBounds<usize>) {
        let (start, end) = endpoints(range, self.len());
        self.replace(start..end, &self.slice(start..end).flipped());
    }

    /// Sets every symbol of a range.
    #[track_caller]
    pub fn fill(&mut self, range: impl RangeBounds<usize>, symbol: T) {
        let (start, end) = endpoints(range, self.len());
        self.replace(start..end, &Self::leaf(symbol).repeat(end - start));
    }

    /// The hash of a range.
    #[track_caller]
    pub fn get(&self, range: impl RangeBounds<usize>) -> Hash {
        let (start, end) = endpoints(range, self.len());
        let value = mul_add(self.prefix(start), P - power(end - start), self.prefix(end));
        Hash { value, len: end - start }
    }

    /// The hash of a range read backwards.
    #[track_caller]
    pub fn reversed(&self, range: impl RangeBounds<usize>) -> Hash {
        let (start, end) = endpoints(range, self.len());
        self.clone().flipped().get(self.len() - end..self.len() - start)
    }

    /// Whether a range reads the same both ways.
    #[track_caller]
    pub fn is_palindrome(&self, range: impl RangeBounds<usize>) -> bool {
        let (start, end) = endpoints(range, self.len());
        self.get(start..end) == self.reversed(start..end)
    }

    /// The length of the longest common prefix of `self[i..]` and `other[j..]`.
    #[track_caller]
    pub fn lcp<U: Symbol>(&self, i: usize, other: &RopeHash<U>, j: usize) -> usize {
        self.common_prefix(i.., other, j..)
    }

    /// The length of the longest common prefix of `self[range]` and `other[other_range]`.
    #[track_caller]
    pub fn common_prefix<U: Symbol>(
        &self,
        range: impl RangeBounds<usize>,
        other: &RopeHash<U>,
        other_range: impl RangeBounds<usize>,
    ) -> usize {
        let (i, end) = endpoints(range, self.len());
        let (j, other_end) = endpoints(other_range, other.len());
        // Each whole node here that matches extends the other's prefix to a longer one of its own.
        let (mut at, mut limit, mut value) = (0, end.min(i + (other_end - j)), other.prefix(j));
        let mut pending = Vec::from_iter(self.view());
        while let Some((node, is_flipped)) = pending.pop().filter(|_| at < limit) {
            let next = at + node.len;
            if next <= i {
                at = next;
                continue;
            }
            if at >= i && next <= limit {
                let extended = mul_add(value, node.power, node.values[is_flipped as usize]);
                if extended == other.prefix(j + (next - i)) {
                    (at, value) = (next, extended);
                    continue;
                }
                limit = next - 1;
            }
            pending.extend(halves((node, is_flipped)).into_iter().flatten().rev());
        }
        limit - i
    }

    /// Compares `self[range]` with `other[other_range]` lexicographically.
    #[track_caller]
    pub fn compare<U: Symbol>(
        &self,
        range: impl RangeBounds<usize>,
        other: &RopeHash<U>,
        other_range: impl RangeBounds<usize>,
    ) -> std::cmp::Ordering {
        let (i, end) = endpoints(range, self.len());
        let (j, other_end) = endpoints(other_range, other.len());
        let len = self.common_prefix(i..end, other, j..other_end);
        let ours = (i + len < end).then(|| self.symbol(i + len).code());
        ours.cmp(&(j + len < other_end).then(|| other.symbol(j + len).code()))
    }

    fn view(&self) -> Option<View<'_, T>> {
        Some((self.root.as_deref()?, self.is_flipped))
    }

    /// The leaf at `i`, or the last one. `pass` sees the nodes to its left, in order.
    #[inline]
    fn descend(&self, mut i: usize, mut pass: impl FnMut(View<'_, T>)) -> Option<&Node<T>> {
        let mut view = self.view()?;
        while let Some([left, right]) = halves(view) {
            view = if i < left.0.len { left } else { right };
            if i >= left.0.len {
                i -= left.0.len;
                pass(left);
            }
        }
        Some(view.0)
    }

    fn prefix(&self, len: usize) -> u128 {
        let mut value = 0;
        let mut append = |(node, is_flipped): View<'_, T>| {
            value = mul_add(value, node.power, node.values[is_flipped as usize]);
        };
        match self.view() {
            Some(whole) if len == whole.0.len => append(whole),
            _ => drop(self.descend(len, append)),
        }
        value
    }

    fn height(&self) -> u8 {
        self.root.as_ref().map_or(0, |node| node.height)
    }

    fn flipped(self) -> Self {
        RopeHash { is_flipped: !self.is_flipped, ..self }
    }

    fn children(&self) -> [Self; 2] {
        let [left, right] = self.root.as_ref().unwrap().children.clone();
        if self.is_flipped { [right.flipped(), left.flipped()] } else { [left, right] }
    }

    /// Equal symbols share a leaf, which halves the memory.
    fn build(text: &[T], leaves: &mut std::collections::BTreeMap<i128, Self>) -> Self {
        let (left, right) = text.split_at(text.len() / 2);
        match *text {
            [] => Self::default(),
            [symbol] => leaves.entry(symbol.code()).or_insert_with(|| Self::leaf(symbol)).clone(),
            _ => Self::pair(Self::build(left, leaves), Self::build(right, leaves)),
        }
    }

    fn leaf(symbol: T) -> Self {
        let (values, children) = ([Hash::single(symbol).value; 2], Default::default());
        let node = Node { values, power: power(1), len: 1, height: 1, symbol, children };
        RopeHash { root: Some(Rc::new(node)), is_flipped: false }
    }

    fn pair(left: Self, right: Self) -> Self {
        let [(a, a_flip), (b, b_flip)] = [&left, &right].map(|half| half.view().unwrap());
        let forward = mul_add(a.values[a_flip as usize], b.power, b.values[b_flip as usize]);
        let backward = mul_add(b.values[!b_flip as usize], a.power, a.values[!a_flip as usize]);
        let (values, power) = ([forward, backward], mul_add(a.power, b.power, 0));
        let (len, height, symbol) = (total_len(a.len, b.len), a.height.max(b.height) + 1, a.symbol);
        let node = Node { values, power, len, height, symbol, children: [left, right] };
        RopeHash { root: Some(Rc::new(node)), is_flipped: false }
    }

    /// Takes time in proportion to the difference in height.
    fn join(left: Self, right: Self) -> Self {
        if left.height() < right.height() {
            return Self::join(right.flipped(), left.flipped()).flipped();
        }
        if right.is_empty() {
            return left;
        }
        if left.height() <= right.height() + 1 {
            return Self::pair(left, right);
        }
        let [first, rest] = left.children();
        let rest = Self::join(rest, right);
        if rest.height() <= first.height() + 1 {
            return Self::pair(first, rest);
        }
        let [middle, last] = rest.children();
        if middle.height() <= last.height() {
            return Self::pair(Self::pair(first, middle), last);
        }
        let [second, third] = middle.children();
        Self::pair(Self::pair(first, second), Self::pair(third, last))
    }

    fn cut(self, start: usize, end: usize) -> Self {
        if start == end || end - start == self.len() {
            return if start == end { Self::default() } else { self };
        }
        let [left, right] = self.children();
        let len = left.len();
        let right = right.cut(start.saturating_sub(len), end.saturating_sub(len));
        Self::join(left.cut(start.min(len), end.min(len)), right)
    }
}

impl<T> Default for RopeHash<T> {
    fn default() -> Self {
        RopeHash { root: None, is_flipped: false }
    }
}

impl<T: Symbol> FromIterator<T> for RopeHash<T> {
    fn from_iter<I: IntoIterator<Item = T>>(symbols: I) -> Self {
        Self::new(Vec::from_iter(symbols))
    }
}

fn total_len(a: usize, b: usize) -> usize {
    assert!(a + b <= isize::MAX as usize, "a rope must be shorter than 2^{}", usize::BITS - 1);
    a + b
}

const P: u128 = (1 << 127) - 1;

#[inline]
fn mul_add(a: u128, b: u128, c: u128) -> u128 {
    let add = |x: u128, y: u128| (x + y).min((x + y).wrapping_sub(P));
    let (a_low, a_high, b_low, b_high) = (a as u64 as u128, a >> 64, b as u64 as u128, b >> 64);
    let middle = a_low * b_high + a_high * b_low;
    let (low, carry) = (a_low * b_low).overflowing_add(middle << 64);
    let high = a_high * b_high + (middle >> 64) + carry as u128;
    add(add(high << 1 | low >> 127, low & P), c)
}

/// `base^exponent`.
fn power(exponent: usize) -> u128 {
    thread_local!(static SQUARES: Vec<u128> = {
        let draw = |i: u32| (secret(("high", i)) as u128) << 63 ^ secret(("low", i)) as u128;
        let base = (0..).map(draw).find(|base| (1..P).contains(base));
        std::iter::successors(base, |&x| Some(mul_add(x, x, 0))).take(64).collect()
    });
    let bits = (0..usize::BITS - exponent.leading_zeros()).filter(|bit| exponent >> bit & 1 == 1);
    SQUARES.with(|squares| bits.fold(1, |power, bit| mul_add(power, squares[bit as usize], 0)))
}

// region: shared symbols
/// A `bool`, `char` or integer of up to 64 bits. Equal values are equal symbols, whatever the type.
pub trait Symbol: Copy {
    /// The symbol's numeric value.
    fn code(self) -> i128;
}

macro_rules! impl_symbol {
    ($($t:ty)*) => {$(
        impl Symbol for $t {
            #[inline]
            fn code(self) -> i128 {
                self as i128
            }
        }
    )*};
}
impl_symbol!(bool char u8 u16 u32 u64 usize i8 i16 i32 i64 isize);

/// A slice, array or `Vec` of symbols, or a string, which counts as its UTF-8 bytes.
pub trait Text {
    /// The type of one symbol.
    type Symbol: Symbol;
    /// The symbols, in order.
    fn symbols(&self) -> &[Self::Symbol];
}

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
    [T: Symbol] Vec<T> => T, Vec::as_slice;
    [T: Symbol, const N: usize] [T; N] => T, AsRef::as_ref;
    [S: Text + ?Sized] &S => S::Symbol, S::symbols;
}
// endregion

// region: shared ranges
#[inline]
#[track_caller]
fn endpoints(range: impl RangeBounds<usize>, len: usize) -> (usize, usize) {
    let (start, end) = unchecked_endpoints(range, len);
    if start > end || end > len {
        bad_range(start, end, len);
    }
    (start, end)
}

#[inline]
fn unchecked_endpoints(range: impl RangeBounds<usize>, len: usize) -> (usize, usize) {
    let start = match range.start_bound() {
        Bound::Included(&i) => i,
        Bound::Excluded(&i) => i.saturating_add(1),
        Bound::Unbounded => 0,
    };
    match range.end_bound() {
        Bound::Included(&i) => (start, i.saturating_add(1)),
        Bound::Excluded(&i) => (start, i),
        Bound::Unbounded => (start, len),
    }
}

#[cold]
#[track_caller]
fn bad_range(start: usize, end: usize, len: usize) -> ! {
    panic!("range {start}..{end} is not within 0..{len}")
}
// endregion

// region: shared seeding
/// The seed behind this snippet's keys: drawn from the OS once per process, unless the
/// environment variable `HASH_SEED` fixes it. Print it to replay a run.
pub fn seed() -> u64 {
    use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
    static DRAW: std::sync::Once = std::sync::Once::new();
    static SEED: AtomicU64 = AtomicU64::new(0);
    DRAW.call_once(|| {
        let os = std::collections::hash_map::RandomState::new();
        let seed = match std::env::var("HASH_SEED") {
            Ok(text) => text.trim().parse().expect("HASH_SEED must be a u64"),
            Err(_) => std::hash::Hasher::finish(&std::hash::BuildHasher::build_hasher(&os)),
        };
        SEED.store(seed, Relaxed);
    });
    SEED.load(Relaxed)
}

/// A secret word for each name, the same in every thread: SipHash-2-4, keyed by the seed.
#[allow(deprecated)] // No other hasher in `std` takes a key.
fn secret(name: impl std::hash::Hash) -> u64 {
    let mut sip = std::hash::SipHasher::new_with_keys(seed(), 0);
    std::hash::Hash::hash(&name, &mut sip);
    std::hash::Hasher::finish(&sip)
}
// endregion
