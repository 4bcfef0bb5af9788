//! Linear models: their results carry gaps and any sign, so they have a judge of their own.

mod judge;
mod read;

pub(super) use judge::{Published, judge};
pub(super) use read::Model;
