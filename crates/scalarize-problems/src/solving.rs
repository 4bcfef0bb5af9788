//! The step that all problems share: run the method on an oracle, and describe what it found.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use scalarize_core::{AnyMethod, Bounded, Front, Knowledge, Method, MethodKind, Progress, Sense};
use scalarize_results::text::number;
use scalarize_results::{Distances, Document, Map, Problem};

use crate::advice::{self, Remedies};
use crate::caller::{NoteKind, Stage};
use crate::choice::Choice;
use crate::decision::{Decision, senses};
use crate::error::{Error, Result};
use crate::outcome::Outcome;
use crate::request::Format;
use crate::run::Run;

/// About the time to describe and write one number of a solution, and one id.
const TIME_OF_A_NUMBER: Duration = Duration::from_nanos(25);
const TIME_OF_AN_ID: Duration = Duration::from_nanos(120);

/// A method that is about to run, with what its result will say about the instance.
#[derive(Clone)]
pub(crate) struct Solving<'a> {
    pub(crate) run: &'a Run,
    problem: Problem,
    pub(crate) objectives: &'a [String],
    pub(crate) directed: Option<bool>,
    pub(crate) distances: Option<Distances>,
    pub(crate) remedies: Remedies,
    pub(crate) map: Option<Arc<Map>>,
    pub(crate) read_at: Instant,
    pub(crate) takes_journal: bool,
    time_per_solution: Duration,
}

/// What a method has found.
pub(crate) struct Solved<'a, S> {
    solving: Solving<'a>,
    pub(crate) front: Front<S>,
    decision: Decision,
    history: Vec<Progress>,
}

impl<'a> Solving<'a> {
    /// Call this once the data are read: building the oracle counts as solving.
    pub(crate) fn new(
        run: &'a Run,
        problem: Problem,
        objectives: &'a [String],
        senses: &[Sense],
    ) -> Self {
        run.caller.stage(Stage::Building { objectives, senses });
        Self {
            run,
            problem,
            objectives,
            directed: None,
            distances: None,
            remedies: |_| None,
            map: None,
            read_at: Instant::now(),
            takes_journal: false,
            time_per_solution: Duration::ZERO,
        }
    }

    /// Likewise, for a problem whose objectives all have one sense.
    pub(crate) fn always(
        sense: Sense,
        run: &'a Run,
        problem: Problem,
        objectives: &'a [String],
    ) -> Result<Self> {
        run.refuse_if(
            run.request.maximize.is_some(),
            "{maximize} is for points, tree, milp and exec: knapsack always maximises, and the other problems can only be minimised",
        )?;
        Ok(Self::new(run, problem, objectives, &vec![sense; objectives.len()]))
    }

    /// Likewise, with the senses that the request gives.
    pub(crate) fn as_asked(
        run: &'a Run,
        problem: Problem,
        objectives: &'a [String],
    ) -> Result<(Self, Vec<Sense>)> {
        let senses = senses(run, objectives)?;
        Ok((Self::new(run, problem, objectives, &senses), senses))
    }

    /// Leaves time to write solutions that have up to so many numbers and ids.
    pub(crate) fn sized(self, numbers: usize, ids: usize) -> Self {
        let time_per_solution =
            TIME_OF_A_NUMBER.mul_f64(numbers as f64) + TIME_OF_AN_ID.mul_f64(ids as f64);
        Self { time_per_solution, ..self }
    }

    pub(crate) fn solve<O: Bounded>(
        self,
        oracle: &O,
        describe: impl Fn(&O::Solution) -> Choice,
    ) -> Result<Outcome> {
        self.find(oracle, Knowledge::default())?.outcome(describe)
    }

