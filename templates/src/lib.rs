//! Randomly keyed hashes for competitive programming.
//!
//! Each module is one file that depends only on `std`: import it, or paste it. Keys are drawn
//! from the OS once per process; set the environment variable `HASH_SEED` to fix them.
#![warn(missing_docs)]

pub mod anti_hash;
pub mod chained_table;
pub mod collision;
pub mod deque_hash;
pub mod dynamic_string_hash;
pub mod field;
pub mod grid_hash;
pub mod mod_hash;
pub mod multiset_hash;
pub mod open_table;
pub mod path_hash;
pub mod rope_hash;
pub mod set_hash;
pub mod string_hash;
pub mod tree_hash;
pub mod xor_hash;
