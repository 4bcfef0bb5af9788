//! The box search: which corridors to search, and on which costs.
//!
//! Should labels multiply, and the goal leave some slack, it first looks for routes with few
//! labels, and failing that starts again on costs that are rounded down. Those give lower bounds,
//! which is all that the proof needs, and only polynomially many labels.

use scalarize_core::{Answer, BoxSearch, Call, OracleError, Region, Searched, TOLERANCE};

use super::corridor::Corridor;
use super::label_setting::Search;
use super::queue::Queue;
use super::{Route, ShortestPath};

/// Labels for each arc of the corridor, before costs are rounded.
const EXACT_LABELS_AN_ARC: usize = 48;
/// The first corridor allows this share of the region's depth, and each next one so much more.
const FIRST_SHARE: f64 = 1.0 / 16.0;
const WIDENING: f64 = 4.0;
/// Labels this close, as a share of the region's limits, count as one in the first quick pass.
const FIRST_BLUR: f64 = 1.0 / 16.0;

impl BoxSearch for ShortestPath {
    fn search(
        &self,
        call: &Call<'_, Route>,
        region: &mut Region<Route>,
        (): &mut (),
    ) -> Result<Searched, OracleError> {
        let weights = call.weights();
        self.network.costs().check_weights(weights)?;
        let mut from_source = self.begin(self.estimate(call)?);
        from_source.settle(call, |best| best)?;
        let best = from_source.labels.distance(self.target);
        // What a narrow corridor finds usually makes the wide one needless.
        let mut detour = (region.sum_limit() - best) * FIRST_SHARE;
        let mut queue = Queue::new();
        while best < region.sum_limit() {
            let limit = region.sum_limit().min((best + detour).next_up());
            from_source.settle(call, |_| limit)?;
            if let Some(corridor) = Corridor::new(self, weights, &from_source.labels, limit) {
                let (corridor, queue) = (&corridor, &mut queue);
                let mut search =
                    Search { query: self, call, corridor, limit, region, queue, added: 0 };
                if search.exactly_or_rounded()? != Searched::Exhausted {
                    return Ok(Searched::Partly);
                }
            }
            if region.sum_limit() <= limit {
                break;
            }
            detour *= WIDENING;
        }
        Ok(Searched::Exhausted)
    }

    fn list(
        &self,
        call: &Call<'_, Route>,
        needs_all: bool,
        (): &mut (),
    ) -> Result<Option<Vec<Answer<Route>>>, OracleError> {
        // With two objectives, narrow corridors are quicker. With more, their boxes overlap.
        if needs_all && self.network.objectives() > 2 { self.whole_front(call) } else { Ok(None) }
    }
}

/// Rounds each objective down to a power of two that is at most its step, so that sums are exact.
fn rounded_down(costs: &[f64], steps: &[f64]) -> Vec<f64> {
    let steps: Vec<_> = steps.iter().map(|step| step.log2().floor().exp2()).collect();
    let round = |(&cost, &step): (&f64, &f64)| match step {
        f64::INFINITY => 0.0,
        _ if step.is_normal() => cost - cost % step,
        _ => cost,
    };
    costs.iter().zip(steps.iter().cycle()).map(round).collect()
}

impl Search<'_> {
    fn exactly_or_rounded(&mut self) -> Result<Searched, OracleError> {
        let (arcs, links) = (self.query.network.forward(), &self.corridor.links);
        let costs: Vec<_> = links.iter().flat_map(|link| arcs.costs(link.arc)).copied().collect();
        let room = self.region.slack().sqrt() - 1.0;
        let sharp = vec![0.0; self.call.weights().len()];
        // Under a time limit the whole front may be out of reach, and a spread is the next best.
        let is_exact = room <= TOLERANCE;
        let insists = is_exact && self.call.deadline().is_none();
        let budget = if insists { usize::MAX } else { EXACT_LABELS_AN_ARC * (links.len() + 1) };
        if let Some(ending) = self.run(&costs, &sharp, budget)? {
            return Ok(ending);
        }
        // Often the cuts are proof enough, and all that is missing is routes spread over the region.
        self.added = 0;
        let finest = if is_exact { FIRST_BLUR / 16.0 } else { room };
        for share in std::iter::successors(Some(FIRST_BLUR), |s| (*s > finest).then_some(s / 4.0)) {
            let blur: Vec<_> = self.region.limits().iter().map(|limit| limit * share).collect();
            self.run(&costs, &blur, usize::MAX)?;
            if self.added > 0 || !self.region.spend(0) {
                return Ok(Searched::Partly);
            }
        }
        if is_exact {
            return Ok(self.run(&costs, &sharp, usize::MAX)?.unwrap_or(Searched::Partly));
        }
        // A route loses up to a step at each arc, but often far less. Steps fine enough for the
        // longest possible route are sure to bring progress.
        let mut hops = 1;
        loop {
            let steps: Vec<_> =
                self.region.limits().iter().map(|limit| limit * room / hops as f64).collect();
            let ending = self.run(&rounded_down(&costs, &steps), &sharp, usize::MAX)?;
            if ending == Some(Searched::Exhausted) || self.added > 0 || hops > self.corridor.nodes()
            {
                return Ok(ending.unwrap_or(Searched::Partly));
            }
            hops *= 2;
        }
    }
}
