//! A hash map with chaining over a universal family: the table whose speed is a theorem.
//!
//! ```
//! use templates::chained_table::ChainedMap;
//! let mut ages = ChainedMap::new();
//! ages.insert("oak".to_string(), 300);
//! *ages.entry("elm".to_string()).or_insert(0) += 90;
//! assert_eq!((ages.get("elm"), ages.len()), (Some(&90), 2));
//! ```
//!
//! A key x goes to bucket ((a*x + b) mod p) mod M. With p = 2^89-1 no `u64` is reduced by p.
//! Strings and other keys of several words first become a polynomial in a random base modulo p.
//!
//! - Time (proven): expected amortised O(1 + load), with load at most 1. Two keys of L words share
//!   a bucket with probability at most 1/M + L/p. Answers are always exact.
//! - Memory: the entries with a 4-byte link each, and 4 to 8 bytes more for each.
//! - Used by `distinct_multisets`.
#![allow(dead_code)]

use std::borrow::Borrow;
use std::hash::{Hash, Hasher};

/// A map with chaining. It iterates in insertion order, except that `remove` moves the last entry
/// into the gap.
#[derive(Clone)]
pub struct ChainedMap<K, V> {
    nodes: Vec<Node<K, V>>,
    /// The first node of each bucket; a power of two of them.
    heads: Vec<u32>,
    /// The secret numbers of the formula in the header.
    a: u128,
    b: u128,
    base: u128,
}

impl<K: Hash + Eq, V> ChainedMap<K, V> {
    /// An empty map.
    pub fn new() -> Self {
        Self::with_capacity(0)
    }

    /// An empty map that takes `capacity` entries without growing.
    pub fn with_capacity(capacity: usize) -> Self {
        // One draw serves every table: iteration order never reveals the buckets.
        thread_local!(static KEYS: [u128; 3] = {
            [secret_from(1, "a"), secret_from(0, "b"), secret_from(0, "base")]
        });
        let [a, b, base] = KEYS.with(|keys| *keys);
        ChainedMap {
            nodes: Vec::with_capacity(capacity),
            heads: vec![END; capacity.next_power_of_two().max(FEWEST_BUCKETS)],
            a,
            b,
            base,
        }
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    /// The keys and values.
    pub fn iter(&self) -> impl Iterator<Item = (&K, &V)> {
        self.nodes.iter().map(|node| (&node.key, &node.value))
    }

    /// The value of a key.
    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        self.find(self.bucket(key), key).map(|i| &self.nodes[i].value)
    }

    /// The mutable value of a key.
    pub fn get_mut<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>,
    {
        self.find(self.bucket(key), key).map(|i| &mut self.nodes[i].value)
    }

    /// Whether the key is present.
    pub fn contains_key<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.find(self.bucket(key), key).is_some()
    }

    /// Sets the value of a key, and returns the value it had.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        let entry = self.entry(key);
        if let Some(i) = entry.node {
            return Some(std::mem::replace(&mut entry.map.nodes[i].value, value));
        }
        entry.or_insert(value);
        None
    }

    /// The place of a key, to read or fill with one search.
    pub fn entry(&mut self, key: K) -> ChainedEntry<'_, K, V> {
        if self.len() == self.heads.len() {
            self.grow();
        }
        let bucket = self.bucket(&key);
        ChainedEntry { node: self.find(bucket, &key), map: self, key, bucket }
    }

    /// Removes a key, and returns its value.
    pub fn remove<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        let index = self.find(self.bucket(key), key)?;
        self.redirect(index, self.nodes[index].next);
        // The last node moves into the gap.
        let last = self.len() - 1;
        if index != last {
            self.redirect(last, index as u32);
        }
        Some(self.nodes.swap_remove(index).value)
    }

    /// How many entries share this key's bucket: the most that a search for it compares.
    pub fn chain_len(&self, key: &K) -> usize {
        self.chain(self.bucket(key)).count()
    }

    fn bucket(&self, key: &(impl Hash + ?Sized)) -> usize {
        let mut x = Polynomial { value: 0, base: self.base };
        key.hash(&mut x);
        mul_add(self.a, x.value, self.b) as usize & (self.heads.len() - 1)
    }

    /// The indices of the nodes in a bucket.
    fn chain(&self, bucket: usize) -> impl Iterator<Item = usize> + '_ {
        let follow = |link: u32| (link != END).then_some(link as usize);
        std::iter::successors(follow(self.heads[bucket]), move |&i| follow(self.nodes[i].next))
    }

    fn find<Q: Eq + ?Sized>(&self, bucket: usize, key: &Q) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        self.chain(bucket).find(|&i| self.nodes[i].key.borrow() == key)
    }

    /// Points the link that leads to `node` at `target` instead.
    fn redirect(&mut self, node: usize, target: u32) {
        let bucket = self.bucket(&self.nodes[node].key);
        let previous = self.chain(bucket).find(|&i| self.nodes[i].next as usize == node);
        match previous {
            Some(i) => self.nodes[i].next = target,
            None => self.heads[bucket] = target,
        }
    }

    fn grow(&mut self) {
        assert!(self.len() < 1 << 31, "a ChainedMap holds at most 2^31 entries");
        self.heads = vec![END; self.heads.len() * 2];
        for i in 0..self.len() {
            let bucket = self.bucket(&self.nodes[i].key);
            self.nodes[i].next = std::mem::replace(&mut self.heads[bucket], i as u32);
        }
    }
}

