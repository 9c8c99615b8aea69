//! Finds the library modules that a solution can reach, so that later stages never see the rest.
//!
//! A path into a module spells the module's name somewhere. So a module is reached when reached
//! code has that name, or when it has an effect outside itself, such as an impl for another's type.

use crate::syntax::edits::Code;
use crate::syntax::impls::module_has_effect;
use crate::syntax::items::{self, Item};
use crate::syntax::tokens::{self, Token, Tokens, extent, starts_with};
use anyhow::Result;
use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub struct UsedModules {
    /// The identifiers of the reached code.
    names: HashSet<&'static str>,
    /// By name: the modules that are not reached yet, each after the position of its crate.
    waiting: HashMap<&'static str, Vec<(usize, Item)>>,
    /// The names of each crate's reached code that stand where a crate's name can.
    crate_names: HashSet<(usize, &'static str)>,
}

impl UsedModules {
    /// Reaches a crate's root. With `is_whole`, all its modules too.
    pub fn add_crate(&mut self, position: usize, root: Tokens, is_whole: bool) {
        let mut pending: Vec<(usize, Item)> =
            items::all(root).map(|item| (position, item)).collect();
        while let Some((owner, item)) = pending.pop() {
            let Some(body) = item.body().filter(|_| item.keyword == "mod") else {
                self.add_names(owner, item.tokens, &mut pending);
                continue;
            };
            let is_reached = is_whole && owner == position
                || self.names.contains(item.name())
                || item.has_attribute("macro_use")
                || module_has_effect(body);
            if is_reached {
                pending.extend(items::all(body).map(|inner| (owner, inner)));
            } else {
                self.waiting.entry(item.name()).or_default().push((owner, item));
            }
        }
    }

    /// Notes the names of reached code. The modules that waited for one go to `pending`.
    fn add_names(&mut self, owner: usize, code: Tokens, pending: &mut Vec<(usize, Item)>) {
        tokens::for_each_suffix(code, &mut |rest| {
            for name in crate_names(rest).iter().filter_map(Token::name) {
                self.crate_names.insert((owner, name));
            }
            if let Some(name) = rest[0].name()
                && self.names.insert(name)
            {
                pending.extend(self.waiting.remove(name).unwrap_or_default());
            }
        });
    }

    /// Whether the reached code of the crate at `position` has this name where a crate's can be.
    pub fn may_name_crate(&self, position: usize, name: &str) -> bool {
        let names: &HashSet<(usize, &str)> = &self.crate_names;
        names.contains(&(position, name))
    }

    pub fn without_unreached(&self, position: usize, code: Code) -> Result<Code> {
        let mut edits = code.edit();
        for (_, module) in self.waiting.values().flatten().filter(|(owner, _)| *owner == position) {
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
            let tree = if starts_with(tree, &["::"]) { &tree[1..] } else { tree };
            match tree.first() {
                Some(list) if list.is("{") => list.children,
                Some(name) => std::slice::from_ref(name),
                None => &[],
            }
        }
        _ => &[],
    }
}
