//! Makes the calls that a method asks for, within the limits.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::evidence::Quality;
use super::ledger::{Ledger, ProvenCut, Screened};
use super::workers::Workers;
use super::{Goal, Options, Problem};
use crate::certificate::Measure;
use crate::point::axes;
use crate::stop::Stop;
use crate::{Bounds, Call, CallRecord, Error, Failure, Oracle, OracleError, Status};

/// Why a method cannot go on.
#[derive(Debug)]
pub(crate) enum Halt {
    Limit(Status),
    Failed(Error),
}

impl Halt {
    /// Of several in one batch, the gravest counts: a contradiction must never go unreported.
    fn gravity(&self) -> u8 {
        match self {
            Halt::Limit(_) => 0,
            Halt::Failed(Error::Oracle(Failure::Contradiction { .. })) => 3,
            Halt::Failed(Error::Oracle(_)) => 1,
            Halt::Failed(_) => 2,
        }
    }
}

impl From<Failure> for Halt {
    fn from(failure: Failure) -> Self {
        Halt::Failed(failure.into())
    }
}

const LARGEST_BATCH: usize = 64;

pub(crate) struct Driver<'a, O: Oracle> {
    oracle: &'a O,
    pub(super) options: &'a Options,
    pub(crate) problem: Problem,
    pub(crate) ledger: Ledger<O::Solution>,
    pub(super) calls: u64,
    /// The score that the method aims for, and that its result is thinned to.
    pub(crate) goal: Option<Goal>,
    pub(super) fixed_measure: Option<Measure>,
    pub(super) bounds: Option<Vec<Bounds>>,
    /// The last score that the method itself found for all solutions.
    pub(super) last_score: f64,
    /// The last quality found for progress reports, and the calls made by then.
    pub(super) quality: Quality,
    pub(super) scored_at: u64,
    pub(super) stop: Stop,
    workers: Workers<O::Scratch>,
}

impl<'a, O: Oracle> Driver<'a, O> {
    /// Starts the clock.
    pub(crate) fn new(
        oracle: &'a O,
        options: &'a Options,
        problem: Problem,
    ) -> Result<Self, Error> {
        let deadline = options.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        let stop = Stop { deadline, cancel: options.cancel.clone() };
        if let Some(most) = options.max_solutions {
            Error::unless(most > 0, "the number of solutions", "at least 1", most as f64)?;
        }
        let workers = Workers::new(options.threads)?;
        Ok(Self {
            oracle,
            options,
            problem,
            ledger: Ledger::new(),
            calls: 0,
            goal: None,
            fixed_measure: None,
            bounds: None,
            quality: Quality::default(),
            scored_at: 0,
            last_score: f64::INFINITY,
            stop,
            workers,
        })
    }

    /// Takes the oracle's lower bounds as cuts.
    pub(crate) fn trust(&mut self, bounds: &[Bounds]) {
        for (weights, range) in axes(bounds.len()).into_iter().zip(bounds) {
            let call = CallRecord { number: 0, weights };
            self.ledger.add_cut(ProvenCut { call, bound: range.lower() });
        }
        self.bounds = Some(bounds.to_vec());
    }

    /// How many calls a method that learns from answers should make at once. A call that turns out
    /// needless is wasted, so batches stay a small share of the calls so far.
    pub(crate) fn batch_size(&self) -> usize {
        LARGEST_BATCH.min(2 + self.calls as usize / 16)
    }

    /// Lets a method's own long computations keep the limits.
    pub(crate) fn check_stop(&self) -> Result<(), Halt> {
        if self.stop.is_due() { Err(self.stopped()) } else { Ok(()) }
    }

    /// Asks for each objective alone.
    pub(crate) fn ask_axes(&mut self) -> Result<Vec<Vec<f64>>, Halt> {
        self.ask(axes(self.problem.objectives()))
    }

    /// Calls the oracle for each weight vector, in parallel, and returns the points in order.
    /// On a halt, the answers that did arrive are in the ledger.
    pub(crate) fn ask(&mut self, batch: Vec<Vec<f64>>) -> Result<Vec<Vec<f64>>, Halt> {
        let asked = batch.len();
        let allowed = self.options.max_calls.map_or(u64::MAX, |most| most - self.calls);
        let calls: Vec<_> = (1..=allowed)
            .zip(batch)
            .map(|(place, weights)| CallRecord { number: self.calls + place, weights })
            .collect();
        let halted = AtomicBool::new(false);
        let replies = self.workers.map(&calls, |call, scratch| {
            if halted.load(Ordering::Relaxed) || self.stop.is_due() {
                return None;
            }
            Some(self.call(call, scratch).inspect_err(|_| halted.store(true, Ordering::Relaxed)))
        });

        let mut halts = Vec::new();
        let mut points = Vec::with_capacity(asked);
        let cut_short = calls.len() < asked;
        for (call, reply) in calls.into_iter().zip(replies) {
            let Some(reply) = reply else { continue };
            self.calls += 1;
            let recorded = reply.and_then(|answer| {
                self.ledger.record(&self.problem, call, answer).map_err(Halt::from)
            });
            match recorded {
                Ok(point) => points.push(point),
                Err(halt) => halts.push(halt),
            }
        }
        match halts.into_iter().rev().max_by_key(Halt::gravity) {
            Some(halt) => Err(halt),
            None if points.len() == asked => Ok(points),
            None if cut_short && !self.stop.is_due() => Err(Halt::Limit(Status::CallLimit)),
            None => Err(self.stopped()),
        }
    }

    fn call(
        &self,
        record: &CallRecord,
        scratch: &mut O::Scratch,
    ) -> Result<Screened<O::Solution>, Halt> {
        let best = self.ledger.best_for(&record.weights);
        let warm_start = best.map(|entry| &entry.solution);
        let call = Call { weights: &record.weights, warm_start, stop: &self.stop };
        let answer = self.oracle.solve(&call, scratch).map_err(|error| self.halt(record, error))?;
        let answer = self.problem.check(record, answer).map_err(Halt::from)?;
        self.ledger.screen(&self.problem, record, answer, best).map_err(Halt::from)
    }

    fn halt(&self, call: &CallRecord, error: OracleError) -> Halt {
        match error {
            // Ctrl-C reaches an outside solver too, and its death is then no failure.
            OracleError::Failed(_) if self.stop.is_cancelled() => self.stopped(),
            OracleError::Stopped if self.stop.is_due() => self.stopped(),
            error => Halt::Failed(Error::from_oracle(call, error)),
        }
    }

    fn stopped(&self) -> Halt {
        Halt::Limit(if self.stop.is_cancelled() { Status::Interrupted } else { Status::TimeLimit })
    }
}
