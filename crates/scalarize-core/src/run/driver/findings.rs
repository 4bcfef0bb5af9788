//! Weighted sums, mixes and searches: each is asked for, checked and recorded.

use super::{Driver, STEPS_OF_A_CALL};
use crate::certificate::Scope;
use crate::oracle::{Hints, Meter, Sought};
use crate::run::archive::{Archive, Screened};
use crate::run::conclusion::Halt;
use crate::run::mixes::Recipe;
use crate::run::solver::{Found, Ticket};
use crate::stop::Grace;
use crate::{Answer, CallRecord, OracleError};

/// A mix that beats its recipe by this share shows that the objectives are curved there.
const CURVATURE: f64 = 1e-6;
/// Every cut slows the scoring of corners, so that of a shorter search is dropped.
const STEPS_WORTH_A_CUT: u64 = 2_000_000;

/// A corner to search, for what keeps it from having `score`.
pub(crate) struct Target {
    pub(crate) corner: Vec<f64>,
    pub(crate) score: f64,
    /// The weights that point at it.
    pub(crate) weights: Vec<f64>,
    /// The steps of work that the search may take.
    pub(crate) allowance: u64,
    /// How many known solutions it is shown.
    pub(crate) nearby: usize,
    /// Whether the run's limits and exact objective apply.
    pub(crate) is_scoped: bool,
    pub(crate) hints: Hints,
}

impl Target {
    pub(crate) fn new(corner: Vec<f64>, score: f64, weights: Vec<f64>) -> Self {
        let (allowance, hints) = (u64::MAX, Hints::default());
        Self { corner, score, weights, allowance, nearby: 0, is_scoped: true, hints }
    }
}

/// How a weighted sum ended.
#[derive(Default)]
pub(crate) struct Reply {
    pub(crate) point: Option<Vec<f64>>,
    pub(crate) is_unfinished: bool,
    pub(crate) is_unbounded: bool,
}

/// What a call has found and proven.
#[derive(Default)]
struct Findings {
    solutions: Vec<Screened>,
    /// Answers to other weights than the call's.
    further: Vec<(CallRecord, Screened)>,
    empty: Vec<Box<[f64]>>,
    cut: Option<f64>,
    halt: Option<Halt>,
    /// The work that a search has counted against its allowance.
    steps: u64,
    /// The work that the call has counted besides.
    meter: Meter,
    reply: Reply,
    is_unanswered: bool,
}

