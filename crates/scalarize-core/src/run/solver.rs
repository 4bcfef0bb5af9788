//! An oracle with its types hidden, so that the methods are compiled once and not for each oracle.

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::oracle::{Fact, Sought};
use crate::{Answer, Call, Front, Oracle, OracleError, Region, Searcher, Tradeoff};

/// Stands for a solution that a [`Solver`] holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Ticket(u64);

pub(crate) struct Found {
    pub(crate) answers: Vec<Answer<Ticket>>,
    /// The corners of the boxes that were shown empty.
    pub(crate) empty: Vec<Box<[f64]>>,
    /// Why the search broke off, if it did.
    pub(crate) error: Option<OracleError>,
    /// Whether it ended at its effort.
    pub(crate) is_unfinished: bool,
    pub(crate) steps: u64,
    pub(crate) cut: Option<f64>,
}

pub(crate) trait Solver: Sync {
    fn solve(&self, call: &Call<'_, Ticket>) -> Result<Answer<Ticket>, OracleError>;
    fn search(
        &self,
        call: &Call<'_, Ticket>,
        sought: &Sought<'_>,
        nearby: Vec<(Ticket, Vec<f64>)>,
    ) -> Found;
    fn list(
        &self,
        call: &Call<'_, Ticket>,
        needs_all: bool,
    ) -> Result<Option<Vec<Answer<Ticket>>>, OracleError>;
    /// `None` for an oracle that does not mix.
    fn group(&self, ticket: Ticket) -> Option<u64>;
    fn mix(&self, ends: [Ticket; 2], share: f64) -> Result<Option<Answer<Ticket>>, OracleError>;
    fn discard(&self, ticket: Ticket);
    fn keep_only(&self, tickets: &HashSet<Ticket>);
}

struct Store<S> {
    solutions: HashMap<Ticket, Arc<S>>,
    issued: u64,
}

/// Holds an oracle's solutions and scratch for one run.
pub(crate) struct Keeper<'a, O: Oracle> {
    oracle: &'a O,
    store: Mutex<Store<O::Solution>>,
    /// A new one is made only when all are in use, so there is at most one a thread.
    idle: Mutex<Vec<O::Scratch>>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'a, O: Oracle> Keeper<'a, O> {
    pub(crate) fn new(oracle: &'a O) -> Self {
        let store = Mutex::new(Store { solutions: HashMap::new(), issued: 0 });
        Self { oracle, store, idle: Mutex::default() }
    }

    fn hold(&self, mut answer: Answer<O::Solution>) -> Answer<Ticket> {
        let others = answer.others.drain(..).map(|other| self.hold(other)).collect();
        let issue = |solution| {
            let mut store = lock(&self.store);
            let ticket = Ticket(store.issued);
            store.issued += 1;
            store.solutions.insert(ticket, Arc::new(solution));
            ticket
        };
        answer.map(issue).with_others(others)
    }

    fn held(&self, ticket: Ticket) -> Option<Arc<O::Solution>> {
        lock(&self.store).solutions.get(&ticket).cloned()
    }

    pub(crate) fn hold_all(&self, earlier: Vec<Fact<O::Solution>>) -> Vec<Fact<Ticket>> {
        let hold = |fact| match fact {
            Fact::Answered(weights, answer) => Fact::Answered(weights, self.hold(answer)),
            Fact::Found(answer) => Fact::Found(self.hold(answer)),
            Fact::Searched(proof) => Fact::Searched(proof),
        };
        earlier.into_iter().map(hold).collect()
    }

    /// Puts the solutions in the place of their tickets.
    pub(crate) fn redeem(self, front: Front<Ticket>) -> Front<O::Solution> {
        let mut store = lock(&self.store);
        let redeem = |Tradeoff { solution, point, weights }| {
            let held = store.solutions.remove(&solution).and_then(Arc::into_inner);
            Tradeoff { solution: held.expect("the archive's solutions are kept"), point, weights }
        };
        Front {
            tradeoffs: front.tradeoffs.into_iter().map(redeem).collect(),
            summary: front.summary,
        }
    }

    fn with<T>(
        &self,
        call: &Call<'_, Ticket>,
        work: impl FnOnce(&Call<'_, O::Solution>, &mut O::Scratch) -> T,
    ) -> T {
        let warm = call.warm_start.and_then(|&ticket| self.held(ticket));
        let &Call { weights, stop, hints, meter, .. } = call;
        let idle = lock(&self.idle).pop();
        let mut scratch = idle.unwrap_or_default();
        let call = Call { weights, warm_start: warm.as_deref(), stop, hints, meter };
        let done = work(&call, &mut scratch);
        lock(&self.idle).push(scratch);
        done
    }
}

impl<O: Oracle> Solver for Keeper<'_, O> {
    fn solve(&self, call: &Call<'_, Ticket>) -> Result<Answer<Ticket>, OracleError> {
        Ok(self.hold(self.with(call, |call, scratch| self.oracle.solve(call, scratch))?))
    }

    fn search(
        &self,
        call: &Call<'_, Ticket>,
        sought: &Sought<'_>,
        nearby: Vec<(Ticket, Vec<f64>)>,
    ) -> Found {
        self.with(call, |call, scratch| {
            let mut region = Region::of(sought, call);
            let held = |(ticket, point)| Some((self.held(ticket)?, point));
            region.nearby = nearby.into_iter().filter_map(held).collect();
            let ending = Searcher::of(self.oracle)
                .ok_or(OracleError::Undecided)
                .and_then(|searcher| searcher.search(call, &mut region, scratch));
            let steps = region.spent;
            let cut = region.cut.take().filter(|(weights, _)| weights == call.weights());
            let cut = cut.map(|(_, sum)| sum);
            let (answers, empty) = region.into_parts(ending.as_ref().ok().copied());
            let is_unfinished = matches!(ending, Err(OracleError::Unfinished { .. }));
            let goes_on = is_unfinished || matches!(ending, Err(OracleError::Undecided));
            let error = ending.err().filter(|_| !goes_on);
            Found {
                answers: answers.into_iter().map(|answer| self.hold(answer)).collect(),
                empty,
                error,
                is_unfinished,
                steps,
                cut,
            }
        })
    }

    fn list(
        &self,
        call: &Call<'_, Ticket>,
        needs_all: bool,
    ) -> Result<Option<Vec<Answer<Ticket>>>, OracleError> {
        let Some(oracle) = self.oracle.box_search() else { return Ok(None) };
        let answers = self.with(call, |call, scratch| oracle.list(call, needs_all, scratch))?;
        Ok(answers.map(|answers| answers.into_iter().map(|answer| self.hold(answer)).collect()))
    }

    fn group(&self, ticket: Ticket) -> Option<u64> {
        Some(self.oracle.with_mixes()?.group(&*self.held(ticket)?))
    }

    fn mix(&self, [a, b]: [Ticket; 2], share: f64) -> Result<Option<Answer<Ticket>>, OracleError> {
        let (Some(oracle), Some(a), Some(b)) =
            (self.oracle.with_mixes(), self.held(a), self.held(b))
        else {
            return Ok(None);
        };
        Ok(oracle.mix(&a, &b, share)?.map(|answer| self.hold(answer)))
    }

    fn discard(&self, ticket: Ticket) {
        // Bound first, so that the solution is dropped after the lock is released.
        let _solution = lock(&self.store).solutions.remove(&ticket);
    }

    fn keep_only(&self, tickets: &HashSet<Ticket>) {
        lock(&self.store).solutions.retain(|ticket, _| tickets.contains(ticket));
    }
}
