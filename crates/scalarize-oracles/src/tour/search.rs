//! Iterated local search by 2-opt and 3-opt moves, which include Or-opt for any segment length.

use scalarize_core::TOLERANCE;

use super::ring::Ring;
use crate::shared::square::Square;

/// How many of its nearest cities a city tries as a new neighbour.
const NEIGHBOURS: usize = 7;

/// The longest segment that a kick moves.
pub(super) const KICK_REACH: usize = 25;

/// A tour of four or more cities that is no longer than `order`, from city 0 on, and the steps taken.
pub(super) fn shorten(
    lengths: &Square,
    order: Vec<usize>,
    should_stop: impl Fn() -> bool,
) -> (Vec<usize>, usize) {
    let sum = |edges: &[[usize; 2]]| edges.iter().map(|&[a, b]| lengths.between(a, b)).sum();
    let rows =
        (0..lengths.cities()).take_while(|&row| !(lengths.is_time_to_look(row) && should_stop()));
    let near = Vec::from_iter(rows.map(|city| nearest_to(city, lengths)));
    if near.len() < lengths.cities() {
        return (order, 0);
    }
    let mut search = Search::new(lengths, &near, order);
    search.iterate(0, lengths.cities() / 2, should_stop, |trial| {
        is_gain(sum(trial.removed), sum(trial.added))
    });
    let steps = search.steps() + lengths.cities() * lengths.steps_of_a_row();
    (search.ring.into_order(), steps)
}

/// A local optimum, and how it differs from the last tour that was kept.
pub(super) struct Trial<'a> {
    pub(super) order: &'a [usize],
    pub(super) removed: &'a [[usize; 2]],
    pub(super) added: &'a [[usize; 2]],
}

/// Compares two sums without a subtraction, so that rounding never passes for a gain.
pub(super) fn is_gain(removed: f64, added: f64) -> bool {
    added < removed * (1.0 - TOLERANCE)
}

#[derive(Clone, Copy)]
pub(super) struct Neighbour {
    pub(super) city: usize,
    pub(super) length: f64,
}

pub(super) type Neighbours = [Neighbour; NEIGHBOURS];

/// Each city's nearest, in ascending order. Spare places have an infinite length.
pub(super) fn nearest(lengths: &Square) -> Vec<Neighbours> {
    (0..lengths.cities()).map(|city| nearest_to(city, lengths)).collect()
}

fn nearest_to(from: usize, lengths: &Square) -> Neighbours {
    let mut near = [Neighbour { city: from, length: f64::INFINITY }; NEIGHBOURS];
    for (city, &length) in lengths.row(from).iter().enumerate() {
        if length < near[NEIGHBOURS - 1].length && city != from {
            let mut at = NEIGHBOURS - 1;
            while at > 0 && length < near[at - 1].length {
                near[at] = near[at - 1];
                at -= 1;
            }
            near[at] = Neighbour { city, length };
        }
    }
    near
}

/// Cities in pairs: each pair's edge leaves the tour, and its second city is joined to the first
/// of the next pair, cyclically.
#[derive(Clone, Copy)]
enum Move {
    /// `a b … d c`: one segment is reversed.
    Reverse([usize; 4]),
    /// That reversal, and then another from `a`.
    ReverseTwice([usize; 6]),
    /// `a b … e f … c d`: two segments change places.
    Swap([usize; 6]),
    /// `a b … f e … c d`: two segments are reversed where they are.
    ReverseBoth([usize; 6]),
}

pub(super) struct Search<'a> {
    lengths: &'a Square,
    near: &'a [Neighbours],
    ring: Ring,
    /// The cities whose edges changed since they were last tried.
    waiting: Vec<usize>,
    is_waiting: Vec<bool>,
    /// The edges that left and entered the tour since the last kick began.
    removed: Vec<[usize; 2]>,
    added: Vec<[usize; 2]>,
    /// How many times a city was tried.
    tries: usize,
}

impl<'a> Search<'a> {
    /// Starts from a tour of four or more cities.
    pub(super) fn new(lengths: &'a Square, near: &'a [Neighbours], order: Vec<usize>) -> Self {
        Self {
            lengths,
            near,
            waiting: order.clone(),
            is_waiting: vec![true; order.len()],
            ring: Ring::new(order),
            removed: Vec::new(),
            added: Vec::new(),
            tries: 0,
        }
    }

