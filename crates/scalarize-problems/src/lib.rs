//! Every problem of the command, from data and a request to a result.
//!
//! A [`Request`] says what is wanted, and [starts](Request::start) a [`Run`]. A problem is a function of
//! its [`Data`] and that run, and gives an [`Outcome`]. The command and the Python package do no more.
//!
//! ```
//! use scalarize_formats::Columns;
//! use scalarize_problems::{Graph, Request, tree};
//!
//! let cables = Columns::default()
//!     .text("from", ["mill", "mill", "port"])
//!     .text("to", ["port", "town", "town"])
//!     .number("cost", [1.0, 2.0, 4.0])
//!     .number("loss", [1.0, 5.0, 2.0]);
//! let mut request = Request::default();
//! request.factor = Some(1.0);
//! let run = request.start()?;
//! let outcome = tree(Graph::read(cables, &run)?, &run)?;
//! assert_eq!(outcome.document().entries()[1].point(), [5.0, 3.0]);
//! assert_eq!(outcome.positions()[1].of("edges"), Some(&[0, 2][..]));
//! # Ok::<(), scalarize_problems::Error>(())
//! ```

#[macro_use]
mod error;

mod advice;
mod batch;
mod caller;
mod check;
mod choice;
mod data;
mod decimals;
mod decision;
mod declared;
#[doc(hidden)]
pub mod files;
mod instance;
mod journal;
mod outcome;
mod problem;
mod request;
mod run;
mod solving;
mod tight;

pub use batch::{Answered, Trip};
pub use caller::{Caller, Note, NoteKind, Stage};
pub use check::{Report, check};
pub use choice::Positions;
pub use data::{Data, Edges, Node};
pub use decimals::Capacity;
pub use declared::Declared;
pub use error::{Error, Result};
pub use instance::Graph;
pub use outcome::Outcome;
pub use problem::*;
pub use request::{Format, MethodName, Request};
pub use run::Run;
pub use tight::{Theorem, tight};
