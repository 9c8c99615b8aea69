//! Where in a file the walk is.

use crate::syntax::cfg::Attribute;
use crate::syntax::tokens::{Token, ends_with, ends_with_macro_name, starts_with};
use std::path::{Path, PathBuf};
use std::rc::Rc;

#[derive(Clone)]
pub struct Place<'a> {
    pub file: &'a Path,
    /// The folder of child modules, and the one that `#[path]` starts from.
    pub children: Rc<Path>,
    pub path_base: Rc<Path>,
    /// Inside any brackets but a module's.
    pub in_block: bool,
    /// Inside a `macro_rules!`.
    pub in_rules: bool,
    /// Inside a macro's call.
    pub in_arguments: bool,
    /// Inside code that the judge will not compile.
    pub is_for_home: bool,
}

impl<'a> Place<'a> {
    /// `subfolder` is for `name.rs`, whose children live in `name/`.
    pub fn start_of(file: &'a Path, subfolder: Option<&str>) -> Place<'a> {
        let path_base = file.parent().unwrap_or(file);
        let children = subfolder.map_or(path_base.into(), |name| path_base.join(name).into());
        let path_base = path_base.into();
        Place {
            file,
            children,
            path_base,
            in_block: false,
            in_rules: false,
            in_arguments: false,
            is_for_home: false,
        }
    }

    pub fn in_macro(&self) -> bool {
        self.in_rules || self.in_arguments
    }

    /// The place inside the group that follows `before`.
    pub fn inside(&self, before: &[Token], attributes: &[Attribute]) -> Place<'a> {
        let mut inner = self.clone();
        inner.in_block |= !ends_with(before, &["mod", "_"]);
        inner.in_rules |= ends_with(before, &["macro_rules", "!", "_"]);
        inner.in_arguments |= ends_with_macro_name(before);
        if let [.., keyword, name] = before
            && let Some(name) = name.name().filter(|_| keyword.is("mod"))
        {
            inner.children = match attributes.iter().find_map(path_value) {
                Some(path) => self.path_base.join(path).into(),
                None => self.children.join(name).into(),
            };
            inner.path_base = inner.children.clone();
        }
        inner
    }
}

/// The value of `path = ".."`.
pub fn path_value(attribute: &Attribute) -> Option<PathBuf> {
    if !starts_with(attribute.tokens, &["path", "="]) {
        return None;
    }
    Some(attribute.tokens.get(2)?.string_value()?.into())
}
