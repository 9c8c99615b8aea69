//! Evaluates `cfg` predicates as far as the options are known.

use super::tokens::{Token, Tokens, comma_separated, spell, starts_with};
use std::collections::BTreeSet;

/// Options that no judge sets.
const NEVER_SET: [&str; 7] = ["test", "doc", "doctest", "docsrs", "miri", "kani", "clippy"];

#[derive(Clone, Default)]
pub struct Options {
    /// As `name` or `name="value"`.
    pub on: BTreeSet<String>,
    /// Whether every other option is off. If not, only other features and [`NEVER_SET`] are.
    pub is_complete: bool,
}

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

impl Options {
    pub fn evaluate(&self, predicate: &[Token]) -> Condition {
        let open = || match self.is_complete {
            true => Condition::Known(false),
            false => Condition::Open(spell(predicate).to_string()),
        };
        match predicate {
            [only @ .., comma] if comma.is(",") => self.evaluate(only),
            [name] if self.on.contains(name.text) || name.is("true") => Condition::Known(true),
            [name] if NEVER_SET.contains(&name.text) || name.is("false") => Condition::Known(false),
            [name, equals, value] if equals.is("=") => match value.string_value() {
                Some(value) if self.on.contains(&format!("{}=\"{value}\"", name.text)) => {
                    Condition::Known(true)
                }
                Some(_) if name.is("feature") => Condition::Known(false),
                _ => open(),
            },
            [operator, group] if operator.is("not") => match self.evaluate(group.children) {
                Condition::Known(value) => Condition::Known(!value),
                Condition::Open(inner) => Condition::Open(format!("not({inner})")),
            },
            // A macro's repetition hides where the commas are.
            [_, group] if group.children.iter().any(|token| token.is("$")) => {
                let parts = group.children.split(|token| token.is(","));
                let parts: Vec<String> =
                    parts.map(|part| self.evaluate(part).to_string()).collect();
                Condition::Open(format!("{}({})", predicate[0].text, parts.join(", ")))
            }
            [operator, group] if operator.is("all") || operator.is("any") => {
                let neutral = operator.is("all");
                let parts = comma_separated(group.children).map(|part| self.evaluate(part));
                let parts: Vec<Condition> =
                    parts.filter(|part| *part != Condition::Known(neutral)).collect();
                match &parts[..] {
                    [] => Condition::Known(neutral),
                    [only] => only.clone(),
                    _ if parts.contains(&Condition::Known(!neutral)) => Condition::Known(!neutral),
                    _ => {
                        let parts: Vec<String> = parts.iter().map(Condition::to_string).collect();
                        Condition::Open(format!("{}({})", operator.text, parts.join(", ")))
                    }
                }
            }
            _ => open(),
        }
    }

    /// The attributes that one stands for once `cfg_attr` is unfolded.
    pub fn unfold(&self, attribute: Attribute) -> Vec<Attribute> {
        if !starts_with(attribute.tokens, &["cfg_attr", "("]) {
            return vec![attribute];
        }
        let mut parts = comma_separated(attribute.tokens[1].children);
        let condition = match (self.evaluate(parts.next().unwrap_or_default()), attribute.condition)
        {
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
        let own = match attribute.tokens {
            [name] if name.is("test") || name.is("bench") => Condition::Known(false),
            [name, predicate] if name.is("cfg") => self.evaluate(predicate.children),
            _ => Condition::Known(true),
        };
        match &attribute.condition {
            Some(outer) if own != Condition::Known(true) => {
                Condition::Open(format!("any(not({outer}), {own})"))
            }
            _ => own,
        }
    }
}
