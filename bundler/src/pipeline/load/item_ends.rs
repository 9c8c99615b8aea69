//! Measures the items and statements that hold a `cfg`, so that they can be cut out whole.

use crate::pipeline::load::attributes::CONDITIONAL;
use std::collections::HashMap;
use syn::{spanned::Spanned, visit::Visit};

/// Where each ends, by where it starts.
pub fn of(file: &syn::File) -> HashMap<usize, usize> {
    let mut found = Ends::default();
    found.visit_file(file);
    found.ends
}

#[derive(Default)]
struct Ends {
    ends: HashMap<usize, usize>,
    conditions_seen: usize,
}

macro_rules! measure {
    ($($visit:ident: $node:ident),*) => {$(
        fn $visit(&mut self, node: &syn::$node) {
            let before = self.conditions_seen;
            syn::visit::$visit(self, node);
            if self.conditions_seen > before {
                let range = node.span().byte_range();
                self.ends.insert(range.start, range.end);
            }
        }
    )*};
}

impl Visit<'_> for Ends {
    measure!(visit_item: Item, visit_impl_item: ImplItem, visit_trait_item: TraitItem, visit_stmt: Stmt);

    fn visit_attribute(&mut self, attribute: &syn::Attribute) {
        self.conditions_seen +=
            usize::from(CONDITIONAL.iter().any(|name| attribute.path().is_ident(name)));
    }
}
