//! Isomorphism hashes of rooted and unrooted trees, with labels, rerooting, class ids and forests.
//!
//! ```
//! use templates::tree_hash::TreeHash;
//! let path = TreeHash::from_edges(3, &[(0, 1), (1, 2)], 0);
//! let fork = TreeHash::from_parents(&[0, 0]);
//! assert_ne!(path.subtree(0), fork.subtree(0));
//! assert_eq!(path.reroot().rooted_at(1), fork.subtree(0));
//! assert_eq!(path.unrooted(), fork.unrooted());
//! ```
//!
//! A vertex hashes to H(its label + the sum of its children's hashes), where H is keyed SipHash.
//! The sum makes the order of the children irrelevant, and lets a child be taken out again, which
//! is all that rerooting needs. A tree with no root is hashed from its centroid.
//!
//! For labels on edges, or children whose order counts, see the recipes in `docs/recipes.md`.
//!
//! - Time: O(n) to build, to reroot, and for `unrooted` and `components`; expected O(n) for
//!   `classes`; O(1) for a hash.
//! - Memory, in bytes a vertex: a tree keeps 16, and takes 32 while it is built. On top of the 16,
//!   `reroot` takes 16, `unrooted` 32, `classes` up to 70, and `with_labels` 32, of which it keeps 8.
//!   `components` takes 48 in all for a tree, and up to 80 for a long cycle.
//! - Collisions (if SipHash-1-3 is a PRF): at most m^2/2^64 that any two of m different subtrees
//!   collide. Trees with n vertices in all have m <= n, and m <= 3n once rerooted.
//!   A component with a cycle counts as one more subtree.
//! - Used by `cf_763d`, `tree_isomorphism`, `rooted_tree_classes`, `cf_1252f` and
//!   `unicyclic_classes`.
#![allow(dead_code)]

use std::borrow::Cow;
use std::sync::Arc;

/// A rooted tree on the vertices `0..n`, with the hash of every subtree.
#[derive(Clone, Debug)]
pub struct TreeHash {
    shape: Rooted,
    root: usize,
    /// The secret word of each vertex's label; empty if there are none.
    labels: Vec<u64>,
    hashes: Vec<Hash>,
    links: LazyLinks,
}

impl TreeHash {
    /// Hashes the tree with `n` vertices and these 0-based edges. Panics if it is not a tree.
    #[track_caller]
    pub fn from_edges(n: usize, edges: &[(usize, usize)], root: usize) -> TreeHash {
        TreeHash::hashed(Rooted::new(n, edges.iter().copied(), root), root, Vec::new())
    }

    /// Hashes the tree rooted at 0 in which `parents[i]` is the parent of vertex `i + 1`.
    /// Panics if it is not a tree.
    #[track_caller]
    pub fn from_parents(parents: &[usize]) -> TreeHash {
        let edges = parents.iter().copied().zip(1..);
        TreeHash::hashed(Rooted::new(parents.len() + 1, edges, 0), 0, Vec::new())
    }

    /// The same tree with a label on each vertex. Give all the trees that you compare one type of
    /// label: across types, only the numbers and bytes inside count. Integers of equal value are
    /// the same label, except in a slice, array or `Vec`, where their bytes count.
    #[must_use]
    #[track_caller]
    pub fn with_labels<L: std::hash::Hash>(self, labels: &[L]) -> TreeHash {
        assert!(labels.len() == self.len(), "{} labels for {} vertices", labels.len(), self.len());
        let words = labels.iter().map(random_word).collect();
        TreeHash::hashed(self.shape, self.root, words)
    }

    /// The number of vertices.
    pub fn len(&self) -> usize {
        self.shape.parents.len()
    }

    /// Whether there are no vertices.
    pub fn is_empty(&self) -> bool {
        self.shape.parents.is_empty()
    }

    /// The parent of `v`, or `None` for the root.
    pub fn parent(&self, v: usize) -> Option<usize> {
        (v != self.root).then(|| self.shape.parents[v] as usize)
    }

