//! Tells the samples from what else lies in their folder. Stored folders rest on each of these rules.

use super::pairing::{Pair, is_input_word, round_the_word};
use std::collections::BTreeSet;

/// How the names of the kit's own cases start.
pub const STRESS_PREFIX: &str = "stress-";
pub const SAVED_PREFIX: &str = "saved-";

// These are outlines.
const STANDARD: [&str; 2] = ["#.in", "#.out"];
const SCRATCH: [&str; 2] = ["input.txt", "output.txt"];

/// Drops an unpaired file that is not named as the samples are, `input.txt` and `output.txt` beside
/// numbered samples, and a tool's copy of the last output.
pub fn drop_from(pairs: &mut Vec<Pair>) {
    let mut models: Vec<&Pair> = pairs.iter().filter(|pair| !is_the_kits(pair)).collect();
    models.retain(|pair| outlines(pair).next().is_some());
    let has_numbered = models.iter().any(|pair| is_numbered(pair));
    models.retain(|pair| is_numbered(pair) == has_numbered);
    let usual = usual_outlines(models);

    pairs.retain(|pair| {
        let is_scratch = |file: &String| outline(file).is_some_and(|it| SCRATCH.contains(&&*it));
        let is_usual = outlines(pair).any(|outline| usual.contains(&outline));
        let counts = pair.is_whole() || is_usual || is_the_kits(pair);
        counts && !(has_numbered && pair.files().all(is_scratch))
    });
    for Pair { answers, .. } in pairs {
        // The tools that write ans1.txt keep the solution's last output in out1.txt.
        if answers.iter().any(|file| outline(file).as_deref() == Some("ans#.txt")) {
            answers.retain(|file| outline(file).as_deref() != Some("out#.txt"));
        }
    }
}

fn usual_outlines(mut models: Vec<&Pair>) -> BTreeSet<String> {
    if models.iter().any(|pair| is_standard(pair)) {
        return STANDARD.map(String::from).into();
    }
    // An interactive problem's samples may have no answers at all.
    if models.iter().any(|pair| pair.is_whole()) {
        models.retain(|pair| pair.is_whole());
    }
    models.into_iter().flat_map(outlines).collect()
}

/// Such a case always counts, and has no say in which others do.
fn is_the_kits(pair: &Pair) -> bool {
    is_standard(pair) && [STRESS_PREFIX, SAVED_PREFIX].iter().any(|it| pair.name.starts_with(it))
}

fn is_standard(pair: &Pair) -> bool {
    outlines(pair).any(|outline| STANDARD.contains(&&*outline))
}

fn is_numbered(pair: &Pair) -> bool {
    outlines(pair).any(|outline| outline.contains('#'))
}

fn outlines(pair: &Pair) -> impl Iterator<Item = String> {
    pair.files().filter_map(|file| outline(file))
}

/// How a file is named, with `#` for a number and `*` for other text: `a_input1.txt` has
/// `*input#.txt`. Any name counts as a number where the word is the extension or the folder.
/// `None` for a file that is no sample unless it is paired, such as `old/1.in` or `input.py`.
fn outline(file: &str) -> Option<String> {
    let file = file.to_lowercase();
    if let Some((folder, name)) = file.split_once('/') {
        let is_a_side = is_input_word(folder).is_some() && !name.contains('/');
        return is_a_side.then(|| format!("{folder}/#"));
    }
    let (stem, extension) = file.rsplit_once('.').unwrap_or((&file, ""));
    if is_input_word(extension).is_some() {
        return Some(format!("#.{extension}"));
    }
    let [before, word, after] = round_the_word(stem)?;
    let is_text = ["txt", "dat", ""].contains(&extension);
    is_text.then(|| format!("{}{word}{}.{extension}", masked(before), masked(after)))
}

/// `round_12` becomes `*#`.
fn masked(text: &str) -> String {
    let mut marks: Vec<char> =
        text.chars().map(|c| if c.is_ascii_digit() { '#' } else { '*' }).collect();
    marks.dedup();
    marks.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::pairing::pair;

    #[test]
    fn an_unpaired_file_is_a_case_if_it_is_named_like_the_samples() {
        for (files, kept) in [
            ("10.in 2.out", "2.out 10.in"),
            ("a_input1.txt", "a_input1.txt"),
            ("1.in 1.out 2.ans in7.txt input.txt old/3.in output.txt", "1.in 1.out"),
            ("in1.txt input3.py input_2.txt main1.txt out.txt out1.txt", "in1.txt out1.txt"),
            ("a_in.txt a_out.txt b_in.txt", "a_in.txt a_out.txt b_in.txt"),
            ("in1.txt out1.txt stress-2.in", "in1.txt out1.txt stress-2.in"),
            ("in1.txt input.txt notes_in.txt output.txt", "in1.txt"),
            (
                "input.txt output.txt secret/1.in secret/1.out",
                "input.txt output.txt secret/1.in secret/1.out",
            ),
            ("in_1.txt out_1.txt x.in x.out", "in_1.txt out_1.txt x.in x.out"),
            ("ans1.txt in1.txt out1.txt", "in1.txt ans1.txt"),
        ] {
            let files: Vec<String> = files.split(' ').map(String::from).collect();
            let mut pairs = pair(&files);
            drop_from(&mut pairs);
            let left: Vec<String> = pairs.iter().flat_map(Pair::files).cloned().collect();
            assert_eq!(left.join(" "), kept);
        }
    }
}
