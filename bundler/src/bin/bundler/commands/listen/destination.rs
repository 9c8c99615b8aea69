//! Where in the project a problem goes.

use super::naming::Address;
use super::task::Task;
use crate::commands::new;
use crate::problem::folders;
use crate::problem::problem_file::Problem;
use bundler::scratch::is_leftover;
use bundler::{Judge, Project};
use cargo_metadata::Package;
use std::path::{Path, PathBuf};

/// A name that the problem may have.
pub struct Destination {
    pub name: String,
    /// The solution of that name, if there is one.
    pub source: Option<PathBuf>,
    pub folder: PathBuf,
}

/// The place where the problem already is, or else the first that is free.
pub fn choose(project: &Project, package: &Package, task: &Task, judges: &[Judge]) -> Destination {
    let address = Address::of(task.url());
    let identity = address.identity(&task.name, judges);
    let unique =
        address.unique_name(&task.name, judges).filter(|name| new::check_name(name).is_ok());
    let is_from_this_page = |stored: &Problem| {
        stored.name.as_ref() == Some(&task.name)
            && stored.group == task.group
            && stored.url == task.url
    };
    let is_from_another_page = |stored: &Problem| {
        let url = stored.url.as_deref().unwrap_or_default();
        let title = stored.name.as_deref().unwrap_or_default();
        identity.is_some() && Address::of(url).identity(title, judges) == identity
    };
    if let Some(place) = earlier_import(project, package, is_from_this_page) {
        return place;
    }
    if let Some(place) = earlier_import(project, package, is_from_another_page) {
        return place;
    }

    // The solution may be missing, or have been begun by hand under the problem's unique name.
    let is_this_problem = |stored: &Problem| {
        let is_begun_by_hand = unique.is_some() && stored.url.is_none();
        is_begun_by_hand || is_from_this_page(stored) || is_from_another_page(stored)
    };
    let base = unique.clone().unwrap_or_else(|| address.descriptive_name(&task.name));
    let mut place = Destination::named(project, package, &base);
    let mut copy = 1;
    while !place.is_free() && !is_this_problem(&stored_in(&place.folder)) {
        copy += 1;
        place = Destination::named(project, package, &format!("{base}_{copy}"));
    }
    place
}

/// The place of a solution whose `problem.toml` passes the test.
fn earlier_import(
    project: &Project,
    package: &Package,
    test: impl Fn(&Problem) -> bool,
) -> Option<Destination> {
    for program in project.programs() {
        let name = &program.target.name;
        // Making a place searches all the programs, so it waits until one may be right.
        let folders = folders::shared_and_package_folders(project, program.package, name);
        if folders.iter().any(|folder| test(&stored_in(folder))) {
            let place = Destination::named(project, package, name);
            if test(&stored_in(&place.folder)) {
                return Some(place);
            }
        }
    }
    None
}

fn stored_in(folder: &Path) -> Problem {
    Problem::read(folder).unwrap_or_default()
}

impl Destination {
    /// That of a program with this name, best one of `package`; or else a new one there.
    fn named(project: &Project, package: &Package, name: &str) -> Destination {
        let existing = new::namesakes(project, name).min_by_key(|p| p.package.id != package.id);
        let (name, home, source) = match existing {
            Some(found) => {
                (&*found.target.name, found.package, found.target.src_path.clone().into())
            }
            None => (name, package, new::source_path(package, name)),
        };
        Destination {
            name: name.into(),
            source: source.exists().then_some(source),
            folder: folders::folder_of(project, home, name),
        }
    }

    fn is_free(&self) -> bool {
        let has_no_files = match self.folder.read_dir() {
            Ok(entries) => entries.flatten().all(|entry| is_leftover(&entry.file_name())),
            Err(_) => !self.folder.exists(),
        };
        self.source.is_none() && has_no_files
    }
}
