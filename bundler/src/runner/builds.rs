//! The ways in which a Rust program is built. Each is optimised.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Build {
    /// As the judge builds it: a number that overflows wraps.
    Plain,
    /// It stops at an overflow, and until then does what the plain build does.
    Checked,
    /// The same, with the lines that a backtrace needs.
    Traced,
    /// For `--debug`, which takes its verdicts from this build.
    Debug,
}

impl Build {
    pub fn rustc_flags(self) -> &'static [&'static str] {
        match self {
            Build::Plain => &[],
            Build::Checked => &["-Coverflow-checks=on"],
            Build::Traced => &["-Coverflow-checks=on", "-Cdebuginfo=1"],
            Build::Debug => &["-Coverflow-checks=on", "-Cdebug-assertions=on", "-Cdebuginfo=1"],
        }
    }

    /// The same as settings of cargo's release profile, for a helper. None gets debug assertions.
    pub fn profile_settings(self) -> &'static [&'static str] {
        match self {
            Build::Plain => &[],
            Build::Checked => &["overflow-checks=true"],
            Build::Traced | Build::Debug => &["overflow-checks=true", "debug=1", "strip=false"],
        }
    }
}
