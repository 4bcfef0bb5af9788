//! The instances against enumeration and against the methods.

mod enumeration;
mod limits;
mod methods;

use scalarize_core::check::Rational;

fn fraction(numerator: usize, denominator: usize) -> Rational {
    Rational::from(numerator) / Rational::from(denominator)
}

fn exact(point: &[f64]) -> Vec<Rational> {
    point.iter().map(|&value| value.try_into().unwrap()).collect()
}
