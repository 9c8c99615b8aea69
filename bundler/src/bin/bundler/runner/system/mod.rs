//! What running a program takes on each platform: its stack, its use of time and memory, and ending
//! all that it starts.
//!
//! In goes a `Command`. Out comes a `Process` that can be measured and killed, with the same
//! methods on Unix and Windows. For example, `peak_bytes` asks `wait4` on one and the process's
//! counters on the other.

#[cfg(unix)]
mod linux_proc;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

#[cfg(unix)]
pub use unix::*;
#[cfg(windows)]
pub use windows::*;

/// Where the stack is fixed at link time, the linker's flag that sets it.
pub fn stack_for_linker(mib: u32, is_for_msvc: bool) -> Option<String> {
    let bytes = |most_mib: u32| u64::from(mib.min(most_mib)) << 20;
    match std::env::consts::OS {
        "windows" if is_for_msvc => Some(format!("/STACK:{}", bytes(2047))),
        "windows" => Some(format!("-Wl,--stack,{}", bytes(2047))),
        "macos" => Some(format!("-Wl,-stack_size,{:#x}", bytes(512))),
        _ => None,
    }
}

/// The same as flags for rustc.
pub fn stack_flags(mib: u32) -> Vec<String> {
    let flag = stack_for_linker(mib, cfg!(target_env = "msvc"));
    flag.iter().map(|flag| format!("-Clink-arg={flag}")).collect()
}
