//! An oracle that writes down another's answers, and replays them in later runs.

use std::io;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use scalarize_core::{
    Answer, Bounded, Bounds, BoxSearch, Call, Knowledge, Oracle, OracleError, Region, SearchStyle,
    Searched, Searcher, Sense, WithLimits, WithMixes,
};

use super::error::JournalError;
use super::file::JournalFile;
use super::record::{Record, Search, Storable, Stored, from_limits, to_limits};
use super::replay::Replay;

/// An oracle with an [open](super::Journal::open) journal. A call returns once its answer is on
/// the disk, and fails if it cannot be written.
pub struct Journalled<'a, O: Oracle> {
    inner: &'a O,
    journal: Option<Mutex<Open<O::Solution>>>,
    reused: AtomicU64,
}

struct Open<S> {
    file: JournalFile,
    replay: Replay<S>,
    keeps_late_answers: bool,
}

impl<'a, O: Oracle<Solution: Storable>> Journalled<'a, O> {
    pub(super) fn new(
        inner: &'a O,
        file: JournalFile,
        replay: Replay<O::Solution>,
        keeps_late_answers: bool,
    ) -> Self {
        let journal = Some(Mutex::new(Open { file, replay, keeps_late_answers }));
        Self { journal, ..Self::off(inner) }
    }

    /// Only passes calls on, for code in which the journal is optional.
    pub fn off(oracle: &'a O) -> Self {
        Self { inner: oracle, journal: None, reused: AtomicU64::new(0) }
    }

    /// What runs with other settings recorded before the first run with these, for
    /// [`Adaptive::run_from`](scalarize_core::Adaptive::run_from). If that run takes another course than
    /// the journal's, it gets all other records too. A second call gives nothing.
    pub fn take_earlier(&self) -> Knowledge<O::Solution> {
        let earlier = self.journal().and_then(|mut journal| journal.replay.earlier.take());
        earlier.map_or_else(Knowledge::default, |earlier| {
            self.reused.fetch_add(earlier.calls, Ordering::Relaxed);
            earlier.knowledge
        })
    }

    /// How many answers came from the journal, replayed or [taken](Self::take_earlier).
    pub fn reused(&self) -> u64 {
        let all = self.journal().and_then(|journal| journal.replay.calls_if_strayed());
        all.unwrap_or_else(|| self.reused.load(Ordering::Relaxed))
    }

    /// Takes out all that was recorded since opening, for answers that proved untrustworthy.
    pub fn roll_back(self) -> Result<(), JournalError> {
        Ok(self.journal().map_or(Ok(()), |mut journal| journal.file.roll_back())?)
    }

    fn journal(&self) -> Option<MutexGuard<'_, Open<O::Solution>>> {
        Some(self.journal.as_ref()?.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// What this run's next record of the same call says.
    fn replayed(
        &self,
        call: &Call<'_, O::Solution>,
        limits: &[f64],
    ) -> Option<Result<Option<Answer<O::Solution>>, OracleError>> {
        let search = self.journal()?.replay.take_search(call.weights(), limits)?;
        self.reused.fetch_add(1, Ordering::Relaxed);
        Some(search.answer().map_err(OracleError::failed))
    }

    /// Fails for a call without a record, while the run may yet come to those that are unused.
    fn admit_new_call(&self) -> Result<(), OracleError> {
        let is_barred = self.journal().is_some_and(|j| j.replay.progress.bars_new_calls());
        if is_barred { Err(OracleError::Stopped) } else { Ok(()) }
    }

    fn write_search<'f>(
        &self,
        call: &Call<'_, O::Solution>,
        limits: &[f64],
        found: impl Iterator<Item = &'f Answer<O::Solution>>,
        empty: Option<Vec<Vec<f64>>>,
        within: bool,
    ) -> Result<(), OracleError>
    where
        O::Solution: 'f,
    {
        self.write(call, |run| {
            let store = |answer| Stored::of(answer, self.objectives());
            let solutions: serde_json::Result<_> = found.map(store).collect::<Option<_>>()?;
            let empty = empty.map(|boxes| boxes.iter().map(|limits| to_limits(limits)).collect());
            let (weights, limits) = (call.weights().into(), to_limits(limits));
            Some(solutions.map(|solutions| {
                Record::Search(Search { run, weights, limits, solutions, empty, within })
            }))
        })
    }

    /// Appends the record that `make` gives for this run's number, if it gives one.
    fn write(
        &self,
        call: &Call<'_, O::Solution>,
        make: impl FnOnce(usize) -> Option<serde_json::Result<Record>>,
    ) -> Result<(), OracleError> {
        let is_late = call.should_stop();
        let journal = self.journal().filter(|journal| journal.keeps_late_answers || !is_late);
        let Some(mut journal) = journal else { return Ok(()) };
        let Some(record) = make(journal.replay.run) else { return Ok(()) };
        let outcome =
            record.map_err(io::Error::from).and_then(|record| journal.file.append(&record));
        outcome.map_err(|error| OracleError::failed(format!("cannot write the journal: {error}")))
    }
}

fn with_others<S>(answer: &Answer<S>) -> impl Iterator<Item = &Answer<S>> {
    std::iter::once(answer).chain(answer.others())
}

