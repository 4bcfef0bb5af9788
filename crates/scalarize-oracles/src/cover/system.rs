//! A set system with costs, and the steps that both covering oracles take on it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::OnceLock;

use scalarize_core::{Answer, Bounds, OracleError};

use super::rows::Rows;
use crate::shared::costs::Costs;
use crate::shared::lists::Lists;
use crate::shared::ties::{ExactOrder, Ranked, lexicographic_ranks};

/// How many steps a loop takes between two looks at the clock.
pub(super) const STEPS_BETWEEN_LOOKS: usize = 4096;

/// A cover in the making, with the memory for making it.
#[derive(Debug, Default)]
pub(super) struct Draft {
    /// Each set's cost in this call.
    pub(super) prices: Vec<f64>,
    pub(super) chosen: Vec<usize>,
    /// The part of each set's price that no element has paid for.
    unpaid: Vec<f64>,
    /// How many chosen sets hold each element.
    times_covered: Vec<u32>,
    heap: BinaryHeap<Reverse<Ranked>>,
    order: ExactOrder,
}

#[derive(Clone, Debug)]
pub(super) struct SetSystem {
    pub(super) costs: Costs,
    ranks: Vec<u32>,
    /// The elements of each set.
    pub(super) members: Lists<u32>,
    /// The sets that hold each element.
    pub(super) holders: Lists<u32>,
    rows: OnceLock<Rows>,
}

/// A solution that is a choice of sets.
pub(super) trait Cover {
    fn from_sets(sets: &[usize]) -> Self;
    fn to_sets(&self) -> Vec<usize>;
}

/// An element's being in a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Membership {
    pub(super) set: u32,
    pub(super) element: u32,
}

impl SetSystem {
    /// Every element has a membership, and none is repeated.
    pub(super) fn new(costs: Costs, elements: usize, memberships: &[Membership]) -> Self {
        let all = memberships.iter();
        Self {
            members: Lists::new(costs.len(), all.clone().map(|m| (m.set as usize, m.element))),
            holders: Lists::new(elements, all.map(|m| (m.element as usize, m.set))),
            ranks: lexicographic_ranks(&costs),
            costs,
            rows: OnceLock::new(),
        }
    }

    /// Only searches need these, so the first one makes them.
    pub(super) fn rows(&self) -> &Rows {
        self.rows.get_or_init(|| Rows::new(self.costs.len(), &self.holders))
    }

    pub(super) fn elements(&self) -> usize {
        self.holders.owners()
    }

    /// The work of one weighted sum, roughly.
    pub(super) fn steps_of_a_call(&self, improves: bool) -> usize {
        (self.members.entries() + 4 * self.costs.len()) * if improves { 500 } else { 15 }
    }

    pub(super) fn largest_set(&self) -> usize {
        (0..self.costs.len()).map(|set| self.members.of(set).len()).max().unwrap_or(0)
    }

    /// Makes the order of the prices exact. Their sizes may be lost.
    pub(super) fn order_exactly(
        &self,
        weights: &[f64],
        scratch: &mut Draft,
        should_stop: impl Fn() -> bool,
    ) -> Result<(), OracleError> {
        let Draft { order, prices, .. } = scratch;
        order
            .repair(&self.costs, &self.ranks, weights, prices, f64::INFINITY, should_stop)
            .map(drop)
    }

    /// Covers by taking, again and again, the set with the least price for each new element.
    pub(super) fn cover_greedily(
        &self,
        scratch: &mut Draft,
        should_stop: impl Fn() -> bool,
    ) -> Result<(), OracleError> {
        self.reset(scratch);
        let Draft { prices, chosen, times_covered, heap, .. } = scratch;
        let offer = |set: usize, new: usize| {
            (new > 0).then(|| Reverse(Ranked::new(prices[set] / new as f64, self.ranks[set], set)))
        };
        heap.extend((0..prices.len()).filter_map(|set| offer(set, self.members.of(set).len())));
        let (mut uncovered, mut steps) = (times_covered.len(), 0usize);
        // Offers only get worse, so one is brought up to date only when it is the best.
        while uncovered > 0
            && let Some(best) = heap.pop()
        {
            if steps.is_multiple_of(STEPS_BETWEEN_LOOKS) && should_stop() {
                return Err(OracleError::Stopped);
            }
            steps += 1;
            let set = best.0.item();
            let members = self.members.of(set);
            let new = members.iter().filter(|&&e| times_covered[e as usize] == 0).count();
            match offer(set, new) {
                Some(current) if current == best => {
                    self.choose(set, chosen, times_covered);
                    uncovered -= new;
                }
                worse => heap.extend(worse),
            }
        }
        Ok(())
    }

    /// Covers by local ratio: each uncovered element pays all its sets until one is paid off.
    ///
    /// Returns the sum of the payments. They solve the dual LP, so no cover costs less.
    pub(super) fn cover_by_payments(
        &self,
        scratch: &mut Draft,
        should_stop: impl Fn() -> bool,
    ) -> Result<f64, OracleError> {
        self.reset(scratch);
        let Draft { prices, chosen, times_covered, unpaid, .. } = scratch;
        unpaid.clone_from(prices);
        let mut paid = 0.0;
        for element in 0..times_covered.len() {
            if element.is_multiple_of(STEPS_BETWEEN_LOOKS) && should_stop() {
                return Err(OracleError::Stopped);
            }
            if times_covered[element] > 0 {
                continue;
            }
            let holders = self.holders.of(element).iter().map(|&set| set as usize);
            let offers = holders.clone().map(|set| Ranked::new(unpaid[set], self.ranks[set], set));
            if let Some(cheapest) = offers.min().map(Ranked::item) {
                let payment = unpaid[cheapest];
                holders.for_each(|set| unpaid[set] -= payment);
                paid += payment;
                self.choose(cheapest, chosen, times_covered);
            }
        }
        Ok(paid)
    }

