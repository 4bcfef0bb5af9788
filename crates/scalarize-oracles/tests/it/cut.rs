//! Cuts against every set of edges.

use petgraph::{Directed, EdgeType, Graph, Undirected};
use proptest::prelude::*;
use scalarize_core::{Call, Oracle};
use scalarize_oracles::{InstanceError, MinimumCut};

use crate::contract::{Rows, check, config, rows, subsets};

fn holds<Ty: EdgeType>(ends: &[(u32, u32)], rows: &Rows, zone: Option<u32>) {
    let mut graph = Graph::<(), Vec<f64>, Ty>::default();
    (0..5).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(ends.iter().zip(rows).map(|(&(a, b), row)| (a, b, row.clone())));
    let separates = |cut: &[usize]| {
        let mut reached = vec![0];
        for (edge, &(a, b)) in ends.iter().enumerate().cycle().take(5 * ends.len()) {
            for (tail, head) in [(a, b), (b, a)].into_iter().take(2 - Ty::is_directed() as usize) {
                let passes = tail == 0 || Some(tail) != zone;
                if passes && !cut.contains(&edge) && reached.contains(&tail) {
                    reached.push(head);
                }
            }
        }
        !reached.contains(&1)
    };
    let is_minimal =
        |cut: &[usize]| (0..cut.len()).all(|i| !separates(&[&cut[..i], &cut[i + 1..]].concat()));
    let cuts: Vec<_> = subsets(ends.len()).filter(|c| separates(c) && is_minimal(c)).collect();
    let oracle = MinimumCut::new(&graph, 0.into(), 1.into(), Vec::clone).unwrap();
    let oracle = oracle.with_zones(zone.map(Into::into)).unwrap();
    check(&oracle, rows, &cuts, |cut| cut.edges().iter().map(|edge| edge.index()).collect());
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn keeps_the_contract_with_minimal_cuts(
        ends in prop::collection::vec((0..5u32, 0..5u32), 9),
        rows in rows(9),
        zone in prop::option::weighted(0.2, 0..5u32),
    ) {
        holds::<Directed>(&ends, &rows, zone);
        holds::<Undirected>(&ends, &rows, zone);
    }
}

#[test]
fn a_long_chain_is_cut_at_its_best_link_across_all_scales() {
    let cost = |link| match link {
        70_000 => [2e-300, 1e-300],
        80_000 => [1e-300, 1e-200],
        90_000 => [1e-300, 1e-250],
        _ => [1e290, 0.0],
    };
    let graph = Graph::<(), _>::from_edges((0..100_000u32).map(|a| (a, a + 1, cost(a))));
    let to = |target: u32| MinimumCut::new(&graph, 0.into(), target.into(), |costs| *costs);
    let answer = to(100_000).unwrap().solve(&Call::new(&[1.0, 0.0]), &mut Default::default());
    assert_eq!(answer.unwrap().solution().edges(), [90_000.into()]);
    assert_eq!(to(0).unwrap_err(), InstanceError::SameTerminals { node: 0 });
    assert_eq!(to(100_001).unwrap_err(), InstanceError::UnknownNode { node: 100_001 });
}
