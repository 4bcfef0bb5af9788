//! Large parameters and bad ones.

use scalarize_core::check::{Ratio, Rational};
use scalarize_tightness::{Embedding, Instance, TightnessError};

use crate::fraction;

#[test]
fn theorem_5_1_holds_at_a_thousand_bits() {
    let m = Ratio::Finite(Rational::from(2).pow(1000) + Rational::ONE);
    for p in 2..=8 {
        let instance = Instance::theorem_5_1(p, 1000).unwrap();
        let witness = instance.proof().witness();
        assert_eq!(witness.uncovered(), p);
        assert_eq!(witness.ratios().iter().filter(|&ratio| *ratio == m).count(), p - 1);
        assert_eq!(instance.to_points(), Err(TightnessError::Precision));
    }
}

#[test]
fn margins_within_the_tolerance_are_refused_though_the_values_fit() {
    assert!(Instance::theorem_5_1(2, 31).unwrap().to_points().is_ok());
    assert_eq!(Instance::theorem_5_1(2, 32).unwrap().to_points(), Err(TightnessError::Precision));
    let instance = Instance::theorem_3_9(2, &fraction(1, 1_000_000_000)).unwrap();
    assert_eq!(instance.to_graph(Embedding::Tree).err(), Some(TightnessError::Precision));
}

#[test]
fn parameters_are_checked() {
    for (p, epsilon) in
        [(1, fraction(1, 9)), (2, fraction(0, 1)), (2, -fraction(1, 9)), (3, fraction(2, 1))]
    {
        assert!(matches!(Instance::theorem_3_10(p, &epsilon), Err(TightnessError::OutOfRange(_))));
    }
    for (p, bits) in [(101, 1), (2, usize::MAX)] {
        assert!(matches!(Instance::theorem_5_1(p, bits), Err(TightnessError::TooLarge { .. })));
    }
    let graph = Instance::theorem_5_1(2, 0).unwrap().to_graph(Embedding::Path);
    assert_eq!(graph.err(), Some(TightnessError::NoEmbedding));
}
