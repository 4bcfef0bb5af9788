//! Certified trade-offs among several objectives, from a solver for one.
//!
//! Implement [`Oracle`] for your solver, or wrap a closure in [`FnOracle`]. A method such as
//! [`Adaptive`] calls it with well-chosen weights and returns a [`Front`]: a few solutions, and a
//! proven factor by which no other solution beats them.

mod bounds;
mod certificate;
pub mod check;
mod error;
mod front;
mod game;
mod kd_tree;
mod method_kind;
mod methods;
mod oracle;
mod pick;
mod point;
mod run;
mod search;
mod shortfall;
mod stop;

pub use bounds::Bounds;
pub use certificate::{Certificate, Cut, NonNegative};
pub use error::{CallRecord, Error, Failure};
pub use front::{Front, MultiFactor, Status, Tradeoff};
#[doc(hidden)]
pub use game::{Strategies, rough_strategies};
#[doc(hidden)]
pub use kd_tree::KdTree;
pub use method_kind::MethodKind;
pub use methods::{Adaptive, AnyMethod, Bisect, Cell, Convex, Extreme, Grid, Method, Subdivision};
#[doc(hidden)]
pub use oracle::Replay;
pub use oracle::{
    Answer, Bounded, BoxSearch, Call, Fixings, FnOracle, Knowledge, Oracle, OracleError, Region,
    Restricted, SearchStyle, Searched, WithCall, WithFixings, WithLimits, WithMixes, WithinLimits,
};
pub use pick::Pick;
pub use point::{Sense, TOLERANCE};
pub use run::Progress;
pub use search::Searcher;
pub use shortfall::{Obstacle, Shortfall};
pub use stop::Cancel;
