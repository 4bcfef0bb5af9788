//! Set cover, and vertex cover as its case where an element is in at most two sets.

mod sets;
mod system;
mod vertices;

pub use sets::{ChosenSets, SetCover};
pub use system::CoverScratch;
pub use vertices::{ChosenVertices, VertexCover};
