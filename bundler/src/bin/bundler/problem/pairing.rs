//! Pairs inputs with answers by one rule: swap the word, and look for the file.
//!
//! An input's path has the word `in` or `input`, and its answer's path is the same with `out`,
//! `output`, `ans` or `answer` for it. So the files of one case are those whose paths are the same
//! once that word is blanked out.

use std::collections::{BTreeMap, BTreeSet};

const INPUT_WORDS: [&str; 2] = ["in", "input"];
const ANSWER_WORDS: [&str; 4] = ["out", "output", "ans", "answer"];
/// Stands for the word. No path has it.
const BLANK: &str = "\0";

/// The files of one case. Either side may have none, or several that must agree.
#[derive(Default, PartialEq)]
pub struct Pair {
    pub name: String,
    /// The path with its word blanked out.
    pattern: String,
    pub inputs: Vec<String>,
    pub answers: Vec<String>,
}

impl Pair {
    /// The path that the file of one side would have.
    pub fn path_with(&self, word: &str) -> String {
        self.pattern.replace(BLANK, word)
    }

    pub fn is_whole(&self) -> bool {
        !self.inputs.is_empty() && !self.answers.is_empty()
    }

    pub fn files(&self) -> impl Iterator<Item = &String> {
        self.inputs.iter().chain(&self.answers)
    }
}

/// `files` are paths from the sample folder, with `/`, in order. The cases have `2` before `10`.
pub fn pair(files: &[String]) -> Vec<Pair> {
    let readings: Vec<Vec<Reading>> = files.iter().map(|file| readings_of(file)).collect();
    let offered: BTreeSet<(&str, bool)> =
        readings.iter().flatten().map(|it| (&*it.pattern, it.is_input)).collect();
    let has_counterpart = |it: &&Reading| offered.contains(&(&it.pattern, !it.is_input));

    let mut by_pattern = BTreeMap::<&str, Pair>::new();
    for (file, readings) in files.iter().zip(&readings) {
        let chosen = readings.iter().find(has_counterpart).or(readings.first());
        let Some(Reading { pattern, is_input }) = chosen else { continue };
        let new = || Pair { name: name_of(pattern), pattern: pattern.clone(), ..Pair::default() };
        let pair = by_pattern.entry(pattern).or_insert_with(new);
        let side = if *is_input { &mut pair.inputs } else { &mut pair.answers };
        side.push(file.clone());
    }

    let mut pairs: Vec<Pair> = by_pattern.into_values().collect();
    pairs.sort_by_key(|Pair { name, .. }| {
        let prefix = name.trim_end_matches(|c: char| c.is_ascii_digit());
        (prefix.to_string(), name.len(), name.clone())
    });
    pairs
}

/// One way to take a file as a side of a case.
struct Reading {
    pattern: String,
    is_input: bool,
}

/// One for each word that may be the one to swap, the likeliest first.
fn readings_of(file: &str) -> Vec<Reading> {
    let (folder, name) = file.split_at(file.rfind('/').map_or(0, |slash| slash + 1));
    let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
    let mut readings = Vec::new();
    // In `in/1.txt` and `out/1.ans` the extension does not count, and the word may come again.
    for outer in swaps_in(folder).into_iter().filter(|swap| is_whole_folder(&swap.pattern)) {
        let again = swaps_in(stem).into_iter().filter(|inner| inner.is_input == outer.is_input);
        for rest in std::iter::once(stem.into()).chain(again.map(|inner| inner.pattern)) {
            readings.push(Reading { pattern: outer.pattern.clone() + &rest, ..outer });
        }
    }
    let ending = if extension.is_empty() { "".into() } else { format!(".{extension}") };
    if let Some(is_input) = is_input_word(extension) {
        readings.push(Reading { pattern: format!("{folder}{stem}.{BLANK}"), is_input });
    } else {
        for Reading { pattern, is_input } in swaps_in(stem) {
            let pattern = format!("{folder}{pattern}{}", ending.to_lowercase());
            readings.push(Reading { pattern, is_input });
        }
    }
    readings
}