    /// The children of `v`, ascending. The first call takes O(n), and keeps 8 bytes a vertex.
    pub fn children(&self, v: usize) -> impl Iterator<Item = usize> + '_ {
        let links = self.links.of(self);
        let vertex = |link: u32| (link != NO_VERTEX).then_some(link as usize);
        let first = vertex(links[v].first_child);
        std::iter::successors(first, move |&child| vertex(links[child].next_sibling))
    }

    /// Every vertex, parents before their children.
    pub fn order(&self) -> Vec<usize> {
        if self.is_empty() {
            return Vec::new();
        }
        let others = self.shape.bottom_up().rev().map(|(v, _)| v);
        std::iter::once(self.root).chain(others).collect()
    }

    /// The hash of the subtree of `v`.
    #[inline]
    pub fn subtree(&self, v: usize) -> Hash {
        self.hashes[v]
    }

    /// The hash of every subtree, by vertex.
    pub fn subtrees(&self) -> Vec<Hash> {
        self.hashes.clone()
    }

    /// The number of distinct subtrees, and for each vertex an id below it, equal exactly for
    /// isomorphic subtrees. Ids count up in order of first appearance.
    pub fn classes(&self) -> (usize, Vec<usize>) {
        let mut ids = std::collections::HashMap::new();
        let mut classes = Vec::with_capacity(self.len());
        for &hash in &self.hashes {
            let unused_id = ids.len();
            classes.push(*ids.entry(hash).or_insert(unused_id));
        }
        (ids.len(), classes)
    }

    /// The one or two vertices whose removal leaves no part above half the tree, ascending.
    pub fn centroids(&self) -> Vec<usize> {
        let n = self.len();
        let sizes = self.shape.sizes();
        let mut largest_part: Vec<usize> = sizes.iter().map(|size| n - size).collect();
        for (v, parent) in self.shape.bottom_up() {
            largest_part[parent] = largest_part[parent].max(sizes[v]);
        }
        (0..n).filter(|&v| 2 * largest_part[v] <= n).collect()
    }

    /// Equal for two trees exactly when they are isomorphic with no root. Takes O(n).
    pub fn unrooted(&self) -> Hash {
        // An isomorphism maps centroids to centroids, so they can serve as roots.
        let rerooted = self.reroot();
        let from_centroids = self.centroids().into_iter().map(|v| rerooted.rooted_at(v));
        from_centroids.min().unwrap_or(Hash(0)) // The empty tree has none.
    }

    /// Hashes the tree from every root and on both sides of every edge, in O(n). The result borrows
    /// the tree, so straight after a constructor call [`into_rerooted`](TreeHash::into_rerooted).
    pub fn reroot(&self) -> Rerooted<'_> {
        Rerooted::new(Cow::Borrowed(self))
    }

    /// Like [`reroot`](TreeHash::reroot), but owns the tree, so it can outlive the expression.
    pub fn into_rerooted(self) -> Rerooted<'static> {
        Rerooted::new(Cow::Owned(self))
    }

    /// The steps `(from, to)` of a walk from the root that goes down and up each edge once:
    /// the order in which to move the root one edge at a time.
    pub fn tour(&self) -> Vec<(usize, usize)> {
        let sizes = self.shape.sizes();
        // For each vertex, the step at which the walk enters its next child.
        let mut next_step = vec![0; self.len()];
        let mut steps = vec![(0, 0); 2 * self.shape.order.len()];
        for (v, parent) in self.shape.bottom_up().rev() {
            let down = next_step[parent];
            let up = down + 2 * sizes[v] - 1;
            steps[down] = (parent, v);
            steps[up] = (v, parent);
            next_step[v] = down + 1;
            next_step[parent] = up + 1;
        }
        steps
    }

    fn hashed(shape: Rooted, root: usize, labels: Vec<u64>) -> TreeHash {
        let n = shape.parents.len();
        let mut sums = label_sums(&labels, n);
        // Leaves with no label all have one hash, which need not be worked out for each.
        let mut hashes = vec![Hash::of_sum(0); n];
        for (v, parent) in shape.bottom_up() {
            if sums[v] != 0 {
                hashes[v] = Hash::of_sum(sums[v]);
            }
            sums[parent] += hashes[v].term();
        }
        if n > 0 {
            hashes[root] = Hash::of_sum(sums[root]);
        }
        TreeHash { shape, root, labels, hashes, links: LazyLinks::default() }
    }
}

/// The hash of a tree's shape and labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hash(u64);

impl Hash {
    /// The rooted tree with no labels whose root has these subtrees, in any order.
    pub fn of<const BY_REFERENCE: bool>(children: impl Children<BY_REFERENCE>) -> Hash {
        children.into_parent()
    }

