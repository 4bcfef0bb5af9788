//! Real runs miss p − ε and keep p + ε.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use scalarize_core::check::{Claim, Coverage, Rational};
use scalarize_core::{Bounded, Convex, Grid, Sense};
use scalarize_oracles::{MinimumCut, Points, ShortestPath, SpanningTree};
use scalarize_tightness::{Embedding, Instance};

use crate::{exact, fraction};

/// `size` is the multiple of the points that the oracle's solutions have.
fn is_tight(oracle: &impl Bounded, size: usize, epsilon: &Rational) {
    let (p, slack) = (oracle.objectives(), epsilon.to_f64().value());
    let front =
        if p <= 4 { Grid::epsilon(slack).run(oracle) } else { Convex::epsilon(slack).run(oracle) };
    let unscaled = |y: &[f64]| exact(y).iter().map(|v| v / fraction(size * p, 1)).collect();
    let found: Vec<Vec<_>> =
        front.unwrap().tradeoffs().iter().map(|x| unscaled(x.point())).collect();
    let senses = vec![Sense::Min; p];
    for instance in [Instance::theorem_3_9(p, epsilon), Instance::theorem_3_10(p, epsilon)] {
        let instance = instance.unwrap();
        assert!(found.iter().all(|y| instance.points()[..p].contains(y)));
        let coverage = Coverage::new(&found, instance.points(), &senses).unwrap();
        assert!(coverage.refute(instance.claim()).unwrap().is_some());
        let kept = Claim::Sum { sigma: Rational::ONE, sum: fraction(p, 1) + epsilon };
        assert_eq!(coverage.refute(&kept).unwrap(), None);
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 8,
        rng_seed: RngSeed::Fixed(39),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn runs_fall_between_the_two_bounds(percent in 1..100usize) {
        for p in 2..=8 {
            // The grid grows as 1/ε^(p−1).
            let least = match p { 3 => 10, 4 => 70, _ => 0 };
            let epsilon = fraction(percent + least, 100);
            let instance = Instance::theorem_3_9(p, &epsilon).unwrap();
            is_tight(&Points::new(instance.to_points().unwrap()).unwrap(), 1, &epsilon);
            let graph = instance.to_graph(Embedding::Path).unwrap();
            let routes = ShortestPath::new(&graph, 0.into(), 1.into(), Vec::clone).unwrap();
            is_tight(&routes, 2, &epsilon);
            let graph = instance.to_graph(Embedding::Cut).unwrap();
            let cuts = MinimumCut::new(&graph, 0.into(), 1.into(), Vec::clone).unwrap();
            is_tight(&cuts, 1, &epsilon);
            let graph = instance.to_graph(Embedding::Tree).unwrap();
            is_tight(&SpanningTree::new(&graph, Vec::clone).unwrap(), p + 1, &epsilon);
        }
    }
}
