//! Hashes, palindrome tests, LCP and order of the words along the paths of a labelled tree.
//!
//! ```
//! use templates::path_hash::{Hash, PathHash};
//! let tree = PathHash::new("abba", &[(0, 1), (0, 2), (2, 3)], 0);
//! assert_eq!(tree.get(1, 3), Hash::of("baba"));
//! assert!(tree.is_palindrome(1, 2));
//! assert_eq!(tree.lcp((1, 3), &tree, (2, 1)), 3);
//! assert_eq!((tree.lca(1, 3), tree.kth_vertex(1, 3, 2)), (0, Some(2)));
//! ```
//!
//! A path includes both its ends. Its word `s` hashes to `s[0] * base^(n-1) + ... + s[n-1]` modulo
//! the prime 2^61-1, for a random base. The tree is cut into heavy chains, each of which always goes
//! on to the largest subtree, and their labels are laid end to end as one text. A path meets
//! O(log n) chains, so its word is that many substrings, some of them read backwards.
//!
//! Its hashes never compare with another snippet's. For a plain word, use this one's [`Hash::of`].
//!
//! - Time: O(n) to build, O(log n) a query, LCP too. Memory: 32 bytes and a label a vertex.
//! - Collisions (proven): at most n/(2^61-2) for two words of length n; none across lengths.
//! - Used by `cf_504e`.
#![allow(dead_code)]

/// A tree on the vertices `0..n`, each with a symbol.
#[derive(Clone)]
pub struct PathHash<T = u8> {
    layout: Layout,
    /// The labels, in the order of the layout.
    labels: Vec<T>,
    /// One before each label, and one after the last.
    marks: Vec<Mark>,
    secrets: &'static Secrets,
}

impl<T: Symbol> PathHash<T> {
    /// Takes a label for each vertex, and 0-based edges. Panics if they are not a tree. Only
    /// [`lca`](PathHash::lca) depends on the root.
    #[track_caller]
    pub fn new(labels: impl Text<Symbol = T>, edges: &[(usize, usize)], root: usize) -> Self {
        let by_vertex = labels.symbols();
        let n = by_vertex.len();
        let layout = Layout::new(&Rooted::new(n, edges.iter().copied(), root), root);
        let labels: Vec<T> = layout.vertices.iter().map(|&v| by_vertex[v as usize]).collect();
        let secrets = secrets();
        let mut marks = vec![Mark::default(); n + 1];
        for (i, &label) in labels.iter().enumerate() {
            marks[i + 1] = marks[i].followed_by(label, secrets);
        }
        PathHash { layout, labels, marks, secrets }
    }

    /// The tree rooted at 0 in which `parents[i]` is the parent of vertex `i + 1`.
    #[track_caller]
    pub fn from_parents(labels: impl Text<Symbol = T>, parents: &[usize]) -> Self {
        let edges: Vec<(usize, usize)> = parents.iter().copied().zip(1..).collect();
        Self::new(labels, &edges, 0)
    }

    /// The number of vertices.
    pub fn len(&self) -> usize {
        self.labels.len()
    }

    /// Whether there are no vertices.
    pub fn is_empty(&self) -> bool {
        self.labels.is_empty()
    }

    /// The hash of the word from `a` to `b`.
    #[track_caller]
    pub fn get(&self, a: usize, b: usize) -> Hash {
        let mut hash = Hash::EMPTY;
        for piece in self.layout.path(a, b, &mut Room::default()) {
            hash = hash.concat(self.start_of(piece, piece.len()));
        }
        hash
    }

    /// Whether the word from `a` to `b` reads the same both ways.
    #[track_caller]
    pub fn is_palindrome(&self, a: usize, b: usize) -> bool {
        self.get(a, b) == self.get(b, a)
    }

    /// The lowest common ancestor.
    #[track_caller]
    pub fn lca(&self, a: usize, b: usize) -> usize {
        // An ancestor has an earlier place than its descendants.
        let mut room = Room::default();
        let earliest = self.layout.path(a, b, &mut room).map(Piece::earliest_place).min();
        self.layout.vertices[earliest.unwrap()] as usize
    }

