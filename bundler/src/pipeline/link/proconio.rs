//! Writes out proconio's two attributes. Each function takes the tokens that follow the attribute,
//! and gives up on an item that it cannot make out. `path` is that of proconio's module, to which
//! the loader has added the macros of `load/proconio_macros.txt`.

use crate::syntax::attributes::{self, content};
use crate::syntax::edits::Edits;
use crate::syntax::items;
use crate::syntax::tokens::{
    Token, Tokens, ends_with, extent, generics_len, outside_angles, starts_with,
};

/// Buffers the function's own `print!` and `println!`, on the lines of its braces.
/// `condition` is an attribute for each statement that this adds.
pub fn fastout(tokens: Tokens, condition: &str, edits: &mut Edits) -> Option<()> {
    let set_up = [
        "let mut __out = ::std::io::BufWriter::new(::std::io::stdout().lock());",
        "macro_rules! print { ($($t:tt)*) => {{ ::std::io::Write::write_fmt(&mut __out, ::std::format_args!($($t)*)).unwrap(); }} }",
        r#"macro_rules! println { () => { print!("\n") }; ($($t:tt)*) => { print!("{}\n", ::std::format_args!($($t)*)) } }"#,
    ];
    let set_up =
        set_up.map(|statement| format!(" {condition}{statement}")).concat() + " let __result = {";
    let finish = format!("}}; {condition}::std::io::Write::flush(&mut __out).unwrap(); __result ");
    let body = function(tokens)?.last().filter(|body| body.is("{"))?;
    match attributes::inner(body.children).last() {
        // A line break, in case the last inner attribute is a doc comment.
        Some(last) => edits.insert(extent(last).end, format!("\n{set_up}")),
        None => edits.insert(body.range.start + 1, set_up),
    }
    edits.insert(body.range.end - 1, finish);
    Some(())
}

/// Inside a macro's rules no other macro can be written out, so there one of proconio's does it.
pub fn fastout_in_rules(tokens: Tokens, path: &str, edits: &mut Edits) -> Option<()> {
    let function = function(tokens)?;
    let len =
        if ends_with(function, &["$", "_"]) { 2 } else { usize::from(function.last()?.is("{")) };
    let body = extent(function.get(function.len() - len..).filter(|_| len > 0)?);
    edits.insert(body.start, format!("{{ {path}::__fastout! {{ ($) "));
    edits.insert(body.end, " } }");
    Some(())
}

/// From `fn` to the end of the function, or of the tokens if its body is a macro's variable.
fn function(tokens: Tokens) -> Option<Tokens> {
    let signature = &tokens[tokens.iter().position(|token| token.is("fn"))?..];
    Some(items::leading(signature).map_or(signature, |function| function.tokens))
}

/// Hands the struct to one of proconio's macros.
/// `before` are the tokens up to the attribute.
pub fn derive_readable(
    before: &[Token],
    tokens: Tokens,
    path: &str,
    edits: &mut Edits,
) -> Option<()> {
    let item = items::leading(&tokens[tokens.iter().position(|token| token.is("struct"))?..])?;
    let (text, name) = (edits.code.text, &item.rest[..1 + usize::from(item.rest[0].is("$"))]);
    let after_generics = &item.rest[name.len() + generics_len(&item.rest[name.len()..])..];
    let fields = match starts_with(after_generics, &["("]) {
        true => &after_generics[0],
        false => &after_generics[outside_angles(after_generics).last()?],
    };
    let (earlier, own) = before.split_at(before.len() - 2);
    let all = || attributes::trailing(earlier).chain(attributes::outer(tokens));
    let conditions = all().filter(|attribute| starts_with(content(attribute), &["cfg"]));
    let conditions: String = conditions.map(|attribute| &text[extent(attribute)]).collect();
    let start = extent(attributes::trailing(earlier).last().unwrap_or(own)).start;
    edits.insert(
        start,
        format!("{conditions}{path}::__derive_readable! {{ {} [", &text[extent(name)]),
    );
    edits.insert(fields.range.start, "] ");
    edits.insert(extent(item.tokens).end, " }");
    Some(())
}
