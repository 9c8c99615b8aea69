//! Runs programs under a supervisor, and collects what they printed.

use super::supervisor::{DIALOGUE, MAX_OUTPUT_MIB, Plan, Results, STDERRS, STDIN, STDOUT};
use super::watched::{Ending, Launch, Report};
use crate::problem::problem_file::FileName;
use crate::terminal::{mebibytes, warn_once};
use anyhow::{Context, Result, anyhow};
use bundler::scratch;
use std::fs::File;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::Mutex;

/// A folder that takes this much after a run did not cut the run's output short.
const ROOM_AFTER_A_RUN: usize = 16 << 10;

/// The file of a run's folder that the counting allocator writes.
pub const ALLOCATED: &str = "allocated";

/// A program that has ended.
pub struct Run {
    pub report: Report,
    /// Of two programs that were joined, the first has their dialogue here.
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
    /// `None` if there is no such file.
    pub output_file: Option<Vec<u8>>,
    /// The bytes that it asked for, if it has the counting allocator and they were over its limit.
    pub allocated: Option<u64>,
}

impl Run {
    pub fn exit_code(&self) -> Option<i32> {
        if let Some(Ending::Exited { code, .. }) = self.report.ending { code } else { None }
    }

    /// What is judged: the problem's output file if it was written, and else the standard output.
    pub fn output(&self) -> &[u8] {
        self.output_file.as_ref().unwrap_or(&self.stdout)
    }

    pub fn has_crashed(&self) -> bool {
        matches!(self.report.ending, Some(Ending::Exited { code, .. }) if code != Some(0))
    }

    /// A file gets its room a block at a time, so an output within the first was not cut short.
    fn may_have_lacked_room(&self) -> bool {
        const LEAST_BLOCK: usize = 512;
        let output = self.output();
        self.has_crashed() || output.is_empty() || output.len() >= LEAST_BLOCK
    }

    /// Whether it printed such a line, on either stream.
    pub fn has_line_starting(&self, start: &str) -> bool {
        let has_it = |text: &[u8]| {
            text.split(|&byte| byte == b'\n').any(|line| line.starts_with(start.as_bytes()))
        };
        has_it(&self.stderr) || has_it(&self.stdout)
    }

    /// What it did wrong, if anything.
    pub fn problem(&self) -> Option<String> {
        Some(match self.report.ending.as_ref()? {
            Ending::Exited { code: Some(0), .. } | Ending::Stopped => return None,
            Ending::Exited { status, .. } => format!("ended with {status}"),
            Ending::TimedOut(limit) => format!("took more than {} s", limit.as_secs_f64()),
            Ending::Idle(time) => format!("was killed after {} s idle", time.as_secs_f64()),
            Ending::Overdue(time) => {
                format!("was killed after {} s by the wall clock", time.as_secs_f64())
            }
            Ending::TooMuchMemory => format!(
                "needed {} or more, over the memory limit; --memory-limit MIB sets another",
                mebibytes(self.report.peak_bytes?)
            ),
            Ending::TooMuchOutput => format!("was killed for printing over {MAX_OUTPUT_MIB} MiB"),
        })
    }
}

/// What a solution or a brute force is given, and where its output is looked for.
#[derive(Clone, Copy, Default)]
pub struct Streams<'a> {
    pub stdin: &'a [u8],
    pub input_file: Option<(&'a FileName, &'a [u8])>,
    pub output_file: Option<&'a FileName>,
}

/// The supervisors that are between two runs. Starting one takes longer than most runs do.
pub struct Supervisors {
    stack_mib: u32,
    idle: Mutex<Vec<Supervisor>>,
}

impl Supervisors {
    pub fn new(stack_mib: u32) -> Supervisors {
        Supervisors { stack_mib, idle: Mutex::default() }
    }

