//! The flags of every command that makes a bundle.

use crate::problem::problem_file::{self, Problem};
use anyhow::Result;
use bundler::{Features, Judge, Options, Program, Project, Settings};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::path::Path;

#[derive(clap::Args)]
pub struct BundleFlags {
    /// atcoder, codeforces, codingame, cses, kattis, library-checker, yukicoder, your own, or none
    #[arg(long)]
    judge: Option<String>,
    /// The edition that the bundle is for [default: the judge's, or the newest in the code]
    #[arg(long, value_parser = PossibleValuesParser::new(["2018", "2021", "2024"]).try_map(|year| year.parse::<u16>()))]
    edition: Option<u16>,
    /// Features to turn on, separated by commas or spaces
    #[arg(short = 'F', long)]
    features: Vec<String>,
    /// Leave off the default features of the package and of your own libraries
    #[arg(long)]
    no_default_features: bool,
    /// Keep library code that is never used
    #[arg(long)]
    no_prune: bool,
    /// Squeeze the white space out of the libraries
    #[arg(long)]
    minify: bool,
}

impl BundleFlags {
    /// The program with the features that the flags and the settings turn on.
    pub fn with_features<'a>(
        &'a self,
        project: &Project,
        program: Program<'a>,
    ) -> Result<Program<'a>> {
        let setting = Settings::read(project, program.package)?.default_features;
        let omits_default = self.no_default_features || setting == Some(false);
        Ok(Program { features: Features { named: &self.features, omits_default }, ..program })
    }

    /// The flag's judge wins over that of the problem in `folder`, and that over the settings'.
    pub fn options(
        &self,
        project: &Project,
        program: Program,
        problem: &Problem,
        folder: &Path,
    ) -> Result<Options> {
        let settings = Settings::read(project, program.package)?;
        let known = settings.judges()?;
        let judge = if let Some(name) = &self.judge {
            Judge::named(name, &known)?
        } else if let Some(name) = &problem.judge {
            Judge::named(name, &known).map_err(|e| problem_file::mistake_in(folder, "judge", e))?
        } else if let Some(name) = &settings.judge {
            Judge::named(name, &known)?
        } else {
            Judge::default()
        };
        Ok(Options {
            edition: self.edition,
            prunes: !self.no_prune,
            minifies: self.minify,
            keeps_default_features: settings.default_features == Some(true),
            ..Options::for_judge(judge)
        })
    }
}
