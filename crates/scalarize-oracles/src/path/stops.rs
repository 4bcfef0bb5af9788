//! The routes among some stops of a network, of which a closed walk is made.

use std::collections::HashMap;
use std::sync::Arc;

use fixedbitset::FixedBitSet;
use petgraph::graph::NodeIndex;
use scalarize_core::{Adaptive, Answer, Call, Method, OracleError, Status};

use super::labels::Labels;
use super::network::Network;
use super::pool::Loan;
use super::{Route, STEPS_OF_A_NODE, with_objectives};
use crate::InstanceError;
use crate::shared::costs::Costs;
use crate::shared::walk::Walk;

const STEPS_BETWEEN_CLOCK_READS: usize = 1 << 14;

/// The arcs of a route, in order.
pub(crate) type Leg = Vec<u32>;

/// Nodes that can all be reached from each other. They are counted from 0, in the order given.
#[derive(Clone, Debug)]
pub(crate) struct Stops {
    /// No stop is a zone in it, so the distances among stops keep the triangle inequality.
    network: Network,
    nodes: Vec<u32>,
    numbers: Arc<HashMap<u32, usize>>,
    barred: FixedBitSet,
}

impl Stops {
    /// A stop that is named twice counts once.
    pub(crate) fn new(
        network: &Network,
        stops: impl IntoIterator<Item = NodeIndex>,
    ) -> Result<Self, InstanceError> {
        let (mut nodes, mut numbers) = (Vec::new(), HashMap::new());
        for stop in stops {
            let node = network.node(stop)?;
            numbers.entry(node).or_insert_with(|| {
                nodes.push(node);
                nodes.len() - 1
            });
        }
        let &first = nodes.first().ok_or(InstanceError::Empty)?;
        let (network, barred) = (network.without_zones(&nodes), network.barred(&nodes));
        for (arcs, is_outward) in [(network.forward(), true), (network.backward(), false)] {
            let (mut is_seen, mut pending) = (barred.clone(), vec![first]);
            is_seen.insert(first as usize);
            while let Some(node) = pending.pop() {
                pending
                    .extend(arcs.heads(node).iter().filter(|&&next| !is_seen.put(next as usize)));
            }
            if let Some(&missed) = nodes.iter().find(|&&node| !is_seen.contains(node as usize)) {
                let (from, to) = if is_outward { (first, missed) } else { (missed, first) };
                return Err(InstanceError::Unreachable { from: from as usize, to: to as usize });
            }
        }
        Ok(Self { network, nodes, numbers: Arc::new(numbers), barred })
    }

    pub(crate) fn count(&self) -> usize {
        self.nodes.len()
    }

    /// A row for each arc.
    pub(crate) fn costs(&self) -> &Costs {
        self.network.costs()
    }

    /// Whether every arc has a reverse of equal cost.
    pub(crate) fn are_symmetric(&self) -> bool {
        self.network.is_symmetric()
    }

    /// A value that no route is above, since it leaves each node at most once.
    pub(crate) fn longest(&self, objective: usize) -> f64 {
        self.network.forward().longest(objective)
    }

    /// Dijkstra's search from a stop, until the stops `to` are settled.
    fn search(
        &self,
        call: &Call<'_, Walk>,
        from: usize,
        to: impl Iterator<Item = usize>,
        should_stop: &dyn Fn() -> bool,
    ) -> Result<Loan<Labels>, OracleError> {
        let (arcs, mut steps, mut expanded) = (self.network.forward(), Vec::new(), 0);
        let (weights, mut labels) = (call.weights(), self.network.lend_labels());
        labels.start(self.nodes[from], 0.0, self.network.bucket_width(weights));
        if should_stop() {
            return Err(OracleError::Stopped);
        }
        for target in to.map(|stop| self.nodes[stop]) {
            with_objectives!(weights.len(), |p| labels.search(
                |labels| labels.distance(target),
                |labels, batch| {
                    call.spend(STEPS_OF_A_NODE * batch.len());
                    expanded += batch.len();
                    if expanded > STEPS_BETWEEN_CLOCK_READS {
                        expanded = 0;
                        if should_stop() {
                            return Err(OracleError::Stopped);
                        }
                    }
                    for step in labels.improving(arcs, &weights[..p], batch, |_| 0.0, &mut steps) {
                        if step.label.distance < labels.distance(step.head)
                            && !self.barred.contains(step.head as usize)
                        {
                            labels.set(step.head, step.label, step.label.distance);
                        }
                    }
                    Ok(())
                },
            ))?;
        }
        Ok(labels)
    }

