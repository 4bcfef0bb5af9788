//! The loop of [`Adaptive`](crate::Adaptive).

mod sparing;

use std::collections::HashSet;

use super::hull::Hull;
use super::pace::Pace;
use super::{ends, spread};
use crate::certificate::{Claims, Corners, Open, Ranking};
use crate::oracle::Hints;
use crate::point::{dot, fingerprint, tilted};
use crate::run::{Driver, Halt, Target};
use crate::{Obstacle, SearchStyle, TOLERANCE};

/// A call must promise this share of the goal's slack, or of the oracle's, to be worth making.
const WORTHWHILE_SHARE: f64 = 0.02;
/// An oracle's slack counts up to this much.
const LARGEST_SLACK: f64 = 0.1;

/// The known solutions that an exhaustive search may start from.
const NEARBY: usize = 12;
/// For a whole front of two objectives, a solver with limits needs one call for each point, and a
/// weighted sum is one more. So there is one of those for so many points, to spread the searches.
const POINTS_FOR_A_SUM: usize = 24;
/// By now a list that costs next to nothing would have been the shorter way.
const CALLS_BEFORE_A_LIST: u64 = 64;
/// Weights take a limit of 0 for this share of the objective's values.
const NEARLY_ZERO: f64 = 1e-6;
/// Points within the tolerance of each other could displace each other in a circle for ever, and a
/// call may never get its answer.
const ATTEMPTS: usize = 4;

/// Asks for each objective alone, and then refines the worst corners, with searches of the given
/// style if there is one. Returns what kept it from `goal`.
pub(super) fn refine(
    driver: &mut Driver<'_>,
    goal: f64,
    style: Option<SearchStyle>,
) -> Result<Option<Obstacle>, Halt> {
    let takes_limits = style == Some(SearchStyle::Limited);
    let is_dear = driver.problem.takes_hints || driver.problem.takes_mixes;
    // A whole front, like an exact objective, leaves no room for a gap or a mix.
    let has_room = goal > 1.0 && driver.problem.scope.exact.is_none();
    let is_sparing = is_dear && has_room && (takes_limits || style.is_none());
    driver.allows_unbounded = takes_limits && driver.problem.scope.has_limits();
    driver.unanswered = Some(0);
    let mut asked = std::mem::take(&mut driver.asked_earlier);
    asked.extend(ends::ask(driver, &asked, is_sparing)?);
    if driver.archive.entries.is_empty() {
        return Ok(Some(Obstacle::SearchStalled));
    }
    // The budget is for what follows the first factor.
    driver.steps = 0;
    // With two objectives, corners choose the best few solutions sooner than a list does.
    if style.is_some() && (driver.problem.objectives() > 2 || (goal == 1.0 && !driver.is_capped()))
    {
        driver.list(goal == 1.0 && !driver.problem.scope.has_limits())?;
        if !driver.archive.efficient.is_empty() {
            return Ok(None);
        }
    }
    if driver.problem.sigma.is_none() {
        asked.extend(spread::ask(driver, goal)?);
    }
    let known = |driver: &Driver<'_>| (driver.archive.entries_made(), driver.archive.boxes.len());
    let mut attempts = 0;
    while attempts < ATTEMPTS {
        let before = known(driver);
        attempts += 1;
        (driver.archive.has_drifted, driver.unanswered) = (false, Some(0));
        let obstacle = if is_sparing {
            Refinement::new(driver, goal, &[]).run_sparingly(takes_limits)?
        } else {
            let has_steps = !driver.problem.steps.contains(&None);
            let pace = style.map(|style| Pace::new(style, goal, has_steps));
            Refinement::new(driver, goal, &asked).run(pace)?
        };
        if obstacle.is_some() && driver.unanswered > Some(0) {
            attempts *= usize::from(known(driver) == before);
            if attempts < ATTEMPTS {
                continue;
            }
        }
        // The corners were also those of displaced points, which their successors may not close.
        let may_reopen = driver.archive.has_drifted && driver.archive.efficient.is_empty();
        if obstacle.is_some() || style.is_none() || !may_reopen {
            return Ok(obstacle);
        }
    }
    Ok(None)
}

struct Refinement<'d, 'o> {
    driver: &'d mut Driver<'o>,
    goal: f64,
    claims: Claims,
    /// What the calls would prove if the best point known for each were optimal.
    asked: Claims,
    asked_weights: HashSet<Vec<u64>>,
    hull: Hull,
    corners: Corners,
    /// Corners that a call may help.
    open: Ranking,
    /// Corners that no worthwhile call can help.
    settled: Ranking,
    /// The worst score when weights other than the best were last tried.
    looked_around_at: f64,
    /// Corners that were searched.
    searched: Ranking,
    /// Corners that wait for a round with more effort.
    postponed: Ranking,
    cuts_seen: usize,
    boxes_seen: usize,
    entries_seen: usize,
}

