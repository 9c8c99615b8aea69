//! Hashes of the sub-rectangles of a grid, also turned, mirrored or under updates, modulo 2^61-1.
//!
//! ```
//! use templates::grid_hash::{GridHash, Hash};
//! let grid = GridHash::new(&["abab", "baba", "abab"]);
//! assert_eq!(grid.get(..2, 2..), Hash::of(&["ab", "ba"]));
//! assert_eq!(grid.occurrences(&["ab", "ba"]).collect::<Vec<_>>(), [(0, 0), (0, 2), (1, 1)]);
//! ```
//!
//! A grid of h rows hashes to the sum of `cell[i][j] * down^(h-1-i) * across^j` modulo the prime
//! 2^61-1, with a random base for each axis. The hash of every top-left rectangle is stored, and
//! four of those give any other, as with 2D prefix sums.
//!
//! [`SymmetryHash`] and [`DynamicGridHash`] give the same hashes as [`GridHash`], so the three
//! compare. They never compare with another snippet's: for a plain grid, use this one's [`Hash::of`].
//!
//! - Time: O(cells) to build or search, O(1) for a rectangle; O(log h log w) under updates.
//! - Memory, in bytes a cell: 8; 16 under updates; 64 with the symmetries.
//! - Collisions (proven): at most (h + w)/(2^61-2) for two h x w grids; none across shapes. Up to
//!   rotation it is 16 times that, and up to symmetry 64 times: any two of their images may collide.
//! - Used by `cf_958a2` and `distinct_tiles`.
#![allow(dead_code)]

use std::ops::{Bound, RangeBounds};

/// The hashes of a grid's top-left rectangles.
#[derive(Clone, Debug)]
pub struct GridHash {
    /// At `r * (width + 1) + c`: the hash of the first r rows of the first c columns.
    corners: Vec<u64>,
    /// The powers of `down`, up to the height.
    down_powers: Vec<u64>,
    /// The powers of `1 / across`, up to the width.
    across_inverses: Vec<u64>,
}

impl GridHash {
    /// Hashes a grid given row by row. Panics if the rows differ in length.
    #[track_caller]
    pub fn new(rows: &[impl Text]) -> GridHash {
        let Secrets { down, across, across_inverse, high_weight, .. } = secrets();
        let (height, width) = shape_of(rows);
        let across_powers = powers(across, width);
        let stride = width + 1;
        let mut corners = vec![0; (height + 1) * stride];
        for (r, row) in rows.iter().map(Text::symbols).enumerate() {
            let row = &row[..width];
            let (earlier, later) = corners.split_at_mut((r + 1) * stride);
            let above = &earlier[r * stride + 1..][..width];
            let current = &mut later[1..][..width];
            // Along a row only additions depend on each other, so the multiplications overlap.
            let mut row_so_far = 0;
            for (c, &power) in across_powers[..width].iter().enumerate() {
                row_so_far = add(row_so_far, mul(embed(row[c], high_weight), power));
                current[c] = mul_add(above[c], down, row_so_far);
            }
        }
        let down_powers = powers(down, height);
        let across_inverses = powers(across_inverse, width);
        GridHash { corners, down_powers, across_inverses }
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.down_powers.len() - 1
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.across_inverses.len() - 1
    }

    /// The hash of a rectangle, in O(1). It compares with hashes from any grid.
    #[inline]
    #[track_caller]
    pub fn get(&self, rows: impl RangeBounds<usize>, columns: impl RangeBounds<usize>) -> Hash {
        let (top, bottom) = endpoints(rows, self.height());
        let (left, right) = endpoints(columns, self.width());
        let stride = self.width() + 1;
        // The chosen columns of the first r rows.
        let strip =
            |r: usize| sub(self.corners[r * stride + right], self.corners[r * stride + left]);
        let in_place = mul_add(P - strip(top), self.down_powers[bottom - top], strip(bottom));
        // Dividing by `across^left` moves the rectangle to column 0.
        let value = mul(in_place, self.across_inverses[left]);
        Hash { value, height: (bottom - top) as u32, width: (right - left) as u32 }
    }

    /// The top-left `(row, column)` of every occurrence of `pattern`, in reading order.
    #[track_caller]
    pub fn occurrences(&self, pattern: &[impl Text]) -> impl Iterator<Item = (usize, usize)> + '_ {
        let wanted = Hash::of(pattern);
        let height = wanted.height as usize;
        let width = wanted.width as usize;
        let tops = (self.height() + 1).saturating_sub(height);
        let lefts = (self.width() + 1).saturating_sub(width);
        let places = (0..tops).flat_map(move |r| (0..lefts).map(move |c| (r, c)));
        places.filter(move |&(r, c)| self.get(r..r + height, c..c + width) == wanted)
    }
}

