//! A persistent string of fewer than 2^63 symbols, hashed under every edit, modulo 2^127-1.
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
//! A text `s` of length n hashes to `s[0] * base^(n-1) + ... + s[n-1]` modulo the prime 2^127-1, for
//! a random base. The text is a balanced tree with a few symbols in each leaf, and each node has its
//! hash in both directions. Every edit is a few cuts and joins. Nodes never change, so a copy of a
//! range shares them, and a reversal only flips a flag.
//!
//! Its hashes never compare with another snippet's. For a plain word, use this one's [`Hash::of`].
//!
//! - Time: O(1) to clone; O(log n) at worst for an edit or a range; O(log^2 n) for LCP and order.
//! - Memory: about 32 bytes a symbol given, and 96 for each of the O(log n) nodes of an edit.
//!   Versions share nodes, and a node is freed with the last version that uses it.
//! - Collisions (proven): at most n/(2^127-2) for two texts of length n, which is below 2^-64 at
//!   any length; none across lengths. A length of 2^63 panics.
//! - Used by `text_editor`.
#![allow(dead_code)]

use std::ops::{Bound, RangeBounds};
use std::rc::Rc;

/// A text as a height-balanced tree. An edit changes this version alone, and no clone of it.
#[derive(Clone)]
pub struct RopeHash<T = u8> {
    /// `None` for the empty text.
    root: Option<Rc<Node<T>>>,
    /// Whether the root is read backwards.
    is_flipped: bool,
    /// Zero for a leaf. It bounds all recursion, `Drop`'s too.
    height: u8,
}

impl<T: Symbol> RopeHash<T> {
    /// Builds the rope of a text in O(n).
    pub fn new(text: impl Text<Symbol = T>) -> Self {
        let text = text.symbols();
        if text.len() <= LEAF_LEN {
            return Self::leaf(text.len(), |i| text[i]);
        }
        // The cut falls between whole leaves, so that only the last one is not full.
        let left_leaves = (text.len() / LEAF_LEN + 1) / 2;
        let (left, right) = text.split_at(left_leaves * LEAF_LEN);
        Self::join(Self::new(left), Self::new(right))
    }

    /// The number of symbols.
    pub fn len(&self) -> usize {
        self.view().map_or(0, View::len)
    }

    /// The symbol at `i`.
    #[track_caller]
    pub fn symbol(&self, i: usize) -> T {
        assert_within(i..=i, self.len());
        self.view().unwrap().symbol(i)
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
        let mut all = Self::default();
        let mut copies = self.clone(); // 2^bit of them.
        for bit in 0..usize::BITS - times.leading_zeros() {
            if bit > 0 {
                copies = copies.concat(&copies);
            }
            if times >> bit & 1 == 1 {
                all = all.concat(&copies);
            }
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
        self.replace(start..end, &Self::new([symbol]).repeat(end - start));
    }

    /// The hash of a range.
    #[track_caller]
    pub fn get(&self, range: impl RangeBounds<usize>) -> Hash {
        let (start, end) = endpoints(range, self.len());
        let mut path = Vec::with_capacity(self.height as usize + 1);
        let before = self.prefix(start, &mut path);
        let through = self.prefix(end, &mut path);
        let value = mul_add(before, P - power(end - start), through);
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

/// Shows the first thousand symbols.
impl<T: Symbol + std::fmt::Debug> std::fmt::Debug for RopeHash<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let shown = self.len().min(1000);
        f.debug_list().entries((0..shown).map(|i| self.symbol(i))).finish()?;
        if shown < self.len() {
            write!(f, " and {} more", self.len() - shown)?;
        }
        Ok(())
    }
}

impl<T> Default for RopeHash<T> {
    fn default() -> Self {
        RopeHash { root: None, is_flipped: false, height: 0 }
    }
}

impl<T: Symbol> FromIterator<T> for RopeHash<T> {
    fn from_iter<I: IntoIterator<Item = T>>(symbols: I) -> Self {
        Self::new(Vec::from_iter(symbols))
    }
}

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

    /// The hash in 8 bytes, for storing many. It adds 2^64/(2^127-2), about 2^-63, to the bound,
    /// whether or not the texts have one length.
    pub fn key(self) -> Key {
        // For two different hashes, these sums differ by a random residue. Fewer than 2^64 of the
        // residues leave the low word as it is.
        thread_local!(static WEIGHTS: [u128; 2] = ["value", "length"].map(secret_element));
        let [value_weight, len_weight] = WEIGHTS.with(|weights| *weights);
        let len_term = mul_add(self.len as u128, len_weight, 0);
        Key(mul_add(self.value, value_weight, len_term) as u64)
    }

