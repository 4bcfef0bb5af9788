//! Set cover, and vertex cover as its case where an element is in at most two sets.

mod baker;
mod improve;
mod lagrange;
mod sets;
mod swaps;
mod system;
mod vertices;

pub use baker::{Baker, BakerScratch};
pub use sets::{ChosenSets, SetCover};
pub use system::CoverScratch;
pub use vertices::{ChosenVertices, VertexCover};
