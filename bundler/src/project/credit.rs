//! The notice that a package's licence asks for.

use super::library;
use cargo_metadata::Package;

/// The credit for someone else's crate. The user's own code and licences that waive it need none.
pub fn notice(package: &Package, solution_package: &Package) -> Option<String> {
    let waives =
        matches!(package.license.as_deref(), Some("MIT-0" | "CC0-1.0" | "0BSD" | "Unlicense"));
    let has_licence = package.license.is_some() || package.license_file.is_some();
    if package.id == solution_package.id || package.source.is_none() && (waives || !has_licence) {
        return None;
    }
    let licence = package.license.as_deref().unwrap_or("see its repository");
    let copyright = match copyright_line(package) {
        Some(line) => line,
        None if package.authors.is_empty() => format!("Copyright the {} authors", package.name),
        None => format!("Copyright {}", package.authors.join(", ")),
    };
    let copyright = copyright.replace('\n', " ");
    Some(format!("// {} {}, licence: {licence}\n// {copyright}\n", package.name, package.version))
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
    files.extend(library(package).map(|target| target.src_path.clone()));
    let mut texts = files.iter().filter_map(|file| std::fs::read_to_string(file).ok());
    texts.find_map(|text| text.lines().find_map(as_copyright))
}

/// Licence templates also say "Copyright", but with no year or sign and no holder.
fn as_copyright(line: &str) -> Option<String> {
    let line = line.trim_start_matches(['/', '!', '*', ' ', '\t']).trim_end();
    let rest = line.strip_prefix("Copyright ")?;
    let has_year_or_sign = rest.starts_with(|c: char| c.is_ascii_digit() || "(©".contains(c));
    let has_holder = rest.split(' ').count() > 2;
    (has_year_or_sign && has_holder).then(|| line.into())
}