/// Weights for a corner, and the least weighted sum known for them.
struct Proposal {
    weights: Vec<f64>,
    least: f64,
}

impl<'d, 'o> Refinement<'d, 'o> {
    /// Takes over after the calls for `asked`, which include each objective alone.
    fn new(driver: &'d mut Driver<'o>, goal: f64, asked: &[Vec<f64>]) -> Self {
        let objectives = driver.problem.objectives();
        let claims = Claims::new(driver.fix_measure(), objectives).within(&driver.problem.scope);
        let enough = claims.measure.tolerated(goal);
        let mut open = Ranking::default();
        let mut refinement = Self {
            driver,
            goal,
            asked: Claims::new(claims.measure.clone(), objectives),
            claims,
            asked_weights: HashSet::new(),
            hull: Hull::new(objectives),
            corners: Corners::new(objectives, enough, &mut open),
            open,
            settled: Ranking::default(),
            looked_around_at: f64::INFINITY,
            searched: Ranking::default(),
            postponed: Ranking::default(),
            cuts_seen: 0,
            boxes_seen: 0,
            entries_seen: 0,
        };
        refinement.take_in(asked);
        refinement
    }

    fn run(mut self, mut pace: Option<Pace>) -> Result<Option<Obstacle>, Halt> {
        let is_sweep = self.goal == 1.0
            && self.claims.objectives() == 2
            && self.driver.problem.is_exact()
            && pace.as_ref().is_some_and(|pace| pace.style == SearchStyle::Limited);
        let mut may_list = pace.is_some() && self.claims.objectives() == 2;
        while let Some(score) = self.worst_score() {
            self.driver.report_score(score);
            if self.driver.steps_left() == 0 && score.is_finite() {
                return Ok(Some(Obstacle::WorkSpent));
            } else if self.driver.calls >= CALLS_BEFORE_A_LIST && std::mem::take(&mut may_list) {
                self.driver.list(false)?;
                if !self.driver.archive.efficient.is_empty() {
                    return Ok(None);
                }
                self.take_in(&[]);
                continue;
            }
            if is_sweep && self.asked_weights.len() >= 2 + self.entries_seen / POINTS_FOR_A_SUM {
                self.settled.append(&mut self.open);
            }
            let mut batch = self.next_batch()?;
            let can_search = self.driver.steps_left() > 0;
            if let Some(pace) = pace.as_mut().filter(|_| batch.is_empty() && can_search)
                && self.search(pace)?
            {
                continue;
            }
            if batch.is_empty() && can_search {
                batch = self.last_resort();
            }
            if batch.is_empty() {
                return Ok(Some(match pace {
                    None => Obstacle::Unsupported,
                    Some(_) if can_search => Obstacle::SearchStalled,
                    Some(_) => Obstacle::WorkSpent,
                }));
            }
            self.driver.ask(batch.clone())?;
            self.take_in(&batch);
        }
        Ok(None)
    }

    /// Brings the corners up to date with the archive, after the calls for `batch`.
    fn take_in(&mut self, batch: &[Vec<f64>]) {
        let archive = &self.driver.archive;
        for cut in &archive.cuts[self.cuts_seen..] {
            self.claims.add_cut(&cut.call.weights, cut.bound);
        }
        self.claims
            .add_boxes(archive.boxes[self.boxes_seen..].iter().map(|empty| empty.corner.clone()));
        self.boxes_seen = archive.boxes.len();
        let corners = self.corners.entered();
        for entry in archive.entries_since(self.entries_seen) {
            self.hull.add(&entry.point);
            if self.claims.scope.admits(&entry.point) {
                self.corners.insert(&entry.point, &self.claims, &mut self.open);
            }
        }
        (self.cuts_seen, self.entries_seen) = (archive.cuts.len(), archive.entries_made());
        if self.driver.steps > 0 {
            // Each new corner meets every cut, and every point if it gets weights.
            let forms = (self.cuts_seen + self.entries_seen / 4) * self.claims.objectives();
            self.driver.steps += ((self.corners.entered() - corners) * (1000 + forms)) as u64;
        }
        for weights in batch {
            self.asked.add_cut(weights, self.hull.least(weights));
            self.asked_weights.insert(fingerprint(weights));
        }
    }

