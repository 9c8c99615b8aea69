//! Finds and builds the programs round a solution: checkers, interactors, generators, brute forces.

use crate::judges::Judge;
use crate::pipeline::build_lone_file;
use crate::progress::during;
use crate::project::cargo::{artifacts_of, keyed_path, set_rustflags};
use crate::project::{Program, Project, is_source_path};
use crate::report::short;
use crate::scratch::put_in_place;
use anyhow::{Context, Result, anyhow, ensure};
use std::env::consts::EXE_EXTENSION;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::Command;

pub const BRUTE_FORCE: &str = "brute force";

/// A program, and then its arguments.
pub type Invocation = Vec<OsString>;

/// The programs of one solution, and the temporary folder that they are built in.
pub struct Programs<'a> {
    pub project: &'a Project,
    pub solution: Program<'a>,
    /// Every program is built with its conditions, as the solution is.
    pub judge: Judge,
    pub folder: tempfile::TempDir,
}

impl Programs<'_> {
    pub fn path_for(&self, role: &str) -> PathBuf {
        self.folder.path().join(role).with_extension(EXE_EXTENSION)
    }

    /// `NAME_role`, unless it belongs to another package's solution of the same name.
    pub fn by_convention(&self, role: &str) -> Option<String> {
        let own = self.solution;
        let name = format!("{}_{role}", own.target.name);
        let is_anothers = |helper: &Program| {
            helper.package.id != own.package.id
                && helper.package.targets.iter().any(|t| t.is_bin() && t.name == own.target.name)
        };
        let mut helpers = self.project.programs().filter(|helper| helper.target.name == name);
        let exists = helpers.any(|helper| !is_anothers(&helper));
        drop(helpers);
        exists.then_some(name)
    }

    /// `name` is a binary or example of the project, a lone source file, or an executable.
    pub fn build(&self, role: &str, name: &str) -> Result<Invocation> {
        let build = || match self.find(name)? {
            Some(program) => self.build_with_cargo(role, program),
            None => self.build_file(role, Path::new(name)),
        };
        during(format!("building the {role}"), build)
            .with_context(|| format!("cannot prepare the {role}, {name}"))
    }

    /// `None` for a file that is no program of the project.
    fn find(&self, name: &str) -> Result<Option<Program<'_>>> {
        let is_beside =
            |p: &Program| p.target.name == name && p.package.id == self.solution.package.id;
        if let Some(program) = self.project.programs().find(is_beside) {
            return Ok(Some(program));
        }
        let found = self.project.find(name);
        if !Path::new(name).is_file() {
            return found.map(Some);
        }
        // The file comes before a program that only has its name as a stem.
        Ok(found.ok().filter(|program| program.target.name == name || is_source_path(name)))
    }

    /// The variable that makes a crash in Python exit otherwise than a wrong answer does.
    pub fn python_crash_hook(&self) -> Result<(String, OsString)> {
        const VARIABLE: &str = "PYTHONPATH";
        let folder = self.folder.path().join("python");
        if !folder.exists() {
            std::fs::create_dir(&folder)?;
            let hook = include_str!("embedded/sitecustomize.py");
            std::fs::write(folder.join("sitecustomize.py"), hook)?;
        }
        let mut folders = vec![folder];
        if let Some(inherited) = std::env::var_os(VARIABLE) {
            folders.extend(std::env::split_paths(&inherited));
        }
        Ok((VARIABLE.into(), std::env::join_paths(folders)?))
    }

    fn build_with_cargo(&self, role: &str, program: Program) -> Result<Invocation> {
        // A brute force has the switches that the solution has. The others are programs for home.
        let is_like_solution =
            role == BRUTE_FORCE && program.package.id == self.solution.package.id;
        let features = if is_like_solution { self.solution.features } else { program.features };
        let program = Program { features, ..program };

        let mut cargo = self.project.tools.release_build();
        let flags = self.judge.cfg_flags();
        cargo.arg("--target-dir").arg(self.project.target_folder_for(&flags));
        if !flags.is_empty() {
            set_rustflags(&mut cargo, &flags);
        }
        cargo.envs(&self.judge.env);
        let built = artifacts_of(cargo.args(program.selection()))?;
        let executable = built.into_iter().find_map(|artifact| artifact.executable);
        Ok(vec![executable.context("cargo built no executable")?.into()])
    }

    fn build_file(&self, role: &str, file: &Path) -> Result<Invocation> {
        let path = std::path::absolute(file)?;
        let extension = file.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match extension.as_str() {
            "rs" => {
                let executable = self.path_for(role);
                build_lone_file(self.project, &self.judge, file, Vec::new(), &executable)
                    .map_err(|error| self.with_advice_on_crates(error, file))?;
                Ok(vec![executable.into()])
            }
            "cpp" | "cc" | "cxx" => Ok(vec![self.build_cpp(&path)?.into()]),
            "py" => with_python(&path),
            _ => as_executable(file),
        }
    }

    /// Adds the way out, if a lone file's errors name one of the crates that the solution has.
    fn with_advice_on_crates(&self, error: anyhow::Error, file: &Path) -> anyhow::Error {
        let package = self.solution.package;
        let errors = format!("{error:#}");
        let dependencies =
            package.dependencies.iter().map(|d| d.rename.as_ref().unwrap_or(&d.name));
        let mut crates = dependencies.chain([&*package.name]).map(|name| name.replace('-', "_"));
        let Some(name) = crates.find(|name| errors.contains(&format!("crate `{name}`"))) else {
            return error;
        };
        let examples = package.manifest_path.with_file_name("examples");
        let example = short(&examples.as_std_path().join(file.file_name().unwrap_or_default()));
        anyhow!(
            "{errors}\nnote: a lone file has only `std`; as an example of the package it would have \
             `{name}`, so move it to {example}"
        )
    }

    /// testlib takes long to compile, so the result is kept under the command, the compiler's
    /// version and the preprocessed text.
    fn build_cpp(&self, file: &Path) -> Result<PathBuf> {
        let chosen = std::env::var("CXX").unwrap_or_default();
        let mut words: Vec<&str> = chosen.split_whitespace().collect();
        if words.is_empty() {
            words.push(first_installed(&["g++", "c++", "clang++"])?);
        }
        let definitions = cpp_definitions(&self.judge);
        words.extend(["-O2", "-std=gnu++2a"]);
        words.extend(definitions.iter().map(String::as_str));
        let compile = |flags: &[&OsStr]| {
            let mut compiler = Command::new(words[0]);
            compiler.args(&words[1..]).arg(file).args(flags);
            let output = compiler.output().with_context(|| format!("cannot run {}", words[0]))?;
            let complaint = String::from_utf8_lossy(&output.stderr);
            ensure!(output.status.success(), "it does not compile:\n{}", complaint.trim_end());
            Ok(output.stdout)
        };
        let folder = self.project.metadata.target_directory.join("bundler-cpp").into_std_path_buf();
        let preprocessed = compile(&["-E".as_ref()])?;
        let version = compile(&["--version".as_ref()])?;
        let kept = keyed_path(&folder, "program", &(&words, version, preprocessed));
        let kept = kept.with_extension(EXE_EXTENSION);
        if !kept.exists() {
            std::fs::create_dir_all(&folder)?;
            put_in_place(&kept, |draft| compile(&["-o".as_ref(), draft.as_ref()]).map(drop))?;
        }
        Ok(kept)
    }
}