impl<Row: Text> FromIterator<Row> for GridHash {
    fn from_iter<I: IntoIterator<Item = Row>>(rows: I) -> GridHash {
        GridHash::new(&Vec::from_iter(rows))
    }
}

/// The hash of a rectangle of symbols, with its shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hash {
    value: u64,
    height: u32,
    width: u32,
}

impl Hash {
    /// Hashes a whole grid. Panics if its rows differ in length.
    #[track_caller]
    pub fn of(rows: &[impl Text]) -> Hash {
        GridHash::new(rows).get(.., ..)
    }

    /// The hash of one cell.
    pub fn single(symbol: impl Symbol) -> Hash {
        Hash { value: embed(symbol, secrets().high_weight), height: 1, width: 1 }
    }

    /// This rectangle with another to its right, in O(log width). Panics unless they have one height.
    #[must_use]
    #[track_caller]
    pub fn beside(self, right: Hash) -> Hash {
        let height = self.height;
        assert!(height == right.height, "the heights {height} and {} differ", right.height);
        let width = self.width.checked_add(right.width).expect(SIDE_LIMIT);
        let value = mul_add(right.value, pow(secrets().across, self.width.into()), self.value);
        Hash { value, height, width }
    }

    /// This rectangle with another below it, in O(log height). Panics unless they have one width.
    #[must_use]
    #[track_caller]
    pub fn above(self, below: Hash) -> Hash {
        let width = self.width;
        assert!(width == below.width, "the widths {width} and {} differ", below.width);
        let height = self.height.checked_add(below.height).expect(SIDE_LIMIT);
        let value = mul_add(self.value, pow(secrets().down, below.height.into()), below.value);
        Hash { value, height, width }
    }

    /// The hash in 8 bytes, for storing many. Two different grids within h x w share a key with
    /// probability at most (h + w)/(2^61-2), whether or not they have one shape.
    #[inline]
    pub fn key(self) -> Key {
        // If two sides differ by d, at most d of the 2^64 weights make up for the other terms.
        let Secrets { height_weight, width_weight, .. } = secrets();
        let height = height_weight.wrapping_mul(self.height.into());
        let width = width_weight.wrapping_mul(self.width.into());
        Key(self.value.wrapping_add(height).wrapping_add(width))
    }

    /// The hash and the shape as a number, through SipHash, which adds 2^-64 to the bound.
    pub fn value(self) -> u64 {
        secret(("value", self))
    }
}

impl<Row: Text> FromIterator<Row> for Hash {
    fn from_iter<I: IntoIterator<Item = Row>>(rows: I) -> Hash {
        Hash::of(&Vec::from_iter(rows))
    }
}

/// A hash in 8 bytes, for sets, maps and sorting. It is opaque, so that it cannot be fed to a
/// polynomial hash as a symbol, or compared with another snippet's key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key(u64);

/// The eight ways to turn or mirror a rectangle. The four turns come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symmetry {
    /// As it is.
    Identity,
    /// A quarter turn clockwise.
    TurnRight,
    /// Two quarter turns.
    HalfTurn,
    /// A quarter turn anticlockwise.
    TurnLeft,
    /// The left and the right change places.
    MirrorLeftRight,
    /// The top and the bottom change places.
    MirrorTopBottom,
    /// Mirrored in the diagonal from the top left: rows become columns.
    Transpose,
    /// Mirrored in the diagonal from the top right.
    AntiTranspose,
}

impl Symmetry {
    /// Each of them, in order.
    pub const ALL: [Symmetry; 8] = [
        Symmetry::Identity,
        Symmetry::TurnRight,
        Symmetry::HalfTurn,
        Symmetry::TurnLeft,
        Symmetry::MirrorLeftRight,
        Symmetry::MirrorTopBottom,
        Symmetry::Transpose,
        Symmetry::AntiTranspose,
    ];

    /// In the image, the way to go to a cell's next row, and the way to its next column.
    fn directions(self) -> (Direction, Direction) {
        use Direction::{Down, Left, Right, Up};
        match self {
            Symmetry::Identity => (Down, Right),
            Symmetry::TurnRight => (Left, Down),
            Symmetry::HalfTurn => (Up, Left),
            Symmetry::TurnLeft => (Right, Up),
            Symmetry::MirrorLeftRight => (Down, Left),
            Symmetry::MirrorTopBottom => (Up, Right),
            Symmetry::Transpose => (Right, Down),
            Symmetry::AntiTranspose => (Left, Up),
        }
    }
}

