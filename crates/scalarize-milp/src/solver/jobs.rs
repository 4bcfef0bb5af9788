//! The jobs of one call: each in the solver's units, and each reply with the bound that it supports.

use std::sync::{Arc, Weak};
use std::time::Instant;

use super::bounds::{Costs, Proof};
use super::form::{Form, LARGEST_VALUE, Sum, within_reach};
use super::worker::Worker;
use crate::interface::{Ending, Interval, Job, Loader, Reply, Start};
use crate::vertex::Relaxation;

/// A solver was seen to call a model infeasible whose only solution lies on its limits. So its word
/// on that counts only for limits that are wider by this much, and by this share.
const LIMIT_ALLOWANCE: f64 = 1e-5;
const LIMIT_SHARE: f64 = 1e-7;

/// HiGHS takes a bound of this size for none.
const SOLVERS_INFINITY: f64 = 1e20;

fn near(sides: &[Interval]) -> Vec<Interval> {
    sides.iter().map(|&side| within_reach(side).0).collect()
}

/// The way to a solver.
pub(crate) struct Link<'a> {
    pub(crate) load: &'a Loader,
    pub(crate) worker: &'a mut Option<Worker>,
    pub(crate) deadline: Option<Instant>,
    pub(crate) should_stop: &'a dyn Fn() -> bool,
    pub(crate) count_solve: &'a dyn Fn(),
}

/// The optimum of a linear program, in the solver's units.
pub(crate) struct Relaxed {
    pub(crate) values: Vec<f64>,
    pub(crate) basis: Option<Vec<u8>>,
    pub(crate) proof: Proof,
}

impl Relaxed {
    pub(crate) fn remembered(&self, weights: &[f64]) -> Arc<Relaxation> {
        let start = Start::From { values: self.values.clone(), basis: self.basis.clone() };
        Arc::new(Relaxation { weights: weights.to_vec(), start })
    }
}

pub(crate) struct Branched {
    pub(crate) ending: Ending,
    pub(crate) solutions: Vec<Vec<f64>>,
    /// No solution has a smaller weighted sum, if the solver is right. It may be infinite.
    pub(crate) bound: f64,
}

pub(crate) struct Jobs<'a, 'l> {
    link: &'a mut Link<'l>,
    form: &'a Form,
    sides: Vec<Interval>,
    /// The same as a job gets them, without the ends that are far out,
    near_sides: Vec<Interval>,
    /// and those with wider limits.
    wide_sides: Vec<Interval>,
    /// The bounds of the last relaxed job, and whether the solver is at a vertex within them.
    last: Option<(Vec<Interval>, bool)>,
}

impl<'a, 'l> Jobs<'a, 'l> {
    /// `limits` are those of [`Form::limits`].
    pub(crate) fn new(link: &'a mut Link<'l>, form: &'a Form, limits: &[f64]) -> Self {
        let sides = |share: f64| -> Vec<_> {
            let side = |(&limit, (sum, _)): (&f64, &(Sum, _))| {
                let room = LIMIT_ALLOWANCE + LIMIT_SHARE * limit.abs();
                let upper =
                    if sum.is_whole || limit.is_infinite() { limit } else { limit + share * room };
                Interval { lower: f64::NEG_INFINITY, upper }
            };
            form.sides.iter().copied().chain(limits.iter().zip(&form.criteria).map(side)).collect()
        };
        let (sides, wide_sides) = (sides(0.0), near(&sides(1.0)));
        Self { near_sides: near(&sides), sides, wide_sides, link, form, last: None }
    }

    pub(crate) fn should_stop(&self) -> bool {
        (self.link.should_stop)()
    }

    fn job(&self, costs: &Costs, bounds: &[Interval], start: Start) -> Job {
        let is_limited =
            self.sides[self.form.sides.len()..].iter().any(|side| side.upper.is_finite());
        let (start, is_start_feasible) = match (start, &self.last) {
            (Start::Last, Some((last, is_inside))) => (Start::Last, *is_inside && last == bounds),
            (Start::Last | Start::Afresh, _) => (Start::Afresh, false),
            (from, _) => (from, !is_limited),
        };
        Job {
            costs: costs.values.clone(),
            bounds: bounds.to_vec(),
            sides: self.near_sides.clone(),
            is_relaxed: true,
            start,
            is_start_feasible,
            gap: 0.0,
            cutoff: f64::INFINITY,
            nodes: None,
            deadline: self.link.deadline,
            waiting: Weak::new(),
        }
    }

    fn run(&mut self, job: Job) -> Reply {
        let Link { load, worker, should_stop, count_solve, .. } = &mut *self.link;
        let (columns, rows) = (job.costs.len(), job.sides.len());
        if should_stop() || !job.costs.iter().all(|cost| cost.is_finite()) {
            return Reply::default();
        }
        count_solve();
        let kept = worker.take().filter(|worker| worker.holds(load, &self.form.matrix));
        let Some(own) = kept.or_else(|| Worker::start(load, &self.form.matrix)) else {
            return Reply::default();
        };
        let Some(mut reply) = own.ask(job, should_stop) else { return Reply::default() };
        **worker = Some(own);
        let is_sound =
            |all: &Vec<f64>, count| all.len() == count && all.iter().all(|v| v.is_finite());
        reply.solutions.retain(|values| is_sound(values, columns));
        reply.duals.take_if(|duals| !is_sound(duals, rows));
        reply
    }

