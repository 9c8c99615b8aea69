//! One running program, what it has used, and the limits that end it.

use super::system::Process;
use anyhow::{Context, Result};
use bundler::Variables;
use bundler::report::shown_path;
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
    pub memory_limit: u64,
}

#[derive(Serialize, Deserialize)]
pub enum Ending {
    /// With no code if a signal ended it. `status` describes either.
    Exited {
        code: Option<i32>,
        status: String,
    },
    /// It was charged more time than this.
    TimedOut(Duration),
    /// No program of its run used the processor for this long.
    Idle(Duration),
    /// Its run took this long by the wall clock.
    Overdue(Duration),
    TooMuchMemory,
    TooMuchOutput,
    /// Through no fault of its own.
    Stopped,
}

/// How a program has done so far.
#[derive(Default, Serialize, Deserialize)]
pub struct Report {
    pub ending: Option<Ending>,
    /// Processor time. Where the system does not tell that, the wall clock stands in.
    pub time: Duration,
    pub peak_bytes: Option<u64>,
    /// The least peak that can be measured.
    pub floor_bytes: u64,
}

impl Report {
    /// `None` for a peak that is too small to measure.
    pub fn measured_bytes(&self) -> Option<u64> {
        self.peak_bytes.filter(|&peak| peak > self.floor_bytes)
    }
}

pub struct Watched {
    pub process: Process,
    pub report: Report,
    pub launch: Launch,
    started_at: Instant,
    /// When its time last changed.
    pub busy_at: Instant,
}

impl Watched {
    /// `temporary` is the folder for the program's own temporary files.
    pub fn start(launch: Launch, temporary: &Path, stdin: Stdio, stdout: Stdio) -> Result<Watched> {
        let mut command = Command::new(&launch.invocation[0]);
        command.args(&launch.invocation[1..]);
        command.envs(bundler::scratch::variables(temporary));
        launch.judges_variables.apply_to(&mut command);
        command.envs(launch.variables.clone());
        if let Some(folder) = &launch.folder {
            command.current_dir(folder);
        }
        command.stdin(stdin).stdout(stdout).stderr(Stdio::piped());
        let process = Process::spawn(&mut command)
            .with_context(|| format!("cannot run {}", shown_path(launch.invocation[0].as_ref())))?;
        let report = Report { floor_bytes: process.floor_bytes, ..Report::default() };
        let started_at = Instant::now();
        Ok(Watched { process, report, launch, started_at, busy_at: started_at })
    }

    pub fn is_running(&self) -> bool {
        self.report.ending.is_none()
    }

    pub fn has_failed(&self) -> bool {
        !matches!(self.report.ending, None | Some(Ending::Exited { code: Some(0), .. }))
    }

    /// Brings the report up to date, and ends the program if it is over a limit.
    pub fn poll(&mut self) -> Result<()> {
        if !self.is_running() {
            return Ok(());
        }
        if let Some(status) = self.process.try_wait()? {
            let ending = Ending::Exited { code: status.code(), status: status.to_string() };
            self.report.ending = Some(ending);
        }
        let time = self.process.processor_time().unwrap_or(self.started_at.elapsed());
        if time != self.report.time {
            self.report.time = time;
            self.busy_at = Instant::now();
        }
        if self.is_over_memory() {
            self.end(Ending::TooMuchMemory)?;
        } else if time > self.launch.time_limit {
            self.end(Ending::TimedOut(self.launch.time_limit))?;
        }
        Ok(())
    }

    /// Kills it for this reason. Too much memory, if that shows only now, is the better reason.
    pub fn end(&mut self, ending: Ending) -> Result<()> {
        if self.is_running() {
            self.process.kill();
            while self.process.try_wait()?.is_none() {
                std::thread::sleep(Duration::from_micros(200));
            }
        }
        let is_over = self.is_over_memory();
        self.report.ending = Some(if is_over { Ending::TooMuchMemory } else { ending });
        Ok(())
    }

    fn is_over_memory(&mut self) -> bool {
        self.report.peak_bytes = self.report.peak_bytes.max(self.process.peak_bytes());
        self.report.measured_bytes().is_some_and(|peak| peak > self.launch.memory_limit)
    }
}
