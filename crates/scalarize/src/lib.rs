//! Optimisation with several objectives: few trade-offs, and a proof of their quality.
//!
//! Take a solver for one objective, from [`oracles`] or [your own](FnOracle). A method calls it
//! with well-chosen weights and returns a [`Front`]: a few solutions, and a proven factor by
//! which no other solution beats them. [`formats`] reads instances from files, and
//! [`results`] saves, verifies and draws a front. [`problems`] does in a few lines all that the
//! command does.
//!
//! The modules `exec`, `formats`, `milp`, `oracles`, `problems`, `results` and `tightness` are cargo
//! features of the same names, all on by default. Without them, the methods and the checker remain.
//!
//! The `examples` folder has five programs: `own_solver`, `routes` in a petgraph graph, an integer
//! program (`fleet`), `save_and_verify` and `choose_method`. The guide is `docs/library.md` in the
//! repository.

#[cfg(any(feature = "oracles", feature = "tightness"))]
pub use petgraph;
pub use scalarize_core::*;
#[cfg(feature = "exec")]
pub use scalarize_exec as exec;
#[cfg(feature = "formats")]
pub use scalarize_formats as formats;
#[cfg(feature = "milp")]
pub use scalarize_milp as milp;
#[cfg(feature = "oracles")]
pub use scalarize_oracles as oracles;
#[cfg(feature = "problems")]
pub use scalarize_problems as problems;
#[cfg(feature = "results")]
pub use scalarize_results as results;
#[cfg(feature = "tightness")]
pub use scalarize_tightness as tightness;

// Cargo gives the path that holds in the checkout, or in the package.
#[cfg(all(doctest, feature = "oracles"))]
#[doc = include_str!(concat!("../", env!("CARGO_PKG_README")))]
struct Readme;

/// The names that most programs need.
pub mod prelude {
    pub use scalarize_core::{
        Adaptive, Answer, AnyMethod, Bisect, Bounded, Bounds, Call, Convex, Extreme, FnOracle,
        Front, Grid, Method, MethodKind, Oracle, OracleError, Pick, Sense, Status,
    };
    #[cfg(feature = "milp")]
    pub use scalarize_milp::{Milp, Model};
    #[cfg(feature = "oracles")]
    pub use scalarize_oracles::{
        Assignment, Baker, Christofides, KCenter, KTree, Knapsack, MinimumCut, Network,
        PerfectMatching, Points, SetCover, ShortestPath, SpanningTree, VertexCover,
    };
    #[cfg(feature = "results")]
    pub use scalarize_results::Document;
}
