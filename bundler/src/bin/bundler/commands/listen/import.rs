//! Turns one problem into a solution, its samples and its `problem.toml`. It only adds.

use super::destination::{self, Destination};
use super::naming::Address;
use super::task::{Stream, Task, Test};
use crate::commands::new;
use crate::problem::problem_file::{self, Problem};
use crate::problem::samples::{self, Case};
use crate::problem::saved_text::tidy;
use crate::problem::saving::Saver;
use crate::problem::{edits, skeleton};
use crate::terminal::as_typed;
use anyhow::Result;
use bundler::report::{shown_path, warn};
use bundler::scratch::create_whole;
use bundler::{Judge, Project, Settings};
use cargo_metadata::Package;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

pub fn import(project: &Project, package: &Package, task: &Task) -> Result<()> {
    let judges = Settings::read(project, package)?.judges()?;
    let Destination { name, source, folder } = destination::choose(project, package, task, &judges);
    let is_new = !problem_file::path(&folder).exists();
    let host = Address::of(task.url()).host;
    let problem = settings_of(task, judges.iter().find(|judge| judge.is_at(&host)));
    let mut to_do = match source {
        Some(source) if is_begun(project, &source) => {
            format!("a solution is there, in {}", shown_path(&source))
        }
        Some(source) => format!("write {}", shown_path(&source)),
        None => {
            let text = skeleton::of(project, package, &problem)?;
            format!("write {}", shown_path(&new::create(package, &name, &text, &folder)?))
        }
    };
    std::fs::create_dir_all(&folder)?;
    let mut state = format!("samples: {}", task.tests.len());
    let mut added = 0;
    if task.interactive == Some(true) {
        save_dialogue(task, &folder)?;
        state = "interactive".into();
        let command = as_typed(&["new", &format!("{name}_interactor")]);
        to_do += &format!("; start the interactor with `{command}`");
        to_do += &format!("; {}", samples::advice_on_secret(&folder));
    } else {
        added += add_samples(task, &folder, is_new)?;
    }
    added += problem.add_to(&folder)?;
    if added == 0 {
        state = "already imported".into();
    }
    let command = as_typed(&["test", &name]);
    anstream::println!("{} ({state}): {to_do}; run `{command}`", task.title());
    warn_of_unset_files(task, &folder);
    Ok(())
}

fn is_begun(project: &Project, source: &Path) -> bool {
    let mut programs = project.programs().filter(|program| program.target.src_path == source);
    programs.any(|program| edits::is_begun(project, program))
}

/// An interactive problem's statement shows a dialogue, which is no case: the interactor would take
/// it for its secret.
fn save_dialogue(task: &Task, folder: &Path) -> Result<()> {
    let path = folder.join("dialogue.md");
    if path.exists() || task.tests.is_empty() {
        return Ok(());
    }
    let mut text = String::from("# The statement's dialogue\n");
    for Test { input, output } in &task.tests {
        for (speaker, lines) in [("The judge", input), ("The solution", output)] {
            text += &format!("\n{speaker} says:\n\n");
            text.extend(lines.lines().map(|line| format!("    {line}\n")));
        }
    }
    create_whole(&path, text.as_bytes())
}

fn warn_of_unset_files(task: &Task, folder: &Path) {
    let stored = Problem::read(folder).unwrap_or_default();
    let sides =
        [("input", &task.input, stored.input_file), ("output", &task.output, stored.output_file)];
    for (side, stream, stored) in sides {
        if task.as_file(stream).is_some() && stored.is_none() {
            let settings = shown_path(&problem_file::path(folder));
            warn(format!(
                "the judge has a file for the {side}; give it as `{side}-file` in {settings}"
            ));
        }
    }
}

/// Saves the samples that the folder lacks, and counts them.
fn add_samples(task: &Task, folder: &Path, is_new: bool) -> Result<usize> {
    let cases = samples::all_in(folder);
    let names: HashSet<&str> = cases.iter().map(Case::name).collect();
    let stored = StoredAnswers::read(&cases);
    let came_before = !is_new && task.tests.iter().any(|test| stored.has(test));
    let mut saver = Saver::new(folder)?;
    let mut added = 0;
    for (i, test) in task.tests.iter().enumerate() {
        let name = (i + 1).to_string();
        let rival = stored.to_input_of(test).first();
        // Where the samples came before, an input that differs now is one that the user has edited.
        let is_edited = came_before && rival.is_none() && names.contains(&*name);
        if stored.has(test) || is_edited {
            continue;
        }
        let input = saver.save(&name, test.input.as_bytes(), Some(test.output.as_bytes()))?;
        added += 1;
        if let Some(rival) = rival {
            warn(format!(
                "{} and {}, which has just come, are two answers to one input; delete the wrong case",
                shown_path(&rival.file),
                shown_path(&input.with_extension("out"))
            ));
        }
    }
    Ok(added)
}

/// The answers that a folder has, by their input. Both are tidied.
struct StoredAnswers(HashMap<Vec<u8>, Vec<Answer>>);

struct Answer {
    text: Vec<u8>,
    file: PathBuf,
}

impl StoredAnswers {
    fn read(cases: &[Case]) -> StoredAnswers {
        let mut by_input = HashMap::<_, Vec<Answer>>::new();
        for case in cases {
            if let Ok(input) = case.input()
                && let Ok(Some(text)) = case.answer()
                && let Some(file) = case.answer_file()
            {
                by_input.entry(tidy(&input)).or_default().push(Answer { text: tidy(&text), file });
            }
        }
        StoredAnswers(by_input)
    }

    fn to_input_of(&self, test: &Test) -> &[Answer] {
        self.0.get(&tidy(test.input.as_bytes())).map_or(&[], Vec::as_slice)
    }

    fn has(&self, test: &Test) -> bool {
        let text = tidy(test.output.as_bytes());
        self.to_input_of(test).iter().any(|answer| answer.text == text)
    }
}

fn settings_of(task: &Task, judge: Option<&Judge>) -> Problem {
    Problem {
        name: Some(task.name.clone()),
        group: task.group.clone(),
        url: task.url.clone(),
        judge: judge.map(|judge| judge.name.clone()),
        time_limit: task.time_limit.and_then(|millis| (millis / 1000.0).try_into().ok()),
        memory_limit: task.memory_limit.and_then(|size| size.try_into().ok()),
        interactive: task.interactive.filter(|&is_interactive| is_interactive),
        input_file: task.as_file(&task.input).and_then(Stream::plain_name),
        output_file: task.as_file(&task.output).and_then(Stream::plain_name),
        ..Problem::default()
    }
}
