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
//! is all that rerooting and [`Node`] need. A tree with no root is hashed from its centroid.
//!
//! For labels on edges, or children whose order counts, see the recipes in `docs/recipes.md`.
//!
//! - Time: O(n) to build, to reroot, and for `unrooted` and `components`; expected O(n) for
//!   `classes`; O(1) for a hash, and for each call of a `Node`.
//! - Memory, in bytes a vertex: a tree keeps 16, and takes 32 while it is built. On top of the 16,
//!   `reroot` takes 32, `unrooted` 17, `classes` up to 70, and `with_labels` 32, of which it keeps 8.
//!   `components` takes 60 in all.
//! - Collisions (if SipHash-1-3 is a PRF): at most m^2/2^64 that any two of m different subtrees
//!   collide. Trees with n vertices in all have m <= n, and m <= 3n once rerooted.
//!   A component with a cycle counts as one more subtree.
//! - Used by `cf_763d`, `tree_isomorphism`, `rooted_tree_classes`, `cf_1252f` and
//!   `unicyclic_classes`.
#![allow(dead_code)]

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

    /// The same tree with a label on each vertex. Labels of different types differ, but for integers
    /// of one value, references, and the forms of a string or a slice.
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
        self.shape.centroids()
    }

    /// Equal for two trees exactly when they are isomorphic with no root. Takes O(n).
    pub fn unrooted(&self) -> Hash {
        // An isomorphism maps centroids to centroids, so they can serve as roots.
        let centroids = self.centroids();
        let sums = self.shape.sums_as_root(&self.labels, &self.hashes);
        let from_centroids = centroids.into_iter().map(|v| Hash::of_sum(sums[v]));
        from_centroids.min().unwrap_or(Hash(0)) // The empty tree has none.
    }

    /// Hashes the tree from every root and on both sides of every edge, in O(n).
    pub fn reroot(&self) -> Rerooted {
        Rerooted { tree: self.clone(), sums: self.shape.sums_as_root(&self.labels, &self.hashes) }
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
        let roots = Some(root).filter(|_| !shape.parents.is_empty());
        let hashes = shape.subtree_hashes(&labels, roots);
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
        let mut sip = vertex_sip();
        sip.absorb(sum as u64);
        // The high word is below 2^48, so it fits among the tags, which saves a block. The last
        // tag stays zero, as no ring's is.
        sip.tags = ((sum >> 64) as u64) << 8;
        Hash(std::hash::Hasher::finish(&sip))
    }
}

/// A vertex whose children change. Its hash is what [`TreeHash::subtree`] gives for the same tree.
#[derive(Clone, Debug, Default)]
pub struct Node {
    /// Its label's word, plus its children's hashes.
    sum: u128,
    children: usize,
}

impl Node {
    /// A leaf with no label.
    pub fn new() -> Node {
        Node::default()
    }

    /// A leaf with a label, as in [`TreeHash::with_labels`].
    pub fn with_label(label: impl std::hash::Hash) -> Node {
        Node { sum: random_word(label) as u128, children: 0 }
    }

    /// Adds a child whose subtree has this hash.
    pub fn insert(&mut self, child: Hash) {
        self.sum = self.sum.wrapping_add(child.term());
        self.children += 1;
    }

    /// Removes a child whose subtree has this hash. There must be one.
    #[track_caller]
    pub fn remove(&mut self, child: Hash) {
        assert!(self.children > 0, "a leaf has no child to remove");
        self.sum = self.sum.wrapping_sub(child.term());
        self.children -= 1;
    }

    /// The hash of its subtree.
    pub fn hash(&self) -> Hash {
        Hash::of_sum(self.sum)
    }
}

/// A tree's hashes from every root, made by [`TreeHash::reroot`].
#[derive(Clone, Debug)]
pub struct Rerooted {
    tree: TreeHash,
    /// Each vertex's label plus the hashes of the parts beyond all its neighbours.
    sums: Vec<u128>,
}

impl Rerooted {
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
    let mut left = Edges::of_each_vertex(n, edges.iter().copied());
    let forest = Rooted::by_peeling(&mut left);
    // What is left of a tree is one vertex, and what is left of a component with a cycle is that.
    if let Some(v) = left.iter().position(|vertex| vertex.degree > 2) {
        panic!("the component of vertex {v} has more than one cycle");
    }
    let roots = forest.roots();
    let subtrees = forest.subtree_hashes(&[], (0..n).filter(|&v| roots[v] == v));
    let cycles = Cycles::new(&left, edges);
    // Where every component has a cycle, none has a use for centroids.
    let has_tree = left.iter().any(|vertex| vertex.degree == 0);
    let unrooted = if has_tree { forest.unrooted_by_root(&roots, &subtrees) } else { Vec::new() };

