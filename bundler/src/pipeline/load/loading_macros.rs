//! The few macros whose call decides what to load: they declare a module, or take a file's path or
//! a feature as an argument. They are expanded in place; every other macro stays as written.

use crate::syntax::expand::expand;
use crate::syntax::paths::leading_path;
use crate::syntax::tokens::{self, Token, Tokens, starts_with};
use std::collections::HashMap;

/// Their rules, as far as the crate has been read.
#[derive(Default)]
pub struct LoadingMacros(HashMap<&'static str, Tokens>);

impl LoadingMacros {
    /// Notes the `macro_rules!` at the start of the tokens, if there is one.
    pub fn learn(&mut self, tokens: &[Token]) {
        let [_, _, name, rules, ..] = tokens else { return };
        if !starts_with(tokens, &["macro_rules", "!"]) {
            return;
        }
        let shapes = [
            &["mod", "_", ";"][..],
            &["mod", "$", "_", ";"],
            &["feature", "=", "$"],
            &["path", "=", "$"],
        ];
        let mut decides = false;
        tokens::for_each_suffix(rules.children, &mut |rest| {
            let reads_file = starts_with(rest, &["_", "!", "_"])
                && rest[0].is_any("include include_str include_bytes");
            decides |= shapes.iter().any(|shape| starts_with(rest, shape))
                || reads_file && tokens::contains(rest[2].children, &["$"])
                || self.call_at(rest).is_some();
        });
        if decides {
            self.0.insert(name.text, rules.children);
        } else {
            self.0.remove(name.text);
        }
    }

    /// The rules of the macro called at the start of the tokens, and the length of the call.
    fn call_at(&self, tokens: &[Token]) -> Option<(Tokens, usize)> {
        if self.0.is_empty() {
            return None;
        }
        let (path, len) = leading_path(tokens);
        let rules = self.0.get(path.last()?)?;
        let is_call = tokens::starts_with_arguments(&tokens[len..]);
        let is_in_this_crate =
            path.len() == 1 || ["crate", "$crate", "self", "super"].contains(&path[0]);
        (is_call && is_in_this_crate).then_some((rules, len + 2))
    }

    /// How many tokens the call at the start of the tokens takes, and what it makes.
    pub fn expand(&self, tokens: &[Token]) -> Option<(usize, Tokens)> {
        let (rules, len) = self.call_at(tokens)?;
        Some((len, expand(rules, tokens[len - 1].children, "crate")?))
    }
}
