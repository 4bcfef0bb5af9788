//! Perfect matchings against every set of edges.

use petgraph::graph::UnGraph;
use proptest::prelude::*;
use scalarize_core::{Call, Oracle};
use scalarize_oracles::{InstanceError, PerfectMatching};

use crate::contract::{check, config, rows, subsets};

proptest! {
    #![proptest_config(config())]

    #[test]
    fn keeps_the_contract_or_is_infeasible(
        (nodes, ends) in prop::sample::select(vec![2, 4, 5, 6, 6, 6, 8u32])
            .prop_flat_map(|n| (Just(n), prop::collection::vec((0..n, 0..n), 13))),
        rows in rows(13),
    ) {
        let mut graph = UnGraph::<(), Vec<f64>>::default();
        (0..nodes).for_each(|_| _ = graph.add_node(()));
        graph.extend_with_edges(ends.iter().zip(&rows).map(|(&(a, b), row)| (a, b, row.clone())));
        let is_perfect = |edges: &Vec<usize>| {
            let touched = edges.iter().fold(0, |all, &e| all | 1 << ends[e].0 | 1 << ends[e].1);
            2 * edges.len() == nodes as usize && touched == (1 << nodes) - 1
        };
        let all: Vec<_> = subsets(ends.len()).filter(is_perfect).collect();
        match PerfectMatching::new(&graph, Vec::clone) {
            Ok(oracle) => {
                check(&oracle, &rows, &all, |m| m.edges().iter().map(|e| e.index()).collect());
            }
            Err(error) => prop_assert!(all.is_empty() && error.is_infeasible(), "{error}"),
        }
    }
}

fn oracle(ends: impl Iterator<Item = (u32, u32)>) -> Result<PerfectMatching, InstanceError> {
    PerfectMatching::new(&UnGraph::<(), ()>::from_edges(ends), |()| [1.0])
}

#[test]
fn the_size_limit_is_for_each_component() {
    let chain = || (0..4001).map(|a| (a, a + 1));
    let refusal = InstanceError::LargeComponent { node: 0, size: 4002, limit: 4000 };
    assert_eq!(oracle(chain()).unwrap_err(), refusal);
    let pieces = oracle(chain().filter(|(a, _)| a % 6 != 5)).unwrap();
    let answer = pieces.solve(&Call::new(&[1.0]), &mut Default::default()).unwrap();
    assert_eq!(answer.point(), [2001.0]);
}