    /// The hash as one word, with the same bound.
    pub fn value(self) -> u64 {
        self.0
    }

    /// What it adds to its parent's sum. The sum is exact, since modulo 2^64 an even number of
    /// equal children would lose bits.
    #[inline]
    fn term(self) -> u128 {
        self.0 as u128
    }

    /// The H of the header.
    #[inline]
    fn of_sum(sum: u128) -> Hash {
        let mut sip = Sip::keyed();
        sip.absorb(sum as u64);
        // The high word is below 2^48, so it fits among the tags, which saves a block. The last
        // tag stays zero, as no label's is.
        sip.tags = ((sum >> 64) as u64) << 8;
        Hash(std::hash::Hasher::finish(&sip))
    }
}

/// A tree's hashes from every root, made by [`TreeHash::reroot`] or [`TreeHash::into_rerooted`].
#[derive(Clone, Debug)]
pub struct Rerooted<'a> {
    tree: Cow<'a, TreeHash>,
    /// Each vertex's label plus the hashes of the parts beyond all its neighbours.
    sums: Vec<u128>,
}

impl<'a> Rerooted<'a> {
    fn new(tree: Cow<'a, TreeHash>) -> Rerooted<'a> {
        let mut sums = label_sums(&tree.labels, tree.len());
        for (v, parent) in tree.shape.bottom_up() {
            sums[parent] += tree.hashes[v].term();
        }
        // Seen from a child, its parent is one more subtree: the whole tree without that child.
        for (v, parent) in tree.shape.bottom_up().rev() {
            let above = Hash::of_sum(sums[parent] - tree.hashes[v].term());
            sums[v] += above.term();
        }
        Rerooted { tree, sums }
    }

    /// The tree under its first root.
    pub fn tree(&self) -> &TreeHash {
        &self.tree
    }

    /// The hash of the whole tree with `v` as its root.
    pub fn rooted_at(&self, v: usize) -> Hash {
        Hash::of_sum(self.sums[v])
    }

    /// The hash of the part that holds `v`, rooted at `v`, once the edge to `neighbour` is cut.
    /// Panics if there is no such edge.
    #[track_caller]
    pub fn side(&self, v: usize, neighbour: usize) -> Hash {
        if self.tree.parent(v) == Some(neighbour) {
            return self.tree.subtree(v);
        }
        assert!(self.tree.parent(neighbour) == Some(v), "no edge joins {v} and {neighbour}");
        Hash::of_sum(self.sums[v] - self.tree.subtree(neighbour).term())
    }
}

/// A hash for each connected component of a graph with `n` vertices and these 0-based edges, in the
/// order of their least vertices. Isomorphic components have one hash, and a tree's is its
/// [`unrooted`](TreeHash::unrooted). Panics if one has more than one cycle, loop or double edge.
#[track_caller]
pub fn components(n: usize, edges: &[(usize, usize)]) -> Vec<Hash> {
    let graph = Peeled::new(n, edges);
    let mut is_hashed = vec![false; n];
    let mut hashes = Vec::new();
    for vertex in &graph.vertices {
        let core = vertex.core as usize;
        if is_hashed[core] {
            continue;
        }
        if graph.edges[core].degree == 0 {
            is_hashed[core] = true;
            hashes.push(graph.hash_of_tree(core));
        } else {
            let mut ring = Vec::new();
            for v in graph.cycle_from(core) {
                is_hashed[v] = true;
                ring.push(Hash::of_sum(graph.vertices[v].sum));
            }
            hashes.push(hash_of_ring(ring));
        }
    }
    hashes
}

// =================================================================================================
// Support code: tuned, or shared with other snippets. You need not read it to use this one.
// =================================================================================================

/// What [`Hash::of`] takes: any iterator or collection of hashes, or a reference to a collection.
/// A plain bound for both would leave `Hash::of([])` with no type.
pub trait Children<const BY_REFERENCE: bool> {
    #[doc(hidden)]
    fn into_parent(self) -> Hash;
}

impl<I: IntoIterator<Item = Hash>> Children<false> for I {
    fn into_parent(self) -> Hash {
        Hash::of_sum(self.into_iter().map(Hash::term).sum())
    }
}

impl<'a, C: ?Sized> Children<true> for &'a C
where
    &'a C: IntoIterator<Item = &'a Hash>,
{
    fn into_parent(self) -> Hash {
        Hash::of(self.into_iter().copied())
    }
}

impl Children<true> for std::slice::Iter<'_, Hash> {
    fn into_parent(self) -> Hash {
        Hash::of(self.copied())
    }
}

