//! The hidden command by which the runner starts a supervisor.

use crate::runner::supervisor::supervise;
use std::ffi::OsString;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    folder: PathBuf,
    /// As JSON.
    limits: String,
    program: PathBuf,
    arguments: Vec<OsString>,
}

pub fn run(Arguments { folder, limits, program, arguments }: &Arguments) -> anyhow::Result<()> {
    supervise(folder, serde_json::from_str(limits)?, program, arguments)
}
