//! The solution that a command takes when it is given no name: one that is certain, or none.

use super::edits::{self, Edit};
use super::in_hand::InHand;
use super::{folders, helpers};
use anyhow::{Context, Result};
use bundler::report::shown_path;
use bundler::{Program, Project};
use std::cmp::Reverse;
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

/// Files that change within this time were changed together, as by `git pull`.
const MOMENT: Duration = Duration::from_secs(1);
/// Some file systems round a file's time up by this much.
const ROUNDING: Duration = Duration::from_secs(2);
const MOST_OFFERED: usize = 4;

pub struct Choice<'a> {
    pub solution: Program<'a>,
    /// Such as "edited last".
    pub reason: &'static str,
}

/// Why no solution is certain.
pub struct Doubt<'a> {
    pub reason: String,
    /// The likeliest first.
    pub candidates: Vec<Program<'a>>,
}

/// The solution is in hand from now on. A helper that the user names never is.
pub fn take_in_hand(project: &Project, solution: Program) -> Result<()> {
    if helpers::kinship(project, solution).is_some_and(|kin| kin.role.is_some()) {
        return Ok(());
    }
    let files = edits::of_programs(project).into_iter().map(|edit| (edit.file, edit.time));
    InHand::take(project, solution, files).with_context(|| {
        format!("cannot note the solution in hand in {}", shown_path(&project.cache_folder()))
    })
}

/// For `bundle`: the one in hand, unless another program has been edited since.
pub fn to_submit(project: &Project) -> Result<Choice<'_>, Doubt<'_>> {
    let work = Work::since_in_hand(project, &[], Vec::new());
    if let Some(in_hand) = work.in_hand
        && let Some(other) = work.changes.iter().find(|change| change.solution != in_hand)
    {
        let reason = format!(
            "{} has been edited since `{}` was in hand",
            shown_path(&other.file),
            in_hand.target.name
        );
        return Err(Doubt { reason, candidates: vec![in_hand, other.solution] });
    }
    work.begun(work.latest()?)
}

/// For `test` and `stress`: the latest of the one in hand and the user's edits. `given_helpers` are
/// those that the command line names.
pub fn to_judge<'a>(
    project: &'a Project,
    given_helpers: &[Program],
) -> Result<Choice<'a>, Doubt<'a>> {
    let work = Work::since_in_hand(project, given_helpers, edits::of_samples(project));
    work.begun(work.latest()?)
}

/// For a new helper: the same, but the solution need not be begun.
pub fn to_help(project: &Project) -> Result<Choice<'_>, Doubt<'_>> {
    Work::since_in_hand(project, &[], edits::of_samples(project)).latest()
}

/// What the user has done since a solution was last taken in hand; with none, ever.
struct Work<'a> {
    project: &'a Project,
    in_hand: Option<Program<'a>>,
    /// The newest first, and one for each solution. Those too old to be offered are left out.
    changes: Vec<Change<'a>>,
}

struct Change<'a> {
    solution: Program<'a>,
    file: PathBuf,
    time: SystemTime,
}

impl<'a> Work<'a> {
    fn since_in_hand(
        project: &'a Project,
        given_helpers: &[Program],
        mut samples: Vec<Edit<'a>>,
    ) -> Work<'a> {
        let (then, in_hand) = InHand::read(project).unzip();
        let mut all = edits::of_programs(project);
        if let Some(then) = then {
            all.retain(|edit| then.has_changed(&edit.file, edit.time));
            samples.retain(|edit| (then.taken_at..SystemTime::now()).contains(&edit.time));
        }
        all.extend(samples);
        all.sort_by_key(|edit| Reverse(edit.time));

        let mut changes: Vec<Change> = Vec::new();
        for edit in all {
            for solution in edit.solutions(project, given_helpers) {
                let is_new = changes.iter().all(|change| change.solution != solution);
                if is_new && edit.is_the_users(project) {
                    changes.push(Change { solution, file: edit.file.clone(), time: edit.time });
                }
            }
            if changes.len() >= MOST_OFFERED {
                break;
            }
        }
        Work { project, in_hand, changes }
    }

    fn latest(&self) -> Result<Choice<'a>, Doubt<'a>> {
        let Some((newest, older)) = self.changes.split_first() else {
            let none = || self.doubt("there is no solution yet that you have written in".into());
            return Ok(Choice { solution: self.in_hand.ok_or_else(none)?, reason: "in hand" });
        };
        let file = shown_path(&newest.file);
        let reason = if newest.time > SystemTime::now() + ROUNDING {
            format!("{file} is dated in the future")
        } else if older.first().is_some_and(|next| next.time + MOMENT > newest.time) {
            "the last changes are to several solutions at once".into()
        } else if self.may_be_helper(newest.solution) {
            format!("{file} was edited last, and may be a helper or a solution")
        } else {
            return Ok(Choice { solution: newest.solution, reason: "edited last" });
        };
        Err(self.doubt(reason))
    }

    /// It has no samples, and either a name such as `a_naive` or another solution to serve.
    fn may_be_helper(&self, program: Program) -> bool {
        let is_named_like_one = helpers::kinship(self.project, program).is_some();
        match self.in_hand {
            Some(in_hand) if in_hand == program => false,
            Some(_) => is_named_like_one || !folders::has_folder(self.project, program),
            None => is_named_like_one,
        }
    }

    fn begun(&self, choice: Choice<'a>) -> Result<Choice<'a>, Doubt<'a>> {
        if edits::is_begun(self.project, choice.solution) {
            return Ok(choice);
        }
        let name = &choice.solution.target.name;
        Err(self.doubt(format!("`{name}`, the solution {}, is not begun", choice.reason)))
    }

    fn doubt(&self, reason: String) -> Doubt<'a> {
        let mut candidates: Vec<Program> = self.changes.iter().map(|it| it.solution).collect();
        candidates.extend(self.in_hand.filter(|in_hand| !candidates.contains(in_hand)));
        Doubt { reason, candidates }
    }
}
