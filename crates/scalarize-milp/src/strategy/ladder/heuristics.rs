//! The steps of the ladder that look for solutions, and prove nothing.

use super::{Ladder, NODES, WHOLE};
use crate::interface::Start;
use crate::number::nearest;
use crate::solver::{Branched, Costs};

/// Each step of a dive rounds one in so many of the fractional integers.
const DIVE_SHARE: usize = 6;
/// A sweep moves these shares of the weight to each objective in turn.
const TILTS: [f64; 3] = [0.15, 0.5, 0.98];
/// An objective without weight first gets this share, which only breaks its ties.
const TIE_BREAK: f64 = 1e-6;

impl Ladder<'_, '_, '_> {
    /// Rounds up the integers that are nearest to it, and solves again. Where that fails, the nearest one
    /// alone is rounded up, and then down.
    pub(super) fn dive(&mut self, root: &[f64]) {
        let (mut values, mut bounds, mut most) = (root.to_vec(), self.bounds.clone(), usize::MAX);
        // An integer without bounds could draw it on for ever.
        for _ in 0..=2 * self.integers.len() {
            let mut open = self.fractional(&values);
            if open.is_empty() {
                return self.take(&values);
            }
            open.sort_by(|&a, &b| {
                (values[b] - values[b].floor()).total_cmp(&(values[a] - values[a].floor()))
            });
            most = most.min(open.len().div_ceil(DIVE_SHARE));
            let mut step = |count: usize| {
                let mut bounds = bounds.clone();
                open[..count].iter().for_each(|&at| bounds[at].lower = values[at].ceil());
                if count == 0 {
                    bounds[open[0]].upper = values[open[0]].floor();
                }
                let values = self.jobs.relax(&self.costs, &bounds, Start::Last).ok()?.values;
                Some((self.costs.sum_at(&values), values, bounds))
            };
            let mut next = step(most);
            while next.is_none() && most > 1 {
                most = most.div_ceil(4);
                next = step(most);
            }
            let next = next.or_else(|| step(0));
            most = 2 * most + 1;
            let Some(next) = next.filter(|next| next.0 < self.pool.least()) else {
                return;
            };
            (_, values, bounds) = next;
        }
    }

    /// Gives the solver the integers on which the relaxation and the known solutions differ, if those are few.
    pub(super) fn search_near(&mut self, root: &[f64]) {
        let known = self.pool.task.known.map(|known| self.form.scaled(&known.values));
        let (best, guides) = (self.best(), [self.best(), known]);
        let agrees = |&at: &usize| {
            let mut values =
                guides.iter().flatten().map(|guide| guide[at]).chain([root[at].round()]);
            values.all(|value| (value - root[at]).abs() <= WHOLE)
        };
        let agreed: Vec<_> = self.integers.iter().copied().filter(agrees).collect();
        if 2 * agreed.len() < self.integers.len() {
            return;
        }
        let bounds = self.fixed(root, agreed.into_iter());
        let stop = (self.gap(root) / 2.0, self.cutoff(root), Some(NODES));
        let Branched { solutions, .. } = self.jobs.branch(&self.costs, &bounds, (best, root), stop);
        self.adopt(&solutions);
    }

    /// With new integers fixed, other weights give further solutions to mix.
    pub(super) fn sweep(&mut self) {
        let (task, instance) = (self.pool.task, self.pool.instance);
        let Some(best) = self.pool.best.as_ref().filter(|_| !self.form.is_whole()) else { return };
        if task
            .known
            .is_some_and(|known| instance.group(&known.values) == instance.group(&best.values))
        {
            return;
        }
        let (size, point) =
            (task.size(&best.point), best.point.iter().map(nearest).collect::<Vec<_>>());
        let bounds = self.fixed(&self.form.scaled(&best.values), self.integers.iter().copied());
        let others =
            (0..point.len()).filter(|&at| task.lone_criterion().is_none_or(|lone| lone.0 != at));
        let tilts =
            |at: usize| (task.weights[at] == 0.0).then_some(TIE_BREAK).into_iter().chain(TILTS);
        for (at, tilt) in others.flat_map(|at| tilts(at).map(move |tilt| (at, tilt))) {
            let mut weights: Vec<_> =
                task.weights.iter().map(|weight| (1.0 - tilt) * weight).collect();
            weights[at] += tilt * size / point[at].abs();
            if let Ok(found) =
                self.jobs.relax(&Costs::new(self.form, &weights), &bounds, Start::Last)
            {
                _ = self.pool.offer(self.form.stated(&found.values));
            }
        }
    }
}