    fn worst_score(&mut self) -> Option<f64> {
        let rankings = [&mut self.open, &mut self.settled, &mut self.searched, &mut self.postponed]
            .into_iter();
        rankings
            .filter_map(|ranking| self.corners.worst_score(ranking, &self.claims))
            .reduce(f64::max)
    }

    /// Weights for the worst open corners. A corner that the batch may already serve has to wait.
    fn next_batch(&mut self) -> Result<Vec<Vec<f64>>, Halt> {
        let size = self.driver.batch_size();
        let mut pending = self.no_cuts();
        let (mut batch, mut waiting) = (Vec::new(), Vec::new());
        while batch.len() < size && waiting.len() < 4 * size {
            self.driver.check_stop()?;
            let Some(corner) = self.corners.pop_worst(&mut self.open, &self.claims) else { break };
            let corner = Open { at: self.aimed(&corner.at), ..corner };
            let expected = pending.score(&corner.at, 1.0);
            if expected > self.claims.measure.tolerated(self.goal) {
                let Some(proposal) = self.propose(&corner, false) else {
                    self.corners.enter(corner.id, &mut self.settled);
                    continue;
                };
                if expected > self.promise(&proposal, &corner) * (1.0 + self.margin(&corner)) {
                    pending.add_cut(&proposal.weights, proposal.least);
                    batch.push(proposal.weights);
                }
            }
            waiting.push(corner.id);
        }
        waiting.into_iter().for_each(|id| self.corners.enter(id, &mut self.open));
        Ok(batch)
    }

    /// Searches below the worst corners that weighted sums have left. False if there are none.
    fn search(&mut self, pace: &mut Pace) -> Result<bool, Halt> {
        if let Some(allowance) = pace.all_at_once(self.driver.steps, self.driver.steps_left()) {
            let p = self.claims.objectives();
            let (corner, weights) = (vec![f64::INFINITY; p], vec![1.0 / p as f64; p]);
            let all = Target { allowance, nearby: usize::MAX, ..Target::new(corner, 1.0, weights) };
            self.driver.search(vec![all])?;
            self.take_in(&[]);
            return Ok(true);
        }
        let (size, allowance) = pace.batch(self.driver.steps_left(), self.driver.in_flight());
        let (mut targets, mut corners) = (Vec::new(), Vec::new());
        let (mut pending, mut waiting) = (self.no_cuts(), Vec::new());
        while targets.len() < size.min(self.driver.batch_size())
            && waiting.len() < 4 * size
            && let Some(corner) = self.corners.pop_worst(&mut self.settled, &self.claims)
        {
            let aimed = self.aimed(&corner.at);
            // A corner that a cut from this batch may serve has to wait.
            if pace.is_cutting && pending.score(&aimed, 1.0) < corner.score {
                waiting.push(corner.id);
                continue;
            }
            let weights = tilted(self.hull.search_weights(&aimed, &self.claims.measure));
            let ((score, is_partial), nearby) =
                (pace.aim(&corner), if pace.is_exhaustive() { NEARBY } else { 0 });
            if pace.is_cutting && aimed.iter().all(|u| u.is_finite()) {
                let inner = self.claims.measure.shrink(&aimed, score, 1.0);
                pending.add_cut(&weights, dot(&weights, &inner));
            }
            let target = Target::new(corner.at.clone(), score, weights);
            targets.push(Target { allowance, nearby, ..target });
            corners.push((corner, is_partial));
        }
        waiting.into_iter().for_each(|id| self.corners.enter(id, &mut self.settled));
        if targets.is_empty() {
            return Ok(false);
        } else if std::mem::take(&mut pace.needs_trial) {
            self.try_limits(Hints::default())?;
        }
        let ran_out = self.driver.search(targets)?;
        pace.is_cutting |= self.driver.archive.cuts.len() > self.cuts_seen;
        self.take_in(&[]);
        let mut is_too_slow = false;
        for ((Open { id, at, score }, is_partial), ran_out) in corners.into_iter().zip(ran_out) {
            is_too_slow |= ran_out
                && (self.corners.at(id).is_some() || (!is_partial && pace.loses_patience()));
            // A corner is searched again only if that can go another way.
            let has_gained =
                is_partial && (!pace.is_exhaustive() || self.claims.score(&at, 1.0) < score);
            let ranking =
                if ran_out || has_gained { &mut self.settled } else { &mut self.searched };
            self.corners.enter(id, ranking);
        }
        if is_too_slow {
            pace.slow_down();
        }
        Ok(true)
    }

