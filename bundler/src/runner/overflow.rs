//! Reads an integer overflow off what a checked build printed.

/// The panic of an overflow.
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
        let is_overflow = message.starts_with("attempt to ") && message.ends_with(" with overflow");
        is_overflow.then(|| Overflow { message: message.into(), place: place.into() })
    }

    /// As in `sum` or `pow`. Only a backtrace tells which line of the user's called that.
    pub fn is_in_std(&self) -> bool {
        is_in_std(&self.place)
    }
}

/// The innermost place outside `std`, in the backtrace of the first overflow.
pub fn caller_in(stderr: &[u8]) -> Option<String> {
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
