//! What each judge accepts.

use cargo_metadata::semver::Version;

pub struct Judge {
    pub name: &'static str,
    /// Ascending.
    pub editions: &'static [u16],
    pub cfgs: &'static [&'static str],
    pub max_bytes: usize,
    /// Name, version, and the features enabled besides the default ones.
    crates: &'static [(&'static str, &'static str, &'static [&'static str])],
}

pub const KIB: usize = 1024;

pub const JUDGES: &[Judge] = &[
    Judge {
        name: "codeforces",
        editions: &[2021, 2024],
        cfgs: &["ONLINE_JUDGE"],
        max_bytes: STRICTEST_LIMIT,
        crates: &[],
    },
    Judge {
        name: "atcoder",
        editions: &[2024],
        cfgs: &[],
        max_bytes: 512 * KIB,
        crates: &[
            ("ac-library-rs", "0.2.0", &[]),
            ("fixedbitset", "0.5.7", &[]),
            ("itertools", "0.14.0", &[]),
            ("maplit", "1.0.2", &[]),
            ("num", "0.4.3", &[]),
            ("permutohedron", "0.2.4", &[]),
            ("proconio", "0.5.0", &["derive"]),
            ("rand", "0.9.2", &[]),
            ("rand_xoshiro", "0.7.0", &[]),
            ("rustc-hash", "2.1.1", &[]),
            ("smallvec", "1.15.1", &[]),
            ("superslice", "1.0.0", &[]),
        ],
    },
    Judge {
        name: "library-checker",
        editions: &[2024],
        cfgs: &[],
        max_bytes: 1024 * KIB,
        crates: &[],
    },
];

/// The limit that draws a warning when no judge is named.
pub const STRICTEST_LIMIT: usize = 64 * KIB;

impl Judge {
    /// The version of a crate that the judge has, and its extra features.
    pub fn installed(&self, package: &str) -> Option<(Version, &'static [&'static str])> {
        let (_, version, features) = self.crates.iter().find(|entry| entry.0 == package)?;
        Some((version.parse().ok()?, features))
    }
}
