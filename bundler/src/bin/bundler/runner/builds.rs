//! The ways in which a Rust program is built.

use bundler::OVERFLOW_CHECKS;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Build {
    /// As the judge builds it: a number that overflows wraps.
    Plain,
    /// It stops at an overflow, and until then does what the plain build does.
    Checked,
    /// The same with the lines that a backtrace needs, and unoptimised: the optimiser merges two
    /// calls that fail alike, and forgets their lines.
    Traced,
    /// For `--debug`, which takes its verdicts from this build.
    Debug,
}

impl Build {
    pub fn rustc_flags(self) -> &'static [&'static str] {
        match self {
            Build::Plain => &[],
            Build::Checked => &[OVERFLOW_CHECKS],
            Build::Traced => {
                &[OVERFLOW_CHECKS, "-Cdebuginfo=1", "-Copt-level=0", "-Cdebug-assertions=off"]
            }
            Build::Debug => &["-Cdebug-assertions=on", "-Cdebuginfo=1"],
        }
    }

    /// The same as settings of cargo's release profile, for a helper. None gets debug assertions.
    pub fn profile_settings(self) -> &'static [&'static str] {
        match self {
            Build::Plain => &[],
            Build::Checked => &["overflow-checks=true"],
            Build::Traced | Build::Debug => {
                &["overflow-checks=true", "debug=1", "strip=false", "opt-level=0"]
            }
        }
    }
}
