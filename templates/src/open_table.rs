//! A fast, randomly keyed hash map and set with linear probing, and a keyed hasher for `std`'s maps.
//!
//! ```
//! use templates::open_table::{KeyedState, OpenMap};
//! let mut counts = OpenMap::new();
//! for word in ["to", "be", "to"] {
//!     *counts.entry(word).or_insert(0) += 1;
//! }
//! assert_eq!((counts["to"], counts.remove("be")), (2, Some(1)));
//! let mut seen = std::collections::HashSet::with_hasher(KeyedState::new());
//! assert!(seen.insert(42));
//! ```
//!
//! The entries lie in one `Vec`, and a table of 4-byte slots, at most half full, holds their indices.
//! A secret mixer picks a key's first slot, and a search goes on from there to the next free one.
//! An opponent cannot crowd the slots, because the mixer's keys are drawn at run time.
//!
//! - Time (measured, not proven): expected amortised O(1) for any keys, since each table draws its
//!   own secret. The mixer only picks slots, so answers are always exact.
//! - Memory: the entries, and 8 to 16 bytes for each.
//! - Used by `associative_array`, `abc339_f`, `cf_869e`, `cf_958a2`, `longest_common_substring` and
//!   `run_enumerate`.
#![allow(dead_code)]

use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash, Hasher};

/// A map whose methods work as their namesakes in `HashMap` do. It iterates in insertion order,
/// except that `remove` moves the last entry into the gap.
#[derive(Clone)]
pub struct OpenMap<K, V> {
    entries: Vec<(K, V)>,
    /// A power of two of them, at most half in use. Zero is free. Otherwise the low bits, those of
    /// `mask`, hold an entry's index plus one. The rest are its tag: more bits of its key's hash,
    /// which rule out most other keys without reading the entry.
    slots: Vec<u32>,
    state: KeyedState,
}

impl<K, V> OpenMap<K, V> {
    /// An empty map.
    pub fn new() -> Self {
        Self::with_capacity(0)
    }

    /// An empty map that takes `capacity` entries without growing.
    pub fn with_capacity(capacity: usize) -> Self {
        let slots = vec![0; slot_count(capacity)];
        OpenMap { entries: Vec::with_capacity(capacity), slots, state: KeyedState::new() }
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Removes every entry, in time proportional to their number.
    pub fn clear(&mut self) {
        self.slots = vec![0; slot_count(self.len())];
        self.entries.clear();
    }

    /// The keys and values.
    pub fn iter(&self) -> Iter<'_, K, V> {
        self.entries.iter().map(|(key, value)| (key, value))
    }

    /// The keys and mutable values.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = (&K, &mut V)> {
        self.entries.iter_mut().map(|(key, value)| (&*key, value))
    }

    /// The keys.
    pub fn keys(&self) -> impl Iterator<Item = &K> {
        self.entries.iter().map(|entry| &entry.0)
    }

    /// The values.
    pub fn values(&self) -> impl Iterator<Item = &V> {
        self.entries.iter().map(|entry| &entry.1)
    }

    /// The mutable values.
    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut V> {
        self.entries.iter_mut().map(|entry| &mut entry.1)
    }

    fn mask(&self) -> usize {
        self.slots.len() - 1
    }

    /// The slot where the search for a key starts, and the key's tag.
    #[inline]
    fn home(&self, key: &(impl Hash + ?Sized)) -> (usize, u32) {
        let mut hasher = self.state.build_hasher();
        key.hash(&mut hasher);
        let hash = hasher.finish() as usize;
        (hash & self.mask(), (hash & !self.mask()) as u32)
    }
}

