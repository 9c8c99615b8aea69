//! Token trees that are easy to match on. The stages work on these and not on a syntax tree,
//! because paths and attributes also occur inside macros, and most bodies never need reading.

pub use super::lexer::Kind;
use super::text::Text;
use std::collections::BTreeSet;
use std::ops::Range;

pub type Tokens = &'static [Token];

/// A word, a literal, a punctuation mark, or a pair of brackets with what is between them.
#[derive(Clone)]
pub struct Token {
    pub kind: Kind,
    /// For a group, its opening bracket.
    pub text: &'static str,
    /// Its bytes in the text of its code, to the closing bracket.
    pub range: Range<usize>,
    pub children: Tokens,
}

// The aliases run an unoptimised build, where iterators in these few tests would be slow.
impl Token {
    pub fn is(&self, text: &str) -> bool {
        match (self.text.as_bytes(), text.as_bytes()) {
            ([first, ..], [other, ..]) if *first != *other => false,
            _ => self.text == text,
        }
    }

    /// Whether it is one of these texts, which spaces separate.
    pub fn is_any(&self, texts: &str) -> bool {
        let [first, ..] = self.text.as_bytes() else { return false };
        // Splitting is slow, and needless unless the first byte occurs at all.
        let mut rest = texts.as_bytes();
        while let [byte, after @ ..] = rest {
            if *byte == *first {
                return texts.split(' ').any(|text| self.is(text));
            }
            rest = after;
        }
        false
    }

    /// Whether `next` followed it in its source with nothing between.
    pub fn touches(&self, next: &Token) -> bool {
        self.text.as_bytes().as_ptr_range().end == next.text.as_ptr()
    }

    /// The identifier, without any `r#`.
    pub fn name(&self) -> Option<&'static str> {
        (self.kind == Kind::Ident).then(|| self.text.strip_prefix("r#").unwrap_or(self.text))
    }

    /// An identifier that can start or continue a path.
    pub fn is_segment(&self) -> bool {
        // In order, for the search.
        const KEYWORDS: [&str; 21] = [
            "as", "break", "const", "dyn", "else", "for", "if", "impl", "in", "let", "match",
            "move", "mut", "pub", "ref", "return", "static", "unsafe", "use", "where", "while",
        ];
        self.kind == Kind::Ident && KEYWORDS.binary_search(&self.text).is_err()
    }

    pub fn string_value(&self) -> Option<String> {
        string_value(self.text)
    }
}

/// What a string literal stands for.
pub fn string_value(literal: &str) -> Option<String> {
    let (prefix, rest) = literal.split_once('"')?;
    let (content, _suffix) = rest.rsplit_once('"')?;
    if !prefix.is_empty() {
        return prefix.starts_with('r').then(|| content.into());
    }
    let mut value = String::new();
    rustc_literal_escaper::unescape_str(content, |_, character| value.extend(character));
    Some(value)
}

/// Whether the tokens begin with these texts; `_` stands for any token.
pub fn starts_with(mut tokens: &[Token], mut pattern: &[&str]) -> bool {
    while let ([token, other_tokens @ ..], [text, other_texts @ ..]) = (tokens, pattern)
        && (token.is(text) || matches!(text.as_bytes(), b"_"))
    {
        tokens = other_tokens;
        pattern = other_texts;
    }
    pattern.is_empty()
}

pub fn ends_with(tokens: &[Token], pattern: &[&str]) -> bool {
    starts_with(&tokens[tokens.len().saturating_sub(pattern.len())..], pattern)
}

/// Whether the tokens end in `name!`, so that a group after them is a macro's arguments.
pub fn ends_with_macro_name(tokens: &[Token]) -> bool {
    matches!(tokens, [.., name, bang] if bang.is("!") && name.is_segment())
}

/// Whether the tokens start with `!` and a group, so that a path before them is a macro call.
pub fn starts_with_arguments(tokens: &[Token]) -> bool {
    matches!(tokens, [bang, arguments, ..] if bang.is("!") && arguments.kind == Kind::Group)
}

/// The bytes from the first token's start to the last one's end.
pub fn extent(tokens: &[Token]) -> Range<usize> {
    let start = tokens.first().map_or(0, |first| first.range.start);
    let end = tokens.last().map_or(0, |last| last.range.end);
    start..end
}

pub fn comma_separated(tokens: &[Token]) -> impl Iterator<Item = &[Token]> {
    tokens.split(|token| token.is(",")).filter(|part| !part.is_empty())
}

/// The positions of the tokens that are not inside `< >`, each last `>` included.
pub fn outside_angles(tokens: &[Token]) -> impl Iterator<Item = usize> {
    let mut depth = 0usize;
    (0..tokens.len()).filter(move |&i| {
        if tokens[i].is("<") {
            depth += 1;
        } else if tokens[i].is(">") {
            depth = depth.saturating_sub(1);
        }
        depth == 0
    })
}

/// How many tokens the `<...>` at the start takes.
pub fn generics_len(tokens: &[Token]) -> usize {
    if !starts_with(tokens, &["<"]) {
        return 0;
    }
    outside_angles(tokens).next().map_or(0, |end| end + 1)
}

/// Calls `visit` at every token at any depth, with that token and those after it.
pub fn for_each_suffix<'a>(mut tokens: &'a [Token], visit: &mut impl FnMut(&'a [Token])) {
    while let [token, rest @ ..] = tokens {
        visit(tokens);
        for_each_suffix(token.children, visit);
        tokens = rest;
    }
}

/// The identifiers at any depth.
pub fn names(tokens: &[Token]) -> BTreeSet<&'static str> {
    let mut names = BTreeSet::new();
    for_each_suffix(tokens, &mut |rest| {
        if let Some(name) = rest[0].name() {
            names.insert(name);
        }
    });
    names
}

/// Whether the pattern of [`starts_with`] occurs at any depth.
pub fn contains(tokens: &[Token], pattern: &[&str]) -> bool {
    let mut found = false;
    for_each_suffix(tokens, &mut |rest| found |= starts_with(rest, pattern));
    found
}

/// The tokens as text of one line, which still knows where each is from.
pub fn spell(tokens: &[Token]) -> Text {
    let mut text = Text::default();
    for (i, token) in tokens.iter().enumerate() {
        if i > 0 && !tokens[i - 1].touches(token) && !token.is(",") {
            text.push_str(" ");
        }
        text.push_lexeme(token.kind, token.text);
        if token.kind == Kind::Group {
            text.push(&spell(token.children));
            text.push_lexeme(Kind::Group, closing(token.text));
        }
    }
    text
}

/// Empty unless it is given an opening bracket.
pub(super) fn closing(opening: &str) -> &'static str {
    match opening {
        "(" => ")",
        "[" => "]",
        "{" => "}",
        _ => "",
    }
}

/// Whether these punctuation characters are one token to rustc.
pub fn is_operator(text: &str) -> bool {
    let operators =
        ":: -> <- => == != <= >= && || << >> .. ... ..= += -= *= /= %= ^= &= |= <<= >>=";
    operators.split(' ').any(|operator| operator == text)
}
