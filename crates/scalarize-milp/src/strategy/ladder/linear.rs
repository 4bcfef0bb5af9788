//! What the ladder does only for a model without integers.

use super::Ladder;
use crate::interface::Start;
use crate::solver::{Costs, Relaxed};
use crate::task::{SMALL_DOUBT, Task};
use crate::vertex::Relaxation;

/// Sums this close for their size are the same.
const TIE: f64 = 1e-12;
/// A walk stops where its chord lies about this share of the task's gap above its cuts, and at most so often.
const STOP_SHARE: f64 = 0.3;
const MOST_STOPS: usize = 1000;
/// Going over a stretch again costs more than a few stops. So no stride shifts more of the weighted sum than
/// this times the root of the gap.
const LONGEST_STRIDE: f64 = 0.7;

impl Ladder<'_, '_, '_> {
    /// For a linear program, an optimum as good as `root` whose point is an efficient vertex of the front.
    pub(super) fn without_ties(&mut self, root: &Relaxed) -> Option<Relaxed> {
        let (least, size) = (self.costs.sum_at(&root.values), self.costs.size_at(&root.values));
        let (task, tie) = (self.pool.task, TIE * size.max(self.pool.noise / SMALL_DOUBT));
        let is_new = self.integers.is_empty() && self.pool.least() > least + tie;
        let is_wanted = task.effort.is_none() || task.weights.contains(&0.0);
        (is_new && is_wanted && task.weights.iter().any(|&weight| weight > 0.0)).then_some(())?;
        let leaning = self.costs.leaning(self.form, task.weights);
        let found = self.jobs.relax(&leaning, &self.bounds, Start::Last).ok()?;
        self.verdict.has_no_ties = self.costs.sum_at(&found.values) <= least + tie;
        self.verdict.has_no_ties.then_some(Relaxed { proof: root.proof, ..found })
    }

    /// Takes a linear program from `from` towards the task's weights, and returns where to go on. The pivots
    /// are needed anyway, so each stop gives a solution and a cut at little cost.
    pub(super) fn walk(&mut self, from: &Relaxation) -> Start {
        let (Task { weights: goal, gap, .. }, mut start) = (self.pool.task, from.start.clone());
        let is_wanted = self.integers.is_empty() && self.pool.task.effort.is_some() && gap > 0.0;
        let known = self.pool.task.known.filter(|_| is_wanted && !self.pool.task.has_limits());
        let Some(mut point) = known.map(|known| known.point.clone()) else { return start };
        let longest = LONGEST_STRIDE * gap.sqrt();
        let (mut weights, mut stride) = (from.weights.clone(), longest);
        let gap = gap * STOP_SHARE;
        for _ in 0..MOST_STOPS {
            let unit = |weights: &[f64]| {
                let size = Task::new(weights, &[]).size(&point);
                weights.iter().map(|weight| weight / size).collect::<Vec<_>>()
            };
            let (here, there) = (unit(&weights), unit(goal));
            let change: Vec<_> = here.iter().zip(&there).map(|(a, b)| b - a).collect();
            let share = stride / Task::new(&change, &[]).size(&point);
            if share.is_nan() || share > 0.8 {
                break;
            }
            let next: Vec<_> =
                here.iter().zip(&change).map(|(a, change)| a + share * change).collect();
            let total: f64 = next.iter().sum();
            let next: Vec<_> = next.into_iter().map(|weight| weight / total).collect();
            let Ok(stop) = self.jobs.relax(&Costs::new(self.form, &next), &self.bounds, start)
            else {
                return Start::Afresh;
            };
            start = Start::Last;
            let Ok(found) = self.pool.instance.checked(self.form.stated(&stop.values)) else {
                break;
            };
            let loss = |weights: &[f64], best, other| {
                let task = Task::new(weights, &[]);
                ((task.sum(other) - task.sum(best)) / task.size(best)).max(0.0)
            };
            let height = (loss(&weights, &point, &found.point).recip()
                + loss(&next, &found.point, &point).recip())
            .recip();
            stride = longest.min(stride * (gap / height).sqrt().clamp(0.5, 1.3));
            let shortfall = Task::new(&next, &[]).sum(&found.point) - stop.proof.bound;
            (weights, point) = (next, found.point.clone());
            let stop = (found, shortfall.max(0.0), stop.remembered(&weights));
            self.verdict.way.extend(shortfall.is_finite().then_some(stop));
        }
        start
    }
}
