//! What users declare about a solver of their own.

use scalarize_core::{Bounds, Obstacle, Sense};
use scalarize_results::Problem;
use scalarize_results::journal::Journal;
use serde_json::Value;

use crate::error::Result;
use crate::request::MethodName;
use crate::run::Run;
use crate::solving::Solving;

/// What you declare about a solver of your own. The guarantee rests on it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Declared {
    /// The proven ratio between an answer's weighted sum and the best: 1 for an exact solver.
    pub sigma: Option<f64>,
    /// No feasible solution has a negative value.
    pub non_negative: bool,
    /// The range of each objective, which grid and bisect need.
    pub bounds: Vec<Bounds>,
    /// It obeys limits on the objectives, so that any factor can be reached.
    pub takes_limits: bool,
    /// It can stop at a gap or after some time, and start from a solution.
    pub takes_hints: bool,
    /// It can mix two solutions.
    pub takes_mixes: bool,
    /// What a journal knows its data by: a hash that changes with them.
    pub identity: Option<String>,
    /// How far apart each objective's values lie: 1 for whole numbers, 0 for no step.
    pub steps: Vec<f64>,
    /// The least gap, or excess of a factor over 1, that its tolerances allow.
    pub resolution: f64,
}

impl Declared {
    /// The start of a run on such a solver, and its senses.
    pub(crate) fn solving<'a>(
        &self,
        problem: &'static str,
        run: &'a Run,
    ) -> Result<(Solving<'a>, Vec<Sense>)> {
        self.check(run)?;
        let problem =
            Problem::new(problem, "feasible solution").assuming("your solver's claims are right");
        let (mut solving, senses) = Solving::as_asked(run, problem, &run.request.objectives)?;
        (solving.remedies, solving.takes_journal) = (remedy, true);
        Ok((solving, senses))
    }

    fn check(&self, run: &Run) -> Result<()> {
        let (names, sigma) = (&run.request.objectives, self.sigma.unwrap_or(1.0));
        run.refuse_if(
            names.is_empty() || names.contains(&String::new()),
            "{objectives} has an empty name",
        )?;
        for (place, name) in names.iter().enumerate() {
            ensure!(
                !names[..place].contains(name),
                "{} names {name:?} twice",
                run.name("objectives")
            );
        }
        ensure!(
            sigma.is_finite() && sigma >= 1.0,
            "{} must be at least 1, not {sigma}",
            run.name("sigma")
        );
        let has_precision = !self.steps.is_empty() || self.resolution != 0.0;
        run.refuse_if(
            has_precision && !self.takes_limits,
            "{steps} and {resolution} need {takes_limits=true}",
        )?;
        run.refuse_if(
            ![0, names.len()].contains(&self.steps.len()),
            "{steps} needs one number per objective",
        )?;
        run.refuse_if(
            !(0.0..1.0).contains(&self.resolution),
            "{resolution} must be from 0 to below 1",
        )?;
        let is_range = |range: &Bounds| {
            range.lower().is_finite() && (range.lower()..f64::INFINITY).contains(&range.upper())
        };
        run.refuse_if(!self.bounds.iter().all(is_range), "{bounds}: expected finite LO <= HI")?;
        let needs_bounds = matches!(run.request.method, MethodName::Grid | MethodName::Bisect);
        ensure!(
            self.bounds.len() == names.len() || (self.bounds.is_empty() && !needs_bounds),
            "{} needs one LO:HI for each of the {} objectives; grid and bisect require it",
            run.name("bounds"),
            names.len()
        );
        Ok(())
    }

    pub(crate) fn is_non_negative(&self) -> bool {
        self.non_negative
            || (!self.bounds.is_empty() && self.bounds.iter().all(|range| range.lower() >= 0.0))
    }

    pub(crate) fn steps(&self) -> impl Iterator<Item = Option<f64>> {
        self.steps.iter().map(|&step| (step != 0.0).then_some(step))
    }

    /// The journal of a solver of this `kind`, which knows nothing of a run's limits.
    pub(crate) fn journal(&self, kind: &str, names: &[String]) -> Journal {
        let ranges: Value =
            self.bounds.iter().map(|range| vec![range.lower(), range.upper()]).collect();
        let journal = self
            .identity
            .iter()
            .fold(Journal::new(kind), |journal, hash| journal.with_identity("sha256", &**hash));
        // Stored journals have neither setting.
        let abilities = [("hints", self.takes_hints), ("mixes", self.takes_mixes)]
            .into_iter()
            .filter(|ability| ability.1);
        abilities
            .fold(journal, |journal, (name, _)| journal.with_setting(name, true))
            .with_identity("objectives", names)
            .with_identity("bounds", ranges)
            .with_setting("takes_limits", self.takes_limits)
            .with_setting("steps", (!self.steps.is_empty()).then(|| self.steps.clone()))
            .keep_late_answers()
    }
}

/// What the user can declare about the solver.
fn remedy(cause: Obstacle) -> Option<&'static str> {
    match cause {
        Obstacle::NoBounds => Some(
            "A factor needs {sigma} (1 for an exact solver) or a \"bound\" in each answer; when \
             maximising, also {non_negative}.",
        ),
        Obstacle::SignUnknown => Some("When maximising, a factor needs {non_negative}."),
        Obstacle::Unsupported => Some(
            "What may be missing lies between these solutions, where no weighted sum reaches. A \
             program that obeys limits on the objectives can reach any factor: see {takes_limits}.",
        ),
        _ => None,
    }
}
