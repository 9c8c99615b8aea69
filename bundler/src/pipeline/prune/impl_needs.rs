//! What must be live before an impl can apply.
//!
//! ```text
//! impl Counter<Plain> { fn new() .. }
//! fn main() { Counter::new(); }
//! ```
//!
//! The impl's trait and the head of its type, `Counter`, must be live. Its type arguments need not be:
//! `main` never names `Plain`, but the compiler infers it, since no other impl would do. So `new` stays.
//! Add `impl Counter<Fancy> { fn new() .. }`, and the code must name one of the two types to choose.
//! Then each `new` stays only if its own argument is live.

use crate::syntax::impls::{Header, TypeNames};
use crate::syntax::index::{Index, Site};
use crate::syntax::nodes::{Id, NodeKind, TYPE};
use crate::syntax::paths::Path;
use crate::syntax::tokens;
use std::collections::{BTreeSet, HashMap, HashSet};

/// The traits of `std` that make a value of a type without being given one.
const MAKERS: [&str; 6] = ["Default", "From", "TryFrom", "FromStr", "FromIterator", "Sum"];
/// The traits of `std` whose type argument is a result, and so may be inferred.
const YIELDERS: [&str; 6] = ["AsRef", "AsMut", "Borrow", "BorrowMut", "Into", "TryInto"];
/// Aliases that refer to each other in a circle are followed only this far.
const MAX_ALIAS_DEPTH: usize = 16;

/// A library's type or trait, as the definitions among which `cfg` will choose.
type Definitions = Vec<Id>;

/// One definition of each entry must be live.
pub type Needs = Vec<Definitions>;

/// The libraries' types and traits in the head of an impl.
#[derive(Clone)]
struct HeadTypes {
    /// Those that the code must have come by in some other way, before it can use the impl.
    needs: Needs,
    /// Those that the compiler could infer from the impl itself.
    inferable: BTreeSet<Definitions>,
}

/// A trait impl, or one member of an inherent impl.
struct Candidate {
    id: Id,
    types: HeadTypes,
}

/// The libraries' own types and traits in a type, with aliases undone.
#[derive(Default)]
struct LibraryTypes {
    head: Option<Definitions>,
    arguments: Vec<Definitions>,
}

/// The needs of each trait impl, and of each member of an inherent impl.
pub fn of_all(index: &Index) -> HashMap<Id, Needs> {
    let made = types_with_makers(index);
    // The candidates in a group differ only in which of the libraries' types are their arguments.
    let mut groups = HashMap::<_, Vec<Candidate>>::new();
    for id in index.ids() {
        let Some(header) = header(index, id) else { continue };
        let types_in = |names| library_types(index, index.site(id), names, 0);
        let of_self = types_in(&header.self_type);
        let of_trait = header.of_trait.as_ref().map(types_in).unwrap_or_default();
        let shape = shape(index, id, &of_self, &of_trait);
        let types = sort_head_types(index, header, of_self, of_trait, &made);
        let candidates = if header.of_trait.is_some() { &[id][..] } else { &index[id].children };
        for &id in candidates {
            let key = (types.needs.clone(), shape.clone(), index[id].name, &index[id].conditions);
            groups.entry(key).or_default().push(Candidate { id, types: types.clone() });
        }
    }
    groups.values().flat_map(|group| needs_within(group)).collect()
}

/// The types that have an impl of one of the [`MAKERS`].
fn types_with_makers(index: &Index) -> HashSet<Id> {
    let mut made = HashSet::new();
    for id in index.ids() {
        if let Some(header) = header(index, id)
            && trait_name(header).is_some_and(|name| MAKERS.contains(&name))
            && let Some(head) = library_types(index, index.site(id), &header.self_type, 0).head
        {
            made.extend(head);
        }
    }
    made
}

/// The tokens of an impl's head, with `_` for each of the libraries' types.
fn shape(
    index: &Index,
    id: Id,
    of_self: &LibraryTypes,
    of_trait: &LibraryTypes,
) -> Vec<&'static str> {
    let types = of_self.head.iter().chain(&of_self.arguments).chain(&of_trait.arguments);
    let hidden: HashSet<&str> = types.map(|definitions| index[definitions[0]].name).collect();
    let mut shape = Vec::new();
    tokens::for_each_suffix(index[id].tokens, &mut |rest| {
        shape.push(if hidden.contains(rest[0].text) { "_" } else { rest[0].text });
    });
    shape
}

