//! `scalarize milp`.

use std::path::PathBuf;

use anyhow::Result;
use scalarize::milp::Solver;
use scalarize::problems::{self, ModelSettings};

use crate::arguments::{Shared, example};
use crate::solve::solve;

const INSTALL_HIGHS: &str = "install cmake, a C++ compiler and libclang, and run \
    `cargo install --path crates/scalarize-cli --features highs`";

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
    /// HiGHS: needs a build with the feature highs
    Highs,
}

impl SolverName {
    fn solver(self) -> Result<Solver> {
        match self {
            Self::Microlp => Ok(Solver::Microlp),
            #[cfg(feature = "highs")]
            Self::Highs => Ok(Solver::Highs),
            #[cfg(not(feature = "highs"))]
            Self::Highs => anyhow::bail!("this build has no HiGHS: {INSTALL_HIGHS}"),
        }
    }
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    let mut settings = ModelSettings::default();
    settings.solver = arguments.solver.map(SolverName::solver).transpose()?;
    (settings.mip_gap, settings.upgrade) = (arguments.mip_gap, Some(INSTALL_HIGHS));
    solve("milp", arguments.shared.request(), |run| problems::milp(arguments.files, &settings, run))
}
