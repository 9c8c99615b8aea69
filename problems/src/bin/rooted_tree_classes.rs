//! Library Checker, rooted_tree_isomorphism_classification: a class id for every subtree.
//! <https://judge.yosupo.jp/problem/rooted_tree_isomorphism_classification>
//!
//! Isomorphic subtrees have one hash, and `classes` numbers the distinct hashes.
use proconio::{fastout, input};
use templates::tree_hash::TreeHash;

#[fastout]
fn main() {
    input! { n: usize, parents: [usize; n - 1] }
    let (count, classes) = TreeHash::from_parents(&parents).classes();
    println!("{count}");
    for (v, class) in classes.iter().enumerate() {
        print!("{class}{}", if v + 1 < n { ' ' } else { '\n' });
    }
}
