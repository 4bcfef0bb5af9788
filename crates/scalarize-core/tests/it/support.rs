//! An oracle over a list of points, and brute-force judges that share no code with the crate.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use scalarize_core::{Answer, Bounded, Bounds, Call, Front, Oracle, OracleError};

pub(crate) const SLACK: f64 = 1.0 + 1e-9;

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(2020);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Answers as badly as its σ allows, and breaks no ties.
#[derive(Clone, Debug)]
pub(crate) struct Listed {
    pub(crate) points: Vec<Vec<f64>>,
    pub(crate) sigma: f64,
}

impl Listed {
    pub(crate) fn exact<const P: usize>(points: &[[f64; P]]) -> Self {
        Self { points: points.iter().map(|point| point.to_vec()).collect(), sigma: 1.0 }
    }

    pub(crate) fn answer(&self, weights: &[f64]) -> Answer<usize> {
        let value = |row: usize| dot(weights, &self.points[row]);
        let rows = 0..self.points.len();
        let best = rows.clone().map(value).fold(f64::INFINITY, f64::min);
        let allowed = rows.filter(|&row| value(row) <= self.sigma * best);
        let row = allowed.max_by(|&a, &b| value(a).total_cmp(&value(b))).unwrap();
        Answer::new(row, self.points[row].clone())
    }
}

impl Oracle for Listed {
    type Solution = usize;
    type Scratch = ();

    fn objectives(&self) -> usize {
        self.points[0].len()
    }

    fn sigma(&self) -> Option<f64> {
        Some(self.sigma)
    }

    fn non_negative(&self) -> bool {
        self.points.iter().flatten().all(|&y| y >= 0.0)
    }

    fn solve(&self, call: &Call<'_, usize>, (): &mut ()) -> Result<Answer<usize>, OracleError> {
        assert!(call.weights().iter().all(|w| (0.0..=1.0).contains(w)), "{:?}", call.weights());
        Ok(self.answer(call.weights()))
    }
}

impl Bounded for Listed {
    fn bounds(&self) -> Result<Vec<Bounds>, OracleError> {
        let range = |j: usize| {
            let values = self.points.iter().map(move |y| y[j]);
            Bounds::new(values.clone().fold(f64::INFINITY, f64::min), values.fold(0.0, f64::max))
        };
        Ok((0..self.objectives()).map(range).collect())
    }
}

/// Point sets whose values come from `value`, with each objective in its own unit.
pub(crate) fn point_sets(
    objectives: std::ops::RangeInclusive<usize>,
    value: impl Strategy<Value = f64> + Clone,
) -> impl Strategy<Value = Vec<Vec<f64>>> {
    use proptest::collection::vec;
    let unit = || prop::sample::select(vec![1.0, 1.0, 0.1, 1e-9, 1e12]);
    let parts =
        objectives.prop_flat_map(move |p| (vec(vec(value.clone(), p), 1..25), vec(unit(), p)));
    parts.prop_map(|(points, units)| {
        points.iter().map(|y| y.iter().zip(&units).map(|(y, unit)| y * unit).collect()).collect()
    })
}

/// Whole numbers from 1 to `base⁸`, spread evenly in their logarithm.
pub(crate) fn positive(base: f64) -> impl Strategy<Value = f64> + Clone {
    (0.0..8.0).prop_map(move |power| base.powf(power).round())
}

pub(crate) fn points_of<S>(front: &Front<S>) -> Vec<Vec<f64>> {
    front.tradeoffs().iter().map(|tradeoff| tradeoff.point().to_vec()).collect()
}

pub(crate) fn ratios<'a>(x: &'a [f64], y: &'a [f64]) -> impl Iterator<Item = f64> + Clone + 'a {
    x.iter().zip(y).map(|(x, y)| if x == y { 1.0 } else { x / y })
}

pub(crate) fn true_factor(set: &[Vec<f64>], all: &[Vec<f64>]) -> f64 {
    let best = |y: &Vec<f64>| {
        set.iter().map(|x| ratios(x, y).fold(1.0, f64::max)).fold(f64::INFINITY, f64::min)
    };
    all.iter().map(best).fold(1.0, f64::max)
}

/// Whether `x` covers `y` in the sense of Theorem 3.2.
pub(crate) fn covers_by_sum(x: &[f64], y: &[f64], sigma: f64, sum: f64) -> bool {
    ratios(x, y).any(|ratio| ratio <= sigma * SLACK)
        && ratios(x, y).filter(|&ratio| ratio > SLACK).sum::<f64>() <= sum * SLACK
}

/// Holds a front to everything that it claims about `all`.
pub(crate) fn assert_truthful(front: &Front<usize>, all: &[Vec<f64>]) {
    let set = points_of(front);
    assert!(set.is_sorted_by(|a, b| a < b), "{set:?}");
    for (i, tradeoff) in front.tradeoffs().iter().enumerate() {
        assert_eq!(tradeoff.point(), all[*tradeoff.solution()]);
        let beaten = |x: &Vec<f64>| x.iter().zip(tradeoff.point()).all(|(x, y)| x <= y);
        assert!(!set[..i].iter().any(beaten), "{set:?}");
    }
    if let Some(factor) = front.factor() {
        let actual = true_factor(&set, all);
        assert!(actual <= factor * SLACK, "claimed {factor}, but it is {actual}");
    }
    if let Some(claim) = front.multi_factor() {
        for y in all {
            assert!(set.iter().any(|x| covers_by_sum(x, y, claim.sigma(), claim.sum())), "{y:?}");
        }
    }
}

/// Values rich in zeros and ties, or spread along a curved front, or of wildly mixed size.
pub(crate) fn hard_point_sets() -> impl Strategy<Value = Vec<Vec<f64>>> {
    let mixed =
        (0..4, prop::sample::select(vec![1e-9, 1.0, 1e12])).prop_map(|(k, s)| f64::from(k) * s);
    prop_oneof![
        point_sets(2..=5, (0..5).prop_map(f64::from)),
        point_sets(2..=5, (20..40).prop_map(f64::from)),
        point_sets(2..=5, positive(2.0)),
        point_sets(2..=5, (0..50).prop_map(|k| 1e6 + f64::from(k))),
        point_sets(2..=4, mixed),
    ]
}

pub(crate) fn sigmas() -> impl Strategy<Value = f64> {
    prop::sample::select(vec![1.0, 1.0, 1.0, 1.01, 1.5, 2.0])
}
