//! The snippets as pasted text, compiled by bare rustc. `SNIPPET_RUSTC` names another compiler.

use rstest::rstest;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::{Command, Output};
use templates::anti_hash::{Attack, Order, Target};
use test_support::snippet_sources::{regions, snippets_in, source_folder, synchronised};
use test_support::{compiler, paths};

fn snippets() -> BTreeMap<String, String> {
    snippets_in(&source_folder())
}

fn short_forms() -> BTreeMap<String, String> {
    snippets_in(&source_folder().join("short"))
}

/// The short forms are inside `mod short`.
fn all_in_modules() -> String {
    let modules = |all: BTreeMap<String, String>| -> String {
        all.iter().map(|(name, text)| format!("pub mod {name} {{\n{text}}}\n")).collect()
    };
    format!("{}mod short {{\n{}}}\n", modules(snippets()), modules(short_forms()))
}

fn rustc() -> PathBuf {
    std::env::var_os("SNIPPET_RUSTC").map_or_else(paths::rustc, PathBuf::from)
}

const FULL_EDITIONS: &[&str] = &["2021", "2024"];
const SHORT_EDITIONS: &[&str] = &["2015", "2018", "2021", "2024"];

/// Only a compiler that `SNIPPET_RUSTC` names may be too old for an edition.
fn is_too_old_for(edition: &str) -> bool {
    let mut probe = Command::new(rustc());
    probe.args(["--edition", edition, "--print=sysroot"]);
    std::env::var_os("SNIPPET_RUSTC").is_some() && !probe.output().unwrap().status.success()
}

#[track_caller]
fn compile(source: &str, flags: &[&str]) -> PathBuf {
    compiler::compile_cleanly(&rustc(), source, flags)
}

/// `SNIPPET_TARGET` checks for another platform, which needs no linker for it.
fn assert_compiles_in(editions: &[&str], source: &str) {
    let target = std::env::var("SNIPPET_TARGET").map(|target| format!("--target={target}"));
    for edition in editions.iter().filter(|edition| !is_too_old_for(edition)) {
        let mut flags = vec!["--emit=metadata", "--edition", edition];
        if let Ok(target) = &target {
            flags.push(target);
        }
        compile(&format!("{source}fn main() {{}}\n"), &flags);
    }
}

/// Each is alone in a module of its own, where neither `crate::` nor `super::` leads to a snippet.
fn each_apart(forms: BTreeMap<String, String>) -> String {
    let apart = |(name, text)| format!("mod only_{name} {{ mod pasted {{\n{text}}} }}\n");
    forms.into_iter().map(apart).collect()
}

#[test]
fn each_compiles_with_no_sibling_in_reach() {
    assert_compiles_in(FULL_EDITIONS, &each_apart(snippets()));
    assert_compiles_in(SHORT_EDITIONS, &each_apart(short_forms()));
}

#[test]
#[ignore = "exhaustive"]
fn each_compiles_alone_and_all_together() {
    for source in snippets().values() {
        assert_compiles_in(FULL_EDITIONS, source);
    }
    for source in short_forms().values() {
        assert_compiles_in(SHORT_EDITIONS, source);
    }
    assert_compiles_in(FULL_EDITIONS, &all_in_modules());
}

#[test]
fn shared_regions_are_identical() {
    let all = snippets();
    let mut copies = Vec::new();
    for (snippet, text) in &all {
        let saved = source_folder().join(format!("{snippet}.rs")).metadata().unwrap().modified();
        let saved = saved.unwrap();
        for region in regions(text).into_keys() {
            let differing = synchronised(&all, snippet, region).unwrap().len();
            copies.push((differing, saved, snippet, region));
        }
        assert_eq!(text.contains("secret("), regions(text).contains_key("seeding"), "{snippet}");
    }
    assert!(["field", "seeding"].iter().all(|&name| copies.iter().any(|copy| copy.3 == name)));
    // The copy that differs from the most others, and then the newest, is the one that was edited.
    let (differing, _, snippet, region) = copies.into_iter().max().unwrap();
    assert!(
        differing == 0,
        "`{region}` in {snippet} differs from {differing} other copies. \
         If it is the right one, run `cargo sync-region {snippet} {region}`"
    );
}

