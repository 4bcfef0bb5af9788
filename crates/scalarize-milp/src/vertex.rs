//! What a solution of a linear program remembers, so that a later solve can go on from it.

use std::fmt;
use std::sync::Arc;

use crate::tableau::Tableau;

/// Where a variable is. One that is not basic and has no bound rests at 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Place {
    Basic,
    Lower,
    Upper,
}

/// Stands for one instance. Clones are the same, and no other is.
#[derive(Clone, Debug, Default)]
pub(crate) struct Identity(Arc<()>);

impl PartialEq for Identity {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// An efficient solution that has passed its instance's test.
pub(crate) struct Vertex {
    pub(crate) instance: Identity,
    pub(crate) tableau: Tableau,
    /// The value of each objective, in its own sense.
    pub(crate) point: Vec<f64>,
}

/// A solution's vertex, if it has one. It is no part of the solution's value.
#[derive(Clone, Default)]
pub(crate) struct Origin(pub(crate) Option<Arc<Vertex>>);

impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl fmt::Debug for Origin {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("..")
    }
}
