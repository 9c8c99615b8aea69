//! What the tests and benchmarks of the snippets and the problems share. The bundler depends on no
//! other member, so its tests have their own support.

pub mod assertions;
pub mod compiler;
pub mod programs;
pub mod random;
pub mod snippet_sources;
