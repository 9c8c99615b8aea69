//! The copyright and licence comments that stay with a library, when its other comments go.

use crate::pipeline::load::crates::Crate;
use crate::pipeline::load::files::SourceFile;
use crate::project::credit;
use crate::syntax::attributes;
use crate::syntax::lexer::comments;
use crate::syntax::text::Text;
use cargo_metadata::Package;

const WORDS_OF_A_NOTICE: [&str; 4] = ["copyright", "©", "licence", "license"];

/// Whole lines of plain comments: the crate's credit, and the notice of each of the user's files that
/// has code in the bundle.
pub fn of_library(library: &Crate, solution_package: &Package, bundle: &Text) -> String {
    let mut notices = Vec::new();
    notices.extend(credit::notice(library.package, solution_package));
    if library.package.source.is_none() {
        for file in &library.files {
            let notice = notice_in(file);
            if !notice.is_empty() && !notices.contains(&notice) && bundle.has_any_of(file.content) {
                notices.push(notice);
            }
        }
    }
    notices.concat()
}

/// Of the comments before a file's first item, all those of a kind if any of them is a notice. So a
/// licence stays whole, and the documentation under it goes.
fn notice_in(file: &SourceFile) -> String {
    let first_item = attributes::skip(attributes::skip_inner(file.code.tokens)).first();
    let head = &file.content[..first_item.map_or(0, |token| token.range.start)];
    let mut notice = String::new();
    for kind in comments(head) {
        let text = kind.to_lowercase();
        if WORDS_OF_A_NOTICE.iter().any(|word| text.contains(word)) {
            notice.extend(kind.lines().map(as_plain_comment));
        }
    }
    notice
}

fn as_plain_comment(line: &str) -> String {
    match line.strip_prefix("//") {
        Some(rest) => format!("//{}\n", rest.trim_start_matches(['/', '!'])),
        None => format!("// {line}\n"),
    }
}
