//! The command line. Cargo gives the same one to every test program, so this one must take all that
//! libtest takes, which is more than libtest-mimic does.

use libtest_mimic::{Arguments, Trial};
use std::num::NonZeroUsize;

const FLAGS_WITH_VALUES: [&str; 6] =
    ["--color", "--format", "--logfile", "--skip", "--test-threads", "-Z"];

/// Reads the arguments, and keeps the tests that match any of the filters among them.
pub fn read(tests: &mut Vec<Trial>) -> Arguments {
    let mut words = std::env::args();
    let mut flags = vec![words.next().unwrap_or_default()];
    let mut filters = Vec::new();
    let mut is_quiet = false;
    while let Some(word) = words.next() {
        match word.as_str() {
            "--" => filters.extend(words.by_ref()),
            // libtest-mimic never captures.
            "--no-capture" | "--nocapture" => {}
            // libtest-mimic refuses this beside `--format`.
            "-q" | "--quiet" => is_quiet = true,
            flag if FLAGS_WITH_VALUES.contains(&flag) => {
                flags.push(word);
                flags.extend(words.next());
            }
            flag if flag.starts_with('-') => flags.push(word),
            _ => filters.push(word),
        }
    }
    let mut arguments = Arguments::from_iter(flags);
    arguments.quiet = is_quiet && arguments.format.is_none();
    if let Ok(count) = std::env::var("RUST_TEST_THREADS")
        && arguments.test_threads.is_none()
    {
        let count: NonZeroUsize =
            count.parse().expect("RUST_TEST_THREADS must be a positive integer");
        arguments.test_threads = Some(count.get());
    }
    if !filters.is_empty() {
        let matches = |name: &str, filter: &str| {
            if arguments.exact { name == filter } else { name.contains(filter) }
        };
        tests.retain(|test| filters.iter().any(|filter| matches(test.name(), filter)));
    }
    arguments
}
