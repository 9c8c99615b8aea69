//! Pairs inputs with answers by their paths.
//!
//! An input's path has the word `in` or `input`, and its answer's path is the same with `out`,
//! `output`, `ans` or `answer` for it. Every such pair is a case, but for the scratch pair
//! `input.txt` and `output.txt` beside numbered samples.
//!
//! The word may be the extension (`1.in`), a part of a text file's name (`a_input1.txt`), the folder
//! (`in/1.txt`), or both of those (`input/input00.txt`). What is left names the case.
//!
//! A case that the kit saved always counts, and has no say in which other files do.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// The extensions of files that may have the word in their name.
const TEXT_EXTENSIONS: [&str; 3] = ["txt", "dat", ""];

/// The extensions of files that are worth a warning even with none of the words.
const SAMPLE_LIKE: [&str; 6] = ["txt", "yml", "yaml", "json", "prob", "zip"];

/// How the names of the kit's own cases start.
pub const STRESS_PREFIX: &str = "stress-";
pub const SAVED_PREFIX: &str = "saved-";

// These are outlines: see `Reading::outline`.
const STANDARD: [&str; 2] = ["#.in", "#.out"];
const SCRATCH: [&str; 2] = ["input.txt", "output.txt"];
/// Of two files for one half of a case, the earlier one here counts. Then `ans` comes before `out`.
const PREFERRED: [&str; 8] =
    ["#.in", "#.out", "#.ans", "in/#", "out/#", "in#.txt", "ans#.txt", "out#.txt"];
/// Tools write both files of these, and the second is known not to be the one to trust.
const SETTLED_TIES: [[&str; 2]; 1] = [["ans#.txt", "out#.txt"]];

/// The input or the answer of a case.
#[derive(PartialEq)]
pub enum Half {
    Present(PathBuf),
    /// With the name that the file should have.
    Missing(String),
}

#[derive(PartialEq)]
pub struct Pair {
    pub name: String,
    pub input: Half,
    pub answer: Half,
}

/// Why a file is in no case.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Skip {
    HasNoWord,
    HasWordOutOfPlace,
    IsAlone,
    IsScratch,
}

#[derive(Default)]
pub struct Pairing {
    /// With `2` before `10`.
    pub pairs: Vec<Pair>,
    /// The files that may be meant as samples, and are in no pair.
    pub skipped: BTreeMap<Skip, BTreeSet<PathBuf>>,
    /// A file that is in a pair, and another that could have had its place.
    pub ties: Vec<[PathBuf; 2]>,
}

impl Pairing {
    fn skip(&mut self, file: &Path, reason: Skip) {
        self.skipped.entry(reason).or_default().insert(file.into());
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Word {
    In,
    Ans,
    Out,
}

impl Word {
    fn parse(text: &str) -> Option<Word> {
        match text.to_lowercase().as_str() {
            "in" | "input" => Some(Word::In),
            "ans" | "answer" => Some(Word::Ans),
            "out" | "output" => Some(Word::Out),
            _ => None,
        }
    }
}

/// One way to take a file as a half of a case.
struct Reading<'a> {
    file: &'a Path,
    word: Word,
    /// The path round the word, in pieces. The files of one case have the same.
    pattern: Vec<String>,
    /// How the file is named, with `#` for a number and `*` for other text: `a_input1.txt` has
    /// `*input#.txt`. Any name counts as a number where the word is the extension or the folder.
    outline: String,
    case_name: String,
}

impl Reading<'_> {
    fn is_input(&self) -> bool {
        self.word == Word::In
    }

    /// Whether the word is `input` and not `in`, or the like.
    fn is_spelt_out(&self) -> bool {
        ["input", "output", "answer"].iter().any(|word| self.outline.contains(word))
    }

    fn is_numbered(&self) -> bool {
        self.outline.contains('#')
    }

    fn is_the_kits(&self) -> bool {
        let has_prefix = |prefix: &&str| self.pattern[0].starts_with(prefix);
        self.is_one_of(STANDARD) && [STRESS_PREFIX, SAVED_PREFIX].iter().any(has_prefix)
    }

    fn is_one_of(&self, outlines: [&str; 2]) -> bool {
        outlines.contains(&self.outline.as_str())
    }
}

