//! What Linux's `/proc` tells of processes. Where there is none, it tells nothing.

use nix::unistd::Pid;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

/// A container may see the `/proc` of the system round it, where the same numbers are strangers'.
static HAS_OUR_NUMBERS: LazyLock<bool> = LazyLock::new(|| {
    let own = PathBuf::from(std::process::id().to_string());
    std::fs::read_link("/proc/self").is_ok_and(|number| number == own)
});

pub fn children(process: Pid) -> Vec<Pid> {
    let Some(folder) = folder_of(process) else { return Vec::new() };
    let mut children = Vec::new();
    for thread in folder.join("task").read_dir().into_iter().flatten().flatten() {
        let listed = read(&thread.path().join("children")).unwrap_or_default();
        children.extend(listed.split_whitespace().flat_map(str::parse).map(Pid::from_raw));
    }
    children
}

/// The process and all under it. A script leaves its work to those.
#[cfg(not(target_os = "macos"))]
pub fn with_descendants(process: Pid) -> Vec<Pid> {
    let mut found = Vec::new();
    let mut unvisited = vec![process];
    while let Some(next) = unvisited.pop() {
        unvisited.extend(children(next));
        found.push(next);
    }
    found
}

#[cfg(not(target_os = "macos"))]
pub fn peak_bytes(process: Pid) -> Option<u64> {
    peak_bytes_in(&folder_of(process)?)
}

pub fn own_peak_bytes() -> Option<u64> {
    peak_bytes_in("/proc/self".as_ref())
}

fn peak_bytes_in(folder: &Path) -> Option<u64> {
    const LABEL: &str = "\nVmHWM:";
    let status = read(&folder.join("status"))?;
    let start = memchr::memmem::find(status.as_bytes(), LABEL.as_bytes())? + LABEL.len();
    let kib: u64 = status[start..].split_whitespace().next()?.parse().ok()?;
    Some(kib << 10)
}

fn folder_of(process: Pid) -> Option<PathBuf> {
    HAS_OUR_NUMBERS.then(|| format!("/proc/{process}").into())
}

fn read(file: &Path) -> Option<String> {
    // The file does not tell its size, and with no room made it would be read in many small pieces.
    let mut text = String::with_capacity(4096);
    File::open(file).ok()?.read_to_string(&mut text).ok()?;
    Some(text)
}
