//! The Cargo workspace: finding a program in it, and asking cargo to build things.

pub mod cache;
pub mod cargo_check;
pub mod graph;

use crate::report::{short, suggestions};
use anyhow::{Context, Result, bail, ensure};
use cargo_metadata::{Artifact, Message, Metadata, Package, Target};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub struct Project {
    /// Of the members alone.
    pub metadata: Metadata,
}

/// A binary or an example.
#[derive(Clone, Copy)]
pub struct Program<'a> {
    pub package: &'a Package,
    pub target: &'a Target,
}

impl Program<'_> {
    /// The arguments that select it for cargo.
    pub fn selection(&self) -> Vec<String> {
        let kind = if self.target.is_example() { "--example" } else { "--bin" };
        let mut arguments = self.package_selection();
        arguments.extend([kind.into(), self.target.name.clone()]);
        arguments
    }

    pub fn package_selection(&self) -> Vec<String> {
        let features =
            self.target.required_features.iter().map(|feature| format!("--features={feature}"));
        [format!("--package={}", self.package.id)].into_iter().chain(features).collect()
    }
}

pub fn is_program(target: &Target) -> bool {
    target.is_bin() || target.is_example()
}

/// A target's name as code spells it.
pub fn crate_name(target: &Target) -> String {
    target.name.replace('-', "_")
}

pub fn cargo(folder: &Path) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    command.current_dir(folder).stdin(Stdio::null());
    command
}

/// A cargo command's standard output; its complaint if it fails.
pub fn output_of(command: &mut Command) -> Result<String> {
    let output = command.output().context("cannot run cargo; is Rust installed?")?;
    if !output.status.success() {
        let complaint = String::from_utf8_lossy(&output.stderr);
        bail!("cargo failed: {}", complaint.trim().trim_start_matches("error: "));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into())
}

pub fn is_source_path(name: &str) -> bool {
    name.ends_with(".rs") || name.contains(std::path::is_separator)
}

fn metadata_json(folder: &Path, arguments: &[&str]) -> Result<String> {
    output_of(cargo(folder).args(["metadata", "--format-version=1"]).args(arguments))
}

pub fn parse_metadata(json: &str) -> Result<Metadata> {
    serde_json::from_str(json).context("cannot read cargo's metadata")
}

impl Project {
    /// The workspace that holds the source file `name`, or else the current folder.
    pub fn containing(name: &str) -> Result<Project> {
        let mut folder = PathBuf::from(".");
        if is_source_path(name) {
            folder = std::path::absolute(name)?;
            ensure!(folder.is_file() && folder.pop(), "there is no file {name}");
        }
        Ok(Project { metadata: parse_metadata(&metadata_json(&folder, &["--no-deps"])?)? })
    }

    pub fn here() -> Result<Project> {
        Project::containing("")
    }

    /// The metadata of the members and of all that they depend on.
    pub fn dependencies_json(&self) -> Result<String> {
        // A build fetches only its own platform's crates, so with no network those must do.
        let for_this_platform = || {
            let version = output_of(cargo(self.root()).arg("-vV")).ok()?;
            let host = version.lines().find_map(|line| line.strip_prefix("host: "))?;
            metadata_json(self.root(), &["--offline", "--filter-platform", host]).ok()
        };
        metadata_json(self.root(), &["--config=net.retry=0"])
            .or_else(|error| for_this_platform().ok_or(error))
            .context("cannot resolve the dependencies (to work offline, run `cargo fetch` first)")
    }

    pub fn root(&self) -> &Path {
        self.metadata.workspace_root.as_std_path()
    }

    pub fn sample_folder(&self, name: &str) -> PathBuf {
        self.root().join("tests").join("samples").join(name)
    }

    pub fn programs(&self) -> impl Iterator<Item = Program<'_>> {
        self.metadata.workspace_packages().into_iter().flat_map(|package| {
            let runnable = package.targets.iter().filter(|target| is_program(target));
            runnable.map(move |target| Program { package, target })
        })
    }

    /// The member whose folder most closely holds the current one.
    pub fn current_package(&self) -> Option<&Package> {
        let here = std::env::current_dir().ok()?;
        let holds = |package: &&Package| {
            package.manifest_path.parent().is_some_and(|f| here.starts_with(f))
        };
        self.metadata
            .workspace_packages()
            .into_iter()
            .filter(holds)
            .max_by_key(|p| p.manifest_path.as_str().len())
    }

    /// The program with this name or source file.
    pub fn find(&self, name: &str) -> Result<Program<'_>> {
        if is_source_path(name) {
            let file =
                Path::new(name).canonicalize().with_context(|| format!("cannot open {name}"))?;
            let found = self
                .programs()
                .find(|p| p.target.src_path.canonicalize().is_ok_and(|path| path == file));
            return found.with_context(|| {
                format!("{name} is not the main file of a binary or example; put it in src/bin or examples")
            });
        }
        let mut found: Vec<Program> = self.programs().filter(|p| p.target.name == name).collect();
        if let Some(current) =
            self.current_package().filter(|&c| found.iter().any(|p| p.package.id == c.id))
        {
            found.retain(|program| program.package.id == current.id);
        }
        match found[..] {
            [program] => Ok(program),
            [] => {
                let near =
                    suggestions(name, self.programs().map(|program| program.target.name.as_str()));
                bail!("no binary or example is named `{name}`; {near}")
            }
            _ => {
                let paths: Vec<String> =
                    found.iter().map(|p| short(p.target.src_path.as_ref())).collect();
                bail!("`{name}` is ambiguous; give one of these paths: {}", paths.join(", "))
            }
        }
    }

    pub fn compiles(&self, program: Program) -> bool {
        output_of(cargo(self.root()).arg("check").args(program.selection())).is_ok()
    }

    /// Builds with optimisation, and returns all that was built or already fresh.
    pub fn build(&self, selection: &[String]) -> Result<Vec<Artifact>> {
        let flags = ["build", "--quiet", "--release", "--message-format=json-render-diagnostics"];
        let messages = output_of(cargo(self.root()).args(flags).args(selection))?;
        let artifacts =
            Message::parse_stream(messages.as_bytes()).filter_map(|message| match message {
                Ok(Message::CompilerArtifact(artifact)) => Some(artifact),
                _ => None,
            });
        Ok(artifacts.collect())
    }
}