/// `files` are relative to the sample folder, and in order.
pub fn pair(files: &[PathBuf]) -> Pairing {
    let mut pairing = Pairing::default();
    let mut by_pattern = BTreeMap::<Vec<String>, Vec<Reading>>::new();
    for reading in choose_readings(files, &mut pairing) {
        by_pattern.entry(reading.pattern.clone()).or_default().push(reading);
    }
    let is_the_kits = |halves: &[Reading]| halves.iter().any(Reading::is_the_kits);
    let users: Vec<_> = by_pattern.values().filter(|halves| !is_the_kits(halves)).collect();
    let has_numbered = users.iter().copied().flatten().any(Reading::is_numbered);
    let usual = usual_outlines(users, has_numbered);
    for mut halves in by_pattern.into_values() {
        let is_scratch = has_numbered && halves.iter().all(|half| half.is_one_of(SCRATCH));
        let is_usual = halves.iter().any(|half| usual.contains(&half.outline));
        if !is_scratch && (is_whole(&halves) || is_usual || is_the_kits(&halves)) {
            halves.sort_by_key(precedence);
            pairing.ties.extend(open_ties(&halves));
            pairing.pairs.push(pair_of(&halves));
        } else {
            let reason = if is_scratch { Skip::IsScratch } else { Skip::IsAlone };
            for half in halves {
                pairing.skip(half.file, reason);
            }
        }
    }
    pairing.pairs.sort_by_key(|Pair { name, .. }| {
        let prefix = name.trim_end_matches(|c: char| c.is_ascii_digit());
        (prefix.to_string(), name.len(), name.clone())
    });
    pairing
}

fn is_whole(halves: &[Reading]) -> bool {
    halves.iter().any(Reading::is_input) && !halves.iter().all(Reading::is_input)
}

/// How the folder's samples are named. An unpaired file that is named otherwise is taken for a note.
fn usual_outlines(mut cases: Vec<&Vec<Reading>>, has_numbered: bool) -> BTreeSet<String> {
    if cases.iter().copied().flatten().any(|half| half.is_one_of(STANDARD)) {
        return STANDARD.map(String::from).into();
    }
    cases.retain(|halves| halves[0].is_numbered() == has_numbered);
    // An interactive problem's samples may have no answers at all.
    if cases.iter().any(|halves| is_whole(halves)) {
        cases.retain(|halves| is_whole(halves));
    }
    cases.into_iter().flatten().map(|half| half.outline.clone()).collect()
}

/// One reading for each file that has any. A name may have several of the words, as
/// `fade_out_input1.txt` has. Then a word that gives it a counterpart is preferred, and after that
/// one that is spelt out: `input` before `in`.
fn choose_readings<'a>(files: &'a [PathBuf], pairing: &mut Pairing) -> Vec<Reading<'a>> {
    let mut offered = BTreeSet::new();
    for reading in files.iter().flat_map(|file| readings_of(file)) {
        offered.insert((reading.is_input(), reading.pattern));
    }
    let has_counterpart =
        |reading: &Reading| offered.contains(&(!reading.is_input(), reading.pattern.clone()));
    let mut chosen = Vec::new();
    for file in files {
        let mut readings = readings_of(file);
        readings.sort_by_key(|reading| (has_counterpart(reading), reading.is_spelt_out()));
        match readings.pop() {
            Some(reading) => chosen.push(reading),
            None if has_a_word(file) => pairing.skip(file, Skip::HasWordOutOfPlace),
            None if SAMPLE_LIKE.contains(&&*extension_of(file)) => {
                pairing.skip(file, Skip::HasNoWord);
            }
            None => {}
        }
    }
    chosen
}

fn has_a_word(file: &Path) -> bool {
    words_in(&file.to_string_lossy()).iter().any(|[_, word, _]| Word::parse(word).is_some())
}

/// The likeliest comes last.
fn readings_of(file: &Path) -> Vec<Reading<'_>> {
    let folder = file.parent().unwrap_or(file).to_string_lossy();
    let stem = file.file_stem().unwrap_or_default().to_string_lossy();
    let extension = extension_of(file);
    let mut readings = Vec::new();
    let mut add = |word: Word, pattern: &[&str], outline: String, case_name: String| {
        let pattern = pattern.iter().map(|piece| piece.to_string()).collect();
        readings.push(Reading { file, word, pattern, outline, case_name });
    };
    if let Some(word) = Word::parse(&folder) {
        for [before, spelling, after] in words_in(&stem) {
            if Word::parse(spelling).is_some_and(|spelt| (spelt == Word::In) == (word == Word::In))
            {
                let pattern = ["", &format!("/{before}"), after];
                add(word, &pattern, format!("{folder}/#"), joined(before, after));
            }
        }
        add(word, &["", &format!("/{stem}")], format!("{folder}/#"), stem.to_string());
    } else if !folder.is_empty() {
        return Vec::new();
    } else if let Some(word) = Word::parse(&extension) {
        add(word, &[&format!("{stem}."), ""], format!("#.{extension}"), stem.to_string());
    } else if TEXT_EXTENSIONS.contains(&&*extension) {
        let ending = if extension.is_empty() { String::new() } else { format!(".{extension}") };
        for [before, spelling, after] in words_in(&stem) {
            let Some(word) = Word::parse(spelling) else { continue };
            let outline = [&masked(before), &spelling.to_lowercase(), &masked(after), &*ending];
            let pattern = [before, &format!("{after}{ending}")];
            add(word, &pattern, outline.concat(), joined(before, after));
        }
    }
    readings
}

