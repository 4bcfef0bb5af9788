//! The program as an oracle, with one running copy in each thread's scratch.

use std::ffi::OsString;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use scalarize::{Answer, Bounded, Bounds, Call, Oracle, OracleError, Sense};

use super::process::{Breakdown, Process};
use super::protocol::Solution;
use crate::output::note;

pub(super) struct Program {
    /// The program, then its arguments.
    pub(super) command: Vec<OsString>,
    pub(super) senses: Vec<Sense>,
    pub(super) sigma: Option<f64>,
    pub(super) non_negative: bool,
    pub(super) bounds: Vec<Bounds>,
    pub(super) call_timeout: Option<Duration>,
    pub(super) start_failure: OnceLock<String>,
    /// Set once a copy has given more answers than it had requests.
    pub(super) surplus: Arc<OnceLock<String>>,
}

impl Program {
    fn start(&self) -> Result<Process, OracleError> {
        Process::start(&self.command, self.objectives(), self.surplus.clone()).map_err(|error| {
            let cause = || format!("cannot start {:?}: {error}", self.command[0]);
            OracleError::failed(self.start_failure.get_or_init(cause).as_str())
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
        let mut process = scratch.take().map_or_else(|| self.start(), Ok)?;
        match process.ask(call, self.call_timeout) {
            Ok(answer) => {
                *scratch = Some(process);
                Ok(answer)
            }
            Err(Breakdown::Stopped(account)) => {
                note(account);
                Err(OracleError::Stopped)
            }
            Err(Breakdown::Failed(account)) => Err(OracleError::failed(account)),
        }
    }
}

impl Bounded for Program {
    fn bounds(&self) -> Result<Vec<Bounds>, OracleError> {
        Ok(self.bounds.clone())
    }
}
