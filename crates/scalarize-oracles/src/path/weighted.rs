//! One weighted-sum call: A*, then further searches among its ties where a weight is negligible.

use scalarize_core::{Call, OracleError, TOLERANCE};

use super::guide::Estimate;
use super::labels::{Label, Labels};
use super::pool::Loan;
use super::{Route, STEPS_OF_A_NODE, ShortestPath, with_objectives};
use crate::shared::costs::dot;

/// Distances this close, relative to the route's, differ by rounding alone.
const ROUNDING: f64 = TOLERANCE / 1e4;
const STEPS_BETWEEN_CLOCK_READS: usize = 1 << 14;

/// An A* search from the source, which can be continued.
pub(super) struct Forward<'a> {
    query: &'a ShortestPath,
    estimate: Estimate<'a>,
    pub(super) labels: Loan<Labels>,
}

impl Forward<'_> {
    /// Continues until no key is below what `limit` makes of the target's distance.
    pub(super) fn settle(
        &mut self,
        call: &Call<'_, Route>,
        limit: impl Fn(f64) -> f64,
    ) -> Result<(), OracleError> {
        let target = self.query.target;
        self.settle_below(call, &|labels| limit(labels.distance(target)))
    }

    /// Continues until no key is below `limit`, which is asked before each batch.
    pub(super) fn settle_below(
        &mut self,
        call: &Call<'_, Route>,
        limit: &dyn Fn(&Labels) -> f64,
    ) -> Result<(), OracleError> {
        let (query, estimate) = (self.query, &self.estimate);
        let (arcs, mut steps, mut expanded) = (query.network.forward(), Vec::new(), 0);
        with_objectives!(estimate.weights.len(), |p| {
            self.labels.search(limit, |labels, batch| {
                call.spend(STEPS_OF_A_NODE * batch.len());
                expanded += batch.len();
                if expanded > STEPS_BETWEEN_CLOCK_READS {
                    expanded = 0;
                    if call.should_stop() {
                        return Err(OracleError::Stopped);
                    }
                }
                let (weights, rest) = (&estimate.weights[..p], |node| estimate.at(node, p));
                for step in labels.improving(arcs, weights, batch, rest, &mut steps) {
                    let (head, distance) = (step.head, step.label.distance);
                    if distance < labels.distance(head) && query.may_enter(head) {
                        labels.set(head, step.label, distance + rest(head));
                    }
                }
                Ok(())
            })
        })
    }
}

impl ShortestPath {
    /// The forward arcs of an efficient route with the least weighted sum.
    pub(super) fn best_route(&self, call: &Call<'_, Route>) -> Result<Vec<u32>, OracleError> {
        let (arcs, weights) = (self.network.forward(), call.weights());
        self.network.costs().check_weights(weights)?;
        let mut search = self.begin(self.estimate(call)?);
        search.settle(call, |best| best)?;
        let mut route = self.route_in(&search.labels);

        // Rounding hides a real gain in an objective whose share of the sum is this small.
        let negligible = search.labels.distance(self.target) * ROUNDING / TOLERANCE;
        let point = arcs.point(&route);
        if point.iter().zip(weights).any(|(&y, weight)| y > 0.0 && weight * y <= negligible) {
            search.settle(call, |best| (best * (1.0 + TOLERANCE)).next_up())?;
            while let Some(better) = self.better_tie(weights, &arcs.point(&route), &search.labels) {
                route = better;
            }
        }
        Ok(route)
    }

    /// An A* search that has yet to take its first step.
    pub(super) fn begin<'a>(&'a self, estimate: Estimate<'a>) -> Forward<'a> {
        let (mut labels, weights) = (self.network.lend_labels(), estimate.weights);
        let key = estimate.at(self.source, weights.len());
        labels.start(self.source, key, self.network.bucket_width(weights) / 2.0);
        Forward { query: self, estimate, labels }
    }

    fn route_in(&self, labels: &Labels) -> Vec<u32> {
        labels.arcs_to_root(self.target).into_iter().rev().collect()
    }

    #[inline]
    pub(super) fn may_enter(&self, node: u32) -> bool {
        !self.barred.contains(node as usize) && self.potentials.in_reach(node)
    }

    /// Among the best routes in `first`, one that beats `point` under the weights 1/`point`.
    ///
    /// If there is none, `point` is efficient. Each success lowers the product of the values, so
    /// repeating it ends.
    fn better_tie(&self, weights: &[f64], point: &[f64], first: &Labels) -> Option<Vec<u32>> {
        let (arcs, best) = (self.network.forward(), first.distance(self.target));
        let relative = |costs: &[f64]| -> f64 {
            costs.iter().zip(point).map(|(&cost, y)| if cost > 0.0 { cost / y } else { 0.0 }).sum()
        };
        let mut labels = self.network.lend_labels();
        labels.start(self.source, 0.0, 0.0);
        while let Some((reached, node)) = labels.queue.pop().filter(|&(_, at)| at != self.target) {
            if reached > labels.distance(node) {
                continue;
            }
            for arc in arcs.leaving(node) {
                let (next, costs) = (arcs.head(arc), arcs.costs(arc));
                let detour = first.distance(node) + dot(weights, costs) - first.distance(next);
                let distance = reached + relative(costs);
                if detour.abs() <= best * ROUNDING && distance < labels.distance(next) {
                    labels.set(next, Label { distance, parent: node, arc }, distance);
                }
            }
        }
        let gains = labels.distance(self.target) < relative(point) - TOLERANCE / 2.0;
        // The rounding allowed at each arc must not add up to a real loss.
        let still_best =
            |route: &Vec<u32>| dot(weights, &arcs.point(route)) <= best * (1.0 + TOLERANCE / 10.0);
        gains.then(|| self.route_in(&labels)).filter(still_best)
    }
}