    /// The hash and the length as a number, through SipHash, which adds 2^-64 to the bound.
    pub fn value(self) -> u64 {
        secret(("value", self))
    }
}

impl<T: Symbol> FromIterator<T> for Hash {
    fn from_iter<I: IntoIterator<Item = T>>(symbols: I) -> Hash {
        symbols.into_iter().map(Hash::single).fold(Hash::EMPTY, Hash::concat)
    }
}

/// A hash in 8 bytes, for sets, maps and sorting. It is opaque, so that it cannot be fed to a
/// polynomial hash as a symbol, or compared with another snippet's key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key(u64);

// =================================================================================================
// Support code: tuned, or shared with other snippets. You need not read it to use this one.
// =================================================================================================

/// The type's name in the shared queries, which read the same in every snippet that has them.
type Other<U> = RopeHash<U>;

/// How much the heights of two siblings may differ. With 1, as in an AVL tree, an edit copies a
/// quarter more nodes. With 2 the height still stays below 115.
const SLACK: u8 = 2;
/// A longer leaf would save memory, but a query hashes part of one symbol by symbol.
const LEAF_LEN: usize = 8;
/// All the bits of a `usize` but the top one, which `Digest` uses.
const MAX_LEN: usize = usize::MAX / 2;

struct Node<T> {
    digest: Digest,
    content: Content<T>,
}

enum Content<T> {
    /// Only as many of these count as the digest says.
    Leaf(Box<[T; LEAF_LEN]>),
    /// The first is never lower than the second.
    Children([Rc<Node<T>>; 2]),
}

/// What a node knows of its text.
///
/// An edit of a huge text makes a hundred nodes, so their size decides what fits in memory. A node
/// and its counts just fit in a 96-byte allocation, and one more byte would make that 112. Each of
/// the four numbers here leaves its top bit free, so a node's four flags are kept in those bits.
/// Only the methods below know that.
#[repr(C, packed(8))]
struct Digest {
    /// The hash forwards and backwards. Top bit i says that child i is read backwards.
    values: [u128; 2],
    /// `base^len`. Its top bit says that the children's heights differ by 1.
    power: u128,
    /// Its top bit says that the children's heights differ by 2.
    len: usize,
}

impl Digest {
    fn with_flags(self, are_flipped: [bool; 2], height_gap: u8) -> Digest {
        let flag = |is_set: bool| (is_set as u128) << (u128::BITS - 1);
        let [forward, backward] = self.values;
        Digest {
            values: [forward | flag(are_flipped[0]), backward | flag(are_flipped[1])],
            power: self.power | flag(height_gap == 1),
            len: self.len | usize::from(height_gap == 2) << (usize::BITS - 1),
        }
    }

    fn value(&self, is_backwards: bool) -> u128 {
        self.values[usize::from(is_backwards)] & P
    }

    fn power(&self) -> u128 {
        self.power & P
    }

    fn len(&self) -> usize {
        self.len & MAX_LEN
    }

    fn is_child_flipped(&self, child: usize) -> bool {
        self.values[child] > P
    }

    /// How much lower the second child is than the first.
    fn height_gap(&self) -> u8 {
        u8::from(self.power > P) + 2 * u8::from(self.len > MAX_LEN)
    }
}

/// A node as a query sees it. Unlike a rope, it borrows the node and does not know its height.
#[derive(Clone, Copy)]
struct View<'a, T> {
    node: &'a Rc<Node<T>>,
    is_flipped: bool,
}

impl<'a, T: Copy> View<'a, T> {
    fn len(self) -> usize {
        self.node.digest.len()
    }

    fn value(self) -> u128 {
        self.node.digest.value(self.is_flipped)
    }

    fn flipped(self) -> Self {
        View { node: self.node, is_flipped: !self.is_flipped }
    }

    /// The hash of a text of hash `value`, followed by this one.
    fn after(self, value: u128) -> u128 {
        mul_add(value, self.node.digest.power(), self.value())
    }

    /// The children in the order that they are read in, or `None` for a leaf.
    #[inline]
    fn halves(self) -> Option<[Self; 2]> {
        let children = match &self.node.content {
            Content::Children(children) => children,
            Content::Leaf(_) => return None,
        };
        let child = |i: usize| View {
            node: &children[i],
            is_flipped: self.node.digest.is_child_flipped(i) != self.is_flipped,
        };
        let first = usize::from(self.is_flipped);
        Some([child(first), child(1 - first)])
    }

    fn symbol(mut self, mut i: usize) -> T {
        while let Some([left, right]) = self.halves() {
            if i < left.len() {
                self = left;
            } else {
                i -= left.len();
                self = right;
            }
        }
        match &self.node.content {
            Content::Leaf(symbols) if self.is_flipped => symbols[self.len() - 1 - i],
            Content::Leaf(symbols) => symbols[i],
            Content::Children(_) => unreachable!(),
        }
    }
}

