//! The cuts of a run, and the test of a new point against all of them.

use std::ops::Deref;

use super::problem::breaks;
use crate::certificate::LinearForms;
use crate::{CallRecord, TOLERANCE};

/// Every feasible point y has `call.weights · y >= bound`.
pub(crate) struct ProvenCut {
    pub(crate) call: CallRecord,
    pub(crate) bound: f64,
}

pub(crate) struct Cuts {
    objectives: usize,
    list: Vec<ProvenCut>,
    /// How far a point clears each cut, with half the tolerance added. It is quick to find, and
    /// negative wherever the cut is broken.
    clearances: LinearForms,
}

impl Cuts {
    pub(super) fn new(objectives: usize) -> Self {
        Self { objectives, list: Vec::new(), clearances: LinearForms::new(objectives) }
    }

    pub(super) fn push(&mut self, cut: ProvenCut) {
        let constant = TOLERANCE / 2.0 * cut.bound.abs() - cut.bound;
        self.clearances.push(cut.call.weights.iter().copied(), constant);
        self.list.push(cut);
    }

    /// Removes them all, and returns them.
    pub(super) fn take(&mut self) -> Vec<ProvenCut> {
        std::mem::replace(self, Self::new(self.objectives)).list
    }

    pub(super) fn retain(&mut self, wanted: impl Fn(&ProvenCut) -> bool) {
        self.take().into_iter().filter(wanted).for_each(|cut| self.push(cut));
    }

    /// The first cut that `point` breaks.
    pub(super) fn broken_by(&self, point: &[f64]) -> Option<&ProvenCut> {
        if self.clearances.least(point, 0, 0.0).0 > 0.0 {
            return None;
        }
        self.list.iter().find(|cut| breaks(&cut.call.weights, cut.bound, point))
    }
}

impl Deref for Cuts {
    type Target = [ProvenCut];

    fn deref(&self) -> &[ProvenCut] {
        &self.list
    }
}
