use crate::inputs::*;
use std::collections::{BTreeMap, BTreeSet};
use templates::tree_hash::{Hash, Node, TreeHash, components};
use test_support::assertions::*;

type Edges = Vec<(usize, usize)>;

/// The canonical bracket string of the part that holds `v` once the edge to `cut` is gone.
pub fn canonical(edges: &Edges, labels: &[u8], v: usize, cut: Option<usize>) -> String {
    let neighbours = edges.iter().flat_map(|&(a, b)| [(a, b), (b, a)]).filter(|e| e.0 == v);
    let children =
        neighbours.filter(|e| Some(e.1) != cut).map(|e| canonical(edges, labels, e.1, Some(v)));
    format!("({}{})", labels[v], sorted(&children.collect::<Vec<_>>()).concat())
}

pub fn random_tree(random: &mut Random, n: usize) -> Edges {
    let mut names: Vec<usize> = (0..n).collect();
    names.sort_by_cached_key(|_| random.word());
    (1..n).map(|v| (names[random.below(v)], names[v])).collect()
}

#[test]
fn all_trees_up_to_twelve_vertices_give_the_known_counts() {
    let rooted = [1, 1, 2, 4, 9, 20, 48, 115, 286, 719, 1842, 4766];
    let unrooted = [1, 1, 1, 2, 3, 6, 11, 23, 47, 106, 235, 551];
    // Every ordered tree, in preorder: the next vertex hangs from the path to the last one.
    let mut trees: Vec<Vec<usize>> = vec![vec![]];
    for n in 1..=12 {
        let hashed: Vec<TreeHash> =
            trees.iter().map(|parents| TreeHash::from_parents(parents)).collect();
        let by_root: BTreeSet<_> = hashed.iter().map(|tree| tree.subtree(0)).collect();
        let by_shape: BTreeSet<_> = hashed.iter().map(TreeHash::unrooted).collect();
        assert_eq!((by_root.len(), by_shape.len()), (rooted[n - 1], unrooted[n - 1]));
        let grow = |parents: &Vec<usize>| -> Vec<Vec<usize>> {
            let path =
                std::iter::successors(Some(n - 1), |&v| v.checked_sub(1).map(|i| parents[i]));
            path.map(|v| [&parents[..], &[v]].concat()).collect()
        };
        trees = trees.iter().flat_map(grow).collect();
    }
}

#[test]
fn subtrees_roots_and_sides_match_canonical_forms() {
    let mut random = Random::new(1);
    let (mut rooted, mut unrooted) = (Vec::new(), Vec::new());
    for _ in 0..600 {
        let (n, colours) = (1 + random.below(10), 1 + random.below(2));
        let (edges, labels) = (random_tree(&mut random, n), random.text(n, &[0, 1][..colours]));
        let tree = TreeHash::from_edges(n, &edges, random.below(n)).with_labels(&labels);
        let form = |v: usize, cut: Option<usize>| canonical(&edges, &labels, v, cut);
        let (rerooted, (count, classes)) = (tree.reroot(), tree.classes());
        let mut ids = BTreeMap::new();
        for (v, hash) in tree.subtrees().into_iter().enumerate() {
            rooted
                .extend([(form(v, tree.parent(v)), hash), (form(v, None), rerooted.rooted_at(v))]);
            let fresh = ids.len();
            assert_eq!(classes[v], *ids.entry(form(v, tree.parent(v))).or_insert(fresh));
        }
        assert_eq!(count, ids.len());
        for (u, v) in edges.iter().flat_map(|&(u, v)| [(u, v), (v, u)]) {
            rooted.push((form(u, Some(v)), rerooted.side(u, v)));
        }
        unrooted.push(((0..n).map(|v| form(v, None)).min(), tree.unrooted()));
    }
    assert_faithful(rooted);
    assert_faithful(unrooted);
}

#[test]
fn centroids_and_tours_meet_their_definitions() {
    let mut random = Random::new(2);
    for n in (1..16).cycle().take(300) {
        let (edges, root) = (random_tree(&mut random, n), random.below(n));
        let tree = TreeHash::from_edges(n, &edges, root);
        let arcs: Edges = edges.iter().flat_map(|&(u, v)| [(u, v), (v, u)]).collect();
        let beyond =
            |&(v, next): &(usize, usize)| canonical(&edges, &[0; 16], next, Some(v)).len() / 3;
        let balanced =
            |&v: &usize| arcs.iter().filter(|arc| arc.0 == v).all(|arc| 2 * beyond(arc) <= n);
        assert_eq!(tree.centroids(), (0..n).filter(balanced).collect::<Vec<_>>());
        assert_eq!(sorted(&tree.tour()), sorted(&arcs));
        assert_eq!(
            tree.tour().iter().try_fold(root, |at, step| (at == step.0).then_some(step.1)),
            Some(root)
        );
    }
}

