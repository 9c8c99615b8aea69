//! What cargo resolves for a program. Asking takes about as long as the bundling, so the answer
//! is kept in the target folder for as long as nothing that it depends on changes.

use crate::project::{Program, Project, cargo, output_of, parse_metadata};
use anyhow::Result;
use cargo_metadata::Metadata;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::{Path, PathBuf};

pub struct Resolution {
    pub metadata: Metadata,
    /// A line `NAME vVERSION ...|FEATURES|` for each package that the program builds with. The
    /// metadata cannot tell: it merges the features that any workspace member asks for.
    pub tree: String,
}

pub fn resolve(project: &Project, program: Program) -> Result<Resolution> {
    let edges = if program.target.is_example() { "normal,dev" } else { "normal" };
    let mut question = program.package_selection();
    question.push(format!("--edges={edges},no-proc-macro"));
    let folder = project.metadata.target_directory.as_std_path();
    let cache = folder.join(format!(".bundler-{:x}", hash_of(&question)));
    if let Some(known) = recall(&cache, &fingerprint(project)) {
        return Ok(known);
    }

    let mut command = cargo(project.root());
    command.args(["tree", "--prefix=none", "--format={p}|{f}|"]).args(question);
    let tree = output_of(&mut command)?;
    let json = project.dependencies_json()?;
    let metadata = parse_metadata(&json)?;
    // The fingerprint does not see into path dependencies outside the workspace.
    let local = metadata.packages.iter().filter(|package| package.source.is_none());
    if local.count() == metadata.workspace_members.len() {
        // Fingerprinted anew, since cargo may have updated the lock file. Saving is optional.
        let entry = format!("{}\n{}\n{tree}", fingerprint(project), json.trim_end());
        let _ = tempfile::NamedTempFile::new_in(folder).and_then(|mut file| {
            file.write_all(entry.as_bytes())?;
            Ok(file.persist(cache)?)
        });
    }
    Ok(Resolution { metadata, tree })
}

fn recall(cache: &Path, fingerprint: &str) -> Option<Resolution> {
    let entry = std::fs::read_to_string(cache).ok()?;
    let (json, tree) = entry.strip_prefix(fingerprint)?.strip_prefix('\n')?.split_once('\n')?;
    let metadata = parse_metadata(json).ok()?;
    // Cargo clears old sources out of its own cache.
    let is_intact = metadata.packages.iter().all(|package| package.manifest_path.exists());
    is_intact.then(|| Resolution { metadata, tree: tree.into() })
}

/// Covers the members and their targets, the lock file, and cargo's configuration.
fn fingerprint(project: &Project) -> String {
    let home = std::env::var_os("CARGO_HOME").map(PathBuf::from);
    let home = home.or_else(|| Some(std::env::home_dir()?.join(".cargo")));
    let settings = project.root().ancestors().map(|folder| folder.join(".cargo")).chain(home);
    let files = settings
        .flat_map(|folder| ["config", "config.toml"].map(|name| folder.join(name)))
        .chain(["Cargo.toml", "Cargo.lock"].map(|name| project.root().join(name)));
    let contents: Vec<_> = files.map(|file| std::fs::read(file).ok()).collect();
    let variables = std::env::vars_os().filter(|v| v.0.as_encoded_bytes().starts_with(b"CARGO_"));
    format!("{:x}", hash_of(&(&project.metadata, contents, variables.collect::<Vec<_>>())))
}

fn hash_of(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
