//! The command line: one file a command.
//!
//! In go the arguments, as clap parses them. Out come files, a report on standard output, and an
//! error if the command failed. For example, `bundler test a` finds the program `a` (`project`),
//! bundles and builds it (`pipeline`), and prints a verdict for each sample (`runner`).

mod bundle;
mod bundle_flags;
mod clipboard;
mod listen;
mod new;
mod run_flags;
mod snippet;
mod stress;
mod submission;
mod test;
mod unnamed;

use clap::{Parser, Subcommand};

/// Takes a Rust contest solution from the browser to a tested, single-file submission.
#[derive(Parser)]
#[command(
    version,
    after_help = "\
Examples:
  bundler listen                           take problems from the browser's button
  bundler new cf_1a                        start a solution and its sample folder
  bundler test cf_1a                       run the bundle on the samples
  bundler test -o submit.rs                the same for the solution in hand; submit if it passes
  bundler bundle cf_1a -o submit.rs        write the submission
  bundler bundle cf_1a --judge atcoder --copy
  bundler snippet string_hash              print a snippet to paste"
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Inline a solution and the code it uses into one file
    #[command(after_help = "\
Examples:
  bundler bundle cf_763d -o submit.rs
  bundler bundle src/bin/a.rs --judge codeforces --copy")]
    Bundle(bundle::Arguments),
    /// Start a solution and its sample folder, or a helper of one
    #[command(after_help = "Examples:\n  bundler new cf_1a\n  bundler new checker")]
    New(new::Arguments),
    /// Start a solution for each problem that the Competitive Companion extension sends
    #[command(after_help = "Example:\n  bundler listen --port 10045")]
    Listen(listen::Arguments),
    /// Bundle a solution, compile it as the judge would, and run its samples
    #[command(after_help = "\
Examples:
  bundler test --copy
  bundler test z_function --debug
  bundler test abc_a --samples test --time-limit 4 --tolerance 1e-6")]
    Test(test::Arguments),
    /// Compare a solution with a brute force on generated input
    #[command(after_help = "\
Examples:
  bundler stress z_function
  bundler stress cf_1a --gen largest.py --brute none --count 5")]
    Stress(stress::Arguments),
    /// List the hash snippets, or print some ready to paste
    #[command(after_help = "\
Examples:
  bundler snippet string_hash --short
  bundler snippet string_hash open_table
  bundler snippet string_hash --only StringHash::new,StringHash::get --copy
  bundler snippet --format vscode > .vscode/hashes.code-snippets")]
    Snippet(snippet::Arguments),
    /// Keeps standard input on the clipboard after `--copy` has exited
    #[command(hide = true)]
    HoldClipboard,
    /// Runs programs for `test` or `stress`
    #[command(hide = true)]
    Supervise { stack_mib: u32 },
}

impl Command {
    pub fn run(self) -> anyhow::Result<()> {
        match self {
            Command::Bundle(arguments) => bundle::run(&arguments),
            Command::New(arguments) => new::run(&arguments),
            Command::Listen(arguments) => listen::run(&arguments),
            Command::Test(arguments) => test::run(&arguments),
            Command::Stress(arguments) => stress::run(&arguments),
            Command::Snippet(arguments) => snippet::run(&arguments),
            Command::HoldClipboard => clipboard::hold(),
            Command::Supervise { stack_mib } => crate::runner::supervisor::supervise(stack_mib),
        }
    }
}
