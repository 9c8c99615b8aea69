//! Makes a crate one text, with its module files and included files in place.

use super::builtin_macros::{self, Replacement};
use super::files::Files;
use super::loading_macros::LoadingMacros;
use super::module_files;
use super::walk_position::Place;
use crate::project::environment::Environment;
use crate::report::shown_path;
use crate::syntax::attributes::{self, content};
use crate::syntax::cfg::{self, Attribute, CfgOptions, Condition};
use crate::syntax::edits::{Code, Edits};
use crate::syntax::items;
use crate::syntax::text::Text;
use crate::syntax::tokens::{self, Token, Tokens, ends_with, extent, starts_with};
use anyhow::{Result, bail, ensure};
use std::cell::LazyCell;
use std::path::{Path, PathBuf};

const MAX_FILE_DEPTH: usize = 64;
const MAX_EXPANDED_BYTES: usize = 4 << 20;
const MAX_EXPANDED_CALLS: usize = 5000;

/// What cargo compiles a crate with.
#[derive(Default)]
pub struct CrateSetup {
    pub options: CfgOptions,
    /// The same, with what is known of the judge. No file is read for code that these switch off.
    pub at_judge: CfgOptions,
    pub environment: Environment,
    pub is_library: bool,
}

struct Walker<'a> {
    setup: &'a CrateSetup,
    files: &'a mut Files,
    /// The files being loaded, outermost first.
    stack: Vec<PathBuf>,
    macros: LoadingMacros,
    expanded_bytes: usize,
    /// Copies of the macros that are exported from inside a function, for the crate's root.
    hoisted: Text,
}

/// The item or statement that the walk is in.
struct Statement {
    /// The position of its first token.
    start: usize,
    attributes: Vec<Attribute>,
}

impl Statement {
    fn starting_at(start: usize) -> Statement {
        Statement { start, attributes: Vec::new() }
    }
}

/// `root` is the crate's main file.
pub fn load_crate(root: &Path, setup: &CrateSetup, files: &mut Files) -> Result<Text> {
    let mut walker = Walker {
        setup,
        files,
        stack: Vec::new(),
        macros: LoadingMacros::default(),
        expanded_bytes: 0,
        hoisted: Text::default(),
    };
    let mut text = walker.file(&Place::start_of(root, None))?;
    text.push(&walker.hoisted);
    Ok(text)
}