/// A node on the way down to a position, with the length and the hash of all that precedes it.
#[derive(Clone, Copy)]
struct Step<'a, T> {
    view: View<'a, T>,
    start: usize,
    before: u128,
}

impl<T: Symbol> RopeHash<T> {
    fn view(&self) -> Option<View<'_, T>> {
        Some(View { node: self.root.as_ref()?, is_flipped: self.is_flipped })
    }

    fn flipped(self) -> Self {
        RopeHash { is_flipped: !self.is_flipped, ..self }
    }

    /// The hash of the first `len` symbols. `path` is left leading to the leaf after them, and the
    /// next call starts from as much of it as it can.
    fn prefix<'a>(&'a self, len: usize, path: &mut Vec<Step<'a, T>>) -> u128 {
        if len == self.len() {
            return self.view().map_or(0, View::value);
        }
        let holds_len = |step: &Step<T>| (step.start..step.start + step.view.len()).contains(&len);
        path.truncate(path.partition_point(holds_len));
        let from_root = Step { view: self.view().unwrap(), start: 0, before: 0 };
        let mut step = path.pop().unwrap_or(from_root);
        loop {
            path.push(step);
            let Step { view, start, before } = step;
            step = match view.halves() {
                None => return horner(before, (0..len - start).map(|i| view.symbol(i))),
                Some([left, _]) if len < start + left.len() => Step { view: left, start, before },
                Some([left, right]) => {
                    Step { view: right, start: start + left.len(), before: left.after(before) }
                }
            };
        }
    }

    /// How many symbols match from `i` and `j` on, up to `limit`. It goes through this rope's nodes
    /// from left to right, skips each that matches whole, and splits the others.
    fn match_from<U: Symbol>(&self, i: usize, other: &Other<U>, j: usize, limit: usize) -> usize {
        let in_other = |position: usize| j + (position - i);
        let mut other_path = Vec::new();
        let mut pending: Vec<View<T>> = self.view().into_iter().collect();
        // Where the next node starts, and the hash of `other` up to the matching position.
        let mut start = 0;
        let mut other_prefix = 0;
        // The match is known to go no further than this.
        let mut end = i + limit;
        while start < end {
            let view = pending.pop().expect("`end` is within the text");
            let next = start + view.len();
            if next <= i {
                start = next;
                continue;
            }
            if i < start && next <= end {
                let extended = view.after(other_prefix);
                if extended == other.prefix(in_other(next), &mut other_path) {
                    start = next;
                    other_prefix = extended;
                    continue;
                }
                end = next - 1;
            }
            if let Some([left, right]) = view.halves() {
                pending.extend([right, left]);
                continue;
            }
            let differs =
                |&k: &usize| view.symbol(k - start).code() != other.symbol(in_other(k)).code();
            end = (start.max(i)..next.min(end)).find(differs).unwrap_or(end);
            start = next;
            other_prefix = other.prefix(in_other(next.min(end)), &mut other_path);
        }
        end - i
    }

    /// How many symbols match just before `i` and `j`.
    fn match_before<U: Symbol>(&self, i: usize, other: &Other<U>, j: usize) -> usize {
        let ours = self.clone().flipped();
        let theirs = other.clone().flipped();
        ours.match_from(self.len() - i, &theirs, other.len() - j, i.min(j))
    }

    /// The two halves of a rope that is no leaf, in the order that they are read in.
    fn children(&self) -> [Self; 2] {
        let view = self.view().unwrap();
        let [left, right] = view.halves().unwrap();
        let higher = self.height - 1;
        let lower = higher - view.node.digest.height_gap();
        let rope = |half: View<T>, height: u8| RopeHash {
            root: Some(half.node.clone()),
            is_flipped: half.is_flipped,
            height,
        };
        if self.is_flipped {
            [rope(left, lower), rope(right, higher)]
        } else {
            [rope(left, higher), rope(right, lower)]
        }
    }

    fn leaf(len: usize, symbol: impl Fn(usize) -> T) -> Self {
        if len == 0 {
            return Self::default();
        }
        // The last symbol pads the leaf.
        let symbols: [T; LEAF_LEN] = std::array::from_fn(|i| symbol(i.min(len - 1)));
        let forward = horner(0, symbols[..len].iter());
        let backward = horner(0, symbols[..len].iter().rev());
        let digest = Digest { values: [forward, backward], power: power(len), len };
        let node = Node { digest, content: Content::Leaf(Box::new(symbols)) };
        RopeHash { root: Some(Rc::new(node)), is_flipped: false, height: 0 }
    }

    /// One node over two ropes that are not empty, and whose heights are within `SLACK`.
    fn pair(left: Self, right: Self) -> Self {
        if left.height < right.height {
            return Self::pair(right.flipped(), left.flipped()).flipped();
        }
        let height = left.height + 1;
        let height_gap = left.height - right.height;
        debug_assert!(height_gap <= SLACK);
        let first = left.view().unwrap();
        let second = right.view().unwrap();
        let forward = second.after(first.value());
        let backward = first.flipped().after(second.flipped().value());
        let digest = Digest {
            values: [forward, backward],
            power: mul_add(first.node.digest.power(), second.node.digest.power(), 0),
            len: total_len(first.len(), second.len()),
        };
        let digest = digest.with_flags([left.is_flipped, right.is_flipped], height_gap);
        let content = Content::Children([left.root.unwrap(), right.root.unwrap()]);
        RopeHash { root: Some(Rc::new(Node { digest, content })), is_flipped: false, height }
    }

    /// Any two ropes as one, in time proportional to the difference of their heights.
    fn join(left: Self, right: Self) -> Self {
        if left.is_empty() {
            return right;
        }
        if right.is_empty() {
            return left;
        }
        if left.height.abs_diff(right.height) <= SLACK {
            return Self::pair(left, right);
        }
        if left.height < right.height {
            return Self::join(right.flipped(), left.flipped()).flipped();
        }
        let [first, rest] = left.children();
        // The double rotation of an AVL tree.
        if first.height < rest.height && left.height == right.height + SLACK + 1 {
            let [second, third] = rest.children();
            return Self::pair(Self::pair(first, second), Self::pair(third, right));
        }
        Self::join(first, Self::join(rest, right))
    }

    /// The text of `start..end`.
    fn cut(self, start: usize, end: usize) -> Self {
        if end - start == self.len() {
            return self;
        }
        if start == end || self.height == 0 {
            return Self::leaf(end - start, |i| self.symbol(start + i));
        }
        let [left, right] = self.children();
        let middle = left.len();
        let right = right.cut(start.saturating_sub(middle), end.saturating_sub(middle));
        let left = left.cut(start.min(middle), end.min(middle));
        Self::join(left, right)
    }
}