/// The item that starts with these words at the start of a line, if the text has one.
fn item_of<'a>(text: &'a str, head: &str) -> Option<&'a str> {
    let item = &text[text.find(&format!("\n{head}"))? + 1..];
    let first_line = item.lines().next()?;
    Some(if first_line.ends_with(';') { first_line } else { &item[..item.find("\n}")?] })
}

#[rstest]
fn the_short_forms_copies_are_identical(
    #[values(
        "pub fn seed(",
        "fn endpoints(",
        "pub trait Element",
        "enum Kind",
        "const FIRST_KIND",
        "fn write_with_kind(",
        "macro_rules! impl_for_integers",
        "macro_rules! impl_for_kinds",
        "impl<A: Element, B: Element> ",
        "impl<A: Element, B: Element, C",
        "fn mul_add(",
        "fn secret("
    )]
    head: &str,
) {
    let forms = short_forms();
    let copies: Vec<(&String, &str)> =
        forms.iter().filter_map(|(name, text)| Some((name, item_of(text, head)?))).collect();
    assert!(copies.len() > 1, "nothing was compared");
    for (name, copy) in &copies {
        assert_eq!(*copy, copies[0].1, "{name} and {}", copies[0].0);
    }
}

#[test]
fn synchronising_changes_that_region_alone() {
    let file = |own: &str, a: &str, b: &str| {
        format!(
            "{own}\n// region: shared a\n{a}\n// endregion\n// region: shared ab\n{b}\n// endregion"
        )
    };
    let all = BTreeMap::from([
        ("edited".into(), file("1", "new", "mine")),
        ("stale".into(), file("2", "old", "theirs")),
        ("without".into(), "3".into()),
    ]);
    let expected = BTreeMap::from([("stale".into(), file("2", "new", "theirs"))]);
    assert_eq!(synchronised(&all, "edited", "a"), Ok(expected));
    assert_eq!(synchronised(&all, "without", "a"), Err("without has no region `a`".into()));
}

#[test]
fn short_forms_stand_alone_and_state_their_terms() {
    assert_eq!(short_forms().len(), 5);
    for (name, text) in short_forms() {
        assert!(regions(&text).is_empty(), "{name}");
        let parts: Vec<&str> = text.split("\n// Support code").collect();
        assert!(parts.len() == 2 && !parts[0].contains("pub fn seed"), "{name}");
        for part in ["//! - Time", "//! - Collisions", "//! - The full snippet adds"] {
            assert!(text.contains(part), "{name} lacks {part}");
        }
    }
}

#[test]
fn headers_are_complete_and_support_code_comes_last() {
    for (name, text) in snippets() {
        for part in ["//! ```", "//! - Time"] {
            assert!(text.contains(part), "{name} lacks {part}");
        }
        assert!(text.contains("//! - Used by") || text.contains("//! - Tested by"), "{name}");
        let parts: Vec<&str> = text.split("\n// Support code").collect();
        assert!(parts.len() == 2 && !parts[0].contains("shared seeding"), "{name}");
    }
}

/// `DefaultHasher::new` is SipHash-1-3 under the key zero.
const AGAINST_STD: &str = r#"
fn main() {
    use std::hash::Hasher;
    for words in 0..7 {
        let (mut own, mut std) = (Sip::new([0, 0]), std::collections::hash_map::DefaultHasher::new());
        for word in (0..words).map(|i| u64::MAX / (i + 3)) {
            own.write_u64(word);
            std.write(&word.to_le_bytes());
        }
        let tags = (0..7).map(|i| if i < words { b'+' } else { 0 });
        std.write(&tags.collect::<Vec<_>>());
        assert_eq!(own.finish(), std.finish());
    }
}
"#;

/// Frobenius returns to x after 64 squarings and not after 32, so the polynomial is irreducible.
const IS_A_FIELD: &str = r#"
fn main() {
    let times_x = |a: u64| a << 1 ^ (a >> 63) * 0b11011;
    let by_bits = |a: u64, b: u64| (0..64).rfold(0, |sum, i| times_x(sum) ^ a * (b >> i & 1));
    let words = || (1..99).flat_map(|i| [u64::MAX / i, !(u64::MAX / i), 1 << i % 64]);
    assert!(words().all(|a| words().all(|b| mul(a, b) == by_bits(a, b))));
    let frobenius = |times| (0..times).fold(2, |x, _| mul(x, x));
    assert!(frobenius(64) == 2 && frobenius(32) != 2);
}
"#;

