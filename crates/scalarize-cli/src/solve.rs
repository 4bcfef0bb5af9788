//! The step that all problems share: run the method on an oracle, and write the result.

use std::time::Instant;

use anyhow::{Result, anyhow};
use scalarize::results::{Distances, Document, Problem, Solution};
use scalarize::{AnyMethod, Bounded, Error, Knowledge, Sense};

use crate::advice::{self, Remedies};
use crate::decision::Decision;
use crate::failure::Failure;
use crate::progress::Watcher;
use crate::settings::Settings;
use crate::{abandon, host, present};

/// A run that is about to start, with what its result will say about the instance.
#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    objectives: &'a [String],
    directed: Option<bool>,
    distances: Option<Distances>,
    remedies: Remedies,
    read_at: Instant,
    solving_since: Instant,
}

impl<'a> Run<'a> {
    /// Call this once the files are read: preparing the oracle counts as solving.
    pub(crate) fn new(objectives: &'a [String]) -> Self {
        let now = Instant::now();
        Self {
            objectives,
            directed: None,
            distances: None,
            remedies: |_| None,
            read_at: now,
            solving_since: now,
        }
    }

    /// Likewise, and lets a command that is stopped while preparing name its objectives.
    pub(crate) fn with_senses(objectives: &'a [String], senses: Vec<Sense>) -> Self {
        abandon::learn(objectives, senses);
        Self::new(objectives)
    }

    pub(crate) fn minimised(objectives: &'a [String]) -> Self {
        Self::with_senses(objectives, vec![Sense::Min; objectives.len()])
    }

    pub(crate) fn directed(self, directed: bool) -> Self {
        Self { directed: Some(directed), ..self }
    }

    pub(crate) fn distances(self, distances: Distances) -> Self {
        Self { distances: Some(distances), ..self }
    }

    pub(crate) fn remedies(self, remedies: Remedies) -> Self {
        Self { remedies, ..self }
    }

    /// Reading ended at that time, and solving began.
    pub(crate) fn since(self, read_at: Instant) -> Self {
        Self { read_at, solving_since: read_at, ..self }
    }

    /// Starts the clock anew, for one query of a batch.
    pub(crate) fn restarted(self) -> Self {
        Self { solving_since: Instant::now(), ..self }
    }

    /// Solves and writes the result. `describe` puts a solution in the file's terms.
    pub(crate) fn solve<O: Bounded>(
        self,
        oracle: &O,
        settings: &Settings,
        describe: impl Fn(&O::Solution) -> Solution,
    ) -> Result<()> {
        present::result(&self.document(oracle, Knowledge::default(), settings, describe)?, settings)
    }

    /// Solves, and writes nothing. Adaptive starts from what `earlier` runs found.
    pub(crate) fn document<O: Bounded>(
        self,
        oracle: &O,
        earlier: Knowledge<O::Solution>,
        settings: &Settings,
        describe: impl Fn(&O::Solution) -> Solution,
    ) -> Result<Document> {
        abandon::call_off();
        settings.input.mapping.require()?;
        let decision = settings.decision(self.objectives, oracle)?;
        let method = decision.narrow(AnyMethod::new(settings.method));
        let method = if settings.supported_only { method.supported_only() } else { method };
        let watcher = Watcher::new(settings);
        let method = watcher.watch(settings.limit(method, self.solving_since));
        let front = method.run_from(oracle, earlier);
        let history = watcher.finish();
        let front = front.map_err(|error| self.explain(error, &decision, settings.problem))?;
        let solving = self.solving_since.elapsed();
        let document = Document::describing(&front, host::objectives(self.objectives), describe)?
            .with_problem(settings.problem)
            .with_times(self.read_at - settings.started, solving)
            .with_history(history)
            .with_advice(advice::on(&front, self.remedies));
        let document = decision.pick.iter().fold(document, Document::with_pick);
        let document = self.directed.into_iter().fold(document, Document::with_directed);
        Ok(self.distances.into_iter().fold(document, Document::with_distances))
    }

    /// Adds what only the command knows: the names of objectives and options.
    fn explain(&self, error: Error, decision: &Decision, problem: Problem) -> anyhow::Error {
        match error {
            Error::Infeasible(cause) => Failure::Infeasible(cause).into(),
            Error::OutOfReach { best, nearest, .. } => {
                let cause = decision.out_of_reach(self.objectives, &best, &nearest);
                let premise = problem.premise().map(|premise| format!(" (if {premise})"));
                Failure::Infeasible(cause + &premise.unwrap_or_default()).into()
            }
            Error::Unbounded { objective, .. } => {
                Failure::Unbounded(self.objectives[objective].clone()).into()
            }
            Error::Oracle(failure) => Failure::Oracle(failure.to_string()).into(),
            Error::LowerBoundNotPositive { objective, .. } => {
                anyhow!("objective {:?}: {error}", self.objectives[objective])
            }
            Error::GridTooLarge { .. } => anyhow!("{error} (see --epsilon and --max-calls)"),
            other => other.into(),
        }
    }
}
