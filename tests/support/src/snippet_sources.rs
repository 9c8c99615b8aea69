//! The snippets as text, and their shared regions. The example `sync_region` uses this too.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

pub fn source_folder() -> PathBuf {
    crate::programs::workspace().join("templates/src")
}

/// Each snippet of a folder, by name.
pub fn snippets_in(folder: &Path) -> BTreeMap<String, String> {
    let mut snippets = BTreeMap::new();
    for path in crate::paths::files_in(folder, "rs") {
        let name = path.file_stem().unwrap().to_string_lossy().into_owned();
        if name != "lib" {
            snippets.insert(name, std::fs::read_to_string(&path).unwrap());
        }
    }
    snippets
}

/// Where each region's text is, by its name.
pub fn regions(text: &str) -> BTreeMap<&str, Range<usize>> {
    let located = text.match_indices("// region: shared ").map(|(start, marker)| {
        let name = text[start + marker.len()..].lines().next().unwrap_or_default().trim();
        let len = text[start..].find("// endregion");
        let len = len.filter(|&len| !text[start + 1..start + len].contains(marker));
        (name, start..start + len.unwrap_or_else(|| panic!("the region `{name}` has no end")))
    });
    located.collect()
}

/// The snippets whose copy of `region` differs from that in `source`, each with it replaced.
pub fn synchronised(
    snippets: &BTreeMap<String, String>,
    source: &str,
    region: &str,
) -> Result<BTreeMap<String, String>, String> {
    let text = snippets.get(source).ok_or(format!("no snippet is named `{source}`"))?;
    let place = regions(text).remove(region).ok_or(format!("{source} has no region `{region}`"))?;
    let wanted = &text[place];
    let updated = |(name, text): (&String, &String)| {
        let place = regions(text).remove(region).filter(|place| text[place.clone()] != *wanted)?;
        Some((name.clone(), [&text[..place.start], wanted, &text[place.end..]].concat()))
    };
    Ok(snippets.iter().filter_map(updated).collect())
}