    /// Descends, and then kicks and descends again, each time from the last tour that it is to `keep`.
    pub(super) fn iterate(
        &mut self,
        seed: u64,
        most_kicks: usize,
        should_stop: impl Fn() -> bool,
        mut keep: impl FnMut(Trial<'_>) -> bool,
    ) {
        let cities = self.lengths.cities();
        let mut random = fastrand::Rng::with_seed(seed);
        // Drawn as `u32`, for the same answers on every platform.
        let mut below = |limit: usize| random.u32(..limit as u32) as usize;
        let reach = KICK_REACH.min((cities - 2) / 2);
        for kicks in 0.. {
            self.descend(&should_stop);
            if !keep(Trial { order: self.ring.order(), removed: &self.removed, added: &self.added })
            {
                self.ring.undo();
            }
            if kicks == most_kicks || should_stop() {
                return;
            }
            self.ring.keep();
            self.removed.clear();
            self.added.clear();
            self.kick(below(cities), 1 + below(reach), 1 + below(reach));
        }
    }

    /// The work so far. Reversals grow with the tour, and so do the misses in the cache.
    pub(super) fn steps(&self) -> usize {
        self.tries * (300 + self.lengths.cities() / 4)
    }

    fn descend(&mut self, should_stop: impl Fn() -> bool) {
        while let Some(city) = self.waiting.pop() {
            self.is_waiting[city] = false;
            if let Some(found) = self.find(city, true).or_else(|| self.find(city, false)) {
                self.apply(found);
            }
            self.tries += 1;
            if self.tries.is_multiple_of(256) && should_stop() {
                return;
            }
        }
    }

    /// Swaps the two segments after `a`, whatever it costs.
    fn kick(&mut self, a: usize, first: usize, second: usize) {
        let steps = [0, 1, first + second, first + second + 1, first, first + 1];
        self.apply(Move::Swap(steps.map(|steps| self.ring.ahead(a, steps))));
    }

    /// The first gainful move that removes the edge after `a`.
    fn find(&self, a: usize, forward: bool) -> Option<Move> {
        let Self { ring, near, .. } = self;
        let length = |from, to| self.lengths.between(from, to);
        let (after, before) = (|city| ring.next(city, forward), |city| ring.next(city, !forward));
        let b = after(a);
        let ab = length(a, b);
        for &Neighbour { city: c, length: bc } in near[b].iter().take_while(|c| c.length < ab) {
            if c == after(b) {
                continue;
            }
            for (d, closes) in [(before(c), true), (after(c), false)] {
                let removed = ab + length(c, d);
                if closes && is_gain(removed, bc + length(d, a)) {
                    return Some(Move::Reverse([a, b, c, d]));
                }
                for third in near[d].iter().take_while(|e| bc + e.length < removed) {
                    let e = third.city;
                    if e == a || e == c {
                        continue;
                    }
                    let gains =
                        |f| is_gain(removed + length(e, f), bc + third.length + length(f, a));
                    let inside = ring.passes(b, e, c, forward);
                    if closes {
                        let f = if inside { after(e) } else { before(e) };
                        if f != d && gains(f) {
                            return Some(Move::ReverseTwice([a, b, c, d, e, f]));
                        }
                    } else if inside && gains(after(e)) {
                        return Some(Move::Swap([a, b, c, d, e, after(e)]));
                    } else if inside && e != b && gains(before(e)) {
                        return Some(Move::ReverseBoth([a, b, c, d, e, before(e)]));
                    }
                }
            }
        }
        None
    }

    fn apply(&mut self, found: Move) {
        let exchanges: &[[usize; 4]] = match found {
            Move::Reverse([a, b, c, d]) => &[[a, b, d, c]],
            Move::ReverseTwice([a, b, c, d, e, f]) => &[[a, b, d, c], [a, d, f, e]],
            Move::Swap([a, b, c, d, e, f]) => &[[a, b, c, d], [a, c, f, e], [c, e, b, d]],
            Move::ReverseBoth([a, b, c, d, e, f]) => &[[a, b, f, e], [b, e, c, d]],
        };
        exchanges.iter().for_each(|&cities| self.ring.exchange(cities));
        let cities: &[usize] = match &found {
            Move::Reverse(cities) => cities,
            Move::ReverseTwice(cities) | Move::Swap(cities) | Move::ReverseBoth(cities) => cities,
        };
        for (at, &city) in cities.iter().enumerate() {
            let edges = if at % 2 == 0 { &mut self.removed } else { &mut self.added };
            edges.push([city, *cities.get(at + 1).unwrap_or(&cities[0])]);
            if !std::mem::replace(&mut self.is_waiting[city], true) {
                self.waiting.push(city);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    #[test]
    fn a_stop_at_any_moment_leaves_a_tour_that_is_no_longer() {
        let (mut lengths, mut random) = (Square::default(), fastrand::Rng::with_seed(1));
        for cities in (4..30).chain([300]) {
            let draw = |_| random.f64() * [1e-9, 1.0, 1e12][random.usize(..3)];
            lengths.fill(cities, &Vec::from_iter((0..cities * (cities - 1) / 2).map(draw)));
            let start = Vec::from_iter(0..cities);
            let mut longest = lengths.round_trip(&start);
            for patience in 0..20 {
                let looks = Cell::new(0);
                let stop = || looks.replace(looks.get() + 1) >= patience;
                let (mut order, _) = shorten(&lengths, start.clone(), stop);
                assert!(looks.get() <= patience + 2);
                assert!(lengths.round_trip(&order) <= longest);
                longest = lengths.round_trip(&order);
                order[1..].sort_unstable();
                assert_eq!(order, start);
            }
        }
    }
}
