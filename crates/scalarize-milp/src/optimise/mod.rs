//! One weighted sum under limits, by whichever means can prove its answer.
//!
//! A short exact search comes first, and settles small models. A floating-point solver is asked
//! next, if it can resolve the model: as it stands, or once the best solution so far has bounded the
//! variables and so shrunk its big Ms. What is still open then goes to a long exact search.
//! Where all variables have bounds, the first search is a longer one, and mostly the only step.

use std::sync::Arc;
use std::time::Instant;

use scalarize_core::Call;

use crate::exact::{self, Effort, Ending, Incumbent};
use crate::instance::{Instance, Solution};
use crate::model::Values;
use crate::number::{Rational, binary, nearest, size, up};
use crate::solver::{Form, MilpScratch, Opinion, Question, Solver};
use crate::system::{Infeasible, Kind, Linear, Part, Range, System};

/// A model of at most this many coefficients gets the short search even if a solver could resolve it.
const SMALL_MODEL: usize = 2000;
/// Budgets in steps: some milliseconds; some seconds, for a search that may have no end; and minutes.
const SHORT: u64 = 4_000_000;
const ENDLESS: u64 = 1_000_000_000;
const LONG: u64 = 50_000_000_000;
/// The exact search skips gains below this share of the sum, which count as ties anyway.
pub(crate) const TIE: f64 = 1e-11;
/// A solver's word ends the work if it leaves this share of the sum in doubt,
pub(crate) const SMALL_DOUBT: f64 = 1e-5;
/// and with this share it is worth no long search.
const TOLERABLE_DOUBT: f64 = 1e-3;

/// How a [`Milp`](crate::Milp) is set up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub(crate) solver: Solver,
    pub(crate) mip_gap: f64,
    /// The budget of the short search. Tests take it away, to reach the later stages with small models.
    pub(crate) short: u64,
}

impl Default for Settings {
    fn default() -> Self {
        Self { solver: Solver::default(), mip_gap: 0.0, short: SHORT }
    }
}

impl Settings {
    /// Whether the exact search goes before the solver. Where every variable has bounds, doubles
    /// alone close its branches, and it is the faster of the two.
    fn prefers_search(self, system: &System) -> bool {
        self.solver == Solver::Microlp
            && self.short > 0
            && system.kinds.contains(&Kind::Integer)
            && system.ranges.iter().all(|range| range.lower.is_some() && range.upper.is_some())
    }

    /// Whether weighted sums go to the exact tableau first.
    pub(crate) fn solves_warm(self, instance: &Instance) -> bool {
        self.mip_gap == 0.0
            && instance.model.columns.iter().all(|column| !column.is_integer)
            && instance.size() <= SMALL_MODEL
    }
}

/// Minimise a weighted sum of the criteria, each within its limit.
pub(crate) struct Task<'a> {
    /// Of any sign.
    pub(crate) weights: &'a [f64],
    pub(crate) limits: &'a [Option<Rational>],
    /// A solution within the limits.
    pub(crate) known: Option<Solution>,
    /// Whether a solution is of use only with a bound.
    pub(crate) needs_bound: bool,
}

pub(crate) enum Outcome {
    Solved {
        best: Solution,
        /// How much better the least weighted sum may be. It may be ∞.
        shortfall: f64,
        /// What kept that from being small, if anything did.
        obstacle: Option<Part>,
    },
    Infeasible,
    Unbounded,
    /// Neither a solution nor a proof that there is none.
    Unresolved(Option<Part>),
}

/// What is known of a task so far.
struct Attempt<'a> {
    instance: &'a Instance,
    settings: Settings,
    call: &'a Call<'a, Values>,
    task: Task<'a>,
    objective: Linear,
    /// The share of the sum that the present stage may leave open.
    gap: f64,
    /// What that grows to, once a search has taken more than a short one.
    later_gap: f64,
    /// When the present stage makes do with what it has.
    due: Option<Instant>,
    best: Option<Solution>,
    /// No solution costs less.
    bound: Option<Rational>,
    /// What a solver whose bound counts has left open by its own choice.
    solver_gap: Option<f64>,
    is_infeasible: bool,
    is_unbounded: bool,
    obstacle: Option<Part>,
}

