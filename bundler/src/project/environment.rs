//! The variables that cargo sets when it compiles one crate.

use super::config::{Config, Variable};
use super::{crate_name, is_program};
use cargo_metadata::{BuildScript, Package, Target};
use std::collections::HashMap;

#[derive(Default)]
pub struct Environment {
    pub values: HashMap<String, String>,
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
        let (version, manifest) = (&package.version, &package.manifest_path);
        let optional = |value: &Option<String>| value.clone().unwrap_or_default();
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
            ("CARGO_CRATE_NAME", crate_name(target)),
        ];
        let binary = is_program(target).then(|| ("CARGO_BIN_NAME", target.name.clone()));
        let folder = manifest.parent().unwrap_or(manifest);
        let paths = [("CARGO_MANIFEST_PATH", manifest.as_path()), ("CARGO_MANIFEST_DIR", folder)];
        let paths = paths.into_iter().chain(script.map(|script| ("OUT_DIR", &*script.out_dir)));
        let own =
            plain.into_iter().chain(binary).map(|(name, value)| (name, Variable::Text(value)));
        let own = own.chain(paths.map(|(name, path)| (name, Variable::Relative(path.into()))));

        let mut environment = Environment::default();
        for (name, variable) in
            config.variables().into_iter().chain(own.map(|(n, v)| (n.into(), v)))
        {
            let value = match variable {
                Variable::Text(text) => text,
                Variable::Relative(path) => {
                    environment.local_paths.push(path.display().to_string());
                    path.display().to_string()
                }
            };
            environment.values.insert(name, value);
        }
        environment.values.extend(script.into_iter().flat_map(|script| script.env.clone()));
        environment
    }

    /// A variable's value, unless it means something only on this machine.
    pub fn portable(&self, name: &str) -> Option<&String> {
        self.values.get(name).filter(|value| !self.local_paths.iter().any(|p| value.contains(p)))
    }
}
