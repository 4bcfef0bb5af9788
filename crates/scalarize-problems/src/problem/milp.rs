//! Linear and mixed-integer programs.

use std::sync::Arc;

use scalarize_core::{MethodKind, Obstacle, Sense, Status};
use scalarize_formats::{LinearProgram, Source};
use scalarize_milp::interface::{LinearSolver, Matrix};
use scalarize_milp::{Milp, Model, ModelError, Solver};
use scalarize_results::journal::{Journal, fingerprint};
use scalarize_results::{Field, Problem};
use serde_json::Value;

use crate::caller::NoteKind;
use crate::choice::Choice;
use crate::data::Data;
use crate::decision::senses;
use crate::error::{Context, Error, Result};
use crate::instance::Tables;
use crate::journal;
use crate::outcome::Outcome;
use crate::run::Run;
use crate::solving::Solving;

const PROBLEM: Problem =
    Problem::new("milp", "feasible solution").assuming("the solver's bounds are right");

/// Makes a solver for a matrix, as for [`Milp::with_own_solver`].
pub type OwnSolver = Arc<dyn Fn(Arc<Matrix>) -> Box<dyn LinearSolver> + Send + Sync>;

/// How a model is solved.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct ModelSettings {
    /// By default the best that this build has.
    pub solver: Option<Solver>,
    /// A solver of your own, which goes before that.
    pub own_solver: Option<OwnSolver>,
    /// Lets each solve stop within this share of its bound. By default it follows from the goal.
    pub mip_gap: Option<f64>,
    /// How to get a stronger solver, if this is the built-in one and there is no better. A model that
    /// needs one then gets a note.
    pub upgrade: Option<&'static str>,
    /// What a journal knows a model in memory by: a hash that changes with the model, and its objectives.
    pub identity: Option<(String, Vec<String>)>,
}

/// Solutions of a model in MPS, LP or VLP files. A solution has the `variables` that are not 0.
pub fn milp(files: impl Into<Data>, settings: &ModelSettings, run: &Run) -> Result<Outcome> {
    let Tables::Files(sources) = Tables::open(files.into(), run)? else {
        return Err(input!("a model is not a table"));
    };
    let mut program = LinearProgram::read_all(&sources, &run.reading)?;
    let place =
        if let [source] = &sources[..] { format!("{}: ", source.name()) } else { String::new() };
    program.notes().iter().for_each(|text| run.note(NoteKind::Data, format_args!("{place}{text}")));
    let names: Vec<String> =
        program.objectives().iter().map(|objective| objective.name().into()).collect();
    if run.request.maximize.is_some() {
        program =
            program.with_maximised(senses(run, &names)?.iter().map(|&sense| sense == Sense::Max));
    }
    // Stored journals have one file's hash outside any list.
    let hash = |source: &Source| Value::from(fingerprint(source.text()));
    let hashes =
        if let [source] = &sources[..] { hash(source) } else { sources.iter().map(hash).collect() };
    solve(Model::from(&program), sources[0].name(), (hashes, names), settings, run)
}

/// The same for a model in memory, whose objectives have their own senses.
pub fn milp_model(model: Model, settings: &ModelSettings, run: &Run) -> Result<Outcome> {
    run.refuse_if(run.request.maximize.is_some(), "{maximize} is for a model in a file")?;
    run.refuse_if(
        run.request.journal.is_some() && settings.identity.is_none(),
        "{journal} needs the model's {identity}",
    )?;
    let (hash, names) = settings.identity.clone().unwrap_or_default();
    solve(model, "the model", (hash.into(), names), settings, run)
}

fn solve(
    model: Model,
    name: &str,
    (hash, known_as): (Value, Vec<String>),
    settings: &ModelSettings,
    run: &Run,
) -> Result<Outcome> {
    let names = Vec::from_iter(model.objective_names().map(String::from));
    let mut solving = Solving::new(run, PROBLEM, &names, &Vec::from_iter(model.senses()))
        .sized(0, model.variable_names().len());
    (solving.remedies, solving.takes_journal) = (remedy, true);
    let oracle = Milp::new(model).map_err(|error| match error {
        ModelError::EmptyRange { .. } => Error::Infeasible(error.to_string()),
        _ => input!("{name}: {error}"),
    })?;
    let oracle = match settings.own_solver.clone() {
        Some(load) => oracle.with_own_solver(move |matrix| load(matrix)),
        None => oracle.with_solver(settings.solver.unwrap_or(Solver::BEST)),
    };
    let oracle = settings
        .mip_gap
        .into_iter()
        .try_fold(oracle, Milp::with_mip_gap)
        .context(run.name("mip_gap"))?;
    if let Some(how) = settings.upgrade
        && oracle.needs_strong_solver()
    {
        let text = "this model is hard for the built-in solver, so the run may be long; {time_limit} or Ctrl-C ends it with what it has found";
        run.note(
            NoteKind::Solver,
            format_args!("{}. For the much faster HiGHS, {how}", run.worded(text)),
        );
    }
    let (has_goal, is_rough) = match run.method {
        MethodKind::Factor(goal) => (true, goal > 1.0),
        MethodKind::Gap(goal) => (true, goal > 0.0),
        _ => (false, false),
    };
    let journal = Journal::new("milp")
        .with_identity("sha256", hash)
        .with_identity("objectives", known_as)
        .with_identity("mip_gap", settings.mip_gap.unwrap_or(0.0))
        // Runs that stored searches of boxes, or gave no hints, took another course, so they count as other runs.
        .with_setting("search", "limits")
        .with_setting("hints", is_rough);
    let (journalled, earlier) = journal::open(journal, &oracle, &solving)?;
    let solved = solving.find(&journalled, earlier);
    journal::note_reuse(&journalled, run);
    let solved = solved?;
    // Once a goal is proven, it does not matter that some solve fell short on the way.
    if !has_goal || solved.front.status() != Status::Reached {
        oracle.weakness().iter().for_each(|weakness| run.note(NoteKind::Solver, weakness));
    }
    solved.outcome(|values| {
        let used = oracle
            .model()
            .variable_names()
            .zip(values.as_slice())
            .filter(|(_, value)| **value != 0.0);
        Choice::default().and(
            "variables",
            Field::Values(used.map(|(name, &value)| (name.to_owned(), value)).collect()),
        )
    })
}

/// The solver can search any region, so only its precision can stop it.
fn remedy(cause: Obstacle) -> Option<&'static str> {
    matches!(cause, Obstacle::SearchStalled | Obstacle::Unsupported | Obstacle::WeakBounds).then_some(
        "The solver's tolerances hide what lies at the weakest spot. A coarser goal, coefficients \
         that are closer in size, or another {solver} could reach further.",
    )
}
