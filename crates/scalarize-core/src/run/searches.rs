//! The driver's calls to an oracle's box search.

use super::ledger::Screened;
use super::solver::{Found, Sought};
use super::{Driver, Halt};
use crate::CallRecord;
use crate::stop::Grace;

/// A corner to search, and the weights that point at it.
pub(crate) struct Target {
    pub(crate) corner: Vec<f64>,
    pub(crate) weights: Vec<f64>,
}

struct Findings {
    solutions: Vec<Screened>,
    empty: Result<Vec<Box<[f64]>>, Halt>,
}

impl Driver<'_> {
    /// Searches below each corner, in parallel, for what keeps it from having `score`.
    pub(crate) fn search(&mut self, targets: Vec<Target>, score: f64) -> Result<(), Halt> {
        let measure = &self.measure();
        let jobs = targets.into_iter().map(|Target { corner, weights }| (weights, corner));
        let work = |driver: &Self, record: &CallRecord, corner: &Vec<f64>| {
            let Self { problem, ledger, solver, .. } = driver;
            let call = driver.call(record, ledger.best_for(&record.weights));
            let sought = Sought { senses: &problem.senses, measure, corner, score };
            let Found { answers, empty } = solver.search(&call, &sought);
            let screen =
                |answer| ledger.screen(problem, record, problem.check_point(record, answer)?, None);
            let solutions = answers.into_iter().map(screen).collect::<Result<_, _>>()?;
            Ok(Findings { solutions, empty: empty.map_err(|error| driver.halt(record, error)) })
        };
        self.dispatch(jobs, work, Self::record_findings).map(drop)
    }

    fn record_findings(&mut self, call: CallRecord, found: Findings) -> Result<(), Halt> {
        let stop = self.stop.clone();
        let grace = Grace::after(&stop);
        for solution in found.solutions.into_iter().take_while(|_| !grace.is_over()) {
            self.ledger.record(&self.problem, call.clone(), solution)?;
        }
        Ok(self.ledger.add_boxes(&self.problem, &call, found.empty?)?)
    }
}
