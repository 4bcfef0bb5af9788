//! What earlier runs on the same problem found out.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::SeqCst};

use crate::Answer;

/// Answers of the same oracle from earlier runs, for [`Adaptive::run_from`](crate::Adaptive::run_from).
///
/// They are checked like new ones, and count as no calls.
#[derive(Clone, Debug)]
pub struct Knowledge<S> {
    pub(crate) facts: Vec<Fact<S>>,
    /// A replay, and all that is known if the run strays from it.
    pub(crate) fallback: Option<(Arc<Replay>, Vec<Fact<S>>)>,
}

#[derive(Clone, Debug)]
pub(crate) enum Fact<S> {
    Answered(Vec<f64>, Answer<S>),
    Found(Answer<S>),
    Searched(Proof),
}

#[derive(Clone, Debug)]
pub(crate) enum Proof {
    /// Nothing is strictly better than these values.
    Empty(Vec<f64>),
    /// What a solver answered for these weights and limits.
    Within { weights: Vec<f64>, limits: Vec<f64>, answer: Option<Answer<()>> },
}

/// How far a run has come in repeating the calls that a journal holds. It is shared with
/// `scalarize-results`, and is no stable interface.
///
/// A run that asks for the same calls again ends as the uninterrupted run would have. One that asks for
/// another while some are unused has strayed, and starts anew from all of them.
#[derive(Debug, Default)]
pub struct Replay {
    unused: AtomicU64,
    is_followed: AtomicBool,
    has_strayed: AtomicBool,
}

impl Replay {
    /// The replay of so many calls.
    pub fn of(calls: u64) -> Arc<Self> {
        Arc::new(Self { unused: calls.into(), ..Self::default() })
    }

    /// Counts one of them as used.
    pub fn advance(&self) {
        self.unused.fetch_sub(1, SeqCst);
    }

    /// Whether a call that is not among them should return [`Stopped`](crate::OracleError::Stopped).
    pub fn bars_new_calls(&self) -> bool {
        self.is_followed.load(SeqCst) && self.unused.load(SeqCst) > 0
    }

    /// Whether the run has started anew.
    pub fn has_strayed(&self) -> bool {
        self.has_strayed.load(SeqCst)
    }

    pub(crate) fn follow(&self) {
        self.is_followed.store(true, SeqCst);
    }

    /// Ends it, and says whether the run has strayed.
    pub(crate) fn leave(&self, for_a_new_call: bool) -> bool {
        self.has_strayed.fetch_or(for_a_new_call && self.bars_new_calls(), SeqCst);
        self.is_followed.store(false, SeqCst);
        self.has_strayed()
    }
}

impl<S> Default for Knowledge<S> {
    fn default() -> Self {
        Self { facts: Vec::new(), fallback: None }
    }
}

impl<S> Knowledge<S> {
    /// Adds the answer to a weighted sum.
    pub fn add_answer(&mut self, weights: impl Into<Vec<f64>>, answer: Answer<S>) {
        self.facts.push(Fact::Answered(weights.into(), answer));
    }

    /// Adds a feasible solution.
    pub fn add_solution(&mut self, solution: Answer<S>) {
        self.facts.push(Fact::Found(solution));
    }

    /// Adds that no feasible point is strictly better than `limits` in every objective.
    pub fn add_empty_box(&mut self, limits: impl Into<Vec<f64>>) {
        self.facts.push(Fact::Searched(Proof::Empty(limits.into())));
    }

    /// Adds what [`solve_within`](crate::WithLimits::solve_within) returned.
    #[doc(hidden)]
    pub fn add_answer_within(
        &mut self,
        weights: &[f64],
        limits: &[f64],
        answer: Option<Answer<S>>,
    ) {
        let found = answer.map(|answer| {
            let claim = answer.without_solution();
            self.add_solution(answer);
            claim
        });
        let proof = Proof::Within { weights: weights.into(), limits: limits.into(), answer: found };
        self.facts.push(Fact::Searched(proof));
    }

    /// Has the run follow `replay`, and start anew from `all` if it strays.
    #[doc(hidden)]
    #[must_use]
    pub fn or_if_strayed(self, replay: Arc<Replay>, all: Self) -> Self {
        Self { fallback: Some((replay, all.facts)), ..self }
    }
}
