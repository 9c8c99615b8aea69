//! What the tests and benchmarks of the snippets and the problems share.

// The bundler depends on no other member, so the two files that its tests need too live with it.
#[path = "../../../bundler/tests/cli/support/compiler.rs"]
pub mod compiler;
#[path = "../../../bundler/tests/cli/support/paths.rs"]
pub mod paths;

pub mod assertions;
pub mod programs;
pub mod random;
pub mod snippet_sources;
