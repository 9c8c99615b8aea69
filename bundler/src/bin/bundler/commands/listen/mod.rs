//! `bundler listen`: takes problems from the Competitive Companion browser extension.
//!
//! In goes a POST with a problem as JSON. Out come a solution, its samples and its `problem.toml`.
//! For example, `codeforces.com/contest/1/problem/A` becomes `src/bin/cf_1a.rs` and
//! `tests/samples/cf_1a/`.

mod destination;
mod import;
mod naming;
mod server;
mod task;

use crate::problem::problem_file::Problem;
use crate::problem::{folders, skeleton};
use crate::terminal;
use anyhow::Result;
use bundler::Project;
use std::sync::mpsc;

#[derive(clap::Args)]
pub struct Arguments {
    /// The extension sends to 1327, 4244, 6174, 10042, 10043, 10045 and 27121, and to any in its options
    #[arg(long, value_name = "N", default_value_t = 10043)]
    port: u16,
    /// The package to put solutions in [default: `problems`, or the current one]
    #[arg(short, long)]
    package: Option<String>,
}

pub fn run(Arguments { port, package }: &Arguments) -> Result<()> {
    let mut project = Project::here()?;
    // A mistake in the settings is better told now than when the contest has begun.
    let home = folders::package_for_solutions(&project, package.as_deref())?;
    skeleton::of(&project, home, &Problem::default())?;
    let (sender, tasks) = mpsc::channel();
    let port = server::start(*port, sender)?;
    anstream::eprintln!(
        "listening on localhost:{port}; press Competitive Companion's button, or Ctrl-C to stop"
    );
    while let Ok(first) = tasks.recv() {
        // What has been acknowledged is written before Ctrl-C takes effect.
        let _uninterrupted = bundler::scratch::lock();
        // A manifest that is being edited must not cost a problem.
        project = Project::here().unwrap_or(project);
        for task in [first].into_iter().chain(tasks.try_iter()) {
            let imported = folders::package_for_solutions(&project, package.as_deref())
                .and_then(|p| import::import(&project, p, &task));
            if let Err(error) = imported {
                terminal::error(&error.context(format!("cannot import {}", task.title())));
            }
        }
    }
    Ok(())
}
