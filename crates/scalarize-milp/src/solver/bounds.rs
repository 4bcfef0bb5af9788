//! A weighted sum as a solver gets it, and the bounds on it that a solver's reply supports.

use super::form::{Column, Form, LARGEST_VALUE, Sum};
use crate::model::Interval;
use crate::number::{irregular, nearest};

/// Costs are scaled so that the largest is this. The solvers' absolute tolerances of 1e-7 on a
/// reduced cost are then 1e-10 of it.
const LARGEST_COST: f64 = 1024.0;
/// A reduced cost may be off by this share of the largest cost,
const DUAL_ERROR: f64 = 1e-9;
/// and a sum by this share of its own terms, since solutions keep the rows only within a tolerance.
const PRIMAL_ERROR: f64 = 1e-8;
/// A solver may not see a cost below this share of the largest at all.
const FAINT_COST: f64 = 1e-8;
/// To break ties, a criterion gets costs of this share of the largest.
const LEANING: f64 = 1e-6;

/// In the solver's units. The weighted sum is `constant + unit · cost`.
pub(crate) struct Costs {
    pub(super) values: Vec<f64>,
    /// The size of the terms that each was added up from.
    sizes: Vec<f64>,
    /// Whether each is faint in its own criterion, and not just for a small weight. No other call has then
    /// shown that its gain has an end.
    is_faint: Vec<bool>,
    pub(super) unit: f64,
    constant: f64,
}

/// What is known of a linear program's least weighted sum.
#[derive(Clone, Copy)]
pub(crate) struct Proof {
    /// No solution has a smaller sum. It may be −∞.
    pub(crate) bound: f64,
    /// The same for the solutions that keep the rows without any tolerance. It is a little higher.
    pub(crate) tight: f64,
    /// How far the bound is below the solver's optimum, beyond the usual margin. The solver may have overlooked as much.
    pub(crate) deficit: f64,
    /// The variable that adds most to the deficit.
    pub(crate) cause: usize,
}

impl Costs {
    pub(crate) fn new(form: &Form, weights: &[f64]) -> Self {
        let zeros = vec![0.0; form.columns.len()];
        let (mut values, mut sizes, mut constant) = (zeros.clone(), zeros, 0.0);
        let mut is_faint = vec![false; values.len()];
        for ((sum, own), &weight) in form.criteria.iter().zip(weights).filter(|(_, w)| **w != 0.0) {
            constant += weight * nearest(own);
            let weight = weight * sum.unit();
            let faint = FAINT_COST * sum.terms.iter().map(|term| term.1.abs()).fold(0.0, f64::max);
            for &(at, value) in &sum.terms {
                is_faint[at] |= value.abs() < faint;
                values[at] += weight * value;
                sizes[at] += (weight * value).abs();
            }
        }
        let largest = values.iter().map(|cost| cost.abs()).fold(0.0, f64::max);
        let unit = if largest > 0.0 { largest / LARGEST_COST } else { 1.0 };
        values.iter_mut().chain(&mut sizes).for_each(|cost| *cost /= unit);
        Self { values, sizes, is_faint, unit, constant }
    }

    /// The same, with a little more weight on each criterion, in amounts that leave no ties.
    pub(crate) fn leaning(&self, form: &Form, weights: &[f64]) -> Self {
        let weight = |(at, (sum, _)): (usize, &(Sum, _))| {
            let largest = sum.terms.iter().map(|term| term.1.abs() * sum.unit()).reduce(f64::max);
            let more = |largest| LEANING * irregular(at) * LARGEST_COST * self.unit / largest;
            weights[at] + largest.map_or(0.0, more)
        };
        Self::new(form, &form.criteria.iter().enumerate().map(weight).collect::<Vec<_>>())
    }

