//! Reads an integer overflow off what a checked build printed.

/// The panic of an overflow that would have wrapped, had there been no check.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Overflow {
    /// Such as "attempt to add with overflow".
    pub message: String,
    /// `FILE:LINE:COLUMN`, as the program has it.
    pub place: String,
}

impl Overflow {
    /// The first one, in any thread. The program may have caught it and gone on.
    pub fn find(stderr: &[u8]) -> Option<Overflow> {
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
        let operation = message.strip_prefix("attempt to ")?.strip_suffix(" with overflow")?;
        // These two panic in every build.
        let wraps = !["divide", "calculate the remainder"].contains(&operation);
        wraps.then(|| Overflow { message: message.into(), place: place.into() })
    }

    /// As one in `sum` or `pow` is.
    pub fn is_in_std(&self) -> bool {
        is_in_std(&self.place)
    }

    /// Moves it to the innermost place outside `std`, by the backtrace of the first overflow.
    pub fn move_to_caller(&mut self, traced_stderr: &[u8]) {
        let text = String::from_utf8_lossy(traced_stderr);
        let Some((_, backtrace)) = text.split_once(" with overflow") else { return };
        let mut places = backtrace.lines().filter_map(|line| line.trim().strip_prefix("at "));
        if let Some(caller) = places.find(|place| !is_in_std(place)) {
            self.place = caller.trim_start_matches("./").into();
        }
    }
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
