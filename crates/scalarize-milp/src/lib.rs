//! Linear and mixed-integer programs with several objectives.
//!
//! Build a [`Model`], and give a [`Milp`] to any method of `scalarize-core`.
//!
//! ```
//! use scalarize_core::{Adaptive, Sense};
//! use scalarize_milp::{Milp, Model};
//!
//! let mut model = Model::new();
//! let (vans, lorries) = (model.integer("vans", 0.0..=9.0), model.integer("lorries", 0.0..=3.0));
//! model.constrain("tonnes", [(vans, 2.0), (lorries, 7.0)], 14.0..);
//! model.objective("cost", Sense::Min, [(vans, 3.0), (lorries, 13.0)], 0.0);
//! model.objective("drivers", Sense::Min, [(vans, 1.0), (lorries, 1.0)], 0.0);
//!
//! let front = Adaptive::factor(1.0).run(&Milp::new(model)?)?;
//! let lorries: Vec<_> = front.tradeoffs().iter().map(|t| t.solution().of(lorries)).collect();
//! assert_eq!(lorries, [Some(0.0), Some(1.0), Some(2.0)]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod check;
mod exact;
mod file;
mod instance;
pub mod interface;
mod linear;
mod model;
mod number;
mod oracle;
mod scratch;
mod small;
mod solver;
mod strategy;
mod system;
mod tableau;
mod task;
#[cfg(test)]
mod tests;
mod vertex;

pub use model::{Model, ModelError, Values, Variable};
pub use oracle::Milp;
pub use scratch::MilpScratch;
pub use solver::Solver;
