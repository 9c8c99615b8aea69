//! Each snippet against a model that uses no hashing, on seeded input.

mod anti_hash;
mod array_hash;
mod collision;
mod deque_hash;
mod dynamic_string_hash;
mod element_types;
mod field;
mod grid_hash;
mod inputs;
mod keys;
mod mod_hash;
mod multiset_hash;
mod pasting;
mod path_hash;
mod rope_hash;
mod set_hash;
mod shape_hash;
mod short;
mod siblings;
mod string_hash;
mod structured;
mod tables;
mod tree_hash;
mod vocabulary;
mod weak_hashes;
mod xor_hash;
