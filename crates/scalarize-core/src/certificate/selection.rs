//! The score of a set of points, found by adding them where the score is worst.

use super::{Corners, Open, Proof, Ranking};
use crate::point::strictly_below;
use crate::stop::Grace;

/// A growing choice among `points`, with the corners that it leaves above a goal.
pub(super) struct Selection<'a> {
    points: &'a [&'a [f64]],
    proof: &'a Proof,
    corners: Corners,
    ranking: Ranking,
    pub(super) chosen: Vec<usize>,
}

impl<'a> Selection<'a> {
    pub(super) fn new(points: &'a [&'a [f64]], proof: &'a Proof, goal: f64) -> Self {
        let mut ranking = Ranking::default();
        let corners = Corners::new(proof.objectives(), goal, &mut ranking);
        Self { points, proof, corners, ranking, chosen: Vec::new() }
    }

    pub(super) fn choose(&mut self, index: usize) {
        self.corners.insert(self.points[index], self.proof, &mut self.ranking);
        self.chosen.push(index);
    }

    /// Takes out the worst corner, and splits it with the most central point below it. Also says
    /// whether there was one; if not, the corner is one of the whole set.
    pub(super) fn split_worst(&mut self) -> Option<(Open, bool)> {
        let worst = self.corners.pop_worst(&mut self.ranking, self.proof)?;
        let offset = |i: usize| self.proof.measure.offset(self.points[i], &worst.at);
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

/// The score that `proof` gives to `points`, which are sorted and do not dominate each other. Once
/// the grace is over, a weaker one.
pub(crate) fn score_of(points: &[&[f64]], proof: &Proof, grace: &Grace<'_>) -> f64 {
    if proof.objectives() == 2 {
        let ends = || points.iter().copied().map(Some);
        let pairs = [None].into_iter().chain(ends()).zip(ends().chain([None]));
        return pairs.fold(1.0, |worst: f64, (l, r)| worst.max(proof.score(&between(l, r), worst)));
    }
    // Corners only improve as they are split, so the first that cannot be is the worst of all.
    let floor = some_corner_score(points, proof);
    let mut selection = Selection::new(points, proof, floor);
    std::iter::from_fn(|| selection.split_worst())
        .find(|(_, was_split)| !was_split || grace.is_over())
        .map_or(floor, |(corner, _)| corner.score)
}

/// The score of a box that holds none of the points. Corners below that score need no attention.
fn some_corner_score(points: &[&[f64]], proof: &Proof) -> f64 {
    let mut corner = vec![f64::INFINITY; proof.objectives()];
    let mut inside = points.to_vec();
    let offset = |y: &[f64], corner: &[f64]| proof.measure.offset(y, corner);
    while let Some(y) =
        inside.iter().min_by(|a, b| offset(a, &corner).total_cmp(&offset(b, &corner)))
    {
        let child = |j: usize| {
            let mut child = corner.clone();
            child[j] = y[j];
            (proof.score(&child, 1.0), child)
        };
        let worst = (0..corner.len()).map(child).max_by(|a, b| a.0.total_cmp(&b.0));
        corner = worst.map_or(corner, |(_, child)| child);
        inside.retain(|y| strictly_below(y, &corner));
    }
    proof.score(&corner, 1.0)
}
