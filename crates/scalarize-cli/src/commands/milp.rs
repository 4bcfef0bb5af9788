//! `scalarize milp`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use scalarize::formats::{LinearObjective, LinearProgram, Source};
use scalarize::milp::{Milp, Model, ModelError, Solver};
use scalarize::results::journal::{Journal, fingerprint};
use scalarize::results::{Field, Problem, Solution};
use scalarize::{MethodKind, Obstacle, Sense, Status};
use serde_json::Value;

use crate::arguments::{Shared, example};
use crate::failure::Failure;
use crate::journal;
use crate::output::note;
use crate::present;
use crate::settings::Settings;
use crate::solve::Run;

const PROBLEM: Problem =
    Problem::new("milp", "feasible solution").assuming("the solver's bounds are right");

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

/// What a journal remembers of the files. Stored journals have one file's hash outside any list.
fn fingerprints(sources: &[Source]) -> Value {
    let hash = |source: &Source| Value::from(fingerprint(source.text()));
    match sources {
        [source] => hash(source),
        _ => sources.iter().map(hash).collect(),
    }
}

pub(crate) fn run(mut arguments: Arguments) -> Result<()> {
    let solver = arguments.solver.map_or(Ok(Solver::BEST), SolverName::solver)?;
    let maximize = std::mem::take(&mut arguments.shared.maximize);
    let path = arguments.shared.journal.take();
    let settings = Settings::new(PROBLEM, arguments.shared, &arguments.files)?;

    let sources = settings.input.open_all(&arguments.files)?;
    let mut program = LinearProgram::read_all(&sources, &settings.reading)?;
    for text in program.notes() {
        match sources.as_slice() {
            [source] => note(format_args!("{}: {text}", source.name())),
            _ => note(text),
        }
    }
    let names: Vec<String> = program.objectives().iter().map(|o| o.name().into()).collect();
    if maximize.is_given() {
        let senses = maximize.senses(&names)?;
        program = program.with_maximised(senses.iter().map(|&sense| sense == Sense::Max));
    }

    let sense = |o: &LinearObjective| if o.is_maximised() { Sense::Max } else { Sense::Min };
    let run =
        Run::with_senses(&names, program.objectives().iter().map(sense).collect()).remedies(remedy);
    let oracle = Milp::new(Model::from(&program)).map_err(|error| match error {
        ModelError::EmptyRange { .. } => Failure::Infeasible(error.to_string()).into(),
        _ => anyhow::Error::new(error).context(sources[0].name().to_owned()),
    })?;
    let oracle = (arguments.mip_gap.into_iter())
        .try_fold(oracle.with_solver(solver), Milp::with_mip_gap)
        .context("--mip-gap")?;
    if Solver::BEST == Solver::Microlp && oracle.needs_strong_solver() {
        note(format_args!(
            "this model is hard for the built-in solver, so the run may be long; --time-limit or Ctrl-C \
             ends it with what it has found. For the much faster HiGHS, {INSTALL_HIGHS}"
        ));
    }
    let is_rough = match settings.method {
        MethodKind::Factor(goal) => goal > 1.0,
        MethodKind::Gap(goal) => goal > 0.0,
        _ => false,
    };
    let journal = Journal::new("milp")
        .with_identity("sha256", fingerprints(&sources))
        .with_identity("objectives", names.clone())
        .with_identity("mip_gap", arguments.mip_gap.unwrap_or(0.0))
        // Runs that stored searches of boxes, or gave no hints, took another course, so they count as other runs.
        .with_setting("search", "limits")
        .with_setting("hints", is_rough);
    let (journalled, earlier) =
        journal::open(journal, path.as_deref(), &oracle, &names, &settings)?;
    let document = run.document(&journalled, earlier, &settings, |values| {
        let named = oracle.model().variable_names().zip(values.as_slice());
        let used = named.filter(|(_, value)| **value != 0.0);
        let variables = used.map(|(name, &value)| (name.to_owned(), value)).collect();
        Solution::of("variables", Field::Values(variables))
    });
    if path.is_some() {
        journal::note_reuse(journalled.reused());
    }
    let document = document?;
    // Once a goal is proven, it does not matter that some solve fell short on the way.
    let has_goal = matches!(document.method(), Some(MethodKind::Factor(_) | MethodKind::Gap(_)));
    if !has_goal || document.status() != Some(Status::Reached) {
        oracle.weakness().iter().for_each(note);
    }
    present::result(&document, &settings)
}

/// The solver can search any region, so only its precision can stop it.
fn remedy(cause: Obstacle) -> Option<&'static str> {
    matches!(cause, Obstacle::SearchStalled | Obstacle::Unsupported | Obstacle::WeakBounds).then_some(
        "The solver's tolerances hide what lies at the weakest spot. A coarser goal, coefficients \
         that are closer in size, or another --solver could reach further.",
    )
}
