//! Weighted sums of a model's objectives.

use std::sync::Arc;

use scalarize_core::{Answer, Bounded, Bounds, BoxSearch, Call, Oracle, OracleError, Sense};

use crate::backend::{Ending, Task};
use crate::criterion::Criterion;
use crate::feasibility::accepted;
use crate::scaling::scaled;
use crate::{MilpScratch, Model, ModelError, Solver, Values};

/// Costs are scaled so that the largest is this. The solvers' absolute tolerances of 1e-7 on a
/// reduced cost are then 1e-10 of it.
const LARGEST_COST: f64 = 1024.0;
/// The margin allows for this share of the largest cost, for each unit that a variable could move.
const DUAL_ERROR: f64 = 1e-9;
/// And for this share of the sum's own terms.
const PRIMAL_ERROR: f64 = 1e-8;
/// A cutoff lies half a unit and this share beyond the limits, far past any tolerance.
const CUTOFF_ALLOWANCE: f64 = 1e-6;
/// Weighted sums this close, relative to their terms, are the same optimum found twice.
const SAME_OPTIMUM: f64 = 1e-12;

/// A [`Model`] as an oracle.
///
/// **Guarantee:** exact (σ = 1) up to the solver's tolerances, for which every cut gives away a
/// [margin](Answer::with_margin). With a [MIP gap](Self::with_mip_gap) it has no σ, and cuts come
/// from the solver's bound. Every solution is checked against the model.
///
/// It [searches boxes](BoxSearch), so `Adaptive` reaches any goal, and the whole front where each
/// objective moves in whole steps: its variables are integers, and its coefficients have at most
/// nine significant decimal places in common.
#[derive(Clone, Debug)]
pub struct Milp {
    model: Arc<Model>,
    /// The model in the solvers' units. So are all values, until they leave as [`Values`].
    pub(crate) scaled: Arc<Model>,
    units: Arc<[f64]>,
    pub(crate) criteria: Arc<[Criterion]>,
    pub(crate) mip_gap: f64,
    pub(crate) solver: Solver,
}

/// The best values found for some weights.
pub(crate) struct Optimum {
    pub(crate) values: Vec<f64>,
    /// How much better the best weighted sum may be, by the solver's bound.
    shortfall: f64,
    /// How wrong that bound may be, by the solver's tolerances.
    error: f64,
}

impl Milp {
    /// An oracle for a model, with the embedded solver.
    pub fn new(stated: Model) -> Result<Self, ModelError> {
        stated.validate()?;
        let (model, units) = scaled(&stated)?;
        let criteria = Criterion::all(&model).into();
        Ok(Self {
            model: Arc::new(stated),
            units: units.into(),
            scaled: Arc::new(model),
            criteria,
            mip_gap: 0.0,
            solver: Solver::default(),
        })
    }

    /// Chooses the solver.
    #[must_use]
    pub fn with_solver(self, solver: Solver) -> Self {
        Self { solver, ..self }
    }

    /// Lets each solve stop within this share of its bound. Guarantees stay true.
    pub fn with_mip_gap(self, mip_gap: f64) -> Result<Self, ModelError> {
        if (0.0..f64::INFINITY).contains(&mip_gap) {
            Ok(Self { mip_gap, ..self })
        } else {
            Err(ModelError::MipGap(mip_gap))
        }
    }

