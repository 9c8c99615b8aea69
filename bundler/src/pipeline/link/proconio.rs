//! Writes out proconio's two attributes. Each function takes the tokens that follow the attribute,
//! and gives up on an item that it cannot make out.

use crate::syntax::attributes::{self, content};
use crate::syntax::edits::Edits;
use crate::syntax::items;
use crate::syntax::tokens::{Token, Tokens, extent, generics_len, outside_angles, starts_with};

/// What `#[fastout]` calls, for the root of the bundle. `$d` is a `$` for the inner macros.
pub const FASTOUT: &str = r#"#[allow(unused)] macro_rules! __fastout {
	(($d:tt) $body:tt $($on:tt)*) => {{
		$($on)* #[allow(unused)] let mut out = ::std::io::BufWriter::new(::std::io::stdout().lock());
		$($on)* #[allow(unused)] macro_rules! print { ($d($d t:tt)*) => {{ ::std::io::Write::write_fmt(&mut out, ::std::format_args!($d($d t)*)).unwrap(); }} }
		$($on)* #[allow(unused)] macro_rules! println { () => { print!("\n") }; ($d($d t:tt)*) => { print!("{}\n", ::std::format_args!($d($d t)*)) } }
		let _result = $body;
		#[allow(unreachable_code)] _result
	}};
	($body:tt $($on:meta)?) => { crate::__fastout!(($) $body $(#[cfg($on)])?) };
}
#[allow(unused)] use __fastout;"#;

/// Hands the function's body to [`FASTOUT`], which buffers its output if `condition` holds.
pub fn fastout(tokens: Tokens, condition: &str, edits: &mut Edits) -> Option<()> {
    let signature = from_keyword(tokens, "fn")?;
    // In a macro's rules the body may be a variable, which ends no item.
    let function = items::leading(signature).map_or(signature, |function| function.tokens);
    if let Some(body) = function.last().filter(|body| body.is("{")) {
        let inner = attributes::inner(body.children).last();
        let start = inner.map_or(body.range.start + 1, |last| extent(last).end);
        edits.insert(start, "\n    crate::__fastout!({");
        edits.insert(body.range.end - 1, format!("    }}{condition})\n"));
    } else {
        let body = extent(function.last_chunk::<2>().filter(|last| last[0].is("$"))?);
        edits.insert(body.start, "{ crate::__fastout!(");
        edits.insert(body.end, format!("{condition}) }}"));
    }
    Some(())
}

/// Hands the struct to the macro that the loader has added to proconio, whose module is at `path`.
/// `before` are the tokens up to the attribute.
pub fn derive_readable(
    before: &[Token],
    tokens: Tokens,
    path: &str,
    edits: &mut Edits,
) -> Option<()> {
    let item = items::leading(from_keyword(tokens, "struct")?)?;
    let text = edits.code.text;
    let name_len = if item.rest[0].is("$") { 2 } else { 1 };
    let (name, after_name) = item.rest.split_at(name_len);
    let after_generics = &after_name[generics_len(after_name)..];
    let fields = if starts_with(after_generics, &["("]) {
        &after_generics[0]
    } else {
        &after_generics[outside_angles(after_generics).last()?]
    };
    let (earlier, attribute_tokens) = before.split_at(before.len() - 2);
    let all = || attributes::trailing(earlier).chain(attributes::outer(tokens));
    let conditions = all().filter(|attribute| starts_with(content(attribute), &["cfg"]));
    let conditions: String = conditions.map(|attribute| &text[extent(attribute)]).collect();
    let start = extent(attributes::trailing(earlier).last().unwrap_or(attribute_tokens)).start;
    let name = &text[extent(name)];
    edits.insert(start, format!("{conditions}{path}::__derive_readable! {{ {name} ["));
    edits.insert(fields.range.start, "] ");
    edits.insert(extent(item.tokens).end, " }");
    Some(())
}

fn from_keyword(tokens: Tokens, keyword: &str) -> Option<Tokens> {
    let start = tokens.iter().position(|token| token.is(keyword))?;
    Some(&tokens[start..])
}