impl Walker<'_> {
    fn file(&mut self, place: &Place) -> Result<Text> {
        let code = self.files.code(place.file)?;
        let canonical = place.file.canonicalize()?;
        if let Some(first) = self.stack.iter().position(|outer| *outer == canonical) {
            let cycle: Vec<String> =
                self.stack[first..].iter().map(|file| shown_path(file)).collect();
            bail!("module cycle: {} -> {}", cycle.join(" -> "), shown_path(&canonical));
        }
        let is_shallow = self.stack.len() < MAX_FILE_DEPTH;
        ensure!(
            is_shallow,
            "{} is nested past the limit of {MAX_FILE_DEPTH} files",
            shown_path(place.file)
        );
        self.stack.push(canonical);
        let text = self.code(code, place);
        self.stack.pop();
        text
    }

    fn code(&mut self, code: Code, place: &Place) -> Result<Text> {
        let mut edits = code.edit();
        self.walk(code.tokens, true, place, &mut edits)?;
        Ok(edits.into_text())
    }

    /// `in_braces` says that the tokens may be items or statements.
    fn walk(
        &mut self,
        tokens: Tokens,
        in_braces: bool,
        place: &Place,
        edits: &mut Edits,
    ) -> Result<()> {
        let mut statement = Statement::starting_at(0);
        let mut i = 0;
        let mut end_of_code_for_home = 0;
        let for_home = LazyCell::new(|| Place { is_for_home: true, ..place.clone() });
        while let Some(token) = tokens.get(i) {
            let (before, rest) = tokens.split_at(i);
            let place = if i < end_of_code_for_home { &for_home } else { place };
            if let Some(attribute) = attributes::leading(rest) {
                let unfolded = self.attribute(attribute, place, edits)?;
                let excludes = |a| self.setup.options.permits(a) == Condition::Known(false);
                let is_excluded = !place.in_macro() && unfolded.iter().any(excludes);
                let is_off_at_judge = |a| self.setup.at_judge.permits(a) == Condition::Known(false);
                let is_for_home = unfolded.iter().any(is_off_at_judge);
                i += attribute.len();
                if attributes::is_inner(attribute) {
                    if is_excluded || is_for_home && !place.in_macro() {
                        edits.remove(extent(&tokens[i..]));
                        break;
                    }
                    statement.start = i;
                } else if is_excluded
                    && in_braces
                    && let Some(end) = end_of_statement(tokens, statement.start, i)
                {
                    edits.remove(extent(&tokens[statement.start..end]));
                    i = end;
                    statement = Statement::starting_at(i);
                } else {
                    // Anything else that is excluded stays, under a `cfg` that is false.
                    statement.attributes.extend(unfolded);
                    if is_for_home {
                        let end = i - attribute.len() + cfg::attributed_len(rest);
                        end_of_code_for_home = end_of_code_for_home.max(end);
                    }
                }
                continue;
            }
            self.macros.learn(rest);
            if self.needs_hoisting(rest, &statement, place) {
                let definition = extent(&tokens[statement.start..i + 4]);
                self.hoisted.push_str("\n");
                self.hoisted.push_slice(edits.code.text, definition);
            }
            if let Some(len) = self.call(before, rest, place, edits)? {
                i += len;
                statement = Statement::starting_at(i);
                continue;
            }
            if token.is(";") && ends_with(before, &["mod", "_"]) {
                let declaration = &tokens[statement.start..=i];
                let load = |file: &Place| {
                    if place.is_for_home { Ok(Text::default()) } else { self.file(file) }
                };
                module_files::inline(declaration, &statement.attributes, place, edits, load)?;
            } else if !token.children.is_empty() {
                let inside = place.inside(before, &statement.attributes);
                self.walk(token.children, token.is("{"), &inside, edits)?;
            }
            i += 1;
            if matches!(token.text, ";" | "{" | ",") {
                statement = Statement::starting_at(i);
            }
        }
        Ok(())
    }

    /// Whether the tokens start with a macro that a library exports from inside a function.
    fn needs_hoisting(&self, tokens: &[Token], statement: &Statement, place: &Place) -> bool {
        self.setup.is_library
            && place.in_block
            && !place.in_macro()
            && starts_with(tokens, &["macro_rules", "!", "_", "{"])
            && statement.attributes.iter().any(|attribute| attribute.is("macro_export"))
    }

    /// Rewrites an attribute, and returns those that it stands for.
    fn attribute(
        &mut self,
        attribute: &[Token],
        place: &Place,
        edits: &mut Edits,
    ) -> Result<Vec<Attribute>> {
        let CrateSetup { options, is_library, .. } = self.setup;
        if attributes::is_doc_comment(attribute, edits.code.text) {
            if *is_library && place.in_arguments {
                // A macro may read the documentation in its arguments.
                edits.replace(extent(attribute), tokens::spell(attribute));
            } else if *is_library {
                edits.remove(extent(attribute));
            }
            return Ok(Vec::new());
        }
        let tokens = content(attribute);
        let (unfolded, is_kept) = if place.in_macro() {
            (options.unfold(Attribute { tokens, condition: None }), true)
        } else {
            super::attributes::settle(attribute, options, *is_library, edits)
        };
        if is_kept {
            self.walk(tokens, false, place, edits)?;
        }
        Ok(unfolded)
    }

    /// Replaces a call that reads the machine or decides what to load. Returns how long it was.
    fn call(
        &mut self,
        before: &[Token],
        tokens: Tokens,
        place: &Place,
        edits: &mut Edits,
    ) -> Result<Option<usize>> {
        if ends_with(before, &["::"]) || ends_with(before, &["$"]) {
            return Ok(None);
        }
        if !place.in_rules
            && let Some((len, made)) = self.macros.expand(tokens)
        {
            let code = Code::new(tokens::spell(made))?;
            self.count_expansion(code.text.len())
                .map_err(|problem| edits.code.text.error_at(tokens[0].range.start, problem))?;
            let text = self.code(code, place)?;
            return Ok(Some(replace_call(before, tokens, len, made, text, edits)));
        }
        if place.is_for_home {
            return Ok(None);
        }
        let environment = &self.setup.environment;
        let evaluated = builtin_macros::evaluate(tokens, place.file, environment, self.files);
        let Some((mut len, replacement)) = evaluated else { return Ok(None) };
        match replacement {
            Replacement::Verbatim => {}
            Replacement::Value(value) => edits.replace(extent(&tokens[..len]), value),
            Replacement::Include(path) => {
                let text = self.file(&Place::start_of(&path, None))?.wrapped("", "\n");
                let written = self.files.code(&path)?.tokens;
                len = replace_call(before, tokens, len, written, text, edits);
            }
        }
        Ok(Some(len))
    }

    fn count_expansion(&mut self, bytes: usize) -> Result<()> {
        self.expanded_bytes += bytes.max(MAX_EXPANDED_BYTES / MAX_EXPANDED_CALLS);
        ensure!(
            self.expanded_bytes <= MAX_EXPANDED_BYTES,
            "macros that name files or features expand past the limit of {MAX_EXPANDED_CALLS} calls or {} MiB",
            MAX_EXPANDED_BYTES >> 20
        );
        Ok(())
    }
}

/// Where the statement at `start` ends, if `start..head_end` are its attributes and nothing else.
fn end_of_statement(tokens: Tokens, start: usize, head_end: usize) -> Option<usize> {
    let is_in_a_list = ends_with(&tokens[..start], &[","]);
    if is_in_a_list || !attributes::skip(&tokens[start..head_end]).is_empty() {
        return None;
    }
    Some(start + items::statement_len(&tokens[start..])?)
}

/// Puts `text` in the place of the call that is the first `len` tokens. `made` is what the call
/// stands for, as tokens. Returns how many tokens were replaced, which may include a `;`.
fn replace_call(
    before: &[Token],
    tokens: &[Token],
    mut len: usize,
    made: Tokens,
    mut text: Text,
    edits: &mut Edits,
) -> usize {
    if items::are_items(made) {
        if starts_with(&tokens[len..], &[";"]) {
            len += 1;
        }
        // A `cfg` before the call covers all the items, so a macro keeps them together.
        if let Some(first) = attributes::trailing(before).last() {
            let definition = "macro_rules! __items { ($($item:tt)*) => { $($item)* } }\n";
            edits.insert(first[0].range.start, definition);
            text = text.wrapped("__items! {\n", "}");
        }
    } else if made.len() > 1 {
        text = text.wrapped("(", ")");
    }
    edits.replace(extent(&tokens[..len]), text);
    len
}
