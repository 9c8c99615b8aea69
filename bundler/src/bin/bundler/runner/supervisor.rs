//! A small process that runs one program after another, or a solution and its interactor, and leaves
//! nothing of them behind.
//!
//! The bundler cannot do that itself: a child's peak memory starts at that of its parent.

use super::relay::{SharedRecord, relay};
use super::system::{self, Family};
use super::watched::{Ending, Launch, Report, Watched};
use anyhow::{Context, Result};
use bundler::scratch;
use serde::{Deserialize, Serialize};
use std::ffi::OsString;
use std::fs::File;
use std::io::Write;
use std::path::Path;
use std::process::Stdio;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

pub const MAX_OUTPUT_MIB: u64 = 64;

/// The files of a run's folder. The last three are written only if something was said.
pub const STDIN: &str = "stdin";
pub const STDOUT: &str = "stdout";
pub const DIALOGUE: &str = "dialogue";
pub const STDERRS: [&str; 2] = ["first-stderr", "second-stderr"];

/// After a longer record, this process has grown enough to show in its children's peak memory.
const SMALL_RECORD_BYTES: usize = 64 << 10;

/// However little of the processor a run gets, it ends after this many times its limit.
const WALL_CLOCK_FACTOR: u32 = 10;

/// How often the limits of a single program are looked at.
const BETWEEN_LOOKS: Duration = Duration::from_millis(4);
/// How long one side has to end by itself once the other has failed.
const GRACE: Duration = Duration::from_millis(300);
/// A program that closes its output and is still there after this long is not crashing.
const LAST_BREATH: Duration = Duration::from_millis(100);

/// What the supervisor is to do for one run.
#[derive(Serialize, Deserialize)]
pub struct Plan {
    pub folder: OsString,
    /// One program, on the folder's [`STDIN`] and [`STDOUT`]; or a solution and its interactor.
    pub launches: Vec<Launch>,
    /// A file that the first may not overfill, like its standard output.
    pub output_file: Option<OsString>,
}

/// What the supervisor found.
#[derive(Serialize, Deserialize)]
pub struct Results {
    /// One for each launch.
    pub reports: Vec<Report>,
    pub had_full_stack: bool,
    /// Whether this supervisor must end, and another take the next run.
    pub is_spent: bool,
}

/// Answers each line of input, which is a [`Plan`], with a line of [`Results`] or of an error.
pub fn supervise(stack_mib: u32) -> Result<()> {
    let had_full_stack = system::set_stack(stack_mib);
    let family = Family::gather();
    for line in std::io::stdin().lines() {
        let results = carry_out(serde_json::from_str(&line?)?, &family, had_full_stack);
        let reply = serde_json::to_string(&results.map_err(|error| format!("{error:#}")))?;
        // The bundler may have been interrupted, which is no news to the user.
        let _ = writeln!(std::io::stdout(), "{reply}");
    }
    Ok(())
}

fn carry_out(plan: Plan, family: &Family, had_full_stack: bool) -> Result<Results> {
    let folder = Path::new(&plan.folder);
    let is_dialogue = plan.launches.len() > 1;
    let dialogue = SharedRecord::default();
    let mut records = vec![(DIALOGUE, dialogue.clone())];
    let mut programs = Vec::new();
    let mut readers = Vec::new();
    for (launch, name) in plan.launches.into_iter().zip(STDERRS) {
        let mut program = if is_dialogue {
            Watched::start(launch, folder, Stdio::piped(), Stdio::piped())?
        } else {
            let stdin = File::open(folder.join(STDIN))?;
            let stdout = File::create(folder.join(STDOUT)).with_context(scratch::no_room)?;
            Watched::start(launch, folder, stdin.into(), stdout.into())?
        };
        let stderr = program.process.child.stderr.take().context("no pipe")?;
        let record = SharedRecord::default();
        readers.push(relay(stderr, std::io::sink(), "", &record));
        records.push((name, record));
        programs.push(program);
    }
    let mut outputs = vec![folder.join(STDOUT).into()];
    outputs.extend(plan.output_file);
    match &mut programs[..] {
        [solution, interactor] => converse(solution, interactor, &dialogue, family)?,
        programs => run_alone(&mut programs[0], &outputs, family)?,
    }

    let mut is_spent = !family.end_the_others();
    for reader in &readers {
        await_end(reader);
        is_spent |= !reader.is_finished();
    }
    for (name, record) in records {
        let text = &record.lock().unwrap().text;
        if !text.is_empty() {
            scratch::write(&folder.join(name), text)?;
        }
        is_spent |= text.len() > SMALL_RECORD_BYTES;
    }
    let reports = programs.into_iter().map(|program| program.report).collect();
    Ok(Results { reports, had_full_stack, is_spent })
}

