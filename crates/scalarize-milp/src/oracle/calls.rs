//! From a call to a task, and from the task's outcome to an answer.

use std::sync::Arc;

use scalarize_core::{Answer, Call, Oracle, OracleError, Sense};

use super::Milp;
use crate::check::Found;
use crate::model::Values;
use crate::number::{Rational, nearest};
use crate::scratch::MilpScratch;
use crate::solver::Link;
use crate::system::Part;
use crate::task::{Outcome, Task, Weakness};
use crate::vertex::{Origin, Relaxation};
use crate::{small, strategy};

/// Weighted sums this close, relative to their terms, are the same optimum found twice.
const SAME_OPTIMUM: f64 = 1e-12;

impl Milp {
    fn optimise(
        &self,
        task: Task<'_>,
        call: &Call<'_, Values>,
        scratch: &mut MilpScratch,
    ) -> Outcome {
        let Self { instance, settings, .. } = self;
        let link = &mut Link {
            load: &settings.load,
            worker: &mut scratch.worker,
            deadline: call.deadline(),
            should_stop: &|| call.should_stop(),
            count_solve: &|| instance.count_solve(),
        };
        let optimise = if instance.is_small() { small::optimise } else { strategy::optimise };
        let outcome = optimise(instance, settings, task, link);
        if outcome.is_unbounded && outcome.best.is_none() {
            let any = optimise(
                instance,
                settings,
                Task::new(&vec![0.0; task.limits.len()], task.limits),
                link,
            );
            return Outcome { is_unbounded: any.best.is_some(), ..any };
        }
        outcome
    }

    /// An outcome with a solution, or `None` if there is proven to be none.
    pub(super) fn settle(
        &self,
        task: Task<'_>,
        call: &Call<'_, Values>,
        scratch: &mut MilpScratch,
    ) -> Result<Option<Outcome>, OracleError> {
        let outcome = self.optimise(task, call, scratch);
        let shortfall = outcome.best.as_ref().map(|best| best.1);
        let is_enough =
            shortfall.is_some_and(|shortfall| shortfall.is_finite() || task.has_limits());
        let is_early = outcome.is_unfinished && task.effort < Some(2);
        if let Some(weakness) =
            outcome.weakness.filter(|_| !(is_early || is_enough && task.has_limits()))
        {
            self.weakness.get_or_init(|| weakness);
        }
        let broken = outcome.best.as_ref().and_then(|best| task.broken_limit(&best.0.point));
        if let Some(at) = broken.filter(|_| task.gap == 0.0) {
            self.weakness.get_or_init(|| Weakness::OnLimit(Part::Objective(at)));
        }
        let weakness = outcome.weakness.unwrap_or(Weakness::Unresolved(task.part()));
        Err(match outcome {
            Outcome { is_unbounded: true, .. } => OracleError::Unbounded,
            _ if is_enough => return Ok(Some(outcome)),
            _ if outcome.is_infeasible() => return Ok(None),
            _ if call.should_stop() => OracleError::Stopped,
            Outcome { is_unfinished: true, bound, .. } => {
                OracleError::Unfinished { bound: bound.map(|bound| self.stated_sum(bound)) }
            }
            _ if task.has_limits() => OracleError::Undecided,
            _ => OracleError::failed(weakness.sentence(self.model())),
        })
    }

