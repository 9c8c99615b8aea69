//! The command line.

pub mod bundle;
pub mod clipboard;
pub mod new;
pub mod snippet;
pub mod stress;
pub mod test;

use crate::judges::Judge;
use crate::pipeline::options::Options;
use crate::project::{Program, Project, settings::Settings};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use std::path::PathBuf;
use std::time::Duration;

/// Takes a Rust contest solution from a new file to a tested, single-file submission.
#[derive(Parser)]
#[command(
    version,
    after_help = "\
Examples:
  bundler new cf_1a                        start a solution and its sample folder
  bundler test cf_1a                       run the bundle on the samples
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
  bundler bundle src/bin/a.rs --judge codeforces --minify --copy")]
    Bundle(BundleArgs),
    /// Start a solution and its sample folder
    #[command(after_help = "Example:\n  bundler new cf_1a")]
    New(NewArgs),
    /// Bundle a solution, compile it as the judge would, and run its samples
    #[command(after_help = "\
Examples:
  bundler test z_function
  bundler test abc_a --samples test --time-limit 4 --tolerance 1e-6")]
    Test(TestArgs),
    /// Compare a solution with a brute force on generated input
    #[command(
        after_help = "Example:\n  bundler stress z_function --gen z_function_gen --brute z_function_brute"
    )]
    Stress(StressArgs),
    /// List the hash snippets, or print some ready to paste
    #[command(
        after_help = "Examples:\n  bundler snippet\n  bundler snippet string_hash open_table"
    )]
    Snippet {
        /// The snippets to print, each in its own `mod`
        names: Vec<String>,
    },
    /// Keeps standard input on the clipboard after `bundle --copy` has exited
    #[command(hide = true)]
    HoldClipboard,
}

#[derive(Args)]
pub struct BundleArgs {
    /// The name of a binary or example, or the path of its main file
    pub name: String,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Put the bundle on the clipboard instead of standard output
    #[arg(long)]
    pub copy: bool,
    /// Skip compiling the bundle
    #[arg(long)]
    pub no_check: bool,
    #[command(flatten)]
    pub options: BundleOptions,
}

#[derive(Args)]
pub struct BundleOptions {
    /// Use this judge's edition and size limit, and leave out the crates it has
    #[arg(long)]
    pub judge: Option<String>,
    /// The edition that the bundle is for [default: the judge's, or the newest in the code]
    #[arg(long, value_parser = PossibleValuesParser::new(["2018", "2021", "2024"]).try_map(|year| year.parse::<u16>()))]
    pub edition: Option<u16>,
    /// Keep library code that is never used
    #[arg(long)]
    pub no_prune: bool,
    /// Squeeze the white space out of the libraries
    #[arg(long)]
    pub minify: bool,
}

#[derive(Args)]
pub struct NewArgs {
    /// The name of the new binary
    pub name: String,
    /// The package to put it in [default: `problems`, or the current one]
    #[arg(short, long)]
    pub package: Option<String>,
}

#[derive(Args)]
pub struct TestArgs {
    #[command(flatten)]
    pub run: RunArgs,
    /// Run only CASE.in
    #[arg(long)]
    pub case: Option<String>,
}

#[derive(Args)]
pub struct StressArgs {
    #[command(flatten)]
    pub run: RunArgs,
    /// The program that prints an input, given a seed as its argument
    #[arg(long = "gen", value_name = "PROGRAM")]
    pub generator: String,
    /// The program whose answers are trusted
    #[arg(long, value_name = "PROGRAM")]
    pub brute: String,
    /// How many inputs to try
    #[arg(long, default_value_t = 1000, value_parser = clap::value_parser!(u64).range(1..))]
    pub count: u64,
    /// The first seed
    #[arg(long, default_value_t = 1)]
    pub seed: u64,
}

#[derive(Args)]
pub struct RunArgs {
    /// The name of a binary or example, or the path of its main file
    pub name: String,
    /// The folder of *.in and *.out files [default: tests/samples/NAME]
    #[arg(long, value_name = "DIR")]
    pub samples: Option<PathBuf>,
    /// Kill the solution after this long on a case
    #[arg(long, value_name = "SECONDS", default_value = "2", value_parser = seconds)]
    pub time_limit: Duration,
    /// Accept numbers within this absolute or relative error
    #[arg(long, value_name = "ERROR", value_parser = non_negative)]
    pub tolerance: Option<f64>,
    /// Judge with `PROGRAM input output answer` [default: NAME_checker, if there is one]
    #[arg(long, value_name = "PROGRAM", conflicts_with = "tolerance")]
    pub checker: Option<String>,
    /// Run this executable instead of bundling the solution
    #[arg(long, value_name = "FILE", conflicts_with = "BundleOptions")]
    pub exe: Option<PathBuf>,
    #[command(flatten)]
    pub options: BundleOptions,
}

impl BundleOptions {
    pub fn resolve(&self, project: &Project, program: Program) -> anyhow::Result<Options> {
        let judge =
            Judge::choose(self.judge.as_deref(), Settings::read(project, program.package)?)?;
        Ok(Options { judge, edition: self.edition, prunes: !self.no_prune, minifies: self.minify })
    }
}

fn non_negative(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|&x: &f64| x.is_finite() && x >= 0.0)
        .ok_or("expected a number that is not negative")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a positive number of seconds")
}
