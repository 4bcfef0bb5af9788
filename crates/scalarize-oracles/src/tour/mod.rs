//! The travelling salesman problem: tours of a complete graph, and closed walks in a network.

mod asymmetric;
mod christofides;
mod closed_walk;
mod estimates;
mod euler;
mod fixed;
mod held_karp;
mod legs;
mod links;
mod one_tree;
mod one_way;
mod pareto;
mod ring;
mod routes;
mod search;
mod shortest;

use petgraph::graph::NodeIndex;
use scalarize_core::Answer;

pub use asymmetric::AsymmetricTour;
pub use christofides::Christofides;
pub use closed_walk::ClosedWalk;
pub use shortest::TourScratch;

/// A round trip through every city.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Tour {
    nodes: Vec<NodeIndex>,
}

impl Tour {
    /// Each city once, starting with city 0. The last leg, back to the start, is implied.
    pub fn nodes(&self) -> &[NodeIndex] {
        &self.nodes
    }

    fn order(&self) -> Vec<usize> {
        self.nodes.iter().map(|node| node.index()).collect()
    }

    fn from_city_0(mut order: Vec<usize>) -> Self {
        let start = order.iter().position(|&city| city == 0).unwrap_or(0);
        order.rotate_left(start);
        Self { nodes: order.into_iter().map(NodeIndex::new).collect() }
    }

    /// The round trip through `order`, with its point. `length` takes an objective and two cities.
    fn answer(
        objectives: usize,
        length: impl Fn(usize, usize, usize) -> f64,
        order: Vec<usize>,
    ) -> Answer<Self> {
        // One start and direction for each tour, so that it always has the same point to the last bit.
        let mut tour = Self::from_city_0(order);
        if tour.nodes.get(1) > tour.nodes.last() {
            tour.nodes[1..].reverse();
        }
        let order = tour.order();
        let value = |j| links::legs(&order).fold(0.0, |sum, (a, b)| sum + length(j, a, b));
        Answer::new(tour, Vec::from_iter((0..objectives).map(value)))
    }
}
