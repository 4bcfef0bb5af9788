//! The program as an oracle, with one running copy in each thread's scratch.

use std::ffi::OsString;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use scalarize_core::{
    Answer, Bounded, Bounds, Call, Oracle, OracleError, Sense, WithLimits, WithMixes,
};

use crate::error::{ErrorKind, ProgramError};
use crate::fields::{Said, hinted};
use crate::launch::Launch;
use crate::process::Process;
use crate::protocol::{self, Solution};

/// An [`Oracle`] that asks another program. Each thread of a run starts its own copy.
///
/// It claims nothing until told: say [`exact`](Self::exact) or [`with_sigma`](Self::with_sigma),
/// or let each answer have a `bound`, or no factor can be proven. After a run, call
/// [`check_answer_count`](Self::check_answer_count).
pub struct Program {
    launch: Launch,
    senses: Vec<Sense>,
    sigma: Option<f64>,
    non_negative: bool,
    bounds: Vec<Bounds>,
    takes_limits: bool,
    takes_hints: bool,
    /// The copy that mixes, if it can.
    mixer: Option<Mutex<Option<Process>>>,
    steps: Vec<Option<f64>>,
    resolution: f64,
    start_failure: OnceLock<ProgramError>,
}

impl Program {
    /// A program that minimises `objectives` objectives. It is started when first needed.
    pub fn new(program: impl Into<OsString>, objectives: usize) -> Self {
        let launch = Launch {
            program: program.into(),
            args: Vec::new(),
            timeout: None,
            timeout_name: "the call timeout".into(),
            warn: Arc::new(|_| {}),
            surplus: Arc::default(),
        };
        let (senses, start_failure) = (vec![Sense::Min; objectives], OnceLock::new());
        Self {
            launch,
            senses,
            sigma: None,
            non_negative: false,
            bounds: Vec::new(),
            takes_limits: false,
            takes_hints: false,
            mixer: None,
            steps: Vec::new(),
            resolution: 0.0,
            start_failure,
        }
    }

