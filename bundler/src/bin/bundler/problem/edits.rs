//! The files that the user may have edited, and the solution that each counts for.

use super::in_hand::without_layout;
use super::problem_file::Problem;
use super::{folders, helpers, saved_text, skeleton};
use bundler::{Program, Project, Settings, files_of, has_mark};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// The last change to one file.
pub struct Edit<'a> {
    /// The program that has the file. A sample, or a helper that is not Rust, has its solution here.
    pub program: Program<'a>,
    pub file: PathBuf,
    pub time: SystemTime,
    is_sample: bool,
}

impl<'a> Edit<'a> {
    /// `None` for a file that is gone.
    fn new(program: Program<'a>, file: PathBuf) -> Option<Edit<'a>> {
        let time = file.metadata().and_then(|file| file.modified()).ok()?;
        Some(Edit { program, file, time, is_sample: false })
    }

    /// A helper's file counts for its solution, and a tool's for none. `given_helpers` are those that
    /// the command line names.
    pub fn solutions(&self, project: &'a Project, given_helpers: &[Program]) -> Vec<Program<'a>> {
        let kinship = helpers::kinship(project, self.program);
        let has_role = kinship.as_ref().is_some_and(|kin| kin.role.is_some());
        let is_helper = has_role || given_helpers.contains(&self.program);
        if !is_helper && may_be_solution(project, self.program) {
            return vec![self.program];
        }
        kinship.map(|kin| kin.solutions).unwrap_or_default()
    }

    pub fn is_the_users(&self, project: &Project) -> bool {
        if self.is_sample {
            // The samples of a problem that is not begun are those that `listen` has saved.
            return is_begun(project, self.program);
        }
        is_written_in(project, self.program, &self.file)
    }
}

/// One for each file of each solution and helper.
pub fn of_programs(project: &Project) -> Vec<Edit<'_>> {
    // A tool, such as the bundler itself, may be large, and is not worth reading.
    let is_named_like_a_helper =
        |program: Program| helpers::kinship_of_names(project, helpers::names_of(program)).is_some();
    let matters = |p: &Program| may_be_solution(project, *p) || is_named_like_a_helper(*p);
    let programs: Vec<Program> = project.programs().filter(matters).collect();
    let mut users = BTreeMap::<PathBuf, Vec<Program>>::new();
    for (&program, files) in programs.iter().zip(files_of(&programs)) {
        for file in files.into_iter().chain(helpers::foreign_files(program)) {
            users.entry(file).or_default().push(program);
        }
    }
    let mut edits = Vec::new();
    for (file, mut programs) in users {
        // A file that several programs load is a library to them.
        if programs.len() > 1 {
            programs.retain(|p| p.target.src_path.canonicalize().is_ok_and(|main| main == file));
        }
        edits.extend(programs.into_iter().filter_map(|program| Edit::new(program, file.clone())));
    }
    edits
}

/// One for each sample folder: that of its newest file.
pub fn of_samples(project: &Project) -> Vec<Edit<'_>> {
    let mut edits = Vec::new();
    for program in project.programs() {
        let folder = folders::folder_of(project, program.package, &program.target.name);
        let files = folders::files_in(&folder).into_iter();
        let all = files.filter_map(|file| Edit::new(program, folder.join(file)));
        let newest = all.max_by_key(|edit| edit.time);
        edits.extend(newest.map(|edit| Edit { is_sample: true, ..edit }));
    }
    edits
}

/// A workspace may also hold tools, such as the bundler itself.
fn may_be_solution(project: &Project, program: Program) -> bool {
    let is_its_package = |package: &cargo_metadata::Package| package.id == program.package.id;
    let is_where_solutions_go = match folders::package_for_solutions(project, None) {
        Ok(home) => is_its_package(home) || project.current_package().is_some_and(is_its_package),
        Err(_) => true,
    };
    program.target.is_bin() && is_where_solutions_go || folders::has_folder(project, program)
}

/// Whether the user has written in the solution's main file.
pub fn is_begun(project: &Project, solution: Program) -> bool {
    is_written_in(project, solution, solution.target.src_path.as_ref())
}

/// False for a file of the program that is empty, or is a skeleton or a bundle.
fn is_written_in(project: &Project, program: Program, file: &Path) -> bool {
    let Ok(text) = saved_text::read(file) else { return true };
    let own_skeleton = Settings::read(project, program.package).ok().and_then(|it| it.skeleton);
    let is_own_skeleton =
        own_skeleton.is_some_and(|it| it.canonicalize().is_ok_and(|it| it == file));
    if text.trim_ascii().is_empty() || has_mark(&text) || is_own_skeleton {
        return false;
    }
    let name = &program.target.name;
    let imported = Problem::read(&folders::folder_of(project, program.package, name));
    let text = without_layout(&text);
    // As `listen` makes it, and as `new` does.
    let problems = [imported.unwrap_or_default(), Problem::named(name)];
    let mut skeletons = problems.iter().flat_map(|it| skeleton::of(project, program.package, it));
    !skeletons.any(|skeleton| without_layout(&skeleton) == text)
}
