use petgraph::graph::{NodeIndex, UnGraph};
use proptest::prelude::*;
use scalarize_core::{Call, Oracle};
use scalarize_oracles::{InstanceError, SetCover, VertexCover};

use crate::contract::{check, config, rows, subsets};

fn irredundant(cover: Vec<usize>, is_cover: impl Fn(&[usize]) -> bool) -> Vec<usize> {
    for at in 0..cover.len() {
        assert!(!is_cover(&[&cover[..at], &cover[at + 1..]].concat()), "{cover:?} is redundant");
    }
    cover
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn set_cover_keeps_the_contract(
        elements in 0..=6usize,
        most in 1..=5usize,
        mut sets in prop::collection::vec(prop::collection::vec(0..6usize, 0..=5), 8),
        rows in rows(8),
    ) {
        for set in &mut sets {
            set.retain(|&element| element < elements);
            set.truncate(most);
        }
        let missed = |cover: &[usize]| {
            (0..elements).find(|e| !cover.iter().any(|&set| sets[set].contains(e)))
        };
        let is_cover = |cover: &[usize]| missed(cover).is_none();
        let oracle = SetCover::new(elements, sets.iter().cloned().zip(&rows));
        if let Some(element) = missed(&Vec::from_iter(0..8)) {
            prop_assert_eq!(oracle.err(), Some(InstanceError::UncoveredElement { element }));
        } else {
            let feasible: Vec<_> = subsets(8).filter(|cover| is_cover(cover)).collect();
            check(&oracle.unwrap(), &rows, &feasible, |c| irredundant(c.sets().to_vec(), is_cover));
        }
    }

    #[test]
    fn vertex_cover_keeps_the_contract(
        edges in prop::collection::vec((0..8usize, 0..8usize), 0..=14),
        rows in rows(8),
    ) {
        let mut graph = UnGraph::<Vec<f64>, ()>::default();
        let nodes: Vec<NodeIndex> = rows.iter().map(|row| graph.add_node(row.clone())).collect();
        graph.extend_with_edges(edges.iter().map(|&(a, b)| (nodes[a], nodes[b])));
        let is_cover =
            |cover: &[usize]| edges.iter().all(|(a, b)| cover.contains(a) || cover.contains(b));
        let feasible: Vec<_> = subsets(8).filter(|cover| is_cover(cover)).collect();
        check(&VertexCover::new(&graph, |row| row).unwrap(), &rows, &feasible, |cover| {
            irredundant(cover.nodes().iter().map(|node| node.index()).collect(), is_cover)
        });
    }
}

#[test]
fn greedy_comes_close_to_its_sigma() {
    let singles = (0..4).map(|element| (vec![element], [12.0 / (element + 1) as f64]));
    let oracle = SetCover::new(4, singles.chain([(vec![0, 1, 2, 3, 3], [12.001])])).unwrap();
    let answer = oracle.solve(&Call::new(&[1.0]), &mut Default::default()).unwrap();
    assert_eq!(answer.point(), [25.0]);
    assert!((oracle.sigma().unwrap() * 12.0 / 25.0 - 1.0).abs() < scalarize_core::TOLERANCE);
}

#[test]
fn names_a_stray_or_missing_element() {
    use InstanceError::*;
    let fault = |elements| SetCover::new(elements, [([0], [1.0]), ([1], [1.0])]).err();
    assert_eq!(fault(1), Some(UnknownElement { set: 1, element: 1, elements: 1 }));
    assert_eq!(fault(4_000_000_000), Some(UncoveredElement { element: 2 }));
}
