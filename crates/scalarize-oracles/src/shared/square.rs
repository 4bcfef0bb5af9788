//! One call's lengths as a full matrix, so that searches read along rows.

use std::borrow::Cow;

use super::costs::dot;
use super::distances::pair;
use super::formula::{DistanceFormula, Geometry};

#[derive(Debug, Default)]
pub(crate) struct Square {
    cities: usize,
    lengths: Vec<f64>,
    /// What stands in for the lengths, with the objectives that have a weight.
    formula: Option<(DistanceFormula, Vec<(usize, f64)>)>,
}

impl Square {
    /// Takes the weighted sums of the distances.
    pub(crate) fn blend(&mut self, geometry: &Geometry, weights: &[f64]) {
        match geometry {
            Geometry::Table(table) => {
                self.mirror(table.cities, |at| dot(weights, table.costs.row(at)))
            }
            Geometry::Formula(formula) => {
                let terms = weights.iter().copied().enumerate().filter(|&(_, weight)| weight > 0.0);
                (self.cities, self.formula) =
                    (formula.cities, Some((formula.clone(), terms.collect())));
            }
        }
    }

    pub(crate) fn fill(&mut self, cities: usize, triangle: &[f64]) {
        self.mirror(cities, |at| triangle[at]);
    }

    /// `length` gives that of each [`pair`].
    fn mirror(&mut self, cities: usize, length: impl Fn(usize) -> f64) {
        (self.cities, self.formula) = (cities, None);
        self.lengths.clear();
        self.lengths.resize(cities * cities, 0.0);
        // A band of columns at a time, so that the mirrored writes stay in cache.
        const BAND: usize = 64;
        for start in (0..cities).step_by(BAND) {
            for a in start + 1..cities {
                for b in start..a.min(start + BAND) {
                    let length = length(pair(a, 0) + b);
                    self.lengths[a * cities + b] = length;
                    self.lengths[b * cities + a] = length;
                }
            }
        }
    }

    /// Takes lengths that need not be symmetric. `length` is not asked for the diagonal.
    pub(crate) fn fill_with(&mut self, cities: usize, length: impl Fn(usize, usize) -> f64) {
        (self.cities, self.formula) = (cities, None);
        self.lengths.clear();
        for from in 0..cities {
            self.lengths
                .extend((0..cities).map(|to| if from == to { 0.0 } else { length(from, to) }));
        }
    }

    pub(crate) fn cities(&self) -> usize {
        self.cities
    }

    /// Whether a pass over all rows should look at the clock before this one. A table is read in no time.
    pub(crate) fn is_time_to_look(&self, row: usize) -> bool {
        self.formula.is_some() && row.is_multiple_of(64)
    }

    /// False for a formula that is not declared to be one. No ratio is then claimed.
    pub(crate) fn may_be_metric(&self) -> bool {
        self.formula.as_ref().is_none_or(|(formula, _)| formula.is_metric)
    }

    /// The steps of work to go along one row.
    pub(crate) fn steps_of_a_row(&self) -> usize {
        self.cities * self.formula.as_ref().map_or(1, |(_, terms)| 1 + 2 * terms.len())
    }

    #[inline]
    pub(crate) fn row(&self, city: usize) -> Cow<'_, [f64]> {
        self.start_of_row(city, self.cities)
    }

    /// The lengths to the first `count` cities.
    #[inline]
    pub(crate) fn start_of_row(&self, city: usize, count: usize) -> Cow<'_, [f64]> {
        let Some((formula, terms)) = &self.formula else {
            return self.lengths[city * self.cities..][..count].into();
        };
        let (mut sums, mut lengths) = (vec![0.0; count], vec![0.0; count]);
        for &(objective, weight) in terms {
            formula.fill(objective, city, &mut lengths);
            sums.iter_mut().zip(&lengths).for_each(|(sum, length)| *sum += weight * length);
        }
        sums.into()
    }

    #[inline]
    pub(crate) fn between(&self, a: usize, b: usize) -> f64 {
        match &self.formula {
            None => self.lengths[a * self.cities + b],
            Some((formula, terms)) => blended(formula, terms, a, b),
        }
    }

    pub(crate) fn round_trip(&self, order: &[usize]) -> f64 {
        order.iter().zip(order.iter().cycle().skip(1)).map(|(&a, &b)| self.between(a, b)).sum()
    }
}

#[cold]
fn blended(formula: &DistanceFormula, terms: &[(usize, f64)], a: usize, b: usize) -> f64 {
    terms
        .iter()
        .fold(0.0, |sum, &(objective, weight)| sum + weight * formula.between(objective, a, b))
}
