//! The priority queue of the searches: a ring of narrow buckets in front of two binary heaps.
//!
//! Keys in a search rise slowly, so most items never meet a heap. The order is exact whatever the
//! bucket width; a poor width only brings back the cost of a heap.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

const RING: usize = 4096;
const WORDS: usize = RING / 64;
const NONE: u32 = u32::MAX;
const LAST_BUCKET: i64 = i64::MAX / 2;

/// A key's bits, then the item. Keys are not negative, so this orders as they do.
type Packed = Reverse<u128>;

fn pack(key: f64, item: u32) -> Packed {
    Reverse(u128::from(key.to_bits()) << 64 | u128::from(item))
}

fn unpack(Reverse(packed): Packed) -> (f64, u32) {
    (f64::from_bits((packed >> 64) as u64), packed as u32)
}

#[derive(Clone, Copy)]
struct Link {
    key: f64,
    item: u32,
    next: u32,
}

/// Items by ascending key, and by ascending item among equal keys.
pub(super) struct Queue {
    /// The items of the buckets up to `cursor`.
    current: BinaryHeap<Packed>,
    /// The items that were beyond the ring when they came.
    far: BinaryHeap<Packed>,
    heads: Box<[u32; RING]>,
    occupied: [u64; WORDS],
    links: Vec<Link>,
    free: u32,
    in_ring: usize,
    cursor: i64,
    origin: f64,
    buckets_a_unit: f64,
}

impl Queue {
    pub(super) fn new() -> Self {
        Self {
            current: BinaryHeap::new(),
            far: BinaryHeap::new(),
            heads: Box::new([NONE; RING]),
            occupied: [0; WORDS],
            links: Vec::new(),
            free: NONE,
            in_ring: 0,
            cursor: 0,
            origin: 0.0,
            buckets_a_unit: 0.0,
        }
    }

    /// Empties the queue for keys from `origin` on, most of which will be within `spread` of the
    /// least when they come.
    pub(super) fn reset(&mut self, origin: f64, spread: f64) {
        if self.in_ring > 0 {
            self.heads.fill(NONE);
            self.occupied.fill(0);
        }
        self.current.clear();
        self.far.clear();
        self.links.clear();
        (self.free, self.in_ring, self.cursor, self.origin) = (NONE, 0, 0, origin);
        self.buckets_a_unit = Some(RING as f64 / spread).filter(|b| b.is_normal()).unwrap_or(0.0);
    }

    #[inline]
    fn bucket(&self, key: f64) -> i64 {
        (((key - self.origin) * self.buckets_a_unit) as i64).clamp(0, LAST_BUCKET)
    }

    #[inline]
    pub(super) fn push(&mut self, key: f64, item: u32) {
        let bucket = self.bucket(key);
        if bucket <= self.cursor {
            return self.current.push(pack(key, item));
        } else if bucket - self.cursor >= RING as i64 {
            return self.far.push(pack(key, item));
        }
        let slot = bucket as usize % RING;
        let link = Link { key, item, next: self.heads[slot] };
        if let Some(free) = self.links.get_mut(self.free as usize) {
            self.heads[slot] = self.free;
            self.free = std::mem::replace(free, link).next;
        } else {
            self.heads[slot] = self.links.len() as u32;
            self.links.push(link);
        }
        self.occupied[slot / 64] |= 1 << (slot % 64);
        self.in_ring += 1;
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<(f64, u32)> {
        if self.current.is_empty() {
            self.advance();
        }
        self.current.pop().map(unpack)
    }

    /// Moves the next bucket that has items into `current`.
    #[inline]
    fn advance(&mut self) {
        self.cursor = if self.in_ring > 0 { self.next_in_ring() } else { i64::MAX };
        while let Some(&top) = self.far.peek()
            && self.bucket(unpack(top).0) <= self.cursor
        {
            self.cursor = self.bucket(unpack(top).0);
            self.current.extend(self.far.pop());
        }
        if self.cursor == i64::MAX {
            return self.cursor = 0;
        }
        let slot = self.cursor as usize % RING;
        self.occupied[slot / 64] &= !(1 << (slot % 64));
        let mut at = std::mem::replace(&mut self.heads[slot], NONE);
        while let Some(link) = self.links.get_mut(at as usize) {
            self.current.push(pack(link.key, link.item));
            (at, link.next, self.free) = (link.next, self.free, at);
            self.in_ring -= 1;
        }
    }

    #[inline]
    fn next_in_ring(&self) -> i64 {
        let mut bucket = self.cursor + 1;
        loop {
            let slot = bucket as usize % RING;
            match self.occupied[slot / 64] >> (slot % 64) {
                0 => bucket += 64 - (slot % 64) as i64,
                bits => return bucket + i64::from(bits.trailing_zeros()),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pops_in_the_order_of_a_heap_at_any_spread() {
        let mut random = fastrand::Rng::with_seed(5);
        let mut queue = Queue::new();
        for spread in [0.0, 1e-30, 0.01, 1.0, 50.0, 1e9] {
            queue.reset(3.0, spread);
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