    /// The model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    pub(crate) fn point(&self, values: &[f64]) -> Vec<f64> {
        self.criteria.iter().map(|criterion| criterion.value(criterion.units(values))).collect()
    }

    /// The weighted sum with every objective minimised.
    pub(crate) fn sum(&self, weights: &[f64], point: &[f64]) -> f64 {
        let terms = self.criteria.iter().zip(weights).zip(point).filter(|((_, w), _)| **w != 0.0);
        terms.map(|((criterion, w), &y)| w * criterion.minimised(y)).sum()
    }

    /// The call's warm start, if it is a solution of this model.
    pub(crate) fn warm_start(&self, call: &Call<'_, Values>) -> Option<Vec<f64>> {
        let values = call.warm_start()?.as_slice();
        let scaled = values.iter().zip(&*self.units).map(|(value, unit)| value / unit).collect();
        (values.len() == self.units.len()).then(|| accepted(&self.scaled, scaled).ok())?
    }

    pub(crate) fn answer(&self, values: &[f64]) -> Answer<Values> {
        let stated = values.iter().zip(&*self.units).map(|(value, unit)| value * unit).collect();
        Answer::new(Values(stated), self.point(values))
    }

    pub(crate) fn check_weights(&self, weights: &[f64]) -> Result<(), OracleError> {
        let is_valid = weights.len() == self.criteria.len()
            && weights.iter().all(|w| (0.0..f64::INFINITY).contains(w))
            && weights.iter().any(|&w| w > 0.0);
        if is_valid {
            Ok(())
        } else {
            Err(OracleError::failed(format!("the weights {weights:?} are unusable")))
        }
    }

    /// Minimises the weighted sum within `limits`. `None` if nothing is feasible there.
    pub(crate) fn optimise(
        &self,
        weights: &[f64],
        limits: Vec<f64>,
        hint: Option<&[f64]>,
        call: &Call<'_, Values>,
        scratch: &mut MilpScratch,
    ) -> Result<Option<Optimum>, OracleError> {
        let mut costs = vec![0.0; self.scaled.columns.len()];
        let mut cutoff = 0.0;
        for ((criterion, &weight), limit) in self.criteria.iter().zip(weights).zip(&limits) {
            let weight = criterion.length(weight);
            if weight > 0.0 {
                cutoff += weight * (limit + 0.5 + CUTOFF_ALLOWANCE * limit.abs());
            } else if weight < 0.0 {
                // A limit holds a criterion from above only.
                cutoff = f64::INFINITY;
            }
            criterion.terms.iter().for_each(|&(column, value)| costs[column] += weight * value);
        }
        let unit = costs.iter().map(|cost| cost.abs()).fold(0.0, f64::max) / LARGEST_COST;
        costs.iter_mut().filter(|_| unit > 0.0).for_each(|cost| *cost /= unit);
        let cutoff = if unit > 0.0 { cutoff / unit } else { f64::INFINITY };
        let task = Task { costs, limits, cutoff, hint: hint.map(<[f64]>::to_vec) };
        let (values, bound) = match self.solver.solve(self, &task, call, scratch)? {
            Ending::Solved { values, bound } => (values, bound),
            Ending::Infeasible => return Ok(None),
            Ending::Unbounded => return Err(OracleError::Unbounded),
        };
        let values = accepted(&self.scaled, values).map_err(|cause| {
            OracleError::failed(format!("the solver's solution breaks the model: {cause}"))
        })?;

        let products = || task.costs.iter().zip(&values).map(|(cost, value)| cost * value);
        let typical = values.iter().map(|value| value.abs()).fold(1.0, f64::max);
        let reach: f64 =
            self.scaled.columns.iter().map(|c| typical.min(c.range.upper - c.range.lower)).sum();
        let error = DUAL_ERROR * LARGEST_COST * reach
            + PRIMAL_ERROR * products().map(f64::abs).sum::<f64>();
        let shortfall = if unit > 0.0 { unit * (task.cost(&values) - bound).max(0.0) } else { 0.0 };
        Ok(Some(Optimum { values, shortfall, error: unit * error }))
    }

    /// Improves the objectives that `weights` ignore, at no cost to the others.
    pub(crate) fn made_efficient(
        &self,
        values: Vec<f64>,
        mut limits: Vec<f64>,
        call: &Call<'_, Values>,
        scratch: &mut MilpScratch,
    ) -> Vec<f64> {
        let mut second = vec![0.0; limits.len()];
        for (j, criterion) in self.criteria.iter().enumerate() {
            if call.weights()[j] > 0.0 {
                limits[j] = criterion.units(&values);
            } else if !criterion.terms.is_empty() {
                second[j] = 1.0 / criterion.length(criterion.units(&values).abs().max(1.0));
            }
        }
        if second.iter().all(|&weight| weight == 0.0) {
            return values;
        }
        // The first solution stands whatever becomes of this solve. An unbounded objective is
        // reported by its own call.
        let gains = |better: &Optimum| {
            self.sum(&second, &self.point(&better.values)) < self.sum(&second, &self.point(&values))
        };
        let better = self.optimise(&second, limits, Some(&values), call, scratch).ok().flatten();
        better.filter(gains).map_or(values, |better| better.values)
    }

    fn no_limits(&self) -> Vec<f64> {
        vec![f64::INFINITY; self.criteria.len()]
    }

    fn optimum(
        &self,
        weights: &[f64],
        call: &Call<'_, Values>,
        scratch: &mut MilpScratch,
    ) -> Result<Optimum, OracleError> {
        let found = self.optimise(
            weights,
            self.no_limits(),
            self.warm_start(call).as_deref(),
            call,
            scratch,
        )?;
        found.ok_or_else(|| OracleError::Infeasible("no values meet all constraints".into()))
    }
}

