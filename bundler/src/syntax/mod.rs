//! Rust source as the stages see it: text, tokens, items and names.
//!
//! In goes the content of a file. Out come its [`text::Text`], its token trees, its items, and an
//! [`index::Index`] of what each path refers to. For example, `use a::{b, c};` is five tokens, of
//! which the braces with their content are one; it is one item; and it makes two import nodes.
//!
//! # How a token knows its file and line
//!
//! No token stores a place. Its address tells it:
//!
//! - **What is leaked.** [`origins::register`] leaks the content of each file, and notes its address
//!   and path in a global map. Text that a stage makes up is leaked too, but not noted. So are token
//!   trees, which is why slices of syntax are `'static`. A run is short, so the memory is no loss.
//! - **Why.** A lexeme's text is a slice of that content, and stays the same slice however often the
//!   stages cut, move and splice the code round it. [`origins::locate`] looks the slice's address up
//!   in the map. So an error in the finished bundle leads to the user's own line, and no stage has
//!   to keep a source map.
//! - **What code must never do.** It must not move the user's code through a `String`, by `format!`
//!   or `to_string`: the copy has another address, so its errors would point at its neighbour. Use
//!   [`text::Text::push_slice`] or [`tokens::spell`]. And it must not free or change a registered
//!   file, or other text could come to lie at its address.

pub mod attributes;
pub mod cfg;
pub mod edits;
pub mod expand;
mod fragments;
pub mod globs;
pub mod impls;
pub mod index;
pub mod items;
pub mod lexer;
pub mod nesting;
pub mod nodes;
pub mod origins;
pub mod paths;
pub mod text;
pub mod tokens;
