//! Runs cargo and rustc.

use crate::progress::during;
use anyhow::{Context, Result, bail};
use cargo_metadata::{Artifact, Message, Metadata, PackageId, semver::Version};
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::OnceLock;

/// The tools as they are in one folder, which decides the toolchain and cargo's configuration.
pub struct Tools {
    pub folder: PathBuf,
    /// What `cargo -vV` prints, once it has been asked for.
    about_cargo: OnceLock<String>,
}

impl Tools {
    pub fn in_folder(folder: PathBuf) -> Tools {
        Tools { folder, about_cargo: OnceLock::new() }
    }

    pub fn cargo(&self) -> Command {
        self.command(std::env::var_os("CARGO").unwrap_or("cargo".into()))
    }

    /// `rustc` or `clippy-driver`.
    pub fn compiler(&self, tool: &str) -> Command {
        if tool == "rustc"
            && let Some(chosen) = std::env::var_os("RUSTC")
        {
            return self.command(chosen);
        }
        // Under an alias, the compiler beside cargo is the one that rustup would take time to find.
        if std::env::var_os("RUSTUP_TOOLCHAIN").is_some()
            && let Some(cargo) = std::env::var_os("CARGO")
        {
            let name = format!("{tool}{}", std::env::consts::EXE_SUFFIX);
            let beside = Path::new(&cargo).with_file_name(name);
            if beside.is_file() {
                return self.command(beside.into());
            }
        }
        self.command(tool.into())
    }

    fn command(&self, program: OsString) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.folder).stdin(Stdio::null());
        command
    }

    /// This machine's target. Naming it to cargo overrides any `build.target`.
    pub fn host(&self) -> Result<String> {
        self.about_cargo("host")
    }

    /// Whether cargo's version is at least 1.`minor`.
    pub fn has_cargo(&self, minor: u64) -> Result<bool> {
        let version: Version = self.about_cargo("release")?.parse()?;
        Ok(version.minor >= minor)
    }

    /// A field of `cargo -vV`.
    fn about_cargo(&self, field: &str) -> Result<String> {
        let about = match self.about_cargo.get() {
            Some(known) => known,
            None => {
                let printed = output_of(self.cargo().arg("-vV"))?;
                self.about_cargo.get_or_init(|| printed)
            }
        };
        let value = about.lines().find_map(|line| line.strip_prefix(field)?.strip_prefix(": "));
        Ok(value.with_context(|| format!("cargo does not name its {field}"))?.into())
    }

    /// What `cargo metadata` prints.
    pub fn metadata_json(&self, arguments: &[impl AsRef<OsStr>]) -> Result<String> {
        during("waiting for cargo to read the project and fetch its crates", || {
            output_of(self.cargo().args(["metadata", "--format-version=1"]).args(arguments))
        })
    }

    /// A `cargo build` or `cargo rustc` with optimisation, to pass to [`artifacts_of`].
    pub fn release_build(&self, subcommand: &str) -> Command {
        let mut command = self.cargo();
        command.args([
            subcommand,
            "--quiet",
            "--release",
            "--message-format=json-render-diagnostics",
        ]);
        command
    }
}

/// Has cargo give rustc these flags, in place of any that the user has set.
pub fn set_rustflags(cargo: &mut Command, flags: &[String]) {
    const SEPARATOR: &str = "\x1f";
    cargo.env("CARGO_ENCODED_RUSTFLAGS", flags.join(SEPARATOR));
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

/// All that a build made or found fresh.
pub fn artifacts_of(build: &mut Command) -> Result<Vec<Artifact>> {
    let artifact = |message| match message {
        Ok(Message::CompilerArtifact(artifact)) => Some(artifact),
        _ => None,
    };
    Ok(Message::parse_stream(output_of(build)?.as_bytes()).filter_map(artifact).collect())
}

/// What `--package` takes. From cargo 1.77 that is the id itself; before, an id was
/// `NAME VERSION (KIND+URL)` and had to be given as `URL#NAME@VERSION`.
pub fn package_spec(id: &PackageId) -> String {
    let parts: Vec<&str> = id.repr.split(' ').collect();
    let [name, version, source] = parts[..] else { return id.repr.clone() };
    let source = source.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(source);
    let url = source.split_once('+').map_or(source, |(_, url)| url);
    format!("{url}#{name}@{version}")
}

pub fn parse_metadata(json: &str) -> Result<Metadata> {
    serde_json::from_str(json).context("cannot read cargo's metadata")
}

/// A name under `folder` that differs for each `key`.
pub fn keyed_path(folder: &Path, prefix: &str, key: &impl std::hash::Hash) -> PathBuf {
    folder.join(format!("{prefix}-{}", digest(key)))
}

/// A hash in hexadecimal that is the same in every run.
pub fn digest(value: &impl std::hash::Hash) -> String {
    use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
    format!("{:x}", BuildHasherDefault::<DefaultHasher>::default().hash_one(value))
}
