//! The contest loop: imports a problem, tests and stresses its solution, and hands over the bundle.
//!
//! The bundling itself is the library's. Imports run from `commands` to `runner` to `problem`.

mod commands;
mod problem;
mod runner;
mod terminal;

use anyhow::{Context, Result};
use bundler::scratch;
use clap::Parser;
use commands::{Cli, Command};
use std::process::ExitCode;

/// Enough for code at the nesting limits. Only the pages in use cost memory.
const STACK_BYTES: usize = 1 << 30;

/// What a shell gives for Ctrl-C.
const INTERRUPTED: i32 = 130;

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        command @ (Command::HoldClipboard | Command::Supervise { .. }) => command.run(),
        command => run_leaving_nothing(command),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            terminal::error(&error);
            ExitCode::FAILURE
        }
    }
}

/// Runs a command so that no process or temporary folder outlasts it, even after Ctrl-C.
fn run_leaving_nothing(command: Command) -> Result<()> {
    runner::system::on_interrupt(|end_processes| {
        let mut folders = scratch::lock();
        end_processes();
        *folders = None;
        std::process::exit(INTERRUPTED);
    })?;
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(|| command.run());
    let outcome = thread.context("cannot reserve a stack of 1 GiB")?.join();
    *scratch::lock() = None;
    outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}