    /// Solves the linear relaxation within `bounds`.
    pub(crate) fn relax(
        &mut self,
        costs: &Costs,
        bounds: &[Interval],
        start: Start,
    ) -> Result<Relaxed, Ending> {
        self.optimum(costs, self.job(costs, bounds, start))
    }

    /// Solves the whole relaxation. Anything but an optimum has to be confirmed by a second solve.
    pub(crate) fn root(&mut self, costs: &Costs, start: Start) -> Result<Relaxed, Ending> {
        let (bounds, is_cold) = (self.form.bounds(), matches!(start, Start::Afresh));
        let first = self.job(costs, &bounds, start);
        let ending = match self.optimum(costs, first) {
            Ok(root) if is_cold || root.proof.bound.is_finite() => return Ok(root),
            Ok(_) => Ending::Failed,
            Err(ending) => ending,
        };
        let mut again = self.job(costs, &bounds, Start::Afresh);
        if ending == Ending::Unbounded {
            // The ends that were left out may bound it.
            again.bounds = self.form.columns.iter().map(|column| column.ends).collect();
            again.sides.clone_from(&self.sides);
        } else {
            again.sides.clone_from(&self.wide_sides);
        }
        let ends =
            again.bounds.iter().chain(&again.sides).flat_map(|range| [range.lower, range.upper]);
        let is_beyond =
            ends.into_iter().any(|end| end.is_finite() && end.abs() >= SOLVERS_INFINITY);
        let is_same = is_cold && again.bounds == bounds && again.sides == self.near_sides;
        match if is_same { Err(ending) } else { self.optimum(costs, again) } {
            Err(Ending::Unbounded) if is_beyond => Err(Ending::Failed),
            outcome => outcome,
        }
    }

    fn optimum(&mut self, costs: &Costs, job: Job) -> Result<Relaxed, Ending> {
        let (bounds, is_plain) = (job.bounds.clone(), job.sides == self.near_sides);
        let Reply { ending, solutions, duals, basis, .. } = self.run(job);
        self.last = Some((bounds.clone(), ending == Ending::Solved && is_plain));
        let values = match (ending, solutions.into_iter().next()) {
            (Ending::Solved, Some(values)) => values,
            (Ending::Solved, None) => return Err(Ending::Failed),
            (ending, _) => return Err(ending),
        };
        let proof = match duals {
            Some(duals) => costs.proof(self.form, (&bounds, &self.sides), &values, &duals),
            None => {
                let bound = self.believed(costs, costs.cost(costs.sum_at(&values)), &values);
                Proof { bound, tight: bound, deficit: 0.0, cause: 0 }
            }
        };
        Ok(Relaxed { values, basis, proof })
    }

    /// The weighted sum that the solver's `bound` stands for, unless it cannot resolve the model near `values`.
    fn believed(&self, costs: &Costs, bound: f64, values: &[f64]) -> f64 {
        let size = |terms: &Vec<(usize, f64)>| {
            terms.iter().map(|&(at, a)| (a * values[at]).abs()).sum::<f64>()
        };
        let is_near = values.iter().all(|value| value.abs() <= LARGEST_VALUE)
            && self.form.matrix.rows[..self.form.sides.len()]
                .iter()
                .all(|row| size(row) <= 10.0 * LARGEST_VALUE);
        if is_near && self.form.obstacle.is_none() {
            (costs.sum(bound) - costs.margin(self.form, values)).max(f64::NEG_INFINITY)
        } else {
            f64::NEG_INFINITY
        }
    }

    /// Solves with integers. `gap` and `cutoff` are amounts of the weighted sum, and `typical` stands in
    /// for the size of a solution's values if there is none.
    pub(crate) fn branch(
        &mut self,
        costs: &Costs,
        bounds: &[Interval],
        (start, typical): (Option<Vec<f64>>, &[f64]),
        (gap, cutoff, nodes): (f64, f64, Option<u64>),
    ) -> Branched {
        let start = start.map_or(Start::Afresh, |values| Start::From { values, basis: None });
        let (gap, cutoff, sides) = (gap / costs.unit, costs.cost(cutoff), self.wide_sides.clone());
        let job =
            Job { is_relaxed: false, sides, gap, cutoff, nodes, ..self.job(costs, bounds, start) };
        let Reply { ending, solutions, bound, .. } = self.run(job);
        let bound = match ending {
            Ending::Infeasible => Some(cutoff),
            Ending::Solved | Ending::Stopped => {
                bound.filter(|b| b.is_finite()).map(|b| b.min(cutoff))
            }
            _ => None,
        };
        let values = solutions.first().map_or(typical, |values| values);
        let bound = bound.map_or(f64::NEG_INFINITY, |bound| self.believed(costs, bound, values));
        Branched { ending, solutions, bound }
    }
}