/// What each vertex's sum starts as: its label's word, or zero if there are no labels.
fn label_sums(labels: &[u64], n: usize) -> Vec<u128> {
    if labels.is_empty() { vec![0; n] } else { labels.iter().map(|&word| word as u128).collect() }
}

const NO_VERTEX: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct Links {
    first_child: u32,
    next_sibling: u32,
}

/// Each vertex's links, made when first asked for: most programs never do.
#[derive(Debug, Default)]
struct LazyLinks(std::sync::Mutex<Option<Arc<[Links]>>>);

impl LazyLinks {
    fn of(&self, tree: &TreeHash) -> Arc<[Links]> {
        let build = || {
            let unlinked = Links { first_child: NO_VERTEX, next_sibling: NO_VERTEX };
            let mut links = vec![unlinked; tree.len()];
            for child in (0..tree.len()).rev() {
                if let Some(parent) = tree.parent(child) {
                    links[child].next_sibling = links[parent].first_child;
                    links[parent].first_child = child as u32;
                }
            }
            links.into()
        };
        self.0.lock().unwrap().get_or_insert_with(build).clone()
    }
}

impl Clone for LazyLinks {
    fn clone(&self) -> LazyLinks {
        LazyLinks::default()
    }
}

/// A graph whose leaves have been removed again and again, each into its neighbour. What is left
/// of a tree is one vertex, and what is left of a component with a cycle is that cycle.
struct Peeled {
    /// Those that are left.
    edges: Vec<Edges>,
    vertices: Vec<PeeledVertex>,
}

/// A vertex, as the root of all that was removed into it.
#[derive(Clone, Copy)]
struct PeeledVertex {
    /// Of its children's hashes.
    sum: u128,
    size: u32,
    largest_child: u32,
    /// The vertex that is left, and that this one has ended up in.
    core: u32,
    /// On a cycle, one of its two neighbours there.
    neighbour_on_cycle: u32,
}

impl Peeled {
    #[track_caller]
    fn new(n: usize, all_edges: &[(usize, usize)]) -> Peeled {
        let mut edges = Edges::of_each_vertex(n, all_edges.iter().copied());
        let alone = |v: usize| PeeledVertex {
            sum: 0,
            size: 1,
            largest_child: NO_VERTEX,
            core: v as u32,
            neighbour_on_cycle: NO_VERTEX,
        };
        let mut vertices: Vec<PeeledVertex> = (0..n).map(alone).collect();
        let mut removals = Vec::with_capacity(n);
        for start in 0..n {
            let mut leaf = start;
            while edges[leaf].is_leaf() {
                let parent = edges[leaf].neighbours_xor as usize;
                edges[leaf].remove(parent);
                edges[parent].remove(leaf);
                let PeeledVertex { sum, size, .. } = vertices[leaf];
                let rival = vertices[parent].largest_child;
                if rival == NO_VERTEX || vertices[rival as usize].size < size {
                    vertices[parent].largest_child = leaf as u32;
                }
                vertices[parent].sum += Hash::of_sum(sum).term();
                vertices[parent].size += size;
                removals.push((leaf as u32, parent as u32));
                leaf = parent;
            }
        }
        for &(leaf, parent) in removals.iter().rev() {
            vertices[leaf as usize].core = vertices[parent as usize].core;
        }
        if let Some(v) = edges.iter().position(|left| left.degree > 2) {
            panic!("the component of vertex {v} has more than one cycle");
        }
        for &(u, v) in all_edges {
            if edges[u].degree > 0 && edges[v].degree > 0 {
                vertices[u].neighbour_on_cycle = v as u32;
                vertices[v].neighbour_on_cycle = u as u32;
            }
        }
        Peeled { edges, vertices }
    }

    /// As [`TreeHash::unrooted`]. The root moves into its largest child until it is a centroid.
    fn hash_of_tree(&self, core: usize) -> Hash {
        let mut root = self.vertices[core];
        let total = root.size;
        while root.largest_child != NO_VERTEX {
            let mut child = self.vertices[root.largest_child as usize];
            if 2 * child.size < total {
                break;
            }
            let above = Hash::of_sum(root.sum - Hash::of_sum(child.sum).term());
            child.sum += above.term();
            let are_both_centroids = 2 * child.size == total;
            if are_both_centroids {
                return Hash::of_sum(root.sum).min(Hash::of_sum(child.sum));
            }
            root = child;
        }
        Hash::of_sum(root.sum)
    }

