//! A copy of the workspace, for a benchmark to edit.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::Command;
use test_support::paths::{cargo, entries_of, profile_folder};
use test_support::programs::workspace;

const SAMPLE: &str = "tests/samples/z_function/abracadabra.in";

pub struct Kit {
    pub folder: PathBuf,
}

impl Kit {
    pub fn ours() -> Kit {
        Kit::copy(&workspace(), "edit-and-run")
    }

    /// Another release, if `BASELINE_KIT` names its folder.
    pub fn baseline() -> Option<Kit> {
        let folder = std::env::var_os("BASELINE_KIT")?;
        Some(Kit::copy(folder.as_ref(), "edit-and-run-baseline"))
    }

    /// Its target folder stays from one run of the benchmark to the next.
    fn copy(source: &Path, name: &str) -> Kit {
        let folder = profile_folder().with_file_name("tmp").join(name);
        copy_sources(source, &folder);
        copy_sources(&source.join(".cargo"), &folder.join(".cargo"));
        Kit { folder }
    }

    /// Whether the command succeeds. It gets one sample as its input.
    pub fn cargo(&self, arguments: &str) -> bool {
        let mut command = Command::new(cargo());
        command.args(arguments.split(' ')).current_dir(&self.folder).env_remove("CARGO_TARGET_DIR");
        command.stdin(File::open(self.folder.join(SAMPLE)).unwrap());
        command.output().unwrap().status.success()
    }
}

fn copy_sources(from: &Path, to: &Path) {
    std::fs::create_dir_all(to).unwrap();
    for path in entries_of(from) {
        let name = path.file_name().unwrap();
        if path.is_file() {
            std::fs::copy(&path, to.join(name)).unwrap();
        } else if name != "target" && !to.starts_with(&path) {
            copy_sources(&path, &to.join(name));
        }
    }
}
