//! One running program, the time that it is charged, and the limits that end it.

use super::system::Process;
use super::system::activity::{Activity, activity_of};
use crate::judges::variables::Variables;
use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// A program, and then its arguments.
pub type Invocation = Vec<OsString>;

/// A program to run, and on what terms.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Launch {
    pub invocation: Invocation,
    pub judges_variables: Variables,
    /// Those that it gets on top of the user's and the judge's.
    pub variables: Vec<(String, OsString)>,
    /// With none it runs in the user's folder.
    pub folder: Option<OsString>,
    pub time_limit: Duration,
    pub memory_limit: Option<u64>,
}

#[derive(Serialize, Deserialize)]
pub enum Ending {
    /// With no code if a signal ended it. `status` describes either.
    Exited {
        code: Option<i32>,
        status: String,
    },
    TimedOut {
        limit: Duration,
    },
    TooMuchMemory,
    TooMuchOutput,
    /// Through no fault of its own.
    Stopped,
}

/// How a program has done so far.
#[derive(Default, Serialize, Deserialize)]
pub struct Report {
    pub ending: Option<Ending>,
    pub time: Duration,
    pub peak_bytes: Option<u64>,
    /// The least peak that can be measured.
    pub floor_bytes: u64,
}

pub struct Watched {
    pub process: Process,
    pub report: Report,
    pub launch: Launch,
    /// When it was last charged, and its processor time then.
    charged_at: Instant,
    charged_processor_time: Duration,
}

impl Watched {
    /// `temporary` is the folder for the program's own temporary files.
    pub fn start(launch: Launch, temporary: &Path, stdin: Stdio, stdout: Stdio) -> Result<Watched> {
        let mut command = Command::new(&launch.invocation[0]);
        command.args(&launch.invocation[1..]);
        command.envs(crate::scratch::variables(temporary));
        launch.judges_variables.apply_to(&mut command);
        command.envs(launch.variables.clone());
        if let Some(folder) = &launch.folder {
            command.current_dir(folder);
        }
        command.stdin(stdin).stdout(stdout).stderr(Stdio::piped());
        let process = Process::spawn(&mut command)
            .with_context(|| format!("cannot run {}", launch.invocation[0].display()))?;
        let report = Report { floor_bytes: process.floor_bytes, ..Report::default() };
        let charged_at = Instant::now();
        Ok(Watched { process, report, launch, charged_at, charged_processor_time: Duration::ZERO })
    }

    pub fn is_running(&self) -> bool {
        self.report.ending.is_none()
    }

    pub fn has_failed(&self) -> bool {
        !matches!(self.report.ending, None | Some(Ending::Exited { code: Some(0), .. }))
    }

    pub fn activity(&self) -> Activity {
        let is_known = cfg!(target_os = "linux") && self.is_running();
        if is_known { activity_of(self.process.child.id()) } else { Activity::Waiting }
    }

    /// Charges the time since the last call, and ends the program if it is over a limit. While it
    /// `may_wait` for another, it is charged only for its use of the processor.
    pub fn poll(&mut self, may_wait: bool) -> Result<()> {
        if !self.is_running() {
            return Ok(());
        }
        if let Some(status) = self.process.try_wait()? {
            let ending = Ending::Exited { code: status.code(), status: status.to_string() };
            self.report.ending = Some(ending);
        }
        self.charge(may_wait);
        if self.is_over_memory() {
            self.end(Ending::TooMuchMemory)?;
        } else if self.is_running() && self.report.time > self.launch.time_limit {
            self.end(Ending::TimedOut { limit: self.launch.time_limit })?;
        }
        Ok(())
    }

    fn charge(&mut self, may_wait: bool) {
        let now = Instant::now();
        let processor_time = self.process.processor_time();
        self.report.time += match processor_time {
            Some(used) if may_wait => used.saturating_sub(self.charged_processor_time),
            _ => now - self.charged_at,
        };
        self.charged_at = now;
        self.charged_processor_time = processor_time.unwrap_or(self.charged_processor_time);
    }

    /// Kills it for this reason. Too much memory, if that shows only now, is the better reason.
    pub fn end(&mut self, ending: Ending) -> Result<()> {
        self.process.kill();
        while self.is_running() && self.process.try_wait()?.is_none() {
            std::thread::sleep(Duration::from_micros(200));
        }
        let is_over = self.is_over_memory();
        self.report.ending = Some(if is_over { Ending::TooMuchMemory } else { ending });
        Ok(())
    }

    fn is_over_memory(&mut self) -> bool {
        self.report.peak_bytes = self.report.peak_bytes.max(self.process.peak_bytes());
        match (self.report.peak_bytes, self.launch.memory_limit) {
            (Some(peak), Some(limit)) => peak > limit.max(self.report.floor_bytes),
            _ => false,
        }
    }
}
