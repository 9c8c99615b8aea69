//! Evaluates `cfg` predicates as far as the options are known.

use super::tokens::{Token, Tokens, comma_separated, spell, starts_with};
use super::{attributes, items};
use std::collections::BTreeSet;

/// The options that no judge sets.
const NEVER_SET: [&str; 7] = ["test", "doc", "doctest", "docsrs", "miri", "kani", "clippy"];

#[derive(Clone, Default)]
pub struct CfgOptions {
    /// As `name` or `name="value"`.
    pub on: BTreeSet<String>,
    pub unlisted: Unlisted,
}

/// What is known of an option that is not listed as on. Features and [`NEVER_SET`] are always off.
#[derive(Clone, Copy, Default)]
pub enum Unlisted {
    #[default]
    Open,
    /// It is off, unless rustc may set it for some platform.
    OffButForPlatforms,
    Off,
}

/// A predicate's value, or what is left of it for the judge's compiler to decide.
#[derive(Clone, PartialEq)]
pub enum Condition {
    Known(bool),
    Open(String),
}

impl std::fmt::Display for Condition {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Condition::Known(true) => "all()",
            Condition::Known(false) => "any()",
            Condition::Open(predicate) => predicate,
        })
    }
}

/// An attribute without its `#[ ]`, and the open `cfg_attr` predicate that it is under.
pub struct Attribute {
    pub tokens: Tokens,
    pub condition: Option<String>,
}

impl Attribute {
    pub fn is(&self, name: &str) -> bool {
        starts_with(self.tokens, &[name])
    }
}

impl CfgOptions {
    /// `predicate` is what stands in the brackets of a `cfg`.
    pub fn evaluate(&self, predicate: &[Token]) -> Condition {
        match predicate {
            [only @ .., comma] if comma.is(",") => self.evaluate(only),
            [name] if self.on.contains(name.text) || name.is("true") => Condition::Known(true),
            [name] if NEVER_SET.contains(&name.text) || name.is("false") => Condition::Known(false),
            [name, equals, value] if equals.is("=") => match value.string_value() {
                Some(value) if self.on.contains(&format!("{}=\"{value}\"", name.text)) => {
                    Condition::Known(true)
                }
                Some(_) if name.is("feature") => Condition::Known(false),
                _ => self.unlisted(predicate),
            },
            [operator, group] if operator.is("not") => match self.evaluate(group.children) {
                Condition::Known(value) => Condition::Known(!value),
                Condition::Open(inner) => Condition::Open(format!("not({inner})")),
            },
            // A macro's repetition hides where the commas are.
            [operator, group] if group.children.iter().any(|token| token.is("$")) => {
                let parts = group.children.split(|token| token.is(","));
                let parts: Vec<Condition> = parts.map(|part| self.evaluate(part)).collect();
                joined(operator, &parts)
            }
            [operator, group] if operator.is_any("all any") => self.all_or_any(operator, group),
            _ => self.unlisted(predicate),
        }
    }

    fn unlisted(&self, predicate: &[Token]) -> Condition {
        let is_off = match (self.unlisted, predicate) {
            (Unlisted::OffButForPlatforms, [name]) => !name.is_any("unix windows"),
            (Unlisted::OffButForPlatforms | Unlisted::Open, _) => false,
            (Unlisted::Off, _) => true,
        };
        if is_off { Condition::Known(false) } else { Condition::Open(spell(predicate).to_string()) }
    }

    fn all_or_any(&self, operator: &Token, group: &Token) -> Condition {
        let neutral = Condition::Known(operator.is("all"));
        let deciding = Condition::Known(operator.is("any"));
        let parts = comma_separated(group.children).map(|part| self.evaluate(part));
        let parts: Vec<Condition> = parts.filter(|part| *part != neutral).collect();
        match &parts[..] {
            [] => neutral,
            [only] => only.clone(),
            _ if parts.contains(&deciding) => deciding,
            _ => joined(operator, &parts),
        }
    }

    /// The attributes that one stands for once `cfg_attr` is unfolded.
    pub fn unfold(&self, attribute: Attribute) -> Vec<Attribute> {
        if !starts_with(attribute.tokens, &["cfg_attr", "("]) {
            return vec![attribute];
        }
        let mut parts = comma_separated(attribute.tokens[1].children);
        let inner = self.evaluate(parts.next().unwrap_or_default());
        let condition = match (inner, attribute.condition) {
            (Condition::Known(false), _) => return Vec::new(),
            (Condition::Known(true), outer) => outer,
            (Condition::Open(inner), Some(outer)) => Some(format!("all({outer}, {inner})")),
            (Condition::Open(inner), None) => Some(inner),
        };
        parts
            .flat_map(|tokens| self.unfold(Attribute { tokens, condition: condition.clone() }))
            .collect()
    }

