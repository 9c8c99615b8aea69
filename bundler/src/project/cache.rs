//! What cargo resolves for a program. Asking takes about as long as the bundling, so the answer
//! is kept in the target folder for as long as nothing that it depends on changes.

use super::cargo::{digest, keyed_path, output_of, parse_metadata};
use super::{Program, Project};
use crate::progress::during;
use crate::scratch::put_in_place;
use anyhow::Result;
use cargo_metadata::Metadata;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

pub struct Resolution {
    pub metadata: Metadata,
    /// A line `NAME vVERSION ...|FEATURES|` for each package that the program builds with. The
    /// metadata cannot tell: it merges the features that any workspace member asks for.
    pub tree: String,
}

/// The program's dependencies, from the cache or else from cargo.
pub fn resolve(project: &Project, program: Program) -> Result<Resolution> {
    let edges = if program.target.is_example() { "normal,dev" } else { "normal" };
    let mut question = program.package_selection();
    question.push(format!("--edges={edges},no-proc-macro"));
    let folder = project.metadata.target_directory.as_std_path();
    let cache = keyed_path(folder, ".bundler", &question);
    if let Some(known) = recall(&cache, &fingerprint(project)) {
        return Ok(known);
    }

    let mut command = project.tools.cargo();
    command.args(["tree", "--prefix=none", "--format={p}|{f}|"]).args(question);
    let tree = during("waiting for cargo to resolve the crates", || output_of(&mut command))?;
    let mut arguments = program.feature_flags();
    arguments.push(format!("--manifest-path={}", program.package.manifest_path));
    let json = project.dependencies_json(&arguments)?;
    let metadata = parse_metadata(&json)?;
    // The fingerprint does not see into path dependencies outside the workspace.
    let local = metadata.packages.iter().filter(|package| package.source.is_none());
    if local.count() == metadata.workspace_members.len() {
        // Fingerprinted anew, since cargo may have updated the lock file. Saving is optional.
        let entry = format!("{}\n{}\n{tree}", fingerprint(project), json.trim_end());
        let _ = put_in_place(&cache, |draft| Ok(std::fs::write(draft, entry)?));
    }
    Ok(Resolution { metadata, tree })
}

fn recall(cache: &Path, fingerprint: &str) -> Option<Resolution> {
    let entry = std::fs::read_to_string(cache).ok()?;
    let (stored_fingerprint, rest) = entry.split_once('\n')?;
    if stored_fingerprint != fingerprint {
        return None;
    }
    let (json, tree) = rest.split_once('\n')?;
    let metadata = parse_metadata(json).ok()?;
    // Cargo clears old sources out of its own cache.
    let is_intact = metadata.packages.iter().all(|package| package.manifest_path.exists());
    is_intact.then(|| Resolution { metadata, tree: tree.into() })
}

/// Covers all that cargo reads: the members and their targets, the lock file, the configuration
/// with its includes, the choice of toolchain, and the variables of cargo, rustc and rustup.
/// It covers the bundler too, since another build of it may ask another question.
fn fingerprint(project: &Project) -> String {
    let mut files = vec![project.root().join("Cargo.toml"), project.root().join("Cargo.lock")];
    for folder in project.tools.folder.ancestors() {
        files.push(folder.join("rust-toolchain"));
        files.push(folder.join("rust-toolchain.toml"));
    }
    let contents: Vec<_> = files.iter().filter_map(|file| std::fs::read(file).ok()).collect();
    let is_read = |name: &[u8]| name.starts_with(b"CARGO") || name.starts_with(b"RUST");
    let mut variables: Vec<_> =
        std::env::vars_os().filter(|(name, _)| is_read(name.as_encoded_bytes())).collect();
    variables.sort();
    digest(&(&project.metadata, &project.config, contents, variables, bundler_identity()))
}

/// The place, size and time of this executable.
fn bundler_identity() -> Option<(PathBuf, u64, SystemTime)> {
    let path = std::env::current_exe().ok()?;
    let file = path.metadata().ok()?;
    Some((path, file.len(), file.modified().ok()?))
}
