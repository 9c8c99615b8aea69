//! A problem on disk: its `problem.toml`, its samples, its helpers, and which one is in hand.
//!
//! In goes a sample folder. Out come a [`problem_file::Problem`] and the [`samples::Case`]s. For
//! example, a folder with `1.in` and `1.ans` has the one case `1`, and no settings.

pub mod choice;
pub mod edits;
pub mod folders;
pub mod helper_names;
pub mod helpers;
mod in_hand;
mod pairing;
pub mod problem_file;
pub mod samples;
pub mod saved_text;
pub mod saving;
pub mod skeleton;
pub mod starters;
pub mod strays;
