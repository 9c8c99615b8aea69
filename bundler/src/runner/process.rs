//! Runs one program under a supervisor, and collects what it printed.

use super::supervisor::{Ending, Limits, MAX_OUTPUT_MIB, REPORT, Report, STDERR, STDOUT, STOP};
use crate::report::mebibytes;
use anyhow::{Context, Result};
use std::fs::File;
use std::io::Read;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

pub struct Running {
    pub supervisor: Child,
    folder: tempfile::TempDir,
}

pub struct Run {
    pub report: Report,
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
}

impl Run {
    pub fn exit_code(&self) -> Option<i32> {
        if let Ending::Exited { code, .. } = self.report.ending { code } else { None }
    }

    /// What went wrong, unless the program exited with success.
    pub fn problem(&self) -> Option<String> {
        Some(match &self.report.ending {
            Ending::Exited { code: Some(0), .. } => return None,
            Ending::Exited { status, .. } => format!("ended with {status}"),
            Ending::TimedOut | Ending::Stopped => {
                format!("was killed after {:.1} s", self.report.time.as_secs_f64())
            }
            Ending::TooMuchMemory => {
                format!("used {}, over the memory limit", mebibytes(self.report.peak_bytes))
            }
            Ending::TooMuchOutput => format!("was killed for printing over {MAX_OUTPUT_MIB} MiB"),
        })
    }
}

pub fn run(command: &Command, input: &[u8], limits: Limits) -> Result<Run> {
    Running::start(command, Some(input), limits)?.finish()
}

impl Running {
    /// With `input` the streams are files, so that no program can block the runner. With none,
    /// standard input and output are pipes.
    pub fn start(command: &Command, input: Option<&[u8]>, limits: Limits) -> Result<Running> {
        let folder = crate::scratch::folder()?;
        let (path, mut supervisor) =
            (|name| folder.path().join(name), Command::new(std::env::current_exe()?));
        supervisor
            .arg("supervise")
            .arg(folder.path())
            .arg(serde_json::to_string(&limits)?)
            .arg("--");
        supervisor.arg(command.get_program()).args(command.get_args());
        supervisor.envs(command.get_envs().filter_map(|(name, value)| Some((name, value?))));
        supervisor.envs(crate::scratch::variables(folder.path()));
        match input {
            Some(input) => {
                std::fs::write(path("stdin"), input)?;
                supervisor.stdin(File::open(path("stdin"))?).stdout(File::create(path(STDOUT))?)
            }
            None => supervisor.stdin(Stdio::piped()).stdout(Stdio::piped()),
        };
        let supervisor = supervisor
            .stderr(File::create(path(STDERR))?)
            .spawn()
            .context("cannot start a process")?;
        Ok(Running { supervisor, folder })
    }

    pub fn ends_within(&mut self, time: Duration) -> Result<bool> {
        let start = Instant::now();
        while self.supervisor.try_wait()?.is_none() && start.elapsed() < time {
            std::thread::sleep(Duration::from_micros(200));
        }
        Ok(self.supervisor.try_wait()?.is_some())
    }

    pub fn stop(&self) -> Result<()> {
        Ok(std::fs::write(self.folder.path().join(STOP), "")?)
    }

    pub fn finish(mut self) -> Result<Run> {
        self.supervisor.wait()?;
        let [report, stdout, stderr] = [REPORT, STDOUT, STDERR].map(|name| {
            let (file, mut bytes) = (File::open(self.folder.path().join(name)), Vec::new());
            let _ = file.and_then(|file| file.take(MAX_OUTPUT_MIB << 20).read_to_end(&mut bytes));
            bytes
        });
        let report = serde_json::from_slice(&report).ok().with_context(|| {
            let complaint = String::from_utf8_lossy(&stderr);
            complaint
                .lines()
                .last()
                .and_then(|line| line.strip_prefix("error: "))
                .unwrap_or("a run was cut short")
                .to_string()
        })?;
        Ok(Run { report, stdout, stderr })
    }
}
