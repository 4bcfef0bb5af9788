//! What the ledger of a run proves.

use super::Driver;
use crate::certificate::{Measure, Proof, score_of};
use crate::point::{at_most, lexicographic};
use crate::stop::Grace;
use crate::{NonNegative, Progress, Sense};

/// A score in the terms of its measure.
#[derive(Clone, Copy, Default)]
pub(super) struct Quality {
    pub(super) factor: Option<f64>,
    pub(super) gap: Option<f64>,
}

impl Quality {
    pub(super) fn of(score: f64, measure: &Measure) -> Self {
        let proven = score.is_finite().then(|| measure.snap(score, 1.0));
        match measure {
            Measure::Gap(_) => Self { factor: None, gap: proven.map(|score| score - 1.0) },
            _ => Self { factor: proven, gap: None },
        }
    }
}

impl Driver<'_> {
    pub(crate) fn non_negative(&self) -> Option<NonNegative> {
        if self.problem.non_negative {
            return Some(NonNegative::Declared);
        }
        let shown = |j: usize| {
            let only_j =
                |weights: &[f64]| weights.iter().enumerate().all(|(k, &w)| (w > 0.0) == (k == j));
            self.ledger.cuts.iter().any(|cut| cut.bound >= 0.0 && only_j(&cut.call.weights))
        };
        let all_shown = self.problem.all(Sense::Min) && (0..self.problem.objectives()).all(shown);
        all_shown.then_some(NonNegative::AxisCuts)
    }

    /// Ratios where they have a meaning, and otherwise shares of the ranges seen.
    pub(super) fn measure(&self) -> Measure {
        match (&self.fixed_measure, self.non_negative().filter(|_| !self.wants_gap)) {
            (Some(measure), _) => measure.clone(),
            (None, Some(_)) if self.problem.all(Sense::Min) => Measure::MinRatio,
            (None, Some(_)) if self.problem.all(Sense::Max) => Measure::MaxRatio,
            _ => self.gap_measure(),
        }
    }

    /// Keeps the present measure for the rest of the run.
    pub(crate) fn fix_measure(&mut self) -> Measure {
        self.fixed_measure.insert(self.measure()).clone()
    }

    pub(super) fn gap_measure(&self) -> Measure {
        let scale = |j: usize| {
            let values = || self.ledger.entries.iter().map(|entry| entry.point[j]);
            let low = values().fold(f64::INFINITY, f64::min);
            let high = values().fold(f64::NEG_INFINITY, f64::max);
            // An objective that looks constant so far may not be, so it still needs a scale.
            let scale = if at_most(high, low) { high.abs() } else { high - low };
            if scale.is_normal() { scale } else { 1.0 }
        };
        Measure::Gap((0..self.problem.objectives()).map(scale).collect())
    }

    pub(super) fn proof(&self) -> Proof {
        let mut proof = Proof::new(self.measure(), self.problem.objectives());
        self.ledger.cuts.iter().for_each(|cut| proof.add_cut(&cut.call.weights, cut.bound));
        proof.add_boxes(self.ledger.boxes.iter().map(|empty| empty.corner.clone()));
        proof
    }

    /// Reports progress, for a method that keeps no score of its own. The score is found afresh
    /// each time the calls have doubled, and stays true in between.
    pub(crate) fn report(&mut self) {
        if self.options.on_progress.is_some() && self.calls >= 2 * self.scored_at {
            let mut points: Vec<_> =
                self.ledger.entries.iter().map(|entry| &*entry.point).collect();
            points.sort_by(|a, b| lexicographic(a, b));
            let proof = self.proof();
            self.quality =
                Quality::of(score_of(&points, &proof, &Grace::after(&self.stop)), &proof.measure);
            self.scored_at = self.calls;
        }
        self.send_progress(self.quality);
    }

    pub(crate) fn report_score(&mut self, score: f64) {
        self.last_score = score;
        self.send_progress(Quality::of(score, &self.measure()));
    }

    pub(super) fn send_progress(&self, Quality { factor, gap }: Quality) {
        if let Some(reporter) = &self.options.on_progress {
            let (calls, solutions) = (self.calls, self.ledger.entries.len());
            reporter.0(&Progress { calls, solutions, factor, gap });
        }
    }
}
