//! The symmetric travelling salesman problem.

mod christofides;
mod estimates;
mod held_karp;
mod ring;
mod search;

use petgraph::graph::NodeIndex;

pub use christofides::{Christofides, TourScratch};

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
}
