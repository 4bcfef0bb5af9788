//! A model as an oracle: weighted sums, searches in boxes, and the objectives' ranges.

mod calls;

use std::sync::{Arc, OnceLock};

use scalarize_core::{
    Answer, Bounded, Bounds, BoxSearch, Call, Oracle, OracleError, Region, Searched, Searcher,
    Sense, WithLimits, WithMixes,
};

use crate::instance::Instance;
use crate::interface::{LinearSolver, Matrix};
use crate::model::{Model, ModelError, Values};
use crate::number::{Rational, nearest};
use crate::scratch::MilpScratch;
use crate::solver::Solver;
use crate::task::{SHORT, Settings, Task, Weakness};
use crate::{linear, small};

/// Finer goals on a continuous front would drown in the solvers' tolerances.
const CONTINUOUS_RESOLUTION: f64 = 1e-5;

/// The built-in solver suits a model if about a fifth of a second brings a weighted sum within this gap.
const QUICK: (u64, f64) = (50 * SHORT, 0.01);

/// A [`Model`] as an oracle.
///
/// **Guarantee:** exact (σ = 1) up to the [margin](Answer::with_margin) that each answer states. With
/// a [MIP gap](Self::with_mip_gap) it has no σ, and cuts come from the proven bound. A model of up to
/// 2,000 coefficients goes to an exact branch and bound first, and its solutions are held to it in exact
/// arithmetic. A larger one is the [`Solver`]'s work, which is believed only where it can resolve the
/// numbers. Continuous rows then have a tolerance of 5e-7 of their largest coefficient.
///
/// It takes [limits](WithLimits), so `Adaptive` reaches any goal, and the whole front where the
/// variables of each objective take only whole values.
#[derive(Clone, Debug)]
pub struct Milp {
    instance: Arc<Instance>,
    settings: Settings,
    mip_gap: Option<f64>,
    weakness: Arc<OnceLock<Weakness>>,
}

impl Milp {
    /// An oracle for a model, with the built-in solver.
    pub fn new(stated: Model) -> Result<Self, ModelError> {
        stated.validate()?;
        let (instance, settings) =
            (Arc::new(Instance::new(stated)), Settings::new(Solver::default()));
        Ok(Self { instance, settings, mip_gap: None, weakness: Arc::default() })
    }

    /// Chooses the solver.
    #[must_use]
    pub fn with_solver(self, solver: Solver) -> Self {
        Self { settings: Settings::new(solver), weakness: Arc::default(), ..self }
    }

    /// Uses a solver of your own. `load` is called on each thread that needs one, and again for a
    /// model that has to be changed.
    #[must_use]
    pub fn with_own_solver(
        self,
        load: impl Fn(Arc<Matrix>) -> Box<dyn LinearSolver> + Send + Sync + 'static,
    ) -> Self {
        let mut own = self.with_solver(Solver::default());
        (own.settings.load, own.settings.is_built_in) = (Arc::new(load), false);
        own
    }

    /// Lets each solve stop within this share of its bound, in place of the gaps that follow from the
    /// goal. Guarantees stay true.
    pub fn with_mip_gap(self, mip_gap: f64) -> Result<Self, ModelError> {
        if (0.0..f64::INFINITY).contains(&mip_gap) {
            Ok(Self { mip_gap: Some(mip_gap), ..self })
        } else {
            Err(ModelError::MipGap(mip_gap))
        }
    }

    /// Whether the built-in solver is likely to be slow on this model. It tries for a fraction of a second.
    pub fn needs_strong_solver(&self) -> bool {
        !small::is_settled_within(&self.instance, QUICK.0, QUICK.1)
    }

    /// The model.
    pub fn model(&self) -> &Model {
        &self.instance.model
    }

    /// How often this oracle and its clones have run a solver or a search. A call takes more than one
    /// run if it has ties to break, or if the first leaves too much open.
    pub fn solves(&self) -> u64 {
        self.instance.solves()
    }

    /// If some solve so far proved less than it should have, a sentence that names the constraint,
    /// variable or objective that is the cause. The guarantee is true all the same, but weaker.
    pub fn weakness(&self) -> Option<String> {
        self.weakness.get().map(|weakness| weakness.sentence(self.model()))
    }

    fn no_limits(&self) -> Vec<Option<Rational>> {
        vec![None; self.objectives()]
    }

    fn infeasible(&self) -> OracleError {
        let condition =
            if self.instance.reduced.is_none() { "" } else { ", if the solver is right" };
        OracleError::Infeasible(format!("no values meet all constraints{condition}"))
    }

    fn check_weights(&self, weights: &[f64]) -> Result<(), OracleError> {
        let is_valid = weights.len() == self.objectives()
            && weights.iter().all(|w| (0.0..f64::INFINITY).contains(w))
            && weights.iter().any(|&w| w > 0.0);
        if is_valid {
            Ok(())
        } else {
            Err(OracleError::failed(format!("the weights {weights:?} are unusable")))
        }
    }
}

impl Oracle for Milp {
    type Solution = Values;
    type Scratch = MilpScratch;

    fn objectives(&self) -> usize {
        self.instance.criteria.len()
    }

