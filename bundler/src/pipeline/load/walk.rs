//! Makes a crate one text, with its module files and included files in place.

use super::builtin_macros::{self, Outcome};
use super::files::Files;
use super::loading_macros::LoadingMacros;
use super::module_files;
use super::place::Place;
use crate::project::environment::Environment;
use crate::report::short;
use crate::syntax::attributes::{self, content};
use crate::syntax::cfg::{Attribute, Condition, Options};
use crate::syntax::edits::{Code, Edits};
use crate::syntax::items;
use crate::syntax::text::Text;
use crate::syntax::tokens::{self, Token, Tokens, ends_with, extent, starts_with};
use anyhow::{Result, bail, ensure};
use std::path::{Path, PathBuf};

const MAX_FILE_DEPTH: usize = 64;
const MAX_EXPANDED_BYTES: usize = 4 << 20;
const MAX_EXPANDED_CALLS: usize = 5000;

/// What cargo compiles a crate with.
#[derive(Default)]
pub struct Build {
    pub options: Options,
    pub environment: Environment,
    pub is_library: bool,
}

struct Walker<'a> {
    build: &'a Build,
    files: &'a mut Files,
    /// The files being loaded, outermost first.
    stack: Vec<PathBuf>,
    macros: LoadingMacros,
    expanded_bytes: usize,
    /// Copies of the macros that are exported from inside a function, for the crate's root.
    hoisted: Text,
}

pub fn load_crate(root: &Path, build: &Build, files: &mut Files) -> Result<Text> {
    let (stack, macros, expanded_bytes, hoisted) = Default::default();
    let mut walker = Walker { build, files, stack, macros, expanded_bytes, hoisted };
    let mut text = walker.file(&Place::start_of(root, None))?;
    text.push(&walker.hoisted);
    Ok(text)
}

impl Walker<'_> {
    fn file(&mut self, place: &Place) -> Result<Text> {
        let (code, canonical) = (self.files.code(place.file)?, place.file.canonicalize()?);
        if let Some(first) = self.stack.iter().position(|outer| *outer == canonical) {
            let cycle =
                Vec::from_iter(self.stack[first..].iter().chain([&canonical]).map(|p| short(p)));
            bail!("module cycle: {}", cycle.join(" -> "));
        }
        let is_shallow = self.stack.len() < MAX_FILE_DEPTH;
        ensure!(
            is_shallow,
            "{} is nested past the limit of {MAX_FILE_DEPTH} files",
            short(place.file)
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
        // The attributes of the current item, and where they start.
        let (mut pending, mut start, mut i) = (Vec::new(), 0, 0);
        while let Some(token) = tokens.get(i) {
            let (before, rest) = tokens.split_at(i);
            if let Some(attribute) = attributes::leading(rest) {
                let unfolded = self.attribute(attribute, place, edits)?;
                let excludes = |a| self.build.options.permits(a) == Condition::Known(false);
                let is_excluded = !place.in_macro() && unfolded.iter().any(excludes);
                i += attribute.len();
                if attribute.len() == 3 && is_excluded {
                    edits.remove(extent(&tokens[i..]));
                    break;
                }
                // Anything else that is excluded stays, under a `cfg` that is false.
                let may_be_statement = in_braces && !ends_with(&tokens[..start], &[","]);
                if attribute.len() == 3 {
                    start = i;
                } else if is_excluded
                    && may_be_statement
                    && attributes::skip(&tokens[start..i]).is_empty()
                    && let Some(len) = items::statement_len(&tokens[start..])
                {
                    edits.remove(extent(&tokens[start..start + len]));
                    (pending, start, i) = (Vec::new(), start + len, start + len);
                } else {
                    pending.extend(unfolded);
                }
                continue;
            }
            self.macros.learn(rest);
            let is_exported = pending.iter().any(|a: &Attribute| a.is("macro_export"));
            if is_exported
                && self.build.is_library
                && place.in_block
                && !place.in_macro()
                && starts_with(rest, &["macro_rules", "!", "_", "{"])
            {
                self.hoisted.push_str("\n");
                self.hoisted.push_slice(edits.code.text, extent(&tokens[start..i + 4]));
            }
            if let Some(len) = self.call(before, rest, place, edits)? {
                (pending, start, i) = (Vec::new(), i + len, i + len);
                continue;
            }
            if token.is(";") && ends_with(before, &["mod", "_"]) {
                module_files::inline(&tokens[start..=i], &pending, place, edits, |file| {
                    self.file(file)
                })?;
            } else if !token.children.is_empty() {
                self.walk(token.children, token.is("{"), &place.inside(before, &pending), edits)?;
            }
            i += 1;
            if matches!(token.text, ";" | "{" | ",") {
                (pending, start) = (Vec::new(), i);
            }
        }
        Ok(())
    }

    fn attribute(
        &mut self,
        attribute: &[Token],
        place: &Place,
        edits: &mut Edits,
    ) -> Result<Vec<Attribute>> {
        let (tokens, Build { options, is_library, .. }) = (content(attribute), self.build);
        if attributes::is_doc_comment(attribute, edits.code.text) {
            match is_library {
                // A macro may read the documentation in its arguments.
                true if place.in_arguments => {
                    edits.replace(extent(attribute), tokens::spell(attribute))
                }
                true => edits.remove(extent(attribute)),
                false => {}
            }
            return Ok(Vec::new());
        }
        let (unfolded, is_kept) = match place.in_macro() {
            true => (options.unfold(Attribute { tokens, condition: None }), true),
            false => super::attributes::settle(attribute, options, *is_library, edits),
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
        let (len, written, text) = if let Some((len, made)) =
            self.macros.expand(tokens).filter(|_| !place.in_rules)
        {
            let code = Code::new(tokens::spell(made))?;
            self.expanded_bytes += code.text.len().max(MAX_EXPANDED_BYTES / MAX_EXPANDED_CALLS);
            if self.expanded_bytes > MAX_EXPANDED_BYTES {
                let limit =
                    format!("{MAX_EXPANDED_CALLS} calls or {} MiB", MAX_EXPANDED_BYTES >> 20);
                let problem =
                    format!("macros that name files or features expand past the limit of {limit}");
                return Err(edits.code.text.error_at(tokens[0].range.start, problem));
            }
            (len, made, self.code(code, place)?)
        } else {
            match builtin_macros::evaluate(tokens, place.file, &self.build.environment, self.files)
            {
                None => return Ok(None),
                Some((len, Outcome::Verbatim)) => return Ok(Some(len)),
                Some((len, Outcome::Value(value))) => {
                    edits.replace(extent(&tokens[..len]), value);
                    return Ok(Some(len));
                }
                Some((len, Outcome::Include(path))) => {
                    let text = self.file(&Place::start_of(&path, None))?;
                    (len, self.files.code(&path)?.tokens, text.wrapped("", "\n"))
                }
            }
        };
        let are_items = items::are_items(written);
        let len = len + usize::from(are_items && starts_with(&tokens[len..], &[";"]));
        let replacement = match attributes::trailing(before).last() {
            _ if !are_items && written.len() > 1 => text.wrapped("(", ")"),
            // A `cfg` before the call covers all the items, so a macro keeps them together.
            Some(first) if are_items => {
                let definition = "macro_rules! __items { ($($item:tt)*) => { $($item)* } }\n";
                edits.insert(first[0].range.start, definition);
                text.wrapped("__items! {\n", "}")
            }
            _ => text,
        };
        edits.replace(extent(&tokens[..len]), replacement);
        Ok(Some(len))
    }
}
