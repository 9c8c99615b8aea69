//! A compiled program that the tests have kept stands only for the very same request.

use std::process::Command;
use test_support::compiler::{compile, compile_cleanly};
use test_support::paths::rustc;
use test_support::programs::succeed;

#[test]
fn other_flags_or_another_text_make_another_program() {
    let printed = |condition: &str, flag: &str| {
        let source = format!("fn main() {{ print!(\"{{}}\", cfg!({condition})) }}");
        succeed(&mut Command::new(compile_cleanly(&rustc(), &source, &[flag]))).0
    };
    assert_eq!(printed("a", "--cfg=a"), "true");
    assert_eq!(printed("a", "--cfg=b"), "false");
    assert_eq!(printed("b", "--cfg=b"), "true");
}

#[test]
fn warnings_and_errors_come_every_time() {
    for _ in 0..2 {
        let sloppy = compile(&rustc(), "fn main() { let idle = 0; }", &["--emit=metadata"]);
        assert!(sloppy.unwrap().messages.contains("`idle`"));
        let broken = compile(&rustc(), "fn main() { absent }", &["--emit=metadata"]);
        assert!(broken.unwrap_err().contains("`absent`"));
    }
}