/// The judge's conditions as C++ spells them, in capitals. A name in lower case is defined as itself
/// too, so that `#ifdef atcoder` holds and `namespace atcoder` still compiles.
fn cpp_definitions(judge: &Judge) -> Vec<String> {
    let mut flags = Vec::new();
    // Judges define this for C++ even where they have no such condition for Rust.
    if judge.is_named() {
        flags.push("-DONLINE_JUDGE".into());
    }
    for cfg in &judge.cfgs {
        if cfg.contains('=') {
            flags.push(format!("-D{cfg}"));
            continue;
        }
        let capitals = cfg.to_uppercase();
        flags.push(format!("-D{capitals}"));
        if *cfg != capitals {
            flags.push(format!("-D{cfg}={cfg}"));
        }
    }
    flags
}

/// The interpreter is asked for its own path, here in the user's folder. A version manager such as
/// pyenv chooses by the folder, and a brute force runs in another.
fn with_python(script: &Path) -> Result<Invocation> {
    let words = match interpreter_line(script) {
        Some(words) if words.last().is_some_and(|last| is_python(last)) => words,
        Some(_) => return as_executable(script),
        None => vec![first_installed(&["python3", "python", "py"])?.into()],
    };
    let mut python = Command::new(&words[0]);
    python.args(&words[1..]).args(["-c", "import sys; print(sys.executable)"]);
    let output = python.env("PYTHONIOENCODING", "utf-8").output();
    let output = output.with_context(|| format!("cannot run {}", words[0]))?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr).trim());
    Ok(vec![String::from_utf8_lossy(&output.stdout).trim().into(), script.into()])
}

fn is_python(program: &str) -> bool {
    program.rsplit('/').next().is_some_and(|name| name.starts_with("py"))
}

/// The words of a script's `#!` line, if the system would run it by that.
fn interpreter_line(script: &Path) -> Option<Vec<String>> {
    if !cfg!(unix) || as_executable(script).is_err() {
        return None;
    }
    let bytes = std::fs::read(script).ok()?;
    let text = String::from_utf8_lossy(bytes.strip_prefix(b"#!")?);
    Some(text.lines().next()?.split_whitespace().map(String::from).collect())
}

pub fn as_executable(file: &Path) -> Result<Invocation> {
    #[cfg(unix)]
    ensure!(
        !file.is_file() || super::system::has_run_bit(file),
        "{0} has no run bit: `chmod +x {0}`, or give a .rs, .py or .cpp file",
        file.display()
    );
    Ok(vec![std::path::absolute(file)?.into()])
}

/// Each is tried, since Windows has a `python3` that only advertises it.
fn first_installed<'a>(tools: &[&'a str]) -> Result<&'a str> {
    let works = |tool: &&str| {
        Command::new(tool).arg("--version").output().is_ok_and(|output| output.status.success())
    };
    tools
        .iter()
        .copied()
        .find(works)
        .with_context(|| format!("none of {} is installed", tools.join(", ")))
}
