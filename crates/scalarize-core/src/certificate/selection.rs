//! The score of a set of points, found by adding them where the score is worst.

use std::collections::BinaryHeap;

use ordered_float::OrderedFloat;

use super::{Claims, Corners, Open, Ranking};
use crate::point::strictly_below;
use crate::stop::Grace;

/// From here on, a set has too many corners to keep all that might be the worst.
const MANY_OBJECTIVES: usize = 5;

/// A growing choice among `points`, with the corners that it leaves above a goal.
pub(super) struct Selection<'a> {
    points: &'a [&'a [f64]],
    claims: &'a Claims,
    corners: Corners,
    ranking: Ranking,
    pub(super) chosen: Vec<usize>,
}

impl<'a> Selection<'a> {
    pub(super) fn new(points: &'a [&'a [f64]], claims: &'a Claims, goal: f64) -> Self {
        let mut ranking = Ranking::default();
        let corners = Corners::new(claims.objectives(), goal, &mut ranking);
        Self { points, claims, corners, ranking, chosen: Vec::new() }
    }

    pub(super) fn choose(&mut self, index: usize) {
        self.corners.insert(self.points[index], self.claims, &mut self.ranking);
        self.chosen.push(index);
    }

    /// Takes out the worst corner, and splits it with the most central point below it. Also says
    /// whether there was one; if not, the corner is one of the whole set.
    pub(super) fn split_worst(&mut self) -> Option<(Open, bool)> {
        let worst = self.corners.pop_worst(&mut self.ranking, self.claims)?;
        let offset = |i: usize| self.claims.measure.offset(self.points[i], &worst.at);
        let inside = (0..self.points.len()).filter(|&i| strictly_below(self.points[i], &worst.at));
        let central = inside.map(|i| (offset(i), i)).min_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((_, index)) = central {
            self.choose(index);
        }
        Some((worst, central.is_some()))
    }
}

/// The corner between two neighbours on a front of two objectives, sorted by the first.
pub(super) fn between(left: Option<&[f64]>, right: Option<&[f64]>) -> [f64; 2] {
    [right.map_or(f64::INFINITY, |y| y[0]), left.map_or(f64::INFINITY, |y| y[1])]
}

/// The score that `claims` gives to `points`, which are sorted and do not dominate each other. Once
/// the grace is over, a weaker one.
pub(crate) fn score_of(points: &[&[f64]], claims: &Claims, grace: &Grace<'_>) -> f64 {
    worst_corner(points, claims, grace).0
}

/// That score, and a corner that has it.
pub(crate) fn worst_corner(
    points: &[&[f64]],
    claims: &Claims,
    grace: &Grace<'_>,
) -> (f64, Vec<f64>) {
    if claims.objectives() == 2 {
        let ends = || points.iter().copied().map(Some);
        let pairs = [None].into_iter().chain(ends()).zip(ends().chain([None]));
        let mut worst = (1.0, [f64::INFINITY; 2]);
        for corner in pairs.map(|(left, right)| between(left, right)) {
            let score = claims.score(&corner, worst.0);
            worst = if score > worst.0 { (score, corner) } else { worst };
        }
        return (worst.0, worst.1.into());
    }
    // Corners only improve as they are split, so the first that cannot be is the worst of all.
    let floor = some_corner(points, claims);
    let is_whole = floor.0 <= claims.measure.tolerated(1.0);
    if !is_whole && claims.objectives() >= MANY_OBJECTIVES {
        return branch_and_bound(points, claims, floor, grace);
    }
    let mut selection = Selection::new(points, claims, floor.0);
    if is_whole {
        // A whole front needs every point, so the corners on the way need no exact score.
        (0..points.len()).take_while(|_| !grace.is_over()).for_each(|i| selection.choose(i));
    }
    std::iter::from_fn(|| selection.split_worst())
        .find(|(_, was_split)| !was_split || grace.is_over())
        .map_or(floor, |(corner, _)| (corner.score, corner.at))
}

