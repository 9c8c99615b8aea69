//! Inlines a program and the library code that it uses into one file that a judge accepts.
//!
//! ```
//! use bundler::{Judge, Options, Project, Verify, bundle};
//! # let folder = tempfile::tempdir()?;
//! # let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text);
//! # std::fs::create_dir(folder.path().join("src"))?;
//! # write("Cargo.toml", "[package]\nname = 'kit'\nedition = '2021'\n[workspace]")?;
//! write("src/lib.rs", "pub fn used() {} pub fn spare() {}")?;
//! write("src/main.rs", "fn main() { kit::used() }")?;
//! let main_file = folder.path().join("src/main.rs").display().to_string();
//!
//! let project = Project::containing(Some(&main_file))?;
//! let program = project.find(&main_file)?;
//! let options = Options::for_judge(Judge::default());
//! let bundled = bundle(&project, program, &options, Verify::Check)?;
//!
//! assert!(bundled.text().contains("pub fn used()"));
//! assert!(!bundled.text().contains("spare"));
//! # anyhow::Ok(())
//! ```
//!
//! **This API is not promised.** It is what the `bundler` binary needs, and changes with that. The
//! command line is the way to use the bundler.
//!
//! Imports run from `pipeline` to `judges` to `project` to `syntax`.

mod judges;
mod pipeline;
mod progress;
mod project;
pub mod report;
pub mod scratch;
mod syntax;

// Making a bundle.
pub use judges::settings::Settings;
pub use judges::{CODEFORCES_KIB, Judge};
pub use pipeline::options::{Options, Verify};
pub use pipeline::trimmed_snippet::TrimmedSnippet;
pub use pipeline::{Bundle, bundle, has_mark};
pub use project::features::Features;
pub use project::{Program, Project, is_source_path};

// Building it, and other programs, as the judge would.
pub use judges::variables::Variables;
pub use pipeline::build_lone_file;
pub use pipeline::check::source_map::Source;
pub use pipeline::load::lone_package::LonePackage;
pub use pipeline::load::program_files::files_of;
pub use pipeline::options::{Executable, OVERFLOW_CHECKS};

// Running cargo.
pub use progress::during;
pub use project::cache::resolve;
pub use project::cargo::{
    artifacts_of, digest, keyed_path, output_of, parse_metadata, set_rustflags,
};