    /// The number of edges from `a` to `b`.
    #[track_caller]
    pub fn distance(&self, a: usize, b: usize) -> usize {
        let vertices: usize = self.layout.path(a, b, &mut Room::default()).map(Piece::len).sum();
        vertices - 1
    }

    /// The vertex `k` edges from `a` on the way to `b`, or `None` if `b` is nearer than that.
    #[track_caller]
    pub fn kth_vertex(&self, a: usize, b: usize, k: usize) -> Option<usize> {
        let place = self.layout.kth_place((a, b), k)?;
        Some(self.layout.vertices[place] as usize)
    }

    /// The length of the longest common prefix of the words along two paths, each `(from, to)`.
    #[track_caller]
    pub fn lcp<U: Symbol>(
        &self,
        path: (usize, usize),
        other: &PathHash<U>,
        other_path: (usize, usize),
    ) -> usize {
        let mut our_room = Room::default();
        let mut their_room = Room::default();
        let mut our_pieces = self.layout.path(path.0, path.1, &mut our_room);
        let mut their_pieces = other.layout.path(other_path.0, other_path.1, &mut their_room);
        let mut ours = our_pieces.next();
        let mut theirs = their_pieces.next();
        let mut matched = 0;
        while let (Some(a), Some(b)) = (ours, theirs) {
            let len = a.len().min(b.len());
            let same_span = |len: usize| self.start_of(a, len) == other.start_of(b, len);
            // Only the one pair of pieces that differs is searched.
            if !same_span(len) {
                let same = |k| self.labels[a.place(k)].code() == other.labels[b.place(k)].code();
                return matched + longest_match(len, same, same_span);
            }
            ours = a.after(len).or_else(|| our_pieces.next());
            theirs = b.after(len).or_else(|| their_pieces.next());
            matched += len;
        }
        matched
    }

    /// Compares the words along two paths lexicographically.
    #[track_caller]
    pub fn compare<U: Symbol>(
        &self,
        path: (usize, usize),
        other: &PathHash<U>,
        other_path: (usize, usize),
    ) -> std::cmp::Ordering {
        let common = self.lcp(path, other, other_path);
        // A word that has ended gives `None`, which sorts before any symbol.
        let ours = self.layout.kth_place(path, common).map(|i| self.labels[i].code());
        let theirs = other.layout.kth_place(other_path, common).map(|i| other.labels[i].code());
        ours.cmp(&theirs)
    }

    /// The hash of the first `len` labels of a piece.
    #[inline]
    fn start_of(&self, piece: Piece, len: usize) -> Hash {
        let from = self.marks[piece.from as usize];
        let to = self.marks[piece.mark_after(len) as usize];
        if piece.leads_down() {
            from.forward_to(to, len, self.secrets)
        } else {
            from.back_to(to, len, self.secrets)
        }
    }
}

/// Shows the label of each vertex.
impl<T: std::fmt::Debug> std::fmt::Debug for PathHash<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let labels = self.layout.places.iter().map(|&place| &self.labels[place as usize]);
        f.debug_list().entries(labels).finish()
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

/// The vertices in a preorder that takes the largest subtree first, so that each heavy chain fills
/// consecutive places, from its top down.
#[derive(Clone)]
struct Layout {
    /// The place of each vertex.
    places: Vec<u32>,
    /// The vertex at each place.
    vertices: Vec<u32>,
    /// The chain that each place is in.
    chains: Vec<Chain>,
}

/// The place of a chain's top vertex, and that of its parent.
#[derive(Clone, Copy, Default)]
struct Chain {
    top: u32,
    above: u32,
}

/// Room for the pieces of a path: those on the way up, and those on the way down. Leaving a chain
/// at least doubles the subtree, so fewer than 2^31 vertices make at most 32 of either.
type Room = [[Piece; 32]; 2];

