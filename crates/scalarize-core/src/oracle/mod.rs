//! The solver for one objective: what it has to do, and what else it may be able to.

mod answer;
mod boxes;
mod call;
mod closure;
mod fixings;
mod knowledge;
mod pointers;
mod region;

pub use answer::{Answer, OracleError};
pub use call::Call;
pub(crate) use call::{Hints, Meter};
pub use closure::{FnOracle, WithCall, WithinLimits};
pub(crate) use fixings::Relaxed;
pub use fixings::{Fixings, Restricted};
pub(crate) use knowledge::{Fact, Proof};
pub use knowledge::{Knowledge, Replay};
pub(crate) use region::{JUST_BELOW_ZERO, Sought};
pub use region::{Region, SearchStyle, Searched};

use crate::{Bounds, Sense};

/// A solver for the weighted sum of a problem's objectives: the paper's WS<sub>σ</sub>.
///
/// Where every objective is maximised, a call maximises `Σ wⱼ·fⱼ`. Otherwise it minimises that
/// sum, with the terms of maximised objectives negated.
///
/// An answer should depend on the call alone, not on what the scratch was used for before. Runs
/// then give the same result on any number of threads.
pub trait Oracle: Sync {
    /// A feasible solution: a route, a tree, a schedule.
    type Solution: Send + Sync;

    /// Working memory. Each thread has one and reuses it between calls; `()` if there is none.
    type Scratch: Default + Send;

    /// The number of objectives, p.
    fn objectives(&self) -> usize;

    /// The direction of one objective.
    fn sense(&self, _objective: usize) -> Sense {
        Sense::Min
    }

    /// The proven ratio σ ≥ 1 between an answer's weighted sum and the best: 1 if exact.
    ///
    /// With `None`, only the bounds that answers carry support a guarantee.
    fn sigma(&self) -> Option<f64>;

    /// Whether it is known that no feasible solution has a negative value.
    ///
    /// A factor means nothing otherwise. Left `false`, a factor is given only once calls for
    /// each minimised objective alone have shown it.
    fn non_negative(&self) -> bool {
        false
    }

    /// Solves one weighted sum. Weights may be 0; an exact oracle should then break ties so that
    /// its answer is efficient.
    fn solve(
        &self,
        call: &Call<'_, Self::Solution>,
        scratch: &mut Self::Scratch,
    ) -> Result<Answer<Self::Solution>, OracleError>;

    /// `Some(self)` if this oracle implements [`BoxSearch`].
    fn box_search(
        &self,
    ) -> Option<&dyn BoxSearch<Solution = Self::Solution, Scratch = Self::Scratch>> {
        None
    }

    /// `Some(self)` if this oracle implements [`WithLimits`].
    fn with_limits(
        &self,
    ) -> Option<&dyn WithLimits<Solution = Self::Solution, Scratch = Self::Scratch>> {
        None
    }

    /// `Some(self)` if this oracle implements [`WithFixings`].
    fn with_fixings(
        &self,
    ) -> Option<&dyn WithFixings<Solution = Self::Solution, Scratch = Self::Scratch>> {
        None
    }

    /// `Some(self)` if this oracle implements [`WithMixes`].
    fn with_mixes(
        &self,
    ) -> Option<&dyn WithMixes<Solution = Self::Solution, Scratch = Self::Scratch>> {
        None
    }

    /// Whether it can stop early, by a call's [gap](Call::allowed_gap) and [effort](Call::effort).
    /// [`Adaptive`](crate::Adaptive) then asks only for what its goal needs. A call with limits then
    /// has a warm start too, which may lie outside them.
    fn takes_hints(&self) -> bool {
        false
    }

    /// If all values of an objective lie whole multiples of some step apart, that step: 1 for whole
    /// numbers. Searches then prove more with less work, and no tolerance can blur a limit.
    fn step(&self, _objective: usize) -> Option<f64> {
        None
    }
}

/// An oracle that knows the range of each objective. Tight bounds save calls.
pub trait Bounded: Oracle {
    /// The bounds of each objective, in order. Without them, [`Grid`](crate::Grid) and
    /// [`Bisect`](crate::Bisect) give an error, and the other methods run all the same.
    fn bounds(&self) -> Result<Vec<Bounds>, OracleError> {
        Ok(Vec::new())
    }

    /// The same, within the limits of `call`, whose weights mean nothing. Methods ask this way.
    ///
    /// An oracle whose bounds take long should implement it, and return
    /// [`OracleError::Stopped`] once [`Call::should_stop`] says so.
    fn bounds_within(&self, _call: &Call<'_, Self::Solution>) -> Result<Vec<Bounds>, OracleError> {
        self.bounds()
    }
}

