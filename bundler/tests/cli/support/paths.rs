//! Where things are now. `env!` would give where they were when the tests were compiled, and cargo
//! does not compile them again after the kit is copied or moved, or the toolchain is replaced.
//!
//! The crate `test_support` includes this file too.

use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};

fn from_cargo(variable: &str) -> PathBuf {
    let value = std::env::var_os(variable);
    value.unwrap_or_else(|| panic!("{variable} is not set; run this through cargo")).into()
}

/// The folder of the package whose test, benchmark or example is running.
pub fn package_folder() -> PathBuf {
    from_cargo("CARGO_MANIFEST_DIR")
}

pub fn cargo() -> PathBuf {
    from_cargo("CARGO")
}

/// The compiler that cargo uses. The one beside cargo starts sooner than rustup's stand-in for it.
pub fn rustc() -> PathBuf {
    if let Some(chosen) = std::env::var_os("RUSTC") {
        return chosen.into();
    }
    let name = format!("rustc{EXE_SUFFIX}");
    let beside = cargo().with_file_name(&name);
    if beside.is_file() { beside } else { name.into() }
}

/// `target/PROFILE`, found from this program, which is in `target/PROFILE/deps`.
pub fn profile_folder() -> PathBuf {
    std::env::current_exe().unwrap().ancestors().nth(2).unwrap().into()
}

/// A binary of the package whose test is running. Only a newer cargo says where it is.
pub fn own_binary(name: &str) -> PathBuf {
    match std::env::var_os(format!("CARGO_BIN_EXE_{name}")) {
        Some(path) => path.into(),
        None => profile_folder().join(format!("{name}{EXE_SUFFIX}")),
    }
}

/// What a folder holds, in order, but for what editors and file managers leave there.
pub fn entries_of(folder: &Path) -> Vec<PathBuf> {
    let listing = folder.read_dir().unwrap_or_else(|e| panic!("{}: {e}", folder.display()));
    let mut paths = Vec::new();
    for entry in listing.map(Result::unwrap) {
        let name = entry.file_name().to_string_lossy().into_owned();
        if !name.starts_with(['.', '#']) && !name.ends_with('~') {
            paths.push(entry.path());
        }
    }
    paths.sort();
    paths
}

/// Those of the [entries](entries_of) that have this extension.
pub fn files_in(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut paths = entries_of(folder);
    paths.retain(|path| path.extension().is_some_and(|own| own == extension));
    paths
}