/// The same as [`worst_corner`], without keeping the corners of a set of points.
///
/// A node stands for the corners u with `lower < u <= upper`, and `upper` bounds their score. Such
/// a corner is at most a point y below `upper` in some objective j. That gives a child for each j,
/// and each child leaves out the corners of those before it, so no two nodes overlap.
fn branch_and_bound(
    points: &[&[f64]],
    claims: &Claims,
    floor: (f64, Vec<f64>),
    grace: &Grace<'_>,
) -> (f64, Vec<f64>) {
    let p = claims.objectives();
    let mut nodes = vec![(vec![f64::NEG_INFINITY; p], vec![f64::INFINITY; p])];
    // Among equal scores the newest node goes first, as it is the nearest to a corner.
    let mut open = BinaryHeap::from([(OrderedFloat(claims.score(&nodes[0].1, floor.0)), 0)]);
    while let Some((OrderedFloat(score), id)) = open.pop().filter(|node| node.0.0 > floor.0) {
        let (mut lower, upper) = std::mem::take(&mut nodes[id]);
        let inside = points.iter().filter(|y| strictly_below(y, &upper));
        let branches = |y: &[f64]| y.iter().zip(&lower).filter(|(y, low)| y > low).count();
        let point =
            inside.min_by_key(|y| (branches(y), OrderedFloat(claims.measure.offset(y, &upper))));
        let Some(point) = point.filter(|_| !grace.is_over()) else { return (score, upper) };
        let child = |j: usize| {
            let mut child = upper.clone();
            child[j] = point[j];
            (claims.score(&child, floor.0), j, child)
        };
        let mut children: Vec<_> = (0..p).filter(|&j| point[j] > lower[j]).map(child).collect();
        // The higher a child's score, the likelier it is to be searched, and the more it leaves out.
        children.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (score, j, child) in children {
            if score > floor.0 {
                open.push((OrderedFloat(score), nodes.len()));
                nodes.push((lower.clone(), child));
            }
            lower[j] = point[j];
        }
    }
    floor
}

/// A box that holds none of the points, and its score. Corners below that score need no attention.
fn some_corner(points: &[&[f64]], claims: &Claims) -> (f64, Vec<f64>) {
    let mut corner = vec![f64::INFINITY; claims.objectives()];
    let mut inside = points.to_vec();
    let offset = |y: &[f64], corner: &[f64]| claims.measure.offset(y, corner);
    while let Some(y) =
        inside.iter().min_by(|a, b| offset(a, &corner).total_cmp(&offset(b, &corner)))
    {
        let child = |j: usize| {
            let mut child = corner.clone();
            child[j] = y[j];
            (claims.score(&child, 1.0), child)
        };
        let worst = (0..corner.len()).map(child).max_by(|a, b| a.0.total_cmp(&b.0));
        corner = worst.map_or(corner, |(_, child)| child);
        inside.retain(|y| strictly_below(y, &corner));
    }
    (claims.score(&corner, 1.0), corner)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::certificate::Measure;
    use crate::stop::Stop;

    #[test]
    fn branching_finds_the_worst_of_all_empty_boxes() {
        let mut state = 1_u64;
        let mut values = || {
            [(); 5].map(|()| {
                state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                (1 + (state >> 33) % 4) as f64
            })
        };
        for count in 1..60 {
            let points: Vec<_> = (0..count).map(|_| values()).collect();
            let points: Vec<_> = points.iter().map(|y| &y[..]).collect();
            let mut claims = Claims::new(Measure::MinRatio, 5);
            for _ in 0..40 {
                let weights = values().map(|w| (w - 2.0).max(0.0));
                claims.add_cut(&weights, weights.iter().sum::<f64>() / 2.0);
            }
            let is_empty = |u: &[f64]| !points.iter().any(|y| strictly_below(y, u));
            let levels = [1.0, 2.0, 3.0, 4.0, f64::INFINITY];
            let grid = (0..3125).map(|k| [1, 5, 25, 125, 625].map(|unit| levels[k / unit % 5]));
            let worst =
                grid.filter(|u| is_empty(u)).map(|u| claims.score(&u, 1.0)).reduce(f64::max);
            let grace = Grace::after(Stop::NEVER);
            let (score, corner) = branch_and_bound(&points, &claims, (1.0, Vec::new()), &grace);
            assert_eq!(Some(score), worst);
            assert!(is_empty(&corner) && claims.score(&corner, 1.0) == score);
        }
    }
}
