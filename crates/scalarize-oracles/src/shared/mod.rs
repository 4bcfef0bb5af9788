//! The parts that are no problem of their own: costs, distances, exact sums and graph algorithms.

pub(crate) mod cliques;
pub(crate) mod closure;
pub(crate) mod costs;
pub(crate) mod distances;
pub(crate) mod dominated;
pub(crate) mod elimination;
pub(crate) mod embedding;
pub(crate) mod error;
pub(crate) mod estimate;
pub(crate) mod exact_sum;
pub(crate) mod formula;
pub(crate) mod lists;
pub(crate) mod perfect_matching;
pub(crate) mod prim;
pub(crate) mod scale;
pub(crate) mod senses;
mod sorting;
pub(crate) mod square;
pub(crate) mod steps;
pub(crate) mod ties;
mod triangles;
pub(crate) mod walk;
