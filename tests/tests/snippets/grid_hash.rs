use crate::inputs::*;
use std::ops::Range;
use templates::grid_hash::{DynamicGridHash, GridHash, Hash, Symmetry, SymmetryHash};
use test_support::assertions::*;

fn cut(grid: &[Vec<i64>], rows: Range<usize>, columns: Range<usize>) -> Vec<Vec<i64>> {
    grid[rows].iter().map(|row| row[columns.clone()].to_vec()).collect()
}

#[test]
fn rectangles_and_occurrences_match_the_cells() {
    let mut random = Random::new(1);
    let mut pairs = Vec::new();
    for _ in 0..300 {
        let (height, width) = (1 + random.below(7), random.below(80));
        let alphabet = random.text(2, &TRICKY);
        let grid: Vec<Vec<i64>> =
            (0..height).map(|_| random.repetitive(width, &alphabet)).collect();
        let hashes = GridHash::new(&grid);
        for _ in 0..10 {
            let (rows, columns) = (random.range(height), random.range(width));
            let (h, w, pattern) =
                (rows.len(), columns.len(), cut(&grid, rows.clone(), columns.clone()));
            pairs.push(((w, pattern.clone()), hashes.get(rows, columns)));
            if h > 0 {
                pairs.push(((w, pattern.clone()), Hash::of(&pattern)));
                let corners = (0..=height - h).flat_map(|r| (0..=width - w).map(move |c| (r, c)));
                let expected = corners.filter(|&(r, c)| cut(&grid, r..r + h, c..c + w) == pattern);
                assert!(hashes.occurrences(&pattern).eq(expected));
            }
        }
    }
    assert_faithful(pairs);
}

#[test]
fn usual_slips_do_not_collide() {
    let texts = tricky_texts()
        .into_iter()
        .chain(thue_morse(2048).map(|t| t.into_iter().map(i64::from).collect()));
    let as_row_and_column = |text: Vec<i64>| [text.iter().map(|&x| vec![x]).collect(), vec![text]];
    assert_faithful(
        texts
            .flat_map(as_row_and_column)
            .map(|grid: Vec<Vec<i64>>| (grid.clone(), Hash::of(&grid))),
    );
    assert_ne!(Hash::of(&[[0; 3]; 2]), Hash::of(&[[0; 2]; 3]));
}

#[test]
fn every_input_type_gives_the_same_hash() {
    let expected = std::thread::spawn(|| Hash::of(&["ab", "cd"])).join().unwrap();
    assert_eq!(Hash::of(&["ab".to_string(), "cd".to_string()]), expected);
    assert_eq!(Hash::of(&[vec!['a', 'b'], vec!['c', 'd']]), expected);
    assert_eq!(GridHash::new(&["a"]).occurrences(&["aa", "aa", "aa"]).count(), 0);
}

#[test]
fn misuse_panics_with_a_message() {
    assert_panics("ragged grid: row 1 has 1 cells, not 2", || GridHash::new(&["ab", "c"]));
    assert_panics("range 0..3 is not within 0..2", || GridHash::new(&["ab"]).get(.., ..3));
    assert_panics("ragged grid", || SymmetryHash::new(&["ab", "c"]));
    assert_panics("ragged grid", || DynamicGridHash::new(&["a", "bc"]));
    assert_panics("0..2 is not within 0..1", || SymmetryHash::new(&["ab"]).up_to_symmetry(..2, ..));
    assert_panics("2..3 is not within 0..2", || DynamicGridHash::new(&["ab", "cd"]).set(0, 2, 0));
    let row = Hash::of(&["ab"]);
    assert_panics("the widths 2 and 1 differ", || row.above(Hash::single(0)));
    assert_panics("the heights 1 and 2 differ", || row.beside(row.above(row)));
    assert_panics("shorter than 2^32", || (0..32).fold(row, |wide, _| wide.beside(wide)));
    assert_panics("shorter than 2^32", || (0..32).fold(row, |tall, _| tall.above(tall)));
}

type Grid = Vec<Vec<i64>>;

/// Of one to three tricky values, so that many of its rectangles are alike.
fn random_grid(random: &mut Random) -> Grid {
    let height = 1 + random.below(9);
    let width = 1 + random.below(9);
    let letters = 1 + random.below(3);
    let alphabet = random.text(letters, &TRICKY);
    (0..height).map(|_| random.text(width, &alphabet)).collect()
}

fn nonempty_range(random: &mut Random, len: usize) -> Range<usize> {
    let start = random.below(len);
    start..start + 1 + random.below(len - start)
}

