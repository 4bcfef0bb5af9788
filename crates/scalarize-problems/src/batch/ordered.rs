//! Parallel work whose results are handed over in the order of the jobs.

use std::collections::BTreeMap;
use std::io;
use std::sync::{Condvar, Mutex};

const POISONED: &str = "another thread panicked";

struct Queue<T, W> {
    out: W,
    next: usize,
    waiting: BTreeMap<usize, (T, usize)>,
    bytes: usize,
    error: Option<io::Error>,
}

impl<T, W: FnMut(T) -> io::Result<()>> Queue<T, W> {
    fn add(&mut self, place: usize, (done, size): (T, usize)) {
        self.bytes += size;
        self.waiting.insert(place, (done, size));
        while self.error.is_none()
            && let Some((done, size)) = self.waiting.remove(&self.next)
        {
            self.next += 1;
            self.bytes -= size;
            self.error = (self.out)(done).err();
        }
    }
}

/// Threads run ahead of a slow job until the results that wait for it exceed `most_bytes`. `work` gives each
/// with its size.
pub(super) fn hand_over<Job, T: Send>(
    jobs: impl Iterator<Item = Job> + Send,
    threads: usize,
    most_bytes: usize,
    out: impl FnMut(T) -> io::Result<()> + Send,
    work: impl Fn(Job) -> (T, usize) + Sync,
) -> io::Result<()> {
    let jobs = Mutex::new(jobs.fuse().enumerate());
    let queue = Mutex::new(Queue { out, next: 0, waiting: BTreeMap::new(), bytes: 0, error: None });
    let has_room = Condvar::new();
    let next_job = || jobs.lock().expect(POISONED).next();
    let worker = || {
        while let Some((place, job)) = next_job() {
            let done = work(job);
            let mut queue = queue.lock().expect(POISONED);
            queue.add(place, done);
            has_room.notify_all();
            let is_full =
                |queue: &mut Queue<_, _>| queue.bytes > most_bytes && queue.error.is_none();
            if has_room.wait_while(queue, is_full).expect(POISONED).error.is_some() {
                break;
            }
        }
    };
    std::thread::scope(|scope| {
        // If the system refuses a thread, those that it granted do the work.
        let spawn = |_: &usize| std::thread::Builder::new().spawn_scoped(scope, worker).is_ok();
        (1..threads).take_while(spawn).for_each(drop);
        worker();
    });
    queue.into_inner().expect(POISONED).error.map_or(Ok(()), Err)
}

#[cfg(test)]
mod tests {
    use std::io::Write;
    use std::sync::Barrier;

    #[test]
    fn order_is_kept_while_threads_run_ahead_or_wait_for_room() {
        // The first job ends only once `last` has begun.
        for (most_bytes, last) in [(1000, 99), (0, 1)] {
            let (mut out, meeting) = (Vec::new(), Barrier::new(2));
            let work = |job: usize| {
                if job == 0 || job == last {
                    meeting.wait();
                }
                (format!("{job} "), 3)
            };
            let write = |text: String| out.write_all(text.as_bytes());
            super::hand_over(0..100, 2, most_bytes, write, work).unwrap();
            assert_eq!(out, (0..100).map(|job| format!("{job} ")).collect::<String>().as_bytes());
        }
    }
}
