//! Tours through all cities.

use anyhow::{Result, ensure};

use super::{Graph, Point, Problem, Solution, index};

/// The distances of one objective.
pub(crate) type Matrix = Vec<Vec<f64>>;

pub(crate) struct Tour {
    matrices: Vec<Matrix>,
    first_id: usize,
    metric: bool,
}

impl Tour {
    /// One matrix an objective, for cities whose ids count from `first_id`.
    pub(crate) fn new(matrices: Vec<Matrix>, first_id: usize) -> Self {
        Self { metric: matrices.iter().all(is_metric), matrices, first_id }
    }

    /// From a complete graph whose nodes count from 0.
    pub(crate) fn from_graph(graph: &Graph) -> Self {
        let cities = graph.node_bound();
        let mut matrices = vec![vec![vec![0.0; cities]; cities]; graph.objectives()];
        for edge in graph.edges() {
            let [a, b] = edge.ends;
            for (matrix, &cost) in matrices.iter_mut().zip(edge.costs) {
                matrix[a][b] = cost;
                matrix[b][a] = cost;
            }
        }
        Self::new(matrices, 0)
    }
}

/// Only the rounding of floats is allowed for: a proof needs more than the tolerance does.
fn is_metric(matrix: &Matrix) -> bool {
    const ROUNDING: f64 = 1.0 + 4.0 * f64::EPSILON;
    let has_no_shortcut = |a: usize, b: usize| {
        matrix[a].iter().zip(&matrix[b]).all(|(out, back)| matrix[a][b] <= (out + back) * ROUNDING)
    };
    (0..matrix.len()).all(|a| (0..a).all(|b| has_no_shortcut(a, b)))
}

impl Problem for Tour {
    fn subcommand(&self) -> &'static str {
        "tour"
    }

    fn sigma(&self) -> Option<f64> {
        self.metric.then_some(1.5)
    }

    fn cost(&self, solution: &Solution) -> Result<Point> {
        let cities = self.matrices[0].len();
        let order = solution.nodes.iter().map(|id| index(id.parse()?, self.first_id, cities));
        let order = order.collect::<Result<Vec<_>>>()?;
        let mut sorted = order.clone();
        sorted.sort_unstable();
        ensure!(sorted.into_iter().eq(0..cities), "it does not visit each city once");
        let legs = || order.iter().zip(order.iter().cycle().skip(1));
        Ok(self.matrices.iter().map(|matrix| legs().map(|(&a, &b)| matrix[a][b]).sum()).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn triangle(side: f64) -> Tour {
        Tour::new(vec![vec![vec![0.0, 1.0, side], vec![1.0, 0.0, 2.0], vec![side, 2.0, 0.0]]], 1)
    }

    #[test]
    fn a_tour_visits_each_city_once_and_returns() {
        let cost = |nodes: &str| {
            let nodes = nodes.split(' ').map(String::from).collect();
            triangle(3.0).cost(&Solution { nodes, ..Solution::default() }).ok()
        };
        assert_eq!(cost("2 1 3"), Some(vec![6.0]));
        assert_eq!([cost("1 2"), cost("1 2 2"), cost("0 1 2")], [None, None, None]);
    }

    #[test]
    fn sigma_needs_a_metric() {
        assert_eq!(triangle(3.0).sigma(), Some(1.5));
        assert_eq!(triangle(3.0 + 1e-11).sigma(), None);
    }
}
