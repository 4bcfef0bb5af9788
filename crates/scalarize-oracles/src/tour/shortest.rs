//! A short tour under one call's lengths, and a length that no tour is below.

use scalarize_core::{Call, OracleError};

use super::fixed::FixedSolver;
use super::held_karp::HeldKarp;
use super::links::Links;
use super::one_tree::Edge;
use super::{estimates, euler, one_way, search};
use crate::shared::square::Square;

/// From this many cities of odd degree on, a least matching takes longer than all the rest of a call.
const SLOW_MATCHING: usize = 256;
/// The kicks of a one-way search, for each stop and in all.
const KICKS: usize = 30;
const MOST_KICKS: usize = 30_000;

/// The working memory of the oracles for tours.
#[derive(Debug, Default)]
pub struct TourScratch {
    /// One for each link. With two-way links, the square is enough.
    pub(super) lengths: Vec<f64>,
    pub(super) square: Square,
    pub(super) fixed: FixedSolver,
    held_karp: HeldKarp,
}

/// How much a call does.
pub(super) enum Effort {
    /// The textbook construction, and a quick bound.
    Plain,
    /// Local search, perhaps from an earlier order, and the Held-Karp bound.
    Improving(Option<Vec<usize>>),
}

impl Effort {
    pub(super) fn new(improves: bool, warm: impl FnOnce() -> Option<Vec<usize>>) -> Self {
        if improves { Self::Improving(warm()) } else { Self::Plain }
    }
}

impl TourScratch {
    /// The stops in the order of a short tour under the lengths in the square, and a bound. In a metric
    /// with two-way links, the tour is within 3/2 of the shortest.
    pub(super) fn short_tour<S>(
        &mut self,
        links: Links,
        effort: Effort,
        call: &Call<'_, S>,
    ) -> Result<(Vec<usize>, f64), OracleError> {
        let should_stop = &|| call.should_stop();
        call.spend(4 * links.stops * self.square.steps_of_a_row());
        let warm = match effort {
            Effort::Improving(warm) if links.cities() > 3 => {
                Some(warm.filter(|warm| warm.len() == links.stops))
            }
            _ => None,
        };
        if links.are_one_way {
            let order = one_way::nearest_first(&self.square);
            let bound = estimates::shortest_one_way(links, &self.lengths);
            let Some(warm) = warm.filter(|_| !should_stop()) else { return Ok((order, bound)) };
            let (order, held_karp) = self.improve_one_way(links, self.shorter(order, warm), call);
            return Ok((order, bound.max(held_karp)));
        }
        let tree = euler::least_tree(&self.square, should_stop)?;
        let (odd, quick) =
            (euler::odd_cities(&tree).len(), estimates::shortest(&self.square, &tree, should_stop));
        let christofides = |square: &Square| {
            call.spend(odd * odd * (100 + odd));
            euler::christofides(&tree, square, should_stop)
        };
        let Some(warm) = warm else { return Ok((christofides(&self.square)?, quick)) };
        let order = match odd {
            ..SLOW_MATCHING => christofides(&self.square)?,
            _ => euler::greedily_matched(&tree, &self.square, should_stop),
        };
        let (order, held_karp) = self.improve(links, self.shorter(order, warm), call);
        let bound = quick.max(held_karp);
        let lacks_ratio = odd >= SLOW_MATCHING && self.square.round_trip(&order) > 1.5 * bound;
        if lacks_ratio && self.square.may_be_metric() {
            return Ok((self.shorter(order, Some(christofides(&self.square)?)), bound));
        }
        Ok((order, bound))
    }

    /// A length that no tour is below, found quickly.
    pub(super) fn quick_bound(
        &self,
        links: Links,
        should_stop: &dyn Fn() -> bool,
    ) -> Result<f64, OracleError> {
        if links.are_one_way {
            return Ok(estimates::shortest_one_way(links, &self.lengths));
        }
        Ok(estimates::shortest(
            &self.square,
            &euler::least_tree(&self.square, should_stop)?,
            should_stop,
        ))
    }

    pub(super) fn fill_square(&mut self, links: Links) {
        if links.are_one_way {
            self.square.fill_with(links.stops, |from, to| self.lengths[links.between(from, to)]);
        } else {
            self.square.fill(links.stops, &self.lengths);
        }
    }

    fn shorter(&self, order: Vec<usize>, other: Option<Vec<usize>>) -> Vec<usize> {
        other
            .filter(|other| self.square.round_trip(other) < self.square.round_trip(&order))
            .unwrap_or(order)
    }

    fn improve<S>(
        &mut self,
        links: Links,
        order: Vec<usize>,
        call: &Call<'_, S>,
    ) -> (Vec<usize>, f64) {
        let (Self { square, held_karp, .. }, should_stop) = (self, &|| call.should_stop());
        let (order, steps) = search::shorten(square, order, should_stop);
        let from = |a: usize| {
            let lengths = square.start_of_row(a, a).into_owned().into_iter().enumerate();
            lengths.map(move |(b, length)| Edge { ends: [a as u32, b as u32], length })
        };
        let edges = || (0..links.stops).flat_map(from);
        let bound = held_karp.of_all(links, edges, square.round_trip(&order), should_stop);
        call.spend(steps + held_karp.steps * (4 + square.steps_of_a_row() / links.stops) / 8);
        (order, bound)
    }

    fn improve_one_way<S>(
        &mut self,
        links: Links,
        mut order: Vec<usize>,
        call: &Call<'_, S>,
    ) -> (Vec<usize>, f64) {
        let (Self { lengths, square, held_karp, .. }, should_stop) = (self, &|| call.should_stop());
        let length = |order: &[usize]| links.along(order).map(|link| lengths[link]).sum::<f64>();
        let shorter = |order: Vec<usize>, other: Vec<usize>| {
            if length(&other) < length(&order) { other } else { order }
        };
        let counted = |(order, steps)| {
            call.spend(steps);
            order
        };
        let (stops, between) = (links.stops, |from, to| lengths[links.between(from, to)]);
        if stops > 3 {
            // Roads are nearly symmetric, and moves that turn a stretch round do most there.
            square.fill_with(stops, |from, to| between(from, to) + between(to, from));
            let there: Vec<usize> = counted(search::shorten(square, order.clone(), should_stop));
            let back = there.iter().rev().copied().collect();
            order = shorter(shorter(order, there), back);
            square.fill_with(stops, between);
        }
        let kicks = (KICKS * stops).min(MOST_KICKS);
        order = counted(one_way::shorten(square, order, kicks / 4, should_stop));
        let edges =
            || (0..).zip(&*lengths).map(|(link, &length)| Edge { ends: links.ends(link), length });
        let bound = held_karp.of_all(links, edges, length(&order), should_stop);
        call.spend(held_karp.steps);
        // Prices change all tours alike, and show which neighbours are worth trying.
        let priced = |from: usize, to: usize| between(from, to) + held_karp.prices[2 * to];
        let least = |from| links.targets(from).map(|to| priced(from, to)).fold(f64::MAX, f64::min);
        let least: Vec<_> = (0..stops).map(least).collect();
        square.fill_with(stops, |from, to| priced(from, to) - least[from]);
        let searched = counted(one_way::shorten(square, order.clone(), kicks, should_stop));
        (shorter(order, searched), bound)
    }
}
