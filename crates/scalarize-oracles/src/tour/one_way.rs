//! Iterated local search that never turns a part of the tour round, for lengths that are not symmetric.

use super::search::{KICK_REACH, Neighbours, is_gain, nearest};
use crate::shared::square::Square;

/// From stop 0, always on to the nearest stop that is left.
pub(super) fn nearest_first(lengths: &Square) -> Vec<usize> {
    let mut order: Vec<_> = (0..lengths.cities()).collect();
    for at in 1..order.len() {
        let row = lengths.row(order[at - 1]);
        let next = (at..order.len()).min_by(|&a, &b| row[order[a]].total_cmp(&row[order[b]]));
        order.swap(at, next.unwrap_or(at));
    }
    order
}

/// A tour that is no longer than `order`, and the steps taken.
pub(super) fn shorten(
    lengths: &Square,
    order: Vec<usize>,
    kicks: usize,
    should_stop: impl Fn() -> bool,
) -> (Vec<usize>, usize) {
    let mut shortest = lengths.round_trip(&order);
    let mut search = Search::new(lengths, order);
    search.iterate(0, kicks, should_stop, |order| {
        let length = lengths.round_trip(order);
        shortest = shortest.min(length);
        length == shortest
    });
    (search.order, search.steps + 3 * lengths.cities() * lengths.steps_of_a_row())
}

pub(super) struct Search<'a> {
    lengths: &'a Square,
    near: Vec<Neighbours>,
    order: Vec<usize>,
    place: Vec<usize>,
    /// The stops whose links changed since they were last tried.
    waiting: Vec<usize>,
    moved: Vec<usize>,
    pub(super) steps: usize,
}

impl<'a> Search<'a> {
    pub(super) fn new(lengths: &'a Square, order: Vec<usize>) -> Self {
        let (near, place, waiting) = (nearest(lengths), vec![0; order.len()], order.clone());
        Self { lengths, near, order, place, waiting, moved: Vec::new(), steps: 0 }
    }

    /// Descends, and then kicks and descends again, each time from the last tour that it is to `keep`.
    pub(super) fn iterate(
        &mut self,
        seed: u64,
        most_kicks: usize,
        should_stop: impl Fn() -> bool,
        mut keep: impl FnMut(&[usize]) -> bool,
    ) {
        let (stops, mut kept) = (self.order.len(), self.order.clone());
        let mut random = fastrand::Rng::with_seed(seed);
        // Drawn as `u32`, for the same answers on every platform.
        let mut below = |limit: usize| random.u32(..limit as u32) as usize;
        let reach = KICK_REACH.min((stops - 1) / 3);
        for kicks in 0..=if reach == 0 { 0 } else { most_kicks } {
            self.order.iter().enumerate().for_each(|(at, &stop)| self.place[stop] = at);
            if kicks > 0 {
                self.reorder(below(stops), &[(); 3].map(|()| 1 + below(reach)));
            }
            while let Some(stop) = self.waiting.pop() {
                self.improve(stop);
            }
            if keep(&self.order) {
                kept.copy_from_slice(&self.order);
            } else {
                self.order.copy_from_slice(&kept);
            }
            self.steps += 3 * stops;
            if should_stop() {
                return;
            }
        }
    }

    #[inline]
    fn at(&self, place: usize) -> usize {
        self.order[place % self.order.len()]
    }

    /// Makes the first gainful exchange of two stretches that removes the link after `a`.
    fn improve(&mut self, a: usize) {
        let (stops, start) = (self.order.len(), self.place[a]);
        let length = |from, to| self.lengths.between(from, to);
        // Counted from the stop after `a`, so that `a` itself comes last.
        let offset = |stop: usize| (self.place[stop] + stops - start - 1) % stops;
        let after_a = self.at(start + 1);
        self.steps += 80;
        for second in self.near[a].iter().take_while(|next| next.length < length(a, after_a)) {
            let first_len = offset(second.city);
            let b = self.at(start + first_len);
            let removed = length(a, after_a) + length(b, second.city);
            for rest in self.near[b].iter().take_while(|next| second.length + next.length < removed)
            {
                let both_len = offset(rest.city);
                let c = self.at(start + both_len);
                let added = second.length + rest.length + length(c, after_a);
                if both_len > first_len && is_gain(removed + length(c, rest.city), added) {
                    // Of three stretches in a ring, any two that change places give the same tour.
                    let sizes = [first_len, both_len - first_len, stops - both_len];
                    let longest = (0..3).max_by_key(|&k| sizes[k]).unwrap_or(2);
                    let from = start + 1 + sizes[..=longest].iter().sum::<usize>();
                    return self.reorder(from, &[1, 2].map(|k| sizes[(longest + k) % 3]));
                }
            }
        }
    }

    /// Puts the stretches of these sizes, which follow each other from `start` on, in the opposite order.
    fn reorder(&mut self, start: usize, sizes: &[usize]) {
        let stops = self.order.len();
        let mut end = start + sizes.iter().sum::<usize>();
        self.waiting.push(self.at(start + stops - 1));
        self.moved.clear();
        for size in sizes.iter().rev() {
            self.waiting.push(self.at(end - 1));
            self.moved.extend((end - size..end).map(|place| self.order[place % stops]));
            end -= size;
        }
        for (place, &stop) in (start..).zip(&self.moved) {
            (self.order[place % stops], self.place[stop]) = (stop, place % stops);
        }
        self.steps += 6 * self.moved.len();
    }
}