    let mut is_hashed = vec![false; n];
    let mut hashes = Vec::new();
    for &root in &roots {
        if is_hashed[root] {
            continue;
        }
        if left[root].degree == 0 {
            is_hashed[root] = true;
            hashes.push(unrooted[root]);
        } else {
            let mut ring = Vec::new();
            for v in cycles.through(root) {
                is_hashed[v] = true;
                ring.push(subtrees[v]);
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

/// SipHash under the key of the header's H, which is not that of any label.
#[inline]
fn vertex_sip() -> Sip {
    thread_local!(static KEY: [u64; 2] = [0, 1].map(|half| secret(("vertex", half))));
    Sip::new(KEY.with(|key| *key))
}

/// Each of these works on a forest as on one tree.
impl Rooted {
    fn subtree_hashes(&self, labels: &[u64], roots: impl IntoIterator<Item = usize>) -> Vec<Hash> {
        let n = self.parents.len();
        let mut sums = label_sums(labels, n);
        // Leaves with no label all have one hash, which need not be worked out for each.
        let mut hashes = vec![Hash::of_sum(0); n];
        for (v, parent) in self.bottom_up() {
            if sums[v] != 0 {
                hashes[v] = Hash::of_sum(sums[v]);
            }
            sums[parent] += hashes[v].term();
        }
        for root in roots {
            hashes[root] = Hash::of_sum(sums[root]);
        }
        hashes
    }

    /// The sum that each vertex would have as the root of its tree.
    fn sums_as_root(&self, labels: &[u64], subtrees: &[Hash]) -> Vec<u128> {
        let mut sums = label_sums(labels, self.parents.len());
        for (v, parent) in self.bottom_up() {
            sums[parent] += subtrees[v].term();
        }
        // Seen from a child, its parent is one more subtree: the whole tree without that child.
        for (v, parent) in self.bottom_up().rev() {
            let above = Hash::of_sum(sums[parent] - subtrees[v].term());
            sums[v] += above.term();
        }
        sums
    }

    /// The root of each vertex's tree.
    fn roots(&self) -> Vec<usize> {
        let mut roots: Vec<usize> = (0..self.parents.len()).collect();
        for (v, parent) in self.bottom_up().rev() {
            roots[v] = roots[parent];
        }
        roots
    }

    /// The vertices whose removal leaves no part above half of their tree, ascending.
    fn centroids(&self) -> Vec<usize> {
        let sizes = self.sizes();
        let roots = self.roots();
        let total = |v: usize| sizes[roots[v]];
        let mut is_centroid: Vec<bool> =
            (0..sizes.len()).map(|v| 2 * sizes[v] >= total(v)).collect();
        for (v, parent) in self.bottom_up() {
            if 2 * sizes[v] > total(v) {
                is_centroid[parent] = false;
            }
        }
        (0..sizes.len()).filter(|&v| is_centroid[v]).collect()
    }

    /// At each root: the [`unrooted`](TreeHash::unrooted) hash of its tree, with no labels.
    fn unrooted_by_root(&self, roots: &[usize], subtrees: &[Hash]) -> Vec<Hash> {
        let centroids = self.centroids();
        let sums = self.sums_as_root(&[], subtrees);
        let mut least = vec![Hash(u64::MAX); roots.len()];
        for v in centroids {
            least[roots[v]] = least[roots[v]].min(Hash::of_sum(sums[v]));
        }
        least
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

/// The cycles that are left of a graph once its leaves are peeled.
struct Cycles<'a> {
    left: &'a [Edges],
    /// For a vertex on a cycle, one of its two neighbours there.
    neighbours: Vec<u32>,
}

impl<'a> Cycles<'a> {
    fn new(left: &'a [Edges], edges: &[(usize, usize)]) -> Cycles<'a> {
        let mut neighbours = vec![NO_VERTEX; left.len()];
        for &(u, v) in edges {
            if left[u].degree == 2 && left[v].degree == 2 {
                neighbours[u] = v as u32;
                neighbours[v] = u as u32;
            }
        }
        Cycles { left, neighbours }
    }

    /// The vertices of one cycle, in order.
    fn through(&self, start: usize) -> Vec<usize> {
        let mut cycle = vec![start];
        let mut previous = start;
        let mut current = self.neighbours[start] as usize;
        while current != start {
            cycle.push(current);
            let next = self.left[current].neighbours_xor as usize ^ previous;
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
    let mut sip = vertex_sip();
    std::hash::Hash::hash(&one_way.min(other_way), &mut sip);
    Hash(std::hash::Hasher::finish(&sip))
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
