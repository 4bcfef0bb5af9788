//! Refinement for a solver whose calls are dear, and that takes hints or mixes solutions.
//!
//! A proof needs solutions from above and bounds from below, and neither has to be optimal. So the
//! worst corner gets the cheapest step that helps it:
//!
//! 1. a mix of known solutions, which takes no call;
//! 2. a weighted sum, solved only to the gap that the corner leaves room for;
//! 3. a search with limits, which spoil a model's structure.
//!
//! The run goes in rounds of growing [effort](crate::Call::effort). A corner whose call was left
//! unfinished waits for the next round, so every part of the front has a bound before any one part
//! gets a long solve. Scores are compared by their logarithms, which add up.

use std::collections::HashSet;

use super::{Proposal, Refinement};
use crate::Obstacle;
use crate::certificate::Open;
use crate::oracle::Hints;
use crate::point::{magnitude, strictly_below, tilted, weighted_sum};
use crate::run::{Halt, MOST_EFFORT, Recipe, Target};

/// A mix is made if it takes this share off its corner's excess. The rest of the goal's slack is for
/// the distance from the mixes to the cuts: more of it means fewer calls, and more solutions.
const MIX_SHARE: f64 = 0.3;
/// Any mix is made that lies this share of the slack below its corner.
const DEEP_MIX: f64 = 0.5;
/// A solve may leave open this share of the corner's room, so that its cut closes neighbours too.
const GAP_SHARE: f64 = 0.6;
/// With less room than this share of the goal's slack, a search is the easier proof.
const LEAST_ROOM: f64 = 0.25;
/// Without room, a sum can still find a better solution, and far sooner than a search. It counts as having
/// a share for room: in the first round of its corner's excess, and later of the slack or of the excess
/// beyond that.
const CLOSENESS: [f64; 3] = [0.6, 0.2, 0.4];
/// A step that cannot close its corner has to promise this share of the goal's slack.
const LEAST_GAIN: f64 = 0.1;
/// A search uses this share of the goal's slack: the smaller its box, the sooner it is proven empty.
const SEARCH_SHARE: f64 = 0.99;
/// But a box that is only just empty is the hardest to prove so. A corner's first search therefore has
/// effort 0, and a larger box with this share: a solution there often spares the proof.
const GLANCE_SHARE: f64 = 0.5;

/// A round ends once all that is left lies below this power of the worst score that waits.
const ROUND: f64 = 0.7;
/// A search far from the goal aims for this power of its corner's score.
const STAGE: f64 = 0.6;
/// A stage is at most so many times the goal's slack.
const STAGE_SLACKS: f64 = 20.0;

/// A weighted sum, and the amount by which its bound may stay below the best solution.
struct Sum {
    proposal: Proposal,
    gap: f64,
}

enum Step {
    Mix(Recipe),
    Sum(Sum),
    Search,
    Wait,
}

#[derive(Default)]
struct Rounds {
    effort: u32,
    /// Whether a call of this round was left unfinished.
    has_unfinished: bool,
    /// The cuts that finished calls were asked for. Asking again would prove no more.
    finished: Vec<(Vec<f64>, f64)>,
    /// Corners that the mix made for them did not split.
    unmixed: HashSet<u32>,
    /// Corners that have had their first search.
    glanced_at: HashSet<u32>,
    /// Corners whose last search was left unfinished. They aim for a stage, and not yet for the goal.
    hard: HashSet<u32>,
    /// Whether the solver has shown that it reads limits the right way round.
    has_passed_trial: bool,
}

impl Refinement<'_, '_> {
    pub(super) fn run_sparingly(mut self, can_search: bool) -> Result<Option<Obstacle>, Halt> {
        let mut rounds = Rounds::default();
        while let Some(score) = self.worst_score() {
            self.driver.report_score(score);
            self.driver.check_stop()?;
            if self.advance(&mut rounds, can_search)? {
                continue;
            }
            let is_waiting = self.corners.worst_score(&mut self.postponed, &self.claims).is_some();
            if !is_waiting || rounds.effort == MOST_EFFORT {
                return Ok(Some(if can_search {
                    Obstacle::SearchStalled
                } else {
                    Obstacle::Unsupported
                }));
            }
            (rounds.effort, rounds.has_unfinished) = (rounds.effort + 1, false);
            self.open.append(&mut self.postponed);
            self.asked = self.no_cuts();
            rounds.finished.iter().for_each(|(weights, sum)| self.asked.add_cut(weights, *sum));
        }
        Ok(None)
    }