impl Layout {
    fn new(tree: &Rooted, root: usize) -> Layout {
        let n = tree.parents.len();
        let sizes = tree.sizes();
        let mut largest_child = vec![0; n];
        let mut largest_size = vec![0; n];
        for (v, parent) in tree.bottom_up() {
            if sizes[v] > largest_size[parent] {
                largest_child[parent] = v;
                largest_size[parent] = sizes[v];
            }
        }
        let mut places = vec![0; n];
        let mut vertices = vec![root as u32; n];
        let mut chains = vec![Chain::default(); n];
        // The other children fill their parent's places from the far end. This much is still free.
        let mut free = sizes.clone();
        for (v, parent) in tree.bottom_up().rev() {
            let above = places[parent];
            let chain;
            if v == largest_child[parent] {
                places[v] = above + 1;
                chain = chains[above as usize];
            } else {
                free[parent] -= sizes[v];
                places[v] = above + free[parent] as u32;
                chain = Chain { top: places[v], above };
            }
            vertices[places[v] as usize] = v as u32;
            chains[places[v] as usize] = chain;
        }
        Layout { places, vertices, chains }
    }

    /// The pieces of the path from `a` to `b`, in order.
    #[track_caller]
    fn path<'a>(&self, a: usize, b: usize, room: &'a mut Room) -> impl Iterator<Item = Piece> + 'a {
        let n = self.places.len();
        assert!(a.max(b) < n, "vertex {} is not within 0..{n}", a.max(b));
        // Both ends climb until they meet. Indexing by side spares a branch that is hard to predict.
        let mut ends = [self.places[a], self.places[b]];
        let mut counts = [0; 2];
        loop {
            // The later end is no ancestor of the other, so it is the one to climb.
            let side = usize::from(ends[0] < ends[1]);
            let other_end = ends[1 - side];
            let Chain { top, above } = self.chains[ends[side] as usize];
            room[side][counts[side]] = Piece { from: ends[side] + 1, to: top.max(other_end) };
            counts[side] += 1;
            if top <= other_end {
                break;
            }
            ends[side] = above;
        }
        let up = room[0][..counts[0]].iter().copied();
        let down = room[1][..counts[1]].iter().rev().map(|piece| piece.reversed());
        up.chain(down)
    }

    /// The place of the vertex `k` edges along a path, if it is that long.
    #[track_caller]
    fn kth_place(&self, (a, b): (usize, usize), mut k: usize) -> Option<usize> {
        for piece in self.path(a, b, &mut Room::default()) {
            if k < piece.len() {
                return Some(piece.place(k));
            }
            k -= piece.len();
        }
        None
    }
}

/// A piece of one chain, from one mark to another. Mark i lies just before place i.
#[derive(Clone, Copy, Default)]
struct Piece {
    from: u32,
    to: u32,
}

impl Piece {
    fn len(self) -> usize {
        self.from.abs_diff(self.to) as usize
    }

    fn leads_down(self) -> bool {
        self.from < self.to
    }

    fn reversed(self) -> Piece {
        Piece { from: self.to, to: self.from }
    }

    fn earliest_place(self) -> usize {
        self.from.min(self.to) as usize
    }

    fn mark_after(self, len: usize) -> u32 {
        if self.leads_down() { self.from + len as u32 } else { self.from - len as u32 }
    }

    /// The place of its vertex number `k`.
    fn place(self, k: usize) -> usize {
        Piece { from: self.mark_after(k), to: self.mark_after(k + 1) }.earliest_place()
    }

    /// What is left after `len` vertices, if anything.
    fn after(self, len: usize) -> Option<Piece> {
        (len < self.len()).then(|| Piece { from: self.mark_after(len), to: self.to })
    }
}

// region: shared marks
/// Two running hashes, kept between two symbols. Any two marks give the text between them, read
/// either way.
#[derive(Clone, Copy, Default)]
struct Mark {
    /// The text so far, its last symbol weighing 1, the one before `base`, and so on.
    forward: u64,
    /// The text so far, its last symbol weighing `1/base`, the one before `1/base^2`, and so on.
    backward: u64,
}

impl Mark {
    fn followed_by(self, symbol: impl Symbol, secrets: &Secrets) -> Mark {
        let symbol = embed(symbol, secrets.high_weight);
        let forward = mul_add(self.forward, secrets.base, symbol);
        let backward = mul(add(self.backward, symbol), secrets.inverse);
        Mark { forward, backward }
    }

    /// The `len` symbols from here on to the later mark `end`.
    #[inline]
    fn forward_to(self, end: Mark, len: usize, secrets: &Secrets) -> Hash {
        let power = secrets.powers.get(len);
        Hash { value: mul_add(self.forward, P - power, end.forward), len }
    }

