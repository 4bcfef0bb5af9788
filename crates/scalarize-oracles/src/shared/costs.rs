//! The costs of an instance: a row an item, a column an objective.

use scalarize_core::OracleError;

use super::error::check_size;
use crate::InstanceError;

/// A matrix of finite costs with at least one objective, and fewer than `u32::MAX` items.
#[derive(Clone, Debug)]
pub(crate) struct Costs {
    values: Vec<f64>,
    /// The sum of the magnitudes in each objective.
    totals: Vec<f64>,
}

impl Costs {
    /// Costs that solutions add up: none is negative, and each objective's total is finite.
    pub(crate) fn new(
        rows: impl IntoIterator<Item = impl AsRef<[f64]>>,
    ) -> Result<Self, InstanceError> {
        let costs = Self::signed(rows)?;
        if let Some(at) = costs.values.iter().position(|&value| value < 0.0) {
            let (item, objective) = (at / costs.objectives(), at % costs.objectives());
            return Err(InstanceError::NegativeCost { item, objective, value: costs.values[at] });
        }
        // Searches add two partial sums, so leave room above the total.
        match costs.totals.iter().position(|total| !(4.0 * total).is_finite()) {
            Some(objective) => Err(InstanceError::Overflow { objective }),
            None => Ok(costs),
        }
    }

    /// Finite costs of any sign.
    pub(crate) fn signed(
        rows: impl IntoIterator<Item = impl AsRef<[f64]>>,
    ) -> Result<Self, InstanceError> {
        let mut rows = rows.into_iter().peekable();
        let expected = rows.peek().map_or(0, |row| row.as_ref().len());
        if expected == 0 {
            return Err(InstanceError::NoObjectives);
        }
        let mut costs = Self::without_items(expected);
        costs.values.reserve(rows.size_hint().0 * expected);
        for (item, row) in rows.enumerate() {
            let row = row.as_ref();
            if row.len() != expected {
                return Err(InstanceError::RaggedCosts { item, expected, found: row.len() });
            }
            for (objective, &value) in row.iter().enumerate() {
                if !value.is_finite() {
                    return Err(InstanceError::NonFiniteCost { item, objective, value });
                }
                // Adding 0 turns -0 into 0, so that bit patterns order as the values do.
                costs.values.push(value + 0.0);
                costs.totals[objective] += value.abs();
            }
        }
        check_size(costs.len())?;
        Ok(costs)
    }

    /// Finite costs of any sign, row after row.
    pub(crate) fn from_values(
        objectives: usize,
        mut values: Vec<f64>,
    ) -> Result<Self, InstanceError> {
        let mut totals = vec![0.0; objectives];
        for row in values.chunks_exact_mut(objectives.max(1)) {
            row.iter_mut().zip(&mut totals).for_each(|(value, total)| {
                *value += 0.0;
                *total += value.abs();
            });
        }
        let is_sound = totals.iter().all(|total| total.is_finite());
        if !is_sound || objectives == 0 || !values.len().is_multiple_of(objectives) {
            // This names the fault, if there is one.
            return Self::signed(values.chunks(objectives.max(1)).filter(|_| objectives > 0));
        }
        check_size(values.len() / objectives)?;
        Ok(Self { values, totals })
    }

    /// A matrix with no rows. `objectives` is at least 1.
    pub(crate) fn without_items(objectives: usize) -> Self {
        Self { values: Vec::new(), totals: vec![0.0; objectives] }
    }

    /// Likewise, with as many objectives as `sample` has.
    pub(crate) fn of_no_items(sample: &[f64]) -> Result<Self, InstanceError> {
        let costs = (!sample.is_empty()).then(|| Self::without_items(sample.len()));
        costs.ok_or(InstanceError::NoObjectives)
    }

    /// The rows of these items, in this order. The totals still count each item once.
    pub(crate) fn select(&self, items: &[u32]) -> Self {
        let mut values = Vec::with_capacity(items.len() * self.objectives());
        items.iter().for_each(|&item| values.extend(self.row(item as usize).iter().copied()));
        Self { values, totals: self.totals.clone() }
    }

    /// Changes the sign of one objective's costs, without making a -0.
    pub(crate) fn negate(&mut self, objective: usize) {
        let rows = self.values.chunks_exact_mut(self.totals.len());
        rows.for_each(|row| row[objective] = 0.0 - row[objective]);
    }

    pub(crate) fn objectives(&self) -> usize {
        self.totals.len()
    }

    /// The number of items.
    pub(crate) fn len(&self) -> usize {
        self.values.len() / self.objectives()
    }