    /// One run for each launch; two are joined to each other. A single program's streams are files,
    /// so that its time does not depend on a reader.
    ///
    /// With a `case`, the first program is one that solves it. That runs in an empty folder, as it
    /// would at the judge.
    pub fn run(&self, mut launches: Vec<Launch>, case: Option<Streams>) -> Result<Vec<Run>> {
        let folder = scratch::folder()?;
        let path_of = |name: &str| folder.path().join(name);
        let home = path_of("home");
        if case.is_some() {
            std::fs::create_dir(&home).with_context(scratch::no_room)?;
            launches[0].folder = Some(home.clone().into());
        }
        let streams = case.unwrap_or_default();
        scratch::write(&path_of(STDIN), streams.stdin)?;
        if let Some((FileName(name), input)) = streams.input_file {
            scratch::write(&home.join(name), input)?;
        }
        let output_file = streams.output_file.map(|FileName(name)| home.join(name));
        let is_dialogue = launches.len() > 1;

        let plan = Plan {
            folder: folder.path().into(),
            launches,
            output_file: output_file.clone().map(Into::into),
        };
        let reports = self.carry_out(&plan);
        // A run that Ctrl-C cut short has no verdict. This waits for the exit that follows.
        drop(scratch::lock());
        let reports = reports?;

        let mut printed =
            if is_dialogue { read_if_there(&path_of(DIALOGUE))? } else { read(&path_of(STDOUT))? };
        let written = output_file.filter(|file| file.symlink_metadata().is_ok());
        let allocated = std::fs::read_to_string(path_of(ALLOCATED)).unwrap_or_default();
        let mut runs = Vec::new();
        for (report, stderr) in reports.into_iter().zip(STDERRS) {
            runs.push(Run {
                report,
                // It all goes to the first run.
                stdout: std::mem::take(&mut printed),
                stderr: read_if_there(&path_of(stderr))?,
                output_file: written.as_deref().map(read).transpose()?,
                allocated: allocated.parse().ok(),
            });
        }
        if runs[0].may_have_lacked_room() {
            scratch::ensure_room(folder.path(), ROOM_AFTER_A_RUN)?;
        }
        Ok(runs)
    }

    fn carry_out(&self, plan: &Plan) -> Result<Vec<Report>> {
        // On macOS, two that started at once could inherit each other's pipes, and never end.
        let mut idle = self.idle.lock().unwrap();
        let mut supervisor = match idle.pop() {
            Some(supervisor) => supervisor,
            None => Supervisor::start(self.stack_mib).context("cannot start a process")?,
        };
        drop(idle);
        let reply = supervisor.ask(plan).map_err(|_| anyhow!("a run was cut short"))?;
        let results = reply.map_err(|message| anyhow!(message))?;
        if !results.is_spent {
            self.idle.lock().unwrap().push(supervisor);
        }
        if !results.had_full_stack {
            let mib = self.stack_mib;
            warn_once(format!("the system's limit on the stack is below the judge's {mib} MiB"));
        }
        Ok(results.reports)
    }
}

/// The process that [`supervise`](super::supervisor::supervise) runs in.
struct Supervisor(Child);

impl Supervisor {
    fn start(stack_mib: u32) -> std::io::Result<Supervisor> {
        let mut command = Command::new(std::env::current_exe()?);
        command.arg("supervise").arg(stack_mib.to_string());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().map(Supervisor)
    }

    /// The inner error is the supervisor's own.
    fn ask(&mut self, plan: &Plan) -> Result<Result<Results, String>> {
        let question = serde_json::to_string(plan)? + "\n";
        self.0.stdin.as_mut().context("no pipe")?.write_all(question.as_bytes())?;
        let mut reply = String::new();
        // Nothing follows the reply, so the buffer loses nothing.
        BufReader::new(self.0.stdout.as_mut().context("no pipe")?).read_line(&mut reply)?;
        Ok(serde_json::from_str(&reply)?)
    }
}

impl Drop for Supervisor {
    /// Waiting closes its input, at which it ends.
    fn drop(&mut self) {
        let _ = self.0.wait();
    }
}

fn read_if_there(path: &Path) -> Result<Vec<u8>> {
    if path.exists() { read(path) } else { Ok(Vec::new()) }
}

fn read(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let name = path.file_name().unwrap_or_default().display();
    File::open(path)
        .and_then(|file| file.take(MAX_OUTPUT_MIB << 20).read_to_end(&mut bytes))
        .with_context(|| format!("cannot read the program's {name}"))?;
    Ok(bytes)
}
