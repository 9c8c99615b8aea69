//! Splits tokens into items. Only an item's head is read; its body stays a group of tokens.

use super::attributes;
use super::paths::leading_path;
use super::tokens::{
    Kind, Token, Tokens, ends_with_macro_name, outside_angles, starts_with, starts_with_arguments,
};

/// The keyword of a macro call, and that of tokens which are no item.
pub const CALL: &str = "!";
pub const NO_ITEM: &str = "";

#[derive(Clone, Copy)]
pub struct Item {
    /// All of it, from the first attribute.
    pub tokens: Tokens,
    pub public: bool,
    /// That of `extern crate` is `crate`.
    pub keyword: &'static str,
    /// What follows the keyword. For a call, its path and arguments.
    pub rest: Tokens,
}

impl Item {
    pub fn name(&self) -> &'static str {
        let is_name = |token: &&Token| !token.is_any("mut !");
        self.rest.iter().find(is_name).and_then(Token::name).unwrap_or_default()
    }

    /// What is in the braces that end it.
    pub fn body(&self) -> Option<Tokens> {
        self.rest.last().filter(|last| last.is("{")).map(|braces| braces.children)
    }

    /// A call's arguments, or a macro's rules.
    pub fn first_group(&self) -> Tokens {
        self.rest.iter().find(|token| token.kind == Kind::Group).map_or(&[], |g| g.children)
    }

    /// The content of each attribute, inner ones included.
    pub fn attributes(&self) -> impl Iterator<Item = Tokens> + use<> {
        let body = self.body().filter(|_| self.keyword == "mod").unwrap_or_default();
        attributes::outer(self.tokens).chain(attributes::inner(body)).map(attributes::content)
    }

    pub fn has_attribute(&self, name: &str) -> bool {
        self.attributes().any(|content| starts_with(content, &[name]))
    }
}

/// How many tokens the `pub` or `pub(..)` at the start takes.
pub fn visibility_len(tokens: &[Token]) -> usize {
    let restricts = |group: &Token| {
        let is_scope = matches!(group.children, [word] if word.is_any("crate self super"));
        group.is("(") && (is_scope || starts_with(group.children, &["in"]))
    };
    match tokens {
        [keyword, group, ..] if keyword.is("pub") && restricts(group) => 2,
        [keyword, ..] if keyword.is("pub") => 1,
        _ => 0,
    }
}

/// The item at the start of the tokens.
pub fn leading(tokens: Tokens) -> Option<Item> {
    let visible = attributes::skip(tokens);
    let mut head = &visible[visibility_len(visible)..];
    let public = head.len() < visible.len();
    let item = |keyword, rest: Tokens, len: usize| {
        let end = tokens.len() - rest.len() + len;
        Some(Item { tokens: &tokens[..end], public, keyword, rest: rest.get(..len)? })
    };
    let (_, path_len) = leading_path(head);
    if path_len > 0 && starts_with_arguments(&head[path_len..]) {
        return item(CALL, head, macro_len(head, path_len + 1)?);
    }
    let mut is_foreign = false;
    while let [qualifier, next, ..] = head
        && is_qualifier(qualifier, next)
    {
        is_foreign |= qualifier.is("extern");
        head = &head[1..];
    }
    let (keyword, rest) = head.split_first()?;
    let is_named = rest.first().is_some_and(|next| next.kind == Kind::Ident || next.is("$"));
    let len = match keyword.text {
        "macro_rules" => macro_len(rest, 2)?,
        "{" if is_foreign => return item("extern", head, 1),
        "use" => rest.iter().position(|token| token.is(";"))? + 1,
        "const" | "static" | "type" | "crate" if is_named => {
            rest.iter().position(|token| token.is(";"))? + 1
        }
        "impl" => signature_len(rest)?,
        "fn" | "struct" | "enum" | "union" | "trait" | "mod" if is_named => signature_len(rest)?,
        _ => return None,
    };
    item(keyword.text, rest, len)
}

/// The length of a macro's call or definition whose group is at this position. Unless that is in
/// braces, a `;` must follow.
fn macro_len(tokens: &[Token], group: usize) -> Option<usize> {
    if tokens.get(group)?.is("{") {
        return Some(group + 1);
    }
    starts_with(&tokens[group + 1..], &[";"]).then_some(group + 2)
}

fn is_qualifier(word: &Token, next: &Token) -> bool {
    match word.text {
        "extern" => true,
        "const" => next.is_any("fn unsafe async extern"),
        "default" | "async" | "unsafe" | "safe" | "auto" => next.kind == Kind::Ident,
        abi => abi.starts_with('"') && next.is_any("fn {"),
    }
}

/// Up to and with the `;` or the body. Braces among generics, or after a macro's name, are neither.
fn signature_len(tokens: &[Token]) -> Option<usize> {
    let is_body = |i: usize| tokens[i].is("{") && !ends_with_macro_name(&tokens[..i]);
    outside_angles(tokens).find(|&i| tokens[i].is(";") || is_body(i)).map(|end| end + 1)
}

/// The items of a file, a module, an impl or a trait.
pub fn all(tokens: Tokens) -> impl Iterator<Item = Item> {
    let mut rest = attributes::skip_inner(tokens);
    std::iter::from_fn(move || {
        let start = rest.iter().position(|token| !token.is(";"))?;
        rest = &rest[start..];
        let item = leading(rest).unwrap_or_else(|| {
            let tokens = rest.split_inclusive(|token| token.is_any("; {")).next().unwrap_or(rest);
            Item { tokens, public: false, keyword: NO_ITEM, rest: &[] }
        });
        rest = &rest[item.tokens.len()..];
        Some(item)
    })
}

/// Whether the tokens are nothing but items.
pub fn are_items(tokens: Tokens) -> bool {
    all(tokens).all(|item| item.keyword != NO_ITEM)
}

/// How many tokens the item or statement at the start takes. `None` if that is in any doubt.
pub fn statement_len(tokens: Tokens) -> Option<usize> {
    if let Some(item) = leading(tokens).filter(|item| item.keyword != CALL) {
        return Some(item.tokens.len());
    }
    let start = tokens.len() - attributes::skip(tokens).len();
    let is_let = tokens.get(start)?.is("let");
    for (i, token) in tokens.iter().enumerate().skip(start) {
        let next = tokens.get(i + 1);
        let runs_on = next.is_some_and(|next| next.is_any("else ;")) && !token.is_any(", =>");
        match token.text {
            ";" => return Some(i + 1),
            _ if is_let || runs_on => {}
            "," | "=>" => return None,
            "{" => {
                let goes_on = |next: &Token| next.is_any("in as") || next.is("if") && i > start;
                let starts_anew =
                    |next: &Token| next.is("#") || next.kind == Kind::Ident && !goes_on(next);
                return next.is_none_or(starts_anew).then_some(i + 1);
            }
            _ => {}
        }
    }
    None
}