    /// Adds arguments, which pass through no shell.
    #[must_use]
    pub fn with_args(mut self, args: impl IntoIterator<Item = impl Into<OsString>>) -> Self {
        self.launch.args.extend(args.into_iter().map(Into::into));
        self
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

    /// Gives the range of each objective, which [`Grid`](scalarize_core::Grid) and
    /// [`Bisect`](scalarize_core::Bisect) need.
    #[must_use]
    pub fn with_bounds(self, bounds: impl Into<Vec<Bounds>>) -> Self {
        Self { bounds: bounds.into(), ..self }
    }

    /// Declares that the program obeys the `limits` of a request. It then reaches any factor.
    #[must_use]
    pub fn taking_limits(self) -> Self {
        Self { takes_limits: true, ..self }
    }

    /// Declares that the program reads the `gap`, `seconds` and `start` of a request.
    #[must_use]
    pub fn taking_hints(self) -> Self {
        Self { takes_hints: true, ..self }
    }

    /// Declares that the program answers a request to `mix` two solutions.
    #[must_use]
    pub fn taking_mixes(self) -> Self {
        Self { mixer: Some(Mutex::default()), ..self }
    }

    /// Declares the [step](Oracle::step) of each objective.
    #[must_use]
    pub fn with_steps(self, steps: impl IntoIterator<Item = impl Into<Option<f64>>>) -> Self {
        Self { steps: steps.into_iter().map(Into::into).collect(), ..self }
    }

    /// Declares the solver's [resolution](WithLimits::finest_goal).
    #[must_use]
    pub fn with_resolution(self, resolution: f64) -> Self {
        Self { resolution, ..self }
    }

    /// Fails a call that takes longer than this. A copy's first call includes its start.
    #[must_use]
    pub fn with_call_timeout(mut self, timeout: Duration) -> Self {
        self.launch.timeout = Some(timeout);
        self
    }

    /// Sets what messages call the timeout, so that they can name the option of your own users.
    #[must_use]
    pub fn with_timeout_name(mut self, name: impl Into<String>) -> Self {
        self.launch.timeout_name = name.into();
        self
    }

    /// Hands `warn` a sentence about what is odd but no failure: a copy that was still working
    /// when the run ended, or that wrote something after its last answer.
    #[must_use]
    pub fn on_warning(mut self, warn: impl Fn(&str) + Send + Sync + 'static) -> Self {
        self.launch.warn = Arc::new(warn);
        self
    }

    /// Fails if a copy has given more answers than it had requests.
    ///
    /// Answers are matched to requests by their order alone, so the run's guarantee is then void.
    /// The run cannot tell, because a surplus may only show when the copy ends.
    pub fn check_answer_count(&self) -> Result<(), ProgramError> {
        self.mixer.iter().for_each(|mixer| drop(lock(mixer).take()));
        self.launch.surplus.get().cloned().map_or(Ok(()), Err)
    }

    /// Why a copy could not be started, if that has happened.
    pub fn start_failure(&self) -> Option<&ProgramError> {
        self.start_failure.get()
    }

    fn ask(
        &self,
        call: &Call<'_, Solution>,
        limits: Option<&[f64]>,
        scratch: &mut Option<Process>,
    ) -> Result<Option<Answer<Solution>>, OracleError> {
        let answer =
            self.send(call, &protocol::request(call, limits, self.takes_hints), scratch)?;
        Ok(answer.map(|answer| {
            if self.takes_hints { hinted(answer, call, &self.senses, self.sigma) } else { answer }
        }))
    }

    fn send(
        &self,
        call: &Call<'_, Solution>,
        request: &str,
        copy: &mut Option<Process>,
    ) -> Said<Solution> {
        let mut process = copy.take().map_or_else(|| self.start(), Ok)?;
        let said = process.ask(call, request)?;
        *copy = Some(process);
        said
    }

    fn start(&self) -> Result<Process, OracleError> {
        Process::start(self.launch.clone(), self.objectives()).map_err(|error| {
            let message = format!("cannot start {:?}: {error}", self.launch.program);
            let failure = || ProgramError::new(ErrorKind::Start, message);
            OracleError::failed(self.start_failure.get_or_init(failure).clone())
        })
    }
}

impl Oracle for Program {
    type Solution = Solution;
    type Scratch = Option<Process>;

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

    fn solve(
        &self,
        call: &Call<'_, Solution>,
        scratch: &mut Option<Process>,
    ) -> Result<Answer<Solution>, OracleError> {
        let answer = self.ask(call, None, scratch)?;
        answer.ok_or_else(|| OracleError::Infeasible("the program finds no solution".into()))
    }

    fn with_limits(
        &self,
    ) -> Option<&dyn WithLimits<Solution = Solution, Scratch = Option<Process>>> {
        self.takes_limits.then_some(self)
    }

    fn with_mixes(&self) -> Option<&dyn WithMixes<Solution = Solution, Scratch = Option<Process>>> {
        self.mixer.as_ref().map(|_| self as _)
    }

    fn takes_hints(&self) -> bool {
        self.takes_hints
    }

    fn step(&self, objective: usize) -> Option<f64> {
        *self.steps.get(objective)?
    }
}

impl WithLimits for Program {
    fn solve_within(
        &self,
        call: &Call<'_, Solution>,
        limits: &[f64],
        scratch: &mut Option<Process>,
    ) -> Result<Option<Answer<Solution>>, OracleError> {
        self.ask(call, Some(limits), scratch)
    }

    fn finest_goal(&self) -> f64 {
        self.resolution
    }
}

impl WithMixes for Program {
    fn mix(&self, a: &Solution, b: &Solution, share: f64) -> Said<Solution> {
        let Some(mixer) = &self.mixer else { return Ok(None) };
        match self.send(&Call::new(&[]), &protocol::request_to_mix(a, b, share), &mut lock(mixer)) {
            Err(OracleError::Unfinished { .. }) => Ok(None),
            said => said,
        }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Bounded for Program {
    fn bounds(&self) -> Result<Vec<Bounds>, OracleError> {
        Ok(self.bounds.clone())
    }
}
