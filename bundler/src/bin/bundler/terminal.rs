//! How the commands print errors, figures, users' bytes, and commands to type.

use bundler::report::{coloured, shown_path, visible, warn};
use clap::builder::styling::AnsiColor;
use std::collections::BTreeSet;
use std::path::{MAIN_SEPARATOR, Path};
use std::sync::Mutex;

/// For what would otherwise be said of every case.
pub fn warn_once(message: impl std::fmt::Display) {
    warn_once_of(&message.to_string(), message);
}

/// As [`warn_once`], for a message whose figures differ from case to case.
pub fn warn_once_of(topic: &str, message: impl std::fmt::Display) {
    static TOPICS: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    if TOPICS.lock().unwrap().insert(topic.into()) {
        warn(message);
    }
}

pub fn error(error: &anyhow::Error) {
    anstream::eprintln!("{} {error:#}", coloured(AnsiColor::Red, "error:"));
}

/// Ends an error with the destinations that were not written, lest the last problem be submitted.
pub fn with_what_is_stale(
    error: anyhow::Error,
    file: Option<&Path>,
    has_clipboard: bool,
) -> anyhow::Error {
    let stale = match (file.map(shown_path), has_clipboard) {
        (None, false) => return error,
        (None, true) => "the clipboard still holds what it".into(),
        (Some(file), false) => format!("{file} still holds what it"),
        (Some(file), true) => format!("{file} and the clipboard still hold what they"),
    };
    anyhow::anyhow!("{error:#}\nnote: {stale} held before, and not this result")
}

/// One word of a command, in which a shell expands nothing. On Windows that shell is PowerShell.
pub fn quoted(word: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "-_.,=:/".contains(c) || c == MAIN_SEPARATOR;
    if !word.is_empty() && word.chars().all(is_plain) {
        return word.into();
    }
    let inner_quote = if cfg!(windows) { "''" } else { r"'\''" };
    format!("'{}'", visible(word).replace('\'', inner_quote))
}

/// One of the bundler's commands with its arguments, as the user would type it: by its alias in the kit.
pub fn as_typed(arguments: &[impl AsRef<str>]) -> String {
    let is_by_alias = std::env::var("CARGO_PKG_NAME").is_ok_and(|n| n == env!("CARGO_PKG_NAME"));
    let mut line = String::from(if is_by_alias { "cargo" } else { "bundler" });
    for (i, argument) in arguments.iter().map(AsRef::as_ref).enumerate() {
        line += &match argument {
            "test" if i == 0 && is_by_alias => " samples".into(),
            "new" if i == 0 && is_by_alias => " solve".into(),
            _ => format!(" {}", quoted(argument)),
        };
    }
    line
}

pub fn mebibytes(bytes: u64) -> String {
    format!("{:.1} MiB", bytes as f64 / f64::from(1 << 20))
}

/// Writes to standard output untouched. A reader that has gone away is no error.
pub fn print_raw(text: &str) -> anyhow::Result<()> {
    use std::io::Write;
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(anyhow::Error::new(error).context("cannot write to standard output"))
        }
        _ => Ok(()),
    }
}

/// At most `limit` bytes, with control and invisible characters made visible.
pub fn clip(bytes: &[u8], limit: usize) -> String {
    let mut visible = String::new();
    for c in String::from_utf8_lossy(&bytes[..bytes.len().min(limit)]).chars() {
        if c.is_ascii_graphic() || c == '\t' {
            visible.push(c);
        } else {
            visible.extend(c.escape_debug());
        }
    }
    if bytes.len() > limit {
        visible += "...";
    }
    visible
}