    /// Makes one mix, or one batch of calls of the same kind. False if the round has none left.
    fn advance(&mut self, rounds: &mut Rounds, can_search: bool) -> Result<bool, Halt> {
        let size = self.driver.in_flight();
        let (mut sums, mut boxes, mut seen) = (Vec::new(), Vec::new(), Vec::new());
        let (mut pending, mut has_mixed) = (self.no_cuts(), false);
        let waiting = self.corners.worst_score(&mut self.postponed, &self.claims);
        let enough =
            waiting.filter(|score| score.is_finite()).map_or(1.0, |score| score.powf(ROUND));
        while sums.len() + boxes.len() < size
            && self.corners.worst_score(&mut self.open, &self.claims) > Some(enough)
            && seen.len() < 4 * size
            && let Some(corner) = self.corners.pop_worst(&mut self.open, &self.claims)
        {
            match self.step_for(&corner, rounds) {
                Step::Mix(recipe) => {
                    rounds.unmixed.insert(corner.id);
                    self.corners.enter(corner.id, &mut self.open);
                    self.driver.mix(&recipe)?;
                    self.take_in(&[]);
                    has_mixed = true;
                    if sums.len() + boxes.len() == 0 {
                        break;
                    }
                }
                Step::Sum(sum) => {
                    // A corner that the batch may serve already has to wait for its answers.
                    let Proposal { weights, least } = &sum.proposal;
                    let aimed = self.aimed(&corner.at);
                    let before = pending.score(&aimed, 1.0);
                    pending.add_cut(weights, least - sum.gap);
                    if boxes.is_empty() && self.gains(before, pending.score(&aimed, 1.0)) {
                        sums.push(sum);
                    }
                    seen.push(corner.id);
                }
                Step::Search if !can_search => self.corners.enter(corner.id, &mut self.settled),
                Step::Search if sums.is_empty() => boxes.push(corner),
                Step::Search => seen.push(corner.id),
                Step::Wait => self.corners.enter(corner.id, &mut self.postponed),
            }
        }
        seen.into_iter().for_each(|id| self.corners.enter(id, &mut self.open));
        match (sums.is_empty(), boxes.is_empty()) {
            (false, _) => self.ask_for(sums, rounds)?,
            (_, false) => self.search_below(boxes, rounds)?,
            _ => return Ok(has_mixed),
        }
        Ok(true)
    }

    /// What to aim for first, from a score that may be far above the goal.
    fn stage(&self, score: f64) -> f64 {
        let is_narrowed = !self.claims.scope.is_whole() || score.is_infinite();
        if is_narrowed {
            self.goal
        } else {
            score.powf(STAGE).min(1.0 + STAGE_SLACKS * (self.goal - 1.0)).max(self.goal)
        }
    }

    /// Whether going from one score to the other is worth a call.
    fn gains(&self, from: f64, to: f64) -> bool {
        (from / to).ln() > LEAST_GAIN * self.goal.ln() || (to <= self.goal && self.goal < from)
    }

    fn step_for(&self, corner: &Open, rounds: &Rounds) -> Step {
        let (slack, excess) = (self.goal.ln(), corner.score.ln());
        let aimed = Open { at: self.aimed(&corner.at), ..*corner };
        let mix = self.driver.mixes.deepest(&aimed.at, &self.claims.measure);
        let mut mix = mix.filter(|_| !rounds.unmixed.contains(&corner.id));
        let depth = mix.as_ref().map_or(0.0, |mix| mix.depth.ln_1p());
        mix.take_if(|Recipe { point, .. }| {
            !self.claims.scope.admits(point) || !strictly_below(point, &corner.at)
        });
        // Where the cuts cannot close what a mix leaves, a shallow one only multiplies the searches.
        let is_enough = self.claims.rough_score(&corner.at, 1.0).0.ln() - depth <= slack;
        if let Some(recipe) =
            mix.take_if(|_| depth >= if is_enough { MIX_SHARE * excess } else { DEEP_MIX * slack })
        {
            return Step::Mix(recipe);
        }
        let expected = self.asked.score(&aimed.at, 1.0);
        if let Some((sum, score)) = self.sum_for(&aimed, depth, rounds.effort)
            && self.gains(expected.min(corner.score), score)
        {
            return Step::Sum(sum);
        }
        // An unfinished sum goes before a search if it would close the corner, or has far to go.
        let is_decisive = expected <= self.goal || corner.score > expected * self.goal;
        if rounds.has_unfinished && is_decisive && self.gains(corner.score, expected) {
            return Step::Wait;
        }
        mix.filter(|_| is_enough && depth >= LEAST_GAIN * slack).map_or(Step::Search, Step::Mix)
    }

