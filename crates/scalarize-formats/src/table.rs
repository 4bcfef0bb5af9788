//! Tables of edges, points and vertex costs, and matrices with headings.

mod body;
mod columns;
mod edges;
mod ends;
mod header;
mod matrix;
mod points;
mod totals;
mod typed;
mod units_row;

pub(crate) use body::{id, read_table};
pub(crate) use edges::read_edges;
pub(crate) use ends::{FEATURE_IDS, named_ends, plain};
pub use ends::{find_ends, likely_ends};
pub(crate) use header::{is_label, key_columns};
pub(crate) use matrix::{Matrices, Sides};
pub use points::{Cells, read_points, read_points_and_cells};
pub(crate) use typed::{Body, Typed};
