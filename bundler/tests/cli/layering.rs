//! The bundler's own source: imports run one way, with no cycle between files.

use crate::support::paths::{entries_of, package_folder};
use ra_ap_rustc_lexer::{FrontmatterAllowed, TokenKind, tokenize};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// A part may use only those after it.
const ORDER: &str =
    "commands runner problem pipeline judges project syntax scratch progress report";
const STAGES: &str = "review check print prune link load";

/// A module's path from the crate's root.
type Module = Vec<String>;

fn read(folder: &Path, module: &[String], files: &mut BTreeMap<Module, String>) {
    for path in entries_of(folder) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let own = if name == "mod" { module.into() } else { [module, &[name.into()]].concat() };
        if ["embedded", "skeletons"].contains(&name) {
            // These hold text for users' programs, and no modules.
            continue;
        }
        if path.is_dir() {
            read(&path, &own, files);
        } else if name != "main" && path.extension().is_some_and(|end| end == "rs") {
            files.insert(own, std::fs::read_to_string(path).unwrap());
        }
    }
}

/// The words and the punctuation marks of some code, up to its unit tests.
fn tokens_of(text: &str) -> Vec<&str> {
    let code = text.split("\n#[cfg(test)]\n").next().unwrap();
    let mut tokens = Vec::new();
    let mut start = 0;
    for token in tokenize(code, FrontmatterAllowed::No) {
        let end = start + token.len as usize;
        if !matches!(token.kind, TokenKind::Whitespace | TokenKind::LineComment { .. }) {
            tokens.push(&code[start..end]);
        }
        start = end;
    }
    tokens
}

/// Every path that a module's code spells, in a `use` or anywhere else.
fn paths_in(text: &str, module: &Module) -> Vec<Module> {
    let tokens = tokens_of(text);
    let mut paths = Vec::new();
    let mut rest = &tokens[..];
    while !rest.is_empty() {
        rest = match rest {
            [word, ":", ":", ..] if word.starts_with(char::is_alphabetic) => {
                read_tree(rest, module.clone(), &mut paths)
            }
            _ => &rest[1..],
        };
    }
    paths
}

/// Adds the paths of the `a::{b, c::d}` at the start of the tokens, and returns what follows it.
fn read_tree<'a>(
    tokens: &'a [&'a str],
    mut path: Module,
    paths: &mut Vec<Module>,
) -> &'a [&'a str] {
    let mut rest = &tokens[1..];
    match tokens[0] {
        "{" => {
            while rest[0] != "}" {
                rest =
                    if rest[0] == "," { &rest[1..] } else { read_tree(rest, path.clone(), paths) };
            }
            return &rest[1..];
        }
        "crate" => path.clear(),
        "super" => path.truncate(path.len() - 1),
        name => path.push(name.into()),
    }
    if let [":", ":", after @ ..] = rest {
        return read_tree(after, path, paths);
    }
    paths.push(path);
    rest
}

/// For each file, the other files that it uses.
fn imports() -> BTreeMap<Module, BTreeSet<Module>> {
    let mut files = BTreeMap::new();
    read(&package_folder().join("src"), &[], &mut files);
    let file_holding = |mut path: Module| {
        while !files.contains_key(&path) {
            path.pop().expect("a path leads to main.rs");
        }
        path
    };
    let mut imports = BTreeMap::new();
    for (module, text) in &files {
        let used = paths_in(text, module).into_iter().map(file_holding);
        imports.insert(module.clone(), used.filter(|other| other != module).collect());
    }
    imports
}

#[test]
fn a_path_counts_wherever_it_is_written() {
    let code = "use super::{a, b::{self, C}}; // crate::no\nfn f() { g!(crate::d::e()) }";
    let paths = paths_in(code, &vec!["top".into(), "own".into()]);
    let paths: Vec<String> = paths.iter().map(|path| path.join("::")).collect();
    assert_eq!(paths, ["top::a", "top::b::self", "top::b::C", "d::e"]);
}

#[test]
fn imports_run_down_the_parts_and_back_through_the_stages() {
    let rank = |order: &str, name: Option<&String>| {
        order.split(' ').position(|n| Some(n) == name.map(|s| &**s))
    };
    for (from, all) in imports() {
        for to in all {
            let [upper, lower] = [&from, &to].map(|module| rank(ORDER, module.first()).unwrap());
            let stages = rank(STAGES, from.get(1)).zip(rank(STAGES, to.get(1)));
            assert!(upper <= lower && stages.is_none_or(|(a, b)| a <= b), "{from:?} uses {to:?}");
        }
    }
}

#[test]
fn no_files_import_each_other() {
    let mut left = imports();
    assert!(left.values().flatten().count() > left.len());
    while let Some(leaf) = left.keys().find(|m| left[*m].iter().all(|to| !left.contains_key(to))) {
        left.remove(&leaf.clone());
    }
    assert_eq!(left, BTreeMap::new());
}