/// An oracle that can look for solutions inside a box, supported or not.
///
/// With it [`Adaptive`](crate::Adaptive) reaches any factor, and at factor 1 the whole front.
/// Announce it by returning `Some(self)` from [`Oracle::box_search`]. It is for specialised
/// algorithms: [`WithLimits`] and [`WithFixings`] are easier to get right.
///
/// ```
/// use scalarize_core::{Adaptive, Answer, BoxSearch, Call, Oracle, OracleError, Region, Searched};
///
/// struct Plans([[f64; 2]; 3]);
///
/// impl Oracle for Plans {
///     type Solution = ();
///     type Scratch = ();
///
///     fn objectives(&self) -> usize { 2 }
///     fn sigma(&self) -> Option<f64> { Some(1.0) }
///     fn box_search(&self) -> Option<&dyn BoxSearch<Solution = (), Scratch = ()>> { Some(self) }
///
///     fn solve(&self, call: &Call<'_, ()>, _: &mut ()) -> Result<Answer<()>, OracleError> {
///         let sum = |y: &[f64; 2]| call.weights()[0] * y[0] + call.weights()[1] * y[1];
///         Ok(Answer::new((), self.0.into_iter().min_by(|a, b| sum(a).total_cmp(&sum(b))).unwrap()))
///     }
/// }
///
/// impl BoxSearch for Plans {
///     fn search(&self, _: &Call<'_, ()>, region: &mut Region<()>, _: &mut ()) -> Result<Searched, OracleError> {
///         for plan in self.0 {
///             if region.contains(&plan) {
///                 region.add(Answer::new((), plan));
///             }
///         }
///         // Only a search that has missed nothing may say this.
///         Ok(Searched::Exhausted)
///     }
/// }
///
/// assert_eq!(Adaptive::factor(1.0).run(&Plans([[1.0, 9.0], [6.0, 6.0], [9.0, 1.0]]))?.len(), 3);
/// # Ok::<(), scalarize_core::Error>(())
/// ```
pub trait BoxSearch: Oracle {
    /// Adds feasible solutions that lie in `region`, which shrinks with each.
    ///
    /// The call's weights point at the open part of the front, so solutions with a good weighted
    /// sum are the most useful. What was added is kept even if the search then fails or stops.
    fn search(
        &self,
        call: &Call<'_, Self::Solution>,
        region: &mut Region<Self::Solution>,
        scratch: &mut Self::Scratch,
    ) -> Result<Searched, OracleError>;

    /// Every efficient solution at once, if that is quicker than searching boxes. Dominated ones may be
    /// among them. Unless the run `needs_all`, this is worth it only if it costs next to nothing.
    ///
    /// The run then needs no corners for its proof, of which there can be far more than solutions.
    fn list(
        &self,
        _call: &Call<'_, Self::Solution>,
        _needs_all: bool,
        _scratch: &mut Self::Scratch,
    ) -> Result<Option<Vec<Answer<Self::Solution>>>, OracleError> {
        Ok(None)
    }

    /// The least gap, or excess of a factor over 1, that searches can reach. It is above 0 where
    /// the front is continuous, and a finer goal is then refused.
    fn resolution(&self) -> f64 {
        0.0
    }

    /// Which regions it should be given.
    fn style(&self) -> SearchStyle {
        SearchStyle::Quick
    }
}

/// A solver that takes limits on the objectives, as any MILP or CP solver does.
///
/// With it [`Adaptive`](crate::Adaptive) reaches any factor. The run chooses the limits, and checks
/// that each answer keeps them. Announce it by returning `Some(self)` from [`Oracle::with_limits`].
/// A solver with tolerances should declare each objective's [step](Oracle::step), or a
/// [resolution](Self::finest_goal).
pub trait WithLimits: Oracle {
    /// Like [`solve`](Oracle::solve), among the solutions that keep `limits`. `None` if there are none.
    ///
    /// A minimised objective may be at most its limit, and a maximised one at least. An infinite
    /// limit sets no condition. A limit need not be a whole number, even if the values are.
    fn solve_within(
        &self,
        call: &Call<'_, Self::Solution>,
        limits: &[f64],
        scratch: &mut Self::Scratch,
    ) -> Result<Option<Answer<Self::Solution>>, OracleError>;

    /// Its resolution: the least gap, or excess of a factor over 1, that its tolerances allow.
    /// A finer goal is
    /// refused, and an answer may miss a limit by this share.
    fn finest_goal(&self) -> f64 {
        0.0
    }
}

/// A solver for a problem in which a mix of two solutions can be a solution: a linear or convex program,
/// or one with integers on which the two agree.
///
/// [`Adaptive`](crate::Adaptive) then lists mixes, and calls the oracle only until they lie near its
/// bounds. Announce it by returning `Some(self)` from [`Oracle::with_mixes`].
pub trait WithMixes: Oracle {
    /// Only solutions with the same number are mixed.
    fn group(&self, _solution: &Self::Solution) -> u64 {
        0
    }

    /// The solution that lies `share` of the way from `a` to `b`, with its own point. `None` if that is
    /// not feasible.
    fn mix(
        &self,
        a: &Self::Solution,
        b: &Self::Solution,
        share: f64,
    ) -> Result<Option<Answer<Self::Solution>>, OracleError>;
}

/// A solver for a problem whose solutions are sets of elements, which can force some elements in
/// and keep others out.
///
/// With it [`Adaptive`](crate::Adaptive) reaches any factor, by branch and bound on the elements.
/// Announce it by returning `Some(self)` from [`Oracle::with_fixings`].
pub trait WithFixings: Oracle {
    /// The number of elements. Fixing all of them leaves at most one point.
    fn elements(&self) -> usize;

    /// Like [`solve`](Oracle::solve), among the solutions that obey `fixings`. `None` if there are
    /// none, or if all are worse than [`Fixings::cutoff`].
    ///
    /// A bound is enough, as long as the answer is exact once no element is free. The scratch may
    /// carry prices from one call to the next, until [`Fixings::is_first`] says to forget them.
    fn solve_fixed(
        &self,
        call: &Call<'_, Self::Solution>,
        fixings: &mut Fixings,
        scratch: &mut Self::Scratch,
    ) -> Result<Option<Restricted<Self::Solution>>, OracleError>;

    /// How much branching on an element is likely to settle, as a positive number.
    fn importance(&self, _element: usize, _weights: &[f64]) -> f64 {
        1.0
    }

    /// Looks for solutions before any branching, for example by local search from those
    /// [nearby](Region::nearby). Finding is often dearer than proving.
    fn explore(
        &self,
        _call: &Call<'_, Self::Solution>,
        _region: &mut Region<Self::Solution>,
        _scratch: &mut Self::Scratch,
    ) -> Result<(), OracleError> {
        Ok(())
    }
}
