//! One weighted-sum call: A*, and a second search that breaks ties where a weight is 0.

use scalarize_core::{Call, OracleError, TOLERANCE};

use super::labels::{Label, Labels};
use super::{Route, ShortestPath};
use crate::costs::dot;

/// Distances this close, relative to their size, differ by rounding alone.
const ROUNDING: f64 = TOLERANCE / 1e4;
const STEPS_BETWEEN_CLOCK_READS: u32 = 1 << 14;

impl ShortestPath {
    /// The forward arcs of an efficient route with the least weighted sum.
    pub(super) fn best_route(&self, call: &Call<'_, Route>) -> Result<Vec<u32>, OracleError> {
        let (weights, costs) = (call.weights(), self.network.costs());
        costs.check_weights(weights)?;
        let tie_break = costs.tie_break(weights);
        let mut labels = self.network.lend_labels();
        self.search(call, tie_break.is_some(), &mut labels)?;
        let efficient = tie_break.and_then(|second| self.break_ties(weights, &second, &labels));
        Ok(efficient.unwrap_or_else(|| self.route_in(&labels)))
    }

    fn route_in(&self, labels: &Labels) -> Vec<u32> {
        labels.arcs_to_root(self.target).into_iter().rev().collect()
    }

    /// Settles the target, and with `all_ties` every other node on a best route.
    fn search(
        &self,
        call: &Call<'_, Route>,
        all_ties: bool,
        labels: &mut Labels,
    ) -> Result<(), OracleError> {
        let (arcs, weights) = (self.network.forward(), call.weights());
        labels.start(self.source, self.potentials.weighted(self.source, weights));
        let mut steps = 0_u32;
        while let Some((key, node)) = labels.queue.pop() {
            let best = labels.distance(self.target);
            if key >= best && (!all_ties || key > best * (1.0 + TOLERANCE)) {
                break;
            }
            let reached = labels.distance(node);
            if key > reached + self.potentials.weighted(node, weights) {
                continue;
            }
            steps = steps.wrapping_add(1);
            if steps.is_multiple_of(STEPS_BETWEEN_CLOCK_READS) && call.should_stop() {
                return Err(OracleError::Stopped);
            }
            for arc in arcs.leaving(node) {
                let (next, distance) = (arcs.head(arc), reached + dot(weights, arcs.costs(arc)));
                if distance < labels.distance(next) && self.potentials.in_reach(next) {
                    let key = distance + self.potentials.weighted(next, weights);
                    labels.set(next, Label { distance, parent: node, arc }, key);
                }
            }
        }
        Ok(())
    }

    /// Among the best routes in `first`, one that is best under the `second` weights. `None` if
    /// the rounding allowed at each arc has added up to a real loss.
    fn break_ties(&self, weights: &[f64], second: &[f64], first: &Labels) -> Option<Vec<u32>> {
        let arcs = self.network.forward();
        let mut labels = self.network.lend_labels();
        labels.start(self.source, 0.0);
        while let Some((reached, node)) =
            labels.queue.pop().filter(|&(_, node)| node != self.target)
        {
            if reached > labels.distance(node) {
                continue;
            }
            for arc in arcs.leaving(node) {
                let (next, costs) = (arcs.head(arc), arcs.costs(arc));
                let (via_arc, best) =
                    (first.distance(node) + dot(weights, costs), first.distance(next));
                let is_tight = best.is_finite() && via_arc <= best * (1.0 + ROUNDING);
                let distance = reached + dot(second, costs);
                if is_tight && distance < labels.distance(next) {
                    labels.set(next, Label { distance, parent: node, arc }, distance);
                }
            }
        }
        let route = self.route_in(&labels);
        let limit = first.distance(self.target) * (1.0 + TOLERANCE / 10.0);
        let found = labels.distance(self.target).is_finite();
        (found && dot(weights, &arcs.point(&route)) <= limit).then_some(route)
    }
}
