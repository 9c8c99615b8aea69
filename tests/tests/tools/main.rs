//! The programs that serve the solved problems: checkers, the hack generator, and the bundler.

mod checkers;
mod commands;
mod compile_cache;
mod hack_generator;
