//! The suites. Each module lists its instances, and at its top the runs that they get.

mod assignment;
mod centers;
mod knapsack;
mod milp;
mod roads;
mod set_cover;
mod tours;
mod trees;

use anyhow::Result;

use super::harness::Harness;

pub(super) struct Suite {
    pub(super) name: &'static str,
    pub(super) run: fn(&mut Harness) -> Result<()>,
}

pub(super) const SUITES: &[Suite] = &[
    Suite { name: "roads", run: roads::run },
    Suite { name: "trees", run: trees::run },
    Suite { name: "assignment", run: assignment::run },
    Suite { name: "tours", run: tours::run },
    Suite { name: "set-cover", run: set_cover::run },
    Suite { name: "k-center", run: centers::run },
    Suite { name: "knapsack", run: knapsack::run },
    Suite { name: "milp", run: milp::run },
];