fn run_alone(program: &mut Watched, outputs: &[OsString], family: &Family) -> Result<()> {
    let overflows = |file| std::fs::metadata(file).is_ok_and(|f| f.len() > MAX_OUTPUT_MIB << 20);
    let start = Instant::now();
    while program.is_running() {
        if !program.process.wait_at_most(BETWEEN_LOOKS) {
            pause(start);
        }
        program.poll()?;
        end_if_stuck(&mut [program], start)?;
        if outputs.iter().any(overflows) {
            program.end(Ending::TooMuchOutput)?;
        } else if family.is_abandoned() {
            program.end(Ending::Stopped)?;
        }
    }
    Ok(())
}

fn converse(
    solution: &mut Watched,
    interactor: &mut Watched,
    dialogue: &SharedRecord,
    family: &Family,
) -> Result<()> {
    let join = |from: &mut Watched, to: &mut Watched, mark| {
        let output = from.process.child.stdout.take()?;
        let input = to.process.child.stdin.take()?;
        Some(relay(output, input, mark, dialogue))
    };
    // Dropping one of these closes the input that it feeds.
    let mut queries = join(solution, interactor, "> ");
    let mut replies = join(interactor, solution, "< ");
    let start = Instant::now();
    let mut closed_at = None;
    let mut failed_at = None;
    while solution.is_running() || interactor.is_running() {
        pause(start);
        solution.poll()?;
        interactor.poll()?;
        end_if_stuck(&mut [solution, interactor], start)?;

        replies.take_if(|relay| relay.is_finished());
        // The interactor never sees a failed solution end, so any objection from it is its own.
        if queries.as_ref().is_some_and(JoinHandle::is_finished) && !solution.has_failed() {
            let closed_for = closed_at.get_or_insert_with(Instant::now).elapsed();
            if !solution.is_running() || closed_for > LAST_BREATH {
                queries = None;
            }
        }
        let is_decided = (solution.has_failed() || interactor.has_failed())
            && failed_at.get_or_insert_with(Instant::now).elapsed() > GRACE;
        if is_decided || family.is_abandoned() {
            for side in [&mut *solution, &mut *interactor] {
                if side.is_running() {
                    side.end(Ending::Stopped)?;
                }
            }
        }
    }
    for relay in queries.iter().chain(&replies) {
        await_end(relay);
    }
    Ok(())
}

/// Waiting is not charged, so this is what ends a deadlock or a sleep. The first program that still
/// runs gives the limit, and takes the blame.
fn end_if_stuck(programs: &mut [&mut Watched], start: Instant) -> Result<()> {
    let idle_for = programs.iter().map(|program| program.busy_at.elapsed()).min();
    let Some(first) = programs.iter_mut().find(|it| it.is_running()) else { return Ok(()) };
    let limit = first.launch.time_limit;
    let longest = limit.saturating_mul(WALL_CLOCK_FACTOR);
    if idle_for > Some(limit) {
        first.end(Ending::Idle(limit))?;
    } else if start.elapsed() > longest {
        first.end(Ending::Overdue(longest))?;
    }
    Ok(())
}

/// Not for long: a process that got away may hold a pipe open for ever.
fn await_end<T>(relay: &JoinHandle<T>) {
    let start = Instant::now();
    while !relay.is_finished() && start.elapsed() < GRACE {
        pause(start);
    }
}

/// Short at first, so that a quick program is timed closely.
fn pause(start: Instant) {
    const SHORTEST: Duration = Duration::from_micros(100);
    const LONGEST: Duration = Duration::from_millis(2);
    std::thread::sleep((start.elapsed() / 8).clamp(SHORTEST, LONGEST));
}
