//! What loading gives: each crate as one piece of code.

use super::files::SourceFile;
use crate::syntax::cfg::CfgOptions;
use crate::syntax::edits::Code;
use cargo_metadata::{Package, Target};
use std::collections::BTreeMap;

#[derive(Clone)]
pub struct Crate<'a> {
    pub package: &'a Package,
    pub target: &'a Target,
    /// The name that it was first asked for by. The solution has none.
    pub name: String,
    pub code: Code,
    /// What that code was made from.
    pub files: Vec<SourceFile>,
    pub options: CfgOptions,
    /// The other crates that its code names.
    pub externs: BTreeMap<String, Extern>,
}

#[derive(Clone, PartialEq)]
pub enum Extern {
    /// The position among the loaded crates.
    Inlined(usize),
    /// A crate outside the bundle, by its name there: one that the judge has, or a deferred one.
    Provided(String),
}

impl Crate<'_> {
    pub fn edition(&self) -> u16 {
        crate::project::edition(self.target)
    }

    /// A procedural macro's code is never inlined, so it has no need of migrating.
    pub fn is_older_than(&self, edition: u16) -> bool {
        self.edition() < edition && !self.target.is_proc_macro()
    }

    pub fn is_library(&self) -> bool {
        !self.name.is_empty()
    }
}
