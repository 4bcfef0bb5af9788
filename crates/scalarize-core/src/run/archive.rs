//! The archive of a run: the solutions that nothing found dominates, and what the calls proved.

use std::collections::HashSet;

use ordered_float::OrderedFloat;

use super::cuts::{Cuts, ProvenCut};
use super::problem::{Checked, Problem, breaks};
use super::solver::Ticket;
use crate::certificate::{Claims, Measure};
use crate::kd_tree::KdTree;
use crate::point::{at_most, ceiling, covers, dot, strictly_below};
use crate::{CallRecord, Failure, NonNegative, Sense, TOLERANCE};

/// Cuts are sampled beyond this many, plus [`CUTS_PER_SOLUTION`] for each solution.
const CUTS_ALWAYS_KEPT: usize = 4096;
const CUTS_PER_SOLUTION: usize = 8;
/// So many boxes or entries are compared in pairs sooner than a tree is built.
const FEW: usize = 32;
/// A search's proof has room for a point to worsen by this share.
const DRIFT: f64 = 0.005 * TOLERANCE;

pub(crate) struct Entry {
    pub(crate) solution: Ticket,
    pub(crate) point: Vec<f64>,
    pub(crate) call: CallRecord,
    /// Whether that call was a weighted sum, and not a search.
    pub(crate) by_weights: bool,
    /// Counts the entries ever made, so it grows along the list.
    serial: usize,
}

/// No feasible point is strictly below `corner`.
pub(crate) struct EmptyBox {
    call: u64,
    pub(crate) corner: Box<[f64]>,
}

impl EmptyBox {
    /// Fails if `point`, from `call`, lies inside by more than the tolerance.
    fn refute(&self, problem: &Problem, call: &CallRecord, point: &[f64]) -> Result<(), Failure> {
        if !strictly_below(point, &self.corner)
            || self.corner.iter().zip(point).any(|(&u, &y)| at_most(u, y))
        {
            return Ok(());
        }
        let (number, corner) = (self.call, problem.flip(self.corner.to_vec()));
        let claim =
            format!("by the search in call {number} nothing beats {corner:?} in every objective");
        Err(Failure::Contradiction {
            call: call.clone(),
            point: problem.flip(point.to_vec()),
            claim,
        })
    }
}

/// An answer compared with the archive as it stood when its batch began. This part of the
/// bookkeeping only reads, so it runs in parallel.
pub(crate) struct Screened {
    pub(super) solution: Ticket,
    /// Whether an entry is as good.
    pub(super) is_known: bool,
    pub(crate) point: Vec<f64>,
    /// Whether it is as good as some entry.
    displaces: bool,
    bound: Option<f64>,
    doubt: f64,
    by_weights: bool,
    first_unseen: usize,
}

pub(crate) struct Archive {
    pub(crate) entries: Vec<Entry>,
    pub(crate) cuts: Cuts,
    pub(crate) boxes: Vec<EmptyBox>,
    /// All efficient points, if the oracle has listed them and they stand in for boxes.
    pub(crate) efficient: Vec<Vec<f64>>,
    /// The largest factor by which a margin has weakened the oracle's σ.
    pub(crate) doubt: f64,
    /// Whether an entry gave way to one that is worse in some objective, within the tolerance.
    pub(crate) has_drifted: bool,
    entries_made: usize,
    /// With `Some(k)`, only every k-th call's cut is kept, and k grows as needed.
    cut_stride: Option<u64>,
}

impl Archive {
    pub(crate) fn new(objectives: usize) -> Self {
        Self {
            entries: Vec::new(),
            cuts: Cuts::new(objectives),
            boxes: Vec::new(),
            efficient: Vec::new(),
            doubt: 1.0,
            has_drifted: false,
            entries_made: 0,
            cut_stride: None,
        }
    }

    /// Keeps memory in proportion to the solutions, however many calls there are.
    pub(crate) fn sample_cuts(&mut self) {
        self.cut_stride = Some(1);
    }

    pub(crate) fn entries_made(&self) -> usize {
        self.entries_made
    }

    /// The entries that remain of all but the first `made`.
    pub(crate) fn entries_since(&self, made: usize) -> &[Entry] {
        &self.entries[self.entries.partition_point(|entry| entry.serial < made)..]
    }

    /// Keeps one entry for each of `points`, which were answers: the same, or else a better one.
    pub(crate) fn keep_only(&mut self, points: &[impl AsRef<[f64]>]) {
        let stand_in = |point: &[f64]| {
            let excess = |entry: &&Entry| {
                let shares =
                    entry.point.iter().zip(point).map(|(a, b)| (a - b) / a.abs().max(b.abs()));
                // `max` passes over the NaN of 0/0.
                OrderedFloat(shares.fold(0.0, f64::max))
            };
            let covering = self.entries.iter().find(|entry| covers(&entry.point, point));
            covering.or_else(|| self.entries.iter().min_by_key(excess)).map(|entry| entry.serial)
        };
        let kept: HashSet<_> = points.iter().filter_map(|point| stand_in(point.as_ref())).collect();
        self.entries.retain(|entry| kept.contains(&entry.serial));
    }

