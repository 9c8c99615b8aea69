//! Inlines a contest solution and the code it uses into one file, and tests that file.

mod commands;
mod judges;
mod pipeline;
mod project;
mod report;
mod runner;
mod scratch;
mod syntax;

use anyhow::Result;
use clap::{Parser, builder::styling::AnsiColor};
use commands::{Cli, Command, bundle, clipboard, new, snippet, stress, test};
use std::process::ExitCode;

/// Enough for code at the nesting limits. Only the pages in use cost memory.
const STACK_BYTES: usize = 1 << 30;

fn main() -> ExitCode {
    let command = Cli::parse().command;
    let outcome = match std::thread::Builder::new().stack_size(STACK_BYTES).spawn(|| run(command)) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(error) => Err(anyhow::Error::new(error).context("cannot reserve a stack of 1 GiB")),
    };
    if let Err(error) = outcome {
        anstream::eprintln!("{} {error:#}", report::coloured(AnsiColor::Red, "error:"));
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn run(command: Command) -> Result<()> {
    match command {
        Command::Bundle(arguments) => bundle::run(&arguments),
        Command::New(arguments) => new::run(&arguments),
        Command::Test(arguments) => test::run(&arguments),
        Command::Stress(arguments) => stress::run(&arguments),
        Command::Snippet { names } => snippet::run(&names),
        Command::HoldClipboard => clipboard::hold(),
    }
}
