//! Finds the file of a `mod name;` as rustc does.

use crate::pipeline::load::attributes;
use crate::pipeline::load::walk::{Loader, Place};
use crate::syntax::cfg::Attribute;
use crate::syntax::text::{Edits, Text};
use crate::syntax::tokens::{Token, starts_with};
use anyhow::Result;
use std::path::PathBuf;

impl Loader<'_> {
    /// Gives `mod name;` its body. Under `cfg_attr(.., path = ..)` it gets one for each path.
    pub fn module(
        &mut self,
        declaration: &[Token],
        attributes: &[Attribute],
        place: &Place,
        edits: &mut Edits,
    ) -> Result<()> {
        let [.., name, semicolon] = declaration else { return Ok(()) };
        let Some(bare_name) = name.name() else { return Ok(()) };
        let source = edits.text;
        let mut choices: Vec<_> = attributes
            .iter()
            .filter_map(|a| Some((a.condition.clone(), Some(path_value(a)?))))
            .collect();
        choices.push((None, None));
        choices.truncate(choices.iter().take_while(|choice| choice.0.is_some()).count() + 1);
        let (mut bodies, mut earlier) = (Text::default(), Vec::new());
        for (condition, path) in &choices {
            let conditional = place.conditional || place.in_macro() || choices.len() > 1;
            let body = match locate(bare_name, path.as_deref(), place) {
                Ok(_) if self.walk.stack.len() == 1 && self.unused_modules.contains(bare_name) => {
                    Text::default()
                }
                Ok((file, own_folder)) => {
                    self.file(&file, own_folder.then_some(bare_name), conditional)?
                }
                Err(problem) if conditional => (crate::pipeline::refusal(&problem) + ";").into(),
                Err(problem) => return Err(source.error_at(name.range.start, problem)),
            };
            if !earlier.is_empty() {
                let copied = attributes.iter().filter(|a| a.is("cfg") || a.is("macro_use"));
                let copied: String =
                    copied.map(|attribute| attributes::render(attribute, false, source)).collect();
                let head = declaration.iter().position(|token| token.is("pub") || token.is("mod"));
                bodies.push_str(&format!(
                    "\n{copied}{}",
                    &source[declaration[head.unwrap_or(0)].range.start..name.range.end]
                ));
            }
            bodies.push_str(" {\n");
            if choices.len() > 1 {
                let own = condition.as_deref().unwrap_or("all()");
                bodies
                    .push_str(&format!("#![cfg(all({own}, not(any({}))))]\n", earlier.join(", ")));
            }
            bodies.push(&body.wrapped("", if body.ends_with('\n') { "}" } else { "\n}" }));
            earlier.extend(condition.clone());
        }
        edits.replace(semicolon.range.clone(), bodies);
        Ok(())
    }
}

pub fn path_value(attribute: &Attribute) -> Option<String> {
    attribute
        .tokens
        .get(2)
        .filter(|_| starts_with(attribute.tokens, &["path", "="]))?
        .string_value()
}

/// A module's file, and whether its children live in a folder of its name.
fn locate(name: &str, path: Option<&str>, place: &Place) -> Result<(PathBuf, bool), String> {
    let candidates = match path {
        Some(path) => vec![(place.path_base.join(path), false)],
        None => vec![
            (place.children.join(format!("{name}.rs")), true),
            (place.children.join(name).join("mod.rs"), false),
        ],
    };
    // Relative, since the message may end up in the bundle.
    let folder = place.file.parent().unwrap_or(place.file);
    let names: Vec<String> = candidates
        .iter()
        .map(|c| c.0.strip_prefix(folder).unwrap_or(&c.0).display().to_string())
        .collect();
    match &candidates.into_iter().filter(|candidate| candidate.0.exists()).collect::<Vec<_>>()[..] {
        [found] => Ok(found.clone()),
        [] => Err(format!("module `{name}` has no file: expected {}", names.join(" or "))),
        _ => Err(format!("module `{name}` has two files: {}", names.join(" and "))),
    }
}
