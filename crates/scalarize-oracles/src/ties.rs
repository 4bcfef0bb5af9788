//! Choosing among equal weighted sums, so that an exact answer is efficient.
//!
//! Among the optima of a weighted sum, the one with the lexicographically least point is
//! efficient, and stays the same when an objective is rescaled.

use std::cmp::Ordering;

use scalarize_core::TOLERANCE;

use crate::costs::Costs;

/// The lexicographic order of two finite rows.
pub(crate) fn lexicographic(a: &[f64], b: &[f64]) -> Ordering {
    a.partial_cmp(b).unwrap_or(Ordering::Equal)
}

/// The items, in lexicographic order of their rows.
pub(crate) fn lexicographic_order(costs: &Costs) -> Vec<usize> {
    let mut order: Vec<usize> = (0..costs.len()).collect();
    order.sort_by(|&a, &b| lexicographic(costs.row(a), costs.row(b)));
    order
}

/// Each item's place in [`lexicographic_order`].
pub(crate) fn lexicographic_ranks(costs: &Costs) -> Vec<u32> {
    let mut ranks = vec![0; costs.len()];
    for (rank, item) in (0..).zip(lexicographic_order(costs)) {
        ranks[item] = rank;
    }
    ranks
}

/// Whether rounding can split a tie that matters: one between sums of several terms, while some
/// other objective is ignored.
pub(crate) fn rounding_hides_ties(weights: &[f64]) -> bool {
    weights.contains(&0.0) && weights.iter().filter(|&&weight| weight > 0.0).count() > 1
}

/// Makes sums equal that differ only by rounding, among those up to `ceiling`. Returns whether
/// any changed.
pub(crate) fn restore_ties(sums: &mut [f64], ceiling: f64) -> bool {
    const SLACK: f64 = 1.0 + TOLERANCE / 1024.0;
    let mut order: Vec<usize> = (0..sums.len()).filter(|&i| sums[i] <= ceiling * SLACK).collect();
    order.sort_unstable_by_key(|&item| sums[item].to_bits());
    let (mut leader, mut changed) = (0.0, false);
    for item in order {
        if sums[item] > leader * SLACK {
            leader = sums[item];
        }
        changed |= sums[item] != leader;
        sums[item] = leader;
    }
    changed
}

/// An item with its priority, ordered by cost, then rank, in one integer comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Ranked(u128);

impl Ranked {
    /// Behind every item.
    pub(crate) const LAST: Self = Self(u128::MAX);

    /// `cost` has a clear sign bit, so its bits order as its value does.
    #[inline]
    pub(crate) fn new(cost: f64, rank: u32, item: usize) -> Self {
        Self(u128::from(cost.to_bits()) << 64 | u128::from(rank) << 32 | item as u128)
    }

    /// The reverse order of costs, without the rounding that a subtraction would bring.
    pub(crate) fn dearest_first(cost: f64, item: usize) -> Self {
        Self(u128::from(!cost.to_bits()) << 64 | item as u128)
    }

    pub(crate) fn item(self) -> usize {
        self.0 as u32 as usize
    }
}
