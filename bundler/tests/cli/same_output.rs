//! A bundle prints what `cargo run` prints. Each file of `tests/cases` holds the listings of one kind
//! of package, each under `=== NAME`.

use crate::support::paths::{files_in, package_folder};
use crate::support::{assert_bundles_match_cargo, assert_first_bundle_matches_cargo};
use rstest::rstest;
use std::path::Path;

struct Case {
    name: String,
    listing: String,
}

fn cases_in(file: &Path) -> Vec<Case> {
    let text = format!("\n{}", std::fs::read_to_string(file).unwrap().replace("\r\n", "\n"));
    let mut cases = Vec::new();
    for section in text.split("\n=== ").skip(1) {
        let (name, listing) = section.split_once('\n').unwrap();
        cases.push(Case { name: name.into(), listing: listing.into() });
    }
    assert!(!cases.is_empty());
    cases
}

fn all_cases() -> Vec<Case> {
    let files = files_in(&package_folder().join("tests/cases"), "txt");
    files.iter().flat_map(|file| cases_in(file)).collect()
}

fn case_named(name: &str) -> Case {
    let mut all = all_cases().into_iter();
    all.find(|case| case.name == name).unwrap_or_else(|| panic!("no case is named `{name}`"))
}

/// Every kind of bundle of one case, which is that of `CASE=NAME` if there is one.
#[test]
fn one_case_in_full() {
    let name = std::env::var("CASE").unwrap_or("tokens_that_must_stay_apart".into());
    assert_bundles_match_cargo(&case_named(&name).listing);
}

/// The cases that a contestant is likeliest to meet, and those where a fault would still compile.
#[rstest]
fn a_costly_case(
    #[values(
        // Loading.
        "files_beside_and_below",
        "included_files",
        "features",
        "features_inside_macros",
        "what_the_manifests_tell_the_compiler",
        "statements_that_are_off",
        "a_macro_that_declares_a_module_names_its_crate",
        "a_macro_that_declares_a_module_takes_a_doc_comment",
        "a_plain_macro_keeps_its_hygiene",
        "a_library_of_2018_keeps_its_meaning",
        "a_library_of_2021_in_a_solution_of_2024",
        "each_edition_keeps_its_own_order_of_drops",
        // Linking.
        "every_way_to_name_a_crate",
        "things_named_like_the_crate",
        "crates_under_other_names",
        "two_versions_of_one_crate",
        "a_variable_named_like_a_crate_or_a_module",
        "a_function_or_type_of_the_crates_name_is_imported",
        "only_a_library_names_alloc",
        "the_solution_names_alloc_too",
        "visibility",
        "whose_crate_an_exported_macro_means",
        "exported_under_a_condition_of_the_judges",
        "macros_that_make_macros",
        "exported_by_path_and_by_import",
        "macro_use_extern_crate",
        "a_library_overrides_a_standard_macro",
        "a_macro_of_the_solution_names_a_crate_for_another_module",
        "a_librarys_recursion_limit",
        // Pruning.
        "implicit_calls",
        "methods_that_hide_others",
        "names_in_format_strings_and_patterns",
        "an_import_in_a_block_mentions_no_namesake",
        "items_with_effects",
        "types_and_paths_as_fragments",
        "closures_and_attributes_as_fragments",
        "macro_rules_reached_through_other_rules",
        "a_constructor_picks_a_marker",
        "one_type_of_two_tells_the_impls_apart",
        "paths_and_names_as_arguments",
        // Printing, and all four together.
        "literals_are_left_alone",
        "a_contestants_library"
    )]
    name: &str,
) {
    assert_first_bundle_matches_cargo(&case_named(name).listing);
}

/// In four shares, so that they run side by side.
#[rstest]
#[ignore = "slow, and needs the network"]
fn every_case(#[values(0, 1, 2, 3)] share: usize) {
    let mut failed = Vec::new();
    for Case { name, listing } in all_cases().into_iter().skip(share).step_by(4) {
        println!("=== {name}");
        if std::panic::catch_unwind(|| assert_bundles_match_cargo(&listing)).is_err() {
            failed.push(name);
        }
    }
    assert!(failed.is_empty(), "{failed:?}");
}
