//! The bundler as its users meet it: a command run in a Cargo package.
//!
//! Each promise has a cheap test that always runs. The slower variants, and the tests that need the
//! network or another tool, are ignored unless they are asked for.

mod bundle;
mod caches;
mod cleanup;
mod clipboard;
mod clock;
mod default_features;
mod editions;
mod errors;
mod exact;
mod fallback;
mod helper_programs;
mod home_machine;
mod in_hand;
mod interactive;
mod judges;
mod listen;
mod named_files;
mod new;
mod old_cargo;
mod overflow;
mod plain_text;
mod print_any;
mod problem_file;
mod refusals;
mod same_output;
mod sample_folders;
mod samples;
mod settings;
mod side_by_side;
mod size;
mod snippet;
mod stress;
mod submitting;
mod support;
mod too_new;
mod verdicts;
mod warnings;
