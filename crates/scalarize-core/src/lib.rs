//! Certified trade-offs among several objectives, from a solver for one.

mod bounds;
mod oracle;
mod point;
mod stop;

pub use bounds::{Bounded, Bounds};
pub use oracle::{Answer, Call, Oracle, OracleError};
pub use point::{Sense, TOLERANCE};
pub use stop::Cancel;
