//! A solver on a thread of its own. It may not be interruptible within a linear program, and HiGHS's
//! model may not leave its thread. A call that has to stop leaves the thread to end in the background.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use crate::interface::{Job, Loader, Matrix, Reply};

const BETWEEN_STOP_CHECKS: Duration = Duration::from_millis(50);
/// How long past the deadline a solver gets to hand over its best solution.
const HANDOVER: Duration = Duration::from_millis(200);

pub(crate) struct Worker {
    source: (Loader, Arc<Matrix>),
    jobs: Sender<Job>,
    replies: Receiver<Reply>,
    /// A job sees this go when the worker is dropped.
    waiting: Arc<()>,
}

impl std::fmt::Debug for Worker {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Worker").finish_non_exhaustive()
    }
}

impl Worker {
    pub(super) fn start(load: &Loader, matrix: &Arc<Matrix>) -> Option<Self> {
        let ((jobs, inbox), (outbox, replies)) = (channel::<Job>(), channel());
        let source = (Arc::clone(load), Arc::clone(matrix));
        let (load, matrix) = source.clone();
        let serve = move || {
            let mut solver = load(matrix);
            inbox.iter().try_for_each(|job| outbox.send(solver.solve(&job)).ok())
        };
        std::thread::Builder::new().spawn(serve).ok()?;
        Some(Self { source, jobs, replies, waiting: Arc::default() })
    }

    pub(super) fn holds(&self, load: &Loader, matrix: &Arc<Matrix>) -> bool {
        Arc::ptr_eq(&self.source.0, load) && Arc::ptr_eq(&self.source.1, matrix)
    }

    /// `None` if the run has to stop or the solver is gone. The worker is then of no more use.
    pub(super) fn ask(&self, job: Job, should_stop: &dyn Fn() -> bool) -> Option<Reply> {
        let deadline = job.deadline;
        let is_handing_over =
            || deadline.is_some_and(|end| (end..end + HANDOVER).contains(&Instant::now()));
        self.jobs.send(Job { waiting: Arc::downgrade(&self.waiting), ..job }).ok()?;
        loop {
            match self.replies.recv_timeout(BETWEEN_STOP_CHECKS) {
                Err(RecvTimeoutError::Timeout) if !should_stop() || is_handing_over() => {}
                reply => return reply.ok(),
            }
        }
    }
}