    #[inline]
    pub(crate) fn row(&self, item: usize) -> &[f64] {
        &self.values[item * self.objectives()..][..self.objectives()]
    }

    /// All rows, one after another.
    pub(crate) fn values(&self) -> &[f64] {
        &self.values
    }

    pub(crate) fn rows(&self) -> std::slice::ChunksExact<'_, f64> {
        self.values.chunks_exact(self.objectives())
    }

    /// The sum of the magnitudes in one objective.
    pub(crate) fn total(&self, objective: usize) -> f64 {
        self.totals[objective]
    }

    /// The largest decimal that all costs in one objective are multiples of, if sums can show it.
    pub(crate) fn step(&self, objective: usize) -> Option<f64> {
        let in_units = |scale: f64| {
            let divisor = self.column(objective).try_fold(0_u64, |mut divisor, cost| {
                let scaled = (cost * scale).abs();
                let mut whole = scaled.round() as u64;
                ((scaled - whole as f64).abs() <= 2.0 * f64::EPSILON * scaled).then_some(())?;
                while divisor != 1 && whole != 0 {
                    (divisor, whole) = (whole, divisor % whole);
                }
                Some(divisor)
            });
            Some(divisor?.max(1) as f64 / scale)
        };
        let scales = (0..=6).map(|digits| 10_f64.powi(digits));
        scales.take_while(|scale| self.total(objective) * scale < 1e15).find_map(in_units)
    }

    /// How unevenly an item weighs on the objectives. Branching on such items moves points most.
    pub(crate) fn imbalance(&self, item: usize, weights: &[f64]) -> f64 {
        let terms = || weights.iter().zip(self.row(item)).map(|(weight, cost)| weight * cost);
        terms().fold(f64::MIN, f64::max) - terms().fold(f64::MAX, f64::min) + f64::MIN_POSITIVE
    }

    /// The mean weighted sum of an item.
    pub(crate) fn mean(&self, weights: &[f64]) -> f64 {
        dot(weights, &self.totals) / self.len() as f64
    }

    /// Each item's cost in one objective.
    pub(crate) fn column(&self, objective: usize) -> impl Iterator<Item = f64> {
        self.rows().map(move |row| row[objective])
    }

    /// Refuses weights that break the contract of a call, or under which a sum could overflow.
    pub(crate) fn check_weights(&self, weights: &[f64]) -> Result<(), OracleError> {
        self.check_weight_values(weights)?;
        if !(2.0 * dot(weights, &self.totals)).is_finite() {
            return Err(OracleError::failed(format!("sums overflow under weights {weights:?}")));
        }
        Ok(())
    }

    /// Refuses weights that break the contract of a call.
    pub(crate) fn check_weight_values(&self, weights: &[f64]) -> Result<(), OracleError> {
        let valid = weights.len() == self.objectives()
            && weights.iter().all(|weight| weight.is_finite() && *weight >= 0.0)
            && weights.iter().any(|&weight| weight > 0.0);
        if valid {
            return Ok(());
        }
        Err(OracleError::failed(format!(
            "expected {} finite weights, none negative and not all 0, but got {weights:?}",
            self.objectives()
        )))
    }

    /// Replaces `blended` by each item's weighted sum.
    pub(crate) fn blend(&self, weights: &[f64], blended: &mut Vec<f64>) {
        blended.clear();
        match *weights {
            [a, b] => self.blend_fixed([a, b], blended),
            [a, b, c] => self.blend_fixed([a, b, c], blended),
            [a, b, c, d] => self.blend_fixed([a, b, c, d], blended),
            _ => blended.extend(self.rows().map(|row| dot(weights, row))),
        }
    }

    fn blend_fixed<const P: usize>(&self, weights: [f64; P], blended: &mut Vec<f64>) {
        let (rows, _) = self.values.as_chunks::<P>();
        blended.extend(rows.iter().map(|row| dot(&weights, row)));
    }

    /// The sum of some items' rows.
    pub(crate) fn point(&self, items: impl IntoIterator<Item = usize>) -> Vec<f64> {
        let mut point = vec![0.0; self.objectives()];
        for item in items {
            point.iter_mut().zip(self.row(item)).for_each(|(sum, cost)| *sum += cost);
        }
        point
    }
}

/// The weighted sum of one row. It is never -0.
#[inline]
pub(crate) fn dot(weights: &[f64], row: &[f64]) -> f64 {
    weights.iter().zip(row).fold(0.0, |sum, (weight, cost)| sum + weight * cost)
}
