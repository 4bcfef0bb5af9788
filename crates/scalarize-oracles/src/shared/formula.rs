//! Distances that are worked out when they are needed, so that they take no memory.

use std::fmt;
use std::sync::Arc;

use scalarize_core::OracleError;

use super::costs::Costs;
use super::distances::{Distances, check_cities, pair};
use crate::InstanceError;

/// Up to this many cities, a table of all distances is affordable.
const MOST_IN_A_TABLE: usize = 3000;

type Row = dyn Fn(usize, usize, usize, &mut [f64]) + Send + Sync;

/// Symmetric distances that follow from the cities' coordinates, or from any other rule.
///
/// Up to 3,000 cities the oracles put them in a table. Above that they need no memory for each pair, and
/// take on trust that each distance is finite, not negative, and 0 from a city to itself.
#[derive(Clone)]
pub struct DistanceFormula {
    pub(crate) cities: usize,
    pub(crate) objectives: usize,
    pub(crate) is_metric: bool,
    row: Arc<Row>,
}

impl DistanceFormula {
    /// `row(objective, city, first, out)` fills `out` with the distances from `city` to `first`,
    /// `first + 1` and so on.
    pub fn new(
        cities: usize,
        objectives: usize,
        row: impl Fn(usize, usize, usize, &mut [f64]) + Send + Sync + 'static,
    ) -> Self {
        Self { cities, objectives, is_metric: false, row: Arc::new(row) }
    }

    /// Declares that each objective keeps the triangle inequality. Without a table that is not tested,
    /// and no ratio is claimed unless it is declared.
    #[must_use]
    pub fn metric(self) -> Self {
        Self { is_metric: true, ..self }
    }

    /// All distances, unless there are too many.
    pub(crate) fn table(&self) -> Result<Option<Distances>, InstanceError> {
        check_cities(self.cities)?;
        if self.objectives == 0 {
            return Err(InstanceError::NoObjectives);
        }
        let row = |a, b| {
            smallvec::SmallVec::<[f64; 8]>::from_iter(
                (0..self.objectives).map(|j| self.between(j, a, b)),
            )
        };
        (self.cities <= MOST_IN_A_TABLE).then(|| Distances::from_fn(self.cities, row)).transpose()
    }

    #[inline]
    pub(crate) fn between(&self, objective: usize, a: usize, b: usize) -> f64 {
        let mut length = [0.0];
        (self.row)(objective, a, b, &mut length);
        length[0]
    }

    /// The distances in one objective from `city` to the first `out.len()` cities.
    pub(crate) fn fill(&self, objective: usize, city: usize, out: &mut [f64]) {
        (self.row)(objective, city, 0, out);
    }
}

impl fmt::Debug for DistanceFormula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "DistanceFormula({} cities, {} objectives)", self.cities, self.objectives)
    }
}

/// Where an oracle has its distances from.
#[derive(Clone, Debug)]
pub(crate) enum Geometry {
    Table(Distances),
    Formula(DistanceFormula),
}

impl Geometry {
    pub(crate) fn of(formula: DistanceFormula) -> Result<Self, InstanceError> {
        Ok(formula.table()?.map_or(Self::Formula(formula), Self::Table))
    }

    pub(crate) fn table(&self) -> Option<&Distances> {
        if let Self::Table(table) = self { Some(table) } else { None }
    }

    pub(crate) fn cities(&self) -> usize {
        match self {
            Self::Table(table) => table.cities,
            Self::Formula(formula) => formula.cities,
        }
    }

    pub(crate) fn objectives(&self) -> usize {
        match self {
            Self::Table(table) => table.costs.objectives(),
            Self::Formula(formula) => formula.objectives,
        }
    }

    #[inline]
    pub(crate) fn between(&self, objective: usize, a: usize, b: usize) -> f64 {
        match self {
            _ if a == b => 0.0,
            Self::Table(table) => table.costs.row(pair(a, b))[objective],
            Self::Formula(formula) => formula.between(objective, a, b),
        }
    }

    /// The distances in one objective from `city` to the cities before it.
    pub(crate) fn fill_below(&self, objective: usize, city: usize, out: &mut Vec<f64>) {
        out.resize(city, 0.0);
        match self {
            Self::Table(table) => {
                let rows = table.costs.rows().skip(pair(city, 0));
                out.iter_mut().zip(rows).for_each(|(length, row)| *length = row[objective]);
            }
            Self::Formula(formula) => formula.fill(objective, city, out),
        }
    }

    pub(crate) fn step(&self, objective: usize) -> Option<f64> {
        self.table()?.costs.step(objective)
    }

    /// Refuses weights that break the contract of a call.
    pub(crate) fn check_weights(&self, weights: &[f64]) -> Result<(), OracleError> {
        match self {
            Self::Table(table) => table.costs.check_weights(weights),
            Self::Formula(formula) => {
                Costs::without_items(formula.objectives).check_weights(weights)
            }
        }
    }
}
