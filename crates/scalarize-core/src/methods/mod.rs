//! The methods: each chooses weights, and leaves the calls to the driver.

mod bisect;
mod grid;
mod subdivision;

pub use bisect::Bisect;
pub use grid::Grid;
pub use subdivision::{Cell, Subdivision};
