//! An oracle made of a closure.

use crate::{Answer, Bounded, Bounds, Call, Oracle, OracleError, Sense};

/// An [`Oracle`] that hands the weights to a closure.
///
/// It claims nothing until told: say [`exact`](Self::exact) or [`with_sigma`](Self::with_sigma),
/// or attach a bound to each answer, or no factor can be proven.
#[derive(Clone)]
pub struct FnOracle<F> {
    solve: F,
    senses: Vec<Sense>,
    sigma: Option<f64>,
    non_negative: bool,
    bounds: Vec<Bounds>,
}

impl<F> FnOracle<F> {
    /// An oracle that minimises `objectives` objectives.
    pub fn new<S>(objectives: usize, solve: F) -> Self
    where
        F: Fn(&[f64]) -> Result<Answer<S>, OracleError> + Sync,
    {
        let senses = vec![Sense::Min; objectives];
        Self { solve, senses, sigma: None, non_negative: false, bounds: Vec::new() }
    }

    /// Declares that every answer is optimal.
    #[must_use]
    pub fn exact(self) -> Self {
        self.with_sigma(1.0)
    }

    /// Declares that every answer is within a factor `sigma` of optimal.
    #[must_use]
    pub fn with_sigma(self, sigma: f64) -> Self {
        Self { sigma: Some(sigma), ..self }
    }

    /// Sets the direction of each objective, and with that their number.
    #[must_use]
    pub fn with_senses(self, senses: impl Into<Vec<Sense>>) -> Self {
        Self { senses: senses.into(), ..self }
    }

    /// Declares that no feasible solution has a negative value.
    #[must_use]
    pub fn with_non_negative_values(self) -> Self {
        Self { non_negative: true, ..self }
    }

    /// Gives the range of each objective, which [`Grid`](crate::Grid) and
    /// [`Bisect`](crate::Bisect) need.
    #[must_use]
    pub fn with_bounds(self, bounds: impl Into<Vec<Bounds>>) -> Self {
        Self { bounds: bounds.into(), ..self }
    }
}

impl<S: Send + Sync, F> Oracle for FnOracle<F>
where
    F: Fn(&[f64]) -> Result<Answer<S>, OracleError> + Sync,
{
    type Solution = S;
    type Scratch = ();

    fn objectives(&self) -> usize {
        self.senses.len()
    }

    fn sense(&self, objective: usize) -> Sense {
        self.senses[objective]
    }

    fn sigma(&self) -> Option<f64> {
        self.sigma
    }

    fn non_negative(&self) -> bool {
        self.non_negative
    }

    fn solve(&self, call: &Call<'_, S>, (): &mut ()) -> Result<Answer<S>, OracleError> {
        (self.solve)(call.weights())
    }
}

impl<S: Send + Sync, F> Bounded for FnOracle<F>
where
    F: Fn(&[f64]) -> Result<Answer<S>, OracleError> + Sync,
{
    fn bounds(&self) -> Result<Vec<Bounds>, OracleError> {
        Ok(self.bounds.clone())
    }
}
