//! Turns one problem into a solution, its samples and its `problem.toml`. Nothing is overwritten.

use super::destination::{self, Destination};
use super::naming::Address;
use super::task::{Stream, Task, Test};
use crate::commands::{new, skeleton};
use crate::judges::Judge;
use crate::judges::settings::Settings;
use crate::problem::problem_file::{self, Problem};
use crate::problem::samples::{self, Case};
use crate::problem::saved_text::tidy;
use crate::problem::saving::Saver;
use crate::project::Project;
use crate::report::{as_typed, shown_path, warn};
use anyhow::Result;
use cargo_metadata::Package;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

pub fn import(project: &Project, package: &Package, task: &Task) -> Result<()> {
    let judges = Settings::read(project, package)?.judges()?;
    let Destination { name, source, folder } = destination::choose(project, package, task, &judges);
    let is_new = !problem_file::path(&folder).exists();
    let source = match source {
        Some(source) => source,
        None => {
            let skeleton = skeleton::read(project, package, task.interactive == Some(true))?;
            let text = skeleton::fill(&skeleton, &task.name, task.url());
            new::create(package, &name, &text, &folder)?
        }
    };
    std::fs::create_dir_all(&folder)?;
    let added = add_samples(task, &folder, is_new)?;
    if is_new {
        let host = Address::of(task.url()).host;
        let judge = judges.iter().find(|judge| judge.is_at(&host));
        settings_of(task, judge).create(&folder)?;
    }
    announce(task, &name, &source, is_new || added > 0);
    warn_of_unset_files(task, &folder);
    Ok(())
}

fn announce(task: &Task, name: &str, source: &Path, has_changed: bool) {
    let state = if has_changed {
        format!("samples: {}", task.tests.len())
    } else {
        "already imported".into()
    };
    let mut to_write = shown_path(source);
    if task.interactive == Some(true) {
        to_write += &format!(" and `{name}_interactor`");
    }
    let command = as_typed(&["test", name]);
    anstream::println!("{} ({state}): write {to_write}, then run `{command}`", task.title());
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
