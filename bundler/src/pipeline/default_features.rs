//! Warns of a feature that is on only by default, and that decides something in the bundle.
//!
//! With `default = ["local"]`, the bundle gets the `main` under `#[cfg(feature = "local")]`. Pasted at
//! the judge, the same file would get the other one.

use super::load::crates::Crate;
use crate::project::graph::Graph;
use crate::report::warn;
use crate::syntax::attributes::{self, exported_macro_name};
use crate::syntax::cfg::{Options, predicate};
use crate::syntax::edits::Code;
use crate::syntax::origins::{self, address};
use crate::syntax::tokens::{self, Token, Tokens, starts_with};
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// Looks through the files as they were written, since the bundle has no such `cfg` left.
struct Search<'a> {
    /// The features that are on only by default.
    suspects: BTreeSet<String>,
    /// The solution's options, and the same without the suspects.
    at_home: &'a Options,
    at_judge: Options,
    /// The addresses of the bundle's tokens.
    kept: HashSet<usize>,
    /// By feature: the first place where it decides something.
    found: BTreeMap<String, &'static Token>,
}

#[derive(Clone, Copy)]
struct Scope {
    /// A feature here is one of the solution's package.
    has_own_features: bool,
    /// The bundle has all of this code that is on. Elsewhere it has only the items in use.
    is_whole: bool,
}

pub fn warn_where_decisive(bundle: Code, crates: &[Crate], graph: &Graph) {
    let own = graph.program.package;
    let suspects = &graph.features(own) - &graph.program.chosen_features();
    if suspects.is_empty() {
        return;
    }
    let at_home = &crates[0].options;
    let mut at_judge = at_home.clone();
    for name in &suspects {
        at_judge.on.remove(&format!("feature=\"{name}\""));
    }
    let kept = bundle.text.lexemes().iter().map(|lexeme| address(lexeme.text)).collect();
    let mut search = Search { suspects, at_home, at_judge, kept, found: BTreeMap::new() };
    for member in crates {
        let has_own_features = member.package.id == own.id;
        let scope = Scope { has_own_features, is_whole: !member.is_library() };
        for file in &member.files {
            search.walk(file.code.tokens, scope);
        }
    }
    for (name, token) in search.found {
        let Some(place) = origins::locate(token.text) else { continue };
        warn(format!(
            "{place}: the feature `{name}` is on only by default, and decides what is submitted; \
             give --no-default-features to turn it off, or --features {name} to keep it"
        ));
    }
}

impl Search<'_> {
    fn walk(&mut self, tokens: Tokens, scope: Scope) {
        for (i, token) in tokens.iter().enumerate() {
            let (before, rest) = tokens.split_at(i);
            if let Some(attribute) = attributes::leading(rest) {
                let item = attributes::skip(&rest[attribute.len()..]).first();
                let matters = scope.is_whole || item.is_some_and(|start| self.is_kept(start));
                if scope.has_own_features && matters {
                    self.examine(attributes::content(attribute));
                }
            } else if starts_with(rest, &["cfg", "!"]) {
                if scope.has_own_features && self.is_kept(token) {
                    self.examine(rest);
                }
            } else if !token.children.is_empty() && self.is_kept(token) {
                self.walk(token.children, scope_after(before, scope));
            }
        }
    }

    fn is_kept(&self, token: &Token) -> bool {
        self.kept.contains(&address(token.text))
    }

    /// Notes the suspects in the `cfg` that the tokens start with, if they change its value.
    fn examine(&mut self, tokens: Tokens) {
        let Some(predicate) = predicate(tokens) else { return };
        if self.at_home.evaluate(predicate) == self.at_judge.evaluate(predicate) {
            return;
        }
        tokens::for_each_suffix(predicate, &mut |rest| {
            if starts_with(rest, &["feature", "=", "_"])
                && let Some(name) = rest[2].string_value()
                && self.suspects.contains(&name)
            {
                self.found.entry(name).or_insert(&rest[0]);
            }
        });
    }
}

/// The scope inside the brackets that follow `before`.
fn scope_after(before: &[Token], outer: Scope) -> Scope {
    let head = before.iter().rev().take_while(|token| !token.is_any("; {"));
    let first_keyword = head.filter(|token| token.is_any("fn mod impl trait")).last();
    let holds_items = first_keyword.is_some_and(|keyword| !keyword.is("fn"));
    Scope {
        // An exported macro tests the features of the crate that calls it.
        has_own_features: outer.has_own_features || exported_macro_name(before).is_some(),
        is_whole: outer.is_whole || !holds_items,
    }
}
