//! One weighted sum under limits: what is asked, with which means, and what comes of it.

use std::sync::{Arc, OnceLock};

use crate::check::Found;
use crate::interface::Loader;
use crate::model::Model;
use crate::number::{Rational, nearest};
use crate::solver::Solver;
use crate::system::Part;
use crate::vertex::Relaxation;

/// The steps of a small model's first exact search: some milliseconds.
pub(crate) const SHORT: u64 = 4_000_000;
/// A solver's word ends the work if it leaves this share of the sum in doubt,
pub(crate) const SMALL_DOUBT: f64 = 1e-5;
/// and with this share it is still not worth a long search or a note.
pub(crate) const TOLERABLE_DOUBT: f64 = 1e-3;

/// The work that an effort allows: four times as much with each, from `first` at effort 0.
pub(crate) fn allowance(first: u64, effort: u32) -> u64 {
    first.saturating_mul(4_u64.saturating_pow(effort))
}

/// How a [`Milp`](crate::Milp) is set up.
#[derive(Clone)]
pub(crate) struct Settings {
    pub(crate) load: Loader,
    pub(crate) is_built_in: bool,
    /// The budget of the short search. Tests take it away, to reach the later stages with small models.
    pub(crate) short: u64,
    /// Where this solver was seen to overlook solutions. Its "infeasible" then counts no more.
    pub(crate) overlooked: Arc<OnceLock<Part>>,
}

impl Settings {
    pub(crate) fn new(solver: Solver) -> Self {
        let is_built_in = solver == Solver::Microlp;
        Self { load: solver.loader(), is_built_in, short: SHORT, overlooked: Arc::default() }
    }
}

impl std::fmt::Debug for Settings {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Settings").finish_non_exhaustive()
    }
}

/// Minimise a weighted sum of the criteria, each within its limit.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    /// Of any sign.
    pub(crate) weights: &'a [f64],
    pub(crate) limits: &'a [Option<Rational>],
    /// A good solution, which may lie outside the limits.
    pub(crate) known: Option<&'a Found>,
    /// A vertex of the relaxation for similar weights.
    pub(crate) start: Option<&'a Relaxation>,
    /// The share of the sum that may be left open.
    pub(crate) gap: f64,
    /// As [`Call::effort`](scalarize_core::Call::effort).
    pub(crate) effort: Option<u32>,
}

impl<'a> Task<'a> {
    /// For the optimum, from nothing.
    pub(crate) fn new(weights: &'a [f64], limits: &'a [Option<Rational>]) -> Self {
        Self { weights, limits, known: None, start: None, gap: 0.0, effort: None }
    }

    pub(crate) fn has_limits(&self) -> bool {
        self.limits.iter().any(Option::is_some)
    }

    /// Whether any solution within the limits serves as well as the best.
    pub(crate) fn takes_any(&self) -> bool {
        self.has_limits() && self.effort.is_some() && self.gap > 0.0
    }

    /// The first criterion in which `point` is past its limit.
    pub(crate) fn broken_limit(&self, point: &[Rational]) -> Option<usize> {
        let mut limited = self.limits.iter().zip(point);
        limited.position(|(limit, value)| limit.as_ref().is_some_and(|limit| value > limit))
    }

    pub(crate) fn sum(&self, point: &[Rational]) -> f64 {
        self.weights.iter().zip(point).map(|(weight, value)| weight * nearest(value)).sum()
    }

    /// What the gap and errors in the sum are shares of.
    pub(crate) fn size(&self, point: &[Rational]) -> f64 {
        self.weights.iter().zip(point).map(|(weight, value)| (weight * nearest(value)).abs()).sum()
    }

    /// The one criterion with a weight, if the others have none and that is positive.
    pub(crate) fn lone_criterion(&self) -> Option<(usize, f64)> {
        let mut weighted = self.weights.iter().copied().enumerate().filter(|(_, w)| *w != 0.0);
        weighted.next().filter(|&(_, weight)| weight > 0.0 && weighted.next().is_none())
    }

    /// The part to name when no other is at fault.
    pub(crate) fn part(&self) -> Part {
        Part::Objective(self.weights.iter().position(|&weight| weight != 0.0).unwrap_or(0))
    }
}

/// Why a solve proved less than it should have.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Weakness {
    Unresolved(Part),
    Overlooked(Part),
    /// The only solution found lies just past the limit on this objective.
    OnLimit(Part),
}

impl Weakness {
    pub(crate) fn sentence(self, model: &Model) -> String {
        let has_integers =
            |terms: &[(usize, f64)]| terms.iter().any(|t| model.columns[t.0].is_integer);
        let (Self::Unresolved(part) | Self::Overlooked(part) | Self::OnLimit(part)) = self;
        let remedy = match part {
            Part::Variable(_) => "give it tight bounds, and a unit that keeps it below 1e8",
            Part::Constraint(at) if has_integers(&model.rows[at].terms) => {
                "use smaller coefficients or a smaller big M, or give its variables tight bounds"
            }
            _ => "bring its coefficients closer in size, or give its variables tight bounds",
        };
        let title = part.title(model);
        match self {
            Self::Unresolved(_) => format!("the solver cannot resolve {title}: {remedy}"),
            Self::OnLimit(_) => format!(
                "the solver cannot tell values of {title} apart finely enough to keep it exact, or within a \
                 limit that lies on a solution: give it a little room"
            ),
            Self::Overlooked(_) => format!(
                "the solver may overlook better solutions, as {title} gains too little a unit for it to \
                 see: {remedy}"
            ),
        }
    }
}

/// What came of a task.
#[derive(Default)]
pub(crate) struct Outcome {
    /// Within the limits, with how much less the least weighted sum may be. That may be ∞.
    pub(crate) best: Option<(Found, f64)>,
    /// Further solutions, which may lie outside the limits.
    pub(crate) others: Vec<Found>,
    /// The optimum of the relaxation.
    pub(crate) vertex: Option<Arc<Relaxation>>,
    /// The optima of a linear program on the way from the start, each with its shortfall.
    pub(crate) way: Vec<(Found, f64, Arc<Relaxation>)>,
    /// For a task without a solution: no weighted sum is less, so ∞ shows that there is none.
    pub(crate) bound: Option<f64>,
    /// Whether the relaxation is unbounded. So is the model then, if it has a solution.
    pub(crate) is_unbounded: bool,
    /// Whether `best` is efficient, even if some weights are 0.
    pub(crate) has_no_ties: bool,
    /// Whether more effort may do better.
    pub(crate) is_unfinished: bool,
    pub(crate) weakness: Option<Weakness>,
}

impl Outcome {
    pub(crate) fn infeasible() -> Self {
        Self { bound: Some(f64::INFINITY), ..Self::default() }
    }

    pub(crate) fn is_infeasible(&self) -> bool {
        self.best.is_none() && self.bound == Some(f64::INFINITY)
    }
}