/// The rectangles of a grid, each in all the ways that it can be turned or mirrored.
///
/// ```
/// use templates::grid_hash::{Hash, Symmetry, SymmetryHash};
/// let grid = SymmetryHash::new(&["abca", "cddb"]);
/// assert_eq!(grid.image(Symmetry::TurnRight, .., ..2), Hash::of(&["ca", "db"]));
/// assert_eq!(grid.up_to_rotation(.., ..2), grid.up_to_rotation(.., 2..));
/// ```
#[derive(Clone, Debug)]
pub struct SymmetryHash {
    /// At `r * (width + 1) + c`: for each symmetry, the weighted sum of the first r rows of the
    /// first c columns.
    corners: Vec<[u64; 8]>,
    /// For each symmetry.
    weights: [Weights; 8],
    height: usize,
    width: usize,
}

impl SymmetryHash {
    /// Hashes a grid given row by row, in O(cells). Panics if the rows differ in length.
    #[track_caller]
    pub fn new(rows: &[impl Text]) -> SymmetryHash {
        let high_weight = secrets().high_weight;
        let (height, width) = shape_of(rows);
        let weights = Symmetry::ALL.map(|symmetry| Weights::new(symmetry, height, width));
        let stride = width + 1;
        let mut corners = Vec::with_capacity((height + 1) * stride);
        corners.resize(stride, [0; 8]);
        for (r, row) in rows.iter().map(Text::symbols).enumerate() {
            let row_weights: [u64; 8] = std::array::from_fn(|k| weights[k].rows.weights[r]);
            let mut row_so_far = [0; 8];
            corners.push([0; 8]);
            for (c, &symbol) in row.iter().enumerate() {
                let cell = embed(symbol, high_weight);
                let mut corner = corners[r * stride + c + 1];
                for k in 0..8 {
                    row_so_far[k] = mul_add(cell, weights[k].columns.weights[c], row_so_far[k]);
                    corner[k] = mul_add(row_so_far[k], row_weights[k], corner[k]);
                }
                corners.push(corner);
            }
        }
        SymmetryHash { corners, weights, height, width }
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.height
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The hash of a rectangle as it is, in O(1).
    #[track_caller]
    pub fn get(&self, rows: impl RangeBounds<usize>, columns: impl RangeBounds<usize>) -> Hash {
        self.image(Symmetry::Identity, rows, columns)
    }

    /// The hash of a rectangle once it is turned or mirrored, in O(1).
    #[inline]
    #[track_caller]
    pub fn image(
        &self,
        symmetry: Symmetry,
        rows: impl RangeBounds<usize>,
        columns: impl RangeBounds<usize>,
    ) -> Hash {
        self.least_image(&[symmetry], Rectangle::new(rows, columns, self.height, self.width))
    }

    /// Equal for two rectangles exactly when one is the other turned. Takes O(1).
    #[inline]
    #[track_caller]
    pub fn up_to_rotation(
        &self,
        rows: impl RangeBounds<usize>,
        columns: impl RangeBounds<usize>,
    ) -> Hash {
        let turns = &Symmetry::ALL[..4];
        self.least_image(turns, Rectangle::new(rows, columns, self.height, self.width))
    }

    /// Equal for two rectangles exactly when one is the other turned or mirrored. Takes O(1).
    #[inline]
    #[track_caller]
    pub fn up_to_symmetry(
        &self,
        rows: impl RangeBounds<usize>,
        columns: impl RangeBounds<usize>,
    ) -> Hash {
        self.least_image(&Symmetry::ALL, Rectangle::new(rows, columns, self.height, self.width))
    }

    /// Rectangles that are images of each other have one set of images, and so one least.
    #[inline(always)]
    fn least_image(&self, symmetries: &[Symmetry], rectangle: Rectangle) -> Hash {
        let mut least = Hash { value: u64::MAX, height: 0, width: 0 };
        for &symmetry in symmetries {
            let k = symmetry as usize;
            let sum = rectangle.sum(|r, c| self.corners[r * (self.width + 1) + c][k]);
            least = least.min(self.weights[k].hash(sum, rectangle));
        }
        least
    }
}

impl<Row: Text> FromIterator<Row> for SymmetryHash {
    fn from_iter<I: IntoIterator<Item = Row>>(rows: I) -> SymmetryHash {
        SymmetryHash::new(&Vec::from_iter(rows))
    }
}

/// The rectangles of a grid whose cells change.
///
/// ```
/// use templates::grid_hash::{DynamicGridHash, Hash};
/// let mut grid = DynamicGridHash::new(&["ab", "cd"]);
/// grid.set(1, 0, b'a');
/// assert_eq!(grid.get(.., ..1), Hash::single(b'a').above(Hash::single(b'a')));
/// ```
#[derive(Clone, Debug)]
pub struct DynamicGridHash {
    /// At `r * width + c`: that cell times its weight.
    terms: Vec<u64>,
    /// A 2D Fenwick tree of the terms. Along each axis, entry i covers those from `i & (i + 1)` to i.
    sums: Vec<u64>,
    weights: Weights,
    height: usize,
    width: usize,
}

impl DynamicGridHash {
    /// Hashes a grid given row by row, in O(cells). Panics if the rows differ in length.
    #[track_caller]
    pub fn new(rows: &[impl Text]) -> DynamicGridHash {
        let (height, width) = shape_of(rows);
        let weights = Weights::new(Symmetry::Identity, height, width);
        let mut terms = Vec::with_capacity(height * width);
        for (r, row) in rows.iter().map(Text::symbols).enumerate() {
            for (c, &symbol) in row.iter().enumerate() {
                terms.push(weights.term(r, c, symbol));
            }
        }
        // Each entry is added to the next that covers it: first along the rows, and then down.
        let mut sums = terms.clone();
        for r in 0..height {
            for c in (0..width).filter(|&c| next_covering(c) < width) {
                let next = r * width + next_covering(c);
                sums[next] = add(sums[next], sums[r * width + c]);
            }
        }
        for r in (0..height).filter(|&r| next_covering(r) < height) {
            for c in 0..width {
                let next = next_covering(r) * width + c;
                sums[next] = add(sums[next], sums[r * width + c]);
            }
        }
        DynamicGridHash { terms, sums, weights, height, width }
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.height
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Replaces one cell, in O(log h log w).
    #[track_caller]
    pub fn set(&mut self, row: usize, column: usize, symbol: impl Symbol) {
        assert_within(row..=row, self.height);
        assert_within(column..=column, self.width);
        let term = self.weights.term(row, column, symbol);
        let old = std::mem::replace(&mut self.terms[row * self.width + column], term);
        let change = sub(term, old);
        let mut r = row;
        while r < self.height {
            let mut c = column;
            while c < self.width {
                let sum = &mut self.sums[r * self.width + c];
                *sum = add(*sum, change);
                c = next_covering(c);
            }
            r = next_covering(r);
        }
    }

    /// The hash of a rectangle, in O(log h log w).
    #[track_caller]
    pub fn get(&self, rows: impl RangeBounds<usize>, columns: impl RangeBounds<usize>) -> Hash {
        let rectangle = Rectangle::new(rows, columns, self.height, self.width);
        self.weights.hash(rectangle.sum(|r, c| self.corner(r, c)), rectangle)
    }

    /// The sum of the terms in the first `rows` rows of the first `columns` columns.
    fn corner(&self, rows: usize, columns: usize) -> u64 {
        let mut sum = 0;
        let mut r = rows;
        while r > 0 {
            let mut c = columns;
            while c > 0 {
                sum = add(sum, self.sums[(r - 1) * self.width + c - 1]);
                c &= c - 1;
            }
            r &= r - 1;
        }
        sum
    }
}

impl<Row: Text> FromIterator<Row> for DynamicGridHash {
    fn from_iter<I: IntoIterator<Item = Row>>(rows: I) -> DynamicGridHash {
        DynamicGridHash::new(&Vec::from_iter(rows))
    }
}

// =================================================================================================
// Support code: tuned, or shared with other snippets. You need not read it to use this one.
// =================================================================================================

const SIDE_LIMIT: &str = "a side must be shorter than 2^32";

/// The height and the width. Panics if the rows differ in length.
#[track_caller]
fn shape_of(rows: &[impl Text]) -> (usize, usize) {
    let width = rows.first().map_or(0, |row| row.symbols().len());
    u32::try_from(rows.len().max(width)).expect(SIDE_LIMIT);
    for (r, row) in rows.iter().enumerate() {
        let len = row.symbols().len();
        assert!(len == width, "ragged grid: row {r} has {len} cells, not {width}");
    }
    (rows.len(), width)
}

/// In a Fenwick tree, the next entry that covers all that entry i does.
fn next_covering(i: usize) -> usize {
    i | (i + 1)
}

#[derive(Clone, Copy)]
struct Rectangle {
    top: usize,
    bottom: usize,
    left: usize,
    right: usize,
}

impl Rectangle {
    /// Panics unless it lies within a grid of this height and width.
    #[inline]
    #[track_caller]
    fn new(
        rows: impl RangeBounds<usize>,
        columns: impl RangeBounds<usize>,
        height: usize,
        width: usize,
    ) -> Rectangle {
        let (top, bottom) = endpoints(rows, height);
        let (left, right) = endpoints(columns, width);
        Rectangle { top, bottom, left, right }
    }

