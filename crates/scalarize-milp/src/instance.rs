//! A model made ready for solving, and the test that every solution has to pass.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use scalarize_core::Sense;

use crate::model::Model;
use crate::number::{Rational, binary, common_step, meant, nearest, size};
use crate::solver::Form;
use crate::system::{
    Constraint, Definition, ExactTerms, Linear, Part, Range, System, sum_at, take_fixed,
};
use crate::vertex::Identity;

/// The exact search works on a model of at most this many coefficients.
const SMALL_MODEL: usize = 2000;
/// A row may be off by this share of its continuous terms, which doubles cannot hold exactly.
const ROUNDING: f64 = 1e-12;
/// Where continuous terms cancel down to this share, their rounding would show in the objective.
const CANCELLATION: f64 = 1e-4;
/// With up to this many continuous variables off their bounds, exact values cost next to nothing.
const FEW_VALUES: usize = 8;

/// An objective, turned so that less is better.
#[derive(Debug)]
pub(crate) struct Criterion {
    /// In terms of the variables that no equation defines.
    pub(crate) sum: Linear,
    /// Its values lie whole multiples of this apart, if it has no continuous variable.
    pub(crate) step: Option<Rational>,
    /// The least that the objective can be, in its own sense, by the variables' bounds.
    pub(crate) least: Option<Rational>,
    pub(crate) sign: f64,
}

impl Criterion {
    /// The objective's value in its own sense.
    pub(crate) fn value(&self, minimised: &Rational) -> f64 {
        let value = self.sign * nearest(minimised) + 0.0;
        self.least.as_ref().map_or(value, |least| value.max(nearest(least)))
    }

    /// A limit in the objective's own sense, as one on this criterion. A finite one is lowered to a
    /// value that it can take.
    pub(crate) fn limit(&self, limit: f64) -> Option<Rational> {
        let limit = limit.is_finite().then(|| binary(self.sign * limit))?;
        let raised = self.raised(limit.clone());
        Some(self.step.as_ref().filter(|_| raised > limit).map_or(limit, |step| raised - step))
    }

    /// The least of its possible values that is not below `bound`.
    pub(crate) fn raised(&self, bound: Rational) -> Rational {
        let Some(step) = &self.step else { return bound };
        Rational::from(((bound - &self.sum.constant) / step).ceil()) * step + &self.sum.constant
    }
}

/// A solution of the model.
#[derive(Clone, Debug)]
pub(crate) struct Solution {
    pub(crate) values: Vec<Rational>,
    /// The value of each criterion.
    pub(crate) point: Vec<Rational>,
}

/// How well values meet the model.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fit {
    Exact,
    /// Up to the rounding of continuous values.
    Rounded,
    /// Likewise, but that rounding shows in an objective.
    Blurred,
}

#[derive(Debug)]
pub(crate) struct Instance {
    pub(crate) model: Model,
    pub(crate) stated: System,
    pub(crate) definitions: Vec<Definition>,
    pub(crate) criteria: Vec<Criterion>,
    /// The model with the definitions put in and its bounds tightened, and that as a solver gets it.
    /// `None` if tightening left no solution.
    pub(crate) reduced: Option<(System, Form)>,
    pub(crate) identity: Identity,
    /// Whether a short exact search is worth trying first, once that is known.
    pub(crate) yields_to_search: OnceLock<bool>,
    solves: AtomicU64,
}

impl Instance {
    pub(crate) fn new(model: Model) -> Self {
        let (mut stated, objectives) = System::stated(&model);
        stated.mark_implied();
        let (mut system, mut sums) = (stated.clone(), objectives.clone());
        let definitions = system.substitute(&mut sums);
        let system = system.tightened().ok();
        let ranges = &system.as_ref().unwrap_or(&stated).ranges;
        let criterion = |(at, mut sum): (usize, Linear)| {
            sum.constant += take_fixed(&mut sum.terms, ranges);
            let is_whole = sum.terms.iter().all(|term| stated.is_whole(term.0));
            let step = is_whole.then(|| common_step(sum.terms.iter().map(|term| &term.1)));
            let sign = if model.objectives[at].sense == Sense::Max { -1.0 } else { 1.0 };
            let least = |sum: &Linear, ranges| {
                let mut own = Linear::default();
                own.add(&binary(sign), sum);
                own.least(ranges)
            };
            let least = least(&sum, ranges).max(least(&objectives[at], &stated.ranges));
            Criterion { sum, step, least, sign }
        };
        let criteria: Vec<_> = sums.into_iter().enumerate().map(criterion).collect();
        let reduced = system.map(|system| {
            let form = Form::new(&system, criteria.iter().map(|criterion| &criterion.sum));
            (system, form)
        });
        Self {
            model,
            stated,
            definitions,
            criteria,
            reduced,
            identity: Identity::default(),
            yields_to_search: OnceLock::new(),
            solves: AtomicU64::new(0),
        }
    }

    pub(crate) fn count_solve(&self) {
        self.solves.fetch_add(1, Ordering::Relaxed);
    }

    pub(crate) fn solves(&self) -> u64 {
        self.solves.load(Ordering::Relaxed)
    }

    /// The value of each objective, in its own sense.
    pub(crate) fn stated_point(&self, point: &[Rational]) -> Vec<f64> {
        self.criteria.iter().zip(point).map(|(c, value)| c.value(value)).collect()
    }

