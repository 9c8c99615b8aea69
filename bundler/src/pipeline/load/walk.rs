//! Stage 2: a crate as one text, with its module files and included files in place.

use crate::pipeline::load::attributes::{self, content};
use crate::pipeline::load::builtin_macros::Environment;
use crate::pipeline::load::files::Files;
use crate::pipeline::load::item_ends as ends;
use crate::pipeline::load::loading_macros::Unroller;
use crate::pipeline::load::module_files::path_value;
use crate::project::cargo_check::Probe;
use crate::report::short;
use crate::syntax::cfg::{Attribute, Condition, Options};
use crate::syntax::text::{Edits, Text};
use crate::syntax::tokens::{self, Token, ends_with, ends_with_macro_name, extent, starts_with};
use anyhow::{Result, ensure};
use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

const MAX_FILE_DEPTH: usize = 64;
const MAX_UNROLLED_BYTES: usize = 4 << 20;
const MAX_UNROLLED_CALLS: usize = 5000;

pub struct Loader<'a> {
    pub files: &'a mut Files,
    pub options: Options,
    pub environment: Environment,
    /// Set when the crate is to be migrated to the bundle's edition.
    pub probe: Option<&'a Probe>,
    pub is_library: bool,
    /// Modules of the crate's root that are left empty.
    pub unused_modules: BTreeSet<String>,
    pub walk: Walk,
}

#[derive(Default)]
pub struct Walk {
    /// The files being loaded, outermost first.
    pub stack: Vec<PathBuf>,
    unroller: Unroller,
    unrolled: usize,
    /// Copies of the macros that are exported from inside a function, for the crate's root.
    hoisted: Text,
}

/// Where in a file the walk is.
#[derive(Clone)]
pub struct Place<'a> {
    pub file: &'a Path,
    /// The folder of child modules, and the one that `#[path]` starts from.
    pub children: PathBuf,
    pub path_base: PathBuf,
    /// Under a condition that is left for the judge.
    pub conditional: bool,
    in_block: bool,
    in_rules: bool,
    in_arguments: bool,
    /// Where each item or statement with a `cfg` ends, by where it starts.
    ends: &'a HashMap<usize, usize>,
}

