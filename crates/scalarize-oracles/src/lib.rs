//! Weighted-sum solvers, one module a problem.

mod costs;
mod error;

pub use error::InstanceError;
