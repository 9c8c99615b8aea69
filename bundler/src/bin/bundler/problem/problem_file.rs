//! `problem.toml`: a problem's settings, kept in its sample folder.

use super::saved_text;
use crate::terminal::clip;
use anyhow::{Result, anyhow};
use bundler::report::{line_number, shown_path, visible};
use bundler::scratch::put_in_place;
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};
use std::time::Duration;

const FILE_NAME: &str = "problem.toml";

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Problem {
    pub name: Option<String>,
    pub group: Option<String>,
    pub url: Option<String>,
    pub judge: Option<String>,
    pub time_limit: Option<Seconds>,
    pub memory_limit: Option<Mebibytes>,
    pub tolerance: Option<Tolerance>,
    pub ignore_case: Option<bool>,
    pub exact: Option<bool>,
    pub interactive: Option<bool>,
    pub input_file: Option<FileName>,
    pub output_file: Option<FileName>,
}

/// A name that stays inside its folder on every platform.
#[derive(Clone, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct FileName(pub String);

impl TryFrom<String> for FileName {
    type Error = &'static str;
    fn try_from(name: String) -> Result<FileName, &'static str> {
        let is_plain = !name.trim_matches(['.', ' ']).is_empty()
            && !name.contains(|c: char| c.is_control() || r#"/\:*?"<>|"#.contains(c));
        is_plain.then_some(FileName(name)).ok_or("expected a plain file name, such as input.txt")
    }
}

/// A number within a range, from the command line or the file.
macro_rules! checked_number {
    ($name:ident, $range:expr, $expectation:literal) => {
        #[derive(Clone, Copy, Serialize, Deserialize)]
        #[serde(try_from = "f64")]
        pub struct $name(pub f64);

        impl TryFrom<f64> for $name {
            type Error = &'static str;
            fn try_from(x: f64) -> Result<$name, &'static str> {
                $range.contains(&x).then_some($name(x)).ok_or($expectation)
            }
        }

        impl std::str::FromStr for $name {
            type Err = &'static str;
            fn from_str(text: &str) -> Result<$name, &'static str> {
                text.parse().unwrap_or(f64::NAN).try_into()
            }
        }
    };
}

checked_number!(Seconds, 1e-9..1e19, "expected a positive number of seconds");
checked_number!(Mebibytes, 1.0..1e12, "expected a number of MiB, at least 1");
checked_number!(Tolerance, 0.0..1.0, "expected a number from 0 to below 1, such as 1e-6");

impl Mebibytes {
    pub fn in_bytes(self) -> u64 {
        (self.0 * f64::from(1 << 20)) as u64
    }
}

impl From<Seconds> for Duration {
    fn from(seconds: Seconds) -> Duration {
        Duration::from_secs_f64(seconds.0)
    }
}

pub fn path(folder: &Path) -> PathBuf {
    folder.join(FILE_NAME)
}

impl Problem {
    /// With no file, nothing is set.
    pub fn read(folder: &Path) -> Result<Problem> {
        let path = path(folder);
        if !path.exists() {
            return Ok(Problem::default());
        }
        let bytes = saved_text::tidy(&saved_text::read(&path)?);
        let text = str::from_utf8(&bytes).map_err(|error| {
            mistake(&path, &bytes, error.valid_up_to(), "it is not UTF-8; save it as UTF-8")
        })?;
        toml::from_str(text).map_err(|error| {
            mistake(&path, &bytes, error.span().unwrap_or_default().start, error.message())
        })
    }

    /// As a problem that only has a name is.
    pub fn named(name: &str) -> Problem {
        Problem { name: Some(name.into()), ..Problem::default() }
    }

    /// Writes down the keys that the folder's file lacks, and counts them. The rest stays as it is.
    pub fn add_to(&self, folder: &Path) -> Result<usize> {
        let path = path(folder);
        let stored = toml::Table::try_from(Problem::read(folder)?)?;
        let mut lacking = toml::Table::try_from(self)?;
        lacking.retain(|key, _| !stored.contains_key(key));
        if lacking.is_empty() {
            return Ok(0);
        }
        let mut text = if path.exists() { saved_text::read(&path)? } else { Vec::new() };
        if !text.is_empty() {
            text = saved_text::with_line_feeds(&text).into();
        }
        // As a `Problem` again, the keys come in its order.
        let count = lacking.len();
        text.extend(toml::to_string(&lacking.try_into::<Problem>()?)?.bytes());
        put_in_place(&path, |draft| Ok(std::fs::write(draft, text)?))?;
        Ok(count)
    }
}

/// An error about the value of a key that the file has.
pub fn mistake_in(folder: &Path, key: &str, error: anyhow::Error) -> anyhow::Error {
    let bytes = saved_text::tidy(&saved_text::read(&path(folder)).unwrap_or_default());
    let text = String::from_utf8_lossy(&bytes);
    let table = toml::de::DeTable::parse(&text).ok();
    let position = table.and_then(|table| Some(table.get_ref().get(key)?.span().start));
    mistake(&path(folder), &bytes, position.unwrap_or(0), &format!("{error:#}"))
}

/// Quotes the line, which has the key.
fn mistake(path: &Path, text: &[u8], position: usize, message: &str) -> anyhow::Error {
    let number = line_number(text, position);
    let line = text.split(|&byte| byte == b'\n').nth(number - 1).unwrap_or_default();
    let message = visible(message);
    anyhow!("{}:{number}: {message}\n    {}", shown_path(path), clip(line, 160))
}
