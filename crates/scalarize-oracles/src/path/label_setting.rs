//! One pass of label setting inside a corridor, best weighted sum first.
//!
//! Routes near the hull come first, and each shrinks the region, so a pass ends long before it has
//! listed every route.

use scalarize_core::{Call, OracleError, Region, Searched};

use super::corridor::Corridor;
use super::frontier::Frontier;
use super::queue::Queue;
use super::{Route, ShortestPath, with_objectives};
use crate::shared::costs::dot;

const LABELS_BETWEEN_CLOCK_READS: usize = 1 << 10;
/// A pass with a budget must have raised the weighted sum by this share of its way once it has
/// settled a label for each arc. Otherwise routes tie in masses, and the budget will not do.
const LEAST_HEADWAY: f64 = 0.01;

/// The work of settling one label.
pub(super) fn steps_of_a_label(objectives: usize) -> usize {
    12 * objectives.pow(3)
}

/// A way from the source: the way before, then a stretch from one link to another.
#[derive(Clone, Copy)]
struct Way {
    before: u32,
    first: u32,
    last: u32,
}

/// The way of no arcs.
const START: u32 = 0;

pub(super) struct Search<'a> {
    pub(super) query: &'a ShortestPath,
    pub(super) call: &'a Call<'a, Route>,
    pub(super) corridor: &'a Corridor,
    pub(super) region: &'a mut Region<Route>,
    /// Only routes with a smaller weighted sum are in the corridor.
    pub(super) limit: f64,
    pub(super) queue: &'a mut Queue,
    /// The routes handed to the region.
    pub(super) added: usize,
}

/// Lower bounds on the rest of the way: for each node, one an objective and then the weighted sum.
struct Remaining(Vec<f64>);

impl Remaining {
    fn new(corridor: &Corridor, costs: &[f64], weights: &[f64], queue: &mut Queue) -> Self {
        let p = weights.len();
        let sums: Vec<_> = costs.chunks_exact(p).map(|row| dot(weights, row)).collect();
        let mut columns: Vec<_> =
            (0..p).map(|j| corridor.distances(|link| costs[link * p + j], queue)).collect();
        columns.push(corridor.distances(|link| sums[link], queue));
        let row = |node| columns.iter().map(move |column| column[node]);
        Self((0..corridor.nodes()).flat_map(row).collect())
    }

    /// Fills `best` with the least point of a route that reaches `node` at `costs`, and returns its
    /// least weighted sum.
    #[inline]
    fn complete(&self, node: u32, costs: &[f64], weights: &[f64], best: &mut [f64]) -> f64 {
        let p = costs.len();
        let row = &self.0[node as usize * (p + 1)..][..p + 1];
        (0..p).for_each(|j| best[j] = costs[j] + row[j]);
        dot(weights, costs) + row[p]
    }
}

impl Search<'_> {
    /// Searches with `costs`, a row for each link, that are at most the true ones. `None` if it
    /// takes more than `budget` labels, or looks set to.
    /// A label is dropped if another is at most `blur` above it;
    /// unless that is 0, the pass proves nothing.
    pub(super) fn run(
        &mut self,
        costs: &[f64],
        blur: &[f64],
        budget: usize,
    ) -> Result<Option<Searched>, OracleError> {
        with_objectives!(self.call.weights().len(), |p| self.run_with(p, costs, blur, budget))
    }

    #[inline(always)]
    fn run_with(
        &mut self,
        p: usize,
        costs: &[f64],
        blur: &[f64],
        budget: usize,
    ) -> Result<Option<Searched>, OracleError> {
        let (corridor, weights) = (self.corridor, &self.call.weights()[..p]);
        let remaining = Remaining::new(corridor, costs, weights, self.queue);
        self.region.spend(40 * (p + 2) * corridor.links.len());
        let mut settled = vec![Frontier::default(); corridor.nodes()];
        let (mut ways, mut way_costs) =
            (vec![Way { before: START, first: 0, last: 0 }], vec![0.0; p]);
        let mut buffers = vec![0.0; 3 * p];
        let (here, rest) = buffers.split_at_mut(p);
        let (next, best) = rest.split_at_mut(p);
        let first = remaining.complete(corridor.source, here, weights, best);
        let mut limit = self.region.sum_limit().min(self.limit);
        self.queue.reset(first, (limit - first) / 1000.0);
        // Newer ways first among equals: that reaches the target soonest.
        self.queue.push(first, !START);

        let mut steps = 0;
        while let Some((sum, way)) = self.queue.pop().filter(|&(sum, _)| sum < limit) {
            let way = !way;
            let last = (way != START).then(|| corridor.links[ways[way as usize].last as usize]);
            let node = last.map_or(corridor.source, |link| link.head);
            here.copy_from_slice(&way_costs[way as usize * p..][..p]);
            remaining.complete(node, here, weights, best);
            if settled[node as usize].covers(here, blur) || !self.region.may_hold(best, sum) {
                continue;
            }
            settled[node as usize].insert(here);
            if node == Corridor::TARGET {
                self.arrive(&ways, way);
                limit = self.region.sum_limit().min(self.limit);
            }
            steps += 1;
            if steps % LABELS_BETWEEN_CLOCK_READS == 0 && self.call.should_stop() {
                return Err(OracleError::Stopped);
            } else if self.region.is_full() || !self.region.spend(steps_of_a_label(p)) {
                return Ok(Some(Searched::Partly));
            } else if steps > budget
                || (budget < usize::MAX
                    && steps > corridor.links.len().max(LABELS_BETWEEN_CLOCK_READS)
                    && sum - first < LEAST_HEADWAY * (limit - first))
            {
                return Ok(None);
            } else if ways.len() > i32::MAX as usize {
                return Err(OracleError::failed(
                    "too many partial routes; ask for a larger factor",
                ));
            }
            for first in corridor.onward(node, last.map(|link| link.tail)) {
                next.copy_from_slice(here);
                let mut last = first;
                for link in corridor.stretch(first) {
                    (0..p).for_each(|j| next[j] += costs[link as usize * p + j]);
                    last = link;
                }
                let head = corridor.links[last as usize].head;
                let sum = remaining.complete(head, next, weights, best);
                if sum < limit
                    && !settled[head as usize].covers(next, blur)
                    && self.region.may_hold(best, sum)
                {
                    self.queue.push(sum, !(ways.len() as u32));
                    ways.push(Way { before: way, first, last });
                    way_costs.extend_from_slice(next);
                }
            }
        }
        // With rounded costs, a route may fall short of covering its own lower bound.
        let is_open =
            settled[Corridor::TARGET as usize].rows(p).any(|floor| self.region.contains(floor));
        Ok(Some(if is_open { Searched::Partly } else { Searched::Exhausted }))
    }

    /// Hands over the route that `way` is, unless its true costs miss the region by too much.
    fn arrive(&mut self, ways: &[Way], way: u32) {
        let back = std::iter::successors(Some(way), |&way| Some(ways[way as usize].before));
        let firsts: Vec<_> =
            back.take_while(|&way| way != START).map(|way| ways[way as usize].first).collect();
        let links = firsts.into_iter().rev().flat_map(|first| self.corridor.stretch(first));
        let arcs: Vec<_> = links.map(|link| self.corridor.links[link as usize].arc).collect();
        let answer = self.query.answer(&arcs);
        let room = self.region.slack().sqrt();
        if self.region.contains(&answer.point().iter().map(|y| y / room).collect::<Vec<_>>()) {
            self.region.add(answer);
            self.added += 1;
        }
    }
}
