//! How messages look. `anstream` drops the colour off a terminal and under `NO_COLOR`.

use clap::builder::styling::AnsiColor;
use std::path::Path;

pub fn coloured(color: AnsiColor, text: &str) -> String {
    let style = color.on_default().bold();
    format!("{style}{text}{style:#}")
}

pub fn warn(message: impl std::fmt::Display) {
    anstream::eprintln!("{} {message}", coloured(AnsiColor::Yellow, "warning:"));
}

/// A path as the user would type it from the current folder.
pub fn shown_path(path: &Path) -> String {
    let here = std::env::current_dir().unwrap_or_default();
    let relative = path.strip_prefix(here).ok().filter(|rest| !rest.as_os_str().is_empty());
    visible(&relative.unwrap_or(path).to_string_lossy())
}

/// A name or a value of the user's, with no character that a terminal would obey.
pub fn visible(text: &str) -> String {
    let mut shown = String::new();
    for c in text.chars() {
        if c.is_control() {
            shown.extend(c.escape_debug());
        } else {
            shown.push(c);
        }
    }
    shown
}

/// The text, with each path under the current folder as [`shown_path`] gives it.
pub fn with_shown_paths(text: &str) -> String {
    match std::env::current_dir() {
        Ok(here) if here.parent().is_some() => text.replace(&*here.join("").to_string_lossy(), ""),
        _ => text.into(),
    }
}

/// The line of the byte at `position`, counted from 1.
pub fn line_number(text: &[u8], position: usize) -> usize {
    memchr::memchr_iter(b'\n', &text[..position]).count() + 1
}

pub fn kibibytes(bytes: usize) -> String {
    format!("{:.1} KiB", bytes as f64 / 1024.0)
}

/// What to say after "there is no such name": the near ones, or else a sample of all.
pub fn suggestions<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> String {
    const NEAR: f64 = 0.75;
    let closeness =
        |other: &str| if other.contains(name) { 1.0 } else { strsim::jaro_winkler(name, other) };
    let mut names: Vec<&str> = known.collect();
    names.sort_by(|a, b| closeness(b).total_cmp(&closeness(a)).then(a.cmp(b)));
    names.dedup();
    let Some(nearest) = names.first() else { return "there are none".into() };
    if closeness(nearest) > NEAR {
        names.retain(|other| closeness(other) > NEAR);
        names.truncate(5);
        format!("did you mean {}?", names.join(", "))
    } else {
        names.truncate(8);
        format!("the nearest are {}", names.join(", "))
    }
}
