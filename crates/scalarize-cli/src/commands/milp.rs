//! `scalarize milp`.

use std::path::PathBuf;

use anyhow::Result;
use scalarize::milp::Solver;
use scalarize::problems::{self, ModelSettings};

use crate::arguments::{Shared, example};
use crate::solve::{HIGHS, solve};

const INSTALL_HIGHS: &str = "run `pip install ./crates/scalarize-py`, or with cmake, a C++ compiler and \
    libclang, `cargo install --path crates/scalarize-cli --features highs`";

/// Solutions of a linear or mixed-integer program
#[derive(clap::Args)]
#[command(after_help = example("milp plants.lp --gap 0"))]
pub(crate) struct Arguments {
    /// A model with several objectives, or the same model once for each: MPS (.mop), LP or VLP
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The solver [default: highs if this build has it]
    #[arg(long, value_enum)]
    solver: Option<SolverName>,
    /// Let each solve stop within this share of its bound [default: chosen from the goal]
    #[arg(long, value_name = "G", allow_negative_numbers = true)]
    mip_gap: Option<f64>,
    #[command(flatten)]
    shared: Shared,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum SolverName {
    /// Built in, and good for small models
    Microlp,
    /// HiGHS: comes with pip, or with the cargo feature highs
    Highs,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    let (mut settings, is_built_in) = (ModelSettings::default(), Solver::BEST != Solver::Microlp);
    let lent = HIGHS.get().filter(|_| !is_built_in).cloned();
    settings.upgrade = (!is_built_in && lent.is_none()).then_some(INSTALL_HIGHS);
    match (arguments.solver, settings.upgrade) {
        (Some(SolverName::Microlp), _) => settings.solver = Some(Solver::Microlp),
        (Some(SolverName::Highs), Some(how)) => anyhow::bail!("this build has no HiGHS: {how}"),
        _ => settings.own_solver = lent,
    }
    settings.mip_gap = arguments.mip_gap;
    solve("milp", arguments.shared.request(), |run| problems::milp(arguments.files, &settings, run))
}
