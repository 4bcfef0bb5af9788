use petgraph::graph::{DiGraph, UnGraph};
use petgraph::unionfind::UnionFind;
use proptest::prelude::*;
use scalarize_core::{Bounded, Bounds, Call, Oracle};
use scalarize_oracles::{InstanceError, SpanningTree};

use crate::contract::{check, config, rows, senses, subsets};

fn oracle<C: AsRef<[f64]> + Clone>(edges: &[(u32, u32, C)]) -> Result<SpanningTree, InstanceError> {
    SpanningTree::new(&UnGraph::<(), C>::from_edges(edges.iter().cloned()), |costs| costs)
}

proptest! {
    #![proptest_config(config())]

    /// Graphs of up to 7 nodes use the array, and those of 24 the heap.
    #[test]
    fn keeps_the_contract(
        nodes in prop_oneof![4 => 1..=7usize, 1 => Just(24)],
        ends in prop::collection::vec((0..1000usize, 0..1000usize), 28),
        extra in 1..=5usize,
        mut rows in rows(28),
        senses in senses(),
    ) {
        let extra = if nodes > 7 { extra.min(2) } else { extra };
        rows.truncate(nodes - 1 + extra);
        let ends: Vec<(usize, usize)> = (1..=rows.len())
            .zip(ends)
            .map(|(k, (a, b))| if k < nodes { (k, a % k) } else { (a % nodes, b % nodes) })
            .collect();
        let edges = ends.iter().zip(&rows).map(|(&(a, b), row)| (a as u32, b as u32, row.clone()));
        let oracle = SpanningTree::new(&DiGraph::<(), Vec<f64>>::from_edges(edges), |row| row);

        let mut trees = vec![(0..rows.len()).collect::<Vec<_>>()];
        for _ in 0..extra {
            let without = |edges: &Vec<usize>, at| [&edges[..at], &edges[at + 1..]].concat();
            trees = trees.iter().flat_map(|t| (0..t.len()).map(move |at| without(t, at))).collect();
            trees.sort();
            trees.dedup();
        }
        trees.retain(|edges| {
            let mut parts = UnionFind::new(nodes);
            edges.iter().all(|&edge| parts.union(ends[edge].0, ends[edge].1))
        });
        let senses = &senses[..rows[0].len()];
        let oracle = oracle.unwrap().with_senses(senses.to_vec()).unwrap();
        prop_assert!(senses.iter().enumerate().all(|(j, &sense)| oracle.sense(j) == sense));
        check(&oracle, &rows, &trees, |t| t.edges().iter().map(|e| e.index()).collect());
    }
}

#[test]
fn rounding_does_not_split_a_tie() {
    // Each edge's first two costs add up to 6. Two of the dear ones are dominated by the others.
    let edges = [
        (0, 1, [1.0, 5.0, 0.0]),
        (0, 1, [3.0, 3.0, 9.0]),
        (1, 2, [5.0, 1.0, 0.0]),
        (1, 2, [3.0, 3.0, 9.0]),
    ];
    let oracle = oracle(&edges).unwrap();
    for weight in (1..100).map(|k| f64::from(k) / 100.0) {
        let answer = oracle.solve(&Call::new(&[weight, weight, 0.0]), &mut Default::default());
        assert_ne!(answer.unwrap().point(), [6.0, 6.0, 18.0], "at {weight}");
    }
}

#[test]
fn rounding_does_not_make_a_tie() {
    // Beside 1e12 the sums of the first two edges round to the same value.
    let edges = [
        (0, 1, [1e12, 0.0, 2e-9]),
        (0, 1, [1e12, 1e-9, 0.0]),
        (1, 2, [0.0, 2e-9, 0.0]),
        (1, 2, [0.0, 0.0, 1e-9]),
    ];
    let answer = oracle(&edges).unwrap().solve(&Call::new(&[1.0; 3]), &mut Default::default());
    assert_eq!(answer.unwrap().point(), [1e12, 1e-9, 1e-9]);
}

#[test]
fn rescaling_an_ignored_objective_changes_nothing() {
    let chosen = |scale: f64| {
        let edges = subsets(2).skip(1).map(|ones| {
            let cost = |j| if ones.contains(&j) { 3.0 } else { 1.0 };
            (0, 1, [1.0, cost(0) * scale, cost(1) / scale])
        });
        let oracle = oracle(&edges.collect::<Vec<_>>()).unwrap();
        oracle.solve(&Call::new(&[1.0, 0.0, 0.0]), &mut Default::default()).unwrap().into_solution()
    };
    assert_eq!(chosen(1e9), chosen(1e-9));
}

#[test]
fn two_objectives_get_the_range_of_the_front() {
    let oracle = oracle(&[(0, 1, [1.0, 5.0]), (0, 1, [4.0, 2.0]), (0, 1, [9.0, 9.0])]).unwrap();
    assert_eq!(oracle.bounds().unwrap(), [Bounds::new(1.0, 4.0), Bounds::new(2.0, 5.0)]);
}

#[test]
fn names_the_fault_in_bad_input() {
    use InstanceError::*;
    let fault = |first: &[f64], second: &[f64]| oracle(&[(0, 1, first), (1, 2, second)]).err();
    let value = f64::INFINITY;
    assert_eq!(fault(&[1.0], &[-2.0]), Some(NegativeCost { item: 1, objective: 0, value: -2.0 }));
    assert_eq!(fault(&[1.0], &[value]), Some(NonFiniteCost { item: 1, objective: 0, value }));
    assert_eq!(fault(&[1.0], &[1.0, 2.0]), Some(RaggedCosts { item: 1, expected: 1, found: 2 }));
    assert_eq!(fault(&[], &[]), Some(NoObjectives));
    assert_eq!(fault(&[1.0, 1e308], &[1.0, 1e308]), Some(Overflow { objective: 1 }));
    assert_eq!(oracle(&[(0, 1, [1.0]), (2, 3, [1.0])]).err(), Some(Disconnected { node: 2 }));
    assert_eq!(oracle::<[f64; 1]>(&[]).err(), Some(Empty));
}
