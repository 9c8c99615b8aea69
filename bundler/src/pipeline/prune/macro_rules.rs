//! Removes the rules of library macros that no call can match: those that demand a word which
//! occurs in no call's arguments, and which no rule that stays can supply.

use crate::syntax::edits::Code;
use crate::syntax::tokens::{self, Token, ends_with, ends_with_macro_name, extent};
use anyhow::Result;
use std::collections::HashSet;

#[derive(Default)]
struct Survey<'a> {
    /// The identifiers that some macro may be given.
    supplied: HashSet<&'a str>,
    /// The rules that no call is known to match, each as its matcher, `=>`, its body and any `;`.
    unmatched: Vec<&'a [Token]>,
}

pub fn prune(code: Code, is_library: impl Fn(&str) -> bool) -> Result<Code> {
    let tokens = code.tokens;
    let mut survey = Survey::default();
    for i in 0..tokens.len() {
        let before = &tokens[..i];
        let in_library =
            ends_with(before, &["mod", "_"]) && before[i - 1].name().is_some_and(&is_library);
        survey.group(before, &tokens[i], in_library);
    }
    loop {
        let rules = std::mem::take(&mut survey.unmatched).into_iter();
        let (matched, unmatched): (Vec<_>, _) =
            rules.partition(|rule| survey.may_match(rule[0].children));
        survey.unmatched = unmatched;
        if matched.is_empty() {
            break;
        }
        for rule in matched {
            survey.supply(&rule[1..]);
        }
    }
    let mut edits = code.edit();
    for rule in survey.unmatched {
        edits.remove(extent(rule));
    }
    edits.into_code()
}

impl<'a> Survey<'a> {
    fn group(&mut self, before: &[Token], group: &'a Token, in_library: bool) {
        let children = group.children;
        let is_definition = ends_with(before, &["macro_rules", "!", "_"]);
        if is_definition && in_library {
            // A macro needs a rule, so its last one always stays.
            let mut rules: Vec<_> = children.split_inclusive(|token| token.is(";")).collect();
            if let Some(last) = rules.pop() {
                self.supply(&last[1..]);
            }
            self.unmatched.extend(rules);
        } else if is_definition || ends_with_macro_name(before) {
            self.supply(children);
        } else {
            for (i, child) in children.iter().enumerate() {
                self.group(&children[..i], child, in_library);
            }
        }
    }

    fn supply(&mut self, tokens: &'a [Token]) {
        self.supplied.extend(tokens::names(tokens));
    }

    fn may_match(&self, matcher: &[Token]) -> bool {
        matcher.iter().enumerate().all(|(i, token)| {
            // Variables, their kinds, repetitions and their separators demand nothing.
            let shapes = [&["$"][..], &["$", "_", ":"], &["$", "("]];
            let is_free = shapes.iter().any(|shape| ends_with(&matcher[..i], shape));
            match token.name() {
                _ if is_free => true,
                Some(word) => self.supplied.contains(word),
                None => self.may_match(token.children),
            }
        })
    }
}
