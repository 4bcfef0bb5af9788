//! Assignments in square matrices.

use std::fmt::Write;

use anyhow::{Result, ensure};

use super::{Point, Problem, Solution, index};

pub(crate) struct Assignment {
    size: usize,
    /// One matrix after another, row by row.
    costs: Vec<f64>,
}

impl Assignment {
    pub(crate) fn new(size: usize, costs: Vec<f64>) -> Result<Self> {
        ensure!(size > 0 && costs.len().is_multiple_of(size * size), "a matrix is incomplete");
        Ok(Self { size, costs })
    }

    /// The sum of some cells, counted from 0.
    pub(crate) fn point(&self, cells: &[usize]) -> Point {
        let matrices = self.costs.chunks(self.size * self.size);
        matrices.map(|matrix| cells.iter().map(|&cell| matrix[cell]).sum()).collect()
    }

    /// The matrix file that the command reads.
    pub(crate) fn to_text(&self) -> Result<String> {
        let mut text = self.size.to_string();
        for row in self.costs.chunks(self.size) {
            text.push('\n');
            row.iter().try_for_each(|cost| write!(text, "{cost} "))?;
        }
        Ok(text)
    }
}

impl Problem for Assignment {
    fn subcommand(&self) -> &'static str {
        "assignment"
    }

    fn sigma(&self) -> Option<f64> {
        Some(1.0)
    }

    fn cost(&self, solution: &Solution) -> Result<Point> {
        let size = self.size;
        ensure!(solution.edges.len() == size, "it has {} cells", solution.edges.len());
        ensure!(solution.pairs.len() == size, "its pairs do not match its cells");
        let (mut cells, mut used) = (Vec::new(), vec![[false; 2]; size]);
        for (&number, pair) in solution.edges.iter().zip(&solution.pairs) {
            let cell = index(number, 1, size * size)?;
            for (side, end) in [cell / size, cell % size].into_iter().enumerate() {
                ensure!(pair[side] == (end + 1).to_string(), "cell {number} is not {pair:?}");
                ensure!(!used[end][side], "cell {number} shares a row or column");
                used[end][side] = true;
            }
            cells.push(cell);
        }
        Ok(self.point(&cells))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_row_and_column_is_used_once() {
        let problem = Assignment::new(2, vec![1.0, 2.0, 4.0, 8.0]).unwrap();
        let cost = |edges: &[usize]| {
            let ends = |edge: &usize| [(edge - 1) / 2, (edge - 1) % 2].map(|i| (i + 1).to_string());
            let pairs = edges.iter().map(ends).collect();
            problem.cost(&Solution { edges: edges.into(), pairs, ..Solution::default() }).ok()
        };
        assert_eq!(cost(&[2, 3]), Some(vec![6.0]));
        assert_eq!([cost(&[1, 2]), cost(&[1, 3]), cost(&[1])], [None, None, None]);
    }
}