    /// The answer to a call within `limits`, or `None` if there is proven to be none.
    pub(super) fn answer_within(
        &self,
        call: &Call<'_, Values>,
        limits: &[Option<Rational>],
        scratch: &mut MilpScratch,
    ) -> Result<Option<Answer<Values>>, OracleError> {
        let known = call.warm_start().and_then(|values| self.instance.found(values.as_slice()));
        let task = Task {
            known: known.as_ref(),
            start: call
                .warm_start()
                .and_then(|values| values.1.start(&self.instance.identity))
                .map(|start| &**start),
            gap: self.mip_gap.unwrap_or(call.allowed_gap()),
            effort: call.effort().filter(|_| self.mip_gap.is_none()),
            ..Task::new(call.weights(), limits)
        };
        let Some(Outcome {
            best: Some((first, shortfall)),
            others,
            vertex,
            way,
            has_no_ties,
            mut is_unfinished,
            ..
        }) = self.settle(task, call, scratch)?
        else {
            return Ok(None);
        };
        let (least, size) = (task.sum(&first.point), task.size(&first.point));
        // A known solution that is as good has been made efficient before.
        let is_known = |known: &&Found| {
            !task.has_limits() && task.sum(&known.point) <= least + SAME_OPTIMUM * size
        };
        // Ties are worth another solve only where the optimum was asked for, or came from the exact search.
        let is_exact = first.exact.is_some() && vertex.is_none() && shortfall <= 1e-9 * size;
        let best = match task.known.filter(is_known) {
            Some(known) => known.clone(),
            None if has_no_ties => first,
            None if task.effort.is_none() || is_exact => {
                self.made_efficient(first, task, vertex.as_deref(), call, scratch)
            }
            None => {
                is_unfinished |= task.weights.contains(&0.0) && !task.has_limits();
                first
            }
        };
        let shortfall = (shortfall + (task.sum(&best.point) - least)).max(0.0);
        let on_the_way = way.into_iter().map(|(found, shortfall, vertex)| {
            self.proven(&vertex.weights, found, shortfall, Some(&vertex))
                .for_weights(vertex.weights.clone())
        });
        let others =
            others.into_iter().map(|other| self.answer(other, vertex.as_ref())).chain(on_the_way);
        let answer = self
            .proven(task.weights, best, shortfall, vertex.as_ref())
            .with_others(others.collect());
        Ok(Some(if is_unfinished { answer.unfinished() } else { answer }))
    }

    /// A weighted sum of the criteria, as an answer states it.
    fn stated_sum(&self, sum: f64) -> f64 {
        if (0..self.objectives()).all(|at| self.sense(at) == Sense::Max) { -sum } else { sum }
    }

    pub(super) fn answer(&self, found: Found, vertex: Option<&Arc<Relaxation>>) -> Answer<Values> {
        let origin =
            |start: &Arc<_>| Origin::Relaxed(self.instance.identity.clone(), Arc::clone(start));
        let values = Values(found.values, vertex.map_or(Origin::Unknown, origin));
        Answer::new(values, self.instance.stated_point(&found.point))
    }

    /// The answer for `best`, which the least weighted sum is at most `shortfall` below.
    fn proven(
        &self,
        weights: &[f64],
        best: Found,
        shortfall: f64,
        vertex: Option<&Arc<Relaxation>>,
    ) -> Answer<Values> {
        let bound = self.stated_sum(Task::new(weights, &[]).sum(&best.point) - shortfall);
        match self.sigma() {
            Some(_) => self.answer(best, vertex).with_margin(shortfall.min(f64::MAX)),
            None => self.answer(best, vertex).with_bound(bound),
        }
    }

    /// Improves the objectives that the call's weights ignore, at no cost to the others.
    fn made_efficient(
        &self,
        first: Found,
        task: Task<'_>,
        start: Option<&Relaxation>,
        call: &Call<'_, Values>,
        scratch: &mut MilpScratch,
    ) -> Found {
        let mut limits = task.limits.to_vec();
        let mut weights = vec![0.0; limits.len()];
        for (at, (criterion, value)) in self.instance.criteria.iter().zip(&first.point).enumerate()
        {
            if call.weights()[at] > 0.0 {
                limits[at] = Some(value.clone());
            } else if let Some((_, coefficient)) = criterion.sum.terms.first() {
                let size = nearest(&(value - &criterion.sum.constant)).abs();
                weights[at] = 1.0 / if size > 0.0 { size } else { nearest(coefficient).abs() };
            }
        }
        if weights.iter().all(|&weight| weight == 0.0) {
            return first;
        }
        // The first solution stands whatever becomes of this solve. An unbounded objective is
        // reported by its own call.
        let ties = Task {
            known: Some(&first),
            start,
            gap: self.mip_gap.unwrap_or(0.0),
            effort: task.effort,
            ..Task::new(&weights, &limits)
        };
        let outcome = self.optimise(ties, call, scratch);
        outcome.best.filter(|_| !outcome.is_unbounded).map_or(first, |best| best.0)
    }
}