impl<O: Oracle<Solution: Storable>> Oracle for Journalled<'_, O> {
    type Solution = O::Solution;
    type Scratch = O::Scratch;

    fn objectives(&self) -> usize {
        self.inner.objectives()
    }

    fn sense(&self, objective: usize) -> Sense {
        self.inner.sense(objective)
    }

    fn sigma(&self) -> Option<f64> {
        self.inner.sigma()
    }

    fn non_negative(&self) -> bool {
        self.inner.non_negative()
    }

    fn solve(
        &self,
        call: &Call<'_, O::Solution>,
        scratch: &mut O::Scratch,
    ) -> Result<Answer<O::Solution>, OracleError> {
        if let Some(answer) = self.journal().and_then(|mut j| j.replay.answer(call.weights())) {
            self.reused.fetch_add(1, Ordering::Relaxed);
            return Ok(answer);
        }
        if let Some(stored) = self.replayed(call, &[])
            && let Some(answer) = stored?
        {
            return Ok(answer);
        }
        self.admit_new_call()?;
        let answer = self.inner.solve(call, scratch)?;
        if call.effort().is_some() || !answer.others().is_empty() {
            return self
                .write_search(call, &[], with_others(&answer), None, false)
                .map(|()| answer);
        }
        self.write(call, |_| {
            let answer = Stored::of(&answer, self.objectives())?;
            Some(answer.map(|answer| Record::Solve { weights: call.weights().into(), answer }))
        })?;
        Ok(answer)
    }

    fn box_search(&self) -> Option<&dyn BoxSearch<Solution = O::Solution, Scratch = O::Scratch>> {
        Searcher::of(self.inner).map(|_| self as _)
    }

    fn with_limits(&self) -> Option<&dyn WithLimits<Solution = O::Solution, Scratch = O::Scratch>> {
        self.inner.with_limits().map(|_| self as _)
    }

    fn with_mixes(&self) -> Option<&dyn WithMixes<Solution = O::Solution, Scratch = O::Scratch>> {
        self.inner.with_mixes()
    }

    fn takes_hints(&self) -> bool {
        self.inner.takes_hints()
    }

    fn step(&self, objective: usize) -> Option<f64> {
        self.inner.step(objective)
    }
}

/// A call is stored as the search of the box below its limits.
impl<O: Oracle<Solution: Storable>> WithLimits for Journalled<'_, O> {
    fn solve_within(
        &self,
        call: &Call<'_, O::Solution>,
        limits: &[f64],
        scratch: &mut O::Scratch,
    ) -> Result<Option<Answer<O::Solution>>, OracleError> {
        if let Some(stored) = self.replayed(call, limits) {
            return stored;
        }
        self.admit_new_call()?;
        let answer = self
            .inner
            .with_limits()
            .ok_or(OracleError::Undecided)?
            .solve_within(call, limits, scratch)?;
        self.write_search(
            call,
            limits,
            answer.iter().flat_map(with_others),
            answer.is_none().then(|| vec![limits.to_vec()]),
            true,
        )?;
        Ok(answer)
    }

    fn finest_goal(&self) -> f64 {
        self.inner.with_limits().map_or(0.0, WithLimits::finest_goal)
    }
}

impl<O: Oracle<Solution: Storable>> BoxSearch for Journalled<'_, O> {
    fn search(
        &self,
        call: &Call<'_, O::Solution>,
        region: &mut Region<O::Solution>,
        scratch: &mut O::Scratch,
    ) -> Result<Searched, OracleError> {
        let Some(searcher) = Searcher::of(self.inner) else { return Ok(Searched::Partly) };
        let weights = call.weights();
        let stored =
            self.journal().and_then(|mut j| j.replay.take_search(weights, region.limits()));
        if let Some(Search { solutions, empty, .. }) = stored {
            for solution in solutions {
                region.add(solution.answer().map_err(OracleError::failed)?);
            }
            // What is left depends on the goal too, so only the very same boxes count as empty.
            let is_left = |boxes: &Vec<Vec<_>>| {
                boxes.iter().map(|limits| from_limits(limits)).eq(region.boxes_left())
            };
            if empty.as_ref().is_none_or(is_left) {
                self.reused.fetch_add(1, Ordering::Relaxed);
                return Ok(if empty.is_some() { Searched::Exhausted } else { Searched::Partly });
            }
        }
        self.admit_new_call()?;
        let ending = searcher.search(call, region, scratch)?;
        let empty = (ending == Searched::Exhausted).then(|| region.boxes_left());
        self.write_search(call, region.limits(), region.solutions().iter(), empty, false)?;
        Ok(ending)
    }

    fn resolution(&self) -> f64 {
        Searcher::of(self.inner).map_or(0.0, |searcher| searcher.resolution())
    }

    fn style(&self) -> SearchStyle {
        Searcher::of(self.inner).map_or(SearchStyle::Quick, |searcher| searcher.style())
    }
}

impl<O: Bounded<Solution: Storable>> Bounded for Journalled<'_, O> {
    fn bounds(&self) -> Result<Vec<Bounds>, OracleError> {
        self.inner.bounds()
    }

    fn bounds_within(&self, call: &Call<'_, O::Solution>) -> Result<Vec<Bounds>, OracleError> {
        self.inner.bounds_within(call)
    }
}