    /// The vertices of a cycle, in order.
    fn cycle_from(&self, start: usize) -> Vec<usize> {
        let mut cycle = vec![start];
        let mut previous = start;
        let mut current = self.vertices[start].neighbour_on_cycle as usize;
        while current != start {
            cycle.push(current);
            let next = self.edges[current].neighbours_xor as usize ^ previous;
            previous = current;
            current = next;
        }
        cycle
    }
}

/// The hash of a cycle of rooted trees, whichever it is read from, and whichever way round.
fn hash_of_ring(mut ring: Vec<Hash>) -> Hash {
    let one_way: Vec<Hash> = least_rotation(&ring, |&hash| hash).copied().collect();
    ring.reverse();
    let other_way: Vec<Hash> = least_rotation(&ring, |&hash| hash).copied().collect();
    // Its length and its words make a message of several blocks, where a tree's has one.
    Hash(random_word(one_way.min(other_way)))
}

// region: shared rotation
/// The least rotation of the items, as they are ordered by `key`, in O(n) time and with no copy.
fn least_rotation<T, K: Ord>(items: &[T], key: impl Fn(&T) -> K) -> impl Iterator<Item = &T> {
    let n = items.len();
    let key_at = |i: usize| key(&items[if i < n { i } else { i - n }]);
    // Two starts compete, and have agreed for `len` items so far.
    let mut first = 0;
    let mut second = 1;
    let mut len = 0;
    while first < n && second < n && len < n {
        let order = key_at(first + len).cmp(&key_at(second + len));
        len += 1;
        // The greater start loses, and so does each start within the items just compared.
        match order {
            std::cmp::Ordering::Equal => continue,
            std::cmp::Ordering::Greater => first += len,
            std::cmp::Ordering::Less => second += len,
        }
        if first == second {
            second += 1;
        }
        len = 0;
    }
    let (front, back) = items.split_at(first.min(second));
    back.iter().chain(front)
}
// endregion

// region: shared rooting
/// A tree hung from its root.
#[derive(Clone, Debug)]
struct Rooted {
    parents: Vec<u32>,
    /// Every vertex but the root, children before parents.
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
    /// Removes leaves until only the root is left. A leaf's last neighbour is its parent.
    #[track_caller]
    fn new(n: usize, edges: impl Iterator<Item = (usize, usize)>, root: usize) -> Rooted {
        let count = edges.size_hint().0;
        assert!(count == n.saturating_sub(1), "not a tree: {count} edges for {n} vertices");
        assert!(root < n.max(1), "root {root} is not within 0..{n}");
        let mut vertices = Edges::of_each_vertex(n, edges);
        if let Some(root) = vertices.get_mut(root) {
            root.degree += 2; // So that it never counts as a leaf.
        }
        // `order[..queued]` is a queue of leaves. Each candidate is written past its end, and
        // then counted in or not: an `if` here would be mispredicted half of the time.
        let mut order = vec![0; n];
        let mut queued = 0;
        for (v, vertex) in vertices.iter().enumerate() {
            order[queued] = v as u32;
            queued += usize::from(vertex.is_leaf());
        }
        for done in 0..count {
            let leaf = order[done] as usize;
            let is_next_leaf = done < queued && vertices[leaf].is_leaf();
            assert!(is_next_leaf, "not a tree: the edges contain a cycle");
            let parent = vertices[leaf].neighbours_xor as usize;
            vertices[parent].remove(leaf);
            order[queued] = parent as u32;
            queued += usize::from(vertices[parent].is_leaf());
        }
        order.truncate(count);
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

// region: shared element
/// The secret random word that stands for an element.
#[inline]
fn random_word(element: impl std::hash::Hash) -> u64 {
    let mut sip = Sip::keyed();
    element.hash(&mut sip);
    std::hash::Hasher::finish(&sip)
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
    #[inline]
    fn keyed() -> Sip {
        thread_local!(static KEY: [u64; 2] = [0, 1].map(|half| secret(("element", half))));
        Sip::new(KEY.with(|key| *key))
    }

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

/// Keeps this snippet's secrets apart from any other snippet's.
const SNIPPET: &str = "tree_hash";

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