    /// The entry with the least weighted sum.
    pub(crate) fn best_for(&self, weights: &[f64]) -> Option<&Entry> {
        let values = self.entries.iter().map(|entry| (dot(weights, &entry.point), entry));
        values.reduce(|best, next| if next.0 < best.0 { next } else { best }).map(|best| best.1)
    }

    /// The best value of each objective.
    pub(crate) fn ideal(&self, objectives: usize) -> Vec<f64> {
        let best = |j: usize| {
            self.entries.iter().map(|entry| entry.point[j]).fold(f64::INFINITY, f64::min)
        };
        (0..objectives).map(best).collect()
    }

    /// The `count` entries that come nearest to lying below `corner`.
    pub(crate) fn nearest(&self, corner: &[f64], measure: &Measure, count: usize) -> Vec<&Entry> {
        let offset = |entry: &Entry| OrderedFloat(measure.offset(&entry.point, corner));
        let mut ranked: Vec<_> =
            self.entries.iter().enumerate().map(|(at, entry)| (offset(entry), at)).collect();
        if count < ranked.len() {
            ranked.select_nth_unstable(count);
            ranked.truncate(count);
        }
        ranked.sort_unstable();
        ranked.into_iter().map(|(_, at)| &self.entries[at]).collect()
    }

    /// `best` is [`best_for`](Self::best_for) the call's weights.
    pub(crate) fn screen(
        &self,
        problem: &Problem,
        call: &CallRecord,
        answer: Checked,
        best: Option<&Entry>,
    ) -> Result<Screened, Failure> {
        let Checked { solution, point, bound, doubt, by_weights } = answer;
        refute(problem, call, bound, best)?;
        let known = best.into_iter().chain(&self.entries).any(|entry| covers(&entry.point, &point));
        let displaces = !known && self.entries.iter().any(|entry| covers(&point, &entry.point));
        Ok(Screened {
            solution,
            is_known: known,
            point,
            displaces,
            bound,
            doubt,
            by_weights,
            first_unseen: self.entries_made,
        })
    }

    /// Records an answer, and gives its point back.
    pub(crate) fn record(
        &mut self,
        problem: &Problem,
        call: CallRecord,
        answer: Screened,
    ) -> Result<Vec<f64>, Failure> {
        let Screened {
            solution,
            is_known,
            point,
            displaces,
            bound,
            doubt,
            by_weights,
            first_unseen,
        } = answer;
        self.doubt = self.doubt.max(doubt);
        let unseen = self.entries_since(first_unseen);
        let first_rival = if displaces { 0 } else { self.entries.len() - unseen.len() };
        let mut verdict = refute(problem, &call, bound, unseen);
        let is_new = || !unseen.iter().rev().any(|entry| covers(&entry.point, &point));
        if !is_known && is_new() {
            if let Some(cut) = self.cuts.broken_by(&point) {
                verdict = Err(problem.contradiction(&call, &point, &cut.call, cut.bound));
            }
            verdict = verdict.and_then(|()| {
                self.boxes.iter().try_for_each(|b| b.refute(problem, &call, &point))
            });
            if let Some(first) = self.entries.first() {
                verdict = verdict.and_then(|()| problem.check_steps(&call, &point, &first.point));
            }
            for old in self.entries.extract_if(first_rival.., |entry| covers(&point, &entry.point))
            {
                self.has_drifted |=
                    point.iter().zip(&old.point).any(|(y, x)| y - x > DRIFT * x.abs());
            }
            let (point, call, serial) = (point.clone(), call.clone(), self.entries_made);
            self.entries.push(Entry { solution, point, call, by_weights, serial });
            self.entries_made += 1;
        }
        if let Some(bound) = bound {
            self.add_cut(ProvenCut { call, bound });
        }
        verdict.map(|()| point)
    }

    /// Records that the search in `call` found nothing below these corners.
    pub(crate) fn add_boxes(
        &mut self,
        problem: &Problem,
        call: &CallRecord,
        corners: Vec<Box<[f64]>>,
    ) -> Result<(), Failure> {
        let ceiling = ceiling(&corners, problem.objectives());
        let near: Vec<_> =
            self.entries.iter().filter(|entry| strictly_below(&entry.point, &ceiling)).collect();
        let tree = (near.len().min(corners.len()) > FEW).then(|| {
            let points = near.iter().map(|entry| ((), &*entry.point));
            KdTree::new(problem.objectives(), points.collect(), f64::min)
        });
        for corner in corners {
            let empty = EmptyBox { call: call.number, corner };
            if tree.as_ref().is_none_or(|tree| tree.any(|y| strictly_below(y, &empty.corner))) {
                near.iter().try_for_each(|e| empty.refute(problem, &e.call, &e.point))?;
            }
            self.boxes.push(empty);
        }
        Ok(())
    }

