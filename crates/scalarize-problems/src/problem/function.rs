//! A function of the caller's as the solver.

use scalarize_core::{
    Answer, Bounded, Bounds, Call, Oracle, OracleError, Sense, WithLimits, WithMixes,
};
use scalarize_exec::fields::hinted;
use scalarize_results::Solution;
use scalarize_results::journal::Storable;

use crate::declared::Declared;
use crate::journal;
use crate::outcome::Outcome;
use crate::run::Run;

/// What a function of your own is asked, as far as it was [declared](Declared) to take it.
#[non_exhaustive]
pub enum Question<'a, S> {
    /// A weighted sum, perhaps within limits.
    Sum(&'a Call<'a, S>, Option<&'a [f64]>),
    /// The solution that lies this share of the way from the first to the second.
    Mix(&'a S, &'a S, f64),
}

type Ask<'a, S> = dyn Fn(Question<'_, S>) -> Result<Option<Answer<S>>, OracleError> + Sync + 'a;

/// Solutions from a function of your own, which are also returned as they came. The request names the
/// objectives. `ask` returns `None` if there is no solution.
pub fn solve<S: Storable + Send + Sync>(
    ask: impl Fn(Question<'_, S>) -> Result<Option<Answer<S>>, OracleError> + Sync,
    declared: &Declared,
    run: &Run,
) -> crate::error::Result<(Outcome, Vec<S>)> {
    let (solving, senses) = declared.solving("solve", run)?;
    let function = Function { ask: &ask, declared, senses };
    let (oracle, earlier) =
        journal::open(declared.journal("function", solving.objectives), &function, &solving)?;
    let solved = solving.find(&oracle, earlier)?;
    let outcome = solved.outcome(|solution| Solution::json(solution).unwrap_or_default().into())?;
    Ok((
        outcome,
        solved.front.tradeoffs().iter().map(|tradeoff| tradeoff.solution().clone()).collect(),
    ))
}

struct Function<'a, S> {
    ask: &'a Ask<'a, S>,
    declared: &'a Declared,
    senses: Vec<Sense>,
}

impl<S> Function<'_, S> {
    fn sum(
        &self,
        call: &Call<'_, S>,
        limits: Option<&[f64]>,
    ) -> Result<Option<Answer<S>>, OracleError> {
        let (answer, Declared { takes_hints, sigma, .. }) =
            ((self.ask)(Question::Sum(call, limits))?, self.declared);
        Ok(answer.map(|answer| {
            if *takes_hints { hinted(answer, call, &self.senses, *sigma) } else { answer }
        }))
    }
}

impl<S: Send + Sync> Oracle for Function<'_, S> {
    type Solution = S;
    type Scratch = ();

    fn objectives(&self) -> usize {
        self.senses.len()
    }

    fn sense(&self, objective: usize) -> Sense {
        self.senses[objective]
    }

    fn sigma(&self) -> Option<f64> {
        self.declared.sigma
    }

    fn non_negative(&self) -> bool {
        self.declared.is_non_negative()
    }

    fn solve(&self, call: &Call<'_, S>, (): &mut ()) -> Result<Answer<S>, OracleError> {
        self.sum(call, None)?.ok_or_else(|| OracleError::Infeasible("the solver says so".into()))
    }

    fn with_limits(&self) -> Option<&dyn WithLimits<Solution = S, Scratch = ()>> {
        self.declared.takes_limits.then_some(self)
    }

    fn with_mixes(&self) -> Option<&dyn WithMixes<Solution = S, Scratch = ()>> {
        self.declared.takes_mixes.then_some(self)
    }

    fn takes_hints(&self) -> bool {
        self.declared.takes_hints
    }

    fn step(&self, objective: usize) -> Option<f64> {
        self.declared.steps().nth(objective).flatten()
    }
}

impl<S: Send + Sync> WithLimits for Function<'_, S> {
    fn solve_within(
        &self,
        call: &Call<'_, S>,
        limits: &[f64],
        (): &mut (),
    ) -> Result<Option<Answer<S>>, OracleError> {
        self.sum(call, Some(limits))
    }

    fn finest_goal(&self) -> f64 {
        self.declared.resolution
    }
}

impl<S: Send + Sync> WithMixes for Function<'_, S> {
    fn mix(&self, a: &S, b: &S, share: f64) -> Result<Option<Answer<S>>, OracleError> {
        match (self.ask)(Question::Mix(a, b, share)) {
            Err(OracleError::Unfinished { .. }) => Ok(None),
            said => said,
        }
    }
}

impl<S: Send + Sync> Bounded for Function<'_, S> {
    fn bounds(&self) -> Result<Vec<Bounds>, OracleError> {
        Ok(self.declared.bounds.clone())
    }
}
