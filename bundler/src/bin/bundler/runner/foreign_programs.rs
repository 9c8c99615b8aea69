//! Helpers that are not Rust: a C++ file, a Python script, or a ready executable.

use super::system;
use super::watched::Invocation;
use anyhow::{Context, Result, ensure};
use bundler::scratch::put_in_place;
use bundler::{Judge, Project, keyed_path};
use std::env::consts::EXE_EXTENSION;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

/// testlib takes long to compile, so the result is kept under the command, the compiler's
/// version and the preprocessed text.
pub fn build_cpp(project: &Project, judge: &Judge, file: &Path) -> Result<PathBuf> {
    let chosen = std::env::var("CXX").unwrap_or_default();
    let mut command: Vec<&str> = chosen.split_whitespace().collect();
    if command.is_empty() {
        command.push(first_installed(&["g++", "c++", "clang++"])?);
    }
    let definitions = cpp_definitions(judge);
    command.extend(["-O2", "-std=gnu++2a"]);
    command.extend(definitions.iter().map(String::as_str));
    let compile = |flags: &[&OsStr]| {
        let mut compiler = Command::new(command[0]);
        compiler.args(&command[1..]).arg(file).args(flags);
        let output = compiler.output().with_context(|| format!("cannot run {}", command[0]))?;
        let complaint = String::from_utf8_lossy(&output.stderr);
        ensure!(output.status.success(), "it does not compile:\n{}", complaint.trim_end());
        Ok(output.stdout)
    };
    let folder = project.metadata.target_directory.join("bundler-cpp").into_std_path_buf();
    let preprocessed = compile(&["-E".as_ref()])?;
    let version = compile(&["--version".as_ref()])?;
    let is_for_msvc = String::from_utf8_lossy(&version).contains("windows-msvc");
    let stack = system::stack_for_linker(judge.stack_mib, is_for_msvc);
    let stack = stack.map(|flag| if is_for_msvc { format!("-Wl,{flag}") } else { flag });
    let kept = keyed_path(&folder, "program", &(&command, &stack, version, preprocessed));
    let kept = kept.with_extension(EXE_EXTENSION);
    if !kept.exists() {
        std::fs::create_dir_all(&folder)?;
        put_in_place(&kept, |draft| {
            let mut flags: Vec<&OsStr> = stack.iter().map(OsStr::new).collect();
            flags.extend(["-o".as_ref(), draft.as_os_str()]);
            compile(&flags).map(drop)
        })?;
    }
    Ok(kept)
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
pub fn with_python(script: &Path) -> Result<Invocation> {
    let interpreter = match interpreter_line(script) {
        Some(interpreter) if interpreter.last().is_some_and(|last| is_python(last)) => interpreter,
        Some(_) => return as_executable(script),
        None => vec![first_installed(&["python3", "python", "py"])?.into()],
    };
    let mut python = Command::new(&interpreter[0]);
    python.args(&interpreter[1..]).args(["-c", "import sys; print(sys.executable)"]);
    let output = python.env("PYTHONIOENCODING", "utf-8").output();
    let output = output.with_context(|| format!("cannot run {}", interpreter[0]))?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr).trim());
    Ok(vec![String::from_utf8_lossy(&output.stdout).trim().into(), script.into()])
}

fn is_python(program: &str) -> bool {
    program.rsplit('/').next().is_some_and(|name| name.starts_with("py"))
}

/// The command in a script's `#!` line, if the system would run it by that.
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
        !file.is_file() || system::has_run_bit(file),
        "{} has no run bit: `chmod +x {}`, or give a .rs, .py or .cpp file",
        bundler::report::shown_path(file),
        crate::terminal::quoted(&file.to_string_lossy())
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
