//! Settles the `cfg` conditions inside macros. This waits until every crate is loaded, because a
//! condition in an exported macro is about the crate that calls it.

use super::crates::Crate;
use super::refusal::refusal;
use crate::syntax::attributes::{content, exported_macro_name, leading};
use crate::syntax::cfg::{CfgOptions, predicate};
use crate::syntax::edits::Edits;
use crate::syntax::tokens::{self, Token, ends_with, ends_with_macro_name, extent, starts_with};
use anyhow::Result;
use std::cell::LazyCell;
use std::collections::{BTreeMap, BTreeSet};

/// Who may call a macro.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Caller<'a> {
    Crate(usize),
    ExportedMacro(&'a str),
}

/// By the name of a macro: who calls it.
type Calls<'a> = BTreeMap<&'a str, BTreeSet<Caller<'a>>>;

struct Settler<'a, 'b> {
    edits: Edits,
    /// Some macro builds a `cfg` from its arguments, so a bare `feature = "x"` may be a predicate.
    takes_predicates: bool,
    callers_of: &'b dyn Fn(&str) -> Vec<&'a CfgOptions>,
}

pub fn settle(crates: &mut [Crate]) -> Result<()> {
    let before = crates.to_owned();
    let mut takes_predicates = false;
    for member in before.iter().filter(|member| member.code.text.contains("cfg")) {
        tokens::for_each_suffix(member.code.tokens, &mut |rest| {
            takes_predicates |=
                predicate(rest).is_some_and(|predicate| tokens::contains(predicate, &["$"]));
        });
    }
    let calls = LazyCell::new(|| {
        let mut calls = Calls::new();
        for (i, member) in before.iter().enumerate() {
            find_calls(member.code.tokens, Caller::Crate(i), &mut calls);
        }
        calls
    });
    let callers_of =
        |name: &str| calling_crates(&calls, name).into_iter().map(|i| &before[i].options).collect();
    for member in
        crates.iter_mut().filter(|member| takes_predicates || member.code.text.contains("cfg"))
    {
        let mut settler =
            Settler { edits: member.code.edit(), takes_predicates, callers_of: &callers_of };
        settler.walk(member.code.tokens, &[&member.options], false);
        member.code = settler.edits.into_code()?;
    }
    Ok(())
}

fn find_calls<'a>(tokens: &'a [Token], caller: Caller<'a>, calls: &mut Calls<'a>) {
    for (i, token) in tokens.iter().enumerate() {
        let is_called_or_renamed = tokens.get(i + 1).is_some_and(|n| n.is("!") || n.is("as"));
        if is_called_or_renamed && let Some(name) = token.name() {
            calls.entry(name).or_default().insert(caller);
        }
        let inner_caller = exported_macro_name(&tokens[..i]).map_or(caller, Caller::ExportedMacro);
        find_calls(token.children, inner_caller, calls);
    }
}

/// The crates that call a macro, themselves or through other exported macros.
fn calling_crates(calls: &Calls, name: &str) -> BTreeSet<usize> {
    let mut crates = BTreeSet::new();
    let mut seen = BTreeSet::from([name]);
    let mut pending = vec![name];
    while let Some(name) = pending.pop() {
        for &caller in calls.get(name).into_iter().flatten() {
            match caller {
                Caller::Crate(position) => {
                    crates.insert(position);
                }
                Caller::ExportedMacro(outer) if seen.insert(outer) => pending.push(outer),
                Caller::ExportedMacro(_) => {}
            }
        }
    }
    crates
}

impl Settler<'_, '_> {
    /// `readers` are the crates that the code may be expanded in.
    fn walk(&mut self, tokens: &[Token], readers: &[&CfgOptions], in_macro: bool) {
        for (i, token) in tokens.iter().enumerate() {
            let (before, rest) = tokens.split_at(i);
            // Without a feature in it, a bare `cfg(..)` could be a call to a function.
            let is_certain =
                |found: &&[Token]| rest[1].is("!") || tokens::contains(found, &["feature", "="]);
            if in_macro && let Some(found) = leading(rest).map(content).and_then(predicate) {
                self.replace(found, readers);
            } else if let Some(found) = predicate(rest).filter(is_certain) {
                self.replace(found, readers);
            } else if in_macro && self.takes_predicates && is_feature_test(before, rest) {
                self.replace(&rest[..3], readers);
            }
            if let Some(name) = exported_macro_name(before)
                && self.edits.code.text[token.range.clone()].contains("cfg")
            {
                let callers = (self.callers_of)(name);
                let readers = if callers.is_empty() { readers } else { &callers };
                self.walk(token.children, readers, true);
            } else if !token.children.is_empty() && !ends_with(before, &["stringify", "!"]) {
                let opens_macro =
                    ends_with_macro_name(before) || ends_with(before, &["macro_rules", "!", "_"]);
                self.walk(token.children, readers, in_macro || opens_macro);
            }
        }
    }

    /// Only the predicate changes, since a rule may match on the shape of what is round it.
    fn replace(&mut self, predicate: &[Token], readers: &[&CfgOptions]) {
        let mut readings = readers.iter().map(|options| options.evaluate(predicate).to_string());
        let first = readings.next().unwrap_or_default();
        let problem = if tokens::contains(predicate, &["feature", "=", "$"])
            && !tokens::contains(predicate, &[":"])
        {
            "a feature's name comes from a macro variable; write `feature = \"name\"` at the call instead"
        } else if readings.any(|reading| reading != first) {
            "this macro's `cfg` differs between the crates that call it; give them the same features"
        } else {
            return self.edits.replace(extent(predicate), first);
        };
        self.edits.replace(extent(predicate), format!("feature = {}", refusal(problem)));
    }
}

/// `feature = "name"`, unless it assigns a variable or names an argument after a format string.
fn is_feature_test(before: &[Token], rest: &[Token]) -> bool {
    starts_with(rest, &["feature", "=", "_"])
        && rest[2].string_value().is_some()
        && !starts_with(&rest[3..], &[";"])
        && !before
            .iter()
            .any(|token| token.string_value().is_some_and(|text| text.contains("{feature")))
}