    fn terms<'a>(&'a self, values: &'a [f64]) -> impl Iterator<Item = f64> {
        self.values.iter().zip(values).map(|(cost, value)| cost * value)
    }

    /// The weighted sum that a cost stands for.
    pub(super) fn sum(&self, cost: f64) -> f64 {
        self.constant + self.unit * cost
    }

    /// The cost that stands for a weighted sum.
    pub(super) fn cost(&self, sum: f64) -> f64 {
        (sum - self.constant) / self.unit
    }

    /// The weighted sum at a solver's values.
    pub(crate) fn sum_at(&self, values: &[f64]) -> f64 {
        self.sum(self.terms(values).sum())
    }

    /// The size of its terms there.
    pub(crate) fn size_at(&self, values: &[f64]) -> f64 {
        self.unit * self.terms(values).map(f64::abs).sum::<f64>()
    }

    /// The least weighted sum that the variables' bounds allow.
    pub(crate) fn floor(&self, form: &Form) -> f64 {
        let least = |(&cost, Column { ends, .. }): (&f64, &Column)| least_term(cost, *ends);
        let (sum, size) = (self.values.iter().zip(&form.columns).map(least))
            .fold((0.0, 0.0), |(sum, size), term| (sum + term, size + f64::abs(term)));
        self.sum(sum - (self.values.len() + 4) as f64 * f64::EPSILON * size)
    }

    /// What a solver's tolerances may add to a bound that it states, for solutions near `values`.
    pub(crate) fn margin(&self, form: &Form, values: &[f64]) -> f64 {
        let typical = typical(values);
        let error = |(at, Column { ends, .. }): (usize, &Column)| {
            let (cost, value) = (self.values[at], values[at]);
            let gain = (cost * value - least_term(cost, *ends)).max(0.0);
            let gain =
                if gain.is_finite() || self.is_faint[at] { gain } else { cost.abs() * typical };
            let overlooked = if cost.abs() < FAINT_COST * LARGEST_COST { gain } else { 0.0 };
            overlooked + PRIMAL_ERROR * (cost * value).abs()
        };
        let error: f64 = form.columns.iter().enumerate().map(error).sum();
        self.unit * error + self.noise(form, values)
    }

    /// The part of that which comes from errors in reduced costs. It is there even where the sum is 0.
    pub(crate) fn noise(&self, form: &Form, values: &[f64]) -> f64 {
        let typical = typical(values).min(LARGEST_VALUE);
        let reach: f64 = form
            .columns
            .iter()
            .map(|Column { ends, .. }| typical.min(ends.upper - ends.lower))
            .sum();
        if self.values.iter().all(|&cost| cost == 0.0) {
            0.0
        } else {
            DUAL_ERROR * LARGEST_COST * self.unit * reach
        }
    }

    /// For any multiples y of the rows, `c·x = y·Ax + (c − yA)·x` is at least the least that each term can
    /// be within its bounds. Every rounding error is allowed for (Neumaier and Shcherbina, 2004).
    ///
    /// Where the bound that a term needs is infinite, the solver is believed that nothing is to be gained
    /// far beyond `values`, unless the reduced cost is more than its tolerance explains.
    pub(super) fn proof(
        &self,
        form: &Form,
        (bounds, sides): (&[Interval], &[Interval]),
        values: &[f64],
        duals: &[f64],
    ) -> Proof {
        let (mut reduced, mut sizes) = (self.values.clone(), self.sizes.clone());
        let mut counts = vec![4 + form.criteria.len(); values.len()];
        let (mut bound, mut size) = (0.0, 0.0);
        for ((terms, &side), &dual) in form.matrix.rows.iter().zip(sides).zip(duals) {
            let least = least_term(dual, side);
            if dual != 0.0 && least.is_finite() {
                (bound, size) = (bound + least, size + least.abs());
                for &(at, value) in terms {
                    reduced[at] -= dual * value;
                    sizes[at] += (dual * value).abs();
                    counts[at] += 1;
                }
            }
        }
        let (typical, mut worst) = (typical(values), (0.0, 0));
        for (at, Column { ends, .. }) in form.columns.iter().enumerate() {
            let (cost, error) = (self.values[at], counts[at] as f64 * f64::EPSILON * sizes[at]);
            let term = |slope: f64| {
                let Interval { lower, upper } = bounds[at];
                let least = least_term(
                    slope,
                    Interval { lower: lower.max(ends.lower), upper: upper.min(ends.upper) },
                );
                let is_ignored_cost =
                    self.is_faint[at] && cost * slope > 0.0 && slope.abs() > cost.abs() / 2.0;
                let is_noise =
                    slope.abs() <= DUAL_ERROR * LARGEST_COST.max(sizes[at]) && !is_ignored_cost;
                if least.is_infinite() && is_noise {
                    slope * values[at] - slope.abs() * typical
                } else {
                    least
                }
            };
            let least = term(reduced[at] - error).min(term(reduced[at] + error));
            (bound, size) = (bound + least, size + least.abs());
            if reduced[at] * values[at] - least > worst.0 {
                worst = (reduced[at] * values[at] - least, at);
            }
        }
        let rounding = (sides.len() + values.len() + 4) as f64 * f64::EPSILON * size;
        let bound = self.sum(bound - rounding).max(f64::NEG_INFINITY);
        let usual = self.noise(form, values);
        Proof {
            tight: bound - 4.0 * f64::EPSILON * (self.constant.abs() + bound.abs()),
            bound: bound - PRIMAL_ERROR * self.size_at(values),
            deficit: (self.sum_at(values) - usual - bound.max(self.floor(form))).max(0.0),
            cause: worst.1,
        }
    }
}

/// The least of `slope · x` for `x` in `range`.
fn least_term(slope: f64, range: Interval) -> f64 {
    if slope == 0.0 { 0.0 } else { slope * if slope > 0.0 { range.lower } else { range.upper } }
}

/// How far a variable without bounds is believed to go.
fn typical(values: &[f64]) -> f64 {
    values.iter().map(|value| value.abs()).fold(1.0, f64::max)
}