    fn sense(&self, objective: usize) -> Sense {
        self.model().objectives[objective].sense
    }

    fn sigma(&self) -> Option<f64> {
        self.mip_gap.is_none_or(|gap| gap == 0.0).then_some(1.0)
    }

    fn non_negative(&self) -> bool {
        self.instance.criteria.iter().all(|criterion| criterion.least >= Some(Rational::ZERO))
    }

    fn solve(
        &self,
        call: &Call<'_, Values>,
        scratch: &mut MilpScratch,
    ) -> Result<Answer<Values>, OracleError> {
        self.check_weights(call.weights())?;
        let is_linear = self.model().columns.iter().all(|column| !column.is_integer);
        if is_linear
            && self.instance.is_small()
            && self.sigma().is_some()
            && let Some(answer) = linear::solve(&self.instance, call, scratch)
        {
            return Ok(answer);
        }
        self.answer_within(call, &self.no_limits(), scratch)?.ok_or_else(|| self.infeasible())
    }

    fn takes_hints(&self) -> bool {
        true
    }

    fn with_mixes(&self) -> Option<&dyn WithMixes<Solution = Values, Scratch = MilpScratch>> {
        self.instance.criteria.iter().any(|criterion| criterion.step.is_none()).then_some(self)
    }

    fn box_search(&self) -> Option<&dyn BoxSearch<Solution = Values, Scratch = MilpScratch>> {
        Some(self)
    }

    fn with_limits(&self) -> Option<&dyn WithLimits<Solution = Values, Scratch = MilpScratch>> {
        Some(self)
    }

    fn step(&self, objective: usize) -> Option<f64> {
        self.instance.criteria[objective].step.as_ref().map(nearest).filter(|step| step.is_normal())
    }
}

impl WithLimits for Milp {
    fn solve_within(
        &self,
        call: &Call<'_, Values>,
        limits: &[f64],
        scratch: &mut MilpScratch,
    ) -> Result<Option<Answer<Values>>, OracleError> {
        let weights = call.weights();
        self.check_weights(weights)?;
        if limits.len() != weights.len() || limits.iter().any(|limit| limit.is_nan()) {
            return Err(OracleError::failed(format!("the limits {limits:?} are unusable")));
        }
        let limits: Vec<_> =
            self.instance.criteria.iter().zip(limits).map(|(c, &limit)| c.limit(limit)).collect();
        self.answer_within(call, &limits, scratch)
    }

    fn finest_goal(&self) -> f64 {
        // With one objective the front is one point.
        let criteria = &self.instance.criteria;
        if criteria.len() == 1 || criteria.iter().all(|c| c.step.is_some()) {
            0.0
        } else {
            CONTINUOUS_RESOLUTION
        }
    }
}

impl WithMixes for Milp {
    fn group(&self, solution: &Values) -> u64 {
        self.instance.group(solution.as_slice())
    }

    fn mix(
        &self,
        a: &Values,
        b: &Values,
        share: f64,
    ) -> Result<Option<Answer<Values>>, OracleError> {
        let values: Vec<_> = a.0.iter().zip(&b.0).map(|(a, b)| a + share * (b - a)).collect();
        let nearer = if share < 0.5 { a } else { b };
        Ok(self
            .instance
            .found(&values)
            .map(|mix| self.answer(mix, nearer.1.start(&self.instance.identity))))
    }
}

/// The same search as by [`WithLimits`], for a program or a wrapper that calls it directly.
impl BoxSearch for Milp {
    fn search(
        &self,
        call: &Call<'_, Values>,
        region: &mut Region<Values>,
        scratch: &mut MilpScratch,
    ) -> Result<Searched, OracleError> {
        Searcher::of(self).ok_or(OracleError::Undecided)?.search(call, region, scratch)
    }

    fn resolution(&self) -> f64 {
        self.finest_goal()
    }
}

impl Bounded for Milp {
    /// Each objective's least and greatest feasible value, by two solves.
    fn bounds(&self) -> Result<Vec<Bounds>, OracleError> {
        self.bounds_within(&Call::new(&[]))
    }

    fn bounds_within(&self, call: &Call<'_, Values>) -> Result<Vec<Bounds>, OracleError> {
        let mut scratch = MilpScratch::default();
        let mut end = |at: usize, side: f64| {
            let criterion = &self.instance.criteria[at];
            let weights: Vec<_> = (0..self.objectives())
                .map(|k| -criterion.sign * side * f64::from(k == at))
                .collect();
            let limits = self.no_limits();
            let task = Task { gap: self.mip_gap.unwrap_or(0.0), ..Task::new(&weights, &limits) };
            match self.settle(task, call, &mut scratch).map(|outcome| outcome?.best) {
                Ok(Some((best, shortfall))) => {
                    Ok(criterion.value(&best.point[at]) + side * shortfall)
                }
                Ok(None) => Err(self.infeasible()),
                Err(OracleError::Unbounded) => Ok(side * f64::INFINITY),
                Err(error) => Err(error),
            }
        };
        (0..self.objectives()).map(|at| Ok(Bounds::new(end(at, -1.0)?, end(at, 1.0)?))).collect()
    }
}
