//! From cheap steps to dear ones, until a solution and a bound are within the task's gap.
//!
//! 1. The relaxation gives a bound, from the vertex of a neighbouring call.
//! 2. The known solution's integers are fixed, and the rest is solved for these weights.
//! 3. A dive rounds the relaxation, a few integers at a time.
//! 4. The solver gets the integers on which the relaxation and the best solution differ (RINS).
//! 5. The solver gets the whole model, with the best solution as its start.
//!
//! At effort 0 the last step is taken only if the others found no solution.

mod heuristics;
mod linear;

use std::sync::Arc;

use super::pool::Pool;
use crate::check::Found;
use crate::interface::{Ending, Start};
use crate::model::Interval;
use crate::solver::{Branched, Costs, Form, Jobs, Link, Proof, Relaxed};
use crate::system::Part;
use crate::task::{SMALL_DOUBT, Settings, TOLERABLE_DOUBT, Weakness, allowance};
use crate::vertex::Relaxation;

/// A relaxation's value this near a whole number counts as whole.
const WHOLE: f64 = 1e-6;
/// The nodes that a solve may take at effort 0. Each further effort has four times as many.
const NODES: u64 = 50;

/// What a solver has shown about one form. Its solutions are in the pool.
#[derive(Default)]
pub(crate) struct Verdict {
    /// No solution has a smaller weighted sum. It is ∞ if there is none.
    pub(crate) bound: f64,
    pub(crate) vertex: Option<Arc<Relaxation>>,
    /// As [`Outcome::way`](crate::task::Outcome::way).
    pub(crate) way: Vec<(Found, f64, Arc<Relaxation>)>,
    /// The last values that the solver took for a solution, even if they are none.
    pub(crate) guess: Option<Vec<f64>>,
    /// As [`Outcome::has_no_ties`](crate::task::Outcome::has_no_ties).
    pub(crate) has_no_ties: bool,
    pub(crate) is_unbounded: bool,
    pub(crate) is_unfinished: bool,
    /// What kept the bound from closing the task, if more effort would not.
    pub(crate) weakness: Option<Weakness>,
}

struct Ladder<'a, 'p, 'l> {
    pool: &'a mut Pool<'p>,
    jobs: Jobs<'a, 'l>,
    settings: &'a Settings,
    form: &'a Form,
    costs: Costs,
    /// Each column's own.
    bounds: Vec<Interval>,
    integers: Vec<usize>,
    /// With one, the solver's bounds for integers do not count, nor does its "infeasible".
    obstacle: Option<Part>,
    /// The last row that a solver's solution broke.
    broken: Option<Part>,
    verdict: Verdict,
}

/// Works on the pool's task within `form`. `limits` are those of [`Form::limits`], unless the form has
/// them as rows.
pub(crate) fn climb(
    pool: &mut Pool<'_>,
    form: &Form,
    (limits, start): (&[f64], Option<&Relaxation>),
    settings: &Settings,
    link: &mut Link<'_>,
) -> Verdict {
    let costs = Costs::new(form, pool.task.weights);
    // A limit on the only objective with a weight is a cutoff, which spoils no structure.
    let (mut limits, is_linear) = (limits.to_vec(), form.integers().next().is_none());
    if let Some((at, _)) = pool.task.lone_criterion().filter(|_| pool.task.takes_any() || is_linear)
    {
        limits[at] = f64::INFINITY;
    }
    let mut ladder = Ladder {
        pool,
        jobs: Jobs::new(link, form, &limits),
        settings,
        form,
        bounds: form.bounds(),
        integers: form.integers().collect(),
        obstacle: form.obstacle,
        broken: None,
        verdict: Verdict { bound: costs.floor(form), ..Verdict::default() },
        costs,
    };
    if !ladder.is_closed() {
        ladder.run(start);
    }
    let Ladder { pool, obstacle, broken, jobs, mut verdict, .. } = ladder;
    if verdict.bound > pool.ceiling() {
        verdict.bound = f64::INFINITY;
    }
    let is_open = !pool.is_closed_by(verdict.bound, SMALL_DOUBT) && !jobs.should_stop();
    let part = obstacle.or(broken).unwrap_or(pool.task.part());
    let is_weak =
        is_open && !verdict.is_unbounded && (!verdict.is_unfinished || obstacle.is_some());
    verdict.weakness = verdict
        .weakness
        .filter(|_| obstacle.is_none())
        .or(Some(Weakness::Unresolved(part)))
        .filter(|_| is_weak);
    verdict.is_unfinished &= is_open && pool.task.effort.is_some();
    verdict
}

