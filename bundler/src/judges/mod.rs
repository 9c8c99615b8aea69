//! What each judge accepts.
//!
//! In go `builtin.toml`, the user's own profiles and a name. Out comes a [`Judge`]. For example,
//! `Judge::named("atcoder", ..)` asks for edition 2024, sets `--cfg atcoder`, and `has` proconio, so
//! that crate is not inlined.

pub mod libraries;
pub mod settings;
pub mod variables;

use crate::project::features::implied_by;
use crate::report::visible;
use crate::syntax::cfg;
use anyhow::{Context, Result, bail, ensure};
use cargo_metadata::Package;
use cargo_metadata::semver::{Version, VersionReq};
use serde::Deserialize;
use std::collections::{BTreeMap, BTreeSet};

pub const EDITIONS: [u16; 3] = [2018, 2021, 2024];

/// The size to warn at when no limit is known.
pub const CODEFORCES_KIB: u32 = 64;

/// The name that overrides a default judge with none.
const NO_JUDGE: &str = "none";

/// The `cfg` options that rustc sets by itself, by platform.
const WINDOWS: &str = r#"windows target_family="windows" target_os="windows""#;
const LINUX: &str = r#"unix target_family="unix" target_os="linux""#;
const X86_64: &str = r#"target_arch="x86_64" target_pointer_width="64""#;

#[derive(Clone, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case", expecting = "a table")]
pub struct Judge {
    #[serde(skip)]
    pub name: String,
    /// The sites that `listen` knows it by, each with its subdomains.
    pub hosts: Vec<String>,
    /// The compiler's version, such as `1.89`.
    pub rust: Option<String>,
    pub editions: BTreeSet<u16>,
    /// What it passes to rustc as `--cfg`.
    pub cfgs: Vec<String>,
    /// The variables that it sets when it compiles and runs a program.
    pub env: BTreeMap<String, String>,
    pub windows: bool,
    pub forbids_obfuscation: bool,
    /// Whether it takes `Yes` for `YES`, unless a problem says otherwise.
    pub ignore_case: bool,
    pub stack_mib: u32,
    pub source_kib: Option<u32>,
    pub source_chars: Option<u32>,
    pub crates: BTreeMap<String, Installed>,
}

/// The terms when no judge is named, and those that a profile leaves out.
impl Default for Judge {
    fn default() -> Judge {
        Judge {
            name: String::new(),
            hosts: Vec::new(),
            rust: None,
            editions: [2021, 2024].into(),
            cfgs: Vec::new(),
            env: BTreeMap::new(),
            windows: false,
            forbids_obfuscation: false,
            ignore_case: false,
            stack_mib: 256,
            source_kib: None,
            source_chars: None,
            crates: BTreeMap::new(),
        }
    }
}

/// A crate at the judge, written as its version or as a table.
#[derive(Clone, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields, expecting = "a version or a table")]
pub struct Installed {
    pub version: Version,
    /// The features that are on besides the default ones.
    #[serde(default)]
    features: Vec<String>,
}

impl<'de> Deserialize<'de> for Installed {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Installed, D::Error> {
        let table = match serde_json::Value::deserialize(deserializer)? {
            version @ serde_json::Value::String(_) => serde_json::json!({ "version": version }),
            table => table,
        };
        Installed::deserialize(table).map_err(serde::de::Error::custom)
    }
}

pub fn built_in() -> BTreeMap<String, Judge> {
    toml::from_str(include_str!("builtin.toml")).expect("the built-in judges are well formed")
}

impl Judge {
    /// The user's own judges, and then the built-in ones that they do not replace.
    pub fn all(mut users: BTreeMap<String, Judge>) -> Result<Vec<Judge>> {
        let mut built_in = built_in();
        for (name, judge) in &mut users {
            judge
                .validate()
                .with_context(|| format!("in the settings, judges.{}", visible(name)))?;
            if let Some(replaced) = built_in.remove(&name.to_lowercase())
                && judge.hosts.is_empty()
            {
                judge.hosts = replaced.hosts;
            }
            if judge.source_chars.is_none() {
                judge.source_kib.get_or_insert(CODEFORCES_KIB);
            }
        }
        Ok(users
            .into_iter()
            .chain(built_in)
            .map(|(name, judge)| Judge { name: visible(&name), ..judge })
            .collect())
    }