pub(crate) fn optimise(
    instance: &Instance,
    settings: Settings,
    task: Task<'_>,
    call: &Call<'_, Values>,
    scratch: &mut MilpScratch,
) -> Outcome {
    let Some((system, form)) = &instance.reduced else { return Outcome::Infeasible };
    let mut attempt = Attempt::new(instance, settings, task, call, system, form);
    attempt.run(system, form, scratch);
    if attempt.is_unbounded && attempt.best.is_none() {
        let weights = &vec![0.0; attempt.task.weights.len()];
        let any = Task { weights, needs_bound: false, ..attempt.task };
        return match optimise(instance, settings, any, call, scratch) {
            Outcome::Solved { .. } => Outcome::Unbounded,
            other => other,
        };
    }
    attempt.outcome()
}

impl Incumbent for Attempt<'_> {
    fn cutoff(&self) -> Option<Rational> {
        let Some(best) = &self.best else { return self.ceiling() };
        let (cost, size) = (self.objective.at(&best.values), self.size(best));
        let step = self.lone_criterion().and_then(|(at, weight)| {
            Some(self.instance.criteria[at].step.as_ref()? * binary(0.999 * weight))
        });
        Some(cost - binary(self.gap.max(TIE) * size).max(step.unwrap_or_default()))
    }

    fn to_beat(&self) -> Option<Rational> {
        self.best.as_ref().map(|best| self.objective.at(&best.values)).or_else(|| self.ceiling())
    }

    fn eases_after(&mut self, steps: u64) -> bool {
        let eases = steps >= self.settings.short && self.later_gap > self.gap;
        if eases {
            self.gap = self.later_gap;
        }
        eases
    }

    fn will_do(&self) -> bool {
        // A box can be searched again, but a weighted sum has to have an answer.
        (self.best.is_some() || !self.task.needs_bound)
            && self.due.is_some_and(|due| Instant::now() >= due)
    }

    fn improve(&mut self, values: Vec<Rational>) {
        let before = self.cutoff();
        let last = self.best.replace(self.instance.solution(values));
        // The gap is a share of a solution's size, which may shrink by more than its cost.
        if before.is_some() && self.cutoff() > before {
            self.best = last;
        }
    }
}

impl<'a> Attempt<'a> {
    fn new(
        instance: &'a Instance,
        settings: Settings,
        mut task: Task<'a>,
        call: &'a Call<'a, Values>,
        system: &System,
        form: &Form,
    ) -> Self {
        let objective = instance.weighted_sum(task.weights);
        Self {
            instance,
            settings,
            call,
            gap: settings.mip_gap,
            later_gap: 0.0,
            due: None,
            best: task.known.take(),
            bound: objective.least(&system.ranges),
            obstacle: settings.solver.obstacle(form, task.limits),
            task,
            objective,
            solver_gap: None,
            is_infeasible: false,
            is_unbounded: false,
        }
    }

    fn run(&mut self, system: &System, form: &Arc<Form>, scratch: &mut MilpScratch) {
        let is_searched_first = self.obstacle.is_some() || self.instance.size() <= SMALL_MODEL;
        if self.obstacle.is_none() && self.settings.prefers_search(system) {
            self.search_with_leeway(system, self.call.due());
            if self.is_settled(0.0) {
                return;
            }
        } else if is_searched_first {
            self.search(system, self.settings.short);
        }
        if self.obstacle.is_none() && !self.is_settled(0.0) {
            self.consult(system, form, self.task.limits, scratch);
            if self.is_infeasible && self.task.limits.iter().all(Option::is_none) {
                // That word would end the run, so it is worth some seconds of doubt.
                self.search(system, ENDLESS);
                self.is_infeasible = self.best.is_none() && !self.is_unbounded;
            }
            if self.has_enough() {
                return;
            }
        }
        if !is_searched_first && !self.is_settled(SMALL_DOUBT) {
            self.search(system, self.settings.short);
        }
        if !self.is_settled(TOLERABLE_DOUBT)
            && let Some(narrowed) = self.narrowed(system)
        {
            let form =
                Arc::new(Form::new(&narrowed, self.instance.criteria.iter().map(|c| &c.sum)));
            let no_limits = vec![None; self.task.limits.len()];
            let obstacle = self.settings.solver.obstacle(&form, &no_limits);
            self.obstacle = obstacle.or(self.obstacle);
            if obstacle.is_none()
                || (self.best.is_none() && self.settings.solver != Solver::Microlp)
            {
                self.consult(system, &form, &no_limits, scratch);
            }
        }
        if !self.is_settled(TOLERABLE_DOUBT) && !self.has_enough() {
            self.search(system, LONG);
        }
    }

