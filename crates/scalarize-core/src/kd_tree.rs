//! K-d trees for dominance queries.
//!
//! The spatial crates fix the dimension at compile time, and ours is a run-time value.

const LEAF: usize = 16;

/// A k-d tree that never changes. It is shared with `scalarize-oracles`, and is no stable interface.
///
/// Node i has the children 2i + 1 and 2i + 2, which split its points at the middle.
#[derive(Clone, Debug)]
pub struct KdTree<Id> {
    dimension: usize,
    ids: Vec<Id>,
    /// The points, in the order of `ids`.
    points: Vec<f64>,
    /// For each node, one corner of the bounding box of its points.
    corners: Vec<f64>,
}

impl<Id: Copy> KdTree<Id> {
    /// Stores at least one point. With `f64::max` as `extreme` the nodes keep their upper corners,
    /// which suits a search for high points, and with `f64::min` their lower corners.
    pub fn new(
        dimension: usize,
        mut items: Vec<(Id, &[f64])>,
        extreme: impl Fn(f64, f64) -> f64 + Copy,
    ) -> Self {
        let nodes = 2 * items.len().div_ceil(LEAF).next_power_of_two();
        let corners = vec![0.0; nodes * dimension];
        let points = Vec::with_capacity(items.len() * dimension);
        let mut tree = Self { dimension, ids: Vec::with_capacity(items.len()), points, corners };
        tree.arrange(&mut items, 0, extreme);
        tree
    }

    fn arrange(
        &mut self,
        items: &mut [(Id, &[f64])],
        node: usize,
        extreme: impl Fn(f64, f64) -> f64 + Copy,
    ) {
        let d = self.dimension;
        if items.len() <= LEAF {
            for (j, corner) in self.corners[node * d..][..d].iter_mut().enumerate() {
                *corner = items.iter().map(|item| item.1[j]).fold(items[0].1[j], extreme);
            }
            self.ids.extend(items.iter().map(|item| item.0));
            items.iter().for_each(|item| self.points.extend_from_slice(item.1));
            return;
        }
        let (axis, middle) = ((node + 1).ilog2() as usize % d, items.len() / 2);
        items.select_nth_unstable_by(middle, |a, b| a.1[axis].total_cmp(&b.1[axis]));
        let (left, right) = (2 * node + 1, 2 * node + 2);
        self.arrange(&mut items[..middle], left, extreme);
        self.arrange(&mut items[middle..], right, extreme);
        for j in 0..d {
            self.corners[node * d + j] =
                extreme(self.corners[left * d + j], self.corners[right * d + j]);
        }
    }

    /// All points, one after another.
    pub fn coordinates(&self) -> &[f64] {
        &self.points
    }

    /// Whether a point passes `test`. If one does, the corner of any box around it must pass too.
    #[inline]
    pub fn any(&self, test: impl Fn(&[f64]) -> bool) -> bool {
        self.find(test, |_| true).is_some()
    }

    /// Likewise, the id of such a point, among those that are `wanted`.
    #[inline]
    pub(crate) fn find(
        &self,
        test: impl Fn(&[f64]) -> bool,
        mut wanted: impl FnMut(Id) -> bool,
    ) -> Option<Id> {
        test(self.corner(0)).then(|| self.find_below(0, 0, self.ids.len(), &test, &mut wanted))?
    }

    /// Shows `visit` each point that passes such a test, by its id.
    pub(crate) fn each(&self, test: impl Fn(&[f64]) -> bool, mut visit: impl FnMut(Id)) {
        self.find(test, |id| {
            visit(id);
            false
        });
    }

