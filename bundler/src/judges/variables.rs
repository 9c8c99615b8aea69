//! Makes a program's environment variables like the judge's.

use crate::syntax::text::Text;
use crate::syntax::tokens::string_value;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::process::Command;

/// These change what compiles, and the stack of a thread, though no code names them.
const NEVER_NAMED: [&str; 2] = ["RUSTC_BOOTSTRAP", "RUST_MIN_STACK"];

/// The compiler needs the first two, and every judge has them. The third replays a run.
const ALWAYS_PASSED: [&str; 3] = ["PATH", "HOME", "HASH_SEED"];

/// How the judge's variables differ from the user's, as far as a program would notice.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Variables {
    hidden: Vec<String>,
    set: BTreeMap<String, String>,
}

impl Variables {
    /// `set` are the judge's own. With no `code` to read, none of the user's are hidden.
    pub fn new(set: &BTreeMap<String, String>, code: Option<&Text>) -> Variables {
        Variables { hidden: code.map(to_hide_from).unwrap_or_default(), set: set.clone() }
    }

    pub fn apply_to(&self, command: &mut Command) {
        for name in &self.hidden {
            command.env_remove(name);
        }
        command.envs(&self.set);
    }
}

/// The variables to unset when this code is compiled or run. Any string in it may be the name that
/// `option_env!` or `env::var` asks for. Unsetting every variable would break linkers.
fn to_hide_from(code: &Text) -> Vec<String> {
    let lexemes = code.lexemes();
    let mut hidden = NEVER_NAMED.map(String::from).to_vec();
    for (i, lexeme) in lexemes.iter().enumerate() {
        let Some(name) = string_value(lexeme.text) else { continue };
        // `env!` cannot do without its variable. Only a lone file still has such a call.
        let is_required = match &lexemes[..i] {
            [.., callee, bang, _bracket] => callee.text == "env" && bang.text == "!",
            _ => false,
        };
        let is_passed = ALWAYS_PASSED.iter().any(|passed| passed.eq_ignore_ascii_case(&name));
        if !is_required && !is_passed && std::env::var_os(&name).is_some() {
            hidden.push(name);
        }
    }
    hidden
}
