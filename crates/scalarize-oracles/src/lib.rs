//! Weighted-sum solvers, one module a problem.

mod costs;
mod cover;
mod error;
mod estimate;
mod exact_sum;
mod knapsack;
mod lists;
mod path;
mod perfect_matching;
mod points;
mod prim;
mod senses;
mod ties;
mod tour;
mod tree;

pub use cover::{ChosenSets, ChosenVertices, CoverScratch, SetCover, VertexCover};
pub use error::InstanceError;
pub use knapsack::{ChosenItems, Knapsack, KnapsackScratch};
pub use path::{Network, Route, ShortestPath};
pub use points::{Points, PointsScratch};
pub use tour::{Christofides, Tour, TourScratch};
pub use tree::{SpanningTree, Tree, TreeScratch};