impl Ladder<'_, '_, '_> {
    fn is_closed(&self) -> bool {
        self.pool.is_closed_by(self.verdict.bound, 0.0) || self.jobs.should_stop()
    }

    fn run(&mut self, start: Option<&Relaxation>) {
        let Some(root) = self.relax(start) else { return };
        let task = self.pool.task;
        if self.fractional(&root.values).is_empty() {
            self.take(&root.values);
        }
        if self.integers.is_empty() {
            return;
        }
        // A solver that cannot resolve the form only gives advice, which is not worth a long solve.
        let effort = if self.obstacle.is_some() { Some(0) } else { task.effort };
        if let Some(effort) = effort {
            if let Some(known) = task.known.filter(|_| !self.is_closed()) {
                self.complete(&self.form.scaled(&known.values));
            }
            if !self.is_closed() && (effort == 0 || !task.has_limits()) {
                self.dive(&root.values);
            }
            if !self.is_closed() && !self.pool.is_closed_by(self.verdict.bound, task.gap) {
                self.search_near(&root.values);
            }
            self.verdict.is_unfinished =
                effort == 0 && (self.pool.best.is_some() || task.has_limits());
        }
        if !self.is_closed() && !self.verdict.is_unfinished {
            self.search_all(&root, effort);
        }
        if task.effort.is_some() {
            self.sweep();
        }
    }

    /// The relaxation's optimum, with its bound taken in.
    fn relax(&mut self, start: Option<&Relaxation>) -> Option<Relaxed> {
        let known = self.pool.task.known.filter(|_| self.integers.is_empty());
        let known =
            known.map(|known| Start::From { values: self.form.scaled(&known.values), basis: None });
        let start = start.map(|start| self.walk(start)).or(known).unwrap_or(Start::Afresh);
        let root = match self.jobs.root(&self.costs, start) {
            Ok(root) => root,
            Err(ending) => {
                self.verdict.is_unbounded = ending == Ending::Unbounded;
                if ending == Ending::Infeasible {
                    self.believe(f64::INFINITY);
                }
                return None;
            }
        };
        self.verdict.bound = self.verdict.bound.max(root.proof.bound);
        if self.pool.best.is_none() && root.proof.tight > self.pool.sum_of_limits(|_| 0.0) {
            self.verdict.bound = f64::INFINITY;
            return None;
        }
        self.watch(root.proof, &root.values);
        if self.obstacle.is_none() {
            self.pool.noise = self.costs.noise(self.form, &root.values);
        }
        let root = self.without_ties(&root).unwrap_or(root);
        self.verdict.vertex = Some(root.remembered(self.pool.task.weights));
        Some(root)
    }

    /// Notes it if a linear program's safe bound lies far below the solver's optimum.
    fn watch(&mut self, Proof { deficit, cause, .. }: Proof, values: &[f64]) {
        let size = self.costs.sum_at(values).abs().min(self.costs.size_at(values));
        if deficit > SMALL_DOUBT * size {
            self.verdict.weakness = Some(Weakness::Overlooked(Part::Variable(cause)));
        }
        if deficit > TOLERABLE_DOUBT * size && self.obstacle.is_none() {
            self.settings.overlooked.get_or_init(|| Part::Variable(cause));
        }
    }

    /// Takes in a bound that rests on the solver's word alone.
    fn believe(&mut self, bound: f64) {
        if let Some(&part) = self.settings.overlooked.get() {
            self.verdict.weakness = Some(Weakness::Overlooked(part));
        } else if self.obstacle.is_none() {
            self.verdict.bound = self.verdict.bound.max(bound);
        }
    }

    fn fractional(&self, values: &[f64]) -> Vec<usize> {
        let is_fractional = |&at: &usize| (values[at] - values[at].round()).abs() > WHOLE;
        self.integers.iter().copied().filter(is_fractional).collect()
    }

    /// The bounds with these integers fixed at their rounded values.
    fn fixed(&self, values: &[f64], integers: impl Iterator<Item = usize>) -> Vec<Interval> {
        let mut bounds = self.bounds.clone();
        for at in integers {
            let value = values[at].round().max(bounds[at].lower).min(bounds[at].upper);
            bounds[at] = Interval { lower: value, upper: value };
        }
        bounds
    }

    fn offer(&mut self, values: &[f64]) {
        let stated = self.form.stated(values);
        self.verdict.guess = Some(stated.clone());
        self.broken = self.pool.offer(stated).err().or(self.broken);
    }

    /// Offers the optimum of a linear program whose integers are nearly whole.
    fn take(&mut self, values: &[f64]) {
        let is_whole = self.integers.iter().all(|&at| values[at].fract() == 0.0);
        if is_whole || self.complete(values).is_none() {
            self.offer(values);
        }
    }

    /// Offers the best solution with the integers of `values`, and returns what is proven about those.
    fn complete(&mut self, values: &[f64]) -> Option<Proof> {
        if self.form.is_whole() {
            self.offer(values);
            return None;
        }
        let bounds = self.fixed(values, self.integers.iter().copied());
        let Relaxed { values, proof, .. } =
            self.jobs.relax(&self.costs, &bounds, Start::Last).ok()?;
        self.offer(&values);
        self.watch(proof, &values);
        Some(proof)
    }

    /// What the solver may leave open, as an amount.
    fn gap(&self, root: &[f64]) -> f64 {
        let size = self.pool.size().unwrap_or_else(|| self.costs.sum_at(root).abs());
        if self.pool.task.takes_any() { f64::MAX.sqrt() } else { self.pool.task.gap * size }
    }

    /// The ceiling, with room for the solver's tolerances.
    fn cutoff(&self, root: &[f64]) -> f64 {
        let ceiling = self.pool.ceiling();
        ceiling + 2.0 * self.costs.margin(self.form, root)
    }

    fn best(&self) -> Option<Vec<f64>> {
        self.pool.best.as_ref().map(|best| self.form.scaled(&best.values))
    }

    /// Offers the solver's solutions. It makes use of its tolerances, so the rest of the first is solved again.
    fn adopt(&mut self, solutions: &[Vec<f64>]) -> Option<Proof> {
        let proof = self.complete(solutions.first()?);
        solutions.iter().skip(usize::from(proof.is_some())).for_each(|values| self.offer(values));
        proof
    }

    fn search_all(&mut self, root: &Relaxed, effort: Option<u32>) {
        let nodes = effort.map(|effort| allowance(NODES, effort));
        let (gap, ceiling, start) =
            (self.gap(&root.values), self.cutoff(&root.values), self.best());
        let Branched { ending, solutions, mut bound } = self.jobs.branch(
            &self.costs,
            &self.bounds,
            (start, &root.values),
            (gap, ceiling, nodes),
        );
        self.verdict.is_unfinished = ending == Ending::Stopped && effort.is_some();
        if ending == Ending::Infeasible && bound > f64::NEG_INFINITY {
            bound = f64::INFINITY;
        }
        let completed = self.adopt(&solutions);
        self.verdict.guess =
            solutions.first().map(|values| self.form.stated(values)).or(self.verdict.guess.take());
        // The best solution refutes a bound above it, and then nothing else of this solve counts.
        let is_inside =
            self.pool.best.as_ref().is_some_and(|best| self.form.holds_integers_of(&best.values));
        if is_inside
            && self.pool.size().is_some_and(|size| bound > self.pool.least() + SMALL_DOUBT * size)
        {
            if self.obstacle.is_none() {
                self.settings.overlooked.get_or_init(|| self.pool.task.part());
            }
            bound = f64::NEG_INFINITY;
        }
        // It may have overlooked as much as it did in the linear programs.
        let deficit = completed.map_or(0.0, |proof| proof.deficit).max(root.proof.deficit);
        self.believe(if deficit.is_finite() { bound - deficit } else { f64::NEG_INFINITY });
    }
}