    /// Whether an attribute lets its item exist. Tests and benchmarks never do.
    pub fn permits(&self, attribute: &Attribute) -> Condition {
        let inner = match attribute.tokens {
            [name] if name.is("test") || name.is("bench") => Condition::Known(false),
            [name, predicate] if name.is("cfg") => self.evaluate(predicate.children),
            _ => Condition::Known(true),
        };
        match &attribute.condition {
            Some(outer) if inner != Condition::Known(true) => {
                Condition::Open(format!("any(not({outer}), {inner})"))
            }
            _ => inner,
        }
    }

    /// Calls `visit` at every token at any depth, with that token and those after it. Attributes,
    /// and the code that they switch off, are passed over.
    pub fn for_each_live_suffix(&self, mut tokens: Tokens, visit: &mut impl FnMut(Tokens)) {
        while let Some(token) = tokens.first() {
            let Some(attribute) = attributes::leading(tokens) else {
                visit(tokens);
                self.for_each_live_suffix(token.children, visit);
                tokens = &tokens[1..];
                continue;
            };
            let content = Attribute { tokens: attributes::content(attribute), condition: None };
            if self.permits(&content) != Condition::Known(false) {
                tokens = &tokens[attribute.len()..];
            } else if attributes::is_inner(attribute) {
                return;
            } else {
                tokens = &tokens[attributed_len(tokens)..];
            }
        }
    }
}

/// The predicate of the `cfg(..)`, `cfg_attr(..)` or `cfg!(..)` at the start of the tokens.
pub fn predicate(tokens: &[Token]) -> Option<&[Token]> {
    let shapes = [&["cfg", "("][..], &["cfg_attr", "("], &["cfg", "!", "_"]];
    let len = shapes.iter().find(|shape| starts_with(tokens, shape))?.len();
    comma_separated(tokens[len - 1].children).next()
}

/// How many tokens the attribute at the start covers: a statement, or else a field or an arm.
pub fn attributed_len(tokens: Tokens) -> usize {
    let separator = tokens.iter().position(|token| token.is_any(", ; {"));
    items::statement_len(tokens).unwrap_or(separator.map_or(tokens.len(), |end| end + 1))
}

fn joined(operator: &Token, parts: &[Condition]) -> Condition {
    let parts: Vec<String> = parts.iter().map(Condition::to_string).collect();
    Condition::Open(format!("{}({})", operator.text, parts.join(", ")))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::edits::Code;

    fn tokens(text: &str) -> Tokens {
        Code::new(text.into()).unwrap().tokens
    }

    fn options(unlisted: Unlisted) -> CfgOptions {
        CfgOptions { on: ["on".into(), r#"feature="a""#.into()].into(), unlisted }
    }

    /// `all()` is true and `any()` is false.
    #[test]
    fn what_is_known_is_settled_and_the_rest_is_left_for_the_judge() {
        for (predicate, expected) in [
            ("on,", "all()"),
            ("test", "any()"),
            (r#"feature = r"a""#, "all()"),
            (r#"feature = "b""#, "any()"),
            (r#"target_os = "linux""#, r#"target_os = "linux""#),
            ("not(not(unix))", "not(not(unix))"),
            ("all(on, unix)", "unix"),
            ("all(unix, test)", "any()"),
            ("any(unix, not(test))", "all()"),
            ("any(unix, test, windows)", "any(unix, windows)"),
            ("all(on, $($p),*)", "all(all(), $($p), *)"),
        ] {
            assert_eq!(options(Unlisted::Open).evaluate(tokens(predicate)).to_string(), expected);
        }
        assert_eq!(
            options(Unlisted::Off).evaluate(tokens("all(on, not(unix))")).to_string(),
            "all()"
        );
    }

    #[test]
    fn cfg_attr_unfolds_under_what_is_left_of_its_conditions() {
        let unfolded = |text: &str| -> Vec<String> {
            let all =
                options(Unlisted::Open).unfold(Attribute { tokens: tokens(text), condition: None });
            all.iter().map(|a| format!("{} if {:?}", &*spell(a.tokens), a.condition)).collect()
        };
        assert_eq!(unfolded("cfg_attr(on, inline, cold)"), ["inline if None", "cold if None"]);
        assert_eq!(unfolded("cfg_attr(a, cfg_attr(b, cold))"), [r#"cold if Some("all(a, b)")"#]);
        assert!(unfolded("cfg_attr(test, cold)").is_empty());
    }
}
