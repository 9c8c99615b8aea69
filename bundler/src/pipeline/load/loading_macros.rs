//! Expands in place the few macros whose call decides what to load: they declare a module, or take
//! a file's path or a feature as an argument. Every other macro stays as written.

use crate::syntax::expand::expand;
use crate::syntax::paths::leading_path;
use crate::syntax::tokens::{self, Kind, Token, starts_with};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use std::collections::HashMap;

/// The rules of those macros, as far as the crate has been read.
#[derive(Default)]
pub struct Unroller(HashMap<String, TokenStream>);

impl Unroller {
    /// Notes the `macro_rules!` at the start of the tokens, if there is one.
    pub fn learn(&mut self, tokens: &[Token], source: &str) {
        let [_, _, name, rules, ..] = tokens else { return };
        if !starts_with(tokens, &["macro_rules", "!"]) {
            return;
        }
        let mut decides = false;
        tokens::for_each_suffix(&rules.children, &mut |rest| {
            let reads_file = ["include", "include_str", "include_bytes"]
                .iter()
                .any(|m| starts_with(rest, &[m, "!", "_"]));
            decides |= starts_with(rest, &["mod", "_", ";"])
                || starts_with(rest, &["mod", "$", "_", ";"])
                || starts_with(rest, &["feature", "=", "$"])
                || starts_with(rest, &["path", "=", "$"])
                || reads_file && tokens::contains(&rest[2].children, &["$"])
                || self.call_at(rest).is_some();
        });
        match inside(rules, source).filter(|_| decides) {
            Some(rules) => self.0.insert(name.text.clone(), rules),
            None => self.0.remove(&name.text),
        };
    }

    /// The rules of the macro called at the start of the tokens, and the length of the call.
    fn call_at(&self, tokens: &[Token]) -> Option<(&TokenStream, usize)> {
        let (path, len) = (!self.0.is_empty()).then(|| leading_path(tokens))?;
        let is_call = tokens::starts_with_arguments(&tokens[len..]);
        let is_own = path.len() == 1
            || ["crate", "$crate", "self", "super"].contains(&path.first()?.as_str());
        Some((self.0.get(path.last()?).filter(|_| is_call && is_own)?, len + 2))
    }

    /// The code that the call at the start of the tokens makes, and how many tokens it replaces.
    pub fn unroll(&self, tokens: &[Token], source: &str) -> Option<(String, usize)> {
        let (rules, len) = self.call_at(tokens)?;
        let expansion =
            expand(rules, &inside(&tokens[len - 1], source)?, &quote::format_ident!("crate"))?;
        Some((bracketed(expansion).to_string(), len))
    }
}

fn inside(group: &Token, source: &str) -> Option<TokenStream> {
    (group.kind == Kind::Group)
        .then(|| source[group.range.start + 1..group.range.end - 1].parse().ok())?
}

/// A captured expression is one operand, which in text takes brackets.
fn bracketed(stream: TokenStream) -> TokenStream {
    let convert = |tree| {
        let TokenTree::Group(group) = tree else { return tree };
        let is_compound = group.delimiter() == Delimiter::None
            && syn::parse2::<syn::Type>(group.stream()).is_err()
            && syn::parse2::<syn::Lit>(group.stream()).is_err();
        Group::new(
            if is_compound { Delimiter::Parenthesis } else { group.delimiter() },
            bracketed(group.stream()),
        )
        .into()
    };
    stream.into_iter().map(convert).collect()
}