    /// The sum inside it. `corner(r, c)` is that of the first r rows of the first c columns.
    #[inline(always)]
    fn sum(self, corner: impl Fn(usize, usize) -> u64) -> u64 {
        let strip = |r: usize| sub(corner(r, self.right), corner(r, self.left));
        sub(strip(self.bottom), strip(self.top))
    }
}

/// What each cell is multiplied by, so that a rectangle's sum needs only scaling to be the hash of
/// one of its images.
#[derive(Clone, Debug)]
struct Weights {
    rows: Axis,
    columns: Axis,
    /// Whether rows become columns.
    swaps_sides: bool,
}

impl Weights {
    fn new(symmetry: Symmetry, height: usize, width: usize) -> Weights {
        let (next_row, next_column) = symmetry.directions();
        Weights {
            rows: Axis::new(next_row, height),
            columns: Axis::new(next_column, width),
            swaps_sides: matches!(next_row, Direction::Left | Direction::Right),
        }
    }

    #[inline]
    fn term(&self, row: usize, column: usize, symbol: impl Symbol) -> u64 {
        let weight = mul(self.rows.weights[row], self.columns.weights[column]);
        mul(embed(symbol, secrets().high_weight), weight)
    }

    /// `sum` is that of the rectangle's terms.
    #[inline(always)]
    fn hash(&self, sum: u64, Rectangle { top, bottom, left, right }: Rectangle) -> Hash {
        let value = mul(sum, mul(self.rows.scale(top, bottom), self.columns.scale(left, right)));
        let mut height = (bottom - top) as u32;
        let mut width = (right - left) as u32;
        if self.swaps_sides {
            std::mem::swap(&mut height, &mut width);
        }
        Hash { value, height, width }
    }
}

#[derive(Clone, Copy)]
enum Direction {
    Down,
    Up,
    Right,
    Left,
}

/// The weights along one side of the grid. By the header's formula, the power of `across` rises
/// with each step to the right in the image, and that of `down` with each step up.
#[derive(Clone, Debug)]
struct Axis {
    /// At place i: `base^i` if the power rises, and else `1 / base^(i + 1)`.
    weights: Vec<u64>,
    /// At i: `1 / base^i` if the power rises, and else `base^i`.
    scales: Vec<u64>,
    rises: bool,
}

impl Axis {
    /// `direction` is where, in the image, the next place lies.
    fn new(direction: Direction, len: usize) -> Axis {
        let Secrets { down, down_inverse, across, across_inverse, .. } = secrets();
        let (base, inverse) = match direction {
            Direction::Down | Direction::Up => (down, down_inverse),
            Direction::Right | Direction::Left => (across, across_inverse),
        };
        if matches!(direction, Direction::Up | Direction::Right) {
            Axis { weights: powers(base, len), scales: powers(inverse, len), rises: true }
        } else {
            let weights = powers(inverse, len).split_off(1);
            Axis { weights, scales: powers(base, len), rises: false }
        }
    }

