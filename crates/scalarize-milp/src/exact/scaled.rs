//! A system in doubles near 1, and the bounds on its cost that no rounding error can make false.

use super::effort::{Effort, Spent};
use super::inverse::{Matrix, Sparse};
use super::simplex::Simplex;
use crate::model::Interval;
use crate::number::{Rational, down, nearest, power_of_two, up};
use crate::system::{ExactTerms, Range, System};

const SCALING_PASSES: usize = 4;
/// Products of numbers within this factor of 1 neither overflow nor underflow.
const SAFE_SIZE: f64 = 1e90;

/// Scaled by powers of two: a variable's value is its value in `doubles` times its unit.
pub(super) struct Scaled {
    pub(super) doubles: Simplex<f64>,
    pub(super) units: Vec<f64>,
    pub(super) cost_unit: f64,
    has_safe_sizes: bool,
    /// For each variable, where its reduced cost lay when the last bound was found.
    pub(super) reduced: Vec<Interval>,
}

fn is_safe(value: f64) -> bool {
    (1.0 / SAFE_SIZE..SAFE_SIZE).contains(&value.abs())
}

pub(super) fn outwards(Range { lower, upper }: &Range) -> Interval {
    Interval {
        lower: lower.as_ref().map_or(f64::NEG_INFINITY, down),
        upper: upper.as_ref().map_or(f64::INFINITY, up),
    }
}

pub(super) fn in_units(Interval { lower, upper }: Interval, unit: f64) -> Range<f64> {
    let end = |end: f64| Some(end / unit).filter(|end| end.is_finite());
    Range { lower: end(lower), upper: end(upper) }
}

/// A row's slack is its sum negated.
pub(super) fn slack_ranges(system: &System) -> impl Iterator<Item = Range> {
    system.rows.iter().map(|row| row.range.mapped(&Rational::NEG_ONE, &Rational::ZERO))
}

/// Units for the variables and then the rows, which bring the coefficients near 1.
fn units(variables: usize, rows: &[Sparse<f64>]) -> Vec<f64> {
    let mut units = vec![1.0; variables + rows.len()];
    let widen = |(least, most): (f64, f64), size: f64| (least.min(size), most.max(size));
    let middle = |(least, most): (f64, f64)| power_of_two(least.sqrt() * most.sqrt());
    for _ in 0..SCALING_PASSES {
        let mut extents = vec![(f64::INFINITY, 0.0); variables];
        for (row, terms) in rows.iter().enumerate() {
            let sizes = terms.iter().map(|&(at, value)| value.abs() * units[at]);
            let unit = middle(sizes.fold((f64::INFINITY, 0.0), widen));
            terms
                .iter()
                .for_each(|&(at, value)| extents[at] = widen(extents[at], value.abs() / unit));
            units[variables + row] = unit;
        }
        units.iter_mut().zip(extents).for_each(|(unit, extent)| *unit = 1.0 / middle(extent));
    }
    units
}

impl Scaled {
    /// Without costs.
    pub(super) fn new(system: &System) -> Self {
        let doubles = |terms: &ExactTerms| terms.iter().map(|(at, v)| (*at, nearest(v))).collect();
        let rows = system.rows.iter().map(|row| doubles(&row.terms)).collect();
        let all_bounds =
            system.ranges.iter().map(outwards).chain(slack_ranges(system).map(|r| outwards(&r)));
        Self::of(system.ranges.len(), rows, all_bounds)
    }

    /// Likewise, with the bounds of the variables and then the slacks.
    pub(super) fn of(
        variables: usize,
        mut rows: Vec<Sparse<f64>>,
        all_bounds: impl Iterator<Item = Interval>,
    ) -> Self {
        let units = units(variables, &rows);
        for (terms, row_unit) in rows.iter_mut().zip(&units[variables..]) {
            terms.iter_mut().for_each(|(at, value)| *value *= units[*at] / row_unit);
        }
        let ranges: Vec<_> = all_bounds.zip(&units).map(|(b, &unit)| in_units(b, unit)).collect();
        let ends =
            ranges.iter().flat_map(|r| [r.lower, r.upper]).flatten().filter(|&end| end != 0.0);
        let has_safe_sizes = (rows.iter().flatten().map(|term| term.1))
            .chain(units.iter().copied().chain(ends))
            .all(is_safe);
        let costs = vec![0.0; units.len()];
        let doubles = Simplex::new(Matrix::with_slacks(variables, rows), ranges, costs);
        Self { doubles, units, cost_unit: 1.0, has_safe_sizes, reduced: Vec::new() }
    }

    /// Makes the sum of `terms` the cost. Says whether all numbers are of a size that keeps bounds safe.
    pub(super) fn set_costs(&mut self, terms: impl Iterator<Item = (usize, f64)> + Clone) -> bool {
        let costs = &mut self.doubles.costs;
        costs.fill(0.0);
        terms.clone().for_each(|(at, cost)| costs[at] += cost * self.units[at]);
        self.cost_unit = power_of_two(costs.iter().fold(0.0, |most, c| c.abs().max(most)));
        costs.iter_mut().for_each(|cost| *cost /= self.cost_unit);
        let mut sizes = terms.map(|(at, cost)| cost * self.units[at] / self.cost_unit);
        self.has_safe_sizes && is_safe(self.cost_unit) && sizes.all(is_safe)
    }

    /// For any multiples y of the rows, `c·x = (c − yA)·x` is at least the least that each term can
    /// be within its bounds. Every rounding error is allowed for (Neumaier and Shcherbina, 2004).
    pub(super) fn safe_bound(
        &mut self,
        mut duals: Vec<f64>,
        cost_share: f64,
        effort: &mut Effort<'_>,
    ) -> Result<f64, Spent> {
        let Simplex { matrix, ranges, costs, .. } = &self.doubles;
        for (dual, slack) in duals.iter_mut().zip(&ranges[matrix.first_slack()..]) {
            let is_bounded = if *dual > 0.0 { slack.upper } else { slack.lower }.is_some();
            if !is_bounded || !is_safe(*dual) {
                *dual = 0.0;
            }
        }
        self.reduced.clear();
        let (mut bound, mut bound_size, mut steps) = (0.0, 0.0, 0);
        for ((column, range), cost) in matrix.columns.iter().zip(ranges).zip(costs) {
            let (mut reduced, mut size) = (cost * cost_share, (cost * cost_share).abs());
            for &(row, value) in column {
                reduced -= duals[row] * value;
                size += (duals[row] * value).abs();
            }
            let error = (column.len() + 4) as f64 * f64::EPSILON * size;
            let slopes = Interval { lower: reduced - error, upper: reduced + error };
            let term = |slope: f64| match if slope > 0.0 { range.lower } else { range.upper } {
                _ if slope == 0.0 => 0.0,
                Some(end) => slope * end,
                None => f64::NEG_INFINITY,
            };
            let least = term(slopes.lower).min(term(slopes.upper));
            (bound, bound_size) = (bound + least, bound_size + least.abs());
            self.reduced.push(slopes);
            steps += 4 + column.len();
        }
        effort.spend(steps)?;
        Ok(bound - (ranges.len() + 4) as f64 * f64::EPSILON * bound_size)
    }
}
