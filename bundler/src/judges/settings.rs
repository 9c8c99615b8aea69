//! The user's settings: `[workspace.metadata.bundler]`, and over it `[package.metadata.bundler]`.

use super::Judge;
use crate::project::Project;
use crate::report::shown_path;
use anyhow::{Context, Result};
use cargo_metadata::Package;
use serde::Deserialize;
use std::collections::BTreeMap;
use std::path::PathBuf;

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table")]
pub struct Settings {
    /// The default judge.
    pub judge: Option<String>,
    /// The file that a new solution starts as.
    pub skeleton: Option<PathBuf>,
    #[serde(default)]
    pub judges: BTreeMap<String, Judge>,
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
            let at_level: Settings =
                serde_path_to_error::deserialize(table).with_context(|| {
                    format!("{}: [{level}.metadata.bundler]", shown_path(&manifest))
                })?;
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
}
