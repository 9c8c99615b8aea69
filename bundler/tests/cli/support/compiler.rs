//! Keeps what the compiler made of a program from one run of the tests to the next. Nothing that
//! the bundler does is kept.
//!
//! The crate `test_support` includes this file too.

use super::paths::profile_folder;
use std::fs::File;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;

#[derive(Debug)]
pub struct Compiled {
    pub program: PathBuf,
    /// What rustc printed.
    pub messages: String,
}

/// A folder of its own for this compiler and this `key`, and the text that `make` gave when it
/// filled that folder, now or in an earlier run. An error is never kept.
pub fn kept(
    rustc: &Path,
    key: impl Hash,
    make: impl FnOnce(&Path) -> Result<String, String>,
) -> Result<(PathBuf, String), String> {
    let version = Command::new(rustc).arg("-vV").output().unwrap().stdout;
    let mut hasher = DefaultHasher::new();
    (version, key).hash(&mut hasher);
    let name = format!("kept-{:x}", hasher.finish());
    let folder = profile_folder().with_file_name("tmp").join(name);
    std::fs::create_dir_all(&folder).unwrap();

    // Another test may want the same. It waits here, and then finds it made.
    let lock = File::create(folder.join("lock")).unwrap();
    lock.lock().unwrap();
    let text_file = folder.join("text");
    if let Ok(text) = std::fs::read_to_string(&text_file) {
        return Ok((folder, text));
    }
    let text = make(&folder)?;
    std::fs::write(text_file, &text).unwrap();
    Ok((folder, text))
}

/// Compiles `source` as `main.rs`. The error is what rustc printed.
pub fn compile(rustc: &Path, source: &str, flags: &[&str]) -> Result<Compiled, String> {
    let name = format!("main{}", std::env::consts::EXE_SUFFIX);
    let (folder, messages) = kept(rustc, (source, flags), |folder| {
        std::fs::write(folder.join("main.rs"), source).unwrap();
        let mut command = Command::new(rustc);
        command.current_dir(folder).arg("main.rs").args(flags).args(["-o", &name]);
        let output = command.output().unwrap();
        let messages = String::from_utf8_lossy(&output.stderr).into_owned();
        if output.status.success() { Ok(messages) } else { Err(messages) }
    })?;
    Ok(Compiled { program: folder.join(name), messages })
}

/// The program, which must compile with no warning.
#[track_caller]
pub fn compile_cleanly(rustc: &Path, source: &str, flags: &[&str]) -> PathBuf {
    match compile(rustc, source, flags) {
        Ok(Compiled { program, messages }) if messages.is_empty() => program,
        Ok(Compiled { messages, .. }) | Err(messages) => panic!("{flags:?}: {messages}"),
    }
}