    pub(crate) fn is_small(&self) -> bool {
        self.stated.size() <= SMALL_MODEL
    }

    /// What a solver's unit of a variable is.
    pub(crate) fn unit(&self, column: usize) -> f64 {
        self.reduced.as_ref().map_or(1.0, |(_, form)| form.unit(column))
    }

    pub(crate) fn form(&self, system: &System) -> Form {
        Form::new(system, self.criteria.iter().map(|criterion| &criterion.sum))
    }

    /// `system` within the limits, and tightened by a sum being at most a value. `None` if nothing is left.
    pub(crate) fn narrowed(
        &self,
        mut system: System,
        limits: &[Option<Rational>],
        at_most: Option<(&Linear, &Rational)>,
    ) -> Option<System> {
        system.rows.extend(self.limit_rows(limits));
        // That row only serves to bound the variables: its numbers are long.
        let origin = Part::Objective(self.criteria.len());
        system.rows.extend(at_most.map(|(sum, most)| sum.at_most(most, origin)));
        let mut system = system.tightened().ok()?;
        system.rows.retain(|row| row.origin != origin);
        Some(system)
    }

    pub(crate) fn weighted_sum(&self, weights: &[f64]) -> Linear {
        let mut sum = Linear::default();
        for (criterion, &weight) in self.criteria.iter().zip(weights).filter(|(_, w)| **w != 0.0) {
            sum.add(&binary(weight), &criterion.sum);
        }
        sum
    }

    /// The rows that hold each criterion to its limit.
    pub(crate) fn limit_rows(&self, limits: &[Option<Rational>]) -> Vec<Constraint> {
        let limited = self.criteria.iter().zip(limits).enumerate();
        limited
            .filter_map(|(at, (c, limit))| {
                Some(c.sum.at_most(limit.as_ref()?, Part::Objective(at)))
            })
            .collect()
    }

    /// The solution with these values of the variables that no equation defines.
    pub(crate) fn solution(&self, mut values: Vec<Rational>) -> Solution {
        for Definition { column, value } in &self.definitions {
            values[*column] = value.at(&values);
        }
        let point = self.criteria.iter().map(|criterion| criterion.sum.at(&values)).collect();
        Solution { values, point }
    }

    /// What a solver's values stand for: integers are whole, and bounds are kept.
    pub(crate) fn tidied(&self, values: &[f64]) -> Option<Solution> {
        let ranges = &self.reduced.as_ref()?.0.ranges;
        let tidy = |(at, &value): (usize, &f64)| {
            let value = if self.stated.is_whole(at) { value.round() } else { value };
            ranges[at].clamp(meant(value))
        };
        (values.len() == ranges.len() && values.iter().all(|value| value.is_finite()))
            .then(|| self.solution(values.iter().enumerate().map(tidy).collect()))
    }

    /// Whether a solution fits, and its rounding shows in no objective.
    pub(crate) fn is_fit(&self, solution: &Solution, limits: &[Option<Rational>]) -> bool {
        matches!(self.fit(solution, limits), Ok(Fit::Exact | Fit::Rounded))
    }

    /// Whether a solution fits, and so well that finding exact values is not worth it.
    pub(crate) fn is_presentable(&self, solution: &Solution, limits: &[Option<Rational>]) -> bool {
        let is_inside = |&(at, value): &(usize, &Rational)| {
            let Range { lower, upper } = &self.stated.ranges[at];
            !self.stated.is_whole(at)
                && [lower, upper].into_iter().flatten().all(|end| end != value)
        };
        match self.fit(solution, limits) {
            Ok(Fit::Exact) => true,
            Ok(Fit::Rounded) => {
                solution.values.iter().enumerate().filter(is_inside).count() > FEW_VALUES
            }
            Ok(Fit::Blurred) | Err(_) => false,
        }
    }

    /// Holds a solution to the model as it was stated and to `limits`, in exact arithmetic.
    pub(crate) fn fit(
        &self,
        solution: &Solution,
        limits: &[Option<Rational>],
    ) -> Result<Fit, Part> {
        let Solution { values, point } = solution;
        let continuous = |terms: &ExactTerms| -> f64 {
            let loose = terms.iter().filter(|term| !self.stated.is_whole(term.0));
            loose.map(|(at, value)| (nearest(value) * nearest(&values[*at])).abs()).sum()
        };
        for (at, (value, range)) in values.iter().zip(&self.stated.ranges).enumerate() {
            if range.clamp(value.clone()) != *value || (self.stated.is_whole(at) && !value.is_int())
            {
                return Err(Part::Variable(at));
            }
        }
        let mut fit = Fit::Exact;
        for Constraint { terms, range, origin } in
            self.stated.rows.iter().chain(&self.limit_rows(limits))
        {
            let sum = sum_at(terms, values);
            let excess = size(&(range.clamp(sum.clone()) - sum));
            if !excess.is_zero() {
                fit = Fit::Rounded;
                if excess > binary(ROUNDING * continuous(terms)) {
                    return Err(*origin);
                }
            }
        }
        let cancels = |(criterion, value): (&Criterion, &Rational)| {
            nearest(value).abs() < CANCELLATION * continuous(&criterion.sum.terms)
        };
        Ok(if fit == Fit::Rounded && self.criteria.iter().zip(point).any(cancels) {
            Fit::Blurred
        } else {
            fit
        })
    }
}
