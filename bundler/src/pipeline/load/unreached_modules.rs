//! A shortcut for a library that is a shelf of self-contained files, as `templates` is. Nothing in
//! such a file matters unless the solution names it, so the others need not even be parsed.

use crate::pipeline::load::attributes;
use crate::pipeline::load::files::Files;
use crate::syntax::tokens::{self, Token, starts_with};
use std::collections::BTreeSet;
use std::path::Path;

/// Without these words, even in comments, a file cannot have an effect outside itself.
const REACHING_OUT: &str = "crate super macro_export macro_use include! no_mangle export_name \
                            link_section global_allocator panic_handler";

/// The modules of the library at `root` that can stay empty; none unless it is a shelf.
pub fn unused_modules(root: &Path, solution: &[Token], files: &mut Files) -> BTreeSet<String> {
    let mut modules = shelved_modules(root, files).unwrap_or_default();
    let named = tokens::names(solution);
    modules.retain(|module| !named.contains(module.as_str()));
    modules
}

fn shelved_modules(root: &Path, files: &mut Files) -> Option<BTreeSet<String>> {
    let tokens = tokens::lex(&files.source(root, None).ok()?).ok()?.1;
    let header = attributes::inner(&tokens).count();
    let module = |item: &[Token]| {
        let name = starts_with(item, &["pub", "mod", "_", ";"]).then(|| item[2].name())??;
        let text = files.string(&root.with_file_name(format!("{name}.rs"))).ok()?;
        let has_children = root.with_file_name(name).exists();
        let reaches_out = REACHING_OUT.split(' ').any(|word| text.contains(word));
        (!has_children && !reaches_out && !has_path_attribute(&text)).then(|| name.to_string())
    };
    tokens[3 * header..].chunks(4).map(module).collect()
}

/// `path` is a common word, but as an attribute it is followed by `=` and a string.
fn has_path_attribute(text: &str) -> bool {
    let mut values = text.split("path").filter_map(|rest| rest.trim_start().strip_prefix('='));
    values.any(|value| value.trim_start().starts_with(['"', 'r', '$']))
}
