//! Which pruned code a compiler error points to.

use super::reachable::Reachable;
use crate::syntax::index::Index;
use crate::syntax::nodes::{Id, Kind, TYPE};
use crate::syntax::tokens;
use std::collections::BTreeSet;

/// The pruned nodes that have the most of the words that an error quotes.
pub fn of_error(index: &Index, reachable: &Reachable, words: &BTreeSet<String>) -> Vec<Id> {
    let quoted = |id: Id| {
        tokens::names(index[id].tokens).into_iter().filter(|&name| words.contains(name)).count()
    };
    let score = |id: Id| {
        let (node, is_named) = (&index[id], words.contains(index[id].name));
        match &node.kind {
            // It cannot be the one if its type is neither in use nor in the error.
            Kind::Impl(header) => {
                let head = index.resolve(index.site(id), &header.self_type.head, TYPE);
                let is_stranger =
                    |ty: Id| !reachable.is_live(ty) && !words.contains(index[ty].name);
                if header.of_trait.is_none() || head.nodes().any(is_stranger) {
                    0
                } else {
                    quoted(id)
                }
            }
            Kind::Member if is_named => 1 + node.parent.map_or(0, quoted),
            // A macro that it calls may make an impl.
            Kind::Value if !is_named && tokens::contains(node.tokens, &["!", "_"]) => quoted(id),
            _ => is_named.into(),
        }
    };
    let scored: Vec<(usize, Id)> =
        index.ids().filter(|&id| !reachable.is_live(id)).map(|id| (score(id), id)).collect();
    let best = scored.iter().map(|entry| entry.0).max().filter(|&best| best > 0);
    scored.into_iter().filter(|entry| Some(entry.0) == best).map(|entry| entry.1).collect()
}
