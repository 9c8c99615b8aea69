//! The largest inputs of the problems on ropes, deques, paths and fields.

use crate::inputs::{parents, range, text};
use crate::random::Random;
use std::io::{Result, Write};

pub fn xor_queries(kind: &str, random: &mut Random, out: &mut dyn Write) -> Result<()> {
    let n = 500_000;
    writeln!(out, "{n} 50000")?;
    for i in 1..=n {
        let is_zero = kind == "zeros" || kind == "late differences" && i % 200_000 != 0;
        write!(out, "{} ", if is_zero { 0 } else { random.word() % 10u64.pow(18) })?;
    }
    (0..50_000).try_for_each(|_| {
        let [a, c, e] = [0; 3].map(|_| random.within(1..=n / 2));
        writeln!(out, "{a} {} {c} {} {e} {}", a + n / 2, c + n / 2, e + n / 2)
    })
}

pub fn huge_numbers(_: &str, random: &mut Random, out: &mut dyn Write) -> Result<()> {
    writeln!(out, "1000")?;
    (1..=1_000_000).try_for_each(|i| {
        write!(out, "{}{}", random.within(1..=9), if i % 1000 == 0 { "\n" } else { "" })
    })
}

pub fn count_queries(kind: &str, random: &mut Random, out: &mut dyn Write) -> Result<()> {
    let n = 300_000;
    writeln!(out, "{n} {n}")?;
    (0..n).try_for_each(|_| write!(out, "{} ", random.within(1..=1_000_000_000)))?;
    (0..n).try_for_each(|_| match kind {
        "updates" => writeln!(out, "1 {} {}", random.within(1..=n), random.within(1..=n)),
        _ => writeln!(out, "2 {} 1", range(n, random)),
    })
}

pub fn permutations(kind: &str, random: &mut Random, out: &mut dyn Write) -> Result<()> {
    writeln!(out, "10 200000")?;
    [10, 200_000].into_iter().try_for_each(|n| {
        let numbers = if kind == "sorted" { (1..=n).collect() } else { random.permutation(n) };
        numbers.iter().try_for_each(|number| write!(out, "{number} "))
    })
}

/// On one letter, every pair of paths matches to the end of the shorter.
pub fn path_queries(kind: &str, random: &mut Random, out: &mut dyn Write) -> Result<()> {
    let (n, parents) = (300_000, parents(kind, 300_000, random));
    let mut letters = "a".repeat(n);
    if ["path", "caterpillar"].contains(&kind) {
        // A rare other letter makes each query a long binary search instead.
        (0..20).for_each(|i| letters.replace_range(i * 15_000..=i * 15_000, "b"));
    }
    writeln!(out, "{n}\n{letters}")?;
    random.edges(&parents).iter().try_for_each(|(u, v)| writeln!(out, "{u} {v}"))?;
    writeln!(out, "1000000")?;
    (0..4_000_000).try_for_each(|_| write!(out, "{} ", random.within(1..=n)))
}

pub fn fill_queries(kind: &str, random: &mut Random, out: &mut dyn Write) -> Result<()> {
    let n = 100_000;
    let fills = if kind == "periods" { 0 } else { n };
    let digits = text("Fibonacci", n, random).replace('a', "0").replace('b', "1");
    writeln!(out, "{n} {fills} {}\n{digits}", n - fills)?;
    (0..n).try_for_each(|i| {
        let (start, digit) = (random.within(1..=n - 9), i % 10);
        match kind {
            "long fills" => writeln!(out, "1 {} {digit}", range(n, random)),
            "short fills" => writeln!(out, "1 {start} {} {digit}", start + random.below(9)),
            _ => writeln!(out, "2 {} 1", range(n, random)),
        }
    })
}

pub fn deque_queries(_: &str, random: &mut Random, out: &mut dyn Write) -> Result<()> {
    let n = 500_000;
    writeln!(out, "{}", 2 * n)?;
    (0..n).try_for_each(|_| writeln!(out, "{} a", random.below(2)))?;
    (0..n).try_for_each(|_| writeln!(out, "5 {}", range(n, random)))
}

pub const EDITS: &[&str] = &["doubling, LCPs", "doubling, copies", "doubling, reversals"];

/// Doubles a text of one letter to near 10^18, then spends the queries on one kind.
pub fn edits(kind: &str, random: &mut Random, out: &mut dyn Write) -> Result<()> {
    let mut len = 100_000;
    writeln!(out, "b{}\n20000", "a".repeat(len - 1))?;
    for query in 0..20_000 {
        let ((l, r), at) = (random.ends(len), random.within(0..=len));
        let copied = match kind {
            _ if len < 4 * 10usize.pow(17) => 1..len,
            "doubling, copies" => l..r.min(l + 2 * 10usize.pow(13)),
            "doubling, LCPs" if query > 2000 => {
                writeln!(out, "4 {l} {r}")?;
                continue;
            }
            _ => {
                writeln!(out, "3 {l} {r}")?;
                continue;
            }
        };
        writeln!(out, "1 {} {} {}", copied.start, copied.end, at.max(1))?;
        len += copied.len();
    }
    Ok(())
}