/// Each run of letters, between the text before it and the text after it.
fn words_in(stem: &str) -> Vec<[&str; 3]> {
    let mut words = Vec::new();
    let mut end = 0;
    for word in stem.split(|c: char| !c.is_ascii_alphabetic()) {
        let start = end + stem[end..].find(word).unwrap_or(0);
        end = start + word.len();
        words.push([&stem[..start], word, &stem[end..]]);
    }
    words
}

/// `round_12` becomes `*#`.
fn masked(text: &str) -> String {
    let mut marks: Vec<char> =
        text.chars().map(|c| if c.is_ascii_digit() { '#' } else { '*' }).collect();
    marks.dedup();
    marks.into_iter().collect()
}

/// The name of a case, from what stands on either side of the word.
fn joined(before: &str, after: &str) -> String {
    const SEPARATORS: [char; 4] = ['_', '-', '.', ' '];
    match (before.trim_end_matches(SEPARATORS), after.trim_start_matches(SEPARATORS)) {
        ("", "") => "sample".into(),
        (only, "") | ("", only) => only.into(),
        (before, after) => format!("{before}_{after}"),
    }
}

fn extension_of(file: &Path) -> String {
    file.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn precedence(half: &Reading) -> (usize, Word) {
    let position = PREFERRED.iter().position(|outline| *outline == half.outline);
    (position.unwrap_or(PREFERRED.len()), half.word)
}

/// `halves` are the files of one case, the preferred ones first.
fn pair_of(halves: &[Reading]) -> Pair {
    let first = &halves[0];
    let half = |is_input: bool, spelling: &str| match halves
        .iter()
        .find(|half| half.is_input() == is_input)
    {
        Some(half) => Half::Present(half.file.into()),
        None => Half::Missing(first.pattern.join(spelling)),
    };
    let [input, answer] = if first.is_spelt_out() { ["input", "output"] } else { ["in", "out"] };
    Pair { name: first.case_name.clone(), input: half(true, input), answer: half(false, answer) }
}

fn open_ties(halves: &[Reading]) -> Vec<[PathBuf; 2]> {
    let mut ties = Vec::new();
    for (i, half) in halves.iter().enumerate() {
        if let Some(used) = halves[..i].iter().find(|other| other.is_input() == half.is_input())
            && !SETTLED_TIES.contains(&[&used.outline, &half.outline])
        {
            ties.push([used.file.into(), half.file.into()]);
        }
    }
    ties
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pairing_of(files: &str) -> Pairing {
        let mut files: Vec<PathBuf> = files.split(' ').map(PathBuf::from).collect();
        files.sort();
        pair(&files)
    }

    /// Each case as `name=input+answer`, with `?` before a file that is missing.
    fn cases_of(files: &str) -> String {
        let shown = |half: &Half| match half {
            Half::Present(file) => file.display().to_string(),
            Half::Missing(name) => format!("?{name}"),
        };
        let case = |p: &Pair| format!("{}={}+{}", p.name, shown(&p.input), shown(&p.answer));
        pairing_of(files).pairs.iter().map(case).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn the_word_may_stand_anywhere() {
        for (input, answer, name) in [
            ("in.in", "in.out", "in"),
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
    fn an_unpaired_file_is_a_case_if_it_is_named_like_the_samples() {
        for (files, expected) in [
            ("10.in 2.out", "2=?2.in+2.out 10=10.in+?10.out"),
            ("a_input1.txt", "a_1=a_input1.txt+?a_output1.txt"),
            ("1.in 1.out 2.ans in7.txt input.txt output.txt", "1=1.in+1.out"),
            ("in1.txt out1.txt input_2.txt out.txt main1.txt input3.py", "1=in1.txt+out1.txt"),
            ("a_in.txt a_out.txt b_in.txt", "a=a_in.txt+a_out.txt b=b_in.txt+?b_out.txt"),
            (
                "in1.txt out1.txt stress-2.in",
                "1=in1.txt+out1.txt stress-2=stress-2.in+?stress-2.out",
            ),
            ("in1.txt input.txt output.txt notes_in.txt", "1=in1.txt+?out1.txt"),
            ("input.txt output.txt", "sample=input.txt+output.txt"),
            ("x.in x.out in_1.txt out_1.txt", "1=in_1.txt+out_1.txt x=x.in+x.out"),
        ] {
            assert_eq!(cases_of(files), expected);
        }
    }

    #[test]
    fn a_tie_is_open_unless_the_manual_settles_it() {
        for (files, count) in [
            ("in1.txt ans1.txt out1.txt", 0),
            ("1.in 1.out 1.ans", 1),
            ("in_1.txt input_1.txt out_1.txt", 1),
            ("in_1.txt out_1.txt output_1.txt ans_1.txt", 2),
            ("in/1.txt out/1.out out/1.ans", 1),
        ] {
            assert_eq!(pairing_of(files).ties.len(), count, "{files}");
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
