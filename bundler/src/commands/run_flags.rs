//! The flags of `test` and `stress`, and the runner that they and `problem.toml` describe.

use super::bundle_flags::BundleFlags;
use crate::judges::Judge;
use crate::judges::variables::Variables;
use crate::pipeline::bundle;
use crate::pipeline::check::source_map::Source;
use crate::pipeline::options::{Build, Verify};
use crate::problem::problem_file::{Mebibytes, Problem, Seconds, Tolerance};
use crate::problem::samples;
use crate::project::{Program, Project};
use crate::runner::allocations::AllocationWatch;
use crate::runner::compare::Comparison;
use crate::runner::output_excerpts::Excerpts;
use crate::runner::programs::{Programs, as_executable};
use crate::runner::{Runner, system};
use anyhow::{Result, ensure};
use std::num::NonZeroU32;
use std::path::PathBuf;

const DEFAULT_TIME_LIMIT: Seconds = Seconds(2.0);

const DEBUG_FLAGS: [&str; 3] = ["-Coverflow-checks=on", "-Cdebug-assertions=on", "-Cdebuginfo=1"];

#[derive(clap::Args)]
pub struct RunFlags {
    /// The name of a binary or example, or the path of its main file
    pub name: String,
    /// The folder of samples [default: tests/samples/NAME]
    #[arg(long, value_name = "DIR")]
    samples: Option<PathBuf>,
    /// Kill the solution after this long on a case [default: the problem's, or 2]
    #[arg(long, value_name = "SECONDS")]
    time_limit: Option<Seconds>,
    /// For `cargo test`, whose tests run side by side: allow this many times the limit, with a warning
    #[arg(long, hide = true, default_value = "1")]
    time_factor: NonZeroU32,
    /// Give MLE above this much memory [default: the problem's, or none]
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
    #[arg(long, value_name = "PROGRAM", conflicts_with = "tolerance")]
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

impl RunFlags {
    pub fn sample_folder(&self, project: &Project, program: Program) -> PathBuf {
        match &self.samples {
            Some(folder) => folder.clone(),
            None => samples::folder_of(project, program.package, &program.target.name),
        }
    }

    /// Builds the solution and the programs that judge it.
    pub fn runner<'a>(&self, project: &'a Project, program: Program<'a>) -> Result<Runner<'a>> {
        let folder = self.sample_folder(project, program);
        let problem = Problem::read(&folder)?;
        let options = self.bundle.options(project, program, &problem, &folder)?;
        let judge = &options.judge;
        let programs = Programs {
            project,
            solution: program,
            judge: judge.clone(),
            folder: crate::scratch::folder()?,
        };
        let is_exact = self.exact || problem.exact == Some(true);
        let usually_ignores_case = judge.ignore_case && !is_exact;
        let comparison = Comparison {
            tolerance: self.tolerance.or(problem.tolerance).map(|tolerance| tolerance.0),
            ignores_case: self.ignore_case || problem.ignore_case.unwrap_or(usually_ignores_case),
            is_exact,
        };
        let mut checker = self.checker.clone();
        if checker.is_none() && comparison.tolerance.is_none() {
            checker = programs.by_convention("checker");
        }
        let interactor = self.interactor_name(&programs, &problem)?;

        let solution = self.exe.clone().unwrap_or(programs.path_for("solution"));
        let memory_limit = self.memory_limit.or(problem.memory_limit).map(Mebibytes::in_bytes);
        let mut allocations = None;
        let mut bundled = None;
        if self.exe.is_none() {
            if let Some(limit) = memory_limit {
                allocations = Some(AllocationWatch::new(&programs, limit)?);
            }
            let allocator = allocations.as_ref().map(|watch| watch.library.as_path());
            let build = Build { executable: &solution, flags: self.rustc_flags(judge), allocator };
            let bundle = bundle(project, program, &options, Verify::Build(&build))?;
            anstream::eprintln!("{}", bundle.summary);
            bundled = Some(bundle);
        }
        let text = bundled.as_ref().map(|bundle| bundle.text);
        Ok(Runner {
            solution: as_executable(&solution)?,
            checker: checker.map(|name| programs.build("checker", &name)).transpose()?,
            interactor: interactor.map(|name| programs.build("interactor", &name)).transpose()?,
            time_limit: self.time_limit.or(problem.time_limit).unwrap_or(DEFAULT_TIME_LIMIT).into(),
            time_factor: self.time_factor.get(),
            memory_limit,
            allocations,
            stack_mib: judge.stack_mib,
            input_file: problem.input_file,
            output_file: problem.output_file,
            backtrace: self.backtrace_style(),
            comparison,
            excerpts: Excerpts { is_verbose: self.verbose, bundle: text.map(Source::bundle) },
            variables: Variables::new(&judge.env, text),
            proconio: bundled.and_then(|bundle| bundle.proconio),
            programs,
        })
    }

    fn interactor_name(&self, programs: &Programs, problem: &Problem) -> Result<Option<String>> {
        let mut interactor = self.interactor.clone();
        if interactor.is_none() && problem.interactive != Some(false) {
            interactor = programs.by_convention("interactor");
        }
        ensure!(
            interactor.is_some() || problem.interactive != Some(true),
            "the problem is interactive: write `{}_interactor` as a binary or an example, or give --interactor",
            programs.solution.target.name
        );
        let has_files = problem.input_file.is_some() || problem.output_file.is_some();
        ensure!(
            interactor.is_none() || !has_files,
            "an interactor talks on the standard streams; drop it, or `input-file` and `output-file`"
        );
        Ok(interactor)
    }

    fn rustc_flags(&self, judge: &Judge) -> Vec<String> {
        let mut flags = system::stack_flags(judge.stack_mib);
        if self.debug {
            flags.extend(DEBUG_FLAGS.map(String::from));
        }
        flags
    }

    /// The value of `RUST_BACKTRACE` to show a panic with.
    fn backtrace_style(&self) -> Option<String> {
        match std::env::var("RUST_BACKTRACE") {
            Ok(style) if style != "0" => Some(style),
            _ if self.debug => Some("1".into()),
            _ => None,
        }
    }
}
