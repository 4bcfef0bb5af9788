//! Pareto local search for tours in a region.
//!
//! A pool holds the tours nearest to the region that no other in it dominates. Iterated local search
//! on the weighted sum stocks it, and then each member's 2-opt neighbours are tried, the nearest first.

use scalarize_core::{Call, Region};

use super::Tour;
use super::legs::distance_from;
use super::search::{Neighbours, Search, Trial, nearest};

use crate::shared::distances::{Distances, pair};
use crate::shared::square::Square;

/// The most tours in the pool, and the most whose neighbours are tried.
const POOL: usize = 32;
const EXPANSIONS: usize = 48;

struct Member {
    distance: f64,
    point: Vec<f64>,
    order: Vec<usize>,
    is_expanded: bool,
}

struct Pool<'a, D> {
    distances: &'a Distances,
    /// How far a point is from the region.
    distance: D,
    /// The nearest first.
    members: Vec<Member>,
    steps: usize,
}

/// Adds tours to `region`. `lengths` are those under the call's weights.
pub(super) fn explore(
    distances: &Distances,
    lengths: &Square,
    call: &Call<'_, Tour>,
    region: &mut Region<Tour>,
) {
    let Some((_, typical)) = region.nearby().next() else { return };
    let distance = distance_from(region, call.weights(), typical);
    let mut pool = Pool { distances, distance, members: Vec::new(), steps: 0 };
    region.nearby().for_each(|(tour, point)| pool.offer(point, || tour.order()));
    let near = nearest(lengths);
    // Each region gets other kicks, as the same tour is the start for many.
    let seed = region.limits().iter().fold(0, |seed: u64, l| seed.rotate_left(17) ^ l.to_bits());
    pool.stock(lengths, &near, seed, || call.should_stop());
    for _ in (0..EXPANSIONS).take_while(|_| !call.should_stop()) {
        let Some(member) = pool.members.iter_mut().find(|member| !member.is_expanded) else {
            break;
        };
        member.is_expanded = true;
        let (order, point) = (member.order.clone(), member.point.clone());
        pool.expand(&order, &point, &near);
    }
    region.spend(pool.steps);
    for Member { order, .. } in pool.members {
        let answer = Tour::answer(
            distances.costs.objectives(),
            |j, a, b| distances.costs.row(pair(a, b))[j],
            order,
        );
        let point = answer.point();
        let is_better = || region.nearby().any(|(_, known)| covers(point, known) && point != known);
        // Adding any tour ends the search, so one of them has to split the corner.
        if region.gains_from(point) || (!region.solutions().is_empty() && is_better()) {
            region.add(answer);
        }
    }
}

fn covers(a: &[f64], b: &[f64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

impl<D: Fn(&[f64]) -> f64> Pool<'_, D> {
    #[inline]
    fn offer(&mut self, point: &[f64], order: impl FnOnce() -> Vec<usize>) {
        let distance = (self.distance)(point);
        if self.members.get(POOL - 1).is_some_and(|last| last.distance <= distance) {
            return;
        }
        // Only a nearer tour can dominate it.
        let place = self.members.partition_point(|member| member.distance <= distance);
        self.steps += 20 + 2 * place;
        if !self.members[..place].iter().any(|member| covers(&member.point, point)) {
            self.steps += 300 + self.distances.cities;
            self.members.retain(|member| !covers(point, &member.point));
            let member =
                Member { distance, point: point.to_vec(), order: order(), is_expanded: false };
            self.members.insert(place.min(self.members.len()), member);
            self.members.truncate(POOL);
        }
    }

    /// Turns `point` into that of a tour with other edges.
    #[inline]
    fn exchange(&self, point: &mut [f64], removed: &[[usize; 2]], added: &[[usize; 2]]) {
        let row = |&[a, b]: &[usize; 2]| self.distances.costs.row(pair(a, b));
        for (removed, added) in removed.iter().map(row).zip(added.iter().map(row)) {
            point.iter_mut().zip(added.iter().zip(removed)).for_each(|(y, (a, r))| *y += a - r);
        }
    }

    /// Offers the local optima of a search that moves from the nearest tour to nearer ones.
    fn stock(
        &mut self,
        lengths: &Square,
        near: &[Neighbours],
        seed: u64,
        should_stop: impl Fn() -> bool,
    ) {
        let Member { order, point, .. } = &self.members[0];
        let (mut search, mut kept) = (Search::new(lengths, near, order.clone()), point.clone());
        let mut point = kept.clone();
        search.iterate(
            seed,
            2 * lengths.cities(),
            should_stop,
            |Trial { order, removed, added }| {
                point.copy_from_slice(&kept);
                self.exchange(&mut point, removed, added);
                self.offer(&point, || order.to_vec());
                let is_nearer = (self.distance)(&point) < (self.distance)(&kept);
                if is_nearer {
                    kept.copy_from_slice(&point);
                }
                is_nearer
            },
        );
        self.steps += search.steps();
    }

    /// Offers the tours that a 2-opt move to a near city makes of `order`.
    fn expand(&mut self, order: &[usize], point: &[f64], near: &[Neighbours]) {
        let cities = order.len();
        let (mut places, mut moved) = (vec![0; cities], point.to_vec());
        order.iter().enumerate().for_each(|(at, &city)| places[city] = at);
        let before = |at: usize| if at == 0 { cities - 1 } else { at - 1 };
        for (at, &city) in order.iter().enumerate() {
            for other in near[city].iter().map(|neighbour| places[neighbour.city]) {
                let (first, last) = (at.min(other), at.max(other));
                if last - first < 2 || last - first == cities - 1 {
                    continue;
                }
                // Reversing either stretch makes the two cities neighbours.
                for (start, end) in [(first + 1, last), (first, last - 1)] {
                    let after = if end + 1 == cities { 0 } else { end + 1 };
                    let [a, b, c, d] = [before(start), start, end, after].map(|at| order[at]);
                    moved.copy_from_slice(point);
                    self.exchange(&mut moved, &[[a, b], [c, d]], &[[a, c], [b, d]]);
                    self.offer(&moved, || {
                        let mut order = order.to_vec();
                        order[start..=end].reverse();
                        order
                    });
                }
            }
        }
        self.steps += near.as_flattened().len() * (50 + 10 * point.len());
    }
}
