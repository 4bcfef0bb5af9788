//! The part of the network that routes with a small weighted sum can use, as a graph of its own.

use std::convert::Infallible;

use super::ShortestPath;
use super::labels::{Label, Labels};
use super::pool::Loan;
use super::queue::Queue;

/// An arc of a [`Corridor`].
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) tail: u32,
    pub(super) head: u32,
    /// The network's forward arc.
    pub(super) arc: u32,
}

/// Nodes are numbered afresh, with the target as 0.
pub(super) struct Corridor {
    pub(super) source: u32,
    /// Sorted by tail.
    pub(super) links: Vec<Link>,
    first_out: Vec<u32>,
    /// The places in `links`, sorted by head.
    by_head: Vec<u32>,
    first_in: Vec<u32>,
}

impl Corridor {
    pub(super) const TARGET: u32 = 0;

    /// The arcs on routes whose weighted sum is below `limit`; `None` if there is no such route.
    /// `from_source` is an A* search that has gone as far as that.
    pub(super) fn new(
        query: &ShortestPath,
        weights: &[f64],
        from_source: &Labels,
        limit: f64,
    ) -> Option<Self> {
        let network = &query.network;
        let to_target = back_from_target(query, weights, from_source, limit);

        let mut places = network.lend_places();
        (0..).zip(to_target.reached()).for_each(|(place, &node)| places[node as usize] = place);
        let (arcs, mut links) = (network.forward(), Vec::new());
        for (tail, &node) in (0..).zip(to_target.reached()).skip(1) {
            let left = limit - from_source.distance(node);
            let fits = |&arc: &u32| {
                arcs.weighted(arc, weights) + to_target.distance(arcs.head(arc)) < left
            };
            let link = |arc| Link { tail, head: places[arcs.head(arc) as usize], arc };
            links.extend(arcs.leaving(node).filter(fits).map(link));
        }
        let is_reached = to_target.distance(query.source).is_finite();
        is_reached
            .then(|| Self::of(links, to_target.reached().len(), places[query.source as usize]))
    }

    fn of(links: Vec<Link>, nodes: usize, source: u32) -> Self {
        let starts = |end: fn(&Link) -> u32| {
            let mut first = vec![0; nodes + 1];
            links.iter().for_each(|link| first[end(link) as usize + 1] += 1);
            (0..nodes).for_each(|node| first[node + 1] += first[node]);
            first
        };
        let (first_out, first_in) = (starts(|link| link.tail), starts(|link| link.head));
        let (mut next, mut by_head) = (first_in.clone(), vec![0; links.len()]);
        for (place, link) in (0..).zip(&links) {
            by_head[next[link.head as usize] as usize] = place;
            next[link.head as usize] += 1;
        }
        Self { source, links, first_out, by_head, first_in }
    }

    pub(super) fn nodes(&self) -> usize {
        self.first_out.len() - 1
    }

    /// The places in `links` of the arcs that leave `node`.
    #[inline]
    pub(super) fn leaving(&self, node: u32) -> std::ops::Range<usize> {
        self.first_out[node as usize] as usize..self.first_out[node as usize + 1] as usize
    }

    /// Each node's distance to the target, where `cost` gives that of a place in `links`.
    pub(super) fn distances(&self, cost: impl Fn(usize) -> f64, queue: &mut Queue) -> Vec<f64> {
        let total: f64 = (0..self.links.len()).map(&cost).sum();
        queue.reset(0.0, total / self.links.len() as f64 / 2.0);
        queue.push(0.0, Self::TARGET);
        let mut distances = vec![f64::INFINITY; self.nodes()];
        distances[Self::TARGET as usize] = 0.0;
        let mut batch = Vec::new();
        while queue.take(&mut batch, f64::INFINITY).is_finite() {
            for &(reached, node) in &batch {
                if reached > distances[node as usize] {
                    continue;
                }
                let entering = self.first_in[node as usize] as usize
                    ..self.first_in[node as usize + 1] as usize;
                for &place in &self.by_head[entering] {
                    let (tail, distance) =
                        (self.links[place as usize].tail, reached + cost(place as usize));
                    if distance < distances[tail as usize] {
                        distances[tail as usize] = distance;
                        queue.push(distance, tail);
                    }
                }
            }
        }
        distances
    }
}

/// The distances to the target, for the nodes on some route below `limit`.
fn back_from_target(
    query: &ShortestPath,
    weights: &[f64],
    from_source: &Labels,
    limit: f64,
) -> Loan<Labels> {
    let arcs = query.network.backward();
    let mut labels = query.network.lend_labels();
    labels.start(query.target, 0.0, query.network.bucket_width(weights));
    let Ok(()) = labels.search::<Infallible>(
        |_| limit,
        |labels, reached, node| {
            if reached > labels.distance(node) {
                return Ok(());
            }
            for arc in arcs.leaving(node) {
                let (next, distance) = (arcs.head(arc), reached + arcs.weighted(arc, weights));
                if distance < labels.distance(next) && from_source.distance(next) + distance < limit
                {
                    labels.set(next, Label { distance, parent: node, arc }, distance);
                }
            }
            Ok(())
        },
    );
    labels
}