    /// The weighted sum that does most for a corner with a mix at `depth` below it, and the score that
    /// the corner has after it if no better solution turns up.
    fn sum_for(&self, corner: &Open, depth: f64, effort: u32) -> Option<(Sum, f64)> {
        let (measure, slack) = (&self.claims.measure, self.goal.ln());
        let weights = tilted(self.hull.best_weights(&corner.at, measure)?);
        let proposal = Proposal { least: self.hull.least(&weights), weights };
        let above_hull = self.promise(&proposal, corner).ln();
        let room = slack - above_hull.min(above_hull - depth + MIX_SHARE * slack);
        let excess = if corner.score.is_finite() { corner.score.ln() } else { slack };
        let [first, later, far] = CLOSENESS;
        let instead =
            if effort == 0 { first * excess } else { (later * slack).max(far * (excess - slack)) };
        let room = if room < LEAST_ROOM * slack { instead } else { room };
        let left_open = if self.driver.problem.takes_hints { GAP_SHARE * room } else { 0.0 };
        let score = (above_hull + left_open).exp();
        let bound = weighted_sum(&proposal.weights, &measure.shrink(&corner.at, score, 1.0));
        let gap = (proposal.least - bound).max(0.0);
        let after = Proposal { weights: proposal.weights.clone(), least: proposal.least - gap };
        gap.is_finite().then(|| (Sum { proposal, gap }, self.promise(&after, corner)))
    }

    fn ask_for(&mut self, sums: Vec<Sum>, rounds: &mut Rounds) -> Result<(), Halt> {
        let call = |Sum { proposal: Proposal { weights, .. }, gap }: &Sum| {
            let best = self.driver.archive.best_for(weights);
            let size = best.map_or(0.0, |entry| magnitude(weights, &entry.point));
            let share = if size > 0.0 { gap / size } else { 0.0 };
            (weights.clone(), Hints { gap: share, effort: Some(rounds.effort) })
        };
        let replies = self.driver.attempt(sums.iter().map(call).collect())?;
        self.take_in(&[]);
        for (Sum { proposal: Proposal { weights, .. }, gap }, reply) in
            sums.into_iter().zip(replies)
        {
            let bound = self.hull.least(&weights) - gap;
            self.asked.add_cut(&weights, bound);
            if reply.is_unfinished {
                rounds.has_unfinished = true;
            } else {
                rounds.finished.push((weights, bound));
            }
        }
        Ok(())
    }

    fn search_below(&mut self, corners: Vec<Open>, rounds: &mut Rounds) -> Result<(), Halt> {
        // Any solution in the box will do.
        let gap = 1.0 - self.goal.recip();
        let is_first: Vec<_> =
            corners.iter().map(|corner| rounds.glanced_at.insert(corner.id)).collect();
        let target = |(corner, &is_first): (&Open, &bool)| {
            let weights = self.hull.search_weights(&self.aimed(&corner.at), &self.claims.measure);
            let (share, effort) =
                if is_first { (GLANCE_SHARE, 0) } else { (SEARCH_SHARE, rounds.effort) };
            let is_staged = is_first || rounds.hard.contains(&corner.id);
            let aim = if is_staged { self.stage(corner.score) } else { self.goal };
            let (score, hints) = (1.0 + share * (aim - 1.0), Hints { gap, effort: Some(effort) });
            Target { hints, ..Target::new(corner.at.clone(), score, tilted(weights)) }
        };
        let targets = corners.iter().zip(&is_first).map(target).collect();
        if !std::mem::replace(&mut rounds.has_passed_trial, true) {
            self.try_limits(Hints { gap: 1.0, effort: Some(0) })?;
        }
        let unfinished = self.driver.search(targets)?;
        self.take_in(&[]);
        for ((corner, is_first), is_unfinished) in corners.iter().zip(is_first).zip(unfinished) {
            if is_unfinished {
                rounds.hard.insert(corner.id)
            } else {
                rounds.hard.remove(&corner.id)
            };
            let ranking = match (is_first, is_unfinished) {
                (false, false) if self.claims.score(&corner.at, 1.0) < corner.score => {
                    &mut self.open
                }
                (true, false) => &mut self.open,
                (true, true) if rounds.effort > 0 => &mut self.open,
                (_, true) => &mut self.postponed,
                (false, false) => &mut self.searched,
            };
            self.corners.enter(corner.id, ranking);
        }
        Ok(())
    }
}
