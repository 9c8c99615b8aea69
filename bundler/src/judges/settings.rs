//! The user's settings: `[workspace.metadata.bundler]`, and over it `[package.metadata.bundler]`.

use super::Judge;
use crate::project::Project;
use crate::report::{shown_path, visible};
use anyhow::{Context, Result, anyhow};
use cargo_metadata::Package;
use serde::Deserialize;
use std::collections::BTreeMap;
use std::path::PathBuf;

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", expecting = "a table")]
pub struct Settings {
    /// The default judge.
    pub judge: Option<String>,
    /// The file that a new solution starts as.
    pub skeleton: Option<PathBuf>,
    /// Whether the user's own packages are bundled with their default features.
    pub default_features: Option<bool>,
    #[serde(default)]
    judges: BTreeMap<String, Judge>,
    /// By a judge's name: its version of Rust, in place of the one that its profile has.
    #[serde(default)]
    rust: BTreeMap<String, String>,
}

impl Settings {
    pub fn read(project: &Project, package: &Package) -> Result<Settings> {
        let mut settings = Settings::default();
        let levels = [
            ("workspace", &project.metadata.workspace_metadata, project.root().join("Cargo.toml")),
            ("package", &package.metadata, package.manifest_path.clone().into()),
        ];
        for (level, metadata, manifest) in levels {
            let Some(table) = metadata.get("bundler") else { continue };
            let at_level: Settings = serde_path_to_error::deserialize(table).map_err(|error| {
                let mistake = visible(&error.to_string());
                anyhow!("{}: [{level}.metadata.bundler]: {mistake}", shown_path(&manifest))
            })?;
            settings.default_features = at_level.default_features.or(settings.default_features);
            settings.rust.extend(at_level.rust);
            settings.judge = at_level.judge.or(settings.judge);
            let skeleton = at_level.skeleton.map(|path| manifest.with_file_name("").join(path));
            settings.skeleton = skeleton.or(settings.skeleton);
            for name in at_level.judges.keys() {
                settings.judges.retain(|earlier, _| earlier.to_lowercase() != name.to_lowercase());
            }
            settings.judges.extend(at_level.judges);
        }
        Ok(settings)
    }

    /// The user's own judges, and then the built-in ones.
    pub fn judges(&self) -> Result<Vec<Judge>> {
        let mut judges = Judge::all(self.judges.clone())?;
        for (name, version) in &self.rust {
            let place = || format!("in the settings, rust.{}", visible(name));
            let name = Judge::named(name, &judges).with_context(place)?.name;
            for judge in judges.iter_mut().filter(|judge| judge.name == name) {
                judge.rust = Some(version.clone());
                judge.validate().with_context(place)?;
            }
        }
        Ok(judges)
    }
}
