//! Runs programs under a supervisor, and collects what they printed.

use super::supervisor::{DIALOGUE, MAX_OUTPUT_MIB, PLAN, Plan, RESULTS, Results, STDERRS};
use super::watched::{Ending, Launch, Report};
use crate::problem::problem_file::FileName;
use crate::report::{mebibytes, warn_once};
use anyhow::{Context, Result, ensure};
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::process::Command;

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
            Ending::TimedOut { limit } => format!("was killed after {} s", limit.as_secs_f64()),
            Ending::TooMuchMemory => {
                format!("used {}, over the memory limit", mebibytes(self.report.peak_bytes?))
            }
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

/// One run for each launch; two are joined to each other. A lone program's streams are files, so
/// that its time does not depend on a reader.
///
/// With a `case`, the first program is one that solves it. That runs in an empty folder, as it would
/// at the judge.
pub fn run(mut launches: Vec<Launch>, case: Option<Streams>, stack_mib: u32) -> Result<Vec<Run>> {
    let folder = crate::scratch::folder()?;
    let path_of = |name: &str| folder.path().join(name);
    let home = path_of("home");
    if case.is_some() {
        std::fs::create_dir(&home)?;
        launches[0].folder = Some(home.clone().into());
    }
    let streams = case.unwrap_or_default();
    let mut supervisor = Command::new(std::env::current_exe()?);
    supervisor.arg("supervise").arg(folder.path()).envs(crate::scratch::variables(folder.path()));
    std::fs::write(path_of("stdin"), streams.stdin)?;
    supervisor.stdin(File::open(path_of("stdin"))?);
    supervisor.stdout(File::create(path_of("stdout"))?);

    if let Some((FileName(name), input)) = streams.input_file {
        std::fs::write(home.join(name), input)?;
    }
    let output_file = streams.output_file.map(|FileName(name)| home.join(name));
    let mut outputs = vec![path_of("stdout").into()];
    if let Some(file) = &output_file {
        outputs.push(file.into());
    }
    let printed = if launches.len() == 1 { "stdout" } else { DIALOGUE };
    std::fs::write(path_of(PLAN), serde_json::to_vec(&Plan { launches, stack_mib, outputs })?)?;

    run_supervisor(&mut supervisor)?;
    let results: Results = serde_json::from_slice(&read(&path_of(RESULTS))?)?;
    if !results.had_full_stack {
        warn_once(format!("the system's limit on the stack is below the judge's {stack_mib} MiB"));
    }
    let written = output_file.filter(|file| file.symlink_metadata().is_ok());
    let allocated = std::fs::read_to_string(path_of(ALLOCATED)).unwrap_or_default();
    let mut runs = Vec::new();
    for (report, stderr) in results.reports.into_iter().zip(STDERRS) {
        runs.push(Run {
            report,
            stdout: if runs.is_empty() { read(&path_of(printed))? } else { Vec::new() },
            stderr: read(&path_of(stderr))?,
            output_file: written.as_deref().map(read).transpose()?,
            allocated: allocated.parse().ok(),
        });
    }
    Ok(runs)
}

fn run_supervisor(supervisor: &mut Command) -> Result<()> {
    let ended = supervisor.output().context("cannot start a process")?;
    let complaint = String::from_utf8_lossy(&ended.stderr);
    let complaint = complaint.trim().strip_prefix("error: ").unwrap_or("a run was cut short");
    ensure!(ended.status.success(), complaint.to_string());
    Ok(())
}

fn read(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let name = path.file_name().unwrap_or_default().display();
    File::open(path)
        .and_then(|file| file.take(MAX_OUTPUT_MIB << 20).read_to_end(&mut bytes))
        .with_context(|| format!("cannot read the program's {name}"))?;
    Ok(bytes)
}
