//! Weighted-sum solvers, with one module per problem.

mod assignment;
mod cover;
mod cut;
mod domination;
mod hierarchy;
mod k_center;
mod k_tree;
mod knapsack;
mod matching;
mod path;
mod planar_tour;
mod points;
mod shared;
mod tour;
mod tree;

pub use assignment::{Assignment, AssignmentScratch, ChosenCells};
pub use cover::{
    Baker, BakerScratch, ChosenSets, ChosenVertices, CoverScratch, SetCover, VertexCover,
};
pub use cut::{CutEdges, CutScratch, MinimumCut};
pub use domination::{DominatingEdges, DominationScratch, EdgeDominatingSet};
pub use hierarchy::{Hierarchy, HierarchyError, Preparation};
pub use k_center::{CenterScratch, Clustering, KCenter};
pub use k_tree::{KTree, KTreeScratch, Subtree};
pub use knapsack::{ChosenItems, Knapsack, KnapsackScratch};
pub use matching::{MatchedEdges, MatchingScratch, PerfectMatching};
pub use path::{Network, Route, ShortestPath};
pub use planar_tour::PlanarTour;
pub use points::{Points, PointsScratch};
pub use shared::error::InstanceError;
pub use shared::formula::DistanceFormula;
pub use shared::walk::Walk;
pub use tour::{AsymmetricTour, Christofides, ClosedWalk, Tour, TourScratch};
pub use tree::{SpanningTree, Tree, TreeScratch};
