//! Rust source as the stages see it: text, tokens, items and names.
//!
//! A run is short, so no syntax is ever freed, and slices of it are `'static`.

pub mod attributes;
pub mod cfg;
pub mod edits;
pub mod expand;
mod fragments;
pub mod globs;
pub mod impls;
pub mod index;
pub mod items;
mod lexer;
pub mod nodes;
pub mod origins;
pub mod paths;
pub mod text;
pub mod tokens;