#[test]
fn tricky_labels_differ() {
    let path =
        |labels: &[i64]| TreeHash::from_parents(&[0, 1][..labels.len() - 1]).with_labels(labels);
    assert_faithful(
        tricky_texts().into_iter().skip(1).map(|labels| (labels.clone(), path(&labels).subtree(0))),
    );
}

#[test]
fn a_million_vertices_fit_a_small_stack() {
    let run = || {
        let n = 1_000_000;
        let path = TreeHash::from_parents(&(0..n - 1).collect::<Vec<_>>());
        let star = TreeHash::from_parents(&vec![0; n - 1]);
        assert_eq!(path.reroot().rooted_at(n - 1), path.subtree(0));
        assert_ne!(path.unrooted(), star.unrooted());
        assert_eq!((path.classes().0, star.classes().0, path.tour().len()), (n, 2, 2 * n - 2));
    };
    std::thread::Builder::new().stack_size(1 << 20).spawn(run).unwrap().join().unwrap();
}

#[test]
fn the_empty_tree_works() {
    let empty = TreeHash::from_edges(0, &[], 0);
    assert_eq!((empty.classes(), empty.centroids(), empty.tour()), ((0, vec![]), vec![], vec![]));
    assert_ne!(empty.unrooted(), TreeHash::from_parents(&[]).unrooted());
}

#[test]
fn exactly_the_trees_are_accepted() {
    let mut random = Random::new(3);
    for n in (2..7).cycle().take(1000) {
        let edges: Edges = (1..n).map(|_| (random.below(n), random.below(n))).collect();
        let mut part: Vec<usize> = (0..n).collect();
        for &(u, v) in &edges {
            part = part.iter().map(|&p| if p == part[u] { part[v] } else { p }).collect();
        }
        let root = random.below(n);
        if part.iter().all(|&p| p == part[0]) {
            assert_eq!(TreeHash::from_edges(n, &edges, root).len(), n);
        } else {
            assert_panics("not a tree", || TreeHash::from_edges(n, &edges, root));
        }
    }
}

#[test]
fn misuse_panics_with_a_message() {
    assert_panics("1 edges for 3 vertices", || TreeHash::from_edges(3, &[(0, 1)], 0));
    assert_panics("is it 1-based?", || TreeHash::from_edges(2, &[(1, 2)], 0));
    assert_panics("root 2 is not within", || TreeHash::from_edges(2, &[(0, 1)], 2));
    assert_panics("not a tree", || TreeHash::from_parents(&[2, 1]));
    assert_panics("1 labels for 2", || TreeHash::from_parents(&[0]).with_labels(&[1]));
    assert_panics("no child to remove", || Node::new().remove(Hash::of([])));
    assert_panics("no edge joins 1 and 2", || TreeHash::from_parents(&[0, 0]).reroot().side(1, 2));
}

#[test]
fn a_tree_is_built_from_its_children_in_order() {
    let mut random = Random::new(4);
    for n in (1..20).cycle().take(200) {
        let tree = TreeHash::from_edges(n, &random_tree(&mut random, n), random.below(n));
        let mut hashes = vec![None; n];
        assert_eq!(sorted(&tree.order()), Vec::from_iter(0..n));
        for v in tree.order().into_iter().rev() {
            assert!(tree.children(v).eq((0..n).filter(|&child| tree.parent(child) == Some(v))));
            hashes[v] = Some(Hash::of(tree.children(v).map(|child| hashes[child].unwrap())));
            assert_eq!(hashes[v], Some(tree.subtree(v)));
        }
    }
    let (leaves, fork) = (vec![Hash::of([]); 2], TreeHash::from_parents(&[0, 0]).subtree(0));
    assert_eq!([Hash::of(&leaves), Hash::of(&leaves[..]), Hash::of(leaves.iter())], [fork; 3]);
    assert!(TreeHash::from_edges(0, &[], 0).order().is_empty());
}

/// The least edge list over every numbering of the members.
fn least_numbering(members: &mut [usize], fixed: usize, edges: &Edges) -> Edges {
    let swapped = |i: usize| {
        let mut members = members.to_vec();
        members.swap(fixed, i);
        least_numbering(&mut members, fixed + 1, edges)
    };
    (fixed..members.len()).map(swapped).min().unwrap_or_else(|| {
        let number = |v: usize| members.iter().position(|&member| member == v).unwrap();
        let ends = edges.iter().map(|&(u, v)| (number(u).min(number(v)), number(u).max(number(v))));
        sorted(&Vec::from_iter(ends))
    })
}

