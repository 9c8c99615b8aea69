//! Rust source as the stages see it: text that remembers its origin, tokens, items and names.

pub mod cfg;
pub mod expand;
pub mod globs;
pub mod index;
mod items;
pub mod paths;
pub mod resolve;
pub mod text;
pub mod tokens;
