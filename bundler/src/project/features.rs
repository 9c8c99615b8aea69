//! Cargo's features: those that the user asks for, and all that they turn on.

use cargo_metadata::Package;
use std::collections::BTreeSet;

/// What cargo's two flags say.
#[derive(Clone, Copy, Default)]
pub struct Features<'a> {
    /// The arguments of `--features`.
    pub named: &'a [String],
    /// Unlike cargo's flag, this holds for the user's own libraries too.
    pub omits_default: bool,
}

/// One feature of one package.
#[derive(Clone, PartialEq)]
pub struct Feature<'a> {
    pub package: &'a Package,
    pub name: String,
}

/// These features of a package, with all that they turn on in it.
pub fn implied_by(package: &Package, mut features: Vec<String>) -> BTreeSet<String> {
    let mut all = BTreeSet::new();
    while let Some(feature) = features.pop() {
        let implied = package.features.get(&feature).into_iter().flatten();
        if all.insert(feature) {
            // `dependency/feature` turns on the feature that is named for the dependency.
            features.extend(implied.filter_map(|entry| entry.split('/').next()).map(String::from));
        }
    }
    all
}
