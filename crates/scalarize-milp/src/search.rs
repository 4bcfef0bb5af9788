//! Searching a box: a weighted sum with limits on the objectives.

use scalarize_core::{BoxSearch, Call, OracleError, Region, Searched};

use crate::criterion::Criterion;
use crate::{Milp, MilpScratch, Values};

/// Finer goals on a continuous front would drown in the solvers' tolerances.
const CONTINUOUS_RESOLUTION: f64 = 1e-5;
/// The first try goes this share of the way from a box's corner to the hull.
const CENTRING: f64 = 0.875;

impl BoxSearch for Milp {
    fn search(
        &self,
        call: &Call<'_, Values>,
        region: &mut Region<Values>,
        scratch: &mut MilpScratch,
    ) -> Result<Searched, OracleError> {
        self.check_weights(call.weights())?;
        let whole = region.limits().to_vec();
        for limits in self.centre(call, &whole).into_iter().chain([whole]) {
            let for_solver =
                |(c, limit): (&Criterion, f64)| c.relaxed(c.units_to_beat(limit), self.solver);
            let limits: Vec<_> = self.criteria.iter().zip(limits).map(for_solver).collect();
            if let Some(found) =
                self.optimise(call.weights(), limits.clone(), None, call, scratch)?
            {
                let values = self.made_efficient(found.values, limits, call, scratch);
                region.add(self.answer(&values));
                return Ok(Searched::Partly);
            }
        }
        Ok(Searched::Exhausted)
    }

    fn resolution(&self) -> f64 {
        // With one objective the front is one point.
        let is_finite =
            self.criteria.len() == 1 || self.criteria.iter().all(|c| c.is_sharp(self.solver));
        if is_finite { 0.0 } else { CONTINUOUS_RESOLUTION }
    }
}

impl Milp {
    /// Tighter limits to try first. On a flat face the optimum would lie at the box's edge, and
    /// the run would creep along the face instead of halving it.
    fn centre(&self, call: &Call<'_, Values>, limits: &[f64]) -> Option<Vec<f64>> {
        let weights = call.weights();
        let depth =
            self.sum(weights, limits) - self.sum(weights, &self.point(&self.warm_start(call)?));
        let share =
            CENTRING * depth / weights.iter().filter(|&&weight| weight > 0.0).count() as f64;
        let tightened = |j: usize| match weights[j] {
            0.0 => limits[j],
            weight => limits[j] - self.criteria[j].minimised(share / weight),
        };
        (self.resolution() > 0.0 && share > 0.0 && share.is_finite())
            .then(|| (0..limits.len()).map(tightened).collect())
    }
}
