//! The head of an impl, and whether code has an effect outside itself.

use super::attributes::WITH_EFFECT;
use super::items::{self, Item};
use super::paths::{Path, leading_path};
use super::tokens::{self, Kind, Token, Tokens, generics_len, outside_angles, starts_with};
use std::borrow::Cow;
use std::collections::BTreeSet;

const STANDARD_MACROS: &str = "assert assert_eq assert_ne cfg concat dbg debug_assert debug_assert_eq \
                               debug_assert_ne eprint eprintln format format_args matches panic print \
                               println stringify thread_local todo unimplemented unreachable vec write writeln";

/// The names in a type, or in a trait with its arguments. Generic parameters are left out.
#[derive(Default)]
pub struct TypeNames {
    /// `Vec` of `&Vec<u8>`. Empty for a tuple, a slice or a parameter.
    pub head: Path,
    pub arguments: Vec<Path>,
}

/// `impl<..> Trait for Type`, or with no trait, `impl<..> Type`.
pub struct Header {
    pub of_trait: Option<TypeNames>,
    pub self_type: TypeNames,
}

impl Header {
    pub fn of(item: &Item) -> Header {
        let (generics, rest) = item.rest.split_at(generics_len(item.rest));
        let find = |keywords| outside_angles(rest).find(|&i| rest[i].is_any(keywords));
        let end = find("where").unwrap_or(rest.len().saturating_sub(1));
        let split = find("for").filter(|&i| 0 < i && i < end && !rest[i - 1].is("dyn"));
        Header {
            of_trait: split.map(|i| TypeNames::of(&rest[..i], generics)),
            self_type: TypeNames::of(&rest[split.map_or(0, |i| i + 1)..end], generics),
        }
    }
}

impl TypeNames {
    pub fn of_alias(item: &Item) -> TypeNames {
        let rest = &item.rest[1..];
        let equals = outside_angles(rest).find(|&i| rest[i].is("=")).unwrap_or(0);
        TypeNames::of(&rest[equals..], &rest[..generics_len(rest)])
    }

    fn of(tokens: &[Token], generics: &[Token]) -> TypeNames {
        // A projection or a macro may stand for a type that has nothing to do with what it names.
        if tokens::contains(tokens, &["as"]) || tokens::contains(tokens, &["!", "_"]) {
            return TypeNames::default();
        }
        let list = generics.get(1..).unwrap_or_default();
        let starts = outside_angles(list).filter(|&i| i == 0 || list[i - 1].is(","));
        let parameters: Vec<Path> = starts.map(|i| vec![list[i].text]).collect();
        let is_parameter = |path: &Path| parameters.contains(path);
        let is_prefix =
            |token: &Token| token.is_any("= & * mut const dyn") || token.kind == Kind::Lifetime;
        let tokens = &tokens[tokens.iter().take_while(|token| is_prefix(token)).count()..];
        let (head, len) = leading_path(tokens);
        let mut arguments = Vec::new();
        collect_paths(&tokens[len..], &mut arguments);
        arguments.retain(|path| !is_parameter(path));
        TypeNames { head: if is_parameter(&head) { Path::new() } else { head }, arguments }
    }
}

/// An array's length and a constant in braces are values, and are skipped.
fn collect_paths(mut tokens: &[Token], paths: &mut Vec<Path>) {
    while let Some(token) = tokens.first().filter(|token| !token.is(";")) {
        let (path, len) = leading_path(tokens);
        tokens = &tokens[len.max(1)..];
        // In `Item = T`, the first name is no type.
        if len > 0 && !starts_with(tokens, &["="]) {
            paths.push(path);
        }
        if !token.is("{") {
            collect_paths(token.children, paths);
        }
    }
}

/// Whether the code has an impl that is neither of nor for something that it declares itself, and
/// so applies even if nothing names the code. `declared` are the types and traits round it.
pub fn has_outer_impl(tokens: Tokens, declared: &[&str]) -> bool {
    let mut declared = Cow::from(declared);
    for pair in tokens.windows(2) {
        if pair[0].is_any("struct enum union trait")
            && let Some(name) = pair[1].name()
        {
            declared.to_mut().push(name);
        }
    }
    let is_declared =
        |names: &TypeNames| matches!(names.head[..], [name] if declared.contains(&name));
    for (i, token) in tokens.iter().enumerate() {
        let before = &tokens[..i];
        if !token.children.is_empty() {
            let visible = if tokens::ends_with(before, &["mod", "_"]) { &[] } else { &*declared };
            if has_outer_impl(token.children, visible) {
                return true;
            }
        } else if token.is("impl")
            && !before.last().is_some_and(comes_before_a_type)
            && let Some(item) = items::leading(&tokens[i..])
        {
            let header = Header::of(&item);
            if !is_declared(&header.self_type) && !header.of_trait.as_ref().is_some_and(is_declared)
            {
                return true;
            }
        }
    }
    false
}

/// After such a token, `impl` starts a type and not an item.
fn comes_before_a_type(token: &Token) -> bool {
    token.is_any("-> : & mut < = ,") || token.kind == Kind::Lifetime
}

/// Whether a function, constant or static counts even if nothing names it.
pub fn item_has_effect(item: &Item) -> bool {
    let mut is_marked = false;
    for attribute in item.attributes() {
        tokens::for_each_suffix(attribute, &mut |rest| is_marked |= rest[0].is_any(WITH_EFFECT));
    }
    // A `const _` exists for its effect, and a macro in it may make impls.
    let calls_for_effect = || {
        let mut blocks = item.rest.iter().filter(|token| token.is("{"));
        blocks.any(|block| block.children.windows(2).any(tokens::starts_with_arguments))
    };
    let has_body = ["fn", "const", "static"].contains(&item.keyword);
    is_marked
        || has_body && (has_outer_impl(item.rest, &[]) || item.name() == "_" && calls_for_effect())
}

/// Whether a module's content can matter to code that never spells the module's name.
pub fn module_has_effect(body: Tokens) -> bool {
    let mut is_marked = false;
    let mut defined = BTreeSet::new();
    let mut called = BTreeSet::new();
    tokens::for_each_suffix(body, &mut |rest| {
        if starts_with(rest, &["#", "["]) {
            let names = tokens::names(rest[1].children);
            is_marked |= WITH_EFFECT.split(' ').chain(["macro_export"]).any(|n| names.contains(n));
        } else if starts_with(rest, &["macro_rules", "!", "_"]) {
            defined.insert(rest[2].text);
        } else if tokens::starts_with_arguments(&rest[1..])
            && rest[0].is_segment()
            && !rest[0].is_any(STANDARD_MACROS)
        {
            called.insert(rest[0].text);
        }
    });
    // A macro from elsewhere may make impls that cannot be seen here.
    is_marked || !called.is_subset(&defined) || has_outer_impl(body, &[])
}