impl Loader<'_> {
    pub fn crate_root(&mut self, path: &Path) -> Result<Text> {
        let mut text = self.file(path, None, false)?;
        text.push(&self.walk.hoisted);
        Ok(text)
    }

    /// `own_folder` is for `name.rs`, whose children live in `name/`.
    pub fn file(
        &mut self,
        path: &Path,
        own_folder: Option<&str>,
        conditional: bool,
    ) -> Result<Text> {
        let text = self.source(path)?;
        let (stream, tokens) = tokens::lex(&text)?;
        let ends = ends::of(&tokens::parse(&text, stream)?);
        self.walk_file(path, own_folder, conditional, &text, &tokens, &ends)
    }

    /// The code that `include!` stands for, and whether it is an expression rather than items.
    pub fn included(&mut self, path: &Path, conditional: bool) -> Result<(Text, bool)> {
        let text = self.source(path)?;
        let (stream, tokens) = tokens::lex(&text)?;
        let is_expression = syn::parse2::<syn::Expr>(stream.clone()).is_ok();
        let ends =
            if is_expression { HashMap::new() } else { ends::of(&tokens::parse(&text, stream)?) };
        Ok((self.walk_file(path, None, conditional, &text, &tokens, &ends)?, is_expression))
    }

    fn source(&mut self, path: &Path) -> Result<Text> {
        let canonical = path.canonicalize().unwrap_or(path.into());
        if let Some(first) = self.walk.stack.iter().position(|outer| *outer == canonical) {
            let cycle: Vec<String> =
                self.walk.stack[first..].iter().chain([&canonical]).map(|p| short(p)).collect();
            anyhow::bail!("module cycle: {}", cycle.join(" -> "));
        }
        ensure!(
            self.walk.stack.len() < MAX_FILE_DEPTH,
            "{} is nested past the limit of {MAX_FILE_DEPTH} files",
            short(path)
        );
        self.files.source(path, self.probe.and_then(|probe| probe.fixes.get(&canonical)))
    }

    fn walk_file(
        &mut self,
        file: &Path,
        own_folder: Option<&str>,
        conditional: bool,
        text: &Text,
        tokens: &[Token],
        ends: &HashMap<usize, usize>,
    ) -> Result<Text> {
        let path_base = file.parent().unwrap_or(file).to_path_buf();
        let children = own_folder.map_or(path_base.clone(), |name| path_base.join(name));
        let place = Place {
            file,
            children,
            path_base,
            conditional,
            in_block: false,
            in_rules: false,
            in_arguments: false,
            ends,
        };
        let mut edits = Edits::new(text);
        self.walk.stack.push(file.canonicalize()?);
        let walked = self.walk(tokens, &place, &mut edits);
        self.walk.stack.pop();
        walked.map(|()| edits.apply())
    }

    fn walk(&mut self, tokens: &[Token], place: &Place, edits: &mut Edits) -> Result<()> {
        let source = edits.text;
        // The attributes of the current item, where they start, and whether one is an open `cfg`.
        let (mut pending, mut item_start, mut conditional) = (Vec::new(), 0, false);
        let mut i = 0;
        while let Some(token) = tokens.get(i) {
            let (before, rest) = tokens.split_at(i);
            if let Some(attribute) = attributes::leading(rest) {
                let is_inner = attribute.len() == 3;
                let unfolded = self.attribute(attribute, place, edits)?;
                let conditions: Vec<Condition> =
                    unfolded.iter().map(|a| self.options.permits(a, source)).collect();
                let excluded = conditions.contains(&Condition::Known(false));
                i += attribute.len();
                if excluded && is_inner && !place.in_macro() {
                    edits.remove(extent(&tokens[i..]));
                    break;
                }
                if let Some(&end) =
                    place.ends.get(&tokens[item_start].range.start).filter(|_| excluded)
                {
                    edits.remove(tokens[item_start].range.start..end);
                    i += tokens[i..].partition_point(|token| token.range.start < end);
                    (pending, item_start, conditional) = (Vec::new(), i, false);
                    continue;
                }
                conditional |=
                    conditions.iter().any(|condition| *condition != Condition::Known(true));
                if is_inner {
                    item_start = i
                } else {
                    pending.extend(unfolded)
                }
                continue;
            }
            self.walk.unroller.learn(rest, source);
            if self.is_library
                && place.in_block
                && !place.in_macro()
                && starts_with(rest, &["macro_rules", "!", "_", "{"])
                && pending.iter().any(|a: &Attribute| a.is("macro_export"))
            {
                self.walk.hoisted.push_str("\n");
                self.walk.hoisted.push_slice(source, extent(&tokens[item_start..i + 4]));
            }
            if let Some(len) = self
                .unroll(before, rest, place, edits)?
                .map_or_else(|| self.builtin(before, rest, place, edits), |len| Ok(Some(len)))?
            {
                i += len;
                item_start = i;
                continue;
            }
            if token.is(";") && ends_with(before, &["mod", "_"]) {
                let place =
                    Place { conditional: conditional || place.conditional, ..place.clone() };
                self.module(&tokens[item_start..=i], &pending, &place, edits)?;
            } else if !token.children.is_empty() {
                let inner = place.inside(before, &pending, conditional);
                self.walk(&token.children, &inner, edits)?;
            }
            i += 1;
            if token.is(";") || token.is("{") || token.is(",") {
                (pending, item_start, conditional) = (Vec::new(), i, false);
            }
        }
        Ok(())
    }

    fn attribute<'t>(
        &mut self,
        attribute: &'t [Token],
        place: &Place,
        edits: &mut Edits,
    ) -> Result<Vec<Attribute<'t>>> {
        let tokens = content(attribute);
        if attributes::is_doc_comment(attribute, edits.text) {
            // A macro may read the documentation in its arguments.
            match tokens {
                _ if !self.is_library => {}
                [.., text] if place.in_arguments => {
                    let bang = if attribute.len() == 3 { "!" } else { "" };
                    edits.replace(extent(attribute), format!("#{bang}[doc = {}]", text.text));
                }
                _ => edits.remove(extent(attribute)),
            }
            return Ok(Vec::new());
        }
        if place.in_macro() {
            self.walk(tokens, place, edits)?;
            return Ok(self.options.unfold(Attribute { tokens, condition: None }, edits.text));
        }
        let (unfolded, kept) = attributes::settle(attribute, &self.options, self.is_library, edits);
        if kept {
            self.walk(tokens, place, edits)?;
        }
        Ok(unfolded)
    }

    /// Replaces a call that [`Unroller`] knows by what it makes, and returns how many tokens it took.
    fn unroll(
        &mut self,
        before: &[Token],
        tokens: &[Token],
        place: &Place,
        edits: &mut Edits,
    ) -> Result<Option<usize>> {
        let may_start_call = !place.in_rules && !ends_with(before, &["::"]);
        let Some((code, mut len)) =
            may_start_call.then(|| self.walk.unroller.unroll(tokens, edits.text)).flatten()
        else {
            return Ok(None);
        };
        let call = tokens[0].range.start;
        self.walk.unrolled += code.len().max(MAX_UNROLLED_BYTES / MAX_UNROLLED_CALLS);
        if self.walk.unrolled > MAX_UNROLLED_BYTES {
            return Err(edits.text.error_at(
                call,
                format!("macros that name files or features expand past the limit of {MAX_UNROLLED_CALLS} calls or {} MiB", MAX_UNROLLED_BYTES >> 20),
            ));
        }
        let code_at_call = edits.text.made_at(call, code);
        let (stream, inner) = tokens::lex(&code_at_call)?;
        let items = syn::parse2::<syn::File>(stream).ok();
        let ends = items.as_ref().map(ends::of).unwrap_or_default();
        let mut inner_edits = Edits::new(&code_at_call);
        self.walk(&inner, &Place { ends: &ends, ..place.clone() }, &mut inner_edits)?;
        let replacement = match items {
            Some(_) => {
                len += usize::from(starts_with(&tokens[len..], &[";"]));
                crate::pipeline::load::builtin_macros::keep_together(
                    inner_edits.apply(),
                    before,
                    edits,
                )
            }
            None => inner_edits.apply().wrapped("(", ")"),
        };
        edits.replace(extent(&tokens[..len]), replacement);
        Ok(Some(len))
    }
}

impl Place<'_> {
    pub fn in_macro(&self) -> bool {
        self.in_rules || self.in_arguments
    }

    /// The place inside the group that follows `before`.
    fn inside(&self, before: &[Token], attributes: &[Attribute], conditional: bool) -> Self {
        let mut inner = self.clone();
        inner.conditional |= conditional;
        inner.in_block |= !ends_with(before, &["mod", "_"]);
        inner.in_rules |= ends_with(before, &["macro_rules", "!", "_"]);
        inner.in_arguments |= ends_with_macro_name(before);
        if let [.., keyword, name] = before
            && let Some(name) = name.name().filter(|_| keyword.is("mod"))
        {
            let path = attributes.iter().find_map(path_value);
            inner.children =
                path.map_or(self.children.join(name), |path| self.path_base.join(path));
            inner.path_base = inner.children.clone();
        }
        inner
    }
}
