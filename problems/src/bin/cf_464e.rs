//! Codeforces 464E: a shortest path, where each edge has a length 2^x with x up to 10^5.
//! <https://codeforces.com/problemset/problem/464/E>
//!
//! Run Dijkstra's algorithm with each distance as an array of bits, the highest first. An `ArrayHash`
//! clones in O(1) and compares in O(log n), and adding 2^x only changes one run of bits.
use proconio::{input, marker::Usize1};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use templates::array_hash::ArrayHash;

const MODULUS: i64 = 1_000_000_007;
/// A path has fewer than 2^17 edges, so its length needs this many bits above the largest x.
const CARRY_BITS: usize = 17;

#[derive(Clone, Copy)]
struct Edge {
    to: usize,
    exponent: usize,
}

fn main() {
    input! { n: usize, m: usize, edges: [(Usize1, Usize1, usize); m], s: Usize1, t: Usize1 }
    let mut graph = vec![Vec::new(); n];
    let mut largest_exponent = 0;
    for (u, v, exponent) in edges {
        graph[u].push(Edge { to: v, exponent });
        graph[v].push(Edge { to: u, exponent });
        largest_exponent = largest_exponent.max(exponent);
    }
    match shortest_path(&graph, s, t, largest_exponent + 1 + CARRY_BITS) {
        Some((length, path)) => {
            let names: Vec<String> = path.iter().map(|v| (v + 1).to_string()).collect();
            println!("{}\n{}\n{}", remainder(&length), path.len(), names.join(" "));
        }
        None => println!("-1"),
    }
}

/// The length and the vertices of a shortest path, if there is any path.
fn shortest_path(
    graph: &[Vec<Edge>],
    source: usize,
    target: usize,
    bits: usize,
) -> Option<(ArrayHash, Vec<usize>)> {
    let zero = ArrayHash::new(vec![0; bits]);
    let mut ones = zero.clone();
    ones.fill(.., 1);
    // Set once a vertex's distance is final.
    let mut previous = vec![None; graph.len()];
    let mut heap = BinaryHeap::from([Reverse((zero, source, source))]);
    while let Some(Reverse((distance, v, from))) = heap.pop() {
        if previous[v].is_some() {
            continue;
        }
        previous[v] = Some(from);
        if v == target {
            return Some((distance, trace_back(&previous, source, target)));
        }
        for edge in &graph[v] {
            if previous[edge.to].is_none() {
                let longer = plus_power_of_two(&distance, edge.exponent, &ones);
                heap.push(Reverse((longer, edge.to, v)));
            }
        }
    }
    None
}

/// The run of ones from that bit upwards becomes zeros, and the zero above it becomes a one.
fn plus_power_of_two(number: &ArrayHash, exponent: usize, ones: &ArrayHash) -> ArrayHash {
    let run_end = number.len() - exponent;
    let run_start = run_end - number.common_suffix(run_end, ones, run_end);
    let mut sum = number.clone();
    sum.fill(run_start..run_end, 0);
    sum.set(run_start - 1, 1);
    sum
}

fn remainder(number: &ArrayHash) -> i64 {
    let mut remainder = 0;
    for i in 0..number.len() {
        remainder = (2 * remainder + number.symbol(i)) % MODULUS;
    }
    remainder
}

fn trace_back(previous: &[Option<usize>], source: usize, target: usize) -> Vec<usize> {
    let mut path = vec![target];
    let mut v = target;
    while v != source {
        v = previous[v].expect("every vertex on the path has been reached");
        path.push(v);
    }
    path.reverse();
    path
}