/// The extremes that a random base never meets.
const WIDE_PRODUCTS: &str = r#"
fn main() {
    let by_bits = |a: u128, b: u128| (0..127).rfold(0, |sum, i| (sum * 2 % P + a * (b >> i & 1)) % P);
    let words = || (0..127).flat_map(|i| [1 << i, P - (1 << i), (1 << i) - 1]);
    assert!(words().all(|a| words().all(|b| mul_add(a, b, P - 1) == (by_bits(a, b) + P - 1) % P)));
}
"#;

/// The composite number passes the test for each witness up to 31.
const FINDS_PRIMES: &str = r#"
fn main() {
    let by_division = |n: u64| (2..n).all(|divisor| n % divisor != 0);
    assert!((39..9999).step_by(4).all(|n| is_prime(n) == by_division(n)));
    assert!(is_prime((1 << 61) - 1) && !is_prime(149_491 * 747_451 * 34_233_211));
    assert!(is_prime(prime()) && prime() >> 61 == 1 && prime() % 4 == 3);
}
"#;

#[rstest]
#[case::siphash("set_hash", AGAINST_STD)]
#[case::binary_field("xor_hash", IS_A_FIELD)]
#[case::wide_field("rope_hash", WIDE_PRODUCTS)]
#[case::primality("short/multiset_hash", FINDS_PRIMES)]
fn private_arithmetic_meets_its_definition(#[case] snippet: &str, #[case] check: &str) {
    let file = source_folder().join(format!("{snippet}.rs"));
    let source = std::fs::read_to_string(file).unwrap() + check;
    let program = compile(&source, &["--edition=2021", "-O"]);
    assert!(Command::new(program).status().unwrap().success());
}

const PRINT_KEYS: &str = r#"
fn main() {
    use std::hash::{BuildHasher, Hasher};
    let hasher = mod_hash::ModHasher::new((1 << 61) - 1);
    let texts: Vec<String> = std::env::args().skip(1).collect();
    if let [a, b] = &texts[..] {
        return println!("{}", hasher.of(a) == hasher.of(b));
    }
    println!("{}\n{}", mod_hash::seed(), hasher.base());
    println!("{:?}", string_hash::Hash::of("ab"));
    println!("{:?}", dynamic_string_hash::Hash::of("ab"));
    println!("{:?}", deque_hash::Hash::of("ab"));
    println!("{:?}", path_hash::Hash::of("ab"));
    println!("{:?}", rope_hash::Hash::of("ab"));
    println!("{:?}", xor_hash::Hash::of("ab"));
    println!("{:?}", array_hash::Hash::of("ab"));
    println!("{:?}", shape_hash::Hash::up_to_rotation("ab"));
    println!("{}", field::Element::base());
    println!("{}", field::Element::for_key(1));
    println!("{:?}", field::Prime::random());
    println!("{:?}", grid_hash::Hash::of(&["ab"]));
    println!("{:?}", set_hash::Hash::single(1));
    println!("{:?}", multiset_hash::Hash::single(1));
    println!("{:?}", multiset_hash::PowerHash::single(1));
    println!("{:?}", tree_hash::TreeHash::from_parents(&[]).subtree(0));
    println!("{:?}", short::string_hash::Hash::of(b"ab"));
    println!("{:?}", short::grid_hash::GridHash::new(&["ab"]).get(0..1, 0..2));
    println!("{:?}", short::multiset_hash::MultisetHash::new(&[1]).get(0..1));
    println!("{:?}", short::set_hash::SetHash::new(&[1]).get(0..1));
    println!("{:?}", short::tree_hash::TreeHash::from_edges(1, &[], 0).subtree(0));
    println!("{}", open_table::KeyedState::new().build_hasher().finish());
    let mut map = chained_table::ChainedMap::new();
    (0..8u64).for_each(|key| assert!(map.insert(key << 20, ()).is_none()));
    println!("{:?}", (0..200).map(|key| map.chain_len(&key)).collect::<Vec<_>>());
}
"#;

