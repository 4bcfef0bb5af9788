//! How far a feasible point below a corner can be ahead of the solutions, in exact rationals.
//!
//! Maximised objectives are negated throughout, so that every cut reads `w·y ≥ bound`.

use std::cmp::Ordering;

use scalarize_core::check::Rational;

use super::boxes::Boxes;
use super::corners;
use super::scope::Scope;
use crate::document::Cut;

/// Floats only choose the cuts and boxes to evaluate exactly, so this margin affects speed alone.
const ROUNDING: f64 = 64.0 * f64::EPSILON;

#[derive(Clone, Copy)]
pub(super) enum Measure<'a> {
    MinimisedFactor,
    MaximisedFactor,
    Gap { scales: &'a [f64], tolerance: f64 },
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Value {
    Finite(Rational),
    Infinite,
}

impl Value {
    /// The least float that is not below it.
    pub(super) fn rounded_up(&self) -> f64 {
        let Self::Finite(value) = self else { return f64::INFINITY };
        let nearest = value.to_f64().value();
        if nearest.is_finite() && exact(nearest) < *value { nearest.next_up() } else { nearest }
    }
}

/// The exact factor or gap, and a corner that has it unless it is the least possible.
pub(super) struct Worst {
    pub(super) value: Value,
    pub(super) corner: Vec<f64>,
}

pub(super) fn exact(finite: f64) -> Rational {
    Rational::try_from(finite).expect("JSON numbers are finite, and infinite bounds are left out")
}

/// Whether `point` is found quickly among `points`,  as it is if they are sorted.
pub(super) fn has(points: &[Vec<f64>], point: &[f64]) -> bool {
    points.binary_search_by(|other| other[..].partial_cmp(point).unwrap_or(Ordering::Less)).is_ok()
}

/// A cut, with the parts that do not depend on the corner.
struct Prepared<'a> {
    cut: &'a Cut,
    weights: Vec<Rational>,
    bound: Rational,
}