    /// The judge of this name in any letter case, but an exact match comes first.
    pub fn named(name: &str, known: &[Judge]) -> Result<Judge> {
        let mut names = vec![NO_JUDGE];
        names.extend(known.iter().map(|judge| judge.name.as_str()));
        let exact = names.iter().position(|other| *other == name);
        let alike = names.iter().position(|other| other.to_lowercase() == name.to_lowercase());
        match exact.or(alike) {
            Some(0) => Ok(Judge::default()),
            Some(position) => Ok(known[position - 1].clone()),
            None => bail!(
                "no judge is named `{}`; give one of {}, or `{NO_JUDGE}` for no judge",
                visible(name),
                names[1..].join(", ")
            ),
        }
    }

    /// Whether `host`, which is in lower case, is one of the judge's or a subdomain of one.
    pub fn is_at(&self, host: &str) -> bool {
        let mut hosts = self.hosts.iter().map(|known| known.to_lowercase());
        hosts.any(|known| host == known || host.ends_with(&format!(".{known}")))
    }

    fn validate(&self) -> Result<()> {
        let are_known = self.editions.iter().all(|edition| EDITIONS.contains(edition));
        ensure!(
            are_known && !self.editions.is_empty(),
            "`editions` must list some of {EDITIONS:?}"
        );
        ensure!(self.rust.is_none() || self.compiler().is_some(), "`rust` must be like \"1.89\"");
        ensure!(self.stack_mib > 0, "`stack-mib` must be positive");
        let is_name = |name: &String| !name.is_empty() && !name.contains('=');
        ensure!(self.env.keys().all(is_name), "`env` must be like {{ NAME = \"value\" }}");
        let is_bare = |host: &String| !host.is_empty() && !host.contains(['/', ':', ' ', '*']);
        ensure!(self.hosts.iter().all(is_bare), "`hosts` must be like [\"judge.example.org\"]");
        Ok(())
    }

    /// False when the user has chosen no judge.
    pub fn is_named(&self) -> bool {
        !self.name.is_empty()
    }

    /// The version of its rustc, if that is known.
    pub fn compiler(&self) -> Option<Version> {
        let rust = self.rust.as_ref()?;
        rust.parse().or_else(|_| format!("{rust}.0").parse()).ok()
    }

    /// Its `cfgs`, as flags for rustc.
    pub fn cfg_flags(&self) -> Vec<String> {
        self.cfgs.iter().map(|cfg| format!("--cfg={cfg}")).collect()
    }

    /// What is on when it compiles a submission.
    pub fn conditions(&self) -> cfg::CfgOptions {
        let system = if self.windows { WINDOWS } else { LINUX };
        let platform = system.split(' ').chain(X86_64.split(' ')).map(String::from);
        cfg::CfgOptions {
            on: platform.chain(self.cfgs.clone()).collect(),
            unlisted: cfg::Unlisted::Off,
        }
    }

    /// The oldest edition on offer that code of edition `written` is not too new for.
    pub fn edition_for(&self, written: u16) -> u16 {
        let mut offered = self.editions.clone();
        let lacks_2024 = self.compiler().is_some_and(|rust| rust < Version::new(1, 85, 0));
        if lacks_2024 && offered.len() > 1 {
            offered.remove(&2024);
        }
        let fitting = offered.range(written..).next();
        *fitting.or(offered.last()).unwrap_or(&written)
    }

    /// The command that gives `dependant` the judge's version of a crate, if the judge has it. `name`
    /// is the package's, or the one that code uses: `ac-library-rs` or `ac_library`.
    pub fn command_to_add(&self, name: &str, dependant: &Package) -> Option<String> {
        let in_code = |package: &str| package.trim_end_matches("-rs").replace('-', "_");
        let is_it =
            |package: &str| in_code(package) == in_code(name) || package.replace('-', "_") == name;
        let (package, installed) = self.crates.iter().find(|(package, _)| is_it(package))?;
        Some(format!("cargo add -p {} {package}@={}", dependant.name, installed.version))
    }

    /// Whether the judge's copy of `package` can stand in for the one that `dependant` asks for.
    pub fn has(&self, package: &Package, features: &BTreeSet<String>, dependant: &Package) -> bool {
        let Some(Installed { version, features: extras }) = self.crates.get(&*package.name) else {
            return false;
        };
        let locked =
            VersionReq::parse(&package.version.to_string()).is_ok_and(|r| r.matches(version));
        let declared = dependant.dependencies.iter().any(|declared| {
            declared.name == *package.name
                && [version, &package.version].iter().all(|v| declared.req.matches(v))
        });
        let from_registry = package.source.as_ref().is_some_and(|source| source.is_crates_io());
        from_registry && (locked || declared) && features.is_subset(&with_defaults(package, extras))
    }
}

/// These features and the default ones, with all that they turn on.
fn with_defaults(package: &Package, features: &[String]) -> BTreeSet<String> {
    implied_by(package, [features, &["default".into()]].concat())
}
