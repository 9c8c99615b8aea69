//! Rectangle hashes in a grid of bytes or `char`s, modulo the prime P = 2^61-1.
//!
//! ```
//! use templates::short::grid_hash::GridHash;
//! let grid = GridHash::new(&[b"abab", b"cdcd"]);
//! assert_eq!(grid.get(0..2, 0..2), grid.get(0..2, 2..4)); // Rows, and then columns.
//! assert_ne!(grid.get(0..2, 0..2), grid.get(0..2, 1..3));
//! ```
//!
//! Each row is hashed as a string under the base `across`, and the column of those hashes under the
//! base `down`. With the hash of every top-left rectangle stored, four of them give any other.
//!
//! - Time: O(cells) to build, O(1) for a rectangle. Memory: 8 bytes a cell.
//! - Collisions (proven): at most (h + w)/(2^61-2) for two h x w grids. Their difference is a
//!   polynomial of degree below h + w in the two bases, which are random. One base for both axes
//!   would confuse the cells of a diagonal.
//! - The full snippet adds speed, any integers, search, joins, symmetries and updates.
#![allow(dead_code)]

use std::collections::hash_map::RandomState;
use std::hash::{BuildHasher, Hasher};
use std::ops::{Bound, RangeBounds};
use std::slice::SliceIndex;
use std::sync::Mutex;

const P: u64 = (1 << 61) - 1;

/// The hashes of a grid's top-left rectangles.
#[derive(Clone)]
pub struct GridHash {
    /// `corners[r][c]` is the hash of the first r rows of the first c columns.
    corners: Vec<Vec<u64>>,
    down_powers: Vec<u64>,
    across_powers: Vec<u64>,
}

impl GridHash {
    /// Hashes a grid given row by row. Panics if the rows differ in length.
    pub fn new<T: Copy + Into<u32>>(rows: &[impl AsRef<[T]>]) -> Self {
        let down = secret("grid down");
        let across = secret("grid across");
        let height = rows.len();
        let width = rows.first().map_or(0, |row| row.as_ref().len());
        let mut corners = vec![vec![0; width + 1]; height + 1];
        for (r, row) in rows.iter().enumerate() {
            assert_eq!(row.as_ref().len(), width, "the rows differ in length");
            let mut row_so_far = 0;
            for (c, &cell) in row.as_ref().iter().enumerate() {
                row_so_far = mul_add(row_so_far, across, cell.into() as u64);
                corners[r + 1][c + 1] = mul_add(corners[r][c + 1], down, row_so_far);
            }
        }
        let down_powers = powers(down, height);
        let across_powers = powers(across, width);
        GridHash { corners, down_powers, across_powers }
    }

    /// The hash of a rectangle. It compares with hashes from any grid.
    #[inline]
    pub fn get(
        &self,
        rows: impl RangeBounds<usize> + SliceIndex<[u64]>,
        columns: impl RangeBounds<usize> + SliceIndex<[u64]>,
    ) -> Hash {
        let (top, bottom) = endpoints(rows, self.down_powers.len() - 1);
        let (left, right) = endpoints(columns, self.across_powers.len() - 1);
        let height = bottom - top;
        let width = right - left;
        // As for a substring, `through - before * base^len`: first across, and then down.
        let strip = |row: &[u64]| mul_add(row[left], P - self.across_powers[width], row[right]);
        let before = strip(&self.corners[top]);
        let through = strip(&self.corners[bottom]);
        let value = mul_add(before, P - self.down_powers[height], through);
        Hash { value, height, width }
    }
}

/// The hash of a rectangle. Its shape tells 2 x 3 zeros from 3 x 2 zeros.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hash {
    value: u64,
    height: usize,
    width: usize,
}

// =================================================================================================
// Support code. You need not read it to use this snippet.
// =================================================================================================

/// The powers of `base` from 0 to `last`.
fn powers(base: u64, last: usize) -> Vec<u64> {
    let mut powers = vec![1; last + 1];
    for i in 0..last {
        powers[i + 1] = mul_add(powers[i], base, 0);
    }
    powers
}

/// `(a * b + c) % P`. Since 2^61 is 1 modulo P, the bits from the 61st up are added to the rest.
#[inline]
fn mul_add(a: u64, b: u64, c: u64) -> u64 {
    let exact = a as u128 * b as u128 + c as u128;
    let sum = (exact >> 61) as u64 + (exact as u64 & P);
    if sum < P { sum } else { sum - P }
}

/// A range as `start..end`. Callers also ask for `SliceIndex`, which lets the compiler infer that
/// the ends of `l..r` are `usize`.
#[inline]
fn endpoints(range: impl RangeBounds<usize>, len: usize) -> (usize, usize) {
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
    assert!(start <= end, "the range ends before it starts");
    (start, end)
}

/// A secret number for each name, uniform in `1..P`: 61 bits are drawn until they fit.
#[allow(deprecated)] // No other hasher in `std` takes a key.
fn secret(name: &str) -> u64 {
    let mut sip = std::hash::SipHasher::new_with_keys(seed(), 0);
    loop {
        sip.write(name.as_bytes());
        let draw = sip.finish() >> 3;
        if (1..P).contains(&draw) {
            return draw;
        }
    }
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
