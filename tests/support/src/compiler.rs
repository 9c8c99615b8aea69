//! Compiles a program with bare rustc, and keeps the result from one run of the tests to the next.

use crate::programs::succeed;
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

/// The compiler that cargo uses. The one beside cargo starts sooner than rustup's stand-in for it.
pub fn rustc() -> PathBuf {
    if let Some(chosen) = std::env::var_os("RUSTC") {
        return chosen.into();
    }
    let name = format!("rustc{}", std::env::consts::EXE_SUFFIX);
    let beside = Path::new(env!("CARGO")).with_file_name(&name);
    if beside.is_file() { beside } else { name.into() }
}

/// Compiles `source` as `main.rs`, unless the same compiler has done so with the same flags. The
/// error is what rustc printed, and is never kept.
pub fn compile(rustc: &Path, source: &str, flags: &[&str]) -> Result<Compiled, String> {
    let (version, _) = succeed(Command::new(rustc).arg("-vV"));
    let mut key = DefaultHasher::new();
    (version, source, flags).hash(&mut key);
    let folder = cache_folder().join(format!("rustc-{:x}", key.finish()));
    std::fs::create_dir_all(&folder).unwrap();

    // Another test may want the same program. It waits here, and then finds it made.
    let lock = File::create(folder.join("lock")).unwrap();
    lock.lock().unwrap();
    let program = folder.join(format!("main{}", std::env::consts::EXE_SUFFIX));
    let messages_file = folder.join("messages");
    if let Ok(messages) = std::fs::read_to_string(&messages_file) {
        return Ok(Compiled { program, messages });
    }

    std::fs::write(folder.join("main.rs"), source).unwrap();
    let mut command = Command::new(rustc);
    command.current_dir(&folder).arg("main.rs").args(flags).arg("-o").arg(&program);
    let output = command.output().unwrap();
    let messages = String::from_utf8_lossy(&output.stderr).into_owned();
    if !output.status.success() {
        return Err(messages);
    }
    std::fs::write(messages_file, &messages).unwrap();
    Ok(Compiled { program, messages })
}

/// The program, which must compile with no warning.
#[track_caller]
pub fn compile_cleanly(rustc: &Path, source: &str, flags: &[&str]) -> PathBuf {
    match compile(rustc, source, flags) {
        Ok(Compiled { program, messages }) if messages.is_empty() => program,
        Ok(Compiled { messages, .. }) | Err(messages) => panic!("{flags:?}: {messages}"),
    }
}

/// `target/tmp`, found from this program, which is in `target/PROFILE/deps`.
fn cache_folder() -> PathBuf {
    let program = std::env::current_exe().unwrap();
    program.ancestors().nth(3).unwrap().join("tmp")
}