impl<K: Hash + Eq, V> OpenMap<K, V> {
    /// The value of a key.
    #[inline]
    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        self.probe(key).entry.map(|i| &self.entries[i].1)
    }

    /// The mutable value of a key.
    pub fn get_mut<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>,
    {
        self.probe(key).entry.map(|i| &mut self.entries[i].1)
    }

    /// Whether the key is present.
    pub fn contains_key<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.get(key).is_some()
    }

    /// Sets the value of a key, and returns the value it had.
    #[inline]
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        let entry = self.entry(key);
        if let Some(i) = entry.probe.entry {
            return Some(std::mem::replace(&mut entry.map.entries[i].1, value));
        }
        entry.or_insert(value);
        None
    }

    /// The place of a key, to read or fill with one search.
    #[inline]
    pub fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        if self.len() * 2 >= self.slots.len() {
            self.rebuild(self.slots.len());
        }
        Entry { probe: self.probe(&key), map: self, key }
    }

    /// Removes a key, and returns its value.
    pub fn remove<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        let found = self.probe(key);
        let index = found.entry?;
        // The last entry moves into the gap, so its slot must lead there.
        let last = self.probe::<K>(&self.entries[self.len() - 1].0);
        self.slots[last.slot] = last.tag | (index as u32 + 1);
        let (_, value) = self.entries.swap_remove(index);
        self.free_slot(found.slot);
        Some(value)
    }

    /// Keeps the entries that `keep` accepts, in their order.
    pub fn retain(&mut self, mut keep: impl FnMut(&K, &mut V) -> bool) {
        // All verdicts come first, so that a panic in `keep` leaves the map whole.
        let verdicts: Vec<bool> = self.iter_mut().map(|(key, value)| keep(key, value)).collect();
        let mut verdicts = verdicts.into_iter();
        self.entries.retain(|_| verdicts.next() == Some(true));
        self.rebuild(self.len());
    }

    /// How many slots a search for this key reads.
    pub fn probes(&self, key: &K) -> usize {
        let (first, _) = self.home(key);
        let last = self.probe(key).slot;
        (last.wrapping_sub(first) & self.mask()) + 1
    }

    #[inline]
    fn probe<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Probe
    where
        K: Borrow<Q>,
    {
        let (mut slot, tag) = self.home(key);
        while self.slots[slot] != 0 {
            // The XOR clears a tag that matches. Any other tag leaves an index that is out of range.
            let index = (self.slots[slot] ^ tag).wrapping_sub(1) as usize;
            if matches!(self.entries.get(index), Some(entry) if entry.0.borrow() == key) {
                return Probe { slot, tag, entry: Some(index) };
            }
            slot = (slot + 1) & self.mask();
        }
        Probe { slot, tag, entry: None }
    }

    /// Later slots of the run move back over the hole, so that no search stops short of its key.
    fn free_slot(&mut self, mut hole: usize) {
        let mask = self.mask();
        let distance = |from: usize, to: usize| to.wrapping_sub(from) & mask;
        let mut slot = (hole + 1) & mask;
        while self.slots[slot] != 0 {
            let index = (self.slots[slot] as usize & mask) - 1;
            let (home, _) = self.home(&self.entries[index].0);
            let search_passes_hole = distance(home, slot) >= distance(hole, slot);
            if search_passes_hole {
                self.slots[hole] = self.slots[slot];
                hole = slot;
            }
            slot = (slot + 1) & mask;
        }
        self.slots[hole] = 0;
    }

    #[cold]
    fn rebuild(&mut self, capacity: usize) {
        // In place, because fresh pages cost more than the rehashing does.
        self.slots.clear();
        self.slots.resize(slot_count(capacity), 0);
        for (index, (key, _)) in self.entries.iter().enumerate() {
            let (mut slot, tag) = self.home(key);
            while self.slots[slot] != 0 {
                slot = (slot + 1) & self.mask();
            }
            self.slots[slot] = tag | (index as u32 + 1);
        }
    }
}

/// A key's place in an [`OpenMap`], whether or not it has a value yet.
pub struct Entry<'a, K, V> {
    map: &'a mut OpenMap<K, V>,
    key: K,
    probe: Probe,
}

impl<'a, K, V> Entry<'a, K, V> {
    /// The value, made by `make` if there was none.
    #[inline]
    pub fn or_insert_with(self, make: impl FnOnce() -> V) -> &'a mut V {
        let Entry { map, key, probe } = self;
        let index = probe.entry.unwrap_or_else(|| {
            map.entries.push((key, make()));
            map.slots[probe.slot] = probe.tag | map.len() as u32;
            map.len() - 1
        });
        &mut map.entries[index].1
    }

    /// The value, set to `value` if there was none.
    #[inline]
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
        if let Some(index) = self.probe.entry {
            change(&mut self.map.entries[index].1);
        }
        self
    }
}

/// The iterator of [`OpenMap::iter`].
pub type Iter<'a, K, V> = std::iter::Map<std::slice::Iter<'a, (K, V)>, fn(&(K, V)) -> (&K, &V)>;

impl<'a, K, V> IntoIterator for &'a OpenMap<K, V> {
    type Item = (&'a K, &'a V);
    type IntoIter = Iter<'a, K, V>;
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<K, V> IntoIterator for OpenMap<K, V> {
    type Item = (K, V);
    type IntoIter = std::vec::IntoIter<(K, V)>;
    fn into_iter(self) -> Self::IntoIter {
        self.entries.into_iter()
    }
}

impl<K: Hash + Eq, V> Extend<(K, V)> for OpenMap<K, V> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
        for (key, value) in entries {
            self.insert(key, value);
        }
    }
}

