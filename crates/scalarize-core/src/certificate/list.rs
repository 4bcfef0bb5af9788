//! The proof from a whole list of points. It needs no corners, of which there can be far more than points.

use ordered_float::OrderedFloat;

use super::{Claims, Measure, Scope};
use crate::kd_tree::KdTree;
use crate::point::{covers, lexicographic};
use crate::stop::Grace;

/// The points that are tried for one target, times the number of targets.
const TRIALS: usize = 1_000_000;
const FEWEST_TRIALS: usize = 4;

/// The places of the points that no other dominates, sorted by point and with the first of equals.
pub(crate) struct Efficient {
    pub(crate) places: Vec<usize>,
    /// For each of them, whether another that stays is as good within the tolerance.
    pub(crate) is_spare: Vec<bool>,
}

impl Efficient {
    /// `None` if it had to stop.
    pub(crate) fn of(points: &[&[f64]], should_stop: impl Fn() -> bool) -> Option<Self> {
        let mut order: Vec<_> =
            points.iter().zip(0..).map(|(y, at)| (OrderedFloat(y[0]), at)).collect();
        order.sort_by(|a, b| a.0.cmp(&b.0).then_with(|| lexicographic(points[a.1], points[b.1])));
        order.dedup_by(|a, b| a.0 == b.0 && points[a.1] == points[b.1]);
        // From here on points go by their rank, and lie side by side in memory.
        let p = points.first()?.len();
        let values: Vec<_> = order.iter().flat_map(|&(_, at)| points[at]).copied().collect();
        let points: Vec<_> = values.chunks_exact(p).collect();
        let tree = KdTree::new(p, points.iter().copied().enumerate().collect(), f64::min);
        let (mut places, mut is_near_tie) = (Vec::new(), Vec::new());
        let mut is_gone = vec![false; points.len()];
        for (at, &y) in points.iter().enumerate() {
            if at % 1024 == 0 && should_stop() {
                return None;
            }
            let dominates = |x: &[f64]| x.iter().zip(y).all(|(x, y)| x <= y);
            let rival = tree.find(|x| covers(x, y), |other| other != at);
            is_gone[at] = rival.is_some_and(|rival| {
                dominates(points[rival]) || tree.find(dominates, |other| other != at).is_some()
            });
            if !is_gone[at] {
                places.push(at);
                is_near_tie.push(rival.is_some());
            }
        }
        // A point that stands in for another has to stay, or the tolerances would add up.
        let mut stands_in = vec![false; points.len()];
        let mut is_spare = |(&at, is_near_tie): (&usize, bool)| {
            let find =
                || tree.find(|x| covers(x, points[at]), |other| other != at && !is_gone[other]);
            let stand_in = (is_near_tie && !stands_in[at]).then(find).flatten();
            stand_in.inspect(|&other| (stands_in[other], is_gone[at]) = (true, true)).is_some()
        };
        let is_spare = places.iter().zip(is_near_tie).map(&mut is_spare).collect();
        Some(Self { is_spare, places: places.iter().map(|&rank| order[rank].1).collect() })
    }

    /// Whether their corners are few enough to be the proof, as they are for any other solver.
    pub(crate) fn has_few_corners(&self, objectives: usize) -> bool {
        let count = self.places.len();
        count <= 1000 && count.saturating_pow(objectives as u32 / 2) <= 20_000
    }
}

