//! Procedural macros run inside the compiler, so they cannot be inlined. proconio's `#[fastout]`
//! is written out in place; any other use becomes a refusal.

use crate::pipeline::link::Linker;
use crate::pipeline::load::attributes::{self, content, leading};
use crate::syntax::index::Id;
use crate::syntax::paths::{Leaf, leading_path};
use crate::syntax::resolve::{ANY, MACRO, Site};
use crate::syntax::text::{Edits, Text};
use crate::syntax::tokens::{self, Token, comma_separated, extent, starts_with};
use anyhow::Result;

/// A crate that exports the same names as `macro_rules!`, so that paths to them resolve.
pub fn stand_in(source: &Text) -> Result<Text> {
    let (tokens, mut text) = (tokens::lex(source)?.1, Text::default());
    tokens::for_each_suffix(&tokens, &mut |rest| {
        let name = match leading(rest).map(content) {
            Some([kind, arguments]) if kind.is("proc_macro_derive") => arguments.children.first(),
            Some([kind]) if kind.text.starts_with("proc_macro") => {
                rest.iter().skip_while(|t| !t.is("fn")).nth(1)
            }
            _ => None,
        };
        if let Some(name) = name {
            text.push_str(&format!("#[macro_export] macro_rules! {} {{}}\n", name.text));
        }
    });
    Ok(text)
}

impl Linker<'_> {
    fn is_procedural(&self, id: Id) -> bool {
        self.crate_of(id).target.is_proc_macro()
    }

    /// Whether an import brings in nothing but procedural macros.
    pub fn imports_procedural(&self, site: Site, leaf: &Leaf) -> bool {
        let found = self.index.resolve(site, &leaf.path, ANY);
        !found.targets.is_empty()
            && found.targets.iter().all(|target| target.is_some_and(|id| self.is_procedural(id)))
    }

    fn procedural_macro(&self, site: Site, path: &[String]) -> Option<Id> {
        let found = self.index.resolve(site, path, MACRO);
        // A name that resolves to nothing may come from `#[macro_use]` or from a block's own `use`.
        let unresolved = found.targets.is_empty() && path.len() == 1;
        let roots = self.index.roots.iter().filter(|&&root| unresolved && self.is_procedural(root));
        let by_name =
            roots.flat_map(|&root| self.index.lookup(root, &path[0], MACRO).targets).flatten();
        found.nodes().chain(by_name).find(|&id| self.is_procedural(id))
    }

    fn refusal_of(&self, id: Id) -> String {
        crate::pipeline::refusal(&format!(
            "`{}` is a procedural macro of `{}`, which cannot be inlined; write out the code that it \
             generates, or name a --judge that has the crate",
            self.index[id].name,
            self.crate_of(id).package.name
        ))
    }

    /// Handles a call or an attribute at the start of `tokens`.
    pub fn replace_procedural(&self, site: Site, tokens: &[Token], edits: &mut Edits) {
        if !self.crates.iter().any(|c| c.target.is_proc_macro()) {
            return;
        }
        let Some(attribute) = leading(tokens) else {
            let (path, len) = leading_path(tokens);
            let is_call = tokens::starts_with_arguments(&tokens[len..]);
            if let Some(id) = is_call.then(|| self.procedural_macro(site, &path)).flatten() {
                let ends_item = tokens[len + 1].is("{");
                let call = self.refusal_of(id);
                edits.replace(
                    extent(&tokens[..len + 2]),
                    if ends_item { call.replacen('!', "!{", 1) + "}" } else { call },
                );
            }
            return;
        };
        let (mut applied, mut condition) = (content(attribute), String::new());
        if starts_with(applied, &["cfg_attr", "("])
            && let [predicate, inner] =
                comma_separated(&applied[1].children).collect::<Vec<_>>()[..]
        {
            (applied, condition) = (inner, format!("#[cfg({})] ", &edits.text[extent(predicate)]));
        }
        let names =
            if starts_with(applied, &["derive", "("]) { &applied[1].children } else { applied };
        let Some(id) = comma_separated(names)
            .find_map(|name| self.procedural_macro(site, &leading_path(name).0))
        else {
            return;
        };
        let is_fastout =
            self.index[id].name == "fastout" && self.crate_of(id).package.name == "proconio-derive";
        match tokens.iter().find(|token| token.is("{")).filter(|_| is_fastout) {
            Some(body) => {
                edits.replace(
                    extent(attribute),
                    "#[allow(unused_macros, unused_mut, unused_braces, unreachable_code)]",
                );
                write_fastout(body, &condition, edits);
            }
            None => {
                let refusal = format!("doc = {}", self.refusal_of(id));
                edits.replace(extent(applied), refusal);
            }
        }
    }
}

/// Buffers the function's own `print!` and `println!`, on the lines of its braces.
fn write_fastout(body: &Token, condition: &str, edits: &mut Edits) {
    let set_up = [
        "let mut __out = ::std::io::BufWriter::new(::std::io::stdout().lock());",
        "macro_rules! print { ($($t:tt)*) => {{ ::std::io::Write::write_fmt(&mut __out, ::std::format_args!($($t)*)).unwrap(); }} }",
        r#"macro_rules! println { () => { print!("\n") }; ($($t:tt)*) => { print!("{}\n", ::std::format_args!($($t)*)) } }"#,
    ];
    let set_up: String =
        set_up.iter().map(|statement| format!(" {condition}{statement}")).collect();
    let start = attributes::inner(&body.children).last().map(|last| last[2].range.end);
    // A line break, in case the last inner attribute is a doc comment.
    let line_break = if start.is_some() { "\n" } else { "" };
    edits.insert(
        start.unwrap_or(body.range.start + 1),
        format!("{line_break}{set_up} let __result = {{"),
    );
    edits.insert(
        body.range.end - 1,
        format!("}}; {condition}::std::io::Write::flush(&mut __out).unwrap(); __result "),
    );
}
