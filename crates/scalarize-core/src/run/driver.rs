//! Makes the calls that a method asks for, within the limits.

mod findings;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::archive::{Archive, Entry};
use super::conclusion::{Halt, Outcome, Run};
use super::cuts::ProvenCut;
use super::mixes::Mixes;
use super::options::{Options, Progress};
use super::problem::Problem;
use super::solver::{Keeper, Solver, Ticket};
use super::threads::Threads;
use super::{listing, restoring};
use crate::certificate::{Measure, Scope, score_of};
use crate::oracle::{Fact, Hints, Meter, Replay};
use crate::point::{axes, dot, lexicographic};
use crate::stop::{Grace, Stop};
use crate::{
    Bounds, Call, CallRecord, Error, Front, Knowledge, MethodKind, Oracle, OracleError, Sense,
    Status,
};
pub(crate) use findings::Target;

const LARGEST_BATCH: usize = 64;
const MOST_IN_FLIGHT: usize = 1 << 20;
/// The work of a run without a limit on time or calls: about ten seconds.
const STEPS_WITHOUT_LIMITS: u64 = 10_000_000_000;
/// A long search counts as one more call for each so many steps, so that a limit on calls ends it.
const STEPS_OF_A_CALL: u64 = 10_000_000;
/// A solver that is unfinished at this effort makes no use of it.
pub(crate) const MOST_EFFORT: u32 = 40;

/// One run: `method` asks the driver for calls, and whatever it has found by its end is the front.
pub(crate) fn drive<O: Oracle>(
    oracle: &O,
    kind: MethodKind,
    options: &Options,
    earlier: Knowledge<O::Solution>,
    method: impl Fn(&mut Driver<'_>) -> Result<Outcome, Halt>,
) -> Result<Front<O::Solution>, Error> {
    let (goal, started) = (kind.goal()?, Instant::now());
    let run = |facts, replay| {
        let (keeper, problem) = (Keeper::new(oracle), Problem::of(oracle, kind.name())?);
        let mut driver = Driver::new(&keeper, (kind, goal), options, problem, started)?;
        driver.replay = replay;
        let outcome = driver.restore(keeper.hold_all(facts)).and_then(|()| method(&mut driver));
        let front = driver.conclude(outcome)?;
        Ok(keeper.redeem(front))
    };
    let Some((replay, all)) = earlier.fallback else { return run(earlier.facts, None) };
    replay.follow();
    let front = run(earlier.facts, Some(Arc::clone(&replay)));
    if replay.leave(false) { run(all, None) } else { front }
}

pub(crate) struct Driver<'a> {
    solver: &'a dyn Solver,
    options: &'a Options,
    kind: MethodKind,
    /// The score that the method aims for, and that its result is thinned to.
    pub(crate) goal: Option<f64>,
    /// Whether the method goes on after a weighted sum without an optimum, as its limits may give one.
    pub(crate) allows_unbounded: bool,
    /// The calls without an effort that were left unfinished, if the method can do without an answer.
    pub(crate) unanswered: Option<u64>,
    pub(crate) mixes: Mixes,
    pub(crate) problem: Problem,
    pub(crate) archive: Archive,
    /// The weights that earlier runs asked for.
    pub(crate) asked_earlier: Vec<Vec<f64>>,
    replay: Option<Arc<Replay>>,
    pub(crate) calls: u64,
    /// The further calls that the searches of the present batch count as.
    long_calls: u64,
    /// The work that calls have counted, with the bookkeeping that they caused.
    pub(crate) steps: u64,
    /// That of the last weighted sum.
    steps_of_a_sum: u64,
    fixed_measure: Option<Measure>,
    bounds: Option<Vec<Bounds>>,
    /// The last score that the method itself found for all solutions.
    last_score: f64,
    /// The last factor and gap found for progress reports, and the calls made by then.
    reported: ((Option<f64>, Option<f64>), u64),
    started: Instant,
    pub(crate) stop: Stop,
    threads: Threads,
}

