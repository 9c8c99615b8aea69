//! The largest inputs of each problem.

use crate::graph_inputs as graphs;
use crate::query_inputs as queries;
use std::io::{Result, Write};
use test_support::random::Random;

type Generator = fn(&str, &mut Random, &mut dyn Write) -> Result<()>;

const TEXTS: &[&str] = &["random", "binary", "single-letter", "Fibonacci"];
const TREES: &[&str] = &["path", "star", "random"];
const RANDOM: &[&str] = &["random"];
const HALF_MILLION: usize = 500_000;

/// The name, the budget in seconds, the kinds of input, and their generator. A budget is our own: at
/// most half of the judge's limit where that is known, and often less.
pub const PROBLEMS: &[(&str, f64, &[&str], Generator)] = &[
    ("abc274_ex", 2.0, &["zeros", "late differences", "random"], queries::xor_queries),
    ("abc331_f", 1.0, TEXTS, palindrome_queries),
    ("abc339_f", 1.0, RANDOM, queries::huge_numbers),
    ("associative_array", 1.0, &["random", "multiples of 2^32"], map_queries),
    ("cf_1252f", 0.5, TREES, |kind, random, out| trees_of(4000, kind, 1, random, out)),
    ("cf_1746f", 1.5, &["updates", "ranges"], queries::count_queries),
    ("cf_213e", 1.5, &["sorted", "random"], queries::permutations),
    ("cf_464e", 2.5, graphs::ROADS, graphs::roads),
    ("cf_504e", 2.5, &["path", "caterpillar", "binary", "random"], queries::path_queries),
    ("cf_580e", 0.75, &["long fills", "short fills", "periods"], queries::fill_queries),
    ("cf_763d", 2.0, TREES, |kind, random, out| trees_of(100_000, kind, 1, random, out)),
    ("cf_869e", 1.0, &["nested walls"], wall_queries),
    ("cf_958a2", 1.0, RANDOM, grids),
    ("deque_queries", 1.0, RANDOM, queries::deque_queries),
    ("distinct_multisets", 1.0, RANDOM, multiset_changes),
    ("distinct_tiles", 1.0, &["1", "5", "500"], tiles),
    ("enumerate_palindromes", 1.0, TEXTS, one_text),
    ("hash_collision", 5.0, HASHES, hashes),
    ("longest_common_substring", 2.5, TEXTS, |kind, random, out| {
        one_text(kind, random, out)?;
        writeln!(out, "{}", text(kind, HALF_MILLION, random).chars().rev().collect::<String>())
    }),
    ("parameterized_matching", 1.0, &["distinct", "one value", "two values"], queries::renamings),
    ("pattern_search", 1.0, TEXTS, |kind, random, out| {
        writeln!(out, "{}\n{}", text(kind, 1_000_000, random), text(kind, 1000, random))
    }),
    ("range_add_equality", 1.0, &["edits", "long LCPs"], queries::range_additions),
    ("range_multiset_equality", 1.0, RANDOM, range_queries),
    ("rooted_tree_classes", 1.0, TREES, |kind, random, out| {
        writeln!(out, "{HALF_MILLION}")?;
        parents(kind, HALF_MILLION, random).iter().try_for_each(|parent| write!(out, "{parent} "))
    }),
    ("run_enumerate", 1.0, TEXTS, |kind, random, out| {
        writeln!(out, "{}", text(kind, 200_000, random))
    }),
    ("suffix_array", 2.5, TEXTS, one_text),
    ("text_editor", 2.0, queries::EDITS, queries::edits),
    ("tree_isomorphism", 1.0, TREES, |kind, random, out| {
        writeln!(out, "1")?;
        trees_of(100_000, kind, 2, random, out)
    }),
    ("unicyclic_classes", 1.0, &["one cycle", "path", "random", "triangles"], graphs::unicyclic),
    ("z_function", 1.0, TEXTS, one_text),
];

const HASHES: &[&str] = &[
    "10^9+7, a-z, 16",
    "2 x 2^61-1, a-z, 64",
    "4 x 30 bits, a-z, 64",
    "2^64-1, a-z, 64",
    "2^64, ab, 2048",
    "2^61-1, ab, 100000",
    "2 x 30 bits, ab, 100000",
];

pub fn text(kind: &str, len: usize, random: &mut Random) -> String {
    if kind != "Fibonacci" {
        let letters = match kind {
            "random" => 26,
            "binary" => 2,
            _ => 1,
        };
        return random.letters(len, letters);
    }
    let (mut previous, mut text) = ("a".to_string(), "ab".to_string());
    while text.len() < len {
        (text, previous) = (text.clone() + &previous, text);
    }
    text[..len].into()
}

fn one_text(kind: &str, random: &mut Random, out: &mut dyn Write) -> Result<()> {
    writeln!(out, "{}", text(kind, HALF_MILLION, random))
}

