//! Holding a solver's values to the model as it was stated.

use std::hash::{DefaultHasher, Hasher};

use crate::instance::{Criterion, Instance, Solution};
use crate::model::{Interval, Objective, Row};
use crate::number::{Rational, binary, nearest, size, snapped};
use crate::system::{ExactTerms, Part};

/// A row may be off by this share of its largest continuous coefficient, in the solver's units,
const FEASIBILITY: f64 = 5e-7;
/// and by this share of its continuous terms.
const ROUNDING: f64 = 1e-11;

/// A solution that has passed a check.
#[derive(Clone)]
pub(crate) struct Found {
    pub(crate) values: Vec<f64>,
    /// The value of each criterion.
    pub(crate) point: Vec<Rational>,
    /// The values in fractions, if it passed the exact check.
    pub(crate) exact: Option<Vec<Rational>>,
}

impl From<Solution> for Found {
    fn from(Solution { values, point }: Solution) -> Self {
        Self { values: values.iter().map(nearest).collect(), point, exact: Some(values) }
    }
}

impl Instance {
    /// The solution that `values` stand for, if it passes the check that a model of this size gets.
    pub(crate) fn found(&self, values: &[f64]) -> Option<Found> {
        if !self.is_small() {
            return self.checked(values.to_vec()).ok();
        }
        let no_limits = vec![None; self.criteria.len()];
        self.tidied(values).filter(|solution| self.is_fit(solution, &no_limits)).map(Found::from)
    }

    /// Rounds the integers, and holds the result to the model in doubles. Only continuous terms have a
    /// tolerance, and fractions decide where rounding could.
    pub(crate) fn checked(&self, mut values: Vec<f64>) -> Result<Found, Part> {
        let columns = &self.model.columns;
        if values.len() != columns.len() || !values.iter().all(|value| value.is_finite()) {
            return Err(Part::Objective(0));
        }
        let tidy = |at: usize, value: f64| {
            let value = if self.stated.is_whole(at) { value.round() } else { snapped(value) };
            value.max(columns[at].range.lower).min(columns[at].range.upper) + 0.0
        };
        values.iter_mut().enumerate().for_each(|(at, value)| *value = tidy(at, *value));
        for definition in &self.definitions {
            let terms = definition.value.terms.iter().map(|(at, a)| nearest(a) * values[*at]);
            let value = total(terms.chain([nearest(&definition.value.constant)]));
            values[definition.column] = tidy(definition.column, value);
        }
        if let Some(at) = (0..self.model.rows.len()).find(|&at| !self.keeps_row(at, &values)) {
            return Err(Part::Constraint(at));
        }
        let value = |(criterion, objective): (&Criterion, &Objective)| {
            if criterion.step.is_some() {
                exact_sum(&criterion.sum.terms, &values) + &criterion.sum.constant
            } else {
                let terms = objective.terms.iter().map(|&(at, a)| a * values[at]);
                binary(criterion.sign * snapped(total(terms.chain([objective.constant]))))
            }
        };
        let point = self.criteria.iter().zip(&self.model.objectives).map(value).collect();
        Ok(Found { values, point, exact: None })
    }

    fn keeps_row(&self, row: usize, values: &[f64]) -> bool {
        let Row { terms, range: Interval { lower, upper }, .. } = &self.model.rows[row];
        let (mut sum, mut all, mut continuous, mut stride, mut is_whole) =
            (0.0, 0.0, 0.0, 0.0_f64, true);
        for &(at, coefficient) in terms {
            let term = coefficient * values[at];
            (sum, all) = (sum + term, all + term.abs());
            is_whole &= term == 0.0 || (coefficient.fract() == 0.0 && values[at].fract() == 0.0);
            if !self.stated.is_whole(at) {
                continuous += term.abs();
                stride = stride.max(coefficient.abs() * self.unit(at));
            }
        }
        let room = FEASIBILITY * stride.min(continuous.max(1.0)) + ROUNDING * continuous;
        let excess = (lower - sum).max(sum - upper);
        let error = (terms.len() + 4) as f64 * f64::EPSILON * all;
        if (is_whole && all < 9e15) || (excess - room).abs() > error {
            return excess <= room;
        }
        let exact = &self.stated.rows[row];
        let sum = exact_sum(&exact.terms, values);
        all.is_finite() && size(&(exact.range.clamp(sum.clone()) - sum)) <= binary(room)
    }

    /// The same for solutions with the same integers.
    pub(crate) fn group(&self, values: &[f64]) -> u64 {
        let mut hasher = DefaultHasher::new();
        let whole = values.iter().zip(&self.model.columns).filter(|(_, column)| column.is_integer);
        whole.for_each(|(value, _)| hasher.write_u64((value + 0.0).to_bits()));
        hasher.finish()
    }
}

fn exact_sum(terms: &ExactTerms, values: &[f64]) -> Rational {
    let used = terms.iter().filter(|term| values[term.0] != 0.0);
    used.fold(Rational::ZERO, |sum, (at, coefficient)| sum + coefficient * binary(values[*at]))
}

/// A sum that keeps its digits where terms cancel (Neumaier, 1974), and is 0 if only their rounding is left.
fn total(terms: impl Iterator<Item = f64>) -> f64 {
    let (mut sum, mut lost, mut size) = (0.0_f64, 0.0, 0.0);
    for term in terms {
        let (large, small) = if sum.abs() >= term.abs() { (sum, term) } else { (term, sum) };
        (sum, lost, size) =
            (sum + term, lost + ((large - (sum + term)) + small), size + term.abs());
    }
    if (sum + lost).abs() <= f64::EPSILON * size { 0.0 } else { sum + lost }
}