    /// Searches in the solver's place. The call's gap is used only if the optimum is not quick to prove.
    fn search_with_leeway(&mut self, system: &System, due: Option<Instant>) {
        self.later_gap = self.call.allowed_gap();
        self.due = due;
        self.search(system, if self.due.is_some() { LONG } else { ENDLESS });
    }

    /// A cost that every solution within the limits is below.
    fn ceiling(&self) -> Option<Rational> {
        let mut weighted =
            self.task.weights.iter().zip(self.task.limits).filter(|(w, _)| **w != 0.0);
        let most = weighted.try_fold(Rational::ZERO, |sum, (&weight, limit)| {
            Some(sum + limit.as_ref().filter(|_| weight > 0.0)? * binary(weight))
        })?;
        let room = size(&(&most - &self.objective.constant)) * binary(TIE);
        (!room.is_zero()).then(|| most + room)
    }

    /// The one criterion with a weight, if the others have none and that is positive.
    fn lone_criterion(&self) -> Option<(usize, f64)> {
        let mut weighted = self.task.weights.iter().copied().enumerate().filter(|(_, w)| *w != 0.0);
        weighted.next().filter(|&(_, weight)| weight > 0.0 && weighted.next().is_none())
    }

    /// What errors in the weighted sum are relative to. A large constant does not add to it.
    fn size(&self, solution: &Solution) -> f64 {
        let (mut with_constants, mut without) = (0.0, 0.0);
        for ((criterion, value), weight) in
            self.instance.criteria.iter().zip(&solution.point).zip(self.task.weights)
        {
            with_constants += (weight * nearest(value)).abs();
            without += (weight * nearest(&(value - &criterion.sum.constant))).abs();
        }
        f64::min(with_constants, without)
    }

    /// How much less than `best` a solution may cost.
    fn shortfall(&self, best: &Solution) -> f64 {
        let Some(mut bound) = self.bound.clone() else { return f64::INFINITY };
        if let Some((at, weight)) = self.lone_criterion() {
            bound = self.instance.criteria[at].raised(bound / binary(weight)) * binary(weight);
        }
        up(&(self.objective.at(&best.values) - bound)).max(0.0)
    }

    /// Whether more work is pointless, if a solver's word may leave `doubt`.
    fn is_settled(&self, doubt: f64) -> bool {
        let is_near_bound = |best: &Solution| {
            let allowed = 2.0 * TIE + self.gap * 1.000_001;
            let left_by_solver = self.solver_gap.map_or(0.0, |gap| gap + doubt * self.size(best));
            self.shortfall(best) <= left_by_solver.max(allowed * self.size(best))
        };
        self.is_infeasible
            || self.is_unbounded
            || self.call.should_stop()
            || (self.bound.is_some() && self.will_do())
            || self.best.as_ref().is_some_and(is_near_bound)
    }

    fn has_enough(&self) -> bool {
        !self.task.needs_bound && self.best.is_some()
    }

    /// Takes in that no solution costs less than both `bound` and `ceiling`. `None` is ∞ for either.
    fn raise_bound(&mut self, bound: Option<Rational>, ceiling: Option<Rational>) {
        match bound.into_iter().chain(ceiling).min() {
            None => self.is_infeasible = true,
            least => self.bound = self.bound.take().max(least),
        }
    }

    /// The solutions within the limits that are as good as the best. `None` if there are none.
    fn narrowed(&mut self, system: &System) -> Option<System> {
        let mut narrowed = system.clone();
        narrowed.rows.extend(self.instance.limit_rows(self.task.limits));
        let cost = self.best.as_ref().map(|best| self.objective.at(&best.values));
        // That row only serves to bound the variables: its numbers are long.
        let sum = Part::Objective(self.task.weights.len());
        narrowed.rows.extend(cost.iter().map(|cost| self.objective.at_most(cost, sum)));
        let mut narrowed =
            narrowed.tightened().map_err(|Infeasible| self.raise_bound(None, cost)).ok()?;
        narrowed.rows.retain(|row| row.origin != sum);
        Some(narrowed)
    }

