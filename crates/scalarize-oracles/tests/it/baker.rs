use petgraph::graph::UnGraph;
use proptest::prelude::*;
use scalarize_core::check::Coverage;
use scalarize_core::{Call, Grid, Oracle, Sense};
use scalarize_oracles::{Baker, InstanceError};

use crate::contract::{Rows, check, config, rows, subsets};
use crate::cover::irredundant;

fn baker(edges: &[[usize; 2]], rows: &Rows, tau: f64) -> Result<Baker, InstanceError> {
    let mut graph = UnGraph::<&[f64], ()>::default();
    let nodes: Vec<_> = rows.iter().map(|row| graph.add_node(row)).collect();
    graph.extend_with_edges(edges.iter().map(|&[a, b]| (nodes[a], nodes[b])));
    Baker::new(&graph, tau, |row| *row)
}

fn covers(edges: &[[usize; 2]], cover: &[usize]) -> bool {
    edges.iter().all(|ends| ends.iter().any(|end| cover.contains(end)))
}

fn random_rows(random: &mut fastrand::Rng, vertices: usize, p: usize) -> Rows {
    (0..vertices).map(|_| (0..p).map(|_| f64::from(random.u32(1..50))).collect()).collect()
}

fn points(edges: &[[usize; 2]], rows: &Rows) -> Rows {
    let total = |cover: &[usize], j: usize| cover.iter().map(|&v| rows[v][j]).sum();
    let point = |cover: Vec<usize>| (0..rows[0].len()).map(|j| total(&cover, j)).collect();
    subsets(rows.len()).filter(|cover| covers(edges, cover)).map(point).collect()
}

fn lattice(width: usize, height: usize) -> Vec<[usize; 2]> {
    let across = (0..width * height).filter(|v| v % width > 0).map(|v| [v - 1, v]);
    across.chain((width..width * height).map(|v| [v - width, v])).collect()
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn keeps_the_contract(
        mut edges in prop::collection::vec([0..9usize, 0..9usize], 0..=12),
        spine in 0..9usize,
        tau in prop::sample::select(vec![1.0, 0.5, 0.4, 0.25, 1e-6]),
        rows in rows(9),
    ) {
        edges.extend((0..spine).map(|v| [v, v + 1]));
        let feasible: Vec<_> = subsets(9).filter(|cover| covers(&edges, cover)).collect();
        check(&baker(&edges, &rows, tau).unwrap(), &rows, &feasible, |cover| {
            irredundant(cover.nodes().iter().map(|v| v.index()).collect(), |c| covers(&edges, c))
        });
    }
}

#[test]
fn one_wide_slab_is_solved_exactly() {
    let mut random = fastrand::Rng::with_seed(1);
    for count in (10..70).step_by(2) {
        let edges: Vec<_> = (0..count)
            .map(|_| random.usize(..13))
            .zip(0..)
            .map(|(a, at)| [a, (a + 1 + at % 12) % 13])
            .collect();
        let rows = random_rows(&mut random, 13, 1);
        let least = points(&edges, &rows).concat().into_iter().fold(f64::INFINITY, f64::min);
        let oracle = baker(&edges, &rows, 0.01).unwrap();
        let answer = oracle.solve(&Call::new(&[1.0]), &mut Default::default()).unwrap();
        assert_eq!((answer.point()[0], answer.bound()), (least, Some(least)));
    }
}

#[test]
fn a_grid_for_the_scheme_has_the_sum_p_plus_epsilon() {
    let (mut random, edges) = (fastrand::Rng::with_seed(2), lattice(2, 6));
    for _ in 0..10 {
        let rows = random_rows(&mut random, 12, 2);
        let oracle = baker(&edges, &rows, 0.25).unwrap();
        assert!(Grid::epsilon(0.5).for_scheme().run(&oracle).is_err());
        let front = Grid::epsilon(0.6).for_scheme().run(&oracle).unwrap();
        assert_eq!(front.multi_factor().unwrap().sum(), 2.6);
        let found: Vec<_> = front.tradeoffs().iter().map(|x| x.point()).collect();
        let all = points(&edges, &rows);
        let coverage = Coverage::new(&found, &all, &[Sense::Min; 2]).unwrap();
        assert!(coverage.smallest_sum(&1.25).finite().unwrap() <= 2.6);
    }
}

#[test]
fn a_refusal_names_a_tau_that_fits() {
    let (edges, rows) = (lattice(40, 40), vec![vec![1.0]; 1600]);
    let Err(InstanceError::TablesTooLarge { workable: Some(tau), .. }) = baker(&edges, &rows, 1e-3)
    else {
        panic!("no advice")
    };
    assert!(baker(&edges, &rows, tau).is_ok());
    let clique: Vec<_> = (0..30).flat_map(|a| (0..a).map(move |b| [a, b])).collect();
    let hopeless = InstanceError::TablesTooLarge { tau: 0.5, workable: None };
    assert_eq!(baker(&clique, &rows, 0.5).err(), Some(hopeless));
    for tau in [0.0, -1.0, 1.5, f64::NAN] {
        assert!(matches!(baker(&edges, &rows, tau), Err(InstanceError::InvalidTau { .. })));
    }
}
