//! Threads, each with scratch that lasts for the run.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::Error;

const MOST_THREADS: usize = 1024;

enum Threads {
    CurrentPool,
    CallerOnly,
    Own(ThreadPool),
}

pub(crate) struct Workers<Scratch> {
    threads: Threads,
    idle: Mutex<Vec<Scratch>>,
}

/// Scratch on loan. A new one is made only when all are in use, so there is at most one a thread.
struct Loan<'a, Scratch> {
    scratch: Option<Scratch>,
    idle: &'a Mutex<Vec<Scratch>>,
}

impl<Scratch> Drop for Loan<'_, Scratch> {
    fn drop(&mut self) {
        lock(self.idle).extend(self.scratch.take());
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<Scratch: Default + Send> Workers<Scratch> {
    pub(crate) fn new(threads: Option<usize>) -> Result<Self, Error> {
        let threads = match threads {
            None => Threads::CurrentPool,
            Some(1) => Threads::CallerOnly,
            Some(count) => {
                let (usable, range) = (1..=MOST_THREADS, format!("from 1 to {MOST_THREADS}"));
                Error::unless(usable.contains(&count), "threads", range, count as f64)?;
                let pool = ThreadPoolBuilder::new().num_threads(count).build();
                Threads::Own(pool.map_err(|cause| Error::Threads(cause.to_string()))?)
            }
        };
        Ok(Self { threads, idle: Mutex::default() })
    }

    /// Maps `jobs` in parallel, keeping their order.
    pub(crate) fn map<Job: Sync, Done: Send>(
        &self,
        jobs: &[Job],
        work: impl Fn(&Job, &mut Scratch) -> Done + Sync,
    ) -> Vec<Done> {
        let borrow = || Loan { scratch: lock(&self.idle).pop(), idle: &self.idle };
        let work = |loan: &mut Loan<'_, Scratch>, job: &Job| {
            work(job, loan.scratch.get_or_insert_default())
        };
        // Short runs of jobs let a thread that finishes early take over from a slow one.
        let parallel = || {
            jobs.par_iter().with_max_len(jobs.len().div_ceil(32)).map_init(borrow, work).collect()
        };
        match &self.threads {
            Threads::Own(pool) if jobs.len() > 1 => pool.install(parallel),
            Threads::CurrentPool if jobs.len() > 1 => parallel(),
            _ => {
                let mut loan = borrow();
                jobs.iter().map(|job| work(&mut loan, job)).collect()
            }
        }
    }
}
