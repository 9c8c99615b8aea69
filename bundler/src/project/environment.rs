//! The variables that cargo sets when it compiles one crate.

use super::config::{Config, Variable};
use super::{crate_name, is_program};
use cargo_metadata::{BuildScript, Package, Target};
use std::collections::{HashMap, HashSet};
use std::path::Path;

#[derive(Default)]
pub struct Environment {
    pub values: HashMap<String, String>,
    /// Those that cargo or a build script sets. The others are the user's, from cargo's `[env]`.
    pub set_for_package: HashSet<String>,
    /// Paths of this machine: good for finding a file, but not to be baked in.
    local_paths: Vec<String>,
}

impl Environment {
    pub fn new(
        config: &Config,
        package: &Package,
        target: &Target,
        script: Option<&BuildScript>,
    ) -> Environment {
        let mut environment = Environment::default();
        let version = &package.version;
        // The metadata does not have `CARGO_PKG_RUST_VERSION` as it is written, so that is left unset.
        let plain = [
            ("CARGO_PKG_NAME", package.name.to_string()),
            ("CARGO_PKG_VERSION", version.to_string()),
            ("CARGO_PKG_VERSION_MAJOR", version.major.to_string()),
            ("CARGO_PKG_VERSION_MINOR", version.minor.to_string()),
            ("CARGO_PKG_VERSION_PATCH", version.patch.to_string()),
            ("CARGO_PKG_VERSION_PRE", version.pre.to_string()),
            ("CARGO_PKG_AUTHORS", package.authors.join(":")),
            ("CARGO_PKG_DESCRIPTION", optional(&package.description)),
            ("CARGO_PKG_HOMEPAGE", optional(&package.homepage)),
            ("CARGO_PKG_REPOSITORY", optional(&package.repository)),
            ("CARGO_PKG_LICENSE", optional(&package.license)),
            ("CARGO_PKG_LICENSE_FILE", optional(&package.license_file)),
            ("CARGO_PKG_README", optional(&package.readme)),
            ("CARGO_CRATE_NAME", crate_name(target)),
        ];
        for (name, value) in plain {
            environment.set(name, value);
        }
        if is_program(target) {
            environment.set("CARGO_BIN_NAME", target.name.clone());
        }
        let manifest = package.manifest_path.as_std_path();
        environment.set_path("CARGO_MANIFEST_PATH", manifest);
        environment.set_path("CARGO_MANIFEST_DIR", manifest.parent().unwrap_or(manifest));
        if let Some(script) = script {
            environment.set_path("OUT_DIR", script.out_dir.as_std_path());
            environment.values.extend(script.env.clone());
        }
        environment.set_for_package = environment.values.keys().cloned().collect();

        for (name, variable) in config.variables() {
            if environment.set_for_package.contains(&name) {
                continue;
            }
            match variable {
                Variable::Text(text) => environment.set(&name, text),
                Variable::Relative(path) => environment.set_path(&name, &path),
            }
        }
        environment
    }

    fn set(&mut self, name: &str, value: String) {
        self.values.insert(name.into(), value);
    }

    fn set_path(&mut self, name: &str, path: &Path) {
        self.local_paths.push(path.display().to_string());
        self.set(name, path.display().to_string());
    }

    /// A variable's value, unless it means something only on this machine.
    pub fn portable(&self, name: &str) -> Option<&String> {
        self.values.get(name).filter(|value| !self.local_paths.iter().any(|p| value.contains(p)))
    }
}

/// Cargo sets a variable to the empty text for a key that the manifest lacks.
fn optional(value: &Option<impl ToString>) -> String {
    value.as_ref().map(ToString::to_string).unwrap_or_default()
}
