//! The methods: each chooses weights, and leaves the calls to the driver.

mod adaptive;
mod bisect;
mod convex;
mod game;
mod grid;
mod refinement;
mod subdivision;

pub use adaptive::Adaptive;
pub use bisect::Bisect;
pub use convex::{Convex, Extreme};
pub use grid::Grid;
pub use subdivision::{Cell, Subdivision};
