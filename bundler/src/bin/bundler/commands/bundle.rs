//! `bundler bundle`: sends the bundle to a file, the clipboard or standard output.

use super::bundle_flags::BundleFlags;
use super::submission::Destinations;
use super::unnamed;
use crate::problem::problem_file::{self, Problem};
use crate::problem::{choice, folders};
use crate::terminal::print_raw;
use anyhow::Result;
use bundler::{Bundle, Program, Project, Verify, bundle};

#[derive(clap::Args)]
pub struct Arguments {
    /// A binary or example, or the path of its main file [default: the solution in hand]
    name: Option<String>,
    #[command(flatten)]
    destinations: Destinations,
    /// Skip compiling the bundle
    #[arg(long)]
    no_check: bool,
    #[command(flatten)]
    flags: BundleFlags,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    deliver(arguments).map_err(|error| arguments.destinations.with_what_is_stale(error))
}

fn deliver(arguments: &Arguments) -> Result<()> {
    let bundle = make(arguments)?;
    if !arguments.destinations.are_given() {
        print_raw(bundle.text())?;
    }
    let sent = arguments.destinations.send(bundle.text())?;
    anstream::eprintln!("{}{sent}", bundle.summary);
    Ok(())
}

fn make(arguments: &Arguments) -> Result<Bundle> {
    let project = Project::containing(arguments.name.as_deref())?;
    let program = match &arguments.name {
        Some(name) => project.find(name)?,
        None => {
            let arguments_for = |it: Program| unnamed::given_arguments_with(&project, it);
            unnamed::announce(choice::to_submit(&project), arguments_for)?
        }
    };
    if arguments.name.is_some() {
        choice::take_in_hand(&project, program)?;
    }
    let program = arguments.flags.with_features(&project, program)?;
    let mut folder = folders::folder_of(&project, program.package, &program.target.name);
    // Whose folder it is matters here only if it can name a judge.
    if problem_file::path(&folder).exists() {
        folder = folders::folder_in_use(&project, program)?;
    }
    let problem = Problem::read(&folder)?;
    let options = arguments.flags.options(&project, program, &problem, &folder)?;
    let verify = if arguments.no_check { Verify::Skip } else { Verify::Check };
    bundle(&project, program, &options, verify)
}
