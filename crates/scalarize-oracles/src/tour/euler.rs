//! Christofides' construction: a tree, a matching, an Euler circuit, and shortcuts.

use scalarize_core::{OracleError, TOLERANCE};

use crate::shared::distances::{MAX_CITIES, pair};
use crate::shared::lists::Lists;
use crate::shared::perfect_matching::{least_perfect_matching, rounding_error};
use crate::shared::square::Square;

// In a metric no distance exceeds the shortest tour, so the matching's rounding error is at most
// this share of the optimum, on every instance that is accepted.
const _: () = assert!(rounding_error(MAX_CITIES) <= TOLERANCE / 4.0);

/// A least spanning tree, by Prim's algorithm. Ties go to the first edge.
pub(super) fn least_tree(
    lengths: &Square,
    should_stop: impl Fn() -> bool,
) -> Result<Vec<[usize; 2]>, OracleError> {
    // Each city outside the tree, with its distance from it and the city that has that distance.
    let mut outside: Vec<_> = (1..lengths.cities()).map(|city| (city, f64::INFINITY, 0)).collect();
    let (mut tree, mut last) = (Vec::with_capacity(outside.len()), 0);
    while !outside.is_empty() {
        if tree.len().is_multiple_of(256) && should_stop() {
            return Err(OracleError::Stopped);
        }
        let (row, mut nearest) = (lengths.row(last), (f64::INFINITY, usize::MAX, 0));
        for (place, (city, distance, parent)) in outside.iter_mut().enumerate() {
            if row[*city] < *distance || (row[*city] == *distance && last < *parent) {
                (*distance, *parent) = (row[*city], last);
            }
            if *distance <= nearest.0 && (*distance, pair(*city, *parent), place) < nearest {
                nearest = (*distance, pair(*city, *parent), place);
            }
        }
        let (city, _, parent) = outside.swap_remove(nearest.2);
        tree.push([parent, city]);
        last = city;
    }
    Ok(tree)
}

/// The cities of odd degree.
pub(super) fn odd_cities(tree: &[[usize; 2]]) -> Vec<usize> {
    let mut is_odd = vec![false; tree.len() + 1];
    tree.as_flattened().iter().for_each(|&city| is_odd[city] ^= true);
    (0..is_odd.len()).filter(|&city| is_odd[city]).collect()
}

/// The cities in the order of Christofides' tour, given a least spanning tree.
pub(super) fn christofides(
    tree: &[[usize; 2]],
    lengths: &Square,
    should_stop: impl Fn() -> bool,
) -> Result<Vec<usize>, OracleError> {
    let odd = odd_cities(tree);
    let mates =
        least_perfect_matching(odd.len(), |a, b| lengths.between(odd[a], odd[b]), should_stop)?;
    let matched = (0..odd.len()).filter(|&a| a < mates[a]).map(|a| [odd[a], odd[mates[a]]]);
    Ok(shortcut_circuit(tree.len() + 1, &tree.iter().copied().chain(matched).collect::<Vec<_>>()))
}

/// The same with a greedy matching, which is far quicker and proves no ratio. Each round pairs
/// the cities that are left with their nearest, the closest pairs first.
pub(super) fn greedily_matched(
    tree: &[[usize; 2]],
    lengths: &Square,
    should_stop: &dyn Fn() -> bool,
) -> Vec<usize> {
    let (mut edges, mut left) = (tree.to_vec(), odd_cities(tree));
    let mut is_matched = vec![false; lengths.cities()];
    while !left.is_empty() {
        let nearest = |(place, &a): (usize, &usize)| {
            // Ties go to the next in turn, so that equal lengths do not all choose the same city.
            let (row, others) = (lengths.row(a), left[place + 1..].iter().chain(&left[..place]));
            others.map(|&b| (row[b], [a, b])).min_by(|x, y| x.0.total_cmp(&y.0))
        };
        let mut pairs: Vec<_> = left
            .iter()
            .enumerate()
            .take_while(|&(at, _)| !(lengths.is_time_to_look(at) && should_stop()))
            .filter_map(nearest)
            .collect();
        pairs.sort_by(|x, y| x.0.total_cmp(&y.0));
        for (_, [a, b]) in pairs {
            if !is_matched[a] && !is_matched[b] {
                (is_matched[a], is_matched[b]) = (true, true);
                edges.push([a, b]);
            }
        }
        let before = left.len();
        left.retain(|&city| !is_matched[city]);
        if 8 * left.len() > 7 * before {
            // So few pairs a round would take too many rounds.
            edges.extend(left.drain(..).as_slice().as_chunks::<2>().0);
        }
    }
    shortcut_circuit(lengths.cities(), &edges)
}

/// The cities in the order in which an Euler circuit from city 0 first meets them (Hierholzer).
fn shortcut_circuit(cities: usize, edges: &[[usize; 2]]) -> Vec<usize> {
    let ends = edges.iter().enumerate().flat_map(|(edge, ends)| ends.map(|city| (city, edge)));
    let incident = Lists::new(cities, ends);
    let mut untried: Vec<_> = (0..cities).map(|city| incident.of(city).iter()).collect();
    let (mut walked, mut met) = (vec![false; edges.len()], vec![false; cities]);
    let (mut trail, mut order) = (vec![0], Vec::with_capacity(cities));
    while let Some(&city) = trail.last() {
        if let Some(&edge) = untried[city].find(|&&edge| !walked[edge]) {
            walked[edge] = true;
            let [a, b] = edges[edge];
            trail.push(if a == city { b } else { a });
        } else {
            trail.pop();
            if !std::mem::replace(&mut met[city], true) {
                order.push(city);
            }
        }
    }
    order
}