impl<K: Hash + Eq, V> FromIterator<(K, V)> for OpenMap<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let entries = entries.into_iter();
        let mut map = OpenMap::with_capacity(entries.size_hint().0);
        map.extend(entries);
        map
    }
}

impl<K: Hash + Eq, V, const N: usize> From<[(K, V); N]> for OpenMap<K, V> {
    fn from(entries: [(K, V); N]) -> Self {
        Self::from_iter(entries)
    }
}

impl<K: Hash + Eq + Borrow<Q>, V, Q: Hash + Eq + ?Sized> std::ops::Index<&Q> for OpenMap<K, V> {
    type Output = V;
    #[track_caller]
    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the key is not in the map")
    }
}

impl<K, V> Default for OpenMap<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: std::fmt::Debug, V: std::fmt::Debug> std::fmt::Debug for OpenMap<K, V> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_map().entries(self).finish()
    }
}

impl<K: Hash + Eq, V: PartialEq> PartialEq for OpenMap<K, V> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().all(|(key, value)| other.get(key) == Some(value))
    }
}

impl<K: Hash + Eq, V: Eq> Eq for OpenMap<K, V> {}

/// A set whose methods work as their namesakes in `HashSet` do, in the order of an [`OpenMap`].
#[derive(Clone)]
pub struct OpenSet<K>(OpenMap<K, ()>);

impl<K> OpenSet<K> {
    /// An empty set.
    pub fn new() -> Self {
        OpenSet(OpenMap::new())
    }

    /// An empty set that takes `capacity` keys without growing.
    pub fn with_capacity(capacity: usize) -> Self {
        OpenSet(OpenMap::with_capacity(capacity))
    }

    /// The number of keys.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are no keys.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Removes every key.
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// The keys.
    pub fn iter(&self) -> <&Self as IntoIterator>::IntoIter {
        self.into_iter()
    }
}

impl<K: Hash + Eq> OpenSet<K> {
    /// Adds a key, and returns whether it was new.
    #[inline]
    pub fn insert(&mut self, key: K) -> bool {
        self.0.insert(key, ()).is_none()
    }

    /// Removes a key, and returns whether it was there.
    pub fn remove<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.0.remove(key).is_some()
    }

    /// Whether the key is present.
    #[inline]
    pub fn contains<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.0.contains_key(key)
    }

    /// Keeps the keys that `keep` accepts, in their order.
    pub fn retain(&mut self, mut keep: impl FnMut(&K) -> bool) {
        self.0.retain(|key, _| keep(key));
    }

    /// The keys of this set, then those that only `other` has.
    pub fn union<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = &'a K> + Clone {
        self.iter().chain(other.difference(self))
    }

    /// The keys of both sets, in the order of the smaller and in time proportional to it.
    pub fn intersection<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = &'a K> + Clone {
        let (small, large) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        small.iter().filter(move |&key| large.contains(key))
    }

    /// The keys that `other` lacks.
    pub fn difference<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = &'a K> + Clone {
        self.iter().filter(move |&key| !other.contains(key))
    }

    /// The keys of just one of the sets.
    pub fn symmetric_difference<'a>(
        &'a self,
        other: &'a Self,
    ) -> impl Iterator<Item = &'a K> + Clone {
        self.difference(other).chain(other.difference(self))
    }

    /// Whether `other` has every key of this set.
    pub fn is_subset(&self, other: &Self) -> bool {
        self.difference(other).next().is_none()
    }

    /// Whether this set has every key of `other`.
    pub fn is_superset(&self, other: &Self) -> bool {
        other.is_subset(self)
    }

    /// Whether no key is in both sets.
    pub fn is_disjoint(&self, other: &Self) -> bool {
        self.intersection(other).next().is_none()
    }
}

impl<'a, K> IntoIterator for &'a OpenSet<K> {
    type Item = &'a K;
    type IntoIter = std::iter::Map<std::slice::Iter<'a, (K, ())>, fn(&(K, ())) -> &K>;
    fn into_iter(self) -> Self::IntoIter {
        self.0.entries.iter().map(|entry| &entry.0)
    }
}

impl<K> IntoIterator for OpenSet<K> {
    type Item = K;
    type IntoIter = std::iter::Map<std::vec::IntoIter<(K, ())>, fn((K, ())) -> K>;
    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter().map(|entry| entry.0)
    }
}

