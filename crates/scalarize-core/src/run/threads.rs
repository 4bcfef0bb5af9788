//! The threads that make the calls.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::Error;

const MOST_THREADS: usize = 1024;

pub(super) enum Threads {
    CurrentPool,
    CallerOnly,
    Own(ThreadPool),
}

impl Threads {
    pub(super) fn new(count: Option<usize>) -> Result<Self, Error> {
        // The child of a fork has its parent's pool, but none of that pool's threads.
        static OWNER_OF_THE_POOL: OnceLock<u32> = OnceLock::new();
        let is_forked = || *OWNER_OF_THE_POOL.get_or_init(std::process::id) != std::process::id();
        let Some(count) = count.or_else(|| is_forked().then(rayon::current_num_threads)) else {
            return Ok(Self::CurrentPool);
        };
        let range = format!("from 1 to {MOST_THREADS}");
        Error::unless((1..=MOST_THREADS).contains(&count), "threads", range, count as f64)?;
        if count == 1 {
            return Ok(Self::CallerOnly);
        }
        let pool = ThreadPoolBuilder::new().num_threads(count).build();
        pool.map(Self::Own).map_err(|cause| Error::Threads(cause.to_string()))
    }

    /// Maps `jobs` in parallel. They start in order, and the results keep it. A thread ends at the
    /// first job that gives `None`.
    pub(super) fn map<Job: Sync, Done: Send + Sync>(
        &self,
        jobs: &[Job],
        work: impl Fn(&Job) -> Option<Done> + Sync,
    ) -> Vec<Option<Done>> {
        let results: Vec<_> = jobs.iter().map(|_| OnceLock::new()).collect();
        let next = AtomicUsize::new(0);
        let step = || {
            let place = next.fetch_add(1, Ordering::Relaxed);
            results.get(place)?.set(work(&jobs[place])?).ok()
        };
        let worker = || while step().is_some() {};
        let spread = || {
            rayon::scope(|scope| {
                (1..jobs.len().min(rayon::current_num_threads()))
                    .for_each(|_| scope.spawn(|_| worker()));
                worker();
            });
        };
        match self {
            Self::Own(pool) if jobs.len() > 1 => pool.install(spread),
            Self::CurrentPool if jobs.len() > 1 => spread(),
            _ => worker(),
        }
        results.into_iter().map(OnceLock::into_inner).collect()
    }
}