/// The places, ascending, of few `points` that reach `goal` against the `efficient` ones, and their
/// score. There are at most `most`. All `points` together are as good as the efficient ones.
pub(crate) fn choose_from_list(
    points: &[&[f64]],
    efficient: &[Vec<f64>],
    Claims { measure, scope, .. }: &Claims,
    (goal, most): (f64, usize),
    grace: &Grace<'_>,
) -> (Vec<usize>, f64) {
    let all = || ((0..points.len()).collect(), 1.0);
    let targets: Vec<_> = efficient.iter().map(|y| &**y).filter(|y| scope.admits(y)).collect();
    if (goal == 1.0 && points.len() <= most) || points.is_empty() || targets.is_empty() {
        return all();
    }
    let cover = Cover::new(points, &targets, measure, Scope::exact_in(scope.exact));
    let mut reached = measure.tolerated(goal);
    let mut best = cover.within(reached, most, grace);
    if best.is_none() && points.len() <= most {
        return all();
    } else if best.is_none() {
        // Bisect on the goal. Positive floats order as their bits, so this can be exact.
        let (mut low, is_exact) = (reached, points[0].len() == 2);
        reached = f64::INFINITY;
        while low.next_up() < reached
            && (is_exact || reached - low > 0.01 * (low - 1.0))
            && !grace.is_over()
        {
            let middle = f64::from_bits(low.to_bits().midpoint(reached.to_bits()));
            match cover.within(middle, most, grace) {
                None => low = middle,
                found => (best, reached) = (found, middle),
            }
        }
    }
    let mut chosen = best.unwrap_or(vec![0]);
    let mut scores = vec![f64::INFINITY; targets.len()];
    let take = |x: usize, scores: &mut [f64]| {
        cover.each_target(x, reached, |y| {
            scores[y] = scores[y].min(cover.score(points[x], targets[y]))
        });
    };
    chosen.iter().for_each(|&x| take(x, &mut scores));
    // Where there is room, each further point is the best for the target that is covered worst.
    loop {
        let worst = (0..targets.len()).fold(0, |a, b| if scores[b] > scores[a] { b } else { a });
        let goes_on =
            scores[worst] > measure.tolerated(goal) && chosen.len() < most && !grace.is_over();
        let ranked = (0..points.len()).map(|x| (cover.score(points[x], targets[worst]), x));
        let best = goes_on.then(|| ranked.min_by(|a, b| a.0.total_cmp(&b.0))).flatten();
        let Some((_, next)) = best.filter(|best| best.0 < scores[worst]) else {
            chosen.sort_unstable();
            return (chosen, scores[worst]);
        };
        chosen.push(next);
        take(next, &mut scores);
    }
}

/// The set cover in which a point covers the targets that it is within some score of.
struct Cover<'a> {
    points: &'a [&'a [f64]],
    targets: &'a [&'a [f64]],
    low_points: KdTree<u32>,
    high_targets: KdTree<u32>,
    measure: &'a Measure,
    scope: Scope,
}

impl<'a> Cover<'a> {
    /// Both lists are sorted, and neither is empty.
    fn new(
        points: &'a [&'a [f64]],
        targets: &'a [&'a [f64]],
        measure: &'a Measure,
        scope: Scope,
    ) -> Self {
        let (p, numbered) =
            (points[0].len(), |all: &[&'a [f64]]| (0..).zip(all.iter().copied()).collect());
        let low_points = KdTree::new(p, numbered(points), f64::min);
        let high_targets = KdTree::new(p, numbered(targets), f64::max);
        Self { points, targets, low_points, high_targets, measure, scope }
    }

    #[inline]
    fn score(&self, point: &[f64], target: &[f64]) -> f64 {
        self.scope.score_by_box(self.measure, point, target)
    }

    fn each_target(&self, point: usize, goal: f64, mut visit: impl FnMut(usize)) {
        self.high_targets
            .each(|y| self.score(self.points[point], y) <= goal, |y| visit(y as usize));
    }

    /// At most `most` points that reach `goal`, if it finds them before the grace is over.
    ///
    /// The first target that is left gets the point that covers most besides. With two objectives that
    /// is the last of those that cover it, and no cover is smaller.
    fn within(&self, goal: f64, most: usize, grace: &Grace<'_>) -> Option<Vec<usize>> {
        let trials = match self.points[0].len() {
            2 => 1,
            _ => FEWEST_TRIALS.max(TRIALS / self.targets.len()),
        };
        let (mut chosen, mut times, mut rivals) =
            (Vec::new(), vec![0_u32; self.targets.len()], Vec::new());
        for (place, target) in self.targets.iter().enumerate() {
            if times[place] > 0 {
                continue;
            } else if chosen.len() == most || grace.is_over() {
                return None;
            }
            rivals.clear();
            self.low_points.each(|x| self.score(x, target) <= goal, |x| rivals.push(x as usize));
            rivals.sort_unstable();
            let gain = |&x: &usize| {
                let mut gain = 0;
                self.each_target(x, goal, |y| gain += usize::from(times[y] == 0));
                gain
            };
            let tried = rivals.iter().copied().rev().step_by(rivals.len().div_ceil(trials).max(1));
            let best = if rivals.len().min(trials) == 1 {
                *rivals.last()?
            } else {
                tried.max_by_key(gain)?
            };
            self.each_target(best, goal, |y| times[y] += 1);
            chosen.push(best);
        }
        chosen.retain(|&x| {
            let mut is_needed = false;
            self.each_target(x, goal, |y| is_needed |= times[y] == 1);
            if !is_needed {
                self.each_target(x, goal, |y| times[y] -= 1);
            }
            is_needed
        });
        Some(chosen)
    }
}