    /// Replaces the entries by `solutions`, which are as good as all `efficient` points.
    pub(super) fn take_list(
        &mut self,
        problem: &Problem,
        call: &CallRecord,
        solutions: impl Iterator<Item = (Ticket, Vec<f64>)>,
        efficient: Vec<Vec<f64>>,
    ) -> Result<(), Failure> {
        if let Some((point, cut)) =
            efficient.iter().find_map(|y| Some((y, self.cuts.broken_by(y)?)))
        {
            return Err(problem.contradiction(call, point, &cut.call, cut.bound));
        }
        let mut known = std::mem::take(&mut self.entries);
        for (solution, point) in solutions {
            let (call, serial) =
                (CallRecord { number: call.number, weights: Vec::new() }, self.entries_made);
            let same = known.extract_if(.., |entry| entry.point == point).next();
            let entry = same.unwrap_or(Entry { solution, point, call, by_weights: false, serial });
            self.entries.push(Entry { serial, ..entry });
            self.entries_made += 1;
        }
        self.efficient = efficient;
        Ok(())
    }

    /// Records that the search in `call` found no weighted sum below `bound`.
    pub(crate) fn add_proven(
        &mut self,
        problem: &Problem,
        call: CallRecord,
        bound: f64,
    ) -> Result<(), Failure> {
        refute(problem, &call, Some(bound), &self.entries)?;
        self.add_cut(ProvenCut { call, bound });
        Ok(())
    }

    pub(crate) fn non_negative(&self, problem: &Problem) -> Option<NonNegative> {
        if problem.non_negative {
            return Some(NonNegative::Declared);
        }
        let shown = |j: usize| {
            let only_j =
                |weights: &[f64]| weights.iter().enumerate().all(|(k, &w)| (w > 0.0) == (k == j));
            self.cuts.iter().any(|cut| cut.bound >= 0.0 && only_j(&cut.call.weights))
        };
        (problem.all(Sense::Min) && (0..problem.objectives()).all(shown))
            .then_some(NonNegative::AxisCuts)
    }

    /// Ratios where they have a meaning, unless a gap is wanted, and otherwise shares of the ranges seen.
    pub(crate) fn measure(&self, problem: &Problem, wants_gap: bool) -> Measure {
        let scale = |j: usize| {
            let values = || self.entries.iter().map(|entry| entry.point[j]);
            let low = values().fold(f64::INFINITY, f64::min);
            let high = values().fold(f64::NEG_INFINITY, f64::max);
            // An objective that looks constant so far may not be, so it still needs a scale.
            let scale = if at_most(high, low) { high.abs() } else { high - low };
            if scale.is_normal() { scale } else { 1.0 }
        };
        match self.non_negative(problem).filter(|_| !wants_gap) {
            Some(_) if problem.all(Sense::Min) => Measure::MinRatio,
            Some(_) if problem.all(Sense::Max) => Measure::MaxRatio,
            _ => Measure::Gap((0..problem.objectives()).map(scale).collect()),
        }
    }

    pub(crate) fn claims(&self, problem: &Problem, measure: Measure) -> Claims {
        let mut claims = Claims::new(measure, problem.objectives()).within(&problem.scope);
        self.cuts.iter().for_each(|cut| claims.add_cut(&cut.call.weights, cut.bound));
        claims.add_boxes(self.boxes.iter().map(|empty| empty.corner.clone()));
        claims
    }

    pub(crate) fn add_cut(&mut self, cut: ProvenCut) {
        let Some(stride) = &mut self.cut_stride else { return self.cuts.push(cut) };
        if cut.call.number.is_multiple_of(*stride) {
            self.cuts.push(cut);
        }
        if self.cuts.len() > CUTS_ALWAYS_KEPT + CUTS_PER_SOLUTION * self.entries.len() {
            *stride *= 2;
            self.cuts.retain(|cut| cut.call.number.is_multiple_of(*stride));
        }
    }
}

/// Fails if one of `entries` beats the bound that `call` claims.
fn refute<'a>(
    problem: &Problem,
    call: &CallRecord,
    bound: Option<f64>,
    entries: impl IntoIterator<Item = &'a Entry>,
) -> Result<(), Failure> {
    let Some(bound) = bound else { return Ok(()) };
    match entries.into_iter().find(|entry| breaks(&call.weights, bound, &entry.point)) {
        Some(entry) => Err(problem.contradiction(&entry.call, &entry.point, call, bound)),
        None => Ok(()),
    }
}
