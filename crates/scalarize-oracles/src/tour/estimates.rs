//! Quick bounds on the length of any tour. They need no metric.

use super::links::Links;
use crate::shared::square::Square;

/// A length that no tour is below, given a least spanning tree.
pub(super) fn shortest(
    lengths: &Square,
    tree: &[[usize; 2]],
    should_stop: &dyn Fn() -> bool,
) -> f64 {
    let cities = lengths.cities();
    let tree = tree.iter().fold(0.0, |sum, &[a, b]| sum + lengths.between(a, b));
    if cities < 3 {
        return 2.0 * tree;
    }
    let Some(nearest) = two_least(lengths, 1.0, should_stop) else { return tree };
    // Without any one edge a tour is a spanning tree. Its longest edge is at least the average,
    // and at least the second shortest at any city.
    let second = nearest.iter().map(|least| least[1]).fold(0.0, f64::max);
    let closed_tree = tree + second.max(tree / (cities - 1) as f64);
    closed_tree.max(half_sum(&nearest))
}

/// The same for one-way links: a tour leaves each stop once, and enters each once.
pub(super) fn shortest_one_way(links: Links, lengths: &[f64]) -> f64 {
    let mut least = [(); 2].map(|()| vec![f64::INFINITY; links.stops]);
    for ((from, to), &length) in links.all().zip(lengths) {
        least[0][from] = least[0][from].min(length);
        least[1][to] = least[1][to].min(length);
    }
    let sums = least.iter().map(|at_stops| at_stops.iter().sum::<f64>());
    if links.stops == 1 { 0.0 } else { sums.fold(0.0, f64::max) }
}

/// A length that no tour is above.
pub(super) fn longest(lengths: &Square) -> f64 {
    match lengths.cities() {
        cities @ ..3 => 2.0 * lengths.between(0, cities - 1),
        _ => two_least(lengths, -1.0, &|| false)
            .map_or(f64::MAX, |farthest| half_sum(&farthest).abs()),
    }
}

/// A tour has two edges at each city, and each edge is at two cities.
fn half_sum(at_cities: &[[f64; 2]]) -> f64 {
    at_cities.as_flattened().iter().sum::<f64>() / 2.0
}

/// The two least lengths times `sign` at each city, in ascending order, unless the run stops first.
fn two_least(lengths: &Square, sign: f64, should_stop: &dyn Fn() -> bool) -> Option<Vec<[f64; 2]>> {
    let mut least = vec![[f64::INFINITY; 2]; lengths.cities()];
    for a in 0..lengths.cities() {
        if lengths.is_time_to_look(a) && should_stop() {
            return None;
        }
        for (b, length) in lengths.start_of_row(a, a).iter().enumerate() {
            for city in [a, b] {
                let ([first, second], value) = (least[city], sign * length);
                if value < second {
                    least[city] = [first.min(value), first.max(value)];
                }
            }
        }
    }
    Some(least)
}
