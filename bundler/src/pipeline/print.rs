//! Stage 6: lays out the libraries. Only the space between tokens changes, never a token.

use crate::pipeline::load::Crate;
use crate::syntax::text::{Edits, Text};
use crate::syntax::tokens::{self, Kind, Token, ends_with_macro_name, is_operator};
use anyhow::Result;
use cargo_metadata::Package;
use std::collections::BTreeMap;

pub struct Printed {
    pub text: Text,
    /// The libraries that pruning left, as positions among the crates.
    pub libraries: Vec<usize>,
}

pub fn print(
    text: &Text,
    modules: &BTreeMap<String, usize>,
    crates: &[Crate],
    minify: bool,
) -> Result<Printed> {
    let tokens = tokens::lex(text)?.1;
    // `stringify!` turns spacing into output, and any macro may pass its arguments on to it.
    let spacing_matters = tokens::contains(&tokens, &["stringify"]);
    let mut layout = Layout { edits: Edits::new(text), minify, spacing_matters };
    let mut libraries = Vec::new();
    for (i, module) in tokens.windows(6).enumerate() {
        if let [attribute, _, _, keyword, name, body] = module
            && let Some(&position) =
                name.name().and_then(|name| modules.get(name)).filter(|_| keyword.is("mod"))
        {
            // Pruned libraries leave their blank lines behind.
            let blank = text[..attribute.range.start].trim_end().len()..attribute.range.start;
            let notice = notice(crates[position].package, crates[0].package).unwrap_or_default();
            layout.edits.replace(blank, format!("{}{notice}", if i == 0 { "\n" } else { "\n\n" }));
            layout.group(body, false);
            libraries.push(position);
        }
    }
    layout.edits.replace(text.trim_end().len()..text.len(), "\n");
    Ok(Printed { text: layout.edits.apply(), libraries })
}

struct Layout<'a> {
    edits: Edits<'a>,
    minify: bool,
    spacing_matters: bool,
}

impl Layout<'_> {
    fn group(&mut self, group: &Token, keep_spaces: bool) {
        let mut end = group.range.start + 1;
        for i in 0..=group.children.len() {
            let (before, next) = (&group.children[..i], group.children.get(i));
            let gap = end..next.map_or(group.range.end - 1, |token| token.range.start);
            if !gap.is_empty() {
                let neighbours = before.last().zip(next);
                let needed = || {
                    keep_spaces || neighbours.is_some_and(|(left, right)| would_fuse(left, right))
                };
                let spacing = match &self.edits.text[gap.clone()] {
                    _ if self.minify => if needed() { " " } else { "" }.into(),
                    old => without_comments(old, neighbours.is_some()),
                };
                if spacing != self.edits.text[gap.clone()] {
                    self.edits.replace(gap, spacing);
                }
            }
            if let Some(token) = next {
                if token.kind == Kind::Group {
                    self.group(
                        token,
                        keep_spaces || self.spacing_matters && ends_with_macro_name(before),
                    );
                }
                end = token.range.end;
            }
        }
    }
}

/// The line break and indentation of a gap, with one blank line if it had any between tokens.
fn without_comments(gap: &str, between_tokens: bool) -> String {
    let Some((earlier, last_line)) = gap.rsplit_once('\n') else { return " ".into() };
    let has_blank_line =
        between_tokens && earlier.split('\n').skip(1).any(|line| line.trim().is_empty());
    let indentation = &last_line[..last_line.len() - last_line.trim_start().len()];
    // Tabs keep the shape at a quarter of the size.
    format!("{}\n{}", if has_blank_line { "\n" } else { "" }, indentation.replace("    ", "\t"))
}

/// Whether two tokens would read differently with nothing between them.
fn would_fuse(left: &Token, right: &Token) -> bool {
    let is_word =
        |token: &Token| matches!(token.kind, Kind::Ident | Kind::Literal | Kind::Lifetime);
    let edge: String =
        left.text.chars().last().into_iter().chain(right.text.chars().next()).collect();
    let prefixes_a_hash =
        is_word(left) && right.is("#") || left.is("#") && (is_word(right) || right.is("#"));
    let extends_a_number = left.kind == Kind::Literal && right.text.starts_with('.')
        || left.is(".") && right.kind == Kind::Literal;
    is_word(left) && is_word(right)
        || prefixes_a_hash
        || extends_a_number
        || is_operator(&edge)
        || ["//", "/*"].contains(&edge.as_str())
}

/// The credit for someone else's crate. The user's own code and licences that waive it need none.
fn notice(package: &Package, own: &Package) -> Option<String> {
    let waives =
        matches!(package.license.as_deref(), Some("MIT-0" | "CC0-1.0" | "0BSD" | "Unlicense"));
    let has_licence = package.license.is_some() || package.license_file.is_some();
    if package.id == own.id || package.source.is_none() && (waives || !has_licence) {
        return None;
    }
    let licence = package.license.as_deref().unwrap_or("see its repository");
    let authors =
        (!package.authors.is_empty()).then(|| format!("Copyright {}", package.authors.join(", ")));
    let copyright = copyright_line(package)
        .or(authors)
        .unwrap_or(format!("Copyright the {} authors", package.name));
    Some(format!(
        "// {} {}, licence: {licence}\n// {}\n",
        package.name,
        package.version,
        copyright.replace('\n', " ")
    ))
}

/// The first real copyright line in the licence files, or else in the header of the source.
fn copyright_line(package: &Package) -> Option<String> {
    let entries = package.manifest_path.parent()?.read_dir_utf8().ok()?.flatten();
    let is_licence =
        |name: &str| ["LICEN", "COPY"].iter().any(|start| name.to_uppercase().starts_with(start));
    let mut files: Vec<_> = entries
        .filter(|entry| is_licence(entry.file_name()))
        .map(|entry| entry.into_path())
        .collect();
    files.sort();
    files.extend(crate::project::graph::library(package).map(|target| target.src_path.clone()));
    files.iter().filter_map(|file| std::fs::read_to_string(file).ok()).find_map(|text| {
        // Licence templates also say "Copyright", but with no year or sign and no holder.
        let mut lines =
            text.lines().map(|line| line.trim_start_matches(['/', '!', '*', ' ', '\t']).trim_end());
        let names_holder = |rest: &str| {
            rest.starts_with(|c: char| c.is_ascii_digit() || "(©".contains(c))
                && rest.split(' ').count() > 2
        };
        lines
            .find(|line| line.strip_prefix("Copyright ").is_some_and(names_holder))
            .map(String::from)
    })
}
