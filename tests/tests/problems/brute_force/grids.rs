use super::{Case, joined, yes_or_no};
use std::collections::BTreeSet;
use test_support::random::Random;

pub fn cf_958a2(random: &mut Random) -> Case {
    let m = random.within(1..=5);
    let n = random.within(m..=14);
    let tall: Vec<String> = (0..n).map(|_| random.letters(m, 2)).collect();
    let mut wide: Vec<String> = (0..m).map(|_| random.letters(n, 2)).collect();
    let (i, j) = (random.within(0..=n - m), random.within(0..=n - m));
    (0..m).for_each(|r| wide[r].replace_range(j..j + m, &tall[i + r]));
    (format!("{n} {m}\n{}\n{}", tall.join("\n"), wide.join("\n")), joined([i + 1, j + 1], " "))
}

pub fn distinct_tiles(random: &mut Random) -> Case {
    let height = random.within(1..=12);
    let width = random.within(1..=12);
    let k = random.within(1..=height.min(width).min(4));
    let rows: Vec<String> = (0..height).map(|_| random.letters(width, 2)).collect();
    let mut classes = BTreeSet::new();
    for top in 0..=height - k {
        for left in 0..=width - k {
            let cut = |row: &String| row.as_bytes()[left..left + k].to_vec();
            let mut tile: Vec<Vec<u8>> = rows[top..top + k].iter().map(cut).collect();
            // Mirroring in two axes by turns goes through all eight images.
            let mut images = BTreeSet::new();
            for _ in 0..4 {
                tile.reverse();
                images.insert(tile.clone());
                tile = (0..k).map(|c| tile.iter().map(|row| row[c]).collect()).collect();
                images.insert(tile.clone());
            }
            classes.insert(images);
        }
    }
    (format!("{height} {width} {k}\n{}", rows.join("\n")), classes.len().to_string())
}

/// The first row, first column, last row and last column inside a wall.
type Wall = [usize; 4];
type Cell = (usize, usize);

fn surrounds(&[top, left, bottom, right]: &Wall, (r, c): Cell) -> bool {
    (top..=bottom).contains(&r) && (left..=right).contains(&c)
}

fn never_touch(a: &Wall, b: &Wall) -> bool {
    let is_before = |a: &Wall, b: &Wall| a[2] + 1 < b[0] || a[3] + 1 < b[1];
    let is_inside = |a: &Wall, b: &Wall| a[0] > b[0] && a[1] > b[1] && a[2] < b[2] && a[3] < b[3];
    is_before(a, b) || is_before(b, a) || is_inside(a, b) || is_inside(b, a)
}

/// A flood fill that crosses no wall.
fn reachable(from: Cell, field: &Wall, walls: &[Wall]) -> BTreeSet<Cell> {
    let (mut seen, mut pending) = (BTreeSet::from([from]), vec![from]);
    while let Some((r, c)) = pending.pop() {
        for next in [(r - 1, c), (r + 1, c), (r, c - 1), (r, c + 1)] {
            let is_open = |wall| surrounds(wall, (r, c)) == surrounds(wall, next);
            if surrounds(field, next) && walls.iter().all(is_open) && seen.insert(next) {
                pending.push(next);
            }
        }
    }
    seen
}

pub fn cf_869e(random: &mut Random) -> Case {
    let (n, m) = (random.within(1..=14), random.within(1..=14));
    let (field, mut walls): (Wall, Vec<Wall>) = ([1, 1, n, m], Vec::new());
    let (mut input, mut answer) = (format!("{n} {m} 80\n"), String::new());
    for _ in 0..80 {
        let mut corners = [n, m, n, m].map(|last| random.within(1..=last));
        // Narrow walls leave room for others beside them, in the same rows or the same columns.
        if random.below(2) == 0 {
            corners[2] = n.min(corners[0] + random.below(3));
            corners[3] = m.min(corners[1] + random.below(3));
        }
        let [r1, c1, r2, c2] = corners;
        let wall = [r1.min(r2), c1.min(c2), r1.max(r2), c1.max(c2)];
        let kind = if walls.iter().chain([&field]).all(|other| never_touch(&wall, other)) {
            walls.push(wall);
            corners = wall;
            1
        } else if !walls.is_empty() && random.within(1..=12) == 1 {
            corners = walls.remove(random.within(0..=walls.len() - 1));
            2
        } else {
            // Two random cells are seldom both inside walls.
            if !walls.is_empty() && random.below(2) == 0 {
                let first = random.pick(&walls);
                let second = random.pick(&walls);
                corners = [first[0], first[1], second[2], second[3]];
            }
            let [r1, c1, r2, c2] = corners;
            answer += yes_or_no(reachable((r1, c1), &field, &walls).contains(&(r2, c2)));
            3
        };
        input += &format!("{kind} {}\n", joined(corners, " "));
    }
    (input, answer)
}
