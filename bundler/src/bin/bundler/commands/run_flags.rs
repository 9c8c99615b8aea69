//! The flags of `test` and `stress`, and the terms that they and `problem.toml` set.

use super::bundle_flags::BundleFlags;
use super::unnamed;
use crate::problem::helper_names::Role;
use crate::problem::problem_file::{Mebibytes, Problem, Seconds, Tolerance};
use crate::problem::{choice, folders, helpers};
use crate::runner::compare::Comparison;
use crate::runner::terms::Terms;
use crate::terminal::as_typed;
use anyhow::{Result, anyhow, bail, ensure};
use bundler::{Program, Project};
use std::path::PathBuf;

const DEFAULT_TIME_LIMIT: Seconds = Seconds(2.0);

#[derive(clap::Args)]
pub struct RunFlags {
    /// A binary or example, or the path of its main file [default: the solution in hand, or one edited since]
    pub name: Option<String>,
    /// The folder of samples [default: tests/samples/NAME]
    #[arg(long, value_name = "DIR")]
    samples: Option<PathBuf>,
    /// The processor time that the solution may take on a case [default: the problem's, or 2]
    #[arg(long, value_name = "SECONDS")]
    time_limit: Option<Seconds>,
    /// Give MLE above this much memory [default: the problem's, or 2048]
    #[arg(long, value_name = "MIB")]
    memory_limit: Option<Mebibytes>,
    /// Accept numbers within this absolute or relative error
    #[arg(long, value_name = "ERROR")]
    tolerance: Option<Tolerance>,
    /// Accept `Yes` for `YES`
    #[arg(long)]
    ignore_case: bool,
    /// Hand the samples over untidied, and compare lines with their blanks
    #[arg(long)]
    exact: bool,
    /// Judge with `PROGRAM input output answer` [default: NAME_checker, if there is one]
    #[arg(long, value_name = "PROGRAM")]
    checker: Option<String>,
    /// Talk with `PROGRAM input tout [answer]` [default: NAME_interactor, if there is one]
    #[arg(long, value_name = "PROGRAM")]
    interactor: Option<String>,
    /// Compile with overflow checks and debug assertions, and show a backtrace on a panic
    #[arg(long)]
    debug: bool,
    /// Show all the input and output, also of cases that pass
    #[arg(short, long)]
    verbose: bool,
    /// Run this executable instead of bundling the solution
    #[arg(long, value_name = "FILE", conflicts_with_all = ["BundleFlags", "debug"])]
    exe: Option<PathBuf>,
    #[command(flatten)]
    pub bundle: BundleFlags,
}

/// The last line of a command that judged the solution, less its name.
pub enum Conclusion {
    Passed(String),
    Failed(String),
}

impl RunFlags {
    /// Has `judge` judge the solution, and ends with a line that names it. `helpers` are the
    /// programs that the command's other flags name.
    pub fn judge_with(
        &self,
        helpers: &[&Option<String>],
        judge: impl FnOnce(&Project, Program) -> Result<Conclusion>,
    ) -> Result<()> {
        let project = Project::containing(self.name.as_deref())?;
        let solution = match &self.name {
            Some(name) => project.find(name)?,
            None => {
                let flags = helpers.iter().copied().chain([&self.checker, &self.interactor]);
                let given: Vec<Program> =
                    flags.flatten().flat_map(|it| project.all_called(it)).collect();
                let arguments_for = |it: Program| unnamed::given_arguments_with(&project, it);
                unnamed::announce(choice::to_judge(&project, &given), arguments_for)?
            }
        };
        choice::take_in_hand(&project, solution)?;
        let solution = self.bundle.with_features(&project, solution)?;
        let name = &solution.target.name;
        let conclusion = judge(&project, solution);
        match conclusion.map_err(|error| anyhow!("{error:#}\n{name}: no verdict"))? {
            Conclusion::Passed(line) => anstream::println!("{name}: {line}"),
            Conclusion::Failed(line) => bail!("{name}: {line}"),
        }
        Ok(())
    }

    pub fn sample_folder(&self, project: &Project, program: Program) -> Result<PathBuf> {
        match &self.samples {
            Some(folder) => Ok(folder.clone()),
            None => folders::folder_in_use(project, program),
        }
    }

    pub fn terms(&self, project: &Project, program: Program) -> Result<Terms> {
        let folder = self.sample_folder(project, program)?;
        let problem = Problem::read(&folder)?;
        let mut bundling = self.bundle.options(project, program, &problem, &folder)?;
        bundling.has_debug_assertions = self.debug;
        let is_exact = self.exact || problem.exact == Some(true);
        let usually_ignores_case = bundling.judge.ignore_case && !is_exact;
        let comparison = Comparison {
            tolerance: self.tolerance.or(problem.tolerance).map(|tolerance| tolerance.0),
            ignores_case: self.ignore_case || problem.ignore_case.unwrap_or(usually_ignores_case),
            is_exact,
        };
        let mut checker = self.checker.clone();
        if checker.is_none() {
            checker = helpers::named_for(project, program, Role::Checker)?;
        }
        if let Some(checker) = &checker {
            ensure!(
                comparison.tolerance.is_none(),
                "both a tolerance and the checker `{checker}` are there to judge; drop one of them"
            );
        }
        let mut interactor = self.interactor.clone();
        if interactor.is_none() && problem.interactive != Some(false) {
            interactor = helpers::named_for(project, program, Role::Interactor)?;
        }
        let has_files = problem.input_file.is_some() || problem.output_file.is_some();
        ensure!(
            interactor.is_none() || !has_files,
            "an interactor talks on the standard streams; drop it, or `input-file` and `output-file`"
        );
        Ok(Terms {
            bundling,
            executable: self.exe.clone(),
            checker,
            is_interactive: interactor.is_some() || problem.interactive == Some(true),
            interactor,
            time_limit: self.time_limit.or(problem.time_limit).unwrap_or(DEFAULT_TIME_LIMIT).into(),
            memory_limit: self.memory_limit.or(problem.memory_limit).map(Mebibytes::in_bytes),
            input_file: problem.input_file,
            output_file: problem.output_file,
            comparison,
            reports_usage: false,
            is_verbose: self.verbose,
        })
    }
}

pub fn no_interactor(solution: Program) -> String {
    format!(
        "the problem is interactive: start its interactor with `{}`, or give --interactor",
        as_typed(&["new", &format!("{}_interactor", solution.target.name)])
    )
}
