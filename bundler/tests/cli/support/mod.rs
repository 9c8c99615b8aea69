//! What the tests share. There is no test in this folder.

mod compiler;
mod oracle;
mod outcome;
mod package;
pub mod paths;
mod small_programs;

pub use oracle::{assert_bundles_match_cargo, assert_first_bundle_matches_cargo, output_of_source};
pub use outcome::{Outcome, run};
pub use package::Package;
pub use small_programs::{DO_NOTHING, PRINT_SEED, READ_N, REPEAT_INPUT};
