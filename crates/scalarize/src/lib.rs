//! Optimisation with several objectives: few trade-offs, and a proof of their quality.

pub use petgraph;
pub use scalarize_core::*;
pub use scalarize_formats as formats;
pub use scalarize_oracles as oracles;