#[test]
fn each_run_draws_new_keys_unless_the_seed_is_fixed() {
    let program = compile(&(all_in_modules() + PRINT_KEYS), &["--edition=2021"]);
    let launch = |seed: Option<&str>, args: &[&str]| -> Output {
        let mut command = Command::new(&program);
        command
            .env_remove("HASH_SEED")
            .envs(seed.map(|seed| ("HASH_SEED", seed)))
            .args(args)
            .output()
            .unwrap()
    };
    let run = |seed: Option<&str>, args: &[&str]| -> Vec<String> {
        String::from_utf8(launch(seed, args).stdout).unwrap().lines().map(String::from).collect()
    };
    let (first, second) = (run(None, &[]), run(None, &[]));
    assert_eq!(first.len(), 25);
    assert!(first.iter().zip(&second).all(|(a, b)| a != b), "{first:?}\n{second:?}");
    assert_eq!(run(Some("7"), &[]), run(Some("7"), &[]));
    assert!(
        String::from_utf8_lossy(&launch(Some("seven"), &[]).stderr)
            .contains("HASH_SEED must be a u64")
    );

    // A hack made for the first run's base works on its replay, and on no fresh run.
    let target = Target::new(&[((1 << 61) - 1, first[1].parse().unwrap())], Order::HighFirst);
    let (a, b) = target.find_collision("abcdefgh", 64).unwrap();
    assert_eq!(run(Some(&first[0]), &[&a, &b]), ["true"]);
    assert_eq!(run(None, &[&a, &b]), ["false"]);
}

/// Hashes each argument with the short forms: as a string, as a row, and as a column.
const HASH_EACH_WAY: &str = r#"
fn main() {
    for word in std::env::args().skip(1) {
        let digits: Vec<u8> = word.bytes().map(|digit| digit - b'0').collect();
        let column: Vec<&[u8]> = digits.chunks(1).collect();
        println!("{:?}", string_hash::Hash::of(&digits));
        println!("{:?}", grid_hash::GridHash::new(&[&digits]).get(.., ..));
        println!("{:?}", grid_hash::GridHash::new(&column).get(.., ..));
    }
}
"#;

#[test]
fn a_hack_of_a_short_form_works_under_its_own_seed_alone() {
    let forms = short_forms();
    let modules =
        ["string_hash", "grid_hash"].map(|name| format!("mod {name} {{ {} }}", forms[name]));
    let program = compile(&(modules.concat() + HASH_EACH_WAY), &["--edition=2021"]);
    let hashes = |seed: &str, word: &str| -> Vec<String> {
        let printed = Command::new(&program).arg(word).env("HASH_SEED", seed).output().unwrap();
        String::from_utf8(printed.stdout).unwrap().lines().map(String::from).collect()
    };
    for way in 0..3 {
        // The polynomial of `10` is the base itself.
        let shown = &hashes("1", "10")[way];
        let base = shown.split([' ', ',']).find_map(|word| word.parse().ok()).unwrap();
        let target = Target::new(&[((1 << 61) - 1, base)], Order::HighFirst);
        for attack in [Attack::Lattice, Attack::Tree, Attack::Composition] {
            let (a, b) = target.find_collision_by(attack, "01234567", 100_000).unwrap();
            assert_eq!(hashes("1", &a)[way], hashes("1", &b)[way]);
            assert_ne!(hashes("2", &a)[way], hashes("2", &b)[way]);
        }
    }
}

#[rstest]
#[case::as_a_symbol("string_hash::Hash::of([string_hash::Hash::of(\"a\").key()])", "E0277")]
#[case::across_snippets(
    "string_hash::Hash::of(\"a\").key() == deque_hash::Hash::of(\"a\").key()",
    "E0308"
)]
#[case::opened("string_hash::Hash::of(\"a\").key().0", "E0616")]
fn a_misused_key_does_not_compile(#[case] misuse: &str, #[case] error: &str) {
    let all = snippets();
    let modules =
        ["string_hash", "deque_hash"].map(|name| format!("mod {name} {{ {} }}", all[name]));
    let source = format!("{} fn main() {{ let _ = {misuse}; }}", modules.concat());
    let flags = ["--edition=2021", "--emit=metadata"];
    test_support::assertions::assert_panics(error, || compile(&source, &flags));
}