    /// Asks a solver with limits for a box that holds a known solution. One that has the direction of
    /// its limits wrong would call every box empty, and here that is a contradiction.
    fn try_limits(&mut self, hints: Hints) -> Result<(), Halt> {
        let Driver { archive, problem, .. } = &*self.driver;
        let Some(known) = archive.entries.last() else { return Ok(()) };
        let above = |(&y, step): (&f64, &Option<f64>)| {
            y + step.unwrap_or(if y == 0.0 { 1.0 } else { 0.0 }).max(0.01 * y.abs())
        };
        let corner: Vec<_> = known.point.iter().zip(&problem.steps).map(above).collect();
        let weights = tilted(self.hull.search_weights(&corner, &self.claims.measure));
        let target = Target::new(corner, 1.0_f64.next_up(), weights);
        self.driver.search(vec![Target { is_scoped: false, hints, ..target }]).map(drop)
    }

    /// The worst corner decides the factor, so it gets more calls before the run gives up.
    fn last_resort(&mut self) -> Vec<Vec<f64>> {
        let Some(corner) = self.corners.pop_worst(&mut self.settled, &self.claims) else {
            return Vec::new();
        };
        self.corners.enter(corner.id, &mut self.settled);
        let corner = Open { at: self.aimed(&corner.at), ..corner };
        let is_exact = self.driver.problem.is_exact();
        if let Some(proposal) = self.propose(&corner, true).filter(|_| is_exact) {
            return vec![proposal.weights];
        }
        // A solution beyond another face of the hull can split the corner too, and an approximate
        // oracle may do better at other weights. Look around once for each real gain in score.
        let has_gained = corner.score * (1.0 + self.margin(&corner)) < self.looked_around_at;
        if !has_gained || (is_exact && corner.at.len() == 2) {
            return Vec::new();
        }
        self.looked_around_at = corner.score;
        // The corner's own weights leave out its unbounded objectives. These do not.
        let (at, measure) = (self.hull.clip(&corner.at), &self.claims.measure);
        let leaning = |k: usize| {
            let weight =
                |j| measure.unit(j, at[j]).map_or(0.0, |unit| (1.0 + f64::from(j == k)) / unit);
            (0..at.len()).map(weight).collect()
        };
        let around =
            (0..at.len()).map(leaning).chain(self.hull.best_weights(&at, measure)).map(tilted);
        let is_new = |weights: &Vec<f64>| {
            weights.iter().all(|w| w.is_finite()) && self.asked_weights.insert(fingerprint(weights))
        };
        around.filter(is_new).collect()
    }

    /// The best weights for `corner`, unless earlier calls came close enough to them.
    ///
    /// Any two calls therefore differ by a fixed ratio in some weight, so their number is
    /// polynomial even if an approximate oracle finds a tiny gain each time.
    fn propose(&self, corner: &Open, any_gain: bool) -> Option<Proposal> {
        let weights = tilted(self.hull.best_weights(&corner.at, &self.claims.measure)?);
        if self.asked_weights.contains(&fingerprint(&weights)) {
            return None;
        }
        let proposal = Proposal { least: self.hull.least(&weights), weights };
        let promise = self.promise(&proposal, corner);
        let closes =
            self.driver.problem.is_exact() && promise <= self.claims.measure.tolerated(self.goal);
        let margin = if any_gain { TOLERANCE } else { self.margin(corner) };
        let gains = || self.asked.score(&corner.at, 1.0) > promise * (1.0 + margin);
        (closes || gains()).then_some(proposal)
    }

    /// The score of `corner` if the call proves the known points optimal.
    fn promise(&self, proposal: &Proposal, corner: &Open) -> f64 {
        let mut claims = self.no_cuts();
        claims.add_cut(&proposal.weights, proposal.least);
        claims.score(&corner.at, 1.0)
    }

    /// The relative gain in score for which a call is made.
    fn margin(&self, corner: &Open) -> f64 {
        let slack = match self.driver.problem.sigma {
            Some(sigma) => sigma - 1.0,
            None => corner.score / self.asked.score(&corner.at, 1.0) - 1.0,
        };
        TOLERANCE.max(WORTHWHILE_SHARE * slack.max(self.goal - 1.0).min(LARGEST_SLACK))
    }

    /// The corner that weights should aim at, in the place of one that a limit or the exact objective bounds.
    fn aimed(&self, corner: &[f64]) -> Vec<f64> {
        let tiny = |j| NEARLY_ZERO * self.hull.extent(j).max(f64::MIN_POSITIVE.sqrt());
        self.claims.scope.aimed(&self.claims.measure, corner, self.goal, tiny)
    }

    fn no_cuts(&self) -> Claims {
        Claims::new(self.claims.measure.clone(), self.claims.objectives())
    }
}