pub fn parents(kind: &str, n: usize, random: &mut Random) -> Vec<usize> {
    match kind {
        "star" => vec![0; n - 1],
        "binary" => (0..n - 1).map(|i| i / 2).collect(),
        "caterpillar" => (0..n - 1).map(|i| i / 2 * 2).collect(),
        _ => random.parents(n, if kind == "path" { 1 } else { n }),
    }
}

fn trees_of(
    n: usize,
    kind: &str,
    copies: usize,
    random: &mut Random,
    out: &mut dyn Write,
) -> Result<()> {
    let parents = parents(kind, n, random);
    writeln!(out, "{n}")?;
    let mut edges = (0..copies).flat_map(|_| random.edges(&parents));
    edges.try_for_each(|(u, v)| writeln!(out, "{u} {v}"))
}

pub fn range(n: usize, random: &mut Random) -> String {
    let (a, b) = (random.within(1..=n), random.within(1..=n));
    format!("{} {}", a.min(b), a.max(b))
}

fn palindrome_queries(kind: &str, random: &mut Random, out: &mut dyn Write) -> Result<()> {
    let n = 1_000_000;
    writeln!(out, "{n} 100000\n{}", text(kind, n, random))?;
    (0..50_000)
        .try_for_each(|_| writeln!(out, "1 {} a\n2 {}", random.within(1..=n), range(n, random)))
}

fn map_queries(kind: &str, random: &mut Random, out: &mut dyn Write) -> Result<()> {
    writeln!(out, "1000000")?;
    (0..1_000_000).try_for_each(|i| {
        let value = random.word() % 10_u64.pow(18);
        let key = if kind == "random" { value } else { i << 32 };
        if i % 10 == 9 { writeln!(out, "1 {key}") } else { writeln!(out, "0 {key} {value}") }
    })
}

fn wall_queries(_: &str, random: &mut Random, out: &mut dyn Write) -> Result<()> {
    writeln!(out, "2500 2500 100000")?;
    let mut is_built = [false; 1250];
    (0..50_000).try_for_each(|_| {
        let near = random.within(2..=1249);
        is_built[near] ^= true;
        let (kind, far) = (if is_built[near] { 1 } else { 2 }, 2501 - near);
        writeln!(out, "{kind} {near} {near} {far} {far}")?;
        writeln!(out, "3 {} {}", range(2500, random), range(2500, random))
    })
}

/// The kind of input is the side of a tile.
fn tiles(side: &str, random: &mut Random, out: &mut dyn Write) -> Result<()> {
    writeln!(out, "1000 1000 {side}")?;
    for _ in 0..1000 {
        writeln!(out, "{}", random.letters(1000, 26))?;
    }
    Ok(())
}

fn grids(_: &str, random: &mut Random, out: &mut dyn Write) -> Result<()> {
    let tall: Vec<String> = (0..2000).map(|_| random.letters(200, 26)).collect();
    writeln!(out, "2000 200\n{}", tall.join("\n"))?;
    tall[1800..].iter().try_for_each(|row| writeln!(out, "{}{row}", random.letters(1800, 26)))
}

fn multiset_changes(_: &str, random: &mut Random, out: &mut dyn Write) -> Result<()> {
    let n = HALF_MILLION;
    writeln!(out, "{n} {n}")?;
    (0..n).try_for_each(|_| writeln!(out, "1 {} {}", random.within(1..=n), random.word() as i64))
}

fn range_queries(_: &str, random: &mut Random, out: &mut dyn Write) -> Result<()> {
    let n = HALF_MILLION;
    writeln!(out, "{n} {n}")?;
    (0..n).try_for_each(|_| write!(out, "{} ", random.word() as i64))?;
    (0..n).try_for_each(|_| match random.pick(&[1, 2]) {
        1 => writeln!(out, "1 {} {}", random.within(1..=n), random.word() as i64),
        _ => writeln!(out, "2 {} {}", range(n, random), range(n, random)),
    })
}

fn hashes(kind: &str, random: &mut Random, out: &mut dyn Write) -> Result<()> {
    const SMALL: [u128; 4] = [1_000_000_007, 1_000_000_009, 998_244_353, 1_004_535_809];
    let fields: Vec<&str> = kind.split(", ").collect();
    let moduli: &[u128] = match fields[0] {
        "10^9+7" => &SMALL[..1],
        "2 x 30 bits" => &SMALL[..2],
        "4 x 30 bits" => &SMALL,
        "2^61-1" => &[(1 << 61) - 1],
        "2 x 2^61-1" => &[(1 << 61) - 1; 2],
        "2^64-1" => &[(1 << 64) - 1],
        _ => &[1 << 64],
    };
    let alphabet = fields[1].replace("a-z", &('a'..='z').collect::<String>());
    writeln!(out, "{} {} high {alphabet}", moduli.len(), fields[2])?;
    moduli.iter().try_for_each(|m| writeln!(out, "{m} {}", u128::from(random.word() | 1) % m))
}