fn total_len(a: usize, b: usize) -> usize {
    assert!(a + b <= MAX_LEN, "a rope must be shorter than 2^{}", usize::BITS - 1);
    a + b
}

/// A Mersenne prime. 2^127 is 1 modulo P, so a number is reduced by adding up its 127-bit pieces.
const P: u128 = (1 << 127) - 1;

/// `(a * b + c) % P`.
#[inline]
fn mul_add(a: u128, b: u128, c: u128) -> u128 {
    let halves = |x: u128| (x as u64 as u128, x >> 64);
    let (a_low, a_high) = halves(a);
    let (b_low, b_high) = halves(b);
    // The product is `high * 2^128 + low`.
    let middle = a_low * b_high + a_high * b_low;
    let (low, carry) = (a_low * b_low).overflowing_add(middle << 64);
    let high = a_high * b_high + (middle >> 64) + carry as u128;
    let add = |x: u128, y: u128| (x + y).min((x + y).wrapping_sub(P));
    let product = add(high << 1 | low >> 127, low & P);
    add(product, c)
}

/// The hash of a text of hash `value`, followed by these symbols.
fn horner(mut value: u128, symbols: impl Iterator<Item = impl Symbol>) -> u128 {
    let base = power(1);
    for symbol in symbols {
        value = mul_add(value, base, Hash::single(symbol).value);
    }
    value
}

/// `base^exponent`.
fn power(exponent: usize) -> u128 {
    // Entry i is `base^(2^i)`.
    thread_local!(static SQUARES: Vec<u128> = {
        let squares = std::iter::successors(Some(secret_element("base")), |&x| Some(mul_add(x, x, 0)));
        squares.take(usize::BITS as usize).collect()
    });
    SQUARES.with(|squares| {
        let mut power = 1;
        for bit in 0..usize::BITS - exponent.leading_zeros() {
            if exponent >> bit & 1 == 1 {
                power = mul_add(power, squares[bit as usize], 0);
            }
        }
        power
    })
}

/// A secret that is uniform in `1..P`: 127 bits are drawn until they fit.
fn secret_element(name: &str) -> u128 {
    let word = |attempt: u32, half: &str| secret((name, attempt, half)) as u128;
    let mut draws = (0..).map(|attempt| (word(attempt, "high") << 64 | word(attempt, "low")) >> 1);
    draws.find(|draw| (1..P).contains(draw)).unwrap()
}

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
const SNIPPET: &str = "rope_hash";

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