    /// Adds the least weighted sum from one stop to each of the stops `to` to `lengths`.
    pub(crate) fn measure(
        &self,
        call: &Call<'_, Walk>,
        from: usize,
        to: impl Iterator<Item = usize> + Clone,
        lengths: &mut Vec<f64>,
    ) -> Result<(), OracleError> {
        let labels = self.search(call, from, to.clone(), &|| call.should_stop())?;
        lengths.extend(to.map(|stop| labels.distance(self.nodes[stop])));
        Ok(())
    }

    /// A leg with the least weighted sum.
    pub(crate) fn best_leg(
        &self,
        call: &Call<'_, Walk>,
        from: usize,
        to: usize,
    ) -> Result<Leg, OracleError> {
        let labels = self.search(call, from, [to].into_iter(), &|| false)?;
        Ok(labels.arcs_to_root(self.nodes[to]).into_iter().rev().collect())
    }

    /// Legs that are within a factor of every other, and that factor. It aims for `goal`.
    pub(crate) fn efficient_legs(
        &self,
        [from, to]: [usize; 2],
        goal: f64,
        call: &Call<'_, Walk>,
    ) -> Result<(Vec<Leg>, f64), OracleError> {
        if call.should_stop() {
            return Err(OracleError::Stopped);
        }
        let query = self.network.query(self.nodes[from].into(), self.nodes[to].into());
        let left =
            call.deadline().map(|end| end.saturating_duration_since(std::time::Instant::now()));
        let method = left.into_iter().fold(Adaptive::factor(goal).threads(1), Method::time_limit);
        let front = method.run(&query.map_err(OracleError::failed)?);
        if call.should_stop() {
            return Err(OracleError::Stopped);
        }
        let front = front.map_err(OracleError::failed)?;
        call.spend(4 * self.costs().len() + 20_000 * front.calls() as usize);
        let factor = front.factor().filter(|_| front.status() == Status::Reached);
        let legs = front.tradeoffs().iter().map(|tradeoff| self.arcs_of(tradeoff.solution()));
        Ok((legs.collect(), factor.ok_or(OracleError::Undecided)?))
    }

    fn arcs_of(&self, route: &Route) -> Leg {
        let arc = |(tail, edge): (&NodeIndex, &petgraph::graph::EdgeIndex)| {
            let mut leaving = self.network.forward().leaving(tail.index() as u32);
            leaving.find(|&arc| self.network.edge(arc) as usize == edge.index())
        };
        route.nodes().iter().zip(route.edges()).filter_map(arc).collect()
    }

    /// The way back along a leg that starts at the stop `from`, where the arcs are symmetric.
    pub(crate) fn turned(&self, from: usize, leg: &[u32]) -> Leg {
        let arcs = self.network.forward();
        let tails = std::iter::once(self.nodes[from]).chain(leg.iter().map(|&arc| arcs.head(arc)));
        let back = tails.zip(leg).filter_map(|(tail, &arc)| arcs.mirror(tail, arc));
        back.collect::<Leg>().into_iter().rev().collect()
    }

    /// The walk along these arcs, which lead from stop 0 back to it.
    pub(crate) fn answer(&self, arcs: &[u32]) -> Answer<Walk> {
        let route = self.network.route(self.nodes[0], arcs);
        route.map(|Route { nodes, edges }| Walk::new(nodes, edges))
    }

    /// The stops in the order in which a walk first meets them, if it meets all.
    pub(crate) fn order_of(&self, walk: &Walk) -> Option<Vec<usize>> {
        let mut is_met = FixedBitSet::with_capacity(self.count());
        let stops = walk.nodes().iter().filter_map(|node| self.numbers.get(&(node.index() as u32)));
        let order: Vec<_> = stops.copied().filter(|&stop| !is_met.put(stop)).collect();
        (order.len() == self.count()).then_some(order)
    }
}