impl<'a> Driver<'a> {
    fn new(
        solver: &'a dyn Solver,
        (kind, goal): (MethodKind, Option<f64>),
        options: &'a Options,
        mut problem: Problem,
        started: Instant,
    ) -> Result<Self, Error> {
        let deadline = options.time_limit.and_then(|limit| started.checked_add(limit));
        if let Some(most) = options.max_solutions {
            Error::unless(most > 0, "the number of solutions", "at least 1", most as f64)?;
        }
        problem.scope = Scope::new(&options.wishes, &problem.senses)?;
        if goal.is_none() && !problem.scope.is_whole() {
            let method = kind.name();
            return Err(Error::InvalidLimit(format!(
                "{method} takes no limits and no exact objective; use adaptive"
            )));
        }
        Ok(Self {
            solver,
            options,
            kind,
            goal,
            allows_unbounded: false,
            unanswered: None,
            mixes: Mixes::default(),
            archive: Archive::new(problem.objectives()),
            problem,
            asked_earlier: Vec::new(),
            replay: None,
            calls: 0,
            long_calls: 0,
            steps: 0,
            steps_of_a_sum: 0,
            fixed_measure: None,
            bounds: None,
            last_score: f64::INFINITY,
            reported: Default::default(),
            started,
            stop: Stop { deadline, cancel: options.cancel.clone() },
            threads: Threads::new(options.threads)?,
        })
    }

    fn restore(&mut self, earlier: Vec<Fact<Ticket>>) -> Result<(), Halt> {
        self.asked_earlier = restoring::take_in(&mut self.archive, &self.problem, earlier)?;
        for Entry { solution, point, .. } in &self.archive.entries {
            self.solver
                .group(*solution)
                .into_iter()
                .for_each(|g| self.mixes.add(g, *solution, point));
        }
        Ok(())
    }

    fn conclude(self, outcome: Result<Outcome, Halt>) -> Result<Front<Ticket>, Error> {
        let Self {
            options,
            kind,
            goal,
            problem,
            archive,
            calls,
            bounds,
            last_score,
            started,
            stop,
            ..
        } = self;
        let (measure, max_solutions) = (self.fixed_measure, options.max_solutions);
        let run = Run {
            kind,
            goal,
            max_solutions,
            problem,
            archive,
            calls,
            measure,
            bounds,
            last_score,
            started,
            stop,
        };
        let (front, progress) = run.conclude(outcome)?;
        options.on_progress.iter().for_each(|reporter| reporter.0(&progress));
        Ok(front)
    }

    pub(crate) fn measure(&self) -> Measure {
        let wants_gap = matches!(self.kind, MethodKind::Gap(_));
        self.fixed_measure.clone().unwrap_or_else(|| self.archive.measure(&self.problem, wants_gap))
    }

    /// Whether there is no solution yet, or a factor needs a better bound for this objective alone.
    pub(crate) fn lacks_answer_for(&self, axis: &[f64]) -> bool {
        let Self { archive, problem, .. } = self;
        let Some(best) = archive.best_for(axis) else { return true };
        matches!(self.kind, MethodKind::Factor(_))
            && problem.all(Sense::Min)
            && !problem.non_negative
            && dot(axis, &best.point) > 0.0
            && !archive.cuts.iter().any(|cut| cut.call.weights == axis && cut.bound >= 0.0)
    }

    /// Keeps the present measure for the rest of the run.
    pub(crate) fn fix_measure(&mut self) -> Measure {
        self.fixed_measure.insert(self.measure()).clone()
    }

    /// Reports progress, for a method that keeps no score of its own. The score is found afresh
    /// each time the calls have doubled, and stays true in between.
    pub(crate) fn report(&mut self) {
        if self.options.on_progress.is_some() && self.calls >= 2 * self.reported.1 {
            let mut points: Vec<_> =
                self.archive.entries.iter().map(|entry| &*entry.point).collect();
            points.sort_by(|a, b| lexicographic(a, b));
            let claims = self.archive.claims(&self.problem, self.measure());
            let score = score_of(&points, &claims, &Grace::after(&self.stop));
            self.reported = (claims.measure.factor_and_gap(score), self.calls);
        }
        self.send_progress(self.reported.0);
    }

    pub(crate) fn report_score(&mut self, score: f64) {
        self.last_score = score;
        self.send_progress(self.measure().factor_and_gap(score));
    }

