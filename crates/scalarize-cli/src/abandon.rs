//! Ends a command that is still reading or preparing when it has to stop.
//!
//! Neither a read nor a constructor can be interrupted, and neither has found anything yet. So a
//! watching thread writes a result without solutions and ends the process. Once a method runs,
//! the watch is off: the method keeps the limits itself, and has solutions to lose.

use std::io::Write;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use anyhow::Result;
use scalarize::problems::{Answered, Outcome, Run, Stage};
use scalarize::results::{Document, Problem};
use scalarize::{Sense, Status};

use crate::{failure, output, terminal};

const TICK: Duration = Duration::from_millis(50);
/// Time for a small instance to get ready, and so give a fuller result or name a fault in it.
const GRACE: Duration = Duration::from_millis(300);

/// What is known of the instance. Whoever holds the lock decides how the command ends.
static WATCHED: Mutex<Option<Instance>> = Mutex::new(None);

#[derive(Default)]
struct Instance {
    objectives: Vec<String>,
    senses: Vec<Sense>,
    read_at: Option<Instant>,
}

/// Starts the watch. In a batch the time limit is for each query.
pub(crate) fn watch(problem: &'static str, run: Run, is_batch: bool) {
    *lock() = Some(Instance::default());
    let watcher = move || {
        let status = loop {
            match run.reason_to_stop().filter(|&status| !is_batch || status == Status::Interrupted)
            {
                Some(status) => break status,
                None if lock().is_none() => return,
                None => std::thread::sleep(TICK),
            }
        };
        std::thread::sleep(GRACE);
        let mut watched = lock();
        if let Some(instance) = watched.take() {
            let outcome = write(instance.result(problem, status, &run), &run, is_batch);
            let code = outcome.map_or_else(|error| failure::report(&error), |()| 0);
            std::process::exit(code.into());
        }
    };
    if let Err(error) = std::thread::Builder::new().spawn(watcher) {
        output::note(format_args!("reading and preparing cannot be stopped: {error}"));
    }
}

/// Records what the files said once they are read, and ends the watch once a method runs.
pub(crate) fn follow(stage: Stage<'_>) {
    let Stage::Building { objectives, senses } = stage else { return call_off() };
    if let Some(instance) = lock().as_mut() {
        *instance = Instance {
            objectives: objectives.into(),
            senses: senses.into(),
            read_at: Some(Instant::now()),
        };
    }
}

/// Ends the watch. Never returns if the command is being abandoned.
pub(crate) fn call_off() {
    lock().take();
}

impl Instance {
    fn result(self, problem: &'static str, status: Status, run: &Run) -> Document {
        let building = self.read_at.map_or(Duration::ZERO, |read_at| read_at.elapsed());
        let advice = (status == Status::TimeLimit)
            .then(|| "A longer --time-limit could reach further.".into());
        Document::empty(run.method(), status, self.objectives.iter().zip(self.senses))
            .with_problem(Problem::new(problem, "feasible solution"))
            .with_times(run.elapsed().saturating_sub(building), building)
            .with_advice(advice)
    }
}

fn write(result: Document, run: &Run, is_batch: bool) -> Result<()> {
    let (objectives, outcome) = (result.objectives().to_vec(), Outcome::new(result, run));
    if !is_batch {
        return terminal::present(&outcome, run);
    }
    let text = run.batch_header(&objectives)
        + &Answered::from(outcome).text(&objectives, run, Document::to_string);
    terminal::fill_output(run, |out| out.write_all(text.as_bytes()))
}

fn lock() -> MutexGuard<'static, Option<Instance>> {
    WATCHED.lock().unwrap_or_else(PoisonError::into_inner)
}