    /// What brings the lowest power within `start..end` to zero.
    #[inline(always)]
    fn scale(&self, start: usize, end: usize) -> u64 {
        self.scales[if self.rises { start } else { end }]
    }
}

/// The random numbers that define the hash.
#[derive(Clone, Copy)]
struct Secrets {
    down: u64,
    down_inverse: u64,
    across: u64,
    across_inverse: u64,
    /// What the bits of a symbol from the 32nd up are multiplied by.
    high_weight: u64,
    /// What the sides are multiplied by in a `Key`.
    height_weight: u64,
    width_weight: u64,
}

#[inline]
fn secrets() -> Secrets {
    thread_local!(static SECRETS: Secrets = {
        let down = secret_element("down");
        let across = secret_element("across");
        Secrets {
            down,
            down_inverse: pow(down, P - 2), // By Fermat's little theorem.
            across,
            across_inverse: pow(across, P - 2),
            high_weight: secret_element("high"),
            height_weight: secret("height"),
            width_weight: secret("width"),
        }
    });
    SECRETS.with(|secrets| *secrets)
}

/// The powers of `base` from 0 to `last`.
fn powers(base: u64, last: usize) -> Vec<u64> {
    let mut table = vec![1; last + 1];
    for i in 0..last {
        table[i + 1] = mul(table[i], base);
    }
    table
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
const SNIPPET: &str = "grid_hash";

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
