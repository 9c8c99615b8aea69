//! Cuts source into lexemes, with rustc's own lexer.

use ra_ap_rustc_lexer::{DocStyle, FrontmatterAllowed, LiteralKind, TokenKind, tokenize};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Ident,
    Lifetime,
    Literal,
    Punct,
    /// A bracket; as a token, a pair of them with what is between.
    Group,
    Doc,
    Invalid,
    /// Empty. It marks the place in a file of the replacement that follows.
    Anchor,
}

/// `::`, `->`, `=>` and `$crate` are one lexeme each. White space and plain comments are none.
#[derive(Clone, Copy)]
pub struct Lexeme {
    pub kind: Kind,
    pub text: &'static str,
    pub start: usize,
}

pub fn lex(source: &'static str) -> Vec<Lexeme> {
    let mut lexemes = Vec::new();
    let mut start = 0;
    while let Some(token) = tokenize(&source[start..], FrontmatterAllowed::No).next() {
        let rest = &source[start..];
        let is_pair = matches!(rest.as_bytes(), [b':', b':', ..] | [b'-' | b'=', b'>', ..]);
        let ends_there = |after: &str| !after.starts_with(ra_ap_rustc_lexer::is_id_continue);
        let (kind, len) = match token.kind {
            _ if is_pair => (Some(Kind::Punct), 2),
            TokenKind::Dollar if rest.strip_prefix("$crate").is_some_and(ends_there) => {
                (Some(Kind::Ident), "$crate".len())
            }
            TokenKind::GuardedStrPrefix => (Some(Kind::Punct), 1),
            kind => (classify(kind), token.len as usize),
        };
        if let Some(kind) = kind {
            lexemes.push(Lexeme { kind, text: &rest[..len], start });
        }
        start += len;
    }
    lexemes
}

/// The text of the plain comments, of the `//!` ones and of the `///` ones. Each comment ends a line.
pub fn comments(source: &str) -> [String; 3] {
    let mut plain = String::new();
    let mut inner = String::new();
    let mut outer = String::new();
    let mut rest = source;
    for token in tokenize(source, FrontmatterAllowed::No) {
        let (text, after) = rest.split_at(token.len as usize);
        rest = after;
        let (TokenKind::LineComment { doc_style } | TokenKind::BlockComment { doc_style, .. }) =
            token.kind
        else {
            continue;
        };
        let collected = match doc_style {
            None => &mut plain,
            Some(DocStyle::Inner) => &mut inner,
            Some(DocStyle::Outer) => &mut outer,
        };
        *collected += &format!("{text}\n");
    }
    [plain, inner, outer]
}

/// `None` for white space and plain comments.
fn classify(kind: TokenKind) -> Option<Kind> {
    use {LiteralKind::*, TokenKind::*};
    Some(match kind {
        Unknown | InvalidIdent | BlockComment { terminated: false, .. } => Kind::Invalid,
        LineComment { doc_style: Some(_) } | BlockComment { doc_style: Some(_), .. } => Kind::Doc,
        Whitespace | LineComment { .. } | BlockComment { .. } => return None,
        Ident | RawIdent | UnknownPrefix => Kind::Ident,
        Lifetime { .. } | RawLifetime | UnknownPrefixLifetime => Kind::Lifetime,
        OpenParen | CloseParen | OpenBrace | CloseBrace | OpenBracket | CloseBracket => Kind::Group,
        Literal { kind, .. } => match kind {
            Char { terminated: false } | Byte { terminated: false } => Kind::Invalid,
            Str { terminated: false } | ByteStr { terminated: false } => Kind::Invalid,
            RawStr { n_hashes: None } | RawByteStr { n_hashes: None } => Kind::Invalid,
            CStr { terminated: false } | RawCStr { n_hashes: None } => Kind::Invalid,
            _ => Kind::Literal,
        },
        _ => Kind::Punct,
    })
}