    fn send_progress(&self, (factor, gap): (Option<f64>, Option<f64>)) {
        if let Some(reporter) = &self.options.on_progress {
            let Self { calls, ref archive, ref problem, .. } = *self;
            let solutions =
                archive.entries.iter().filter(|entry| problem.scope.admits(&entry.point)).count();
            reporter.0(&Progress { calls, solutions, factor, gap });
        }
    }

    /// Takes the oracle's lower bounds as cuts.
    pub(crate) fn trust(&mut self, bounds: &[Bounds]) {
        for (weights, range) in axes(bounds.len()).into_iter().zip(bounds) {
            let call = CallRecord { number: 0, weights };
            self.archive.add_cut(ProvenCut { call, bound: range.lower() });
        }
        self.bounds = Some(bounds.to_vec());
    }

    /// How many calls a method that learns from answers should make at once. A call that turns out
    /// needless is wasted, so batches stay a small share of the calls so far.
    pub(crate) fn batch_size(&self) -> usize {
        let (usual, workers) = (LARGEST_BATCH.min(2 + self.calls as usize / 16), self.in_flight());
        // Whole rounds leave no worker idle.
        workers.max(usual / workers * workers)
    }

    /// Whether the caller has limited its time or its calls.
    pub(crate) fn is_limited(&self) -> bool {
        self.options.max_calls.is_some() || self.options.time_limit.is_some()
    }

    pub(crate) fn is_capped(&self) -> bool {
        self.options.max_solutions.is_some()
    }

    /// The least size of a batch that the caller has asked for.
    pub(crate) fn in_flight(&self) -> usize {
        self.options.in_flight.unwrap_or(1).clamp(1, MOST_IN_FLIGHT)
    }

    /// Lets a method's own long computations keep the limits.
    pub(crate) fn check_stop(&self) -> Result<(), Halt> {
        if self.stop.is_due() { Err(self.stopped()) } else { Ok(()) }
    }

    /// The steps of work that calls may still take: a fixed budget, unless the run has a limit.
    pub(crate) fn steps_left(&self) -> u64 {
        match (self.options.max_calls, self.options.time_limit) {
            (Some(most), _) => (most - self.calls).max(1).saturating_mul(STEPS_OF_A_CALL),
            (None, Some(_)) => u64::MAX,
            // What is too little for one more weighted sum counts as nothing.
            (None, None) => {
                let writing = self.time_for_solutions().as_nanos() as u64;
                let left = STEPS_WITHOUT_LIMITS.saturating_sub(self.steps + writing);
                if left < self.steps_of_a_sum.min(self.steps) { 0 } else { left }
            }
        }
    }

    /// Lets the oracle list its whole front, if that costs next to nothing or the run `needs_all`.
    pub(crate) fn list(&mut self, needs_all: bool) -> Result<(), Halt> {
        if self.options.max_calls == Some(self.calls) {
            return Ok(());
        }
        // A list that is given up leaves the run enough for a spread of solutions.
        let (p, meter) = (self.problem.objectives(), Meter::up_to(self.steps_left() / 4 * 3));
        let record = CallRecord { number: self.calls + 1, weights: vec![1.0 / p as f64; p] };
        let call = self.call(&record, None, Hints::default(), &meter);
        let listed = self.solver.list(&call, needs_all);
        self.steps += meter.spent();
        let Some(answers) = listed.map_err(|error| self.halt(&record, error))? else {
            return Ok(());
        };
        self.calls += 1;
        let is_done =
            listing::take_in(&mut self.archive, &self.problem, &record, answers, &self.stop)?;
        if is_done { Ok(()) } else { Err(self.stopped()) }
    }