impl Measure<'_> {
    /// The maximum over corners of the minimum over `cuts`, whose bounds are finite, and `boxes`.
    pub(super) fn worst(
        self,
        points: &[Vec<f64>],
        scope: &Scope,
        cuts: &[Cut],
        boxes: Option<&Boxes>,
    ) -> Worst {
        let cuts: Vec<_> = cuts.iter().map(Self::prepare).collect();
        let mut worst = Worst { value: self.least(), corner: Vec::new() };
        let mut rough_worst = worst.value.rounded_up();
        // Neighbouring boxes are often settled by the same cut.
        let mut last = 0;
        corners::walk(points, scope.limits.len(), |corner, is_final| {
            if worst.value == Value::Infinite || self.is_empty(scope, corner) {
                return false;
            }
            let settles = |&index: &usize| {
                self.may_settle(&cuts[index], scope, corner, rough_worst)
                    && self.value(&cuts[index], scope, corner) <= worst.value
            };
            if let Some(index) = (last..cuts.len()).chain(0..last).find(settles) {
                last = index;
                return false;
            }
            let limit = if is_final { f64::INFINITY } else { rough_worst.next_up() };
            let by_box = boxes
                .and_then(|boxes| {
                    boxes.best(limit, |empty| self.rough_by_box(scope, corner, empty))
                })
                .map(|empty| self.by_box(scope, corner, empty));
            if by_box.as_ref().is_some_and(|value| *value <= worst.value) {
                return false;
            }
            if is_final {
                let value =
                    cuts.iter().map(|cut| self.value(cut, scope, corner)).chain(by_box).min();
                let value = value.unwrap_or(Value::Infinite);
                if value > worst.value {
                    rough_worst = value.rounded_up();
                    worst = Worst { value, corner: corner.to_vec() };
                }
            }
            true
        });
        worst
    }

    /// The maximum over the `efficient` points within the limits of the minimum over `points`.
    pub(super) fn worst_in_list(
        self,
        points: &[Vec<f64>],
        scope: &Scope,
        efficient: &[Vec<f64>],
    ) -> Worst {
        let mut worst = Worst { value: self.least(), corner: Vec::new() };
        let is_within = |y: &&Vec<f64>| y.iter().enumerate().all(|(j, &y)| y <= scope.highest(j));
        for y in efficient.iter().filter(is_within).filter(|y| !has(points, y)) {
            // A solution is ahead of `y` just as a corner is of an empty box.
            let rough = points.iter().map(|x| (self.rough_by_box(scope, x, y), x));
            let nearest = rough.min_by(|a, b| a.0.total_cmp(&b.0));
            let value = nearest.map_or(Value::Infinite, |(_, x)| self.by_box(scope, x, y));
            if value > worst.value {
                worst = Worst { value, corner: y.clone() };
            }
        }
        worst
    }

    /// A feasible point below `corner` is outside `empty`, so in some objective it lies between them.
    fn by_box(self, scope: &Scope, corner: &[f64], empty: &[f64]) -> Value {
        let along = |(j, (&u, &b)): (usize, (&f64, &f64))| {
            if scope.is_inside(j, u, b) {
                return self.least();
            }
            if scope.rigid(j, u).is_some() || b.is_infinite() {
                return Value::Infinite;
            }
            let (above, below) = match self {
                Self::MinimisedFactor => (exact(u), b),
                Self::MaximisedFactor => (exact(-b), -u),
                Self::Gap { scales, tolerance } => {
                    let lead = exact(u) - exact(b);
                    if lead <= exact(tolerance) * exact(u.abs().max(b.abs())) {
                        return self.least();
                    }
                    (lead, scales[j])
                }
            };
            if below > 0.0 { Value::Finite(above / exact(below)) } else { Value::Infinite }
        };
        corner.iter().zip(empty).enumerate().map(along).fold(self.least(), Value::max)
    }

    /// A guess in floats at [`Self::by_box`].
    fn rough_by_box(self, scope: &Scope, corner: &[f64], empty: &[f64]) -> f64 {
        let along = |(j, (&u, &b)): (usize, (&f64, &f64))| match self {
            _ if scope.is_inside(j, u, b) => 0.0,
            _ if scope.rigid(j, u).is_some() || b.is_infinite() => f64::INFINITY,
            Self::MinimisedFactor if b > 0.0 => u / b,
            Self::MaximisedFactor if u < 0.0 => b / u,
            Self::Gap { tolerance, .. } if u - b <= tolerance * u.abs().max(b.abs()) => 0.0,
            Self::Gap { scales, .. } => (u - b) / scales[j],
            _ => f64::INFINITY,
        };
        corner.iter().zip(empty).enumerate().map(along).fold(0.0, f64::max)
    }

    fn prepare(cut: &Cut) -> Prepared<'_> {
        Prepared {
            cut,
            weights: cut.weights.iter().copied().map(exact).collect(),
            bound: exact(cut.bound),
        }
    }

    fn least(self) -> Value {
        Value::Finite(if let Self::Gap { .. } = self { Rational::ZERO } else { Rational::ONE })
    }

    /// Whether the box holds no feasible point, whatever the cuts say.
    fn is_empty(self, scope: &Scope, corner: &[f64]) -> bool {
        let is_below_zero =
            corner.iter().any(|&u| u <= 0.0) || scope.limits.iter().any(|&l| l < 0.0);
        matches!(self, Self::MinimisedFactor) && is_below_zero
    }

    /// A maximised value is at least 0, even where no solution bounds it.
    fn reach(self, limit: f64) -> f64 {
        if let Self::MaximisedFactor = self { limit.min(0.0) } else { limit }
    }

    /// A guess in floats at whether the cut gives the corner a value of at most `target`.
    fn may_settle(
        self,
        prepared: &Prepared<'_>,
        scope: &Scope,
        corner: &[f64],
        target: f64,
    ) -> bool {
        let Cut { weights, bound } = prepared.cut;
        let highest = |j: usize| match (scope.rigid(j, corner[j]), self) {
            (Some(rigid), _) => self.reach(rigid),
            (None, Self::MinimisedFactor) => corner[j] / target,
            (None, Self::MaximisedFactor) => corner[j] * target,
            (None, Self::Gap { scales, .. }) => corner[j] - target * scales[j] * (1.0 + ROUNDING),
        };
        let terms =
            (0..corner.len()).filter(|&j| weights[j] > 0.0).map(|j| weights[j] * highest(j));
        let sum: f64 = terms.map(|term| term * (1.0 - ROUNDING.copysign(term))).sum();
        sum <= bound + ROUNDING * bound.abs()
    }

    /// The least factor or gap that moves the corner's box off the cut.
    fn value(self, prepared: &Prepared<'_>, scope: &Scope, corner: &[f64]) -> Value {
        // What is left of the bound for the coordinates that move, their sum, and their scale.
        let (mut room, mut sum, mut unit) =
            (prepared.bound.clone(), Rational::ZERO, Rational::ZERO);
        let mut weighs_a_bounded_side = false;
        for (j, weight) in prepared.weights.iter().enumerate().filter(|(_, w)| !w.is_zero()) {
            weighs_a_bounded_side |= corner[j].is_finite();
            match scope.rigid(j, corner[j]).map(|rigid| self.reach(rigid)) {
                Some(rigid) if rigid.is_infinite() => return Value::Infinite,
                Some(rigid) => room -= weight * exact(rigid),
                None => {
                    sum += weight * exact(self.reach(corner[j]));
                    if let Self::Gap { scales, .. } = self {
                        unit += weight * exact(scales[j]);
                    }
                }
            }
        }
        // The box is open only on its bounded sides: without one, a point can lie on the cut.
        if sum < room || (sum == room && weighs_a_bounded_side) {
            return self.least();
        }
        let (above, below) = match self {
            Self::MinimisedFactor => (sum, room),
            Self::MaximisedFactor => (-room, -sum),
            Self::Gap { .. } => (sum - room, unit),
        };
        if below > Rational::ZERO { Value::Finite(above / below) } else { Value::Infinite }
    }
}
