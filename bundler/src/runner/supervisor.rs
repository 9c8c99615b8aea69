//! A small process that runs one program within its limits, and leaves nothing of it behind.
//!
//! The bundler cannot do that itself: a child's peak memory starts at that of its parent.

use super::system::{self, Family};
use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use std::ffi::OsString;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

pub const MAX_OUTPUT_MIB: u64 = 64;

/// The files of a run's folder. Making `STOP` ends the program.
pub const STDOUT: &str = "stdout";
pub const STDERR: &str = "stderr";
pub const REPORT: &str = "report";
pub const STOP: &str = "stop";

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Limits {
    pub time: Duration,
    pub memory_bytes: Option<u64>,
    pub stack_mib: u32,
}

#[derive(PartialEq, Serialize, Deserialize)]
pub enum Ending {
    /// With no code if a signal ended it. `status` words either.
    Exited {
        code: Option<i32>,
        status: String,
    },
    TimedOut,
    TooMuchMemory,
    TooMuchOutput,
    Stopped,
}

#[derive(Serialize, Deserialize)]
pub struct Report {
    pub ending: Ending,
    pub time: Duration,
    pub peak_bytes: Option<u64>,
    pub had_full_stack: bool,
}

/// The program gets this process's standard streams.
pub fn supervise(
    folder: &Path,
    limits: Limits,
    program: &Path,
    arguments: &[OsString],
) -> Result<()> {
    let had_full_stack = system::set_stack(limits.stack_mib);
    let mut family = Family::spawn(Command::new(program).args(arguments))
        .with_context(|| format!("cannot run {}", program.display()))?;
    let start = Instant::now();
    let is_too_much =
        |bytes: Option<u64>| bytes.zip(limits.memory_bytes).is_some_and(|(b, most)| b > most);
    let overflows =
        |name| folder.join(name).metadata().is_ok_and(|file| file.len() > MAX_OUTPUT_MIB << 20);
    let ending = loop {
        match family.child.try_wait()? {
            _ if overflows(STDOUT) || overflows(STDERR) => break Ending::TooMuchOutput,
            Some(status) => {
                break Ending::Exited { code: status.code(), status: status.to_string() };
            }
            None if start.elapsed() > limits.time => break Ending::TimedOut,
            None if family.is_abandoned() || folder.join(STOP).exists() => break Ending::Stopped,
            None if is_too_much(
                limits.memory_bytes.and_then(|_| system::resident_bytes(&family.child)),
            ) =>
            {
                break Ending::TooMuchMemory;
            }
            None => std::thread::sleep(
                (start.elapsed() / 8).clamp(Duration::from_micros(100), Duration::from_millis(2)),
            ),
        }
    };
    let time = start.elapsed();
    family.child.kill()?;
    family.child.wait()?;
    let peak_bytes = system::peak_of_children();
    let ending = if is_too_much(peak_bytes) { Ending::TooMuchMemory } else { ending };
    let report = serde_json::to_vec(&Report { ending, time, peak_bytes, had_full_stack })?;
    Ok(std::fs::write(folder.join(REPORT), report)?)
}