impl Driver<'_> {
    /// Calls the oracle for each weight vector, in parallel, and returns the points in order.
    pub(crate) fn ask(&mut self, batch: Vec<Vec<f64>>) -> Result<Vec<Vec<f64>>, Halt> {
        let replies = self.attempt(batch.into_iter().map(|w| (w, Hints::default())).collect())?;
        Ok(replies.into_iter().filter_map(|reply| reply.point).collect())
    }

    /// Likewise, for calls that may fall short by their hints.
    pub(crate) fn attempt(&mut self, batch: Vec<(Vec<f64>, Hints)>) -> Result<Vec<Reply>, Halt> {
        self.dispatch(batch.into_iter(), Self::solve, Self::record_findings)
    }

    fn solve(&self, record: &CallRecord, &hints: &Hints) -> Result<Findings, Halt> {
        let Self { problem, archive, solver, .. } = self;
        let (best, mut found) = (archive.best_for(&record.weights), Findings::default());
        match solver.solve(&self.call(record, best, hints, &found.meter)) {
            Ok(mut answer) => {
                let others = std::mem::take(&mut answer.others);
                found.reply.is_unfinished = answer.is_unfinished && hints.effort.is_some();
                let own = archive.screen(problem, record, problem.check(record, answer)?, best)?;
                if own.is_known && !problem.takes_mixes {
                    solver.discard(own.solution);
                }
                found.solutions.push(own);
                for mut other in others {
                    let Some(weights) = other.weights.take() else {
                        found.solutions.extend(self.screen_all(record, vec![other])?);
                        continue;
                    };
                    let record = problem.check_weights(record, weights)?;
                    let (best, checked) =
                        (archive.best_for(&record.weights), problem.check(&record, other)?);
                    found
                        .further
                        .push((record.clone(), archive.screen(problem, &record, checked, best)?));
                }
            }
            Err(OracleError::Unfinished { bound }) if self.unanswered.is_some() => {
                found.is_unanswered = hints.effort.is_none();
                found.cut = bound.filter(|b| b.is_finite()).map(|bound| problem.flip_sum(bound));
                found.reply.is_unfinished = true;
            }
            Err(OracleError::Unbounded) if self.allows_unbounded => found.reply.is_unbounded = true,
            Err(error) => return Err(self.halt(record, error)),
        }
        Ok(found)
    }

    /// Checks solutions that come without a bound.
    fn screen_all(
        &self,
        record: &CallRecord,
        answers: Vec<Answer<Ticket>>,
    ) -> Result<Vec<Screened>, Halt> {
        let Self { problem, archive, .. } = self;
        let screen = |answer| {
            Ok(archive.screen(problem, record, problem.check_point(record, answer)?, None)?)
        };
        answers.into_iter().map(screen).collect()
    }

    /// Has the oracle make a mix, which counts as no call.
    pub(crate) fn mix(&mut self, recipe: &Recipe) -> Result<(), Halt> {
        let record = CallRecord { number: self.calls, weights: Vec::new() };
        let ((mut solution, mut total), mut mixed) = (recipe.parts[0], None);
        for &(part, share) in &recipe.parts[1..] {
            total += share;
            let answer = self.solver.mix([solution, part], share / total);
            let Some(answer) = answer.map_err(|error| self.halt(&record, error))? else {
                return Ok(());
            };
            (solution, mixed) = (answer.solution, Some(answer));
        }
        for mix in self.screen_all(&record, mixed.into_iter().collect())? {
            let gains = |(y, expected): (&f64, &f64)| expected - y > CURVATURE * expected.abs();
            if mix.point.iter().zip(&recipe.point).any(gains) {
                self.keep_for_mixes(&mix);
            }
            self.archive.record(&self.problem, record.clone(), mix)?;
        }
        Ok(())
    }

    fn keep_for_mixes(&mut self, found: &Screened) {
        if let Some(group) = self.solver.group(found.solution) {
            self.mixes.add(group, found.solution, &found.point);
        }
    }

    /// Searches the targets in parallel, and says for each whether it used up its allowance or
    /// its effort.
    pub(crate) fn search(&mut self, targets: Vec<Target>) -> Result<Vec<bool>, Halt> {
        let (measure, ideal) = (&self.measure(), &self.archive.ideal(self.problem.objectives()));
        let jobs = targets.into_iter().map(|target| (target.weights.clone(), target));
        let work = |driver: &Self, record: &CallRecord, target: &Target| {
            let Self { problem, archive, solver, .. } = driver;
            let (&Target { score, allowance, nearby, .. }, corner) = (target, &target.corner);
            let start = match target.hints.effort {
                Some(_) => archive.nearest(corner, measure, 1).pop(),
                None => archive.best_for(&record.weights),
            };
            let meter = Meter::default();
            let call = driver.call(record, start, target.hints, &meter);
            let whole = Scope::default();
            let sought = Sought {
                scope: if target.is_scoped { &problem.scope } else { &whole },
                senses: &problem.senses,
                steps: &problem.steps,
                measure,
                corner,
                score,
                ideal,
                allowance,
            };
            let nearby =
                if nearby > 0 { archive.nearest(corner, measure, nearby) } else { Vec::new() };
            let nearby =
                nearby.into_iter().map(|entry| (entry.solution, problem.flip(entry.point.clone())));
            let Found { answers, empty, error, is_unfinished, steps, cut } =
                solver.search(&call, &sought, nearby.collect());
            let halt = error.map(|error| driver.halt(record, error));
            if let Some(Halt::Unrecorded) = halt {
                return Err(Halt::Unrecorded);
            }
            let is_unanswered = is_unfinished && target.hints.effort.is_none();
            Ok(Findings {
                is_unanswered,
                solutions: driver.screen_all(record, answers)?,
                reply: Reply {
                    is_unfinished: (is_unfinished && !is_unanswered) || steps >= allowance,
                    ..Reply::default()
                },
                empty,
                cut: cut.filter(|_| steps >= STEPS_WORTH_A_CUT),
                halt,
                steps,
                meter,
                further: Vec::new(),
            })
        };
        let replies = self.dispatch(jobs, work, Self::record_findings)?;
        Ok(replies.into_iter().map(|reply| reply.is_unfinished).collect())
    }

    fn record_findings(&mut self, call: CallRecord, mut found: Findings) -> Result<Reply, Halt> {
        self.unanswered.iter_mut().for_each(|count| *count += u64::from(found.is_unanswered));
        let steps = found.steps + found.meter.spent();
        if found.steps == 0 {
            self.steps_of_a_sum = steps;
        }
        if steps > 0 {
            // The archive's own work grows with it, and is part of what a call costs.
            let Archive { entries, cuts, boxes, .. } = &self.archive;
            let size = entries.len() + cuts.len() + boxes.len() / 2;
            self.steps += steps + (20_000 + 12 * size * (3 + found.solutions.len())) as u64;
            self.long_calls += found.steps / STEPS_OF_A_CALL;
        }
        let stop = self.stop.clone();
        let grace = Grace::after(&stop);
        for (place, solution) in found.solutions.into_iter().enumerate() {
            if place > 0 && grace.is_over() {
                break;
            }
            self.keep_for_mixes(&solution);
            let point = self.archive.record(&self.problem, call.clone(), solution)?;
            found.reply.point.get_or_insert(point);
        }
        for (call, answer) in found.further {
            self.keep_for_mixes(&answer);
            self.archive.record(&self.problem, call, answer)?;
        }
        if !found.empty.is_empty() {
            self.archive.add_boxes(&self.problem, &call, found.empty)?;
        }
        if let Some(bound) = found.cut {
            self.archive.add_proven(&self.problem, call, bound)?;
        }
        found.halt.map_or(Ok(found.reply), Err)
    }
}