impl<K: Hash + Eq> Extend<K> for OpenSet<K> {
    fn extend<I: IntoIterator<Item = K>>(&mut self, keys: I) {
        self.0.extend(keys.into_iter().map(|key| (key, ())));
    }
}

impl<K: Hash + Eq> FromIterator<K> for OpenSet<K> {
    fn from_iter<I: IntoIterator<Item = K>>(keys: I) -> Self {
        OpenSet(keys.into_iter().map(|key| (key, ())).collect())
    }
}

impl<K: Hash + Eq, const N: usize> From<[K; N]> for OpenSet<K> {
    fn from(keys: [K; N]) -> Self {
        Self::from_iter(keys)
    }
}

impl<K> Default for OpenSet<K> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: std::fmt::Debug> std::fmt::Debug for OpenSet<K> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_set().entries(self).finish()
    }
}

impl<K: Hash + Eq> PartialEq for OpenSet<K> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<K: Hash + Eq> Eq for OpenSet<K> {}

/// A fast `BuildHasher` with keys of its own: `HashMap<K, V, KeyedState>`.
#[derive(Clone)]
pub struct KeyedState(KeyedHasher);

impl KeyedState {
    /// Draws fresh keys, in a few nanoseconds.
    pub fn new() -> KeyedState {
        use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
        static TABLES: AtomicU64 = AtomicU64::new(0);
        thread_local!(static MASTER: [u64; 4] = [0, 1, 2, 3].map(secret));
        let table = TABLES.fetch_add(1, Relaxed);
        let master = MASTER.with(|keys| *keys);
        // Each table takes five numbers of its own through the mixer: four keys, and a start.
        let draw = |i: u64| mix(table * 5 + i, &master);
        KeyedState(KeyedHasher { state: draw(4), keys: [0, 1, 2, 3].map(draw) })
    }
}

impl Default for KeyedState {
    fn default() -> KeyedState {
        KeyedState::new()
    }
}

impl BuildHasher for KeyedState {
    type Hasher = KeyedHasher;
    #[inline]
    fn build_hasher(&self) -> KeyedHasher {
        self.0.clone()
    }
}

/// Runs each word that a value's `Hash` writes through the keyed mixer. It is for picking slots:
/// chosen values collide far more often than 2^-64, so never compare by it alone.
#[derive(Clone)]
pub struct KeyedHasher {
    state: u64,
    keys: [u64; 4],
}

// =================================================================================================
// Support code: tuned, or shared with other snippets. You need not read it to use this one.
// =================================================================================================

/// Where a search for a key ended.
struct Probe {
    /// The key's slot, or else the free one that it would take.
    slot: usize,
    tag: u32,
    /// The index of the key's entry, if it has one.
    entry: Option<usize>,
}

/// Enough slots that `capacity` entries fill at most half.
fn slot_count(capacity: usize) -> usize {
    const FEWEST_SLOTS: usize = 16; // One cache line.
    assert!(capacity <= 1 << 30, "an OpenMap holds at most 2^30 entries");
    (capacity * 2).next_power_of_two().max(FEWEST_SLOTS)
}

macro_rules! write_integers {
    ($($write:ident $t:ty)*) => {$(
        #[inline]
        fn $write(&mut self, x: $t) {
            // The secret state turns by the sign, so -1 and u64::MAX differ.
            let is_negative = (x as i128) < 0;
            let state = self.state.rotate_left(u32::from(is_negative));
            self.state = mix(state ^ x as u64, &self.keys);
        }
    )*};
}

impl std::hash::Hasher for KeyedHasher {
    write_integers!(write_u8 u8 write_u16 u16 write_u32 u32 write_u64 u64 write_usize usize);
    write_integers!(write_i8 i8 write_i16 i16 write_i32 i32 write_i64 i64 write_isize isize);

    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        self.write_usize(bytes.len());
        for chunk in bytes.chunks(8) {
            self.write_u64(chunk.iter().fold(0, |word, &byte| word << 8 | byte as u64));
        }
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.state
    }
}

/// Two folded multiplications by secret words: non-linear over both addition and XOR.
#[inline]
fn mix(word: u64, keys: &[u64; 4]) -> u64 {
    let fold = |a: u64, b: u64| {
        let product = a as u128 * b as u128;
        product as u64 ^ (product >> 64) as u64
    };
    fold(fold(word ^ keys[0], keys[1]) ^ keys[2], keys[3])
}

/// Keeps this snippet's secrets apart from any other snippet's.
const SNIPPET: &str = "open_table";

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