#[test]
fn components_match_their_least_numberings() {
    let (mut random, mut pairs) = (Random::new(5), Vec::new());
    for n in (1..7).cycle().take(1500) {
        let edges: Edges =
            (0..random.below(n + 1)).map(|_| (random.below(n), random.below(n))).collect();
        let mut part = Vec::from_iter(0..n);
        for &(u, v) in &edges {
            let (least, other) = (part[u].min(part[v]), part[u].max(part[v]));
            part.iter_mut().filter(|p| **p == other).for_each(|p| *p = least);
        }
        let forms = (0..n).filter(|&v| part[v] == v).map(|least| {
            let mut members = Vec::from_iter((0..n).filter(|&v| part[v] == least));
            let own = edges.iter().copied().filter(|edge| part[edge.0] == least).collect();
            (members.len(), least_numbering(&mut members, 0, &own))
        });
        let forms = Vec::from_iter(forms);
        if forms.iter().any(|(size, edges)| edges.len() > *size) {
            assert_panics("more than one cycle", || components(n, &edges));
            continue;
        }
        assert_eq!(components(n, &edges).len(), forms.len());
        pairs.extend(forms.into_iter().zip(components(n, &edges)));
    }
    assert_faithful(pairs);
    assert_eq!(components(0, &[]), []);
    assert_panics("is it 1-based?", || components(2, &[(1, 2)]));
}

#[test]
fn a_component_that_is_a_tree_has_its_unrooted_hash() {
    let mut random = Random::new(6);
    for n in (1..40).cycle().take(800) {
        let edges = random_tree(&mut random, n);
        assert_eq!(components(n, &edges), [TreeHash::from_edges(n, &edges, 0).unrooted()]);
    }
}

#[test]
fn a_cycle_may_be_turned_and_mirrored_but_not_shuffled() {
    let necklace = |leaves: &[usize]| {
        let k = leaves.len();
        let hung = (0..k).flat_map(|v| vec![v; leaves[v]]).zip(k..);
        let edges: Edges = (0..k).map(|v| (v, (v + 1) % k)).chain(hung).collect();
        let turns = |l: Vec<usize>| (0..k).map(move |i| [&l[i..], &l[..i]].concat());
        (
            turns(leaves.to_vec()).chain(turns(reversed(leaves))).min(),
            components(edges.len(), &edges)[0],
        )
    };
    let mut random = Random::new(7);
    assert_faithful((1..8).cycle().take(3000).map(|k| necklace(&random.text(k, &[0, 1, 2]))));
}

/// Gives a vertex's changed hash to its parent, and so on up to the root, which is 0.
fn pass_up(nodes: &mut [Node], parents: &[usize], mut v: usize, mut old: Hash) {
    while v != 0 {
        let new = nodes[v].hash();
        v = parents[v - 1];
        let replaced = std::mem::replace(&mut old, nodes[v].hash());
        nodes[v].remove(replaced);
        nodes[v].insert(new);
    }
}

#[rstest::rstest]
fn nodes_follow_a_tree_whose_leaves_come_and_go(#[values(false, true)] has_labels: bool) {
    let leaf = |label: u8| if has_labels { Node::with_label(label) } else { Node::new() };
    let mut random = Random::new(8);
    let mut parents: Vec<usize> = Vec::new();
    let mut labels = vec![0];
    let mut nodes = vec![leaf(0)];
    let mut pairs = Vec::new();
    for _ in 0..400 {
        // The last vertex is always a leaf.
        let shrinks = random.below(16) < parents.len();
        let parent = if shrinks { parents.pop().unwrap() } else { random.below(nodes.len()) };
        let old = nodes[parent].hash();
        if shrinks {
            labels.pop();
            let child = nodes.pop().unwrap().hash();
            nodes[parent].remove(child);
        } else {
            let label = if has_labels { random.pick(&[0, 1]) } else { 0 };
            nodes[parent].insert(leaf(label).hash());
            nodes.push(leaf(label));
            parents.push(parent);
            labels.push(label);
        }
        pass_up(&mut nodes, &parents, parent, old);

        let mut tree = TreeHash::from_parents(&parents);
        if has_labels {
            tree = tree.with_labels(&labels);
        }
        let edges: Edges = parents.iter().copied().zip(1..).collect();
        for (v, node) in nodes.iter().enumerate() {
            assert_eq!(node.hash(), tree.subtree(v));
            pairs.push((canonical(&edges, &labels, v, tree.parent(v)), node.hash()));
        }
    }
    assert_faithful(pairs);
}
