//! Runs one program within a time limit and an output limit.

use anyhow::{Context, Result};
use std::fs::File;
use std::io::{Read, Seek, Write};
use std::process::{Command, ExitStatus};
use std::time::{Duration, Instant};

const MAX_OUTPUT_MIB: u64 = 64;

pub enum Ending {
    Exited(ExitStatus),
    TimedOut,
    TooMuchOutput,
}

pub struct Run {
    pub ending: Ending,
    pub time: Duration,
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
}

impl Run {
    /// What went wrong, unless the program exited with success.
    pub fn problem(&self) -> Option<String> {
        match self.ending {
            Ending::Exited(status) if status.success() => None,
            Ending::Exited(status) => Some(format!("ended with {status}")),
            Ending::TimedOut => Some(format!("was killed after {:.1} s", self.time.as_secs_f64())),
            Ending::TooMuchOutput => {
                Some(format!("was killed for printing over {MAX_OUTPUT_MIB} MiB"))
            }
        }
    }
}

/// The streams are files, not pipes, so that no program can block the runner or outlive its limit.
pub fn run(command: &mut Command, input: &[u8], limit: Duration) -> Result<Run> {
    let (mut stdin, stdout, stderr) =
        (tempfile::tempfile()?, tempfile::tempfile()?, tempfile::tempfile()?);
    stdin.write_all(input)?;
    stdin.rewind()?;
    command.stdin(stdin).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);
    let mut child = command
        .spawn()
        .with_context(|| format!("cannot run {}", command.get_program().display()))?;
    let start = Instant::now();
    let ending = loop {
        let status = child.try_wait()?;
        if stdout.metadata()?.len().max(stderr.metadata()?.len()) > MAX_OUTPUT_MIB << 20 {
            break Ending::TooMuchOutput;
        }
        match status {
            Some(status) => break Ending::Exited(status),
            None if start.elapsed() > limit => break Ending::TimedOut,
            None => std::thread::sleep(
                (start.elapsed() / 8).clamp(Duration::from_micros(100), Duration::from_millis(2)),
            ),
        }
    };
    let time = start.elapsed();
    child.kill()?;
    child.wait()?;
    Ok(Run { ending, time, stdout: contents(stdout)?, stderr: contents(stderr)? })
}

fn contents(mut file: File) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.take(MAX_OUTPUT_MIB << 20).read_to_end(&mut bytes)?;
    Ok(bytes)
}
