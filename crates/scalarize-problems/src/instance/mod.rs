//! From [`Data`](crate::Data) to numbers by position, with the ids beside them.

mod graph;
mod map;
mod prepared;
mod refusal;
mod sources;
mod table;

pub use graph::Graph;
pub(crate) use graph::{Layout, Listed, find, topology};
pub(crate) use map::Drawing;
pub(crate) use prepared::Prepared;
pub(crate) use refusal::{explain, explain_costs, title};
pub(crate) use table::{Rows, Tables};
