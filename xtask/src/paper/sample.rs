//! Explicit points, and the least helpful oracle that a ratio σ allows on them.

use anyhow::Result;
use scalarize::check::{Coverage, Rational};
use scalarize::tightness::Instance;
use scalarize::{Answer, Bounded, Bounds, FnOracle, Front, Sense};

pub(crate) struct Sample(pub(crate) Vec<Vec<f64>>);

impl Sample {
    /// Random points near the surface where the product of the values is constant, and the
    /// instance of Theorem 3.9.
    pub(crate) fn family(p: usize) -> Result<Vec<Self>> {
        let mut random = fastrand::Rng::with_seed(p as u64);
        let mut point = || {
            let shares: Vec<f64> = (0..p).map(|_| 0.01 + random.f64()).collect();
            let size = (3.0 + random.f64()) / shares.iter().sum::<f64>();
            shares.iter().map(|share| (share * size).exp()).collect()
        };
        let mut family: Vec<_> = (2..22).map(|n| Self((0..n).map(|_| point()).collect())).collect();
        let tight = Instance::theorem_3_9(p, &(Rational::ONE / Rational::from(10)))?;
        family.push(Self(tight.to_points()?));
        Ok(family)
    }

    pub(crate) fn objectives(&self) -> usize {
        self.0[0].len()
    }

    /// The worst point whose weighted sum is within `sigma` of the best.
    pub(crate) fn answer(&self, weights: &[f64], sigma: f64) -> &Vec<f64> {
        let value = |y: &Vec<f64>| y.iter().zip(weights).map(|(y, w)| y * w).sum::<f64>();
        let limit = sigma * self.0.iter().map(value).fold(f64::INFINITY, f64::min);
        let allowed = self.0.iter().filter(|y| value(y) <= limit);
        allowed.max_by(|a, b| value(a).total_cmp(&value(b))).expect("the best point is allowed")
    }

    pub(crate) fn oracle(&self, sigma: f64) -> impl Bounded<Solution = ()> {
        let range = |j: usize| {
            let values = || self.0.iter().map(|y| y[j]);
            Bounds::new(values().fold(f64::INFINITY, f64::min), values().fold(0.0, f64::max))
        };
        let solve = move |w: &[f64]| Ok(Answer::new((), self.answer(w, sigma).clone()));
        FnOracle::new(self.objectives(), solve)
            .with_sigma(sigma)
            .with_non_negative_values()
            .with_bounds((0..self.objectives()).map(range).collect::<Vec<_>>())
    }

    /// The smallest multi-factor sum with which `front` covers these points, for the ratio
    /// `sigma`. Without one, the smallest single factor.
    pub(crate) fn covered_by<S>(&self, front: &Front<S>, sigma: Option<f64>) -> Result<f64> {
        let found: Vec<_> = front.tradeoffs().iter().map(|x| x.point()).collect();
        let senses = vec![Sense::Min; self.objectives()];
        let coverage = Coverage::new(&found, &self.0, &senses)?;
        let least = sigma.map_or_else(|| coverage.smallest_factor(), |s| coverage.smallest_sum(&s));
        Ok(least.finite().unwrap_or(f64::INFINITY))
    }
}