    /// Does `work` for each job in parallel, within the limits, and then `record`s each in order.
    /// On a halt, all that did arrive has been recorded.
    fn dispatch<Job: Sync, Done: Send + Sync, Recorded>(
        &mut self,
        jobs: impl ExactSizeIterator<Item = (Vec<f64>, Job)>,
        work: impl Fn(&Self, &CallRecord, &Job) -> Result<Done, Halt> + Sync,
        record: impl Fn(&mut Self, CallRecord, Done) -> Result<Recorded, Halt>,
    ) -> Result<Vec<Recorded>, Halt> {
        let asked = jobs.len();
        let allowed = self.options.max_calls.map_or(u64::MAX, |most| most - self.calls);
        let calls: Vec<_> = (1..=allowed)
            .zip(jobs)
            .map(|(place, (weights, job))| {
                (CallRecord { number: self.calls + place, weights }, job)
            })
            .collect();
        let halted = AtomicBool::new(false);
        let ask = |driver: &Self, (call, job): &(CallRecord, Job)| {
            if halted.load(Ordering::Relaxed) || driver.stop.is_due() {
                return None;
            }
            let reply = work(driver, call, job);
            halted.fetch_or(
                matches!(reply, Err(Halt::Limit(_) | Halt::Failed(_))),
                Ordering::Relaxed,
            );
            Some(reply)
        };
        let mut replies = self.threads.map(&calls, |call| ask(self, call));
        let is_new = |&place: &usize| matches!(replies[place], Some(Err(Halt::Unrecorded)));
        let new: Vec<_> = (0..calls.len()).filter(is_new).collect();
        if let Some(replay) = self.replay.take_if(|_| !new.is_empty()) {
            if replay.leave(true) {
                return Err(Halt::Unrecorded);
            }
            let late = self.threads.map(&new, |&place| ask(self, &calls[place]));
            new.into_iter().zip(late).for_each(|(place, reply)| replies[place] = reply);
        }

        let cut_short = calls.len() < asked;
        let (mut recorded, mut halts) = (Vec::with_capacity(asked), Vec::new());
        for ((call, _), reply) in calls.into_iter().zip(replies) {
            let Some(reply) = reply else { continue };
            self.calls += 1;
            match reply.and_then(|reply| record(self, call, reply)) {
                Ok(outcome) => recorded.push(outcome),
                Err(halt) => halts.push(halt),
            }
        }
        let calls = self.calls + std::mem::take(&mut self.long_calls);
        self.calls = calls.min(self.options.max_calls.unwrap_or(u64::MAX));
        let listed = self.archive.entries.iter().map(|entry| entry.solution);
        self.solver.keep_only(&listed.chain(self.mixes.solutions()).collect());
        let left =
            self.options.time_limit.map(|limit| limit.saturating_sub(self.time_for_solutions()));
        self.stop.deadline = left.and_then(|left| self.started.checked_add(left));
        match halts.into_iter().rev().max_by_key(Halt::gravity) {
            Some(halt) => Err(halt),
            None if recorded.len() == asked => Ok(recorded),
            None if cut_short && !self.stop.is_due() => Err(Halt::Limit(Status::CallLimit)),
            None => Err(self.stopped()),
        }
    }

    /// The time that the caller needs for the solutions so far.
    fn time_for_solutions(&self) -> Duration {
        let listed =
            self.archive.entries.len().min(self.options.max_solutions.unwrap_or(usize::MAX));
        self.options.time_per_solution.mul_f64(listed as f64)
    }

    fn call<'c>(
        &'c self,
        record: &'c CallRecord,
        warm_start: Option<&'c Entry>,
        hints: Hints,
        meter: &'c Meter,
    ) -> Call<'c, Ticket> {
        let warm_start = warm_start.map(|entry| &entry.solution);
        let hints = if self.problem.takes_hints { hints } else { Hints::default() };
        Call { weights: &record.weights, warm_start, stop: &self.stop, hints, meter }
    }

    fn halt(&self, call: &CallRecord, error: OracleError) -> Halt {
        match error {
            // Ctrl-C reaches an outside solver too, and its death is then no failure.
            OracleError::Failed(_) if self.stop.is_cancelled() => self.stopped(),
            OracleError::Stopped if self.stop.is_due() => self.stopped(),
            OracleError::Stopped if self.replay.is_some() => Halt::Unrecorded,
            error => Halt::Failed(Error::from_oracle(call, error)),
        }
    }

    pub(crate) fn stopped(&self) -> Halt {
        Halt::Limit(if self.stop.is_cancelled() { Status::Interrupted } else { Status::TimeLimit })
    }
}