fn image_of(grid: &Grid, symmetry: Symmetry) -> Grid {
    let mirrored = |grid: &Grid| -> Grid { grid.iter().map(|row| reversed(row)).collect() };
    let column = |c: usize| grid.iter().map(|row| row[c]).collect();
    let transposed: Grid = (0..grid[0].len()).map(column).collect();
    match symmetry {
        Symmetry::Identity => grid.clone(),
        Symmetry::TurnRight => mirrored(&transposed),
        Symmetry::HalfTurn => reversed(&mirrored(grid)),
        Symmetry::TurnLeft => reversed(&transposed),
        Symmetry::MirrorLeftRight => mirrored(grid),
        Symmetry::MirrorTopBottom => reversed(grid),
        Symmetry::Transpose => transposed,
        Symmetry::AntiTranspose => reversed(&mirrored(&transposed)),
    }
}

#[test]
fn images_and_classes_match_the_cells_turned_and_mirrored() {
    let mut random = Random::new(2);
    let mut by_rotation = Vec::new();
    let mut by_symmetry = Vec::new();
    for _ in 0..300 {
        let grid = random_grid(&mut random);
        let hashes = SymmetryHash::new(&grid);
        for _ in 0..10 {
            let rows = nonempty_range(&mut random, hashes.height());
            let columns = nonempty_range(&mut random, hashes.width());
            let cells = cut(&grid, rows.clone(), columns.clone());
            assert_eq!(hashes.get(rows.clone(), columns.clone()), Hash::of(&cells));
            let images = Symmetry::ALL.map(|symmetry| image_of(&cells, symmetry));
            for (symmetry, image) in Symmetry::ALL.into_iter().zip(&images) {
                assert_eq!(hashes.image(symmetry, rows.clone(), columns.clone()), Hash::of(image));
            }
            let turned = images[..4].iter().min().cloned();
            by_rotation.push((turned, hashes.up_to_rotation(rows.clone(), columns.clone())));
            let least = images.iter().min().cloned();
            by_symmetry.push((least.clone(), hashes.up_to_symmetry(rows, columns)));
            let other = SymmetryHash::new(&images[random.below(8)]);
            by_symmetry.push((least, other.up_to_symmetry(.., ..)));
        }
    }
    assert_faithful(by_rotation);
    assert_faithful(by_symmetry);
}

#[test]
fn an_empty_rectangle_keeps_its_shape() {
    let rows = ["abc", "def", "ghi"];
    let plain = GridHash::new(&rows);
    assert_eq!(SymmetryHash::new(&rows).image(Symmetry::TurnLeft, 3.., ..2), plain.get(..2, ..0));
    assert_eq!(DynamicGridHash::new(&rows).get(1.., 3..), plain.get(..2, ..0));
    let nothing: [&str; 0] = [];
    assert_eq!(SymmetryHash::new(&nothing).up_to_symmetry(.., ..), Hash::of(&nothing));
    assert_eq!(DynamicGridHash::new(&nothing).get(.., ..), Hash::of(&nothing));
}

#[test]
fn rectangles_follow_their_cells_under_updates() {
    let mut random = Random::new(3);
    let mut pairs = Vec::new();
    for _ in 0..200 {
        let mut grid = random_grid(&mut random);
        let mut hashes = DynamicGridHash::new(&grid);
        for _ in 0..20 {
            let rows = nonempty_range(&mut random, hashes.height());
            let columns = nonempty_range(&mut random, hashes.width());
            let cells = cut(&grid, rows.clone(), columns.clone());
            pairs.extend([
                (cells.clone(), hashes.get(rows, columns)),
                (cells.clone(), Hash::of(&cells)),
            ]);
            let row = random.below(hashes.height());
            let column = random.below(hashes.width());
            grid[row][column] = random.pick(&TRICKY);
            hashes.set(row, column, grid[row][column]);
        }
    }
    assert_faithful(pairs);
}

#[test]
fn joined_rectangles_match_the_whole() {
    let mut random = Random::new(4);
    for _ in 0..200 {
        let grid = random_grid(&mut random);
        let hashes = GridHash::new(&grid);
        let r = random.below(hashes.height() + 1);
        let c = random.below(hashes.width() + 1);
        let top = hashes.get(..r, ..c).beside(hashes.get(..r, c..));
        assert_eq!(top.above(hashes.get(r.., ..)), Hash::of(&grid));
        let of_row = |row: &Vec<i64>| row.iter().map(Hash::single).reduce(Hash::beside).unwrap();
        assert_eq!(grid.iter().map(of_row).reduce(Hash::above), Some(Hash::of(&grid)));
    }
}
