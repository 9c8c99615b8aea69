//! Codeforces 213E: slide a window over the values of b, and hash what is in it by position.
use proconio::{input, marker::Usize1};
use templates::field::Element;

fn main() {
    input! { n: usize, m: usize, a: [Usize1; n], b: [Usize1; m] }
    let (base, leaves) = (Element::base(), m.next_power_of_two());
    let mut positions = vec![0; m];
    b.iter().enumerate().for_each(|(i, &value)| positions[value] = i);
    // A segment tree of `(hash, base^length)` over the values that are in the window.
    let empty = (Element::ZERO, Element::ONE);
    let mut tree = vec![empty; 2 * leaves];
    let mut set = |value: usize, leaf: (Element, Element)| {
        let mut i = leaves + positions[value];
        tree[i] = leaf;
        while i > 1 {
            i /= 2;
            let (left, right) = (tree[2 * i], tree[2 * i + 1]);
            tree[i] = (left.0 * right.1 + right.0, left.1 * right.1);
        }
        tree[1].0
    };
    let wanted = a.iter().fold(Element::ZERO, |hash, &value| hash * base + value.into());
    let ones = a.iter().fold(Element::ZERO, |hash, _| hash * base + Element::ONE);
    let mut count = 0;
    for value in 0..m {
        let hash = set(value, (value.into(), base));
        if let Some(shift) = (value + 1).checked_sub(n) {
            count += usize::from(hash == wanted + ones * shift.into());
            set(shift, empty);
        }
    }
    println!("{count}");
}
