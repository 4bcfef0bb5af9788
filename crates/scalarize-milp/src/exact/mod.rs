//! Branch and bound whose every conclusion is proven.
//!
//! A simplex method in doubles shows the way. A node is closed only by a bound that holds whatever
//! its rounding errors were, or by the same method in fractions, which starts from its basis.
//! microlp gives neither a basis nor dual values, so its solves could not be checked like that.

mod branching;
mod doubles;
mod effort;
mod inverse;
mod pricing;
mod program;
mod pseudocosts;
mod relaxation;
mod scaled;
mod simplex;

pub(crate) use branching::{Ending, Incumbent, minimise};
pub(crate) use doubles::{Doubles, Optimum};
pub(crate) use effort::Effort;
pub(crate) use program::Program;
pub(crate) use relaxation::approximate_optimum;
pub(crate) use simplex::Solved;
