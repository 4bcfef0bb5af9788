//! The priority queue of the searches: a ring of buckets between two binary heaps.
//!
//! Keys in a search rise slowly, so most items never meet a heap. Results are right whatever the
//! bucket width; a poor width only brings back the cost of a heap.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

const RING: usize = 1024;
const WORDS: usize = RING / 64;
const LAST_BUCKET: i64 = i64::MAX / 2;

/// A key's bits, then the item. Keys are not negative, so this orders as they do.
type Packed = Reverse<u128>;

fn pack(key: f64, item: u32) -> Packed {
    Reverse(u128::from(key.to_bits()) << 64 | u128::from(item))
}

fn unpack(Reverse(packed): Packed) -> (f64, u32) {
    (f64::from_bits((packed >> 64) as u64), packed as u32)
}

pub(super) struct Queue {
    /// The items that came for a bucket after it was taken out.
    current: BinaryHeap<Packed>,
    /// The items that were beyond the ring when they came.
    far: BinaryHeap<Packed>,
    ring: Box<[Vec<(f64, u32)>; RING]>,
    occupied: [u64; WORDS],
    /// The bucket that was last taken out.
    cursor: i64,
    origin: f64,
    buckets_a_unit: f64,
}

impl Queue {
    pub(super) fn new() -> Self {
        Self {
            current: BinaryHeap::new(),
            far: BinaryHeap::new(),
            ring: Box::new([const { Vec::new() }; RING]),
            occupied: [0; WORDS],
            cursor: 0,
            origin: 0.0,
            buckets_a_unit: 0.0,
        }
    }

    /// Empties the queue for keys from `origin` on, in buckets that are `width` wide.
    pub(super) fn reset(&mut self, origin: f64, width: f64) {
        while let Some(bucket) = self.next_in_ring() {
            self.vacate(bucket).clear();
        }
        self.current.clear();
        self.far.clear();
        (self.cursor, self.origin) = (0, origin);
        self.buckets_a_unit = Some(width.recip()).filter(|b| b.is_normal()).unwrap_or(0.0);
    }

    #[inline]
    fn bucket(&self, key: f64) -> i64 {
        (((key - self.origin) * self.buckets_a_unit) as i64).min(LAST_BUCKET)
    }

    #[inline(always)]
    pub(super) fn push(&mut self, key: f64, item: u32) {
        let bucket = self.bucket(key);
        if bucket > self.cursor && bucket - self.cursor < RING as i64 {
            let slot = bucket as usize % RING;
            self.ring[slot].push((key, item));
            self.occupied[slot / 64] |= 1 << (slot % 64);
        } else if bucket <= self.cursor {
            self.current.push(pack(key, item));
        } else {
            self.far.push(pack(key, item));
        }
    }

    /// The item with the least key, and the least item among equal keys.
    #[inline]
    pub(super) fn pop(&mut self) -> Option<(f64, u32)> {
        if self.current.is_empty() {
            let slot = self.advance()?;
            self.current.extend(self.ring[slot].drain(..).map(|(key, item)| pack(key, item)));
        }
        self.current.pop().map(unpack)
    }

    /// Replaces `batch` by some of the first items, in any order, and returns the least key of all.
    /// If that is `limit` or more, it takes nothing out; if there is none, it is ∞.
    ///
    /// A whole bucket comes out at once, unsorted. What is then pushed into it comes out one by
    /// one, in order. So a search that corrects its labels expands a node at most twice.
    #[inline]
    pub(super) fn take(&mut self, batch: &mut Vec<(f64, u32)>, limit: f64) -> f64 {
        batch.clear();
        if let Some(first) = self.current.pop() {
            batch.push(unpack(first));
        } else if let Some(slot) = self.advance() {
            batch.append(&mut self.ring[slot]);
        }
        let least = batch
            .iter()
            .fold(f64::INFINITY, |least, &(key, _)| if key < least { key } else { least });
        if least >= limit {
            self.current.extend(batch.drain(..).map(|(key, item)| pack(key, item)));
        }
        least
    }

    /// Moves the cursor to the next bucket that has items, and returns the slot that holds them.
    fn advance(&mut self) -> Option<usize> {
        let first_far = |queue: &Self| queue.far.peek().map(|&top| queue.bucket(unpack(top).0));
        let bucket = self.next_in_ring().into_iter().chain(first_far(self)).min()?;
        while first_far(self) == Some(bucket) {
            self.ring[bucket as usize % RING].extend(self.far.pop().map(unpack));
        }
        self.vacate(bucket);
        Some(bucket as usize % RING)
    }

    fn vacate(&mut self, bucket: i64) -> &mut Vec<(f64, u32)> {
        let slot = bucket as usize % RING;
        self.cursor = bucket;
        self.occupied[slot / 64] &= !(1 << (slot % 64));
        &mut self.ring[slot]
    }

    fn next_in_ring(&self) -> Option<i64> {
        let mut bucket = self.cursor + 1;
        while bucket - self.cursor < RING as i64 {
            let slot = bucket as usize % RING;
            match self.occupied[slot / 64] >> (slot % 64) {
                0 => bucket += 64 - (slot % 64) as i64,
                bits => return Some(bucket + i64::from(bits.trailing_zeros())),
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pops_in_the_order_of_a_heap_at_any_width() {
        let mut random = fastrand::Rng::with_seed(5);
        let mut queue = Queue::new();
        for width in [0.0, 1e-30, 1e-5, 0.01, 1.0, 1e9] {
            queue.reset(3.0, width);
            let (mut heap, mut last) = (BinaryHeap::new(), 3.0);
            for item in 0..20_000 {
                for _ in 0..random.u32(0..3) {
                    let step = [0.0, -1e-9, random.f64(), random.f64() * 100.0][random.usize(0..4)];
                    queue.push(last + step, item);
                    heap.push(pack(last + step, item));
                }
                let popped = queue.pop();
                assert_eq!(popped, heap.pop().map(unpack));
                last = popped.map_or(last, |(key, _)| key);
            }
        }
    }
}
