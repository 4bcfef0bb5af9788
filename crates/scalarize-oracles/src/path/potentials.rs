//! Lower bounds on each objective's distance to the target.
//!
//! Each objective's backward search finds a best route for it. The search stops once it is further
//! out than any of those routes is long, so a route through a node that no search reached is no
//! better than they are, in any objective.

use scalarize_core::Bounds;

use super::labels::{Label, Labels};
use super::network::Network;
use super::pool::Loan;

/// A row of distances for each node, ∞ unless set.
pub(super) struct Distances {
    values: Vec<f64>,
    objectives: usize,
    in_reach: Vec<bool>,
    reached: Vec<u32>,
}

impl Distances {
    pub(super) fn new(nodes: usize, objectives: usize) -> Self {
        let values = vec![f64::INFINITY; nodes * objectives];
        Self { values, objectives, in_reach: vec![false; nodes], reached: Vec::new() }
    }

    fn clear(&mut self) {
        for node in self.reached.drain(..) {
            self.values[node as usize * self.objectives..][..self.objectives].fill(f64::INFINITY);
            self.in_reach[node as usize] = false;
        }
    }

    fn copy(&mut self, objective: usize, labels: &Labels) {
        for &node in labels.reached() {
            self.values[node as usize * self.objectives + objective] = labels.distance(node);
            if !std::mem::replace(&mut self.in_reach[node as usize], true) {
                self.reached.push(node);
            }
        }
    }
}

/// One objective's backward search, which can be resumed.
struct Backward<'a> {
    network: &'a Network,
    source: u32,
    objective: usize,
    labels: Loan<Labels>,
    /// No node that is still queued or unreached is nearer than this.
    radius: f64,
}

impl Backward<'_> {
    /// Settles nodes until the radius is at least `goal`, or the source's distance if that is less
    /// and `until_source` is set.
    fn grow(&mut self, goal: f64, until_source: bool) {
        let (arcs, labels) = (self.network.backward(), &mut *self.labels);
        while let Some((distance, node)) = labels.queue.pop() {
            if distance > labels.distance(node) {
                continue;
            }
            self.radius = distance;
            if distance >= goal || (until_source && distance >= labels.distance(self.source)) {
                return labels.queue.push(distance, node);
            }
            for arc in arcs.leaving(node) {
                let (next, distance) = (arcs.head(arc), distance + arcs.costs(arc)[self.objective]);
                if distance < labels.distance(next)
                    && (!self.network.is_zone(next) || next == self.source)
                {
                    labels.set(next, Label { distance, parent: node, arc }, distance);
                }
            }
        }
    }
}

#[derive(Debug)]
pub(super) struct Potentials {
    distances: Loan<Distances>,
    /// How far each search went. Capping distances there keeps them consistent.
    radii: Vec<f64>,
    /// Points of routes that between them are best in every objective.
    extremes: Vec<Vec<f64>>,
}

impl Potentials {
    /// `None` if there is no route.
    pub(super) fn new(network: &Network, source: u32, target: u32) -> Option<Self> {
        let mut extremes: Vec<Vec<f64>> = Vec::new();
        let mut searches = Vec::new();
        for objective in 0..network.objectives() {
            let mut labels = network.lend_labels();
            let alone: Vec<_> =
                (0..network.objectives()).map(|j| f64::from(j == objective)).collect();
            labels.start(target, 0.0, network.spread(&alone));
            let mut search = Backward { network, source, objective, labels, radius: 0.0 };
            let known = extremes.iter().map(|y| y[objective]).fold(f64::INFINITY, f64::min);
            search.grow(known, true);
            if search.labels.distance(source) < known {
                extremes.push(network.backward().point(&search.labels.arcs_to_root(source)));
            } else if extremes.is_empty() {
                return None;
            }
            searches.push(search);
        }
        let mut distances = network.lend_distances();
        distances.clear();
        let finish = |mut search: Backward<'_>| {
            search.grow(extremes.iter().map(|y| y[search.objective]).fold(0.0, f64::max), false);
            distances.copy(search.objective, &search.labels);
            search.radius
        };
        let radii = searches.into_iter().map(finish).collect();
        Some(Self { distances, radii, extremes })
    }

    /// Whether routes through `node` need to be looked at.
    #[inline]
    pub(super) fn in_reach(&self, node: u32) -> bool {
        self.distances.in_reach[node as usize]
    }

    /// For each objective, a lower bound on the distance from `node` to the target.
    #[inline]
    pub(super) fn of(&self, node: u32) -> impl Iterator<Item = f64> {
        let row = &self.distances.values[node as usize * self.radii.len()..][..self.radii.len()];
        row.iter().zip(&self.radii).map(|(&h, &radius)| if h < radius { h } else { radius })
    }

    #[inline]
    pub(super) fn weighted(&self, node: u32, weights: &[f64]) -> f64 {
        self.of(node).zip(weights).fold(0.0, |sum, (h, weight)| sum + weight * h)
    }

    pub(super) fn bounds(&self, network: &Network) -> Vec<Bounds> {
        let arcs = network.forward();
        let range = |j: usize| {
            let values = || self.extremes.iter().map(|y| y[j]);
            let dearest =
                |&node: &u32| arcs.leaving(node).map(|a| arcs.costs(a)[j]).fold(0.0, f64::max);
            // With two objectives, the best route in one is the worst efficient one in the other.
            // With more, all that is known is that a route leaves each node at most once.
            let upper = if self.radii.len() <= 2 || self.extremes.len() == 1 {
                values().fold(0.0, f64::max)
            } else {
                self.distances.reached.iter().map(dearest).sum()
            };
            Bounds::new(values().fold(f64::INFINITY, f64::min), upper)
        };
        (0..self.radii.len()).map(range).collect()
    }
}
