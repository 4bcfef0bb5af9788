//! What a thread keeps from one call to the next.

use crate::exact::Program;
use crate::solver::Worker;
use crate::vertex::Identity;

/// The working memory of [`Milp`](crate::Milp).
#[derive(Debug, Default)]
pub struct MilpScratch {
    pub(crate) worker: Option<Worker>,
    pub(crate) program: Option<(Identity, Program)>,
}