    /// Makes `sets` the cover in the making, and returns whether they cover this system.
    pub(super) fn adopt(&self, sets: &[usize], scratch: &mut Draft) -> bool {
        self.reset(scratch);
        for &set in sets.iter().filter(|&&set| set < self.costs.len()) {
            self.choose(set, &mut scratch.chosen, &mut scratch.times_covered);
        }
        !scratch.times_covered.contains(&0)
    }

    /// Drops the sets that the cover can do without, dearest first.
    pub(super) fn drop_redundant(&self, scratch: &mut Draft) {
        let Draft { prices, chosen, times_covered, .. } = scratch;
        chosen.sort_unstable_by_key(|&set| Reverse(Ranked::new(prices[set], self.ranks[set], set)));
        chosen.retain(|&set| {
            let members = self.members.of(set);
            let needed = members.iter().any(|&element| times_covered[element as usize] == 1);
            if !needed {
                members.iter().for_each(|&element| times_covered[element as usize] -= 1);
            }
            needed
        });
    }

    /// Leaves the sets that the cover needs in ascending order, and returns their point.
    pub(super) fn finish(&self, scratch: &mut Draft) -> Vec<f64> {
        self.drop_redundant(scratch);
        scratch.chosen.sort_unstable();
        self.costs.point(scratch.chosen.iter().copied())
    }

    /// The answer for the cover `sets`, without those that it does not need.
    pub(super) fn answer<S: Cover>(&self, sets: &[usize], scratch: &mut Draft) -> Answer<S> {
        self.adopt(sets, scratch);
        let point = self.finish(scratch);
        Answer::new(S::from_sets(&scratch.chosen), point)
    }

    /// The work of [`answer`](Self::answer).
    pub(super) fn steps_to_finish(&self, sets: &[usize]) -> usize {
        let sorting = 12 * (sets.len() + 1).ilog2() as usize;
        let steps = sets.iter().map(|&set| sorting + 2 * self.members.of(set).len());
        200 + self.elements() + steps.sum::<usize>()
    }

    /// The bounds of each objective. LB is 0 only where the optimum is.
    pub(super) fn bounds(&self) -> Result<Vec<Bounds>, OracleError> {
        let mut scratch = Draft::default();
        let bounds = (0..self.costs.objectives()).map(|objective| {
            scratch.prices = self.costs.column(objective).collect();
            let paid = self.cover_by_payments(&mut scratch, || false)?;
            let lower = paid.max(self.least_cover(&scratch.prices));
            Ok(Bounds::new(lower, self.dearest_irredundant_cover(&scratch.prices).max(lower)))
        });
        bounds.collect()
    }

    /// A cover pays for the cheapest set of any one element, and for every element at least the
    /// least share that it has in the price of a set.
    fn least_cover(&self, prices: &[f64]) -> f64 {
        let shares = self.least_shares(prices).fold(0.0, |a, b| a + b);
        self.for_each_element(|set| prices[set], f64::min).fold(shares, f64::max)
    }

    /// For each element, the least price for each member among the sets that hold it.
    pub(super) fn least_shares(&self, prices: &[f64]) -> impl Iterator<Item = f64> {
        self.for_each_element(|set| prices[set] / self.members.of(set).len() as f64, f64::min)
    }

    /// Every efficient point belongs to a cover in which each set has an element to itself.
    fn dearest_irredundant_cover(&self, prices: &[f64]) -> f64 {
        let by_element: f64 = self.for_each_element(|set| prices[set], f64::max).sum();
        let useful = (0..prices.len()).filter(|&set| !self.members.of(set).is_empty());
        let mut useful: Vec<f64> = useful.map(|set| prices[set]).collect();
        useful.sort_unstable_by(|a, b| b.total_cmp(a));
        by_element.min(useful.iter().take(self.holders.owners()).sum())
    }

    /// For each element, the `pick` of `value` over the sets that hold it.
    pub(super) fn for_each_element(
        &self,
        value: impl Fn(usize) -> f64,
        pick: fn(f64, f64) -> f64,
    ) -> impl Iterator<Item = f64> {
        (0..self.holders.owners()).filter_map(move |element| {
            self.holders.of(element).iter().map(|&set| value(set as usize)).reduce(pick)
        })
    }

    fn choose(&self, set: usize, chosen: &mut Vec<usize>, times_covered: &mut [u32]) {
        chosen.push(set);
        self.members.of(set).iter().for_each(|&element| times_covered[element as usize] += 1);
    }

    fn reset(&self, scratch: &mut Draft) {
        scratch.chosen.clear();
        scratch.heap.clear();
        scratch.times_covered.clear();
        scratch.times_covered.resize(self.holders.owners(), 0);
    }
}
