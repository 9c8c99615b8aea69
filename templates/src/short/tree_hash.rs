//! Isomorphism hashes of rooted and unrooted trees.
//!
//! ```
//! use templates::short::tree_hash::TreeHash;
//! let tree = TreeHash::from_edges(5, &[(0, 1), (1, 2), (0, 3), (3, 4)], 0); // The root is 0.
//! assert_eq!(tree.subtree(1), tree.subtree(3)); // Each is a vertex with one leaf.
//! assert_ne!(tree.subtree(1), tree.subtree(2));
//! ```
//!
//! A vertex hashes to H(the sum of its children's hashes), where H is keyed SipHash. The sum makes
//! the order of the children irrelevant.
//!
//! - Time: O(n) to build or for `unrooted`, with no recursion. Memory: 64 bytes a vertex.
//! - Collisions (if SipHash-2-4 is a PRF): at most m^2/2^64 that any two of m different subtrees
//!   collide. Take the smallest two that collide. Their children do not, so those have independent
//!   random hashes. Then either the two sums agree by chance or H does, each with probability 2^-64.
//! - The full snippet adds speed, labels, rerooting, forests and changing children.
#![allow(dead_code)]
#![allow(deprecated)] // `SipHasher` is, but no other hasher in `std` takes a key.

use std::collections::hash_map::RandomState;
use std::hash::{BuildHasher, Hasher, SipHasher};
use std::sync::Mutex;

/// A rooted tree on the vertices `0..n`, with the hash of every subtree.
#[derive(Clone)]
pub struct TreeHash {
    edges: Vec<(usize, usize)>,
    vertices: Vec<Vertex>,
}

#[derive(Clone, Copy, Default)]
struct Vertex {
    /// How many edges it has left, while the leaves are removed.
    degree: usize,
    /// The XOR of the neighbours that are left. For a leaf that is its parent, so the tree needs no
    /// adjacency lists.
    neighbours_xor: usize,
    descendants: usize,
    /// Exact: modulo 2^64, an even number of equal children would lose bits.
    children_sum: u128,
    hash: u64,
}

impl TreeHash {
    /// Hashes the tree with `n` vertices and these 0-based edges. Panics if it is not a tree.
    pub fn from_edges(n: usize, edges: &[(usize, usize)], root: usize) -> Self {
        let mut vertices = vec![Vertex::default(); n];
        for &(u, v) in edges {
            vertices[u].degree += 1;
            vertices[u].neighbours_xor ^= v;
            vertices[v].degree += 1;
            vertices[v].neighbours_xor ^= u;
        }
        // Each leaf is hashed and removed. That may make its parent a leaf in turn.
        let seed = seed();
        for start in 0..n {
            let mut v = start;
            while v != root && vertices[v].degree == 1 {
                vertices[v].degree = 0;
                vertices[v].hash = sip_hash(seed, vertices[v].children_sum);
                let leaf = vertices[v];
                let parent = &mut vertices[leaf.neighbours_xor];
                parent.degree -= 1;
                parent.neighbours_xor ^= v;
                parent.descendants += leaf.descendants + 1;
                parent.children_sum += leaf.hash as u128;
                v = leaf.neighbours_xor;
            }
        }
        if n > 0 {
            assert!(edges.len() == n - 1 && vertices[root].descendants == n - 1, "not a tree");
            vertices[root].hash = sip_hash(seed, vertices[root].children_sum);
        }
        TreeHash { edges: edges.to_vec(), vertices }
    }

    /// The hash of the subtree of `v`.
    pub fn subtree(&self, v: usize) -> Hash {
        Hash { value: self.vertices[v].hash }
    }

    /// Equal for two trees exactly when they are isomorphic with no root.
    pub fn unrooted(&self) -> Hash {
        // An isomorphism maps centroids to centroids, so they can serve as roots.
        let n = self.vertices.len();
        let rooted_at = |v: usize| TreeHash::from_edges(n, &self.edges, v).subtree(v);
        let least = self.centroids().into_iter().map(rooted_at).min();
        least.unwrap_or(Hash { value: 0 }) // The empty tree has no centroid.
    }

    /// The smallest subtree with over half of the vertices, and any with exactly half.
    fn centroids(&self) -> Vec<usize> {
        let n = self.vertices.len();
        let size = |v: usize| self.vertices[v].descendants + 1;
        let over_half = (0..n).filter(|&v| 2 * size(v) > n).min_by_key(|&v| size(v));
        let exactly_half = (0..n).find(|&v| 2 * size(v) == n);
        over_half.into_iter().chain(exactly_half).collect()
    }
}

/// The hash of a tree's shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hash {
    value: u64,
}

// =================================================================================================
// Support code. You need not read it to use this snippet.
// =================================================================================================

/// The H of the header.
fn sip_hash(seed: u64, sum: u128) -> u64 {
    // The second half of the key keeps the short forms apart under one `HASH_SEED`.
    let mut sip = SipHasher::new_with_keys(seed, u64::from_le_bytes(*b"treehash"));
    sip.write_u128(sum);
    sip.finish()
}

/// The seed behind the secrets: drawn from the OS once per process, unless the environment
/// variable `HASH_SEED` fixes it. Print it to replay a run.
pub fn seed() -> u64 {
    static SEED: Mutex<Option<u64>> = Mutex::new(None);
    let mut seed = SEED.lock().unwrap();
    *seed.get_or_insert_with(|| match std::env::var("HASH_SEED") {
        Ok(text) => text.trim().parse().expect("HASH_SEED must be a u64"),
        Err(_) => RandomState::new().build_hasher().finish(),
    })
}