    fn search(&mut self, system: &System, steps: u64) {
        if self.best.is_some() && self.is_settled(0.0) {
            return;
        }
        let Some(narrowed) = self.narrowed(system) else { return };
        let endless = narrowed.endless_integer().map(Part::Variable);
        self.obstacle = self.obstacle.or(endless);
        let steps = match (steps, endless, self.call.deadline()) {
            (LONG, Some(_), _) => ENDLESS,
            (LONG, None, Some(_)) => u64::MAX,
            _ => steps,
        };
        self.instance.count_solve();
        let (call, objective) = (self.call, self.objective.clone());
        match exact::minimise(
            &narrowed,
            &objective,
            self,
            &mut Effort::new(steps, &|| call.should_stop()),
        ) {
            Ending::Closed if self.best.is_none() => self.is_infeasible = true,
            Ending::Closed => self.raise_bound(None, self.cutoff()),
            Ending::Open(Some(bound)) => self.raise_bound(Some(bound), self.cutoff()),
            Ending::Open(None) => {}
            Ending::Unbounded => self.is_unbounded = true,
        }
    }

    /// Asks the solver about a `form` that holds every solution as good as the best.
    fn consult(
        &mut self,
        system: &System,
        form: &Arc<Form>,
        limits: &[Option<Rational>],
        scratch: &mut MilpScratch,
    ) {
        let question = Question {
            weights: self.task.weights,
            limits,
            hint: self.best.as_ref().map(|best| &*best.values),
            mip_gap: self.settings.mip_gap,
            allowed_gap: self.call.allowed_gap(),
            due: self.call.due(),
            deadline: self.call.deadline(),
            should_stop: &|| self.call.should_stop(),
        };
        self.instance.count_solve();
        match self.settings.solver.consult(form, &question, scratch) {
            Opinion::Solved { values, bound, gap } => {
                self.adopt(system, &values);

                // A solver that a known solution refutes has nothing to say.
                let cost = self.best.as_ref().map(|best| self.objective.at(&best.values));
                if bound.is_some() && (cost.is_none() || bound <= cost) {
                    self.raise_bound(bound, cost);
                    self.solver_gap = Some(gap);
                }
            }
            Opinion::Infeasible => self.is_infeasible = self.best.is_none(),
            Opinion::None => {}
        }
    }

    /// Makes a solution of a solver's values, if need be by solving again with their integers fixed.
    fn adopt(&mut self, system: &System, values: &[f64]) {
        let (instance, limits, call) = (self.instance, self.task.limits, self.call);
        let Some(found) = instance.tidied(values) else { return };
        if instance.is_presentable(&found, limits) {
            return self.offer(found);
        }
        let mut rest = system.clone();
        for at in (0..values.len()).filter(|&at| system.kinds[at] == Kind::Integer) {
            rest.ranges[at] = Range::at(found.values[at].clone());
        }
        rest.rows.extend(instance.limit_rows(limits));
        let should_stop = || call.should_stop();
        let effort = &mut Effort::new(ENDLESS, &should_stop);
        if let Ok(rest) = rest.tightened() {
            let again = exact::approximate_optimum(&rest, &self.objective.terms, effort);
            match again.and_then(|values| instance.tidied(&values)) {
                Some(again) if instance.is_presentable(&again, limits) => return self.offer(again),
                _ => match exact::minimise(&rest, &self.objective.clone(), self, effort) {
                    Ending::Open(_) => {}
                    _ => return,
                },
            }
        }
        if instance.fit(&found, limits).is_ok() {
            self.offer(found);
        }
    }

    fn offer(&mut self, solution: Solution) {
        let cost = |solution: &Solution| self.objective.at(&solution.values);
        if self.best.as_ref().is_none_or(|best| cost(&solution) < cost(best)) {
            self.best = Some(solution);
        }
    }

    fn outcome(mut self) -> Outcome {
        let is_settled = self.is_settled(SMALL_DOUBT);
        let weighted = self.task.weights.iter().position(|&weight| weight != 0.0);
        let obstacle = self.obstacle.or(weighted.map(Part::Objective));
        match self.best.take() {
            Some(_) if self.is_unbounded => Outcome::Unbounded,
            // The exact search works on a changed model, so this guards against a fault in a change.
            Some(best) => match self.instance.fit(&best, self.task.limits) {
                Ok(_) => Outcome::Solved {
                    shortfall: self.shortfall(&best),
                    obstacle: obstacle.filter(|_| !is_settled),
                    best,
                },
                Err(part) => Outcome::Unresolved(Some(part)),
            },
            None if self.is_infeasible => Outcome::Infeasible,
            None => Outcome::Unresolved(obstacle.filter(|_| !self.will_do())),
        }
    }
}

#[cfg(test)]
mod tests;
