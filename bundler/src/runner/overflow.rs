//! Reads an integer overflow off what a checked build printed, and tells the user where it is.

use super::builds::Build;
use super::programs::Built;
use super::watched::Invocation;
use crate::pipeline::check::source_map::Source;
use crate::report::{shown_path, warn_once_of};
use anyhow::Result;
use std::collections::BTreeMap;
use std::sync::Mutex;

#[derive(Default)]
pub struct Overflows {
    /// By a program and a place in `std`, such as one in `sum`: the user's place that called it.
    /// A backtrace takes as long as many runs, so each is traced only once.
    callers: Mutex<BTreeMap<(Invocation, String), String>>,
}

impl Overflows {
    /// Warns if `stderr` shows an overflow, once for each place, and returns the place. `seed` is that
    /// of a stress round, and `backtrace` gives the standard error of a traced run.
    pub fn report(
        &self,
        program: &Built,
        stderr: &[u8],
        seed: Option<u64>,
        backtrace: impl FnOnce() -> Result<Vec<u8>>,
    ) -> Result<Option<String>> {
        let found = Overflow::find(stderr).filter(|_| program.build == Build::Checked);
        let Some(Overflow { message, mut place }) = found else { return Ok(None) };
        if is_in_std(&place) {
            let mut callers = self.callers.lock().unwrap();
            let key = (program.invocation.clone(), place.clone());
            if !callers.contains_key(&key) {
                callers.insert(key.clone(), caller_in(&backtrace()?).unwrap_or(place));
            }
            place = callers[&key].clone();
        }
        let (culprit, place) = match program.bundle() {
            Some(bundle) => ("solution", Source::bundle(bundle.text()).with_users_places(&place)),
            None => ("brute force", shown_path(place.as_ref())),
        };
        let occasion = seed.map(|seed| format!(" on seed {seed}")).unwrap_or_default();
        let warning = format!(
            "{place}: {message}, in the {culprit}{occasion}. The number wraps, as it would at the \
             judge; where that is meant, use `wrapping_mul` and the like"
        );
        warn_once_of(&place, warning);
        Ok(Some(place))
    }
}

/// The panic of an overflow.
struct Overflow {
    /// Such as "attempt to add with overflow".
    message: String,
    /// `FILE:LINE:COLUMN`, as the program has it.
    place: String,
}

impl Overflow {
    /// The first one, in any thread. The program may have caught it and gone on.
    fn find(stderr: &[u8]) -> Option<Overflow> {
        memchr::memmem::find(stderr, b" with overflow")?;
        let text = String::from_utf8_lossy(stderr);
        text.split("panicked at ").skip(1).find_map(Overflow::parse)
    }

    /// `text` follows "panicked at ".
    fn parse(text: &str) -> Option<Overflow> {
        let mut lines = text.lines();
        let first = lines.next()?;
        let (message, place) = match first.strip_prefix('\'') {
            // Before Rust 1.73, the message came first and in quotes.
            Some(quoted) => quoted.split_once("', ")?,
            None => (lines.next()?, first.strip_suffix(':')?),
        };
        let is_overflow = message.starts_with("attempt to ") && message.ends_with(" with overflow");
        is_overflow.then(|| Overflow { message: message.into(), place: place.into() })
    }
}

/// The innermost place outside `std`, in the backtrace of the first overflow.
fn caller_in(stderr: &[u8]) -> Option<String> {
    let text = String::from_utf8_lossy(stderr);
    let (_, backtrace) = text.split_once(" with overflow")?;
    let mut places = backtrace.lines().filter_map(|line| line.trim().strip_prefix("at "));
    places.find(|place| !is_in_std(place)).map(String::from)
}

fn is_in_std(place: &str) -> bool {
    let place = place.replace('\\', "/");
    ["core", "alloc", "std"].iter().any(|name| place.contains(&format!("library/{name}/src/")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_forms_of_a_panic_are_read() {
        for printed in [
            "thread 'main' (7) panicked at a.rs:5:9:\nattempt to add with overflow\nnote: run",
            "thread 'main' panicked at a.rs:5:9:\r\nattempt to add with overflow\r\n",
            "thread 'main' panicked at 'attempt to add with overflow', a.rs:5:9\n",
            "panicked at a.rs:1:1:\nother\npanicked at a.rs:5:9:\nattempt to add with overflow",
        ] {
            let Overflow { message, place } = Overflow::find(printed.as_bytes()).unwrap();
            assert_eq!([message, place], ["attempt to add with overflow", "a.rs:5:9"]);
        }
        assert!(
            Overflow::find(b"panicked at a.rs:5:9:\nmy attempt to add with overflow").is_none()
        );
    }
}
