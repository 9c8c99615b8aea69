//! Finds the library modules that a solution can reach, so that later stages never see the rest.
//!
//! A path into a module spells the module's name somewhere. So a module is reached when reached
//! code has that word, or when it has an effect outside itself, such as an impl for another's type.

use crate::syntax::edits::Code;
use crate::syntax::impls::module_has_effect;
use crate::syntax::items::{self, Item};
use crate::syntax::tokens::{self, Token, Tokens, extent, starts_with};
use anyhow::Result;
use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub struct Reach {
    words: HashSet<&'static str>,
    /// By name: the modules that are not reached yet, each after the position of its crate.
    waiting: HashMap<&'static str, Vec<(usize, Item)>>,
    /// The words of each crate's reached code that stand where a crate's name can.
    crate_names: HashSet<(usize, &'static str)>,
}

impl Reach {
    /// Reaches a crate's root. With `is_whole`, all its modules too.
    pub fn add_crate(&mut self, position: usize, root: Tokens, is_whole: bool) {
        let mut pending: Vec<(usize, Item)> =
            items::all(root).map(|item| (position, item)).collect();
        while let Some((owner, item)) = pending.pop() {
            match item.body().filter(|_| item.keyword == "mod") {
                Some(body)
                    if is_whole && owner == position
                        || self.words.contains(item.name())
                        || item.has_attribute("macro_use")
                        || module_has_effect(body) =>
                {
                    pending.extend(items::all(body).map(|inner| (owner, inner)))
                }
                Some(_) => self.waiting.entry(item.name()).or_default().push((owner, item)),
                None => tokens::for_each_suffix(item.tokens, &mut |rest| {
                    self.crate_names
                        .extend(crate_names(rest).iter().filter_map(|n| Some((owner, n.name()?))));
                    if let Some(word) = rest[0].name().filter(|word| self.words.insert(word)) {
                        pending.extend(self.waiting.remove(word).unwrap_or_default());
                    }
                }),
            }
        }
    }

    pub fn may_name_crate(&self, position: usize, name: &str) -> bool {
        let names: &HashSet<(usize, &str)> = &self.crate_names;
        names.contains(&(position, name))
    }

    pub fn without_unreached(&self, position: usize, code: Code) -> Result<Code> {
        let mut edits = code.edit();
        for (_, module) in self.waiting.values().flatten().filter(|entry| entry.0 == position) {
            edits.remove(extent(module.tokens));
        }
        edits.into_code()
    }
}

/// The tokens at the start that stand where a crate's name can.
fn crate_names(tokens: &[Token]) -> &[Token] {
    match tokens {
        [_, separator, ..] if separator.is("::") && !tokens[0].is("use") => &tokens[..1],
        [_, _, _, ..] if starts_with(tokens, &["extern", "crate"]) => &tokens[2..3],
        [keyword, tree @ ..] if keyword.is("use") => {
            let tree = &tree[usize::from(starts_with(tree, &["::"]))..];
            if starts_with(tree, &["{"]) { tree[0].children } else { &tree[..tree.len().min(1)] }
        }
        _ => &[],
    }
}