impl<K: Hash + Eq, V> Default for ChainedMap<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: std::fmt::Debug, V: std::fmt::Debug> std::fmt::Debug for ChainedMap<K, V> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_map().entries(self.nodes.iter().map(|node| (&node.key, &node.value))).finish()
    }
}

/// A key's place in a [`ChainedMap`], whether or not it has a value yet.
pub struct ChainedEntry<'a, K, V> {
    map: &'a mut ChainedMap<K, V>,
    key: K,
    bucket: usize,
    node: Option<usize>,
}

impl<'a, K, V> ChainedEntry<'a, K, V> {
    /// The value, made by `make` if there was none.
    pub fn or_insert_with(self, make: impl FnOnce() -> V) -> &'a mut V {
        let ChainedEntry { map, key, bucket, node } = self;
        let index = node.unwrap_or_else(|| {
            map.nodes.push(Node { key, value: make(), next: map.heads[bucket] });
            map.heads[bucket] = map.nodes.len() as u32 - 1;
            map.nodes.len() - 1
        });
        &mut map.nodes[index].value
    }

    /// The value, set to `value` if there was none.
    pub fn or_insert(self, value: V) -> &'a mut V {
        self.or_insert_with(|| value)
    }

    /// The value, set to the default if there was none.
    pub fn or_default(self) -> &'a mut V
    where
        V: Default,
    {
        self.or_insert_with(V::default)
    }

    /// Changes the value if there is one.
    pub fn and_modify(self, change: impl FnOnce(&mut V)) -> Self {
        if let Some(index) = self.node {
            change(&mut self.map.nodes[index].value);
        }
        self
    }
}

// =================================================================================================
// Support code: tuned, or shared with other snippets. You need not read it to use this one.
// =================================================================================================

/// A Mersenne prime above every `u64`.
const PRIME: u128 = (1 << 89) - 1;
/// The link that ends a chain.
const END: u32 = u32::MAX;
/// Spares a small map its first few doublings.
const FEWEST_BUCKETS: usize = 8;

#[derive(Clone)]
struct Node<K, V> {
    key: K,
    value: V,
    /// The next node of the same bucket.
    next: u32,
}

/// Horner's rule over a key's words, each plus one so that leading zeros count.
struct Polynomial {
    value: u128,
    base: u128,
}

impl Hasher for Polynomial {
    #[inline]
    fn write_u64(&mut self, word: u64) {
        self.value = mul_add(self.value, self.base, word as u128 + 1);
    }

    /// Seven bytes make a word, under a leading 1 that tells how many there are.
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(7) {
            self.write_u64(chunk.iter().fold(1, |word, &byte| word << 8 | byte as u64));
        }
    }

    fn finish(&self) -> u64 {
        self.value as u64
    }
}

/// `(x * y + z) % PRIME` for operands below it, in 64-bit limbs.
#[inline]
fn mul_add(x: u128, y: u128, z: u128) -> u128 {
    let fold = |n: u128| (n & PRIME) + (n >> 89);
    let halves = |n: u128| (n as u64 as u128, n >> 64);
    let (x_low, x_high) = halves(x);
    let (y_low, y_high) = halves(y);
    // The product is `low + middle * 2^64 + high * 2^128`.
    let low = x_low * y_low;
    let middle = x_low * y_high + x_high * y_low;
    let high = x_high * y_high;
    // 2^89 is 1. So the bits of `middle` from 89 - 64 up wrap round, and 2^128 is 2^(128 - 89).
    let wrapped_middle = ((middle << 64) & PRIME) + (middle >> (89 - 64));
    let wrapped_high = high << (128 - 89);
    let sum = fold(fold(low) + (wrapped_middle + wrapped_high) + z);
    sum.min(sum.wrapping_sub(PRIME))
}

/// A secret that is uniform in `least..PRIME`: 89 bits are drawn until they fit.
fn secret_from(least: u128, name: &str) -> u128 {
    let word = |attempt: u32, half: &str| secret((name, attempt, half)) as u128;
    let draw = |attempt: u32| (word(attempt, "high") << 64 | word(attempt, "low")) & PRIME;
    (0..).map(draw).find(|draw| (least..PRIME).contains(draw)).unwrap()
}

/// Keeps this snippet's secrets apart from any other snippet's.
const SNIPPET: &str = "chained_table";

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
