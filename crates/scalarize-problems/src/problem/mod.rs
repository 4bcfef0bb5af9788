//! One file a problem: its settings, its choice of oracle, and how a solution is described.

mod assignment;
mod cut;
mod edge_dominating_set;
mod exec;
mod function;
mod k_center;
mod k_tree;
mod knapsack;
mod matching;
mod milp;
mod path;
mod points;
mod prepare;
mod set_cover;
mod tour;
mod tree;
mod vertex_cover;

pub use assignment::assignment;
pub use cut::cut;
pub use edge_dominating_set::edge_dominating_set;
pub use exec::exec;
pub use function::{Question, solve};
pub use k_center::k_center;
pub use k_tree::k_tree;
pub use knapsack::knapsack;
pub use matching::matching;
pub use milp::{ModelSettings, OwnSolver, milp, milp_model};
pub(crate) use path::ROUTES;
pub use path::{Network, path};
pub use points::points;
pub use prepare::prepare;
pub use set_cover::{set_cover, set_cover_of};
pub use tour::{Stops, tour};
pub use tree::tree;
pub use vertex_cover::vertex_cover;
