//! An objective as the solvers see it: minimised, without its constant, and in a unit of its own.

use scalarize_core::Sense;

use crate::Solver;
use crate::model::{Activity, Model, Objective, Terms, largest_coefficient};
use crate::scaling::divisor;

/// A sum this small beside its terms is 0, up to the rounding of a solve.
const CANCELLATION: f64 = 1e-13;
/// With coefficients of more steps than this, a solver cannot tell one step from the next.
const MOST_STEPS: f64 = 1e9;
/// A continuous objective's limit is relaxed by this share, for the solver's feasibility tolerance.
const LIMIT_ALLOWANCE: f64 = 1e-7;

#[derive(Clone, Debug)]
pub(crate) struct Criterion {
    /// The objective is `constant + sign · unit · Σ terms`.
    pub(crate) terms: Terms,
    sign: f64,
    unit: Unit,
    constant: f64,
    /// The largest coefficient of a variable with whole values, in units.
    longest_stride: f64,
    /// The least sum of the terms that the variables' bounds allow.
    fewest_units: f64,
    /// The least value that the variables' bounds allow the objective.
    pub(crate) least: f64,
}

#[derive(Clone, Copy, Debug)]
enum Unit {
    /// The objective moves in whole steps of 10 to this power.
    Step(i32),
    Continuous(f64),
}

/// `value · 10^power`, rounded once.
fn shifted(value: f64, power: i32) -> f64 {
    if power < 0 { value / 10_f64.powi(-power) } else { value * 10_f64.powi(power) }
}

fn is_whole(value: f64) -> bool {
    (value - value.round()).abs() <= 4.0 * f64::EPSILON * value.abs()
}

/// For each variable, whether it takes only whole values: by declaration, or because an equation
/// in whole numbers defines it.
pub(crate) fn whole_variables(model: &Model) -> Vec<bool> {
    let mut whole: Vec<_> = model.columns.iter().map(|column| column.is_integer).collect();
    for row in model.rows.iter().filter(|row| row.range.lower == row.range.upper) {
        let mut others = row.terms.iter().filter(|&&(column, _)| !whole[column]);
        if let (Some(&(column, coefficient)), None) = (others.next(), others.next()) {
            let values = row.terms.iter().map(|&(_, value)| value).chain([row.range.lower]);
            whole[column] = values.map(|value| value / coefficient).all(is_whole);
        }
    }
    whole
}

impl Criterion {
    pub(crate) fn all(model: &Model) -> Vec<Self> {
        let whole = whole_variables(model);
        model.objectives.iter().map(|objective| Self::new(objective, model, &whole)).collect()
    }

    fn new(objective: &Objective, model: &Model, whole: &[bool]) -> Self {
        let Objective { terms, constant, sense, .. } = objective;
        let largest = largest_coefficient(terms);
        let is_step = |&power: &i32| {
            let fits =
                |&(column, value): &(usize, f64)| whole[column] && is_whole(shifted(value, -power));
            shifted(largest, -power) <= MOST_STEPS && terms.iter().all(fits)
        };
        let step = if terms.is_empty() { Some(0) } else { (-22..=22).rev().find(is_step) };
        let unit = step.map_or_else(|| Unit::Continuous(divisor(terms, f64::INFINITY)), Unit::Step);
        let sign = if *sense == Sense::Max { -1.0 } else { 1.0 };
        let in_units = |&(column, value): &(usize, f64)| match unit {
            Unit::Step(power) => (column, sign * shifted(value, -power).round()),
            Unit::Continuous(unit) => (column, sign * value / unit),
        };
        let lowest = |&(column, value): &(usize, f64)| {
            let range = model.columns[column].range;
            value * if value > 0.0 { range.lower } else { range.upper }
        };
        let least = constant + terms.iter().map(lowest).sum::<f64>();
        let terms: Terms = terms.iter().map(in_units).collect();
        let strides = terms.iter().filter(|&&(column, _)| whole[column]).map(|term| term.1.abs());
        let longest_stride = strides.fold(0.0, f64::max);
        let fewest_units = terms.iter().map(lowest).sum();
        Self { terms, sign, unit, constant: *constant, longest_stride, fewest_units, least }
    }

    pub(crate) fn is_continuous(&self) -> bool {
        matches!(self.unit, Unit::Continuous(_))
    }

    /// Whether it moves in steps that `solver` tells apart.
    pub(crate) fn is_sharp(&self, solver: Solver) -> bool {
        !self.is_continuous() && solver.blur() * self.longest_stride <= 1.0
    }

    /// A limit under which `solver` overlooks no solution of at most `units`.
    pub(crate) fn relaxed(&self, units: f64, solver: Solver) -> f64 {
        // A variable with a longer stride cannot leave its bound, so it drops out of the solve.
        let room = (units - self.fewest_units).max(0.0);
        if self.is_sharp(solver) {
            units
        } else {
            units + solver.blur() * self.longest_stride.min(room)
        }
    }

    /// The length of `units`, in the objective's own terms.
    pub(crate) fn length(&self, units: f64) -> f64 {
        match self.unit {
            Unit::Step(power) => shifted(units, power),
            Unit::Continuous(unit) => units * unit,
        }
    }

    /// The sum of the terms at `values`.
    pub(crate) fn units(&self, values: &[f64]) -> f64 {
        let Activity { sum, size } = Activity::of(&self.terms, values);
        match self.unit {
            Unit::Step(_) => sum.round(),
            Unit::Continuous(_) if sum.abs() <= CANCELLATION * size => 0.0,
            Unit::Continuous(_) => sum,
        }
    }

    /// The objective's value where the terms add up to `units`.
    pub(crate) fn value(&self, units: f64) -> f64 {
        let value = self.constant + self.sign * self.length(units);
        if value.abs() <= CANCELLATION * self.constant.abs() { 0.0 } else { value.max(self.least) }
    }

    /// The objective's value, negated if it is maximised. The same turns it back.
    pub(crate) fn minimised(&self, value: f64) -> f64 {
        self.sign * value
    }

    /// The most units that a solution has if its value is strictly better than `limit`.
    pub(crate) fn units_to_beat(&self, limit: f64) -> f64 {
        let units = self.minimised(limit - self.constant) / self.length(1.0);
        let size = (limit.abs() + self.constant.abs()) / self.length(1.0);
        match self.unit {
            _ if units.is_infinite() => units,
            Unit::Step(_) => (units - 8.0 * f64::EPSILON * size).ceil() - 1.0,
            Unit::Continuous(_) => units + LIMIT_ALLOWANCE * units.abs().min(size),
        }
    }
}
