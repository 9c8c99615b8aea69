//! Finds the file of a `mod name;` as rustc does.

use super::attributes::render;
use super::refusal::refusal;
use super::walk_position::{Place, path_value};
use crate::syntax::cfg::Attribute;
use crate::syntax::edits::Edits;
use crate::syntax::text::Text;
use crate::syntax::tokens::Token;
use anyhow::Result;
use std::path::{Path, PathBuf};

/// Gives `mod name;` its body. Under `cfg_attr(.., path = ..)` it gets one for each path.
pub fn inline(
    declaration: &[Token],
    attributes: &[Attribute],
    place: &Place,
    edits: &mut Edits,
    mut load: impl FnMut(&Place) -> Result<Text>,
) -> Result<()> {
    let [.., name, semicolon] = declaration else { return Ok(()) };
    let Some(bare_name) = name.name() else { return Ok(()) };
    let source = edits.code.text;
    let choices = choices(attributes);
    let mut bodies = Text::default();
    let mut earlier = Vec::new();
    for Choice { condition, path } in &choices {
        let body = match locate(bare_name, path.as_deref(), place) {
            Ok((file, subfolder)) => load(&Place::start_of(&file, subfolder.then_some(bare_name)))?,
            Err(problem) => (refusal(&problem) + ";").into(),
        };
        if !earlier.is_empty() {
            let copied = attributes.iter().filter(|a| a.is("cfg") || a.is("macro_use"));
            let copied: String = copied.map(|attribute| render(attribute, false, source)).collect();
            let head = declaration.iter().find(|token| token.is_any("pub mod")).unwrap_or(name);
            bodies.push_str(&format!("\n{copied}{}", &source[head.range.start..name.range.start]));
        }
        bodies.push_str(&format!("{} {{\n", name.text));
        if choices.len() > 1 {
            let this_one = condition.as_deref().unwrap_or("all()");
            bodies
                .push_str(&format!("#![cfg(all({this_one}, not(any({}))))]\n", earlier.join(", ")));
        }
        bodies.push(&body);
        bodies.push_str(if body.ends_with('\n') { "}" } else { "\n}" });
        if let Some(condition) = condition {
            earlier.push(condition.clone());
        }
    }
    edits.replace(name.range.start..semicolon.range.end, bodies);
    Ok(())
}

/// A `#[path]` that a module may have, and the open condition for it. No path is the usual file.
struct Choice {
    condition: Option<String>,
    path: Option<PathBuf>,
}

/// The first whose condition holds counts, so the list ends with one that has none.
fn choices(attributes: &[Attribute]) -> Vec<Choice> {
    let mut choices = Vec::new();
    for attribute in attributes {
        if let Some(path) = path_value(attribute) {
            choices.push(Choice { condition: attribute.condition.clone(), path: Some(path) });
            if attribute.condition.is_none() {
                return choices;
            }
        }
    }
    choices.push(Choice { condition: None, path: None });
    choices
}

/// A module's file, and whether its children live in a folder of its name.
fn locate(name: &str, path: Option<&Path>, place: &Place) -> Result<(PathBuf, bool), String> {
    let mut candidates = match path {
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
        .map(|(file, _)| file.strip_prefix(folder).unwrap_or(file).display().to_string())
        .collect();
    candidates.retain(|(file, _)| file.exists());
    match &candidates[..] {
        [found] => Ok(found.clone()),
        [] => Err(format!("module `{name}` has no file: expected {}", names.join(" or "))),
        _ => Err(format!("module `{name}` has two files: {}", names.join(" and "))),
    }
}