    /// The `len` symbols from here back to the earlier mark `start`.
    #[inline]
    fn back_to(self, start: Mark, len: usize, secrets: &Secrets) -> Hash {
        let power = secrets.powers.get(len);
        Hash { value: mul_add(self.backward, power, P - start.backward), len }
    }
}
// endregion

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

// region: shared rooting
/// A tree hung from its root, or a forest.
#[derive(Clone, Debug)]
struct Rooted {
    parents: Vec<u32>,
    /// Every vertex but a root, children before parents.
    order: Vec<u32>,
}

/// The edges that a vertex still has while leaves are removed. This stands in for adjacency lists:
/// once one edge is left, the XOR of the neighbours is the one neighbour.
#[derive(Clone, Copy, Default)]
struct Edges {
    degree: u32,
    neighbours_xor: u32,
}

impl Edges {
    fn add(&mut self, neighbour: usize) {
        self.degree += 1;
        self.neighbours_xor ^= neighbour as u32;
    }

    fn remove(&mut self, neighbour: usize) {
        self.degree -= 1;
        self.neighbours_xor ^= neighbour as u32;
    }

    fn is_leaf(self) -> bool {
        self.degree == 1
    }

    #[track_caller]
    fn of_each_vertex(n: usize, edges: impl Iterator<Item = (usize, usize)>) -> Vec<Edges> {
        assert!(n < 1 << 31, "a tree must have fewer than 2^31 vertices");
        let mut vertices = vec![Edges::default(); n];
        for (u, v) in edges {
            assert!(u.max(v) < n, "vertex {} is not within 0..{n}: is it 1-based?", u.max(v));
            vertices[u].add(v);
            vertices[v].add(u);
        }
        vertices
    }
}

impl Rooted {
    #[track_caller]
    fn new(n: usize, edges: impl Iterator<Item = (usize, usize)>, root: usize) -> Rooted {
        let count = edges.size_hint().0;
        assert!(count == n.saturating_sub(1), "not a tree: {count} edges for {n} vertices");
        assert!(root < n.max(1), "root {root} is not within 0..{n}");
        let mut vertices = Edges::of_each_vertex(n, edges);
        if let Some(root) = vertices.get_mut(root) {
            root.degree += 2; // So that it never counts as a leaf.
        }
        let tree = Rooted::by_peeling(&mut vertices);
        assert!(tree.order.len() == count, "not a tree: the edges contain a cycle");
        tree
    }

    /// Removes leaves until there are none. A leaf keeps its last edge, which leads to its parent.
    fn by_peeling(vertices: &mut [Edges]) -> Rooted {
        // `order[next..queued]` is a queue of leaves. Each candidate is written past its end, and
        // then counted in or not: an `if` here would be mispredicted half of the time.
        let mut order = vec![0; vertices.len() + 1];
        let mut queued = 0;
        for (v, vertex) in vertices.iter().enumerate() {
            order[queued] = v as u32;
            queued += usize::from(vertex.is_leaf());
        }
        let mut removed = 0;
        let mut next = 0;
        while next < queued {
            let leaf = order[next] as usize;
            next += 1;
            // Of a tree's last two vertices, the second has lost its edge by now.
            if !vertices[leaf].is_leaf() {
                continue;
            }
            order[removed] = leaf as u32;
            removed += 1;
            let parent = vertices[leaf].neighbours_xor as usize;
            vertices[parent].remove(leaf);
            order[queued] = parent as u32;
            queued += usize::from(vertices[parent].is_leaf());
        }
        order.truncate(removed);
        let parents = vertices.iter().map(|vertex| vertex.neighbours_xor).collect();
        Rooted { parents, order }
    }

    /// Each `(vertex, parent)`, children first.
    fn bottom_up(&self) -> impl DoubleEndedIterator<Item = (usize, usize)> + '_ {
        self.order.iter().map(|&v| (v as usize, self.parents[v as usize] as usize))
    }

    /// The number of vertices in each subtree.
    fn sizes(&self) -> Vec<usize> {
        let mut sizes = vec![1; self.parents.len()];
        for (v, parent) in self.bottom_up() {
            sizes[parent] += sizes[v];
        }
        sizes
    }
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
const SNIPPET: &str = "path_hash";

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
