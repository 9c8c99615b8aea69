//! Procedural macros cannot be inlined. proconio's are written out; any other use is refused.

use super::crate_map::CrateMap;
use super::proconio;
use crate::pipeline::load::refusal::refusal;
use crate::syntax::attributes::{content, leading};
use crate::syntax::edits::Edits;
use crate::syntax::index::Site;
use crate::syntax::nodes::{ANY, Id, MACRO};
use crate::syntax::paths::{Leaf, leading_path};
use crate::syntax::tokens::{self, Tokens, comma_separated, extent, starts_with};

/// Whether an import brings in nothing but procedural macros.
pub fn is_all_of(map: &CrateMap, site: Site, leaf: &Leaf) -> bool {
    let found = map.index.resolve(site, &leaf.path, ANY).targets;
    !found.is_empty() && found.iter().all(|target| target.is_some_and(|id| map.is_procedural(id)))
}

/// The procedural macro that a path names, if it names one.
fn resolve(map: &CrateMap, site: Site, path: &[&str]) -> Option<Id> {
    let found = map.index.resolve(site, path, MACRO);
    // A name that resolves to nothing may come from `#[macro_use]` or from a block's own `use`.
    if found.targets.is_empty()
        && let [name] = path
    {
        let roots = map.index.roots.iter().filter(|&&root| map.is_procedural(root));
        return roots
            .flat_map(|&root| map.index.lookup(root, name, MACRO).targets)
            .flatten()
            .next();
    }
    found.nodes().find(|&id| map.is_procedural(id))
}

/// `advice` ends the message.
fn refusal_of(map: &CrateMap, id: Id, advice: &str) -> String {
    refusal(&format!(
        "`{}` is a procedural macro of `{}`, which cannot be inlined; write out the code that it \
         generates, or name a --judge that has the crate{advice}",
        map.index[id].name,
        map.crate_of(id).package.name
    ))
}

/// Handles a call or an attribute at `tokens[start]`, if it is of a procedural macro.
pub fn replace(map: &CrateMap, site: Site, tokens: Tokens, start: usize, edits: &mut Edits) {
    match leading(&tokens[start..]) {
        Some(attribute) => {
            let (before, after) = tokens.split_at(start + attribute.len());
            replace_attribute(map, site, attribute, before, after, edits);
        }
        None => replace_call(map, site, &tokens[start..], edits),
    }
}

fn replace_call(map: &CrateMap, site: Site, tokens: Tokens, edits: &mut Edits) {
    // Most names start no call, and this test is quicker than reading a path.
    if !matches!(tokens, [a, b, ..] if b.is("!") || b.is("::") || a.is("::")) {
        return;
    }
    let (path, len) = leading_path(tokens);
    if tokens::starts_with_arguments(&tokens[len..])
        && let Some(id) = resolve(map, site, &path)
    {
        let mut refusal = refusal_of(map, id, "");
        // A call in braces has no `;` after it, so the refusal must be in braces too.
        if tokens[len + 1].is("{") {
            refusal = refusal.replacen('!', "!{", 1) + "}";
        }
        edits.replace(extent(&tokens[..len + 2]), refusal);
    }
}

/// `before` ends with the attribute.
fn replace_attribute(
    map: &CrateMap,
    site: Site,
    attribute: Tokens,
    before: Tokens,
    after: Tokens,
    edits: &mut Edits,
) {
    let mut applied = content(attribute);
    let mut condition = String::new();
    if starts_with(applied, &["cfg_attr", "("])
        && let [predicate, inner] = comma_separated(applied[1].children).collect::<Vec<_>>()[..]
    {
        applied = inner;
        condition = format!(" {}", &edits.code.text[extent(predicate)]);
    }
    let names = if starts_with(applied, &["derive", "("]) { applied[1].children } else { applied };
    let Some(id) =
        comma_separated(names).find_map(|name| resolve(map, site, &leading_path(name).0))
    else {
        return;
    };
    let home = map.crates.iter().position(|member| member.package.name == "proconio");
    let replacement = match (map.index[id].name, home) {
        _ if map.crate_of(id).package.name != "proconio-derive" => None,
        ("fastout", _) => proconio::fastout(after, &condition, edits).and(Some("")),
        ("derive_readable", Some(home)) if condition.is_empty() => {
            proconio::derive_readable(before, after, &map.path_of(home), edits).and(Some(""))
        }
        _ => None,
    };
    if let Some(replacement) = replacement {
        return edits.replace(extent(attribute), replacement);
    }
    let written = &*tokens::spell(applied);
    let advice = format!(
        "; if it only marks the code, write `#[cfg_attr(test, {written})]`, which no bundle keeps"
    );
    edits.replace(extent(applied), format!("doc = {}", refusal_of(map, id, &advice)));
}
