//! Values of different types are different elements, wherever a snippet takes any `Hash` value.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::rc::Rc;
use templates::tree_hash::TreeHash;
use templates::{field, multiset_hash, set_hash};
use test_support::assertions::assert_faithful;

#[derive(Hash)]
struct Row(u32);
#[derive(Hash)]
struct Column(u32);
#[derive(Hash)]
struct Wrapped<T>(Vec<T>);
#[derive(Hash)]
struct Text<'a>(&'a str);
#[derive(Hash)]
enum Turn {
    First,
    Second,
}
#[derive(Hash)]
enum Door {
    Shut,
    Open,
}

mod other {
    #[derive(Hash)]
    pub struct Row(pub u32);
}

/// Each has a `Local` of its own, whose name goes on after the function's brackets.
fn locals<T>() -> [Words; 2] {
    #[derive(Hash)]
    struct Local;
    struct Owner<T>(T);
    impl<T> Owner<T> {
        fn inner() -> Words {
            #[derive(Hash)]
            struct Local;
            words(Local)
        }
    }
    [words(Local), Owner::<T>::inner()]
}

/// As an element of a set and of a multiset, as a key, and as a label.
type Words = [u64; 4];

fn words(element: impl std::hash::Hash) -> Words {
    [
        set_hash::Hash::single(&element).value(),
        multiset_hash::Hash::single(&element).value(),
        field::Element::for_key(&element).value(),
        TreeHash::from_parents(&[]).with_labels(&[element]).subtree(0).value(),
    ]
}

/// The values in one pair of brackets are one element, and any others differ.
macro_rules! classes {
    ($([$($value:expr),*])*) => { vec![$(vec![$(words($value)),*]),*] };
}

#[test]
fn only_the_forms_of_one_value_are_one_element() {
    let mut classes = classes! {
        [0, 0u8, 0i128, &0usize, &mut 0i64, Box::new(0u16)]
        [3] [Row(3), &Row(3), Rc::new(Row(3))] [Column(3)] [other::Row(3)] [Reverse(3), Reverse(3u8)]
        [Turn::First] [Turn::Second] [Door::Shut] [Door::Open] [false] ['\0'] [()] [(0,)]
        [None::<u8>, None::<i64>] [None::<Row>] [Some(0), Some(&0u8)] [(1, 0)]
        [((1, 2), 3), (&(1u8, 2i64), &3usize)] [(1, (2, 3))] [(1, 2, 3)]
        [(Row(3), 1), (&Row(3), 1u8)] [(Column(3), 1)] [(1, Row(3))]
        [[-1i32], vec![-1i32], &[-1i32][..], Box::<[i32]>::from([-1])] [[u32::MAX]]
        [(0, [-1i32]), (0u8, &vec![-1i32])] [(0, [u32::MAX])]
        [[[-1i32]], vec![vec![-1i32]]] [[[u32::MAX]]]
        [Wrapped(vec![-1i32])] [Wrapped(vec![u32::MAX])]
        [[Row(3)], vec![Row(3)]] [vec![Column(3)]] [vec![(1, 2)], [(1u8, 2i64)]]
        [Vec::<Row>::new()] [Vec::<Column>::new()]
        ["a", String::from("a"), &String::from("a"), Cow::from("a"), Box::<str>::from("a")]
        [Text("a")] [b"a"] [['a']] [[97u32]] [vec!["a"], [String::from("a")]]
    };
    classes.extend(locals::<u8>().map(|local| vec![local]));
    for snippet in 0..4 {
        let numbered = classes.iter().enumerate();
        assert_faithful(
            numbered.flat_map(|(i, class)| class.iter().map(move |it| (i, it[snippet]))),
        );
    }
}

#[test]
fn another_thread_meets_the_types_in_another_order_and_agrees() {
    let here = [words(Row(3)), words(3)];
    let [number, row] = std::thread::spawn(|| [words(3), words(Row(3))]).join().unwrap();
    assert_eq!(here, [row, number]);
}