impl Oracle for Milp {
    type Solution = Values;
    type Scratch = MilpScratch;

    fn objectives(&self) -> usize {
        self.criteria.len()
    }

    fn sense(&self, objective: usize) -> Sense {
        self.scaled.objectives[objective].sense
    }

    fn sigma(&self) -> Option<f64> {
        (self.mip_gap == 0.0).then_some(1.0)
    }

    fn non_negative(&self) -> bool {
        self.criteria.iter().all(|criterion| criterion.least >= 0.0)
    }

    fn solve(
        &self,
        call: &Call<'_, Values>,
        scratch: &mut MilpScratch,
    ) -> Result<Answer<Values>, OracleError> {
        let weights = call.weights();
        self.check_weights(weights)?;
        let Optimum { values, shortfall, error } = self.optimum(weights, call, scratch)?;
        let first = self.point(&values);
        // One objective alone cannot be better by less than its step.
        let weighted: Vec<_> =
            self.criteria.iter().zip(weights).filter(|(_, w)| **w > 0.0).collect();
        let is_certain = matches!(weighted[..], [(only, &weight)]
            if !only.is_continuous() && shortfall + error < only.length(weight / 2.0));
        let (shortfall, error) = if is_certain { (0.0, 0.0) } else { (shortfall, error) };
        let bound = self.sum(weights, &first) - shortfall;

        // A known solution that is as good has been made efficient before.
        let size: f64 = weights.iter().zip(&first).map(|(w, y)| w * y.abs()).sum();
        let enough = self.sum(weights, &first) + SAME_OPTIMUM * size;
        let values = match self
            .warm_start(call)
            .filter(|known| self.sum(weights, &self.point(known)) <= enough)
        {
            Some(known) => known,
            None => self.made_efficient(values, self.no_limits(), call, scratch),
        };
        let point = self.point(&values);
        let sum = self.sum(weights, &point);
        if self.mip_gap == 0.0 {
            // Only a solve that was stopped falls short by much, and the margin then covers it.
            let margin = error + (sum - bound).max(0.0);
            return if margin.is_finite() {
                Ok(self.answer(&values).with_margin(margin))
            } else {
                Err(OracleError::Stopped)
            };
        }
        let maximises = (0..point.len()).all(|j| self.sense(j) == Sense::Max);
        let bound = if maximises { -bound.min(sum) } else { bound.min(sum) };
        Ok(self.answer(&values).with_bound(bound).with_margin(error))
    }

    fn box_search(&self) -> Option<&dyn BoxSearch<Solution = Values, Scratch = MilpScratch>> {
        Some(self)
    }
}

impl Bounded for Milp {
    /// Each objective's least and greatest feasible value, by two solves.
    fn bounds(&self) -> Result<Vec<Bounds>, OracleError> {
        let mut scratch = MilpScratch::default();
        let mut end = |j: usize, side: f64| {
            let direction = -self.criteria[j].minimised(side);
            let weights: Vec<_> =
                (0..self.criteria.len()).map(|k| direction * f64::from(k == j)).collect();
            match self.optimum(&weights, &Call::new(&weights), &mut scratch) {
                Ok(best) => Ok(self.point(&best.values)[j] + side * (best.shortfall + best.error)),
                Err(OracleError::Unbounded) => Ok(side * f64::INFINITY),
                Err(error) => Err(error),
            }
        };
        (0..self.criteria.len()).map(|j| Ok(Bounds::new(end(j, -1.0)?, end(j, 1.0)?))).collect()
    }
}
