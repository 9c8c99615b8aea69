//! The bundler as its users meet it: a command run in a Cargo package.

mod bundle;
mod clipboard;
mod judges;
mod new;
mod package;
mod refusals;
mod repair;
mod same_output;
mod samples;
mod settings;
mod size;
mod snippet;
mod stress;
