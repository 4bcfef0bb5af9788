//! The priority queue of the searches.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Items by ascending key. Keys are not negative, so their bit patterns order as they do.
#[derive(Default)]
pub(super) struct Queue(BinaryHeap<Reverse<u128>>);

impl Queue {
    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    #[inline]
    pub(super) fn push(&mut self, key: f64, item: u32) {
        self.0.push(Reverse(u128::from(key.to_bits()) << 64 | u128::from(item)));
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<(f64, u32)> {
        self.0.pop().map(|Reverse(entry)| (f64::from_bits((entry >> 64) as u64), entry as u32))
    }
}
