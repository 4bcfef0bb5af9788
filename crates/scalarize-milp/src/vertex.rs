//! What a solution of a linear program remembers, so that a later solve can go on from it.

use std::fmt;
use std::sync::Arc;

use crate::interface::Start;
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

/// The optimum of the relaxation for some weights, as the solver gave it.
pub(crate) struct Relaxation {
    pub(crate) weights: Vec<f64>,
    pub(crate) start: Start,
}

/// Where a later solve can go on from. It is no part of the solution's value.
#[derive(Clone, Default)]
pub(crate) enum Origin {
    #[default]
    Unknown,
    Exact(Arc<Vertex>),
    /// The optimum of the relaxation, in the call that found the solution.
    Relaxed(Identity, Arc<Relaxation>),
}

impl Origin {
    pub(crate) fn vertex(&self, instance: &Identity) -> Option<&Vertex> {
        let Self::Exact(vertex) = self else { return None };
        (vertex.instance == *instance).then_some(vertex)
    }

    pub(crate) fn start(&self, instance: &Identity) -> Option<&Arc<Relaxation>> {
        let Self::Relaxed(owner, start) = self else { return None };
        (owner == instance).then_some(start)
    }
}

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
