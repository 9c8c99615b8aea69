//! A problem on disk: its `problem.toml`, its samples, and how their files are paired and read.
//!
//! In goes a sample folder. Out come a [`problem_file::Problem`] and the [`samples::Case`]s. For
//! example, a folder with `1.in` and `1.ans` has the one case `1`, and no settings.

pub mod folders;
pub mod helpers;
mod pairing;
pub mod problem_file;
pub mod samples;
pub mod saved_text;
pub mod saving;
pub mod strays;
