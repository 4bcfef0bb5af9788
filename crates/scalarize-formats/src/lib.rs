//! Readers for the instance files of multiobjective optimisation: bytes in, instances out.
//!
//! A reader takes its text from a [`Source`], or typed columns from a [`Table`]. Where it takes several, they describe the same
//! structure, and each adds its objectives.
//!
//! ```
//! use scalarize_formats::{Graph, Options, Source};
//!
//! let source = Source::new("roads.csv", "from,to,km,minutes\na,b,4,7\nb,c,2,3\n")?;
//! let graph = Graph::read(&[source], &Options::default())?;
//! assert_eq!(graph.costs().names(), ["km", "minutes"]);
//! assert_eq!(graph.costs().row(1), [2.0, 3.0]);
//! assert_eq!(graph.ids().name(graph.ends()[1][1]), "c");
//! # Ok::<(), scalarize_formats::Error>(())
//! ```

mod code_page;
mod codec;
mod coordinates;
mod cost_matrix;
mod costs;
mod decode;
mod dimacs;
mod error;
mod frame;
mod graph;
mod graph_formats;
mod ids;
mod limits;
mod matrices;
mod network;
mod numbers;
mod options;
mod orientation;
mod outline;
mod program;
mod queries;
mod rows;
mod set_cover;
mod source;
mod stops;
mod table;
mod tntp;
mod traffic;
mod tsplib;
mod units;
mod vertex_costs;
mod words;
mod workbook;

pub use coordinates::Coordinates;
pub use cost_matrix::CostMatrix;
pub use costs::Costs;
pub use decode::Encoding;
pub use error::{Cause, Error};
pub use frame::{Columns, Fetched, Table};
pub use graph::{Graph, GraphFormat};
pub use ids::Ids;
pub use matrices::Matrices;
pub use options::{Decimal, Delimiter, Missing, Options, Setting};
pub use outline::Outline;
pub use program::{LinearConstraint, LinearObjective, LinearProgram, LinearTerm, LinearVariable};
pub use queries::{Query, read_queries};
pub use set_cover::SetSystem;
pub use source::Source;
pub use stops::read_stops;
#[doc(hidden)]
pub use table::find_ends;
pub use table::{Cells, read_points, read_points_and_cells};
pub use tsplib::Cities;
#[doc(hidden)]
pub use vertex_costs::Either;
pub use vertex_costs::VertexCosts;
pub use workbook::Sheets;
#[doc(hidden)]
pub use {ids::composed, table::likely_ends};
