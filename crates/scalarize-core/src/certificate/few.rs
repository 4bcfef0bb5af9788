//! Choosing few of the points while keeping a score. Points come sorted, and none dominates another.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::corners::split_corners;
use super::selection::{Selection, between};
use super::{Claims, score_of};
use crate::TOLERANCE;
use crate::point::{ceiling, strictly_below};
use crate::stop::Grace;

/// Rounds of set cover are tried while rounds × points² stays below this.
const COVER_EFFORT: usize = 2_000_000;
const MOST_COVER_ROUNDS: usize = 6;
const NEIGHBOURS_AT_ONCE: usize = 32;

/// The places, ascending, of few points that keep `goal` wherever all of them together do. For two
/// objectives they are the fewest possible.
pub(crate) fn thin(points: &[&[f64]], claims: &Claims, goal: f64, grace: &Grace<'_>) -> Vec<usize> {
    if claims.objectives() == 2 {
        return fewest_of_two(points, claims, goal);
    }
    // Each box that scores above the goal must hold a chosen point. Cover the boxes known so far,
    // and learn more from the corners that the cover leaves open.
    let rounds = MOST_COVER_ROUNDS.min(COVER_EFFORT / points.len().pow(2).max(1));
    let mut boxes: Vec<Vec<usize>> = Vec::new();
    let mut best: Vec<usize> = (0..points.len()).collect();
    'rounds: for round in 0..=rounds {
        let mut selection = Selection::new(points, claims, goal);
        greedy_cover(&boxes, points.len()).into_iter().for_each(|index| selection.choose(index));
        let known = boxes.len();
        while let Some((corner, was_split)) = selection.split_worst() {
            if grace.is_over() {
                break 'rounds;
            }
            if was_split && round < rounds {
                let inside = |at: &[f64]| -> Vec<usize> {
                    (0..points.len()).filter(|&i| strictly_below(points[i], at)).collect()
                };
                let core = inside(&claims.measure.shrink(&corner.at, corner.score, goal));
                boxes.push(if core.is_empty() { inside(&corner.at) } else { core });
            }
        }
        let chosen = without_spares(points, selection.chosen, claims, goal, grace);
        if chosen.len() < best.len() {
            best = chosen;
        }
        if boxes.len() == known {
            break;
        }
    }
    best.sort_unstable();
    best
}

/// The places, ascending, of at most `most` points with a good score: the best for two objectives.
pub(crate) fn best_few(
    points: &[&[f64]],
    claims: &Claims,
    most: usize,
    grace: &Grace<'_>,
) -> Vec<usize> {
    let score = |chosen: &[usize]| {
        score_of(&chosen.iter().map(|&i| points[i]).collect::<Vec<_>>(), claims, grace)
    };
    let singles = (0..points.len()).map(|index| (score(&[index]), index));
    let Some((_, first)) = singles.min_by(|a, b| a.0.total_cmp(&b.0)) else { return Vec::new() };
    let fill = |start: &[usize]| {
        let mut selection = Selection::new(points, claims, 1.0);
        start.iter().for_each(|&index| selection.choose(index));
        while selection.chosen.len() < most && selection.split_worst().is_some() {}
        selection.chosen.sort_unstable();
        selection.chosen
    };
    let mut best = fill(&[first]);

    // Bisect on the goal. Positive floats order as their bits, so this can be exact.
    let (mut low, mut high) = (score_of(points, claims, grace).to_bits(), score(&best).to_bits());
    let coarse = |low: u64, high: u64| {
        let (low, high) = (f64::from_bits(low), f64::from_bits(high));
        high - low > TOLERANCE + 0.01 * (low - 1.0)
    };
    while low < high && !grace.is_over() && (claims.objectives() == 2 || coarse(low, high)) {
        let goal = low.midpoint(high);
        let chosen = thin(points, claims, f64::from_bits(goal), grace);
        if chosen.len() <= most {
            best = fill(&chosen);
            high = goal.min(score(&best).to_bits());
        } else {
            low = goal + 1;
        }
    }
    best
}

/// From each chosen point, go as far along the front as the corner between them allows.
fn fewest_of_two(points: &[&[f64]], claims: &Claims, goal: f64) -> Vec<usize> {
    let mut chosen: Vec<usize> = Vec::new();
    loop {
        let left = chosen.last().map(|&index| points[index]);
        let closes = |right| claims.score(&between(left, right), goal) <= goal;
        let next = chosen.last().map_or(0, |index| index + 1);
        if next == points.len() || (left.is_some() && closes(None)) {
            return chosen;
        }
        chosen.push(next + points[next + 1..].partition_point(|&right| closes(Some(right))));
    }
}

/// Picks, again and again, the point that lies in the most boxes without one.
fn greedy_cover(boxes: &[Vec<usize>], points: usize) -> Vec<usize> {
    let mut boxes_of = vec![Vec::new(); points];
    for (id, members) in boxes.iter().enumerate() {
        members.iter().for_each(|&point| boxes_of[point].push(id));
    }
    let mut queue: BinaryHeap<_> = (0..points).map(|i| (boxes_of[i].len(), Reverse(i))).collect();
    let (mut covered, mut chosen) = (vec![false; boxes.len()], Vec::new());
    while let Some((listed, Reverse(point))) = queue.pop().filter(|&(gain, _)| gain > 0) {
        boxes_of[point].retain(|&id| !covered[id]);
        if boxes_of[point].len() < listed {
            queue.push((boxes_of[point].len(), Reverse(point)));
        } else {
            boxes_of[point].iter().for_each(|&id| covered[id] = true);
            chosen.push(point);
        }
    }
    chosen
}

/// Drops each chosen point in turn if the others keep the goal in its place.
fn without_spares(
    points: &[&[f64]],
    mut chosen: Vec<usize>,
    claims: &Claims,
    goal: f64,
    grace: &Grace<'_>,
) -> Vec<usize> {
    let mut place = 0;
    while place < chosen.len() && !grace.is_over() {
        let index = chosen[place];
        let others = chosen.iter().filter(|&&other| other != index).map(|&other| points[other]);
        if is_spare(points[index], others, claims, goal) {
            chosen.remove(place);
        } else {
            place += 1;
        }
    }
    chosen
}

/// Whether every corner of `others` that lies above `point` keeps the goal.
fn is_spare<'a>(
    point: &[f64],
    others: impl Iterator<Item = &'a [f64]>,
    claims: &Claims,
    goal: f64,
) -> bool {
    let mut others: Vec<_> = others.map(|y| (claims.measure.offset(y, point), y)).collect();
    let mut open: Vec<Box<[f64]>> = vec![vec![f64::INFINITY; point.len()].into()];
    // Near neighbours close most of the region, and the rest then lie outside what is left.
    while !others.is_empty() {
        let near = NEIGHBOURS_AT_ONCE.min(others.len());
        others.select_nth_unstable_by(near - 1, |a, b| a.0.total_cmp(&b.0));
        others[..near].sort_by(|a, b| a.0.total_cmp(&b.0));
        others
            .drain(..near)
            .for_each(|(_, other)| split_corners(&mut open, other, |u| strictly_below(point, u)));
        let ceiling = ceiling(&open, point.len());
        others.retain(|(_, y)| {
            strictly_below(y, &ceiling) && open.iter().any(|u| strictly_below(y, u))
        });
    }
    open.iter().all(|corner| claims.score(corner, goal) <= goal)
}
