//! Every efficient route in one pass of label setting, in lexicographic order.
//!
//! Labels are settled by their least possible value in the first objective. So an earlier label at
//! the same node is never worse in that one, and only the other objectives need to be compared. With
//! three objectives, that is one binary search in a staircase.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::time::Instant;

use scalarize_core::{Answer, Call, OracleError};

use super::frontier::Frontier;
use super::label_setting::steps_of_a_label;
use super::{Route, ShortestPath, with_objectives};

const LABELS_BETWEEN_CLOCK_READS: usize = 1 << 10;
/// Beyond this many labels, boxes take over, which hand over routes as they find them.
const MOST_LABELS: usize = 1 << 25;

/// A way from the source: a settled way, and then one arc.
#[derive(Clone, Copy)]
struct Way {
    before: u32,
    arc: u32,
}

/// The way of no arcs, which is settled first.
const START: u32 = 0;

/// The ways that wait. Each has a slot, which is used again once it has left.
#[derive(Default)]
struct Waiting {
    /// The key's bits, those of a tie-breaker, and the slot.
    heap: BinaryHeap<Reverse<u128>>,
    ways: Vec<Way>,
    costs: Vec<f64>,
    free: Vec<u32>,
}

impl Waiting {
    #[inline(always)]
    fn push(&mut self, key: f64, way: Way, costs: &[f64]) {
        let slot = self.free.pop().unwrap_or_else(|| {
            self.ways.push(way);
            self.costs.extend_from_slice(costs);
            self.ways.len() as u32 - 1
        });
        self.ways[slot as usize] = way;
        self.costs[slot as usize * costs.len()..][..costs.len()].copy_from_slice(costs);
        // Among equal keys, a way should come before those that it dominates. That only saves work.
        let tie = costs[1..].iter().sum::<f64>().to_bits() >> 32;
        let order = u128::from(key.to_bits()) << 64 | u128::from(tie << 32 | u64::from(slot));
        self.heap.push(Reverse(order));
    }

    /// The way with the least key. It fills `costs` with those of that way.
    #[inline(always)]
    fn pop(&mut self, costs: &mut [f64]) -> Option<(f64, Way)> {
        let Reverse(order) = self.heap.pop()?;
        let slot = order as u32 as usize;
        self.free.push(slot as u32);
        costs.copy_from_slice(&self.costs[slot * costs.len()..][..costs.len()]);
        Some((f64::from_bits((order >> 64) as u64), self.ways[slot]))
    }
}

impl ShortestPath {
    /// Routes that between them are as good as any other, for two or more objectives. `None` if
    /// that takes too many labels or steps, or half of the time that is left.
    pub(super) fn whole_front(
        &self,
        call: &Call<'_, Route>,
    ) -> Result<Option<Vec<Answer<Route>>>, OracleError> {
        with_objectives!(self.network.objectives(), |p| self.whole_front_with(p, call))
    }

    #[inline(always)]
    fn whole_front_with(
        &self,
        p: usize,
        call: &Call<'_, Route>,
    ) -> Result<Option<Vec<Answer<Route>>>, OracleError> {
        let half_time =
            call.deadline().map(|end| end - end.saturating_duration_since(Instant::now()) / 2);
        let arcs = self.network.forward();
        // A node has a frontier if its place leads back to it. The places hold what others left.
        let mut places = self.network.lend_places();
        let mut frontiers: Vec<(u32, Frontier)> = Vec::new();
        let (mut at_target, mut arrivals) = (Frontier::default(), Vec::new());
        let (mut waiting, mut settled) = (Waiting::default(), Vec::<Way>::new());
        let [mut here, mut next, mut best, sharp] = [(); 4].map(|()| vec![0.0; p]);
        let (here, next, best, sharp) =
            (&mut here[..p], &mut next[..p], &mut best[..p], &sharp[1..p]);

        waiting.push(0.0, Way { before: START, arc: 0 }, here);
        while let Some((key, way)) = waiting.pop(here) {
            let node = if settled.is_empty() { self.source } else { arcs.head(way.arc) };
            self.potentials.complete(node, here, best);
            if at_target.covers(&best[1..], sharp) {
                continue;
            }
            let place = &mut places[node as usize];
            if frontiers.get(*place as usize).is_none_or(|&(owner, _)| owner != node) {
                *place = frontiers.len() as u32;
                frontiers.push((node, Frontier::default()));
            }
            let (_, frontier) = &mut frontiers[*place as usize];
            if frontier.covers(&here[1..], sharp) {
                continue;
            }
            frontier.insert(&here[1..]);
            let before = settled.len() as u32;
            settled.push(way);
            if settled.len() % LABELS_BETWEEN_CLOCK_READS == 0 {
                // From four objectives on, a frontier is a list that is read through.
                let rivals =
                    if p > 3 { arrivals.len() + settled.len() / frontiers.len() } else { 0 };
                let may_go_on =
                    call.spend(LABELS_BETWEEN_CLOCK_READS * (steps_of_a_label(p) + 8 * rivals));
                if call.should_stop() {
                    return Err(OracleError::Stopped);
                } else if !may_go_on
                    || settled.len() + waiting.heap.len() > MOST_LABELS
                    || half_time.is_some_and(|half| Instant::now() >= half)
                {
                    return Ok(None);
                }
            }
            if node == self.target {
                at_target.insert(&here[1..]);
                arrivals.push(before);
                continue;
            }
            for arc in arcs.leaving(node) {
                let (head, costs) = (arcs.head(arc), &arcs.costs.values()[arc as usize * p..][..p]);
                (0..p).for_each(|j| next[j] = here[j] + costs[j]);
                let is_covered = |(owner, frontier): &(u32, Frontier)| {
                    *owner == head && frontier.covers(&next[1..], sharp)
                };
                if !self.may_enter(head)
                    || frontiers.get(places[head as usize] as usize).is_some_and(is_covered)
                {
                    continue;
                }
                self.potentials.complete(head, next, best);
                if !at_target.covers(&best[1..], sharp) {
                    // Rounding must not lower a key.
                    waiting.push(best[0].max(key), Way { before, arc }, next);
                }
            }
        }
        Ok(Some(arrivals.into_iter().map(|way| self.answer(&arcs_of(&settled, way))).collect()))
    }
}

fn arcs_of(settled: &[Way], way: u32) -> Vec<u32> {
    let back = std::iter::successors(Some(way), |&way| Some(settled[way as usize].before));
    let mut arcs: Vec<_> =
        back.take_while(|&way| way != START).map(|way| settled[way as usize].arc).collect();
    arcs.reverse();
    arcs
}
