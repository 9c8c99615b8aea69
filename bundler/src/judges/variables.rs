//! The user's environment variables that a program would notice, and that the judge lacks.

use crate::syntax::text::Text;
use crate::syntax::tokens::string_value;

/// These change what compiles, and the stack of a thread, though no code names them.
const NEVER_NAMED: [&str; 2] = ["RUSTC_BOOTSTRAP", "RUST_MIN_STACK"];

/// The compiler needs the first two, and every judge has them. The third replays a run.
const ALWAYS_PASSED: [&str; 3] = ["PATH", "HOME", "HASH_SEED"];

/// The variables to unset when this code is compiled or run. Any string in it may be the name that
/// `option_env!` or `env::var` asks for. Unsetting every variable would break linkers.
pub fn to_hide_from(code: &Text) -> Vec<String> {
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