/// The names of `std`'s types, on which an element's key rests, are the compiler's to choose.
const USE_THE_CALLS: &str = r#"
fn main() {
    use grid_hash::{DynamicGridHash, Hash, SymmetryHash};
    use tree_hash::{Node, TreeHash};
    #[derive(Hash)]
    struct Row(u8);
    fn of(label: impl std::hash::Hash) -> tree_hash::Hash {
        Node::with_label(label).hash()
    }
    assert!(of(Row(3)) != of(3) && of([-1i32]) != of([u32::MAX]));
    assert!(of((vec![1u8], String::from("a"), &3u8)) == of((&[1u8], "a", 3i64)));
    assert!(of(std::borrow::Cow::from("a")) == of(Box::new("a")));

    let rerooted = TreeHash::from_edges(2, &[(0, 1)], 0).reroot();
    assert_eq!(rerooted.side(0, 1), Node::new().hash());
    let row = Hash::single('a').beside(Hash::single('b'));
    assert_eq!(DynamicGridHash::new(&["ab"]).get(.., ..), row);
    let turned = |rows: &[&str]| SymmetryHash::new(rows).up_to_rotation(.., ..);
    assert_eq!(turned(&["ab"]), turned(&["b", "a"]));
}
"#;

#[test]
fn grids_trees_and_element_types_work_as_pasted() {
    let all = snippets();
    let modules = ["grid_hash", "tree_hash"].map(|name| format!("mod {name} {{ {} }}", all[name]));
    let program = compile(&(modules.concat() + USE_THE_CALLS), &["--edition=2021"]);
    assert!(Command::new(program).status().unwrap().success());
}

#[test]
fn a_short_form_does_not_compile_for_a_type_that_it_cannot_tell_apart() {
    let main = "#[derive(Hash)] struct Row(u8); fn main() { set::SetHash::new(&[Row(3)]); }";
    let source = format!("mod set {{ {} }} {main}", short_forms()["set_hash"]);
    test_support::assertions::assert_panics("E0277", || compile(&source, &["--emit=metadata"]));
}

const PRINT_VALUES: &str = r#"
fn main() {
    println!("{}", string_hash::Hash::of("ab").value());
    println!("{}", copy::Hash::of("ab").value());
    println!("{}", other::string_hash::Hash::of("ab").value());
    println!("{}", deque_hash::Hash::of("ab").value());
}
"#;

/// On a judge each snippet draws its own keys, so comparing across them must fail here too.
#[test]
fn a_fixed_seed_gives_each_snippet_and_each_copy_its_own_keys() {
    let all = snippets();
    let (string, deque) = (&all["string_hash"], &all["deque_hash"]);
    let source = format!(
        "mod string_hash {{ {string} }} mod copy {{ {string} }} mod deque_hash {{ {deque} }}
         mod other {{ pub mod string_hash {{ {deque} }} }} {PRINT_VALUES}"
    );
    let program = compile(&source, &["--edition=2021"]);
    let printed = Command::new(program).env("HASH_SEED", "1").output().unwrap().stdout;
    let printed = String::from_utf8(printed).unwrap();
    assert_eq!(std::collections::BTreeSet::from_iter(printed.lines()).len(), 4, "{printed}");
}

#[rstest]
#[case::short(short_forms(), "2015")]
#[case::full(snippets(), "2021")]
fn the_readmes_program_runs_on_either_form(
    #[case] forms: BTreeMap<String, String>,
    #[case] edition: &str,
) {
    let readme = include_str!("../../../README.md");
    let program = readme.split("```rust").nth(1).unwrap().split("```").next().unwrap();
    let program = program.replace("use templates::", "use ");
    let source = format!("{program}mod string_hash {{\n{}}}\n", forms["string_hash"]);
    let output = Command::new(compile(&source, &["--edition", edition])).output().unwrap();
    assert_eq!(output.stdout, b"true\nfalse\n4\n");
}