/// The text with one word blanked out, for each word. `input` comes before `in`, and then a later
/// word before an earlier one.
fn swaps_in(text: &str) -> Vec<Reading> {
    let mut swaps = Vec::new();
    let mut end = 0;
    for word in text.split(|c: char| !c.is_ascii_alphabetic()) {
        let start = end + text[end..].find(word).unwrap_or(0);
        end = start + word.len();
        if let Some(is_input) = is_input_word(word) {
            let pattern = [&text[..start], BLANK, &text[end..]].concat();
            let is_spelt_out = word.len() > "out".len();
            swaps.push((is_spelt_out, Reading { pattern, is_input }));
        }
    }
    swaps.sort_by_key(|&(is_spelt_out, _)| is_spelt_out);
    swaps.into_iter().rev().map(|(_, reading)| reading).collect()
}

/// `None` if it is none of the words.
pub fn is_input_word(word: &str) -> Option<bool> {
    let is_among = |words: &[&str]| words.iter().any(|known| known.eq_ignore_ascii_case(word));
    let is_input = is_among(&INPUT_WORDS);
    (is_input || is_among(&ANSWER_WORDS)).then_some(is_input)
}

/// The text before the likeliest word, that word, and the text after it.
pub fn round_the_word(text: &str) -> Option<[&str; 3]> {
    let pattern = swaps_in(text).into_iter().next()?.pattern;
    let (before, after) = pattern.split_once(BLANK)?;
    let (before, rest) = text.split_at(before.len());
    let (word, after) = rest.split_at(rest.len() - after.len());
    Some([before, word, after])
}

fn is_whole_folder(pattern: &str) -> bool {
    pattern.split('/').any(|part| part == BLANK)
}

/// What stands round the word, less the extension: `secret/1` for `secret/1.in`.
fn name_of(pattern: &str) -> String {
    const SEPARATORS: [char; 4] = ['_', '-', '.', ' '];
    let mut parts: Vec<&str> = pattern.split('/').collect();
    let name = parts.pop().unwrap_or_default();
    parts.retain(|folder| *folder != BLANK);
    let (before, mut after) = name.split_once(BLANK).unwrap_or((name, ""));
    if !is_whole_folder(pattern) {
        let is_number = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        let split = after.rsplit_once('.').filter(|(_, extension)| !is_number(extension));
        after = split.map_or(after, |(stem, _)| stem);
    }
    let name = match (before.trim_end_matches(SEPARATORS), after.trim_start_matches(SEPARATORS)) {
        ("", "") => "sample".into(),
        (only, "") | ("", only) => only.into(),
        (before, after) => format!("{before}_{after}"),
    };
    parts.push(&name);
    parts.join("/")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each case as `name=inputs+answers`.
    fn cases_of(files: &str) -> String {
        let mut files: Vec<String> = files.split(' ').map(String::from).collect();
        files.sort();
        let case = |p: &Pair| format!("{}={}+{}", p.name, p.inputs.join(","), p.answers.join(","));
        pair(&files).iter().map(case).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn the_word_may_stand_anywhere() {
        for (input, answer, name) in [
            ("in.in", "in.out", "in"),
            ("secret/group/1.in", "secret/group/1.ans", "secret/group/1"),
            ("secret/in/1.txt", "secret/out/1.txt", "secret/1"),
            ("task.in.2", "task.out.2", "task_2"),
            ("task.in.3", "task.out.3", "task_3"),
            ("a.b.IN", "a.b.ans", "a.b"),
            ("in/1.txt", "out/1.ans", "1"),
            ("input/x", "output/x", "x"),
            ("input/input00.txt", "output/output00.txt", "00"),
            ("in/fade_in.txt", "out/fade_in.txt", "fade_in"),
            ("IN1.TXT", "ans1.txt", "1"),
            ("in_1.txt", "out_1.txt", "1"),
            ("é_input0.txt", "é_output0.txt", "é_0"),
            ("1.in.txt", "1.out.txt", "1"),
            ("fade_out_input1.txt", "fade_out_output1.txt", "fade_out_1"),
            ("in_all_in_1.txt", "out_all_in_1.txt", "all_in_1"),
            ("ropes_input.txt", "ropes_output.txt", "ropes"),
        ] {
            assert_eq!(cases_of(&format!("{input} {answer}")), format!("{name}={input}+{answer}"));
        }
    }

    #[test]
    fn of_two_words_that_pair_the_long_one_counts() {
        let cases = cases_of("input_fade_in input_fade_out output_fade_in output_fade_out");
        let expected =
            "fade_in=input_fade_in+output_fade_in fade_out=input_fade_out+output_fade_out";
        assert_eq!(cases, expected);
    }
}
