//! `hash_collision` reads what people type, so it explains what it cannot use.

use rstest::rstest;
use std::io::{Seek, Write};
use std::process::{Command, Output};
use test_support::compiler::compile_cleanly;
use test_support::paths::rustc;
use test_support::programs::bundle_of;

fn run(input: &[u8]) -> Output {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(input).unwrap();
    file.rewind().unwrap();
    let source = bundle_of("hash_collision", "none");
    let program = compile_cleanly(&rustc(), &source, &["--edition=2024"]);
    Command::new(program).stdin(file).output().unwrap()
}

#[rstest]
#[case(b"", "expected `k max_len order alphabet`")]
#[case(b"2 9 high ab 101 2", "k is 2, but 1 hashes follow")]
#[case(b"1 9 up ab 101 2", "not `up`")]
#[case(b"1 9 high ab 1e9+7 2", "`1e9+7` is not")]
#[case(b"1 9 high ab 1 2", "the modulus 1 is not within")]
#[case(b"1 9 high aa 101 2", "two different symbols")]
#[case(b"1 4 high ab 1000000007 131", "no collision of length at most 4")]
#[case(b"\xff\xfe1\0 \x009\0", "must be UTF-8")]
#[case(b"1\0 \x009\0", "must be UTF-8")]
fn a_bad_request_gets_its_reason(#[case] input: &[u8], #[case] reason: &str) {
    let output = run(input);
    assert_eq!((output.status.code(), output.stdout), (Some(1), vec![]));
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(message.contains(reason), "{message}");
}

#[test]
fn a_byte_order_mark_and_crlf_change_nothing() {
    let clean = run(b"1 9 high ab\n101 2\n");
    assert!(clean.status.success());
    assert_eq!(run(b"\xef\xbb\xbf1 9 high ab \r\n101 2\r\n\r\n"), clean);
}
