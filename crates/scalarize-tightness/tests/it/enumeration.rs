//! Every route, tree, cut and tour of the graphs, in exact integers.

use std::collections::BTreeSet;

use petgraph::graph::{EdgeIndex, NodeIndex, UnGraph};
use petgraph::unionfind::UnionFind;
use petgraph::visit::EdgeRef;
use scalarize_core::Sense;
use scalarize_core::check::{Coverage, Rational};
use scalarize_tightness::{Embedding, Instance};

use crate::{exact, fraction};

type Graph = UnGraph<String, Vec<f64>>;
type Visit<'a> = &'a mut dyn FnMut(&[EdgeIndex]);

/// Visits every simple path that continues `nodes`.
fn walk(
    graph: &Graph,
    nodes: &mut Vec<NodeIndex>,
    edges: &mut Vec<EdgeIndex>,
    visit: &mut dyn FnMut(NodeIndex, &[EdgeIndex]),
) {
    let last = nodes[nodes.len() - 1];
    visit(last, edges);
    for edge in graph.edges(last) {
        if !nodes.contains(&edge.target()) {
            nodes.push(edge.target());
            edges.push(edge.id());
            walk(graph, nodes, edges, visit);
            nodes.pop();
            edges.pop();
        }
    }
}

fn solutions(graph: &Graph, embedding: Embedding, visit: Visit<'_>) {
    let (s, t, n) = (NodeIndex::new(0), NodeIndex::new(1), graph.node_count());
    assert_eq!([&graph[s], &graph[t]], ["s", "t"]);
    let has = |set: u32, member: usize| set >> member & 1 == 1;
    let ends = |edge| graph.edge_endpoints(edge).map(|(a, b)| (a.index(), b.index())).unwrap();
    match embedding {
        Embedding::Path => walk(graph, &mut vec![s], &mut vec![], &mut |last, edges| {
            if last == t {
                visit(edges);
            }
        }),
        Embedding::Tour => {
            assert_eq!(graph.edge_count(), n * (n - 1) / 2);
            walk(graph, &mut vec![s], &mut vec![], &mut |last, edges| {
                if edges.len() == n - 1 {
                    visit(&[edges, &[graph.find_edge(last, s).unwrap()]].concat());
                }
            });
        }
        Embedding::Tree => {
            for set in
                (0..1 << graph.edge_count()).filter(|&x: &u32| x.count_ones() + 1 == n as u32)
            {
                let edges: Vec<_> = graph.edge_indices().filter(|e| has(set, e.index())).collect();
                let mut parts = UnionFind::new(n);
                if edges.iter().map(|&edge| ends(edge)).all(|(a, b)| parts.union(a, b)) {
                    visit(&edges);
                }
            }
        }
        Embedding::Cut => {
            for side in (0..1 << n).filter(|&side| has(side, 0) && !has(side, 1)) {
                let crosses =
                    |&edge: &EdgeIndex| has(side, ends(edge).0) != has(side, ends(edge).1);
                visit(&graph.edge_indices().filter(crosses).collect::<Vec<_>>());
            }
        }
        _ => unreachable!(),
    }
}

fn efficient_points(graph: &Graph, embedding: Embedding, p: usize) -> BTreeSet<Vec<Rational>> {
    assert!(graph.edge_weights().flatten().all(|&cost| cost >= 1.0 && cost.fract() == 0.0));
    let mut all = BTreeSet::<Vec<u64>>::new();
    solutions(graph, embedding, &mut |edges| {
        all.insert((0..p).map(|j| edges.iter().map(|&e| graph[e][j] as u64).sum()).collect());
    });
    let dominates = |a: &Vec<u64>, b: &Vec<u64>| a != b && a.iter().zip(b).all(|(a, b)| a <= b);
    let efficient = all.iter().filter(|y| !all.iter().any(|x| dominates(x, y)));
    efficient.map(|y| y.iter().map(|&value| value.into()).collect()).collect()
}

#[test]
fn supported_solutions_miss_the_bound_in_every_embedding() {
    for p in 2..=8 {
        for (embedding, size) in [
            (Embedding::Path, 2),
            (Embedding::Tree, p + 1),
            (Embedding::Cut, 1),
            (Embedding::Tour, p + 3),
        ] {
            // There are millions of tours at p = 8, so those get one ε.
            let count = if embedding == Embedding::Tour && p > 6 { 1 } else { 3 };
            let epsilons = [fraction(1, 10), fraction(3, 1_000_000), fraction(100 * p - 101, 100)];
            for epsilon in &epsilons[..count] {
                let instance = Instance::theorem_3_9(p, epsilon).unwrap();
                let efficient =
                    efficient_points(&instance.to_graph(embedding).unwrap(), embedding, p);
                let scale = |y: &Vec<f64>| exact(y).iter().map(|v| v * fraction(size, 1)).collect();
                let expected = instance.to_points().unwrap().iter().map(scale).collect();
                assert_eq!(efficient, expected, "{embedding:?}, p = {p}");

                // A point above the mean of the others in every objective is unsupported.
                let all: Vec<_> = efficient.into_iter().collect();
                let total = |j: usize| all.iter().fold(Rational::ZERO, |sum, y| sum + &y[j]);
                let beaten =
                    |y: &&Vec<Rational>| (0..p).all(|j| &y[j] * fraction(p + 1, 1) > total(j));
                let rest: Vec<_> = all.iter().filter(|y| !beaten(y)).collect();
                let senses = vec![Sense::Min; p];
                let coverage = Coverage::new(&rest, &all, &senses).unwrap();
                assert!(coverage.refute(instance.claim()).unwrap().is_some());
                assert!(coverage.smallest_factor().finite().unwrap() > fraction(p, 1) - epsilon);
            }
        }
    }
}
