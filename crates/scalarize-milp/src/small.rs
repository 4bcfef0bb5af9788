//! A task on a small model, by whichever means can prove its answer.
//!
//! A short exact search comes first, and settles most. The solver is asked next, if it can resolve
//! the model: as it stands, or once the best solution so far has bounded the variables and so shrunk
//! its big Ms. What is still open then goes to a long exact search.

use crate::check::Found;
use crate::exact::{self, Effort, Ending, Incumbent};
use crate::instance::{Instance, Solution};
use crate::number::{Rational, binary, down, nearest, size, up};
use crate::solver::{Form, Link};
use crate::strategy::{Pool, Verdict, climb};
use crate::system::{Kind, Linear, Part, Range, System};
use crate::task::{
    Outcome, SHORT, SMALL_DOUBT, Settings, TOLERABLE_DOUBT, Task, Weakness, allowance,
};

/// Budgets in steps: some seconds, for a search that may have no end; and minutes.
const ENDLESS: u64 = 1_000_000_000;
const LONG: u64 = 50_000_000_000;
/// The exact search skips gains below this share of the sum, which count as ties anyway.
const TIE: f64 = 1e-11;

/// What is known of a task so far.
struct Attempt<'a, 'l> {
    instance: &'a Instance,
    settings: &'a Settings,
    link: &'a mut Link<'l>,
    task: Task<'a>,
    objective: Linear,
    /// The share of the sum that the present stage may leave open.
    gap: f64,
    best: Option<Solution>,
    /// No solution costs less.
    bound: Option<Rational>,
    /// Whether a solver's bound is part of that.
    has_consulted: bool,
    is_infeasible: bool,
    obstacle: Option<Part>,
    /// All but the best solution and the bound.
    outcome: Outcome,
}

pub(crate) fn optimise(
    instance: &Instance,
    settings: &Settings,
    task: Task<'_>,
    link: &mut Link<'_>,
) -> Outcome {
    let Some((system, form)) = &instance.reduced else { return Outcome::infeasible() };
    let mut attempt = Attempt::new(instance, settings, task, link, system);
    attempt.obstacle = form.obstacle.or_else(|| form.limits(task.limits).err());
    attempt.run(system, form);
    attempt.outcome()
}

/// Whether so many steps of exact search bring a weighted sum of all objectives within `gap`. It depends
/// on the model alone.
pub(crate) fn is_settled_within(instance: &Instance, steps: u64, gap: f64) -> bool {
    let Some((system, _)) = &instance.reduced else { return true };
    let weight =
        |sum: &Linear| sum.terms.iter().map(|term| nearest(&term.1).abs()).sum::<f64>().recip();
    let weights: Vec<_> =
        instance.criteria.iter().map(|c| weight(&c.sum).min(f64::MAX.sqrt())).collect();
    if !system.kinds.contains(&Kind::Integer) && !instance.is_small() {
        let (costs, effort) =
            (instance.weighted_sum(&weights).terms, &mut Effort::new(steps, &|| false));
        return exact::approximate_optimum(system, &costs, effort).is_some() || !effort.is_spent();
    }
    let (settings, limits) = (Settings::new(Default::default()), vec![None; weights.len()]);
    let link = &mut Link {
        load: &settings.load,
        worker: &mut None,
        deadline: None,
        should_stop: &|| false,
        count_solve: &|| (),
    };
    let mut attempt = Attempt::new(instance, &settings, Task::new(&weights, &limits), link, system);
    attempt.gap = gap;
    attempt.search_within(system, steps);
    attempt.is_settled(0.0)
}

