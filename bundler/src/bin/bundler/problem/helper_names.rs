//! The one rule for what a helper's name means: `a_gen` is the generator of the solution `a`.
//!
//! The harness of `cargo test` includes this file too, so it uses only `std`.

use std::path::Path;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Generator,
    BruteForce,
    Checker,
    Interactor,
}

impl Role {
    pub const ALL: [Role; 4] = [Role::Generator, Role::BruteForce, Role::Checker, Role::Interactor];

    /// What a helper's name ends in, after `_`.
    pub fn ending(self) -> &'static str {
        match self {
            Role::Generator => "gen",
            Role::BruteForce => "brute",
            Role::Checker => "checker",
            Role::Interactor => "interactor",
        }
    }

    pub fn with_ending(ending: &str) -> Option<Role> {
        Role::ALL.into_iter().find(|role| role.ending() == ending)
    }
}

impl std::fmt::Display for Role {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Role::Generator => "generator",
            Role::BruteForce => "brute force",
            Role::Checker | Role::Interactor => self.ending(),
        })
    }
}

/// What a program may be called. The two names differ in cargo-compete's layout, where the file
/// `a.rs` is the target `abc300-a`.
#[derive(Clone, Copy)]
pub struct Names<'a> {
    package: &'a str,
    target: &'a str,
    file_stem: &'a str,
}

impl<'a> Names<'a> {
    pub fn new(package: &'a str, target: &'a str, file: &'a Path) -> Names<'a> {
        let stem = file.file_stem().and_then(|stem| stem.to_str());
        Names { package, target, file_stem: stem.filter(|&stem| stem != "main").unwrap_or(target) }
    }

    /// The target's name, and then the file's if that is another.
    pub fn spellings(self) -> Vec<&'a str> {
        let mut spellings = vec![self.target, self.file_stem];
        spellings.dedup();
        spellings
    }
}

/// What a name such as `a_gen` or `a_naive` says of a program.
pub struct Kinship<T> {
    /// With none, the name leaves open whether it is a helper or a second try.
    pub role: Option<Role>,
    /// Those that it is named after. Several packages may have one of that name.
    pub solutions: Vec<T>,
}

/// `None` for a name that is like no helper's. `all` are the programs of the workspace.
pub fn kinship<T: Copy>(program: Names, all: &[(Names, T)]) -> Option<Kinship<T>> {
    let spellings = program.spellings();
    for (start, ending) in spellings.iter().filter_map(|name| name.rsplit_once('_')) {
        let Some(role) = Role::with_ending(ending) else { continue };
        let mut solutions = called_in(program.package, start, all);
        if solutions.is_empty() {
            solutions = those(all, |other| other.target == start);
        }
        if !solutions.is_empty() {
            return Some(Kinship { role: Some(role), solutions });
        }
    }
    for name in spellings {
        for (end, _) in name.match_indices('_') {
            let solutions = called_in(program.package, &name[..end], all);
            if !solutions.is_empty() {
                return Some(Kinship { role: None, solutions });
            }
        }
    }
    // A bare `gen` or `brute` may help any solution.
    Role::with_ending(program.file_stem).map(|_| Kinship { role: None, solutions: Vec::new() })
}

/// The programs of a package that have this name, or else a file of this name.
fn called_in<T: Copy>(package: &str, name: &str, all: &[(Names, T)]) -> Vec<T> {
    let by_target = those(all, |other| other.package == package && other.target == name);
    if !by_target.is_empty() {
        return by_target;
    }
    those(all, |other| other.package == package && other.file_stem == name)
}

fn those<T: Copy>(all: &[(Names, T)], test: impl Fn(&Names) -> bool) -> Vec<T> {
    all.iter().filter(|(names, _)| test(names)).map(|&(_, program)| program).collect()
}