    /// Runs the method. Adaptive starts from what `earlier` runs found.
    pub(crate) fn find<O: Bounded>(
        self,
        oracle: &O,
        earlier: Knowledge<O::Solution>,
    ) -> Result<Solved<'a, O::Solution>> {
        let decision = Decision::about(self.run, self.objectives, oracle)?;
        let history = self.run.request.report.is_some().then(Arc::default);
        let found = self.method(&decision, history.clone())?.run_from(oracle, earlier);
        let front = found.map_err(|error| self.explain(error, &decision))?;
        let history = history.map(|history| {
            std::mem::take(&mut *history.lock().unwrap_or_else(PoisonError::into_inner))
        });
        Ok(Solved { solving: self, front, decision, history: history.unwrap_or_default() })
    }

    fn method(
        &self,
        decision: &Decision,
        history: Option<Arc<Mutex<Vec<Progress>>>>,
    ) -> Result<AnyMethod> {
        let (run, request) = (self.run, &self.run.request);
        run.refuse_if(
            request.journal.is_some() && !self.takes_journal,
            "{journal} is for exec and milp, whose calls are slow",
        )?;
        self.require_map()?;
        run.caller.stage(Stage::Solving);
        let method = decision.narrow(AnyMethod::new(run.method)).cancel(request.cancel.clone());
        let method = if request.supported_only { method.supported_only() } else { method };
        let method = run.threads.into_iter().fold(method, Method::threads);
        let method = request.in_flight.into_iter().fold(method, Method::in_flight);
        let method = run.time_left().into_iter().fold(method, Method::time_limit);
        let method = request.max_calls.into_iter().fold(method, Method::max_calls);
        let method = request.max_solutions.into_iter().fold(method, Method::max_solutions);
        let method = method.leaving_for_each_solution(self.time_per_solution);
        let caller = run.caller.wants_progress().then(|| Arc::clone(&run.caller));
        if history.is_none() && caller.is_none() {
            return Ok(method);
        }
        Ok(method.on_progress(move |progress| {
            caller.iter().for_each(|caller| caller.progress(progress));
            history.iter().for_each(|history| {
                history.lock().unwrap_or_else(PoisonError::into_inner).push(*progress)
            });
        }))
    }

    fn require_map(&self) -> Result<()> {
        let Some(setting) = needs_map(self.run).filter(|_| self.map.is_none()) else {
            return Ok(());
        };
        self.run.refuse_if(
            self.run.request.coordinates.is_some(),
            "{coordinates} is for problems on a graph",
        )?;
        let (setting, coordinates) = (self.run.name(setting), self.run.name("coordinates"));
        Err(input!(
            "{setting} needs a graph whose nodes have coordinates, and the input has none; for a graph, give \
             {coordinates} a table with the columns id,lon,lat or id,x,y"
        ))
    }

    /// Adds what the method does not know: the names of objectives and settings.
    fn explain(&self, error: scalarize_core::Error, decision: &Decision) -> Error {
        use scalarize_core::Error as Cause;
        match error {
            Cause::Infeasible(cause) => Error::Infeasible(cause),
            Cause::OutOfReach { best, nearest, .. } => {
                let cause = decision.out_of_reach(self.objectives, &best, &nearest);
                let premise = self.problem.premise().map(|premise| format!(" (if {premise})"));
                Error::Infeasible(cause + &premise.unwrap_or_default())
            }
            Cause::Unbounded { objective, .. } => {
                Error::Unbounded(self.objectives[objective].clone())
            }
            Cause::Oracle(failure) => Error::Solver(failure.to_string()),
            Cause::LowerBoundNotPositive { objective, .. } => {
                input!("objective {:?}: {error}", self.objectives[objective])
            }
            Cause::GridTooLarge { .. } => {
                input!("{error} {}", self.run.worded("(see {epsilon} and {max_calls})"))
            }
            other => other.into(),
        }
    }
}

impl<S> Solved<'_, S> {
    /// `describe` gets the solutions in the result's order.
    pub(crate) fn outcome(&self, mut describe: impl FnMut(&S) -> Choice) -> Result<Outcome> {
        let Solving { run, problem, objectives, directed, distances, remedies, read_at, .. } =
            self.solving;
        let (solving, mut positions) = (read_at.elapsed(), Vec::new());
        let document = Document::describing(&self.front, objectives, |solution| {
            let choice = describe(solution);
            positions.push(choice.positions);
            choice.solution
        })?
        .with_problem(problem)
        .with_times(read_at.saturating_duration_since(run.started), solving)
        .with_history(self.history.clone())
        .with_advice(advice::on(&self.front, remedies, run));
        let document = self.decision.pick.iter().fold(document, Document::with_pick);
        let document = directed.into_iter().fold(document, Document::with_directed);
        let document = distances.into_iter().fold(document, Document::with_distances);
        note_gap(&document, run);
        let mut outcome = Outcome::new(document, run);
        (outcome.positions, outcome.map) = (positions, self.solving.map.clone());
        Ok(outcome)
    }
}

/// The setting that cannot do without a map, if there is one.
pub(crate) fn needs_map(run: &Run) -> Option<&'static str> {
    let request = &run.request;
    let uses = [
        (request.format == Format::Geojson, "format=geojson"),
        (request.map.is_some(), "map"),
        (request.coordinates.is_some() && run.wants_map, "coordinates"),
    ];
    uses.into_iter().find_map(|(is_given, name)| is_given.then_some(name))
}

/// Says why a run measures a gap that nobody asked for.
fn note_gap(document: &Document, run: &Run) {
    let measures_gap = document.factor().is_none()
        && document.scales().is_ok()
        && (document.gap().is_some() || document.failure().is_none());
    let goal = match run.method {
        _ if !measures_gap => return,
        MethodKind::Gap(_) => return,
        MethodKind::Factor(factor) => {
            format!(
                ", and aims for {} of each objective's range (see {})",
                number(factor - 1.0),
                run.name("gap")
            )
        }
        _ => String::new(),
    };
    let is_mixed = document.senses().windows(2).any(|pair| pair[0] != pair[1]);
    let cause = if is_mixed { "the senses are mixed" } else { "values may be negative" };
    run.note(
        NoteKind::Request,
        format_args!("{cause}, so no factor is given: this run measures a gap{goal}"),
    );
}