/// Sorts the types of an impl's head into those that it needs and those that may be inferred.
///
/// ```text
/// impl Scale<Metres> for Map     needs Scale and Map; `map.scale()` infers Metres
/// impl AsRef<Grid> for Map       needs Map; `map.as_ref()` infers Grid
/// impl Add<Step> for Map         needs Map and Step, since `map + step` takes a Step to begin with;
///                                unless Step has a maker, as in `map + Default::default()`
/// impl From<Grid> for Map        needs Map and Grid
/// ```
fn sort_head_types(
    index: &Index,
    header: &Header,
    of_self: LibraryTypes,
    of_trait: LibraryTypes,
    made: &HashSet<Id>,
) -> HeadTypes {
    let can_be_made = |all: &Definitions| {
        all.iter().any(|&id| made.contains(&id) || tokens::contains(index[id].tokens, &["Default"]))
    };
    let is_library_trait = of_trait.head.is_some();
    let mut needs: Needs = [of_trait.head, of_self.head].into_iter().flatten().collect();
    let is_all_of_std = needs.is_empty();
    let mut inferable = of_self.arguments;
    for argument in of_trait.arguments {
        let is_inferable = match trait_name(header) {
            _ if is_library_trait => true,
            // Every type has `From<Self>` too, so there is never just one impl to infer from.
            Some("From" | "TryFrom") => false,
            name => name.is_some_and(|name| YIELDERS.contains(&name)) || can_be_made(&argument),
        };
        if is_inferable {
            inferable.push(argument);
        } else {
            needs.push(argument);
        }
    }
    if is_all_of_std {
        // For a trait and a type that are both of `std`, that has other impls to choose from.
        needs.append(&mut inferable);
    }
    HeadTypes { needs, inferable: inferable.into_iter().collect() }
}

/// The needs of each candidate in a group. A single one is found by inference. Among several, the code
/// must tell the compiler which it means:
///
/// ```text
/// impl Tree<Sum, Lazy> { fn new() .. }      needs Sum and Lazy: it has no type to itself
/// impl Tree<Sum, Eager> { fn new() .. }     needs Eager, which no other has
/// impl Tree<Max, Lazy> { fn new() .. }      needs Max, likewise
/// ```
fn needs_within(group: &[Candidate]) -> Vec<(Id, Needs)> {
    let mut counts = HashMap::<&Definitions, usize>::new();
    for definitions in group.iter().flat_map(|candidate| &candidate.types.inferable) {
        *counts.entry(definitions).or_default() += 1;
    }
    let mut all_needs = Vec::new();
    for Candidate { id, types } in group {
        let mut needs = types.needs.clone();
        if group.len() > 1 {
            let unshared = types.inferable.iter().filter(|definitions| counts[definitions] == 1);
            let telling: Definitions = unshared.flatten().copied().collect();
            if telling.is_empty() {
                needs.extend(types.inferable.iter().cloned());
            } else {
                needs.push(telling);
            }
        }
        all_needs.push((*id, needs));
    }
    all_needs
}

fn header(index: &Index, id: Id) -> Option<&Header> {
    if let NodeKind::Impl(header) = &index[id].kind { Some(header) } else { None }
}

fn trait_name(header: &Header) -> Option<&'static str> {
    header.of_trait.as_ref()?.head.last().copied()
}

/// Unlike most of its traits, `std` calls on these two only from methods that the code must name.
/// Returns those names, if the impl is of one of the two.
pub fn callers(index: &Index, id: Id) -> Option<&'static str> {
    if has_own_trait(index, id) {
        return None;
    }
    match trait_name(header(index, id)?)? {
        "FromIterator" => Some("collect try_collect from_iter"),
        // Collecting into a tuple extends each of its parts.
        "Extend" => Some(
            "extend collect try_collect from_iter unzip multiunzip partition partition_map \
             partition_result",
        ),
        _ => None,
    }
}

/// Whether an impl is of a trait that the bundle defines.
pub fn has_own_trait(index: &Index, id: Id) -> bool {
    let names = header(index, id).and_then(|header| header.of_trait.as_ref());
    names.is_some_and(|names| library_types(index, index.site(id), names, 0).head.is_some())
}

fn library_types(index: &Index, site: Site, names: &TypeNames, depth: usize) -> LibraryTypes {
    let mut types = types_behind(index, site, &names.head, depth);
    for path in &names.arguments {
        let argument = types_behind(index, site, path, depth);
        types.arguments.extend(argument.head);
        types.arguments.extend(argument.arguments);
    }
    types
}

fn types_behind(index: &Index, site: Site, path: &Path, depth: usize) -> LibraryTypes {
    let found = index.resolve(site, path, TYPE);
    if let [Some(alias)] = found.targets[..]
        && let NodeKind::Alias(target) = &index[alias].kind
        && depth < MAX_ALIAS_DEPTH
    {
        return library_types(index, index.site(alias), target, depth + 1);
    }
    let is_type = |target: &Option<Id>| {
        target.is_some_and(|id| matches!(index[id].kind, NodeKind::Type | NodeKind::Trait))
    };
    let is_library_type = !found.targets.is_empty() && found.targets.iter().all(is_type);
    LibraryTypes { head: is_library_type.then(|| found.nodes().collect()), arguments: Vec::new() }
}