    /// [`find`](Self::find) for the `count` points from `start` on, which are those of `node`.
    fn find_below(
        &self,
        node: usize,
        start: usize,
        count: usize,
        test: &impl Fn(&[f64]) -> bool,
        wanted: &mut impl FnMut(Id) -> bool,
    ) -> Option<Id> {
        let d = self.dimension;
        if count <= LEAF {
            let mut points =
                self.points[start * d..][..count * d].chunks_exact(d).zip(&self.ids[start..]);
            return points.find(|&(point, &id)| test(point) && wanted(id)).map(|(_, &id)| id);
        }
        let (left, right, half) = (2 * node + 1, 2 * node + 2, count / 2);
        let mut below = |node, start, count| {
            test(self.corner(node)).then(|| self.find_below(node, start, count, test, wanted))?
        };
        below(left, start, half).or_else(|| below(right, start + half, count - half))
    }

    #[inline]
    fn corner(&self, node: usize) -> &[f64] {
        &self.corners[node * self.dimension..][..self.dimension]
    }
}

/// A growing set of points, in which to find those that lie high in every dimension.
///
/// It keeps trees of falling size. A new one merges with those not much larger, which keeps their
/// number and the work for each point logarithmic.
pub(crate) struct Index {
    dimension: usize,
    trees: Vec<KdTree<u32>>,
}

impl Index {
    pub(crate) fn new(dimension: usize) -> Self {
        Self { dimension, trees: Vec::new() }
    }

    /// Stores `ids`. `point` gives an id's point, or `None` once it may be forgotten.
    pub(crate) fn extend<'a>(
        &mut self,
        mut ids: Vec<u32>,
        point: impl Fn(u32) -> Option<&'a [f64]>,
    ) {
        while let Some(small) = self.trees.pop_if(|tree| tree.ids.len() <= 2 * ids.len()) {
            ids.extend(small.ids);
        }
        let items: Vec<_> = ids.into_iter().filter_map(|id| Some((id, point(id)?))).collect();
        if !items.is_empty() {
            self.trees.push(KdTree::new(self.dimension, items, f64::max));
        }
    }

    /// The least `score` of a point, if below `best`; or any score of `enough` or less. The score
    /// must not grow as a point rises.
    pub(crate) fn least(&self, score: impl Fn(&[f64]) -> f64, mut best: f64, enough: f64) -> f64 {
        let d = self.dimension;
        let mut pending = Vec::new();
        for tree in &self.trees {
            let bounded = |node: usize, items| (score(tree.corner(node)), node, items);
            pending.push(bounded(0, 0..tree.ids.len()));
            while let Some((bound, node, items)) = pending.pop() {
                if best <= enough {
                    return best;
                } else if bound >= best {
                    continue;
                } else if items.len() <= LEAF {
                    best = items.map(|i| score(&tree.points[i * d..][..d])).fold(best, f64::min);
                } else {
                    let middle = items.start + items.len() / 2;
                    let left = bounded(2 * node + 1, items.start..middle);
                    let right = bounded(2 * node + 2, middle..items.end);
                    pending.extend(if left.0 < right.0 { [right, left] } else { [left, right] });
                }
            }
        }
        best
    }

    /// The ids of the points that are `>= floor` in every dimension, perhaps with forgotten ones.
    pub(crate) fn above(&self, floor: &[f64]) -> Vec<u32> {
        let d = self.dimension;
        let is_above =
            |point: &[f64]| point.iter().zip(floor).fold(true, |all, (u, z)| all & (u >= z));
        let (mut found, mut pending) = (Vec::new(), Vec::new());
        for tree in &self.trees {
            pending.push((0, 0..tree.ids.len()));
            while let Some((node, items)) = pending.pop() {
                if !is_above(tree.corner(node)) {
                    continue;
                }
                if items.len() <= LEAF {
                    found.extend(
                        items.filter(|i| is_above(&tree.points[i * d..][..d])).map(|i| tree.ids[i]),
                    );
                } else {
                    let middle = items.start + items.len() / 2;
                    pending.push((2 * node + 1, items.start..middle));
                    pending.push((2 * node + 2, middle..items.end));
                }
            }
        }
        found
    }
}
