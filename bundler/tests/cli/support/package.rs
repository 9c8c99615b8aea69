//! A throwaway Cargo package, written from a listing.
//!
//! In a listing, `--- PATH` starts a file. The top folder is the package `app`, and any other
//! folder with a `src/lib.rs` is a package of that folder's name. A `Cargo.toml` may leave out its
//! `[package]` head; with no `Cargo.toml` at all, `app` depends on each of the other packages.

use super::outcome::{Outcome, run};
use super::paths;
use super::small_programs::executable_of;
use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::SystemTime;
use tempfile::TempDir;

pub struct Package {
    folder: TempDir,
}

impl Package {
    pub fn new(listing: &str) -> Package {
        let mut files = files_of(listing);
        let roots = files.keys().filter_map(|path| path.strip_suffix("/src/lib.rs"));
        let libraries: Vec<String> = roots.map(String::from).collect();
        let mut manifest = "[dependencies]\n".to_string();
        for name in libraries {
            manifest += &format!("{name}.path = '{name}'\n");
            files.entry(format!("{name}/Cargo.toml")).or_default();
        }
        files.entry("Cargo.toml".into()).or_insert(manifest);

        let folder = tempfile::Builder::new().prefix("contest é ").tempdir().unwrap();
        let package = Package { folder };
        // Cargo and the bundler cache their answers only where this folder exists.
        std::fs::create_dir(package.path("target")).unwrap();
        for (path, text) in files {
            match path.strip_suffix("Cargo.toml") {
                Some(folder) => package.write(&path, with_package_head(folder, text)),
                None => package.write(&path, text),
            }
        }
        package
    }

    pub fn with_main(main: &str) -> Package {
        Package::new(&format!("--- src/main.rs\n{main}"))
    }

    /// With the solution `./app`, a [small program](super::small_programs), for `--exe app`.
    pub fn with_program(body: &str) -> Package {
        let package = Package::with_main("fn main() {}");
        package.add_program("app", body);
        package
    }

    pub fn path(&self, relative: &str) -> PathBuf {
        self.folder.path().join(relative)
    }

    pub fn write(&self, relative: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(relative).parent().unwrap()).unwrap();
        std::fs::write(self.path(relative), content).unwrap();
    }

    pub fn set_time(&self, relative: &str, time: SystemTime) {
        let file = std::fs::File::options().write(true).open(self.path(relative)).unwrap();
        file.set_modified(time).unwrap();
    }

    pub fn add_program(&self, relative: &str, body: &str) {
        self.install(&executable_of(body), relative);
    }

    pub fn install(&self, executable: &Path, relative: &str) {
        let path = self.path(relative);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        // Apple Silicon is reported to kill a program that was written over after it ran.
        let _ = std::fs::remove_file(&path);
        std::fs::copy(executable, path).unwrap();
    }

    /// An executable shell script, for a test of what only Unix has.
    #[cfg(unix)]
    pub fn add_script(&self, relative: &str, body: &str) {
        use std::os::unix::fs::PermissionsExt;
        self.write(relative, format!("#!/bin/sh\n{body}\n"));
        std::fs::set_permissions(self.path(relative), PermissionsExt::from_mode(0o755)).unwrap();
    }

    /// A sample of `app`.
    pub fn add_sample(&self, name: &str, input: impl AsRef<[u8]>, answer: impl AsRef<[u8]>) {
        self.write(&format!("tests/samples/app/{name}.in"), input);
        self.write(&format!("tests/samples/app/{name}.out"), answer);
    }

    pub fn read(&self, relative: &str) -> String {
        std::fs::read_to_string(self.path(relative)).unwrap()
    }

    /// `arguments` are split at spaces.
    pub fn command(&self, program: impl AsRef<OsStr>, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command.args(arguments.split_whitespace()).current_dir(self.folder.path());
        command.env("CARGO_TARGET_DIR", self.path("target"));
        // Nothing is built twice here, and no debugger is attached.
        command.env("CARGO_INCREMENTAL", "0").env("CARGO_PROFILE_DEV_DEBUG", "0");
        command
    }

    pub fn bundler_command(&self, arguments: &str) -> Command {
        self.command(paths::own_binary("bundler"), arguments)
    }

    pub fn bundler(&self, arguments: &str) -> Outcome {
        run(&mut self.bundler_command(arguments))
    }

    /// As [`Package::bundler_command`], but no file can grow past some KiB, as on a disk that fills.
    #[cfg(unix)]
    pub fn bundler_with_little_room(&self, arguments: &str) -> Command {
        let mut shell = self.command("sh", "-c");
        shell.arg(r#"trap '' XFSZ; ulimit -f 16; exec "$@""#).arg("sh");
        shell.arg(paths::own_binary("bundler")).args(arguments.split_whitespace());
        shell
    }

    pub fn cargo(&self, arguments: &str) -> Outcome {
        run(&mut self.command(paths::cargo(), arguments))
    }
}

fn files_of(listing: &str) -> BTreeMap<String, String> {
    let mut files = BTreeMap::new();
    for section in format!("\n{listing}").split("\n--- ").skip(1) {
        let (path, text) = section.split_once('\n').unwrap_or((section, ""));
        files.insert(path.into(), format!("{text}\n"));
    }
    files
}

fn with_package_head(folder: &str, manifest: String) -> String {
    if manifest.contains("[package]") {
        return manifest;
    }
    let name = folder.split('/').rfind(|part| !part.is_empty()).unwrap_or("app");
    let edition = if manifest.starts_with("edition") { "" } else { "edition = '2021'\n" };
    format!("[package]\nname = '{name}'\nversion = '0.1.0'\n{edition}{manifest}")
}