impl Incumbent for Attempt<'_, '_> {
    fn cutoff(&self) -> Option<Rational> {
        let Some(best) = &self.best else { return self.ceiling() };
        let (cost, size) = (self.objective.at(&best.values), self.size(best));
        let step = self.task.lone_criterion().and_then(|(at, weight)| {
            Some(self.instance.criteria[at].step.as_ref()? * binary(0.999 * weight))
        });
        Some(cost - binary(self.gap.max(TIE) * size).max(step.unwrap_or_default()))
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

impl<'a, 'l> Attempt<'a, 'l> {
    fn new(
        instance: &'a Instance,
        settings: &'a Settings,
        task: Task<'a>,
        link: &'a mut Link<'l>,
        system: &System,
    ) -> Self {
        let objective = instance.weighted_sum(task.weights);
        let known = task
            .known
            .and_then(|known| known.exact.clone())
            .map(|values| instance.solution(values));
        Self {
            instance,
            settings,
            link,
            // A gap from the run's goal is used only if the optimum is not quick to prove.
            gap: if task.effort.is_some() { 0.0 } else { task.gap },
            best: known.filter(|known| instance.is_presentable(known, task.limits)),
            bound: objective.least(&system.ranges),
            task,
            objective,
            has_consulted: false,
            is_infeasible: false,
            obstacle: None,
            outcome: Outcome::default(),
        }
    }

    fn run(&mut self, system: &System, form: &Form) {
        let (instance, task) = (self.instance, self.task);
        let yields = || {
            *instance.yields_to_search.get_or_init(|| is_settled_within(instance, 4 * SHORT, 0.0))
        };
        if self.obstacle.is_some() || task.effort.is_none() || yields() {
            self.search(system, self.settings.short);
        }
        self.gap = task.gap;
        // Where every variable has bounds, doubles alone close the branches of the exact search, and it
        // is faster than microlp.
        let is_bounded =
            system.ranges.iter().all(|range| range.lower.is_some() && range.upper.is_some());
        let prefers_search = self.settings.is_built_in && self.settings.short > 0 && is_bounded;
        if self.obstacle.is_none() && !self.is_settled(0.0) {
            if !prefers_search || task.effort.is_some() {
                let effort = if prefers_search { Some(0) } else { task.effort };
                self.consult(system, form, Task { effort, ..task });
            }
            if self.is_infeasible && !task.has_limits() {
                // That word would end the run, so it is worth some seconds of doubt.
                self.search(system, ENDLESS);
                self.is_infeasible = self.best.is_none() && !self.outcome.is_unbounded;
            }
            if self.outcome.is_unfinished && !prefers_search {
                return;
            }
        } else if !self.is_settled(0.0)
            && let Some(narrowed) = self.narrowed(system)
        {
            let form = instance.form(&narrowed);
            self.obstacle = form.obstacle.or(self.obstacle);
            if form.obstacle.is_none() || (self.best.is_none() && !self.settings.is_built_in) {
                self.consult(system, &form, Task { start: None, ..task });
            }
        }
        if !self.is_settled(TOLERABLE_DOUBT) {
            self.search(system, LONG);
        }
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
        if let Some((at, weight)) = self.task.lone_criterion() {
            bound = self.instance.criteria[at].raised(bound / binary(weight)) * binary(weight);
        }
        up(&(self.objective.at(&best.values) - bound)).max(0.0)
    }

    /// Whether more work is pointless, if a solver's word may leave `doubt`.
    fn is_settled(&self, doubt: f64) -> bool {
        let is_near_bound = |best: &Solution| {
            let allowed =
                2.0 * TIE + self.gap * 1.000_001 + if self.has_consulted { doubt } else { 0.0 };
            let size = if self.has_consulted && self.gap > 0.0 {
                self.task.size(&best.point)
            } else {
                self.size(best)
            };
            (self.gap > 0.0 && self.task.takes_any()) || self.shortfall(best) <= allowed * size
        };
        self.is_infeasible
            || self.outcome.is_unbounded
            || (self.link.should_stop)()
            || self.best.as_ref().is_some_and(is_near_bound)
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
        let cost = self.best.as_ref().map(|best| self.objective.at(&best.values));
        let at_most = cost.as_ref().map(|cost| (&self.objective, cost));
        let narrowed = self.instance.narrowed(system.clone(), self.task.limits, at_most);
        if narrowed.is_none() {
            self.raise_bound(None, cost);
        }
        narrowed
    }

    fn search(&mut self, system: &System, steps: u64) {
        if self.best.is_some() && self.is_settled(0.0) {
            return;
        }
        let Some(narrowed) = self.narrowed(system) else { return };
        let endless = narrowed.endless_integer().map(Part::Variable);
        self.obstacle = self.obstacle.or(endless);
        let most = match (steps, endless, self.link.deadline) {
            (LONG, Some(_), _) => ENDLESS,
            (LONG, None, Some(_)) => u64::MAX,
            _ => steps,
        };
        let effort = self.task.effort.filter(|_| steps == LONG);
        let allowed = effort.map_or(most, |effort| allowance(SHORT, effort + 1));
        (self.link.count_solve)();
        let is_spent = self.search_within(&narrowed, allowed.min(most));
        self.outcome.is_unfinished = is_spent && allowed < most;
    }

    /// Says whether the steps ran out.
    fn search_within(&mut self, system: &System, steps: u64) -> bool {
        let (effort, objective) =
            (&mut Effort::new(steps, self.link.should_stop), self.objective.clone());
        match exact::minimise(system, &objective, self, effort) {
            Ending::Closed if self.best.is_none() => self.is_infeasible = true,
            Ending::Closed => self.raise_bound(None, self.cutoff()),
            Ending::Open(Some(bound)) => self.raise_bound(Some(bound), self.cutoff()),
            Ending::Open(None) => {}
            Ending::Unbounded => self.outcome.is_unbounded = true,
        }
        effort.is_spent()
    }

    /// Asks the solver about a `form` that holds every solution as good as the best. That is the instance's
    /// own, or one that has the limits as rows.
    fn consult(&mut self, system: &System, form: &Form, task: Task<'_>) {
        let instance = self.instance;
        let is_own = instance.reduced.as_ref().is_some_and(|(_, own)| std::ptr::eq(own, form));
        let limits = form.limits(task.limits).ok().filter(|_| is_own);
        let limits = limits.unwrap_or_else(|| vec![f64::INFINITY; task.limits.len()]);
        let best = self.best.clone().map(Found::from);
        let mut pool = Pool::new(instance, Task { known: best.as_ref().or(task.known), ..task });
        let Verdict { bound, vertex, guess, is_unfinished, weakness, .. } =
            climb(&mut pool, form, (&limits, task.start), self.settings, self.link);
        let (found, others) = pool.finish();
        let is_new = |values: &Vec<f64>| best.as_ref().is_none_or(|best| best.values != *values);
        if let Some(values) = found.map(|found| found.values).or(guess).filter(is_new) {
            self.adopt(system, &values);
        }
        self.outcome.others.extend(others.iter().filter_map(|other| instance.found(&other.values)));
        self.outcome.vertex = vertex.filter(|_| is_own);
        self.outcome.is_unfinished = is_unfinished && weakness.is_none();

        // A solver that a known solution refutes has nothing to say.
        let cost = self.best.as_ref().map(|best| self.objective.at(&best.values));
        if bound == f64::INFINITY {
            self.is_infeasible = cost.is_none();
        } else if let Some(bound) =
            bound.is_finite().then(|| binary(bound - 8.0 * f64::EPSILON * bound.abs()))
            && cost.as_ref().is_none_or(|cost| bound <= *cost)
        {
            self.raise_bound(Some(bound), cost);
            self.has_consulted = true;
        }
    }

    /// Makes a solution of a solver's values, if need be by solving again with their integers fixed.
    fn adopt(&mut self, system: &System, values: &[f64]) {
        let (instance, limits) = (self.instance, self.task.limits);
        let Some(found) = instance.tidied(values) else { return };
        if instance.is_presentable(&found, limits) {
            return self.offer(found);
        }
        let mut rest = system.clone();
        for at in (0..values.len()).filter(|&at| system.kinds[at] == Kind::Integer) {
            rest.ranges[at] = Range::at(found.values[at].clone());
        }
        rest.rows.extend(instance.limit_rows(limits));
        let effort = &mut Effort::new(ENDLESS, self.link.should_stop);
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
        let is_open = !self.is_settled(SMALL_DOUBT);
        let is_unfinished = self.outcome.is_unfinished && is_open;
        let part = self.obstacle.unwrap_or(self.task.part());
        let is_weak = is_open && (!is_unfinished || self.obstacle.is_some());
        let mut weakness = is_weak.then_some(Weakness::Unresolved(part));
        // The exact search works on a changed model, so this guards against a fault in a change.
        let best = self.best.take().filter(|best| {
            let fit = self.instance.fit(best, self.task.limits);
            fit.map_err(|part| weakness = Some(Weakness::Unresolved(part))).is_ok()
        });
        let best = best
            .map(|best| (self.shortfall(&best), best))
            .map(|(shortfall, best)| (best.into(), shortfall));
        let bound =
            if self.is_infeasible { Some(f64::INFINITY) } else { self.bound.as_ref().map(down) };
        Outcome { best, bound, is_unfinished, weakness, ..self.outcome }
    }
}
