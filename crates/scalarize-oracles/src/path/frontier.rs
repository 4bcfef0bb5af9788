//! The cost vectors settled at one node.

use smallvec::SmallVec;

/// Rows of costs. With two objectives they are sorted, and none dominates another.
#[derive(Clone, Default)]
pub(super) struct Frontier(SmallVec<[f64; 6]>);

impl Frontier {
    /// Whether a row is nowhere above `costs + blur`.
    #[inline]
    pub(super) fn covers(&self, costs: &[f64], blur: &[f64]) -> bool {
        if let &[first, second] = costs {
            let (first, second) = (first + blur[0], second + blur[1]);
            // A staircase: of the rows that are not to the right, the last is lowest.
            let (rows, _) = self.0.as_chunks::<2>();
            return rows[..rows.partition_point(|row| row[0] <= first)]
                .last()
                .is_some_and(|row| row[1] <= second);
        }
        let is_below = |row: &[f64]| {
            (0..costs.len()).fold(true, |all, j| all & (row[j] <= costs[j] + blur[j]))
        };
        self.0.chunks_exact(costs.len()).rev().any(is_below)
    }

    pub(super) fn rows(&self, objectives: usize) -> impl Iterator<Item = &[f64]> {
        self.0.chunks_exact(objectives)
    }

    /// Adds a row that is not covered.
    pub(super) fn insert(&mut self, costs: &[f64]) {
        if let &[first, second] = costs {
            let (rows, _) = self.0.as_chunks::<2>();
            let start = rows.partition_point(|row| row[0] < first);
            let beaten = rows[start..].iter().take_while(|row| row[1] >= second).count();
            self.0.drain(2 * start..2 * (start + beaten));
            self.0.insert_from_slice(2 * start, costs);
        } else {
            self.0.extend_from_slice(costs);
        }
    }
}
