//! The driver's calls to an oracle's box search.

use super::ledger::Screened;
use super::{Driver, Halt};
use crate::stop::Grace;
use crate::{BoxSearch, CallRecord, Oracle, Region, Searched};

/// A corner to search, and the weights that point at it.
pub(crate) struct Target {
    pub(crate) corner: Vec<f64>,
    pub(crate) weights: Vec<f64>,
}

struct Findings<S> {
    solutions: Vec<Screened<S>>,
    /// The corners of the boxes that were shown empty, or why the search broke off.
    empty: Result<Vec<Box<[f64]>>, Halt>,
}

pub(crate) type Searcher<'a, O> =
    &'a dyn BoxSearch<Solution = <O as Oracle>::Solution, Scratch = <O as Oracle>::Scratch>;

impl<O: Oracle> Driver<'_, O> {
    /// Searches below each corner, in parallel, for what keeps it from having `score`.
    pub(crate) fn search(
        &mut self,
        searcher: Searcher<'_, O>,
        targets: Vec<Target>,
        score: f64,
    ) -> Result<(), Halt> {
        let measure = self.measure();
        let jobs = targets.into_iter().map(|Target { corner, weights }| (weights, corner));
        let work =
            |driver: &Self, record: &CallRecord, corner: &Vec<f64>, scratch: &mut O::Scratch| {
                let Self { problem, ledger, .. } = driver;
                let call = driver.call(record, ledger.best_for(&record.weights));
                let mut region = Region::new(&problem.senses, &call, &measure, corner, score);
                let ending = searcher.search(&call, &mut region, scratch);
                let (answers, left) = region.into_parts();
                let screen = |answer| {
                    ledger.screen(problem, record, problem.check_point(record, answer)?, None)
                };
                let solutions = answers.into_iter().map(screen).collect::<Result<_, _>>()?;
                let empty = ending
                    .map(|ending| if ending == Searched::Exhausted { left } else { Vec::new() });
                Ok(Findings { solutions, empty: empty.map_err(|error| driver.halt(record, error)) })
            };
        self.dispatch(jobs, work, Self::record_findings).map(drop)
    }

    fn record_findings(
        &mut self,
        call: CallRecord,
        found: Findings<O::Solution>,
    ) -> Result<(), Halt> {
        let stop = self.stop.clone();
        let grace = Grace::after(&stop);
        for solution in found.solutions.into_iter().take_while(|_| !grace.is_over()) {
            self.ledger.record(&self.problem, call.clone(), solution)?;
        }
        Ok(self.ledger.add_boxes(&self.problem, &call, found.empty?)?)
    }
}
